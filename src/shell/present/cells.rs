//! Names, words, paths and counts as cells: short for people, and whole for programs.

use serde_json::Value;

use super::{Cell, Column};
use crate::library::{Count, Edge, Spelling, Word};
use crate::support::text::grouped;

/// An expression longer than this is not short.
const MAX_REGEX_CHARS: usize = 400;
/// A longer word or path is shown by its ends; JSON and CSV have all of it.
const MAX_SHOWN: usize = 24;

/// The columns of [`edge`].
pub const EDGE_COLUMNS: [Column<'static>; 4] = [
    Column::new("source"),
    Column::new("label"),
    Column::new("target"),
    Column::new("weight"),
];

/// The node with this id: its name for people, and its id for programs.
#[inline]
pub fn node<'a>(spelling: &Spelling, id: &'a str) -> Cell<'a> {
    Cell::Text(spelling.node(id))
}

/// A label, or the id of a node even where it has a name.
#[inline]
pub fn name<'a>(spelling: &Spelling, name: &'a str) -> Cell<'a> {
    Cell::Text(spelling.name(name))
}

/// The cells under [`EDGE_COLUMNS`].
pub fn edge<'a>(spelling: &Spelling, edge: &Edge<'a>) -> [Cell<'a>; 4] {
    [
        node(spelling, edge.source),
        name(spelling, edge.label),
        node(spelling, edge.target),
        Cell::amount(&edge.weight),
    ]
}

/// A word: a query to read, and a list of labels in JSON.
pub fn word(spelling: &Spelling, word: &Word<'_>) -> Cell<'static> {
    let length = word.len();
    let folded = spelling.word(word);
    let text = if spelling.shortens && folded.size > 2 * MAX_SHOWN {
        let head = spelling.word(&word[..8]).text;
        let tail = spelling.word(&word[length - 4..]).text;
        format!("{head}/…/{tail} ({} letters)", grouped(length))
    } else {
        folded.text
    };
    Cell::rich(text, word_json(word))
}

/// A word as the list of its labels.
pub fn word_json(word: &Word<'_>) -> Value {
    word.iter().map(ToString::to_string).collect()
}

/// A path: its nodes with arrows between them, and a list in JSON.
pub fn path(spelling: &Spelling, nodes: &[&str]) -> Cell<'static> {
    let joined = |nodes: &[&str]| {
        let names: Vec<_> = nodes.iter().map(|node| spelling.node(node)).collect();
        names.join(" → ")
    };

    let count = nodes.len();
    let text = if spelling.shortens && count > MAX_SHOWN {
        let head = joined(&nodes[..4]);
        let tail = joined(&nodes[count - 2..]);
        format!("{head} → … → {tail} ({} edges)", grouped(count - 1))
    } else {
        joined(nodes)
    };
    Cell::rich(text, nodes)
}

/// Gives a JSON object that has a `path` its `path_names`, where the graph has names.
pub fn add_path_names(object: &mut Value, spelling: &Spelling, nodes: &[&str]) {
    if spelling.named.is_some() {
        object["path_names"] = nodes.iter().map(|node| spelling.name_of(node)).collect();
    }
}

/// The expression, if there is one and it is short.
pub fn regex(regex: Option<&str>) -> Option<Cell<'_>> {
    let short = regex.filter(|text| text.chars().count() <= MAX_REGEX_CHARS)?;
    Some(Cell::text(short))
}

/// A count in the little room of a table's cell.
pub fn brief_count(count: &Count) -> Cell<'static> {
    match count.exact() {
        Some(exact) => Cell::amount(exact),
        None => Cell::Unknown(format!("≥ {}", grouped(count.at_least()))),
    }
}

/// A tick or nothing to read, and a truth value in JSON.
pub fn tick(is_ticked: bool) -> Cell<'static> {
    Cell::rich(if is_ticked { "✓" } else { "" }, is_ticked)
}
