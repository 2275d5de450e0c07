//! Headers in the middle of a file, as `cat a.csv b.csv` leaves them.

use crate::io::reading::is_number;
use crate::io::tables::headers::vocabulary::{ALSO_NODES, NOUNS};
use crate::io::tables::headers::{self, HeaderCell, Pairing};
use crate::io::tables::layout::Layout;

/// How many rows that could be any header are looked at. Usual headers are found in every row.
const MAX_CLOSE_LOOKS: usize = 1000;

/// What kind of header a row is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LaterHeader {
    /// The table's own again.
    Repeated,
    /// Another that names the ends, by which the rows below it are to be read.
    Usual,
    /// Words that are unlike any node, but do not say which column is which.
    Unknown,
}

/// Watches the rows of a file for headers.
#[derive(Debug)]
pub struct Lookout {
    /// What the header has above the sources.
    source_name: Option<String>,
    close_looks_left: usize,
}

impl Lookout {
    pub fn new(layout: &Layout) -> Self {
        let source_name = layout.name(layout.ends.source);
        Self {
            source_name: source_name.map(|name| name.text.clone()),
            close_looks_left: layout.header.as_ref().map_or(0, |_| MAX_CLOSE_LOOKS),
        }
    }

    /// Whether a row with these ends needs a closer look. It is quick enough for every row.
    #[inline]
    pub fn suspects(&self, source: &str, target: &str) -> bool {
        if self.source_name.as_deref() == Some(source) {
            return true;
        }
        let is_id = matches!(source.as_bytes(), [.., b'0'..=b'9', b'0'..=b'9']);
        !is_id
            && (self.close_looks_left > 0
                || headers::may_name_an_end(source)
                || headers::may_name_an_end(target))
    }

    /// The kind of header that a row is, if it is one.
    pub fn judge(&mut self, cells: &[&str], layout: &Layout) -> Option<LaterHeader> {
        let looks_closely = self.close_looks_left > 0;
        self.close_looks_left = self.close_looks_left.saturating_sub(1);
        let cell = |column: usize| cells.get(column).copied().unwrap_or("");
        let ends = layout.ends.both().map(cell);
        let is_known_node = |end: &&str| layout.first_nodes.contains_key(*end);

        let has_weight = layout.columns.weight.is_none_or(|it| is_number(cell(it)));
        let could_be_edge = cells.len() == layout.width && has_weight;
        if repeats_header(cells, layout) {
            let is_edge = could_be_edge && layout.width == 2 && ends.iter().any(is_known_node);
            return (!is_edge).then_some(LaterHeader::Repeated);
        }
        if cells.iter().any(|cell| is_number(cell)) {
            return None;
        }
        if !looks_closely && !cells.iter().any(|cell| headers::may_name_an_end(cell)) {
            return None;
        }

        let names: Vec<HeaderCell> = cells.iter().map(|cell| HeaderCell::new(cell)).collect();
        if headers::sure_ends(&names).is_some() {
            // `subject,relatedTo,object` is an edge.
            let has_label = layout
                .columns
                .label
                .is_some_and(|column| names.get(column).is_some_and(|name| !name.is_noun()));
            let is_edge = could_be_edge && (has_label || ends.iter().any(is_known_node));
            return (!is_edge).then_some(LaterHeader::Usual);
        }
        let is_unknown = looks_closely
            && cells.len() == layout.width
            && reads_like_header(&names, layout)
            && (!could_be_edge || is_unlike_nodes(ends, layout));
        is_unknown.then_some(LaterHeader::Unknown)
    }
}

/// R leaves out the name of its first column, so only the cells that have text are compared.
fn repeats_header(cells: &[&str], layout: &Layout) -> bool {
    let Some(header) = &layout.header else {
        return false;
    };
    let names = header.iter().map(|name| name.text.as_str());
    let has_text = |cell: &&str| !cell.is_empty();
    names
        .filter(has_text)
        .eq(cells.iter().copied().filter(has_text))
}

fn reads_like_header(names: &[HeaderCell], layout: &Layout) -> bool {
    let is_paired = || {
        headers::pairs(names).iter().any(|pair| {
            let name = &names[pair.ends.source];
            let is_known = pair.pairing == Pairing::Direction || name.has_word_in(NOUNS);
            pair.ends == layout.ends && is_known
        })
    };
    let is_noun = |column: usize| names[column].is_noun();
    (layout.ends.both().into_iter().all(is_noun) || is_paired())
        && layout.columns.label.is_none_or(is_noun)
        && !names[layout.ends.source].is_in(ALSO_NODES)
}

/// Whether the other nodes of the first rows are all codes, and none starts like these two.
fn is_unlike_nodes(ends: [&str; 2], layout: &Layout) -> bool {
    let others = layout
        .first_nodes
        .keys()
        .filter(|it| !ends.contains(&it.as_str()));
    let others: Vec<HeaderCell> = others.map(|node| HeaderCell::new(node)).collect();
    let names = ends.map(HeaderCell::new);
    let is_alike = |other: &HeaderCell| {
        let is_word = other.plain.len() > 2 && other.plain.chars().all(char::is_alphabetic);
        is_word
            || names
                .iter()
                .any(|it| it.words.first() == other.words.first())
    };
    let is_used_once = |end: &&str| layout.first_nodes.get(*end).is_none_or(|&uses| uses == 1);

    !others.is_empty() && !others.iter().any(is_alike) && ends.iter().all(is_used_once)
}
