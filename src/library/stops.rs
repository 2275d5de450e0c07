//! Why a pair is no answer: where the paths from its source stop.

use std::collections::BTreeSet;

use super::{Pair, Word};
use crate::engine::answer::Ends;
use crate::engine::graph::NodeId;
use crate::engine::query::QueryState;
use crate::engine::reason::dead_end;
use crate::support::error::Result;

/// How far the paths from a source get while they follow the query.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stops<'g> {
    /// The first stops: those nearest to a whole match, and of those the furthest from the source.
    pub stops: Vec<Stop<'g>>,
    /// The number of stops that were found, listed or not.
    pub total: usize,
    /// Whether no edge leads on from them. If not, every path goes round in circles, and the stops
    /// are all the places that the paths pass.
    pub are_dead_ends: bool,
    /// The number of nodes that the source does reach by a whole match.
    pub matched_nodes: usize,
    /// False if the search kept to the part of a large graph that is nearest the source. The
    /// numbers are then lower bounds.
    pub is_exhaustive: bool,
}

/// A place where a path stops.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop<'g> {
    /// The node.
    pub node: &'g str,
    /// The word that a shortest path to it spells.
    pub word: Word<'g>,
    /// The nodes of that path.
    pub path: Vec<&'g str>,
    /// What the query could read next, each as a query such as `r`, `!(r|s)` or `[Gene]/^s`.
    pub needed: Vec<String>,
}

impl<'g> Pair<'g> {
    /// The first `limit` places where the paths from the source stop, which explain a pair that is
    /// no answer. With `usize::MAX` the search is exhaustive however large the graph is.
    pub fn stops(&self, limit: usize) -> Result<Stops<'g>> {
        let question = &self.question;
        let from_source = Ends {
            source: Some(self.source),
            target: None,
        };
        question.prepared.coverage.require(from_source)?;

        let budget = question.budget();
        let found = dead_end(question.view(), self.source, limit, &budget)?;

        let mut stops = Vec::new();
        for stop in &found.stops {
            budget.spend(8 * stop.path.len())?;
            stops.push(Stop {
                node: question.node_name(stop.node),
                word: question.word(&stop.word),
                path: question.node_names(&stop.path),
                needed: self.needed_at(stop.node, stop.state),
            });
        }

        Ok(Stops {
            stops,
            total: found.total,
            are_dead_ends: found.are_stuck,
            matched_nodes: found.matched_nodes,
            is_exhaustive: found.is_exhaustive,
        })
    }

    fn needed_at(&self, node: NodeId, state: QueryState) -> Vec<String> {
        let question = &self.question;
        let spell = |label| question.spelling().label(question.label_name(label));
        let automaton = &question.prepared.automaton;
        let transitions = automaton.from(state).iter();
        let mut distinct: BTreeSet<_> = transitions.map(|step| step.spelled(spell)).collect();
        if let Some(ending) = automaton.ending(state)
            && !ending.admits(node)
        {
            distinct.insert(format!("[{ending}]"));
        }
        distinct.into_iter().collect()
    }
}
