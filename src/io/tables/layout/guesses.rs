//! The readings of a table that the contents of its columns suggest.
//!
//! They are only ever offered, never taken without a word.

use std::cmp::Reverse;

use super::contents::Contents;
use super::table::Table;
use crate::io::tables::headers::vocabulary::{self, REMARKS, TIMES, Words};
use crate::io::tables::headers::{self, HeaderCell};
use crate::io::tables::roles::{Columns, EdgePart, EndColumns};

/// The ends are sought among this many first columns.
pub const MAX_COLUMNS: usize = 16;

/// How well two columns would serve as the ends. The fields count in their order.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    are_linked: bool,
    are_named_ids: bool,
    avoid_likely_label: bool,
    are_text: bool,
    start_alike: bool,
    enclose_text: bool,
    earliness: Reverse<[usize; 2]>,
}

/// The likeliest reading that keeps what is `settled`, and a second if it is nearly as likely.
pub fn readings(table: &Table<'_>, settled: Columns) -> Vec<Columns> {
    let named = with_looser_names(table, with_usual_names(table, settled));
    let candidates = end_candidates(table, named);
    let mut rivals = Vec::new();
    for (place, &source) in candidates.iter().enumerate() {
        for &target in &candidates[place + 1..] {
            let ends = EndColumns::new(source, target);
            let mut ways = [ends, ends.reversed()].into_iter();
            rivals.extend(ways.find(|&ends| named.allow(ends)));
        }
    }
    rivals.sort_by_cached_key(|&ends| Reverse(merit(table, &candidates, ends)));

    if let [best, second, ..] = rivals[..] {
        let is_close = is_nearly_as_likely(table, second, best);
        rivals.truncate(1 + usize::from(is_close));
    }
    let reading = |ends: EndColumns| {
        let columns = named.with_ends(ends);
        let spare = spare_columns(table, columns);
        Columns {
            label: columns.label.or(spare.label),
            weight: columns.weight.or(spare.weight),
            ..columns
        }
    };
    rivals.into_iter().map(reading).collect()
}

/// Gives the open label and weight to columns of less usual names whose cells suit them.
pub fn with_looser_names(table: &Table<'_>, mut columns: Columns) -> Columns {
    for role in [EdgePart::Label, EdgePart::Weight] {
        if columns[role].is_some() || !table.is_open(role) {
            continue;
        }
        // One bad weight must be an error and not lose the rest, but BioGRID's scores have dashes.
        let serves = |column: usize| {
            let cells = &table.contents[column];
            match role {
                EdgePart::Weight => cells.is_mostly_numeric() && !cells.distinct.contains("-"),
                _ => suits(table, column, role),
            }
        };
        let first_in = |tier: &Words| {
            let mut free = (0..table.names.len()).filter(|&column| !columns.uses(column));
            free.find(|&column| table.names[column].is_in(*tier) && serves(column))
        };
        columns[role] = vocabulary::looser_tiers(role).iter().find_map(first_in);
    }
    columns
}

/// The unused columns that could be the label and the weight, where those are open and lacking.
pub fn spare_columns(table: &Table<'_>, columns: Columns) -> Columns {
    let lacks = |role: EdgePart| columns[role].is_none() && table.is_open(role);
    if !lacks(EdgePart::Label) && !lacks(EdgePart::Weight) {
        return Columns::default();
    }
    let pairs = headers::pairs(&table.names);
    let is_spare = |&column: &usize| {
        let is_remark = has_word(table, column, REMARKS) || has_word(table, column, TIMES);
        let is_paired = pairs.iter().any(|pair| pair.ends.both().contains(&column));
        let is_counter = column == 0 && table.contents[0].counts_rows();
        !(columns.uses(column) || table.is_index(column) || is_filler(table, column))
            && !(is_remark || is_paired || is_counter || is_marker(table, column))
    };
    let spare: Vec<usize> = (0..table.width()).filter(is_spare).collect();
    let suiting = |role: EdgePart| {
        spare
            .iter()
            .copied()
            .filter(move |&it| suits(table, it, role))
    };

    // Among many columns of text, only one whose values repeat is likely to be a label.
    let is_only_text = suiting(EdgePart::Label).count() == 1;
    let label = suiting(EdgePart::Label)
        .filter(|&column| is_only_text || table.contents[column].repeats())
        .min_by_key(|&column| table.contents[column].is_constant());
    let weight = suiting(EdgePart::Weight).find(|&column| !table.contents[column].is_timestamps());

    let by_name = with_looser_names(table, columns);
    Columns {
        label: by_name.label.or(label).filter(|_| lacks(EdgePart::Label)),
        weight: by_name
            .weight
            .or(weight)
            .filter(|_| lacks(EdgePart::Weight)),
        ..Columns::default()
    }
}

