//! Sets of nodes: one node, a list, or those that pass a test.

use std::str::FromStr;

use super::parse::{self, Cursor};
use super::{Context, Definitions, Graph, NodeTerms, Prefixes, Question, Term, Warning};
use crate::engine::graph::IndexedGraph;
use crate::engine::query::node_test::{Chosen, Evaluator};
use crate::support::budget::Budget;
use crate::support::error::{Error, Result};

/// What may stand after `from` and `to`. It belongs to no graph.
///
/// ```
/// use rpq::{Context, Graph, Nodes};
///
/// let graph = Graph::from_edges([("a", "road", "b", "7"), ("b", "rail", "c", "5")])?;
/// let stations: Nodes = "[has(rail|^rail)]".parse()?;
/// assert_eq!(graph.members(&stations, &Context::default())?.nodes, ["b", "c"]);
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Nodes(pub(crate) NodeTerms);

/// The nodes of one graph that some [`Nodes`] stand for.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Members<'g> {
    /// Their ids, in order.
    pub nodes: Vec<&'g str>,
    /// What there is to point out, such as a kind that no node has.
    pub warnings: Vec<Warning>,
}

impl Nodes {
    /// The node with this id, or else with this name.
    pub fn one(name: &str) -> Self {
        Self(NodeTerms::One(Term::bare(name)))
    }

    /// The nodes with these ids or names, each of which a graph must have.
    pub fn list(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let terms = names.into_iter().map(|name| Term::bare(name.as_ref()));
        Self(NodeTerms::List(terms.collect()))
    }
}

/// Reads `a`, `(a, b)` or `[test]`, in the syntax of `grammar.md`.
impl FromStr for Nodes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut cursor = Cursor::new(text);
        let terms = parse::nodes(&mut cursor)?;
        if !cursor.is_at_end() {
            return Err(cursor.expected("the end (a name with spaces goes in quotes)"));
        }
        Ok(Self(terms))
    }
}

impl Graph {
    /// Looks up the names of `nodes`, or evaluates their test.
    pub fn members(&self, nodes: &Nodes, context: &Context) -> Result<Members<'_>> {
        let (chosen, warnings) = self.choose(&nodes.0, context)?;
        let set = chosen.to_set(self.0.nodes.len());
        Ok(Members {
            nodes: set.iter().map(|node| self.0.nodes.get(node)).collect(),
            warnings,
        })
    }

    /// [`Self::members`] for typed nodes, as numbers.
    pub(crate) fn choose(
        &self,
        nodes: &NodeTerms,
        context: &Context,
    ) -> Result<(Chosen, Vec<Warning>)> {
        let prefixes = context.prefixes_for(&self.0);
        let budget = context.limits.budget();
        choose(&self.0, nodes, &prefixes, &context.definitions, &budget)
    }
}

impl Question<'_> {
    /// [`Graph::choose`] in this question's graph and context.
    pub(super) fn choose(&self, nodes: &NodeTerms) -> Result<(Chosen, Vec<Warning>)> {
        let prefixes = &self.spelling().prefixes;
        let definitions = &self.prepared.definitions;
        choose(self.graph, nodes, prefixes, definitions, &self.budget())
    }
}

fn choose(
    graph: &IndexedGraph,
    nodes: &NodeTerms,
    prefixes: &Prefixes,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<(Chosen, Vec<Warning>)> {
    let mut evaluator = Evaluator::new(graph, prefixes, budget);
    let chosen = evaluator.chosen(&definitions.expand_nodes(nodes)?)?;
    let warnings = Warning::of_absences(&evaluator.absences, graph, prefixes, definitions);
    Ok((chosen, warnings))
}
