//! Tells whether a first row that has no usual names is a header or an edge.

use hashbrown::HashMap;

use super::contents::Shape;
use super::sample::{Head, Row, Sample};
use super::table::Table;
use super::{guesses, named};
use crate::io::reading::{Amendment, Doubt, LoadOptions, is_missing, is_number};
use crate::io::tables::headers::vocabulary::{ALSO_NODES, DEFAULT_STEMS, NOUNS};
use crate::io::tables::headers::{self, ColumnPair, HeaderCell, Pairing};
use crate::io::tables::roles::{Columns, EdgePart, EndColumns};

/// What the first row of a table is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FirstRow {
    Edge,
    /// More likely an edge than not, or as likely.
    Doubtful,
    Header,
}

/// The same for a format whose columns have fixed roles.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Edge,
    Doubtful,
    /// A header of a source, a label and a target.
    TripleHeader,
    /// A header that gives the columns other roles.
    OtherHeader,
}

/// Judges the row that the table takes for its header.
pub fn judge(table: &Table<'_>) -> FirstRow {
    if is_surely_header(table) {
        return FirstRow::Header;
    }
    let names_a_role = table.names.iter().any(HeaderCell::names_any_role);
    if table.body.is_empty() && names_a_role && has_header_pair(table) {
        return FirstRow::Header;
    }
    if table.body.is_empty() || has_values(table) || recurs(table) {
        return FirstRow::Edge;
    }

    let nouns = table.names.iter().filter(|name| name.is_noun()).count();
    let nouns = if has_nouns_below(table) { 0 } else { nouns };
    let above_numbers: Vec<usize> = columns_of_numbers(table).collect();
    let heads_weights = match above_numbers[..] {
        [column] if column > 1 => table.names[column].is_noun() || table.is_linked(0),
        _ => false,
    };
    if nouns == table.width() || above_numbers.len() > 1 || heads_weights || has_header_pair(table)
    {
        return FirstRow::Header;
    }

    let is_words = table.top.cells.iter().all(|cell| is_word(cell));
    let has_nouns = nouns >= 2 || (nouns == 1 && table.width() == 2);
    let is_odd = has_nouns || !above_numbers.is_empty() || is_isolated(table, 3);
    if (is_words && (is_odd || is_repeated(table))) || looks_different(table) {
        FirstRow::Doubtful
    } else {
        FirstRow::Edge
    }
}

/// The warning for a first row that was read as an edge.
pub fn doubt(table: &Table<'_>) -> Doubt {
    let settled = table.chosen_columns().unwrap_or_default();
    let amendment = match guesses::readings(table, settled).first() {
        Some(&columns) if settled.ends().is_none() => table.amendment(columns),
        _ => Amendment::of("header", "yes"),
    };
    Doubt {
        reason: format!(
            "line {} ({}) was read as an edge, but may be a header",
            table.top.line,
            table.top.shown()
        ),
        amendments: vec![amendment],
    }
}

/// Judges the first row of a text whose rows are a source, a label and targets.
pub fn opening(head: &Head<'_>, separator: u8, options: &LoadOptions) -> Opening {
    let sample = Sample::new(head, separator, options);
    let Some(first) = sample.data().next().filter(|row| row.filled() > 2) else {
        return Opening::Edge;
    };
    let table = Table::under(&sample, first);
    let has_label = table.names.iter().any(|name| name.names(EdgePart::Label));
    if has_values(&table) || (!has_label && (table.body.is_empty() || recurs(&table))) {
        return Opening::Edge;
    }

    let paired = || named::paired_ends(&table, Columns::default());
    let ends = headers::sure_ends(&table.names);
    match ends.or_else(|| paired().filter(|_| has_header_pair(&table))) {
        Some(_) if !has_label && table.names[0].is_in(ALSO_NODES) => Opening::Doubtful,
        Some(ends) if ends == EndColumns::new(0, 2) && first.filled() == 3 => Opening::TripleHeader,
        Some(_) if table.names.iter().filter(|name| name.is_noun()).count() > 1 => {
            Opening::OtherHeader
        }
        _ if recurs(&table) || judge(&table) == FirstRow::Edge => Opening::Edge,
        _ => Opening::Doubtful,
    }
}

