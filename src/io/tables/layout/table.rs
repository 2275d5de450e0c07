//! A sample taken as a table: with or without a header, and with the contents of each column.

use hashbrown::HashMap;

use super::contents::Contents;
use super::sample::{Row, Sample, find_column};
use super::{Layout, guesses};
use crate::io::reading::{Amendment, Column, LoadOptions, is_missing, is_number};
use crate::io::tables::headers::{self, HeaderCell, vocabulary};
use crate::io::tables::roles::{Columns, EdgePart, EndColumns};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{counted, suggestion};

/// One way to see the first rows.
pub struct Table<'a> {
    pub sample: &'a Sample<'a>,
    /// The header, or else the first edge.
    pub top: &'a Row,
    /// A name for each column, or none at all without a header.
    pub names: Vec<HeaderCell>,
    /// The edges, up to the header of any further table.
    pub body: Vec<&'a Row>,
    pub contents: Vec<Contents<'a>>,
    /// Whether R wrote a name before each row, and nothing for them in the header.
    pub has_row_names: bool,
}

impl<'a> Table<'a> {
    /// The table that has this row as its header.
    pub fn under(sample: &'a Sample<'a>, header: &'a Row) -> Self {
        let below = sample.data().filter(|row| row.line > header.line);
        let body: Vec<&Row> = below
            .filter(|row| row.cells != header.cells)
            .take_while(|row| !heads_another_table(row))
            .collect();

        let mut names = HeaderCell::all(&header.cells);
        let mut contents = contents_of(&body, names.len() + 1);
        let has_row_names = has_row_names(header, &body, &contents, sample.separator);
        if has_row_names {
            names.insert(0, HeaderCell::new(""));
        }
        contents.truncate(names.len());

        Self {
            sample,
            top: header,
            names,
            body,
            contents,
            has_row_names,
        }
    }

    /// The table that has this row as its first edge.
    pub fn from_row(sample: &'a Sample<'a>, first: &'a Row) -> Self {
        let below = sample.data().filter(|row| row.line > first.line);
        let mut body = vec![first];
        body.extend(below.take_while(|row| !heads_another_table(row)));

        let is_only_table =
            sample.data().last().map(|row| row.line) == body.last().map(|it| it.line);
        let width = if is_only_table {
            sample.usual_width
        } else {
            first.cells.len()
        };
        // A separator at the end of each row makes no column.
        let is_filled = |column: &usize| body.iter().any(|row| !row.cell(*column).is_empty());
        let width = (0..width).rfind(is_filled).map_or(width, |last| last + 1);

        Self {
            sample,
            top: first,
            names: Vec::new(),
            contents: contents_of(&body, width),
            body,
            has_row_names: false,
        }
    }

