//! What a database must do to be attached.

use crate::engine::graph::Role;
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;

/// A database that can be asked for edges. A reply is whole or an error, never a part.
pub trait Store: Send {
    /// Where the graph lies, without any secret.
    fn describe(&self) -> String;

    /// What its names are.
    fn naming(&self) -> Naming;

    /// How many nodes to ask about at once.
    fn batch_size(&self) -> usize;

    /// How many requests have been made.
    fn requests(&self) -> u64;

    /// The store's name for the first of `names` that occurs in that role. Failing that, a few
    /// IRIs with the local name `local`.
    fn find(
        &mut self,
        role: Role,
        names: &[String],
        local: &str,
        budget: &Budget,
    ) -> Result<Vec<String>>;

    /// The edges that have one of `nodes` at that end, and one of the labels.
    fn edges(
        &mut self,
        nodes: &[&str],
        end: EdgeEnd,
        labels: &WantedLabels<'_>,
        budget: &Budget,
    ) -> Result<Vec<FetchedEdge>>;

    /// Ends the snapshot that a command has read.
    fn end_snapshot(&mut self) {}
}

/// What the names of a store are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// Texts that stand for themselves.
    Plain,
    /// RDF terms. A blank node, `_:label`, means something only within one reply.
    Rdf,
}

/// One of the two ends of an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum EdgeEnd {
    Source,
    Target,
}

impl EdgeEnd {
    /// The other end.
    pub fn opposite(self) -> Self {
        match self {
            Self::Source => Self::Target,
            Self::Target => Self::Source,
        }
    }
}

/// The labels that a request asks for.
#[derive(Debug)]
pub enum WantedLabels<'a> {
    Only(Vec<&'a str>),
    AllBut(Vec<&'a str>),
}

impl<'a> WantedLabels<'a> {
    /// The labels that are named, whether to be had or to be left out.
    pub fn listed(&self) -> &[&'a str] {
        let (Self::Only(listed) | Self::AllBut(listed)) = self;
        listed
    }

    /// Whether edges with this label are asked for.
    pub fn includes(&self, label: &str) -> bool {
        match self {
            Self::Only(listed) => listed.contains(&label),
            Self::AllBut(listed) => !listed.contains(&label),
        }
    }
}

/// An edge as a store gives it.
#[derive(Debug)]
pub struct FetchedEdge {
    pub source: String,
    pub label: String,
    pub target: String,
    pub weight: Decimal,
    /// Whether the weight had more decimal places than a weight can keep.
    pub is_rounded: bool,
}
