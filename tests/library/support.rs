//! Small graphs, and results as short text.

use std::fmt::Display;

use rpq::{Edge, Graph, Reasons};

/// From a to c directly for 10, or by way of b for 2.5 and 3.
pub const DETOUR: &str = "a road c 10; a road b 2.5; b rail c 3";

/// The graph of edges written as `source label target [weight]`, with `;` between them.
pub fn graph(edges: &str) -> Graph {
    let edges = edges.split(';').map(|edge| {
        let parts: Vec<&str> = edge.split_whitespace().collect();
        (parts[0], parts[1], parts[2], *parts.get(3).unwrap_or(&"1"))
    });
    Graph::from_edges(edges).unwrap()
}

/// The items with `; ` between them.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join("; ")
}

/// An edge as [`graph`] reads it.
pub fn edge_text(edge: &Edge<'_>) -> String {
    format!(
        "{} {} {} {}",
        edge.source, edge.label, edge.target, edge.weight
    )
}

/// Each word with its weight.
pub fn words(reasons: &Reasons<'_>) -> String {
    let reasons = reasons.iter().map(Result::unwrap);
    listed(reasons.map(|reason| format!("{} {}", reason.letters, reason.weight)))
}
