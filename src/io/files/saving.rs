//! Writes a graph in the format that the file's ending names.

use std::path::Path;

use super::write_atomically;
use crate::engine::graph::{IndexedGraph, NodeId, Prefixes};
use crate::io::reading::FileWarning;
use crate::io::{snapshot, tables};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// Saves the graph, and warns of what the format cannot hold.
pub fn save(
    graph: &IndexedGraph,
    prefixes: &Prefixes,
    path: &Path,
    budget: &Budget,
) -> Result<Vec<FileWarning>> {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    match ending.to_str() {
        Some("csv") => save_table(graph, b',', path, budget),
        Some("tsv") => save_table(graph, b'\t', path, budget),
        Some("rpqg") => {
            write_atomically(path, |out| snapshot::write(graph, prefixes, out, budget))?;
            Ok(Vec::new())
        }
        _ => Err(ErrorKind::Usage.error(
            "`save` writes .csv, .tsv or the snapshot .rpqg; end the file's name in one of them",
        )),
    }
}

/// False where [`save`] is sure to refuse: for the file's ending, or because it is read-only.
pub fn can_save_to(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_read_only = path
        .metadata()
        .is_ok_and(|old| old.permissions().readonly());
    matches!(ending.to_str(), Some("csv" | "tsv" | "rpqg")) && !is_read_only
}

fn save_table(
    graph: &IndexedGraph,
    separator: u8,
    path: &Path,
    budget: &Budget,
) -> Result<Vec<FileWarning>> {
    write_atomically(path, |out| tables::write(graph, separator, out, budget))?;

    let has_no_edge = |&node: &NodeId| {
        graph.edges_from(node).next().is_none() && graph.edges_to(node).next().is_none()
    };
    match NodeId::all(graph.nodes.len()).filter(has_no_edge).count() {
        0 => Ok(Vec::new()),
        count => Ok(vec![FileWarning::UnsavedNodes { count }]),
    }
}
