//! What a load has to tell, so that a misreading can be seen.

use std::path::PathBuf;

use super::FileWarning;
use crate::support::text::counted;

/// How a file was understood.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct LoadReport {
    /// The format, separator and encoding, in words.
    pub read_as: String,
    /// What was taken for the source, the label, the target and the weight.
    pub columns: Vec<ColumnUse>,
    /// How many edges were left out for being equal to another.
    pub merged: usize,
    /// How many rows were no edges: comments, titles, empty rows, repeated headers, and rows that
    /// did not pass the filter.
    pub skipped: usize,
    /// Of those, how many `save` wrote and would write again.
    pub(crate) notices: usize,
    /// Sentences about what was done as a matter of course, such as giving 1 for a missing weight.
    pub notes: Vec<String>,
    /// The columns or attributes of the file that the graph does not hold.
    pub unread: Vec<String>,
    /// Each node table, with the columns of it that the graph does not hold.
    pub(crate) node_tables: Vec<(PathBuf, Vec<String>)>,
    /// Where the graph may not be what the file means.
    pub warnings: Vec<FileWarning>,
}

/// What part of a file gave one part of the edges.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnUse {
    /// `source`, `label`, `target`, `weight`, `direction`, `node`, `name`, `kind` or `ignored`.
    pub role: &'static str,
    /// In words, such as `km (column 4)`.
    pub taken: String,
}

impl LoadReport {
    /// Records what was taken for a role.
    pub(in crate::io) fn took(&mut self, role: &'static str, taken: impl Into<String>) {
        let taken = taken.into();
        self.columns.push(ColumnUse { role, taken });
    }

    /// Corrects what was taken for a role.
    pub(in crate::io) fn amend(&mut self, role: &str, amend: impl Fn(&str) -> String) {
        for used in self.columns.iter_mut().filter(|used| used.role == role) {
            used.taken = amend(&used.taken);
        }
    }

    /// Notes what became of `count` things, such as rows, unless there were none.
    pub(in crate::io) fn note_count(&mut self, count: usize, noun: &str, outcome: &str) {
        if count > 0 {
            let things = counted(count, noun);
            self.notes.push(format!("{things} {outcome}."));
        }
    }
}
