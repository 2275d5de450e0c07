//! Provenance that is finer than words: the paths, how their edges combine, and which they are.

use super::reasons::stopped_by;
use super::{Count, Edge, Exhausted, Pair, PathFilter, Question, Weight, Word};
use crate::engine::reason::{self, MAX_EDGES_IN_HOW, MarkedEdge, UsedEdge};
use crate::engine::solver::WeighedPath;
use crate::support::error::{ErrorKind, Result};
use crate::support::interner::Interner;
use crate::support::text::grouped;

/// The first paths between a pair, and how many there are in all.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Paths<'g> {
    /// The number of all paths, listed or not.
    pub count: Count,
    /// What stopped the search before it reached the limit or the last path, if anything did.
    pub stopped_by: Option<Exhausted>,
    question: Question<'g>,
    paths: Vec<WeighedPath>,
}

/// One path that matches the query.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path<'g> {
    /// The word that it spells.
    pub word: Word<'g>,
    /// The times of the weights of its edges.
    pub weight: Weight,
    /// Its nodes, from the source to the target.
    pub nodes: Vec<&'g str>,
}

/// How the edges combine into a pair's weight, in whichever semiring.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polynomial<'g> {
    /// With `+` for a choice, `·` for a sequence and `*` for a cycle: `e1·e3 + e2`.
    pub expression: String,
    /// The edges that it calls `e1`, `e2` and so on.
    pub edges: Vec<Edge<'g>>,
}

/// An edge that lies on a matching path.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineageEdge<'g> {
    /// The edge, in its own direction whichever way the path walks it.
    pub edge: Edge<'g>,
    /// Whether it lies on every matching path, so that without it the pair is no answer.
    pub is_critical: bool,
}

impl<'g> Pair<'g> {
    /// The first `limit` paths of a [kind](super::PathKind), in the order that reasons come in.
    ///
    /// `usize::MAX` asks for all, which is an error if there are infinitely many.
    pub fn paths(&self, filter: impl Into<PathFilter>, limit: usize) -> Result<Paths<'g>> {
        let pair = self.with_one_run_per_path()?;
        let budget = self.question.budget();
        let solver = self.question.solver();
        let found = solver.paths(&pair.product, filter.into(), limit, &budget)?;
        Ok(Paths {
            count: Count(found.count),
            stopped_by: stopped_by(found.cut_short, &budget),
            question: self.question.clone(),
            paths: found.paths,
        })
    }

    /// The pair's provenance expression. One of over 10,000 terms is an error.
    pub fn how(&self) -> Result<Polynomial<'g>> {
        let pair = self.with_one_run_per_path()?;
        let Some(found) = reason::provenance(&pair.product, &self.question.budget())? else {
            let limit = grouped(MAX_EDGES_IN_HOW);
            return Err(ErrorKind::Limit.error(format!(
                "the expression passes the limit of {limit} terms; narrow the query, \
                 say with {{1,2}} for +, or ask for the `lineage`"
            )));
        };

        let edges = found.edges.iter().map(|edge| self.used_edge(edge));
        Ok(Polynomial {
            expression: found.to_string(),
            edges: edges.collect::<Result<_>>()?,
        })
    }

    /// The edges on matching paths, nearest the source first.
    pub fn lineage(&self) -> Result<Vec<LineageEdge<'g>>> {
        let budget = self.question.budget();
        let found = reason::lineage(&self.product, &budget)?;
        budget.reserve(found.len() * size_of::<LineageEdge<'_>>())?;

        let mut edges = Vec::with_capacity(found.len());
        for MarkedEdge { edge, is_critical } in found {
            budget.spend(4)?;
            let edge = self.used_edge(&edge)?;
            edges.push(LineageEdge { edge, is_critical });
        }
        Ok(edges)
    }

    /// The source, the target and the nodes on matching paths, nearest the source first.
    pub fn nodes(&self) -> Vec<&'g str> {
        let on_paths = self.product.nodes.iter().copied();
        let distinct: Interner<_> = on_paths.chain([self.source, self.target]).collect();
        let name = |node| self.question.node_name(node);
        distinct.into_iter().map(name).collect()
    }

    fn used_edge(&self, edge: &UsedEdge) -> Result<Edge<'g>> {
        let question = &self.question;
        Ok(Edge {
            source: question.node_name(edge.source),
            label: question.graph.labels.get(edge.label),
            target: question.node_name(edge.target),
            weight: question.edge_weight(edge.units)?,
        })
    }
}

impl<'g> Paths<'g> {
    /// The number of paths that are listed.
    pub fn len(&self) -> usize {
        self.paths.len()
    }

    /// Whether none is listed.
    pub fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    /// The listed paths.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Path<'g>> {
        self.paths.iter().map(|path| Path {
            word: self.question.word(&path.word),
            weight: path.weight.clone(),
            nodes: self.question.node_names(&path.nodes),
        })
    }
}