/// Whether two names pair up, and are not just two nodes such as `BRCA1` and `BRCA2`.
pub fn has_header_pair(table: &Table<'_>) -> bool {
    let is_header = |pair: &ColumnPair| {
        let name = &table.names[pair.ends.source];
        let stem = name.words.iter().filter(|word| word.len() > 1);
        let is_known = pair.pairing == Pairing::Direction
            || name.has_word_in(NOUNS)
            || name.words.iter().any(|word| word == "id");
        let looks_like_node = pair.ends.both().iter().any(|&end| {
            let cells = &table.contents[end];
            let shape = Shape::of(&name.text);
            cells.has_shape(shape) || (is_capitals(&name.text) && cells.all(is_capitals))
        });
        let is_unlike_nodes = stem.count() > 0 && !looks_like_node;
        (is_known || is_unlike_nodes) && !shares_stem(table, name)
    };
    !has_values(table) && !recurs(table) && headers::pairs(&table.names).iter().any(is_header)
}

/// Whether the names are those that a program gives by default: `V1, V2` or `0, 1`.
pub fn has_default_names(table: &Table<'_>) -> bool {
    let is_index = |&column: &usize| table.names[column].text.is_empty() || table.is_index(column);
    let start = (0..table.width()).take_while(is_index).count();
    let names = &table.names[start..];
    if names.len() < 2 {
        return false;
    }
    let counts_from = |first: usize, stem: &[String]| {
        names
            .iter()
            .zip(first..)
            .all(|(name, number)| name.words.split_last() == Some((&number.to_string(), stem)))
    };

    match &names[0].words[..] {
        [stem, _] if DEFAULT_STEMS.contains(stem) => {
            let stem = std::slice::from_ref(stem);
            let is_data = table.body.is_empty() || shares_stem(table, &names[0]);
            (counts_from(0, stem) || counts_from(1, stem)) && !is_data && !recurs(table)
        }
        [_] => {
            let has_no_numbers = |column: usize| {
                let cells = &table.contents[column];
                !cells.cells.is_empty() && !cells.has_shape(Shape::Number)
            };
            counts_from(0, &[]) && (start > 0 || (0..2).all(has_no_numbers))
        }
        _ => false,
    }
}

/// The signs that hold even if a name of the row comes again below.
fn is_surely_header(table: &Table<'_>) -> bool {
    let has_unnamed_index = table.names[0].text.is_empty()
        && table.width() > 2
        && !table.body.is_empty()
        && !table.contents[0].has_gaps;
    // A fourth column is the weight, so there a single row below is enough to tell.
    let can_tell = |column: usize| table.body.len() > 2 || column == EdgePart::Weight as usize;
    // A word among the weights of a row whose nodes come again is a slip.
    let is_like_others = recurs(table) && !table.names.iter().any(HeaderCell::is_noun);

    table.is_asked_by_name()
        || (has_unnamed_index && !has_values(table))
        || has_default_names(table)
        || headers::has_hints(&table.names)
        || (columns_of_numbers(table).any(can_tell) && !is_like_others)
        || (table.top.cells.iter().all(|it| is_word(it)) && !recurs(table) && is_isolated(table, 5))
}

/// The columns that have a word in the first row and only numbers below.
fn columns_of_numbers(table: &Table<'_>) -> impl Iterator<Item = usize> {
    (0..table.width()).filter(|&column| {
        let text = &table.names[column].text;
        let is_word = !text.is_empty() && !is_number(text) && !is_missing(text);
        is_word && table.contents[column].is_numeric()
    })
}

