//! The parts of sentences that several commands share.

use crate::library::{Exhausted, Graph, Pair, Question, Spelling};
use crate::support::text::{clipped, counted};

/// `under r+ (tropical)`.
pub fn setting(question: &Question<'_>) -> String {
    let query = question.query();
    let semiring = question.semiring_name();
    let ignores_weights = question.is_weighted() && !question.has_weights_on();
    let weights = if ignores_weights { ", weights off" } else { "" };
    format!("under {} ({semiring}{weights})", clipped(&query, 60))
}

/// `(a,b)`, as it would be typed.
pub fn pair_name(pair: &Pair<'_>) -> String {
    ends_name(pair.question().spelling(), pair.source(), pair.target())
}

/// [`pair_name`] for two nodes.
pub fn ends_name(spelling: &Spelling, source: &str, target: &str) -> String {
    let source = spelling.typed_node(source);
    let target = spelling.typed_node(target);
    format!("({source},{target})")
}

/// `3 nodes, 2 edges, 1 label`.
pub fn sizes(graph: &Graph) -> String {
    let nodes = counted(graph.node_count(), "node");
    let edges = counted(graph.edge_count(), "edge");
    let labels = counted(graph.label_count(), "label");
    format!("{nodes}, {edges}, {labels}")
}

/// What a search did. Time and steps both follow `set budget`, so they read alike.
pub fn ran_out(cause: Exhausted) -> &'static str {
    match cause {
        Exhausted::Memory => "ran out of memory",
        Exhausted::Time | Exhausted::Steps => "ran out",
    }
}

/// The setting that lets a search go further.
pub fn raise_limit(cause: Exhausted) -> &'static str {
    match cause {
        Exhausted::Memory => "`set memory SIZE` allows a larger search",
        Exhausted::Time | Exhausted::Steps => "`set budget SECONDS` allows a longer search",
    }
}
