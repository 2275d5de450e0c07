//! The names that a half-typed one may become.

use std::ops::Range;

use super::{Graph, Prefixes, Role};
use crate::engine::graph::{NAME_KEY, NameTable, local_name, tail};

impl Graph {
    /// About `most` of the names that start with `typed`: as they are, by an RDF prefix, or failing
    /// those by their local name.
    ///
    /// The last match is always among them, so that what they have in common is what all have.
    pub(crate) fn completions(
        &self,
        role: Role,
        typed: &str,
        declared: &Prefixes,
        most: usize,
    ) -> Vec<String> {
        let names = self.0.names(role);
        let prefixes = self.0.metadata.prefixes.overlaid(declared);
        let starting_with = |start: &str| sample(names, names.starting_with(start), most);
        if typed.is_empty() {
            let shortened = starting_with("").map(|name| prefixes.shorten(name).into_owned());
            return shortened.collect();
        }

        let mut found: Vec<String> = starting_with(typed).map(str::to_owned).collect();
        if let Some(iri) = prefixes.expand(typed) {
            for name in starting_with(&iri) {
                found.push(format!("{typed}{}", &name[iri.len()..]));
            }
        }
        if !found.is_empty() {
            return found;
        }

        let ids = names.with_local_name_starting(typed);
        for &id in ids.iter().take(most).chain(ids.last()) {
            found.extend(local_name(names.get(id)).map(str::to_owned));
        }
        let declarations = prefixes.iter().map(|(prefix, _)| format!("{prefix}:"));
        found.extend(declarations.filter(|prefix| prefix.starts_with(typed)));
        found
    }

    /// About `most` of the ids and names that start with `typed` in any case, or failing those of
    /// the ids whose part after the namespace does. It reads them all.
    pub(crate) fn node_completions(&self, typed: &str, most: usize) -> Vec<String> {
        let start = Start::new(typed);
        let ids = || self.0.nodes.texts();

        let mut found = self.value_completions(NAME_KEY, typed, most);
        if typed.is_empty() {
            return found;
        }
        found.extend(representatives(ids().filter(|id| start.fits(id)), most));
        if !found.is_empty() {
            return found;
        }
        let by_tail = ids().filter(|id| start.fits(tail(id)));
        representatives(by_tail.map(|id| local_name(id).unwrap_or(id)), most)
    }

    /// About `most` of the values of `key` that start with `typed` in any case.
    pub(crate) fn value_completions(&self, key: &str, typed: &str, most: usize) -> Vec<String> {
        let start = Start::new(typed);
        let column = self.0.attributes.column(key).into_iter();
        let values = column.flat_map(|column| column.distinct_values());
        representatives(values.filter(|value| start.fits(value)), most)
    }
}

/// The start of a text, in any case.
pub(crate) struct Start {
    lower_case: String,
}

impl Start {
    /// For what has been typed so far.
    pub fn new(typed: &str) -> Self {
        Self {
            lower_case: lower_case(typed).collect(),
        }
    }

    /// Whether `text` starts so.
    #[inline]
    pub fn fits(&self, text: &str) -> bool {
        let wanted = self.lower_case.as_bytes();
        for (found, wanted) in text.bytes().zip(wanted) {
            if !found.is_ascii() {
                let mut found = lower_case(text);
                return self.lower_case.chars().all(|c| found.next() == Some(c));
            }
            if found.to_ascii_lowercase() != *wanted {
                return false;
            }
        }
        text.len() >= wanted.len()
    }
}

fn lower_case(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}

/// The first `most` texts, and enough others that what they have in common is what all have.
fn representatives<'a>(texts: impl Iterator<Item = &'a str>, most: usize) -> Vec<String> {
    let mut kept = Vec::new();
    let mut common: Option<&[u8]> = None;
    for text in texts {
        let before = common.unwrap_or(text.as_bytes());
        let pairs = before.iter().zip(text.as_bytes());
        let shared = pairs.take_while(|(a, b)| a == b).count();
        if kept.len() < most || shared < before.len() {
            kept.push(text.to_owned());
        }
        common = Some(&before[..shared]);
    }
    kept
}

/// The first `most` of these names, and the last.
fn sample(names: &NameTable, ids: Range<u32>, most: usize) -> impl Iterator<Item = &str> {
    let last = ids.clone().next_back();
    ids.take(most).chain(last).map(|id| names.get(id))
}
