//! Writes a graph in the format that the file's ending names.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::write_atomically;
use crate::engine::graph::{IndexedGraph, NodeId, Prefixes};
use crate::io::reading::FileWarning;
use crate::io::{snapshot, tables};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// Enough of a node table to tell whether it was saved here.
const START_BYTES: u64 = 4096;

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

/// Where saving to `path` puts the graph's attributes, if that is a table and there are any.
pub fn node_table_beside(graph: &IndexedGraph, path: &Path) -> Option<PathBuf> {
    let ending = path.extension()?.to_str()?;
    let is_table = matches!(ending.to_ascii_lowercase().as_str(), "csv" | "tsv");
    let has_values = graph.attributes.columns().iter().any(|it| !it.is_empty());
    (is_table && has_values).then(|| path.with_extension(format!("nodes.{ending}")))
}

fn save_table(
    graph: &IndexedGraph,
    separator: u8,
    path: &Path,
    budget: &Budget,
) -> Result<Vec<FileWarning>> {
    let replaces_edges = path.exists();
    write_atomically(path, |out| tables::write(graph, separator, out, budget))?;

    let mut warnings = Vec::new();
    if let Some(beside) = node_table_beside(graph, path) {
        let replaces = beside.symlink_metadata().is_ok();
        if !replaces || (replaces_edges && is_saved_node_table(&beside)) {
            write_atomically(&beside, |out| {
                tables::nodes::write(graph, separator, out, budget)
            })?;
            return Ok(vec![FileWarning::NodesSavedBeside {
                path: beside,
                replaces,
            }]);
        }
        warnings.push(FileWarning::UnsavedAttributes { path: beside });
    }

    let has_no_edge = |&node: &NodeId| {
        graph.edges_from(node).next().is_none() && graph.edges_to(node).next().is_none()
    };
    let count = NodeId::all(graph.nodes.len()).filter(has_no_edge).count();
    if count > 0 {
        warnings.push(FileWarning::UnsavedNodes { count });
    }
    Ok(warnings)
}

/// Whether a file may be replaced, and starts as the node tables that are saved do.
fn is_saved_node_table(path: &Path) -> bool {
    if !path.is_file() || !can_save_to(path) {
        return false;
    }
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(START_BYTES).read_to_end(&mut start));
    read.is_ok() && tables::nodes::is_saved_start(&String::from_utf8_lossy(&start))
}