/// Whether the first row has a number or `NA`, as no header does.
fn has_values(table: &Table<'_>) -> bool {
    let mut cells = table.top.cells.iter();
    cells.any(|cell| is_number(cell) || is_missing(cell))
}

/// Whether a cell of the first row comes again in another row.
fn recurs(table: &Table<'_>) -> bool {
    let first_columns = &table.contents[..table.width().min(guesses::MAX_COLUMNS)];
    let is_below = |cell: &String| first_columns.iter().any(|it| it.distinct.contains(&**cell));
    table.top.cells.iter().any(is_below)
}

/// Whether the first row comes again whole, and no other row does, as when files are joined.
fn is_repeated(table: &Table<'_>) -> bool {
    let copies = |row: &Row| {
        table
            .sample
            .data()
            .filter(|it| it.cells == row.cells)
            .count()
    };
    let next_line = table.body.first().map_or(0, |row| row.line);
    let mut later = table.sample.data().filter(|row| row.line > next_line);

    later.any(|row| row.cells == table.top.cells) && table.body.iter().all(|row| copies(row) == 1)
}

/// Whether at least `min_rows` rows follow, and nearly all of them share a name with another.
fn is_isolated(table: &Table<'_>, min_rows: usize) -> bool {
    let (first, others) = table.top.cells.split_at(1);
    let is_loop = others.contains(&first[0]);
    if is_loop || table.body.len() < min_rows {
        return false;
    }

    let mut uses: HashMap<&str, usize> = HashMap::new();
    for cell in table.body.iter().flat_map(|row| &row.cells) {
        *uses.entry(cell).or_default() += 1;
    }
    let is_shared = |cell: &String| uses[cell.as_str()] > 1 && !is_number(cell);
    let linked = table
        .body
        .iter()
        .filter(|row| row.cells.iter().any(is_shared));

    // Labels repeat in any table, so in a short one it takes a shared node.
    let has_shared_nodes = min_rows > 3 || table.is_linked(0) || table.width() == 2;
    10 * linked.count() >= 9 * table.body.len() && has_shared_nodes
}

/// Whether the first row is words or letters, and two of its columns have nothing like them below.
fn looks_different(table: &Table<'_>) -> bool {
    let shapes: Vec<Shape> = table.names.iter().map(|it| Shape::of(&it.text)).collect();
    let is_unlike = |&column: &usize| {
        let cells = &table.contents[column];
        !cells.cells.is_empty() && !cells.has_shape(shapes[column])
    };
    let is_uniform = shapes.iter().all(|shape| shape.is_word())
        || shapes.iter().all(|&shape| shape == Shape::Letter);
    is_uniform && (0..table.width()).filter(is_unlike).count() >= 2
}

fn has_nouns_below(table: &Table<'_>) -> bool {
    let first_cells = table.contents[0].cells.iter();
    let nouns = first_cells.filter(|cell| HeaderCell::new(cell).is_noun());
    4 * nouns.count() > table.body.len()
}

/// Whether a cell below is `name` but for one word, as `gene7` is `gene1`.
fn shares_stem(table: &Table<'_>, name: &HeaderCell) -> bool {
    let is_namesake = |cell: &&str| {
        let words = HeaderCell::new(cell).words;
        let shared = words.iter().zip(&name.words).filter(|(a, b)| a == b);
        words.len() == name.words.len()
            && words.len() > 1
            && words[0] == name.words[0]
            && shared.count() + 1 >= words.len()
    };
    let first_columns = table.contents.iter().take(EdgePart::ALL.len());
    first_columns.flat_map(|it| &it.cells).any(is_namesake)
}

fn is_word(cell: &str) -> bool {
    cell.len() > 2 && cell.chars().all(|c| c.is_alphabetic() || "_ ".contains(c))
}

fn is_capitals(cell: &str) -> bool {
    cell.contains(char::is_uppercase) && !cell.contains(char::is_lowercase)
}