    pub fn options(&self) -> &'a LoadOptions {
        self.sample.options
    }

    pub fn width(&self) -> usize {
        self.contents.len()
    }

    pub fn has_header(&self) -> bool {
        !self.names.is_empty()
    }

    /// Whether the user left the column of this role to be found.
    pub fn is_open(&self, role: EdgePart) -> bool {
        // Without a header, the place of a label still tells where the ends are.
        let is_given =
            role == EdgePart::Label && self.options().labelled.is_some() && self.has_header();
        role.wanted(self.options()).is_none() && !is_given
    }

    /// Whether the user named a column, and so says that there is a header.
    pub fn is_asked_by_name(&self) -> bool {
        let is_named =
            |role: &EdgePart| matches!(role.wanted(self.options()), Some(Column::Named(_)));
        EdgePart::ALL.iter().any(is_named)
    }

    /// Whether a column is pandas' index or R's row names.
    pub fn is_index(&self, column: usize) -> bool {
        if self.width() < 3 {
            return false;
        }
        let Some(name) = self.names.get(column) else {
            // R quotes its row names, and no other numbers.
            let is_only_quoted = self.top.quoted.starts_with(&[true, false]);
            return column == 0 && is_only_quoted && self.contents[0].counts_rows();
        };
        let is_numbers = self.contents[column].all(|cell| cell.parse::<u64>().is_ok());
        if name.text.is_empty() {
            return column == 0 && (self.has_row_names || is_numbers || !self.is_linked(0));
        }
        // Pandas' own names for columns are numbers, and R's for its first is `...1`.
        let is_named_so = name.is_in(vocabulary::INDEX_NAMES) && !is_number(&name.text);
        let is_short = name.plain.len() == 1;
        is_named_so && is_numbers && (!is_short || self.contents[column].counts_rows())
    }

    /// Whether a column holds the same kind of thing as one of the first few others.
    pub fn is_linked(&self, column: usize) -> bool {
        let mut others = (0..self.width().min(guesses::MAX_COLUMNS)).filter(|&it| it != column);
        others.any(|other| self.links(EndColumns::new(column, other)))
    }

    /// Whether two columns hold the same kind of thing.
    pub fn links(&self, ends: EndColumns) -> bool {
        self.contents[ends.source].is_linked_to(&self.contents[ends.target])
    }

    /// The columns that the options name.
    pub fn chosen_columns(&self) -> Result<Columns> {
        let width = match self.has_header() {
            true => self.width(),
            false => self.width().max(self.sample.usual_width),
        };
        let mut columns = Columns::default();
        for role in EdgePart::ALL {
            let Some(wanted) = role.wanted(self.options()) else {
                continue;
            };
            let found = match wanted {
                Column::None if matches!(role, EdgePart::Label | EdgePart::Weight) => continue,
                Column::Numbered(number) if (1..=width).contains(number) => Some(number - 1),
                _ => find_column(&self.names, &wanted.to_string()),
            };
            columns[role] = Some(found.ok_or_else(|| self.no_such_column(wanted, role))?);
        }
        Ok(columns)
    }

    /// The options that would choose these columns, as far as the user has not.
    pub fn amendment(&self, columns: Columns) -> Amendment {
        let mut roles = EdgePart::ALL.to_vec();
        roles.retain(|&role| self.is_open(role));
        roles.sort_by_key(|&role| (role != EdgePart::Source, columns[role]));

        let mut amendment = Amendment::default();
        let mut is_header_implied = self.options().header.is_some() || self.is_asked_by_name();
        for role in roles {
            if let Some(column) = columns[role] {
                let column = self.option_for(column);
                is_header_implied |= matches!(column, Column::Named(_));
                amendment = amendment.with(role.name(), column);
            }
        }
        if self.has_header() && !is_header_implied {
            amendment = amendment.with("header", "yes");
        }
        amendment
    }

    /// How an option would pick a column: by its name if that is safe, or else by its number.
    pub fn option_for(&self, column: usize) -> Column {
        let Some(HeaderCell { text, .. }) = self.names.get(column) else {
            return Column::Numbered(column + 1);
        };
        let is_unique = self.names.iter().filter(|it| it.text == *text).count() == 1;
        let reads_otherwise = text.is_empty()
            || text.len() > 60
            || text.contains('`')
            || is_number(text)
            || text.eq_ignore_ascii_case("none");
        if is_unique && !reads_otherwise {
            Column::Named(text.clone())
        } else {
            Column::Numbered(column + 1)
        }
    }

    /// The layout in which these columns play their roles.
    pub fn layout(&self, columns: Columns, ends: EndColumns) -> Layout {
        Layout {
            separator: self.sample.separator,
            header: self.has_header().then(|| self.names.clone()),
            first_line: self.top.line + u64::from(self.has_header()),
            width: self.width().max(columns.needed_cells()),
            ends,
            columns,
            direction: None,
            spare: guesses::spare_columns(self, columns),
            marks_missing: self.marks_missing(ends),
            first_nodes: self.first_nodes(ends),
            doubts: Vec::new(),
        }
    }

    /// `NA` is also Namibia, but not where other names are quoted, nor among numbers.
    fn marks_missing(&self, ends: EndColumns) -> bool {
        let mut has_bare_text = false;
        let mut has_needless_quotes = false;
        for row in &self.body {
            for end in ends.both() {
                let cell = row.cell(end);
                if row.quoted.get(end) == Some(&true) {
                    has_needless_quotes |= cell.chars().all(char::is_alphanumeric);
                } else {
                    has_bare_text |= !is_missing(cell) && !is_number(cell);
                }
            }
        }
        let is_header_quoted = self.has_header() && self.top.quoted.iter().all(|&it| it);
        let is_numeric = |end: &usize| self.contents.get(*end).is_some_and(Contents::is_numeric);
        let is_numbered = self.body.len() > 2 && ends.both().iter().all(is_numeric);
        !has_bare_text && (has_needless_quotes || is_header_quoted || is_numbered)
    }

    fn first_nodes(&self, ends: EndColumns) -> HashMap<String, usize> {
        let first_line = self.top.line + u64::from(self.has_header());
        let rows = self.sample.data().filter(|row| row.line >= first_line);
        let is_header = |row: &Row| {
            (self.has_header() && row.cells == self.top.cells) || heads_another_table(row)
        };

        let mut nodes = HashMap::new();
        for row in rows.filter(|row| !is_header(row)) {
            for end in ends.both() {
                *nodes.entry_ref(row.cell(end)).or_default() += 1;
            }
        }
        nodes
    }

    fn no_such_column(&self, wanted: &Column, role: EdgePart) -> Error {
        let known = if self.has_header() {
            let names = self.names.iter().map(|name| name.text.as_str());
            let near = suggestion(&wanted.to_string(), names);
            format!("the header has {}{near}", self.top.shown())
        } else {
            let columns = counted(self.width(), "column");
            format!("the table has {columns} and no header")
        };
        let role = role.name();
        ErrorKind::Input.error(format!(
            "there is no column `{wanted}` for the {role}: {known}"
        ))
    }
}

fn contents_of<'a>(body: &[&'a Row], width: usize) -> Vec<Contents<'a>> {
    let column = |column| Contents::new(body.iter().map(|row| row.cell(column)));
    (0..width).map(column).collect()
}

fn heads_another_table(row: &Row) -> bool {
    row.cells.iter().any(|cell| headers::may_name_an_end(cell))
        && !row.cells.iter().any(|cell| is_number(cell))
        && headers::sure_ends(&HeaderCell::all(&row.cells)).is_some()
}

/// Each row has one cell more than the header, and the first is not a stray part of another.
fn has_row_names(header: &Row, body: &[&Row], contents: &[Contents<'_>], separator: u8) -> bool {
    let [first, second, .., last] = contents else {
        return false;
    };
    let is_wider = |row: &&Row| row.cells.len() == contents.len();
    let has_last_cell = |row: &&Row| !row.cell(contents.len() - 1).is_empty();
    if !body.iter().all(is_wider) || !body.iter().any(has_last_cell) {
        return false;
    }

    let is_numbers = first.all(|cell| cell.parse::<u64>().is_ok());
    if header.quoted[0] && body.iter().all(|row| row.quoted[0]) {
        return is_numbers || !(first.repeats() || first.meets(second));
    }
    let may_be_decimal_comma =
        separator == b',' && last.is_numeric() && contents[contents.len() - 2].is_numeric();
    let stands_apart = !first.is_linked_to(second) || second.is_linked_to(&contents[2]);
    let may_be_sources = second.is_numeric() && !(first.counts_rows() && stands_apart);
    is_numbers && !may_be_decimal_comma && !may_be_sources
}
