//! Turns ids into cells: short names for people, full ones for programs.

use std::borrow::Cow;
use std::sync::Arc;

use serde_json::Value;

use super::Cell;
use crate::engine::automaton::Regex;
use crate::engine::graph::{IndexedGraph, LabelId, NodeId, Prefixes, Term};
use crate::engine::query::Letter;
use crate::engine::reason::Count;
use crate::support::text::{grouped, is_label_char, spell_label, spell_node};

/// An expression longer than this is not short.
const LONGEST_REGEX: usize = 400;
/// A longer word or path is shown by its ends; JSON and CSV have all of it.
const MAX_SHOWN: usize = 24;

pub struct Speller {
    pub graph: Arc<IndexedGraph>,
    pub prefixes: Prefixes,
    pub shortens: bool,
    /// The query's labels that the graph lacks, numbered on from its own.
    pub unknown_labels: Vec<Term>,
}

impl Speller {
    #[inline]
    pub fn name<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if self.shortens {
            self.prefixes.shorten(name)
        } else {
            name.into()
        }
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> Cell<'_> {
        Cell::Text(self.name(self.graph.nodes.get(node)))
    }

    pub fn node_name(&self, node: NodeId) -> Cow<'_, str> {
        self.name(self.graph.nodes.get(node))
    }

    pub fn label(&self, label: LabelId) -> Cell<'_> {
        Cell::Text(self.name(self.label_name(label)))
    }

    pub fn label_name(&self, label: LabelId) -> &str {
        label
            .index()
            .checked_sub(self.graph.labels.len())
            .map_or_else(
                || self.graph.labels.get(label),
                |index| &self.unknown_labels[index].text,
            )
    }

    /// `(a,b)`, as it would be typed.
    pub fn pair(&self, ends: [NodeId; 2]) -> String {
        let [source, target] = ends.map(|node| self.node_name(node)).map(|name| {
            if name.starts_with('"') {
                name.into_owned()
            } else {
                spell_node(&name).into_owned()
            }
        });
        format!("({source},{target})")
    }

    /// A label as it would be typed in a query.
    pub fn typed_label(&self, name: &str) -> String {
        let short = self.name(name);
        spell_label(if short.chars().all(is_label_char) {
            &short
        } else {
            name
        })
        .into_owned()
    }

    pub fn letter(&self, letter: Letter) -> String {
        letter.with_direction(&self.typed_label(self.label_name(letter.label())))
    }

    pub fn word(&self, word: &[Letter]) -> Cell<'static> {
        self.word_over(word, &|letter| self.label_name(letter.label()))
    }

    /// A word whose letters are of another alphabet than this graph's.
    pub fn word_over<'a>(
        &self,
        word: &[Letter],
        label: &dyn Fn(Letter) -> &'a str,
    ) -> Cell<'static> {
        let spell = |part: &[Letter]| {
            Regex::folded(part)
                .spelled(&|letter| letter.with_direction(&self.typed_label(label(letter))))
        };
        let text = if self.shortens
            && word.len() > MAX_SHOWN
            && Regex::folded(word).size > 2 * MAX_SHOWN
        {
            format!(
                "{}/…/{} ({} letters)",
                spell(&word[..8]),
                spell(&word[word.len() - 4..]),
                grouped(word.len())
            )
        } else {
            spell(word)
        };
        Cell::rich(
            text,
            word.iter()
                .map(|&letter| letter.with_direction(label(letter)))
                .collect::<Value>(),
        )
    }

    pub fn path(&self, nodes: &[NodeId]) -> Cell<'static> {
        self.path_of_names(
            &nodes
                .iter()
                .map(|&node| self.graph.nodes.get(node))
                .collect::<Vec<_>>(),
        )
    }

    pub fn path_of_names(&self, names: &[&str]) -> Cell<'static> {
        let joined = |names: &[&str]| {
            names
                .iter()
                .map(|name| self.name(name))
                .collect::<Vec<_>>()
                .join(" → ")
        };
        let text = match names.len() {
            count if self.shortens && count > MAX_SHOWN => format!(
                "{} → … → {} ({} edges)",
                joined(&names[..4]),
                joined(&names[count - 2..]),
                grouped(count - 1)
            ),
            _ => joined(names),
        };
        Cell::rich(text, names)
    }

    pub fn regex(&self, regex: Option<&Regex>) -> Option<Cell<'static>> {
        Some(regex?.spelled(&|letter| self.letter(letter)))
            .filter(|text| text.chars().count() <= LONGEST_REGEX)
            .map(Cell::text)
    }
}

impl Count {
    /// The count in the little room of a table's cell.
    pub(super) fn brief_cell(&self) -> Cell<'static> {
        self.exact().map_or_else(
            || Cell::Unknown(format!("≥ {}", grouped(self.least()))),
            Cell::amount,
        )
    }
}
