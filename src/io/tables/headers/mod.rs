//! What the cells of a header say, taken by themselves.

mod pairs;
pub mod vocabulary;

pub use pairs::{ColumnPair, Pairing, pairs};
use vocabulary::Words;

use super::roles::{EdgePart, EndColumns};
use crate::io::reading::narrowed;

/// No name of a column is longer, and it bounds the work on a cell.
const MAX_NAME_BYTES: usize = 200;

/// A cell of a header.
#[derive(Debug, Clone)]
pub struct HeaderCell {
    /// As it was written.
    pub text: String,
    /// Without case, punctuation, unit and Neo4j type: `Cost (EUR)` and `cost:float` are `cost`.
    pub plain: String,
    /// In lower case: `gene`, `id` and `1` for `geneId_1`.
    pub words: Vec<String>,
}

impl HeaderCell {
    pub fn new(text: &str) -> Self {
        let start = &text[..text.floor_char_boundary(MAX_NAME_BYTES)];
        let narrow: String = start.chars().map(narrowed).collect();
        Self {
            text: text.into(),
            plain: plain(&narrow),
            words: words(&narrow),
        }
    }

    /// The names of a row's cells.
    pub fn all<'a>(cells: impl IntoIterator<Item = &'a String>) -> Vec<Self> {
        cells.into_iter().map(|cell| Self::new(cell)).collect()
    }

    pub fn is_in(&self, list: Words) -> bool {
        list.contains(&self.plain)
    }

    pub fn has_word_in(&self, list: Words) -> bool {
        self.words.iter().any(|word| list.contains(word))
    }

    /// Whether it is one of the usual names for a role.
    pub fn names(&self, role: EdgePart) -> bool {
        vocabulary::tiers(role).iter().any(|&tier| self.is_in(tier))
    }

    /// Whether it is a name for some role, usual or not.
    pub fn names_any_role(&self) -> bool {
        let is_loose = |role| {
            vocabulary::looser_tiers(role)
                .iter()
                .any(|&it| self.is_in(it))
        };
        EdgePart::ALL
            .iter()
            .any(|&role| self.names(role) || is_loose(role))
    }

    /// Whether it is a kind of thing, such as `gene`, or ends like `employee_id`.
    pub fn is_noun(&self) -> bool {
        match &self.words[..] {
            [] => false,
            [word] => vocabulary::NOUNS.contains(word) || self.names_any_role(),
            [.., last] => vocabulary::IDENTIFIERS.contains(last) || self.names_any_role(),
        }
    }

    /// The Neo4j id space of `:START_ID(Baker)`.
    pub fn id_space(&self) -> Option<&str> {
        let (kind, rest) = self.text.split_once('(')?;
        let (space, _) = rest.split_once(')')?;
        let kind = kind.trim().to_ascii_lowercase();
        let is_id = kind.ends_with(":start_id") || kind.ends_with(":end_id");
        Some(space.trim()).filter(|space| is_id && !space.is_empty())
    }
}

/// The columns of the best tier for a role, among those that `is_free` allows.
pub fn candidates(
    names: &[HeaderCell],
    role: EdgePart,
    is_free: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let matching = |matches: &dyn Fn(&HeaderCell) -> bool| -> Vec<usize> {
        let columns = 0..names.len();
        columns
            .filter(|&column| matches(&names[column]) && is_free(column))
            .collect()
    };

    for &tier in vocabulary::tiers(role) {
        let columns = matching(&|name| name.is_in(tier));
        if !columns.is_empty() {
            return columns;
        }
    }
    if let Some(initials) = initials(names) {
        return matching(&|name| name.plain == initials[role as usize]);
    }
    if role != EdgePart::Weight {
        return Vec::new();
    }
    matching(&|HeaderCell { plain, .. }| {
        let mut affixes = vocabulary::WEIGHT_AFFIXES.iter();
        affixes.any(|affix| plain.starts_with(affix) || plain.ends_with(affix))
    })
}

