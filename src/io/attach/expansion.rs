//! Fetches the edges that a query can use, by expanding the product a frontier at a time.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::held::{EdgeRequest, Held};
use super::remote;
use super::store::{EdgeEnd, Store, WantedLabels};
use crate::engine::graph::NodeId;
use crate::engine::query::{LabelSet, QueryAutomaton, QueryState, QueryTransition};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// One breadth-first search of the product of a store's graph and a query.
pub struct Fetching<'a> {
    pub store: &'a mut dyn Store,
    pub held: &'a mut Held,
    pub automaton: &'a QueryAutomaton,
    /// Counts the fetched weights that had to be rounded.
    pub rounded_weights: &'a mut usize,
    pub budget: &'a Budget,
}

/// A state of the product.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ReachedState {
    node: NodeId,
    state: QueryState,
}

impl Fetching<'_> {
    /// Sees that every edge is held that a match from `start` can use.
    pub fn run(&mut self, start: NodeId) -> Result<()> {
        let start = ReachedState {
            node: start,
            state: QueryState::START,
        };
        let mut frontier = vec![start];
        let mut seen = HashSet::from([start]);
        let mut reply_with_blanks = None;

        while !frontier.is_empty() {
            self.refuse_blank_nodes(&frontier, &mut reply_with_blanks)?;
            self.fetch(&frontier)?;
            frontier = self.advance(&frontier, &mut seen)?;
        }
        Ok(())
    }

    /// A match may end at a blank node, as long as all such nodes came in one reply.
    fn refuse_blank_nodes(
        &self,
        frontier: &[ReachedState],
        first_reply: &mut Option<u64>,
    ) -> Result<()> {
        for place in frontier {
            let Some(reply) = self.held.reply_of_blank(place.node) else {
                continue;
            };
            let goes_on = !self.automaton.from(place.state).is_empty();
            if goes_on || *first_reply.get_or_insert(reply) != reply {
                return Err(remote(
                    "the query reaches a blank node, and SPARQL cannot name one in a later \
                     request, so the answer could be incomplete; load a dump of this graph, or \
                     give its blank nodes IRIs",
                ));
            }
        }
        Ok(())
    }

    /// Makes one request for each batch of nodes that lack the same labels.
    fn fetch(&mut self, frontier: &[ReachedState]) -> Result<()> {
        let mut groups: BTreeMap<(EdgeEnd, LabelSet), Vec<NodeId>> = BTreeMap::new();
        for ((node, end), labels) in self.needed_labels(frontier)? {
            let lacking = self.held.lacking(node, end, labels);
            if !lacking.hull().is_empty() {
                groups.entry((end, lacking)).or_default().push(node);
            }
        }

        for (&(end, ref labels), nodes) in &groups {
            for nodes in nodes.chunks(self.store.batch_size()) {
                self.ask(&EdgeRequest { nodes, end, labels })?;
            }
        }
        Ok(())
    }

    fn needed_labels(
        &self,
        frontier: &[ReachedState],
    ) -> Result<BTreeMap<(NodeId, EdgeEnd), LabelSet>> {
        let mut needed: BTreeMap<(NodeId, EdgeEnd), LabelSet> = BTreeMap::new();
        for place in frontier {
            let transitions = self.automaton.from(place.state);
            self.budget.spend(16 * transitions.len())?;

            for transition in transitions {
                let labels = needed
                    .entry((place.node, near_end(transition)))
                    .or_default();
                *labels = labels.union(&transition.labels);
            }
        }
        Ok(needed)
    }

    fn ask(&mut self, request: &EdgeRequest<'_>) -> Result<()> {
        let names = self.held.names();
        let nodes: Vec<&str> = request
            .nodes
            .iter()
            .map(|&node| names.nodes.get(node))
            .collect();
        let (listed, are_excluded) = request.labels.listed();
        let listed = listed
            .iter()
            .map(|&label| names.labels.get(label))
            .collect();
        let labels = if are_excluded {
            WantedLabels::AllBut(listed)
        } else {
            WantedLabels::Only(listed)
        };

        let edges = self
            .store
            .edges(&nodes, request.end, &labels, self.budget)?;
        *self.rounded_weights += edges.iter().filter(|edge| edge.is_rounded).count();
        self.held.keep(request, edges, self.store.naming())
    }

    /// The places one edge beyond the frontier that have not been seen.
    fn advance(
        &self,
        frontier: &[ReachedState],
        seen: &mut HashSet<ReachedState>,
    ) -> Result<Vec<ReachedState>> {
        let mut next = Vec::new();
        for place in frontier {
            for transition in self.automaton.from(place.state) {
                let neighbours = self.held.neighbours(place.node, near_end(transition));
                self.budget.spend(neighbours.len() + 1)?;

                for neighbour in neighbours {
                    let onward = ReachedState {
                        node: neighbour.node,
                        state: transition.target,
                    };
                    if transition.labels.contains(neighbour.label) && seen.insert(onward) {
                        next.push(onward);
                    }
                }
            }
        }
        Ok(next)
    }
}

/// The end at which a transition enters an edge.
fn near_end(transition: &QueryTransition) -> EdgeEnd {
    if transition.backward {
        EdgeEnd::Target
    } else {
        EdgeEnd::Source
    }
}
