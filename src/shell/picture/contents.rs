//! What a picture shows, whatever it is drawn with.

use std::collections::BTreeMap;

use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, counted, printable};

/// Past this many nodes, or [`MAX_ARROWS`], nobody could read the picture.
pub const MAX_NODES: usize = 60;
const MAX_ARROWS: usize = 150;
const MAX_LABEL_LINES: usize = 4;
const MAX_LABEL_CHARS: usize = 48;
const MAX_TITLE_CHARS: usize = 140;

/// The colour of marked nodes and arrows.
pub(super) const MARK_COLOUR: &str = "#d9480f";

/// Labelled nodes, and labelled arrows between them.
#[derive(Debug, Default)]
pub struct Picture {
    pub(super) title: String,
    pub(super) nodes: Vec<DrawnNode>,
    /// Parallel arrows are drawn as one, with a line of text each.
    labels: BTreeMap<Bundle, Vec<String>>,
}

/// A graph's node, or an automaton's state.
#[derive(Debug, Default)]
pub struct DrawnNode {
    pub label: String,
    pub is_start: bool,
    pub is_final: bool,
    pub is_marked: bool,
}

/// An arrow as it is drawn.
pub(super) struct DrawnArrow {
    pub from: usize,
    pub to: usize,
    pub is_marked: bool,
    pub lines: Vec<String>,
}

/// What parallel arrows have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bundle {
    from: usize,
    to: usize,
    is_marked: bool,
}

impl Picture {
    /// An empty picture.
    pub fn new(title: &str) -> Self {
        Self {
            title: shown(title, MAX_TITLE_CHARS),
            ..Self::default()
        }
    }

    /// Refuses a picture that is too large, with `advice` on how to narrow it.
    pub fn check_size(nodes: usize, arrows: usize, advice: &str) -> Result<()> {
        let size = if nodes > MAX_NODES {
            counted(nodes, "node")
        } else if arrows > MAX_ARROWS {
            counted(arrows, "arrow")
        } else {
            return Ok(());
        };
        Err(ErrorKind::Limit.error(format!(
            "a picture of {size} could not be read: \
             the limit is {MAX_NODES} nodes and {MAX_ARROWS} arrows; {advice}"
        )))
    }

    /// Nodes are numbered in the order they are added.
    pub fn add_node(&mut self, node: DrawnNode) {
        let label = shown(&node.label, MAX_LABEL_CHARS);
        self.nodes.push(DrawnNode { label, ..node });
    }

    /// Joins two nodes by their numbers. The label may be empty.
    pub fn add_arrow(&mut self, from: usize, to: usize, label: &str, is_marked: bool) {
        let lines = self
            .labels
            .entry(Bundle {
                from,
                to,
                is_marked,
            })
            .or_default();
        if !label.is_empty() {
            lines.push(shown(label, MAX_LABEL_CHARS));
        }
    }

    /// How many nodes and how many arrows are drawn.
    pub fn size(&self) -> (usize, usize) {
        (self.nodes.len(), self.labels.len())
    }

    /// The arrows, in the order of their ends.
    pub(super) fn arrows(&self) -> Vec<DrawnArrow> {
        let arrow = |(bundle, lines): (&Bundle, &Vec<String>)| DrawnArrow {
            from: bundle.from,
            to: bundle.to,
            is_marked: bundle.is_marked,
            lines: shortened(lines),
        };
        self.labels.iter().map(arrow).collect()
    }

    /// Whether a marked arrow leads from `node` to itself.
    pub(super) fn has_marked_loop(&self, node: usize) -> bool {
        self.labels.contains_key(&Bundle {
            from: node,
            to: node,
            is_marked: true,
        })
    }
}

impl DrawnArrow {
    pub fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

fn shown(text: &str, max_chars: usize) -> String {
    printable(&clipped(text, max_chars)).into()
}

fn shortened(lines: &[String]) -> Vec<String> {
    if lines.len() <= MAX_LABEL_LINES {
        return lines.to_vec();
    }
    let (kept, left_out) = lines.split_at(MAX_LABEL_LINES - 1);
    let mut lines = kept.to_vec();
    lines.push(format!("and {} more", left_out.len()));
    lines
}