/// Whether a column holds only the `{}` that NetworkX writes for an edge without attributes.
pub fn is_filler(table: &Table<'_>, column: usize) -> bool {
    table.contents[column].all(|cell| cell == "{}")
}

/// What the table is instead, if no choice of columns would give its edges.
pub fn not_an_edge_list(table: &Table<'_>) -> Option<&'static str> {
    let is_edge_name = |cell: &str| cell.contains(" (") && cell.contains(") ");
    let names_edges = |(name, cells): (&HeaderCell, &Contents<'_>)| {
        matches!(name.plain.as_str(), "name" | "sharedname") && cells.all(is_edge_name)
    };

    if is_matrix(table) {
        Some("this is an adjacency matrix; export it with a row for each edge")
    } else if table.names.iter().zip(&table.contents).any(names_edges) {
        Some(
            "this is Cytoscape's edge table, which has no columns for the ends; \
             export the network as SIF or GraphML",
        )
    } else {
        None
    }
}

fn is_matrix(table: &Table<'_>) -> bool {
    let Some((first, others)) = table.contents.split_first() else {
        return false;
    };
    let is_bit = |cell: &str| matches!(cell.parse::<f64>(), Ok(0.0 | 1.0));
    if !table.has_header() {
        let is_square = table.width() > 3 && table.body.len() >= table.width().min(MAX_COLUMNS);
        return is_square && table.contents.iter().all(|cells| cells.all(is_bit));
    }

    let mut headings = table.names[1..].iter().zip(&first.cells);
    let has_numbers = |cells: &Contents<'_>| !cells.is_text();
    // Pandas numbers the rows and the columns of a short edge list alike.
    first.cells.len() > if first.is_numeric() { 3 } else { 1 }
        && first.cells.len() <= others.len()
        && headings.all(|(name, row_name)| name.text == *row_name)
        && others.iter().all(has_numbers)
}

fn with_usual_names(table: &Table<'_>, mut columns: Columns) -> Columns {
    for role in EdgePart::ALL
        .into_iter()
        .filter(|&role| table.is_open(role))
    {
        let is_free = |column| !columns.uses(column) && suits(table, column, role);
        let found = headers::candidates(&table.names, role, is_free);
        // A lone `source` after two other columns says where the row is from.
        let is_citation = |&column: &usize| {
            let before = (0..column).filter(|&earlier| !table.is_index(earlier));
            role == EdgePart::Source && before.count() >= 2 && !table.is_linked(column)
        };
        columns[role] = found.first().copied().filter(|it| !is_citation(it));
    }
    columns
}

fn suits(table: &Table<'_>, column: usize, role: EdgePart) -> bool {
    let cells = &table.contents[column];
    match role {
        EdgePart::Label => cells.is_text(),
        EdgePart::Weight => cells.is_weights(),
        EdgePart::Source | EdgePart::Target => !cells.is_dates(),
    }
}

/// The columns that could be ends. Each test narrows them, as long as two are left.
fn end_candidates(table: &Table<'_>, named: Columns) -> Vec<usize> {
    let cells = |column: usize| &table.contents[column];
    let is_numbering = |column: usize| {
        let is_id = table
            .names
            .get(column)
            .is_some_and(|name| name.plain == "id");
        let are_next_linked = table.width() > 2 && table.links(EndColumns::new(1, 2));
        let is_alone = !table.is_linked(0) || (is_id && are_next_linked);
        column == 0 && cells(0).counts_rows() && is_alone
    };
    let objections: [&dyn Fn(usize) -> bool; 7] = [
        &|column| cells(column).cells.is_empty() || is_filler(table, column),
        &|column| table.is_index(column),
        &|column| cells(column).is_dates() || has_word(table, column, TIMES),
        &|column| cells(column).is_measures(),
        &is_numbering,
        &|column| is_marker(table, column),
        &|column| column > 1 && has_word(table, column, REMARKS) && !is_named_id(table, column),
    ];

    let is_settled = |column| named.source == Some(column) || named.target == Some(column);
    let mut candidates: Vec<usize> = (0..table.width()).collect();
    candidates.retain(|&it| is_settled(it) || (it < MAX_COLUMNS && !named.uses(it)));
    for is_unfit in objections {
        let mut fit = candidates.clone();
        fit.retain(|&column| is_settled(column) || !is_unfit(column));
        if fit.len() >= 2 {
            candidates = fit;
        }
    }
    candidates
}

fn merit(table: &Table<'_>, candidates: &[usize], ends: EndColumns) -> Merit {
    let cells = |column: usize| &table.contents[column];
    let both = |test: &dyn Fn(usize) -> bool| ends.both().into_iter().all(test);
    // In a large graph the first rows may share no node, but two leading numbers are still ids.
    let are_leading_ids = ends.both() == candidates[..2] && both(&|end| cells(end).is_numeric());
    let is_likely_label = |column: usize| {
        let others = candidates.iter().filter(|&&other| other != column);
        let mut variety = others.map(|&other| cells(other).distinct.len());
        column != candidates[0]
            && cells(column).is_text()
            && variety.all(|other| other > cells(column).distinct.len())
    };

    Merit {
        are_linked: table.links(ends) || are_leading_ids,
        are_named_ids: both(&|end| is_named_id(table, end)),
        avoid_likely_label: both(&|end| !is_likely_label(end)),
        are_text: both(&|end| cells(end).is_text()) && !cells(candidates[0]).is_numeric(),
        start_alike: ends.source == candidates[0]
            && cells(ends.source).resembles(cells(ends.target)),
        enclose_text: ends.target == ends.source + 2
            && (ends.source..=ends.target).all(|column| cells(column).is_text()),
        earliness: Reverse(ends.both()),
    }
}

/// A second reading is worth showing only if it differs in the target, and the cells allow both.
fn is_nearly_as_likely(table: &Table<'_>, second: EndColumns, best: EndColumns) -> bool {
    let targets = &table.contents[second.target];
    let is_text = targets.is_text() && table.contents[best.target].is_text();
    let is_open = is_text && !table.links(best) && !targets.repeats();
    second.source == best.source && (table.links(second) || is_open)
}

/// Whether a first column only marks each row with one letter, as DIMACS does with `a`.
fn is_marker(table: &Table<'_>, column: usize) -> bool {
    let cells = &table.contents[column];
    let is_before_ends = table.width() > 2 && table.contents[1].resembles(&table.contents[2]);
    column == 0
        && !table.has_header()
        && is_before_ends
        && cells.is_constant()
        && cells.all(|cell| cell.len() == 1)
        && !table.is_linked(0)
}

fn is_named_id(table: &Table<'_>, column: usize) -> bool {
    let last_word = table.names.get(column).and_then(|name| name.words.last());
    last_word.is_some_and(|word| word == "id")
}

fn has_word(table: &Table<'_>, column: usize, list: Words) -> bool {
    let name = table.names.get(column);
    name.is_some_and(|name| name.has_word_in(list))
}