/// The first columns that have the usual names of a source and a target.
pub fn usual_ends(names: &[HeaderCell]) -> Option<EndColumns> {
    let first = |role| candidates(names, role, |_| true).first().copied();
    Some(EndColumns::new(
        first(EdgePart::Source)?,
        first(EdgePart::Target)?,
    ))
}

/// Like [`usual_ends`], but only by names that nodes are unlikely to have.
pub fn sure_ends(names: &[HeaderCell]) -> Option<EndColumns> {
    let ends = usual_ends(names)?;
    let could_be_node = |&end: &usize| names[end].is_in(vocabulary::ALSO_NODES);
    let has_label = names.iter().any(|name| name.names(EdgePart::Label));
    let has_weight = names.iter().any(|name| name.names(EdgePart::Weight));
    (has_label || has_weight || !ends.both().iter().all(could_be_node)).then_some(ends)
}

/// Whether a row that names no source and target still reads like a header.
pub fn has_hints(names: &[HeaderCell]) -> bool {
    let is_hint = |name: &&HeaderCell| {
        name.is_in(vocabulary::HINTS) || EdgePart::ALL.iter().any(|&role| name.names(role))
    };
    // In the middle of a row, `source` may well be a label.
    let is_role = |(column, name): (usize, &HeaderCell)| match name.plain.as_str() {
        "label" => true,
        "source" | "target" | "weight" => column != 1,
        _ => false,
    };
    names.iter().filter(is_hint).count() >= 2 || names.iter().enumerate().any(is_role)
}

/// Whether three cells are usual names of a source, a label and a target, in that order.
pub fn is_triple_header(cells: &[&str]) -> bool {
    let [source, label, target] = cells else {
        return false;
    };
    may_name_an_end(source.trim_start_matches('#'))
        && HeaderCell::new(source).names(EdgePart::Source)
        && HeaderCell::new(label).names_any_role()
        && HeaderCell::new(target).names(EdgePart::Target)
}

/// Whether a cell starts like a usual name of an end. It is quick enough to ask of every row.
#[inline]
pub fn may_name_an_end(cell: &str) -> bool {
    let starts: &[&str] = match cell.as_bytes().first().map(u8::to_ascii_lowercase) {
        Some(b's') => &["source", "src", "subj", "start"],
        Some(b'f') => &["from"],
        Some(b't') => &["target"],
        Some(b'd') => &["dst", "dest"],
        Some(b'o') => &["obj", "origin"],
        Some(b'n') => &["node1", "node_1"],
        Some(b':') => &[":start", ":end"],
        _ => return false,
    };
    starts.iter().any(|start| {
        let head = cell.as_bytes().get(..start.len());
        head.is_some_and(|head| head.eq_ignore_ascii_case(start.as_bytes()))
    })
}

/// The set of initials, such as `s p o`, that the header consists of.
fn initials(names: &[HeaderCell]) -> Option<&'static [&'static str; 4]> {
    let named: Vec<&str> = names
        .iter()
        .map(|name| name.plain.as_str())
        .skip_while(|name| name.is_empty())
        .collect();
    vocabulary::INITIALS.iter().find(|set| {
        let is_member = |name: &&str| set.contains(name) || *name == "weight";
        named.len() > 2 && named[0] == set[0] && named.iter().all(is_member)
    })
}

fn plain(text: &str) -> String {
    let lower = text.to_lowercase();
    let without_unit = lower.split(['(', '[']).next().unwrap_or("").trim();
    let name = match without_unit.split_once(':') {
        Some((_, "type")) => return ":type".into(),
        Some((_, kind @ ("start_id" | "end_id"))) => kind,
        Some((name, "int" | "long" | "float" | "double" | "short" | "string")) => name,
        _ => without_unit,
    };
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// A word ends at punctuation, before a capital, and between letters and digits.
fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut before = ' ';
    for c in text.chars() {
        let continues = before.is_alphanumeric()
            && before.is_numeric() == c.is_numeric()
            && !(before.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if continues => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        before = c;
    }
    words
}
