//! A graph: where it comes from, its size, and saving it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Context, FileWarning, Limits, LoadOptions, LoadReport};
use crate::engine::graph::{Builder, IndexedGraph};
use crate::io;
use crate::support::decimal::Decimal;
use crate::support::error::Result;

/// A set of labelled, weighted edges. It never changes, and a clone shares it.
///
/// The default is the graph with no nodes. [`Self::edit`] leads to changed copies.
#[derive(Debug, Clone, Default)]
pub struct Graph(pub(super) Arc<IndexedGraph>);

impl Graph {
    /// Reads a file in any format that the shell's `load` reads without options.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let (graph, _) = Self::load_with(path, &LoadOptions::new(), &Limits::default())?;
        Ok(graph)
    }

    /// Reads a file as `options` say, and reports how it was understood.
    pub fn load_with(
        path: impl AsRef<Path>,
        options: &LoadOptions,
        limits: &Limits,
    ) -> Result<(Self, LoadReport)> {
        let loaded = io::load(path.as_ref(), options, &limits.budget())?;
        Ok((Self(Arc::new(loaded.graph)), loaded.report))
    }

    /// This graph together with that of a file. Nodes of one id are one node, and have the
    /// attributes of both.
    pub fn with_file(
        &self,
        path: impl AsRef<Path>,
        options: &LoadOptions,
        limits: &Limits,
    ) -> Result<(Self, LoadReport)> {
        let loaded = io::load_into(&self.0, path.as_ref(), options, &limits.budget())?;
        Ok((Self(Arc::new(loaded.graph)), loaded.report))
    }

    /// Builds a graph of (source, label, target, weight). A weight is text, such as `"2.5"` or
    /// `"inf"`, so that it stays exact; past nine decimal places it is rounded.
    pub fn from_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S, S, S)>,
    ) -> Result<Self> {
        Self::from_edges_with(edges, &Limits::default())
    }

    /// [`Self::from_edges`], within limits.
    pub fn from_edges_with<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S, S, S)>,
        limits: &Limits,
    ) -> Result<Self> {
        let budget = limits.budget();
        let mut builder = Builder::default();
        for (source, label, target, weight) in edges {
            budget.spend(8)?;
            let names = [source.as_ref(), label.as_ref(), target.as_ref()];
            let (weight, _) = Decimal::parse(weight.as_ref())?;
            builder.add(names, weight, false)?;
        }
        Ok(Self(Arc::new(builder.finish(&budget)?)))
    }

    /// Writes the graph in the format that the file's ending names: `.csv`, `.tsv` or the snapshot
    /// `.rpqg`. The file is replaced whole or not at all. The warnings say what it cannot hold.
    ///
    /// Attributes go beside a table `g.csv`, to `g.nodes.csv`, and a warning says so.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<FileWarning>> {
        self.save_with(path, &Context::default())
    }

    /// [`Self::save`], within the context's limits. A snapshot also keeps the context's prefixes.
    pub fn save_with(&self, path: impl AsRef<Path>, context: &Context) -> Result<Vec<FileWarning>> {
        let prefixes = context.prefixes_for(&self.0);
        io::save(&self.0, &prefixes, path.as_ref(), &context.limits.budget())
    }

    /// The node table that saving to `path` would write beside it, if any.
    pub(crate) fn node_table_beside(&self, path: &Path) -> Option<PathBuf> {
        io::node_table_beside(&self.0, path)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.0.nodes.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// The number of labels.
    pub fn label_count(&self) -> usize {
        self.0.labels.len()
    }

    /// The bytes that the edges take, indexed in both directions, without the names.
    pub fn edge_bytes(&self) -> usize {
        self.0.edge_bytes()
    }

    /// The bytes that the names of nodes and labels take.
    pub fn name_bytes(&self) -> usize {
        self.0.name_bytes()
    }
}
