//! What callers ask, and what they get, in one form for all semirings.

use std::ops::ControlFlow;

use super::Variable;
use crate::engine::algebra::Weight;
use crate::engine::answer::Answers;
use crate::engine::graph::{IndexedGraph, NodeId, NodeSet};
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many patterns one join may have. Their ends then fit in a word, and recursion is shallow.
pub const MAX_PATTERNS: usize = 32;

/// Joins in one semiring.
pub trait Joiner: Sync {
    /// Hands the first `limit` rows to `take`, until it breaks. Their order is the same on every
    /// run.
    fn list(
        &self,
        join: &JoinProblem<'_>,
        detail: Detail,
        limit: usize,
        budget: &Budget,
        take: &mut Take<'_>,
    ) -> Result<()>;

    /// How many rows there are.
    fn count(&self, join: &JoinProblem<'_>, budget: &Budget) -> Result<u64>;
}

/// Receives a row, and says whether to go on.
pub type Take<'a> = dyn FnMut(JoinRow<'_>) -> Result<ControlFlow<()>> + 'a;

/// Patterns on one graph. Every end is a variable: a node or a set is one of narrow scope.
pub struct JoinProblem<'a> {
    pub graph: &'a IndexedGraph,
    /// The searches of the joiner's semiring.
    pub answers: &'a dyn Answers,
    /// At least one, and at most [`MAX_PATTERNS`].
    pub patterns: Vec<JoinPattern<'a>>,
    /// For each variable, what it may stand for. Each is an end of some pattern.
    pub scopes: &'a [Scope],
    /// How many variables are returned: the first ones, none of which has [`Scope::One`].
    pub returned: usize,
}

/// A query between two variables, which may be the same.
#[derive(Debug, Clone, Copy)]
pub struct JoinPattern<'a> {
    /// Unless the semiring is idempotent, its automaton must be unambiguous.
    pub view: ProductView<'a>,
    pub source: Variable,
    pub target: Variable,
}

/// The nodes that a variable may stand for.
#[derive(Debug, Clone)]
pub enum Scope {
    All,
    One(NodeId),
    Among(NodeSet),
}

/// What a row tells besides its nodes and its weight.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Nothing,
    Paths,
}

/// One binding of the returned variables.
#[derive(Debug, Clone, Copy)]
pub struct JoinRow<'a> {
    pub nodes: &'a [NodeId],
    pub weight: &'a Weight,
    /// With [`Detail::Paths`], a strongest path for each pattern under a strongest binding.
    pub paths: &'a [Vec<NodeId>],
}

impl Scope {
    /// Whether the variable may stand for `node`.
    #[inline]
    pub(super) fn admits(&self, node: NodeId) -> bool {
        match self {
            Self::All => true,
            Self::One(only) => *only == node,
            Self::Among(nodes) => nodes.contains(node),
        }
    }

    /// Its nodes in order, in a graph that has `node_count`.
    pub(super) fn nodes(&self, node_count: usize) -> impl Iterator<Item = NodeId> + '_ {
        let (run, set) = match self {
            Self::All => (0..node_count as u32, None),
            Self::One(only) => (only.get()..only.get() + 1, None),
            Self::Among(nodes) => (0..0, Some(nodes)),
        };
        let members = set.into_iter().flat_map(NodeSet::iter);
        run.map(NodeId::new).chain(members)
    }

    /// How many nodes it has, in a graph that has `node_count`.
    pub(super) fn len(&self, node_count: usize) -> usize {
        match self {
            Self::All => node_count,
            Self::One(_) => 1,
            Self::Among(nodes) => nodes.len(),
        }
    }
}
