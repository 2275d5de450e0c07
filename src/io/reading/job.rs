//! One reading of one file.

use std::path::Path;

use super::{Amendment, Doubt, LoadOptions, LoadReport};
use crate::engine::graph::{Builder, DEFAULT_LABEL, LabelId, NodeId};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::support::text::clipped;

/// How many edges show that a reading works.
const TRIAL_EDGES: usize = 10_000;

/// What a reader works with, and what it has found so far.
pub struct Job<'a> {
    pub path: &'a Path,
    pub options: &'a LoadOptions,
    pub budget: &'a Budget,
    pub extent: Extent,
    /// Readers number names in it, but add edges through the job.
    pub builder: Builder,
    pub report: LoadReport,
    pub doubts: Vec<Doubt>,
    first_edge: Option<NewEdge>,
    /// The label of `labelled=`, once an edge has had it.
    common_label: Option<LabelId>,
}

/// How much of a file is to be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Only enough to try some options.
    Start,
}

/// An edge whose names the job's builder has numbered.
#[derive(Debug, Clone, Copy)]
pub struct NewEdge {
    pub source: NodeId,
    pub label: LabelId,
    pub target: NodeId,
    pub weight: Decimal,
    pub is_undirected: bool,
}

impl<'a> Job<'a> {
    pub fn new(
        path: &'a Path,
        options: &'a LoadOptions,
        budget: &'a Budget,
        extent: Extent,
    ) -> Self {
        let mut builder = Builder::default();
        builder.metadata.keeps_duplicates = options.duplicates;

        Self {
            path,
            options,
            budget,
            extent,
            builder,
            report: LoadReport::default(),
            doubts: Vec::new(),
            first_edge: None,
            common_label: None,
        }
    }

    #[inline]
    pub fn add(&mut self, mut edge: NewEdge) -> Result<()> {
        if let Some(label) = &self.options.labelled {
            if self.common_label.is_none() {
                self.common_label = Some(self.builder.labels.intern(label)?);
            }
            edge.label = self.common_label.unwrap_or(edge.label);
        }
        self.first_edge.get_or_insert(edge);

        let builder = &mut self.builder;
        if edge.is_undirected {
            builder.add_both_ways(edge.source, edge.label, edge.target, edge.weight)
        } else {
            builder.add_interned(edge.source, edge.label, edge.target, edge.weight)
        }
    }

    /// Adds an edge of a format that has neither weights nor directions of its own.
    pub fn add_triple(&mut self, source: &str, label: &str, target: &str) -> Result<()> {
        let edge = NewEdge {
            source: self.builder.nodes.intern(source)?,
            label: self.builder.labels.intern(label)?,
            target: self.builder.nodes.intern(target)?,
            weight: self.options.unit_weight()?,
            is_undirected: self.options.undirected,
        };
        self.add(edge)
    }

    /// Whether the reader may stop before the end of the file.
    pub fn has_enough(&self) -> bool {
        self.extent == Extent::Start && self.builder.len() >= TRIAL_EDGES
    }

    /// Goes on, but warns that the file may have been meant to be read with other options.
    pub fn doubt(&mut self, reason: String, amendments: impl IntoIterator<Item = Amendment>) {
        let amendments = amendments.into_iter().collect();
        self.doubts.push(Doubt { reason, amendments });
    }

    /// Says in the report what `labelled=` and `scale=` have done.
    pub fn report_overrides(&mut self) {
        if let Some(label) = &self.options.labelled {
            let taken = format!("every edge is labelled `{}`", clipped(label, 40));
            self.report.amend("label", |_| taken.clone());
            // The file's own labels, if it has any, are in the builder though no edge has them.
            let is_own = |known: &str| known != label && known != DEFAULT_LABEL;
            if self.builder.labels.iter().any(is_own) {
                self.report.unread.push("labels".into());
            }
        }
        if let Some(scale) = &self.options.scale {
            let note = format!("Every weight was multiplied by {scale}.");
            self.report.notes.push(note);
        }
    }

    /// The first edge of the file, as `a -road-> b, weight 2.5`.
    pub fn first_edge(&self) -> Option<String> {
        let edge = self.first_edge?;
        let source = clipped(self.builder.nodes.get(edge.source), 40);
        let label = clipped(self.builder.labels.get(edge.label), 40);
        let target = clipped(self.builder.nodes.get(edge.target), 40);
        let weight = edge.weight;

        Some(format!("{source} -{label}-> {target}, weight {weight}"))
    }
}
