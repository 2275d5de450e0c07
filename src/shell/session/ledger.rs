//! Which graphs have edits that no file holds, and which files hold what no graph does.
//!
//! From these the session can say, before a command runs, what the command would discard.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::library::{FileWarning, LoadReport};

/// Work that a command would discard for good.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Loss {
    /// The unsaved edits of this graph.
    Edits { graph: String },
    /// What this file holds and the graph that replaces it does not.
    Contents {
        file: String,
        parts: Vec<UnreadContent>,
    },
}

/// Something in a file that saving over it would destroy.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum UnreadContent {
    /// Whatever another program wrote since we last read or wrote the file.
    OutsideChanges,
    /// The edges of a graph of which the saved one is no copy.
    OtherGraph(String),
    /// Columns or attributes, by name.
    Unread(Vec<String>),
    /// The rows of a node table, in whose place edges would go.
    Nodes,
    /// Comments, titles and blank lines.
    SkippedRows(usize),
    /// Rows that were merged with an equal one.
    RepeatedRows(usize),
    /// Weights with more decimal places than a graph holds.
    RoundedWeights(usize),
}

/// What the session knows of its graphs' edits and files. Files go by their canonical paths.
#[derive(Debug, Clone, Default)]
pub struct Ledger {
    edited: BTreeSet<String>,
    /// For each graph, the files that it was loaded from or saved to. A copy inherits them.
    files_of: BTreeMap<String, Visits>,
    /// Every file that was ever loaded, even if its graph is gone.
    loaded: Visits,
    /// Those of them that hold nodes, not edges.
    node_tables: BTreeSet<PathBuf>,
}

type Visits = BTreeMap<PathBuf, Arc<FileVisit>>;

/// A file as it was when one graph was read from it or written to it.
#[derive(Debug)]
struct FileVisit {
    graph: String,
    stamp: Stamp,
    left_behind: Vec<UnreadContent>,
}

/// Tells two versions of a file apart without reading them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
}

impl Ledger {
    /// Whether `graph` was edited since it was last loaded or saved.
    pub fn is_edited(&self, graph: &str) -> bool {
        self.edited.contains(graph)
    }

    /// The graphs with unsaved edits, by name.
    pub fn edited(&self) -> impl Iterator<Item = &str> {
        self.edited.iter().map(String::as_str)
    }

    /// What saving `graph` to `path` would destroy.
    pub(super) fn lost_by_saving(&self, graph: &str, path: &Path) -> Vec<UnreadContent> {
        let Some((file, stamp)) = identify(path) else {
            return Vec::new();
        };
        let own = self.files_of.get(graph).and_then(|files| files.get(&file));
        let latest = self.loaded.get(&file);
        let visit = match own {
            Some(own) if own.stamp == stamp => Some(own),
            _ => latest.or(own),
        };
        let Some(visit) = visit else {
            return Vec::new();
        };

        let mut parts = Vec::new();
        if visit.stamp != stamp {
            parts.push(UnreadContent::OutsideChanges);
        }
        if !own.is_some_and(|own| Arc::ptr_eq(own, visit)) {
            parts.push(UnreadContent::OtherGraph(visit.graph.clone()));
        }
        parts.extend(visit.left_behind.iter().cloned());
        parts
    }

    /// Whether the file was loaded as a node table.
    pub(super) fn is_node_table(&self, path: &Path) -> bool {
        let file = path.canonicalize();
        file.is_ok_and(|file| self.node_tables.contains(&file))
    }

    pub(super) fn note_edit(&mut self, graph: &str) {
        if !self.is_edited(graph) {
            self.edited.insert(graph.into());
        }
    }

    /// For a file and its node tables, which `graph` holds, perhaps among others.
    pub(super) fn note_load(&mut self, graph: &str, path: &Path, report: &LoadReport) {
        self.note_reading(graph, path, left_behind(report));

        for (table, unread) in &report.node_tables {
            let mut parts = Vec::new();
            if !unread.is_empty() {
                parts.push(UnreadContent::Unread(unread.clone()));
            }
            self.note_reading(graph, table, parts);
            self.node_tables.extend(table.canonicalize());
        }
    }

    fn note_reading(&mut self, graph: &str, path: &Path, left_behind: Vec<UnreadContent>) {
        if let Some((file, stamp)) = identify(path) {
            let visit = self.note_visit(graph, &file, stamp, left_behind);
            self.loaded.insert(file, visit);
        }
    }

    pub(super) fn note_save(&mut self, graph: &str, path: &Path) {
        self.edited.remove(graph);
        let Some((file, stamp)) = identify(path) else {
            return;
        };

        for files in self.files_of.values_mut() {
            files.remove(&file);
        }
        let visit = self.note_visit(graph, &file, stamp, Vec::new());
        if let Some(latest) = self.loaded.get_mut(&file) {
            *latest = visit;
        }
    }

    pub(super) fn note_copy(&mut self, copy: &str, original: &str) {
        if self.is_edited(original) {
            self.note_edit(copy);
        }
        if let Some(files) = self.files_of.get(original) {
            self.files_of.insert(copy.into(), files.clone());
        }
    }

    /// For a graph that was dropped or replaced.
    pub(super) fn forget(&mut self, graph: &str) {
        self.edited.remove(graph);
        self.files_of.remove(graph);
    }

    fn note_visit(
        &mut self,
        graph: &str,
        file: &Path,
        stamp: Stamp,
        left_behind: Vec<UnreadContent>,
    ) -> Arc<FileVisit> {
        let visit = Arc::new(FileVisit {
            graph: graph.into(),
            stamp,
            left_behind,
        });
        let files = self.files_of.entry(graph.into()).or_default();
        files.insert(file.into(), visit.clone());
        visit
    }
}

/// What a load found in its file and did not put in the graph.
fn left_behind(report: &LoadReport) -> Vec<UnreadContent> {
    let mut parts = Vec::new();
    if !report.unread.is_empty() {
        parts.push(UnreadContent::Unread(report.unread.clone()));
    }
    if report.skipped > report.notices {
        parts.push(UnreadContent::SkippedRows(report.skipped - report.notices));
    }
    if report.merged > 0 {
        parts.push(UnreadContent::RepeatedRows(report.merged));
    }
    for warning in &report.warnings {
        if let FileWarning::RoundedWeights { count } = warning {
            parts.push(UnreadContent::RoundedWeights(*count));
        }
    }
    parts
}

/// The canonical path and present version of a file, if it exists.
fn identify(path: &Path) -> Option<(PathBuf, Stamp)> {
    let file = path.canonicalize().ok()?;
    let metadata = file.metadata().ok()?;
    let stamp = Stamp {
        length: metadata.len(),
        modified: metadata.modified().ok(),
    };
    Some((file, stamp))
}
