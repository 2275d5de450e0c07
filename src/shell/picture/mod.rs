//! Pictures of graphs and automata, as SVG or DOT.

mod dot;
mod layout;
mod svg;

use std::collections::BTreeMap;

use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, counted, printable};

/// Past these nobody could read the picture.
pub const MAX_NODES: usize = 60;
const MAX_ARROWS: usize = 150;
const MAX_LABEL_LINES: usize = 4;
const LONGEST_LABEL: usize = 48;

#[derive(Debug, Default)]
pub struct Picture {
    title: String,
    nodes: Vec<Node>,
    /// Parallel arrows are drawn as one, with a line of text each. The key is (from, to, is marked).
    arrows: BTreeMap<(usize, usize, bool), Vec<String>>,
}

#[derive(Debug, Default)]
pub struct Node {
    pub label: String,
    pub is_start: bool,
    pub is_final: bool,
    pub is_marked: bool,
}

struct Arrow {
    from: usize,
    to: usize,
    is_marked: bool,
    lines: Vec<String>,
}

impl Picture {
    pub fn new(title: &str) -> Self {
        Self {
            title: printable(&clipped(title, 140)).into(),
            ..Self::default()
        }
    }

    /// Refuses a picture of this size, with `advice` on how to narrow it.
    pub fn check_size(nodes: usize, arrows: usize, advice: &str) -> Result<()> {
        if nodes <= MAX_NODES && arrows <= MAX_ARROWS {
            return Ok(());
        }
        let size = if nodes > MAX_NODES {
            counted(nodes, "node")
        } else {
            counted(arrows, "arrow")
        };
        Err(ErrorKind::Limit.error(format!("a picture of {size} could not be read: the limit is {MAX_NODES} nodes and {MAX_ARROWS} arrows; {advice}")))
    }

    /// Nodes are numbered in the order they are added.
    pub fn add_node(&mut self, node: Node) {
        self.nodes.push(Node {
            label: printable(&clipped(&node.label, LONGEST_LABEL)).into(),
            ..node
        });
    }

    pub fn add_arrow(&mut self, from: usize, to: usize, label: &str, is_marked: bool) {
        let lines = self.arrows.entry((from, to, is_marked)).or_default();
        lines.extend((!label.is_empty()).then(|| printable(&clipped(label, LONGEST_LABEL)).into()));
    }

    pub fn size(&self) -> (usize, usize) {
        (self.nodes.len(), self.arrows.len())
    }

    fn arrows(&self) -> Vec<Arrow> {
        let shortened = |lines: &[String]| match lines.len() {
            0..=MAX_LABEL_LINES => lines.to_vec(),
            count => [
                &lines[..MAX_LABEL_LINES - 1],
                &[format!("and {} more", count + 1 - MAX_LABEL_LINES)],
            ]
            .concat(),
        };
        self.arrows
            .iter()
            .map(|(&(from, to, is_marked), lines)| Arrow {
                from,
                to,
                is_marked,
                lines: shortened(lines),
            })
            .collect()
    }
}
