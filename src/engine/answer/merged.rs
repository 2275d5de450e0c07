//! Fast path for many searches on one graph: for each set of labels in the query, a plain adjacency
//! array of just those edges, with parallel ones merged.
//!
//! It applies once the searches have cost as much as building it will.

use std::hash::Hash;

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use super::{Method, Moves, Place};
use crate::engine::algebra::{Algebra, Reading};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryState, QueryTransition};
use crate::support::budget::Budget;
use crate::support::decimal::OVERFLOWED;
use crate::support::error::Result;

/// A product with the same weights for all pairs, and fewer steps.
pub struct Merged<'a> {
    view: ProductView<'a>,
    relations: Vec<Relation>,
    /// By query state.
    transitions: Vec<Vec<MergedTransition>>,
}

struct MergedTransition {
    relation: usize,
    target: QueryState,
}

/// The edges of one direction and one set of labels, between the nodes that some guards admit.
struct Relation {
    /// Where the neighbours of each node begin, and where the last end.
    offsets: Vec<u32>,
    neighbours: Vec<Neighbour>,
}

#[derive(Clone, Copy)]
struct Neighbour {
    node: NodeId,
    units: u64,
}

/// Gives the units of one edge that can stand for two parallel ones, if there is such an edge.
type Merge = fn(Reading, u64, u64) -> Option<u64>;

impl<'a> Merged<'a> {
    /// Its name in a strategy.
    pub const METHOD: Method = "merged edges";

    /// About how many steps building takes.
    pub fn cost(view: ProductView<'_>) -> u64 {
        let transitions = view.query.transitions.iter().flatten();
        let relations: HashSet<_> = transitions.map(edges_of).collect();
        relations.len() as u64 * (view.node_count() + view.graph.edge_count()) as u64
    }

    /// The merged product for searches in `A`.
    pub fn build<A: Algebra>(view: ProductView<'a>, budget: &Budget) -> Result<Self> {
        Self::build_with(view, merge::<A>, budget)
    }

    fn build_with(view: ProductView<'a>, merge: Merge, budget: &Budget) -> Result<Self> {
        let mut distinct = Vec::new();
        let mut numbers = HashMap::new();
        let mut renumber = |transition: &'a QueryTransition| {
            let relation = *numbers
                .entry(edges_of(transition))
                .or_insert(distinct.len());
            if relation == distinct.len() {
                distinct.push(transition);
            }
            MergedTransition {
                relation,
                target: transition.target,
            }
        };
        let by_state = view.query.transitions.iter();
        let transitions = by_state
            .map(|leaving| leaving.iter().map(&mut renumber).collect())
            .collect();

        let limits = budget.limits();
        let relations = distinct
            .par_iter()
            .map(|transition| Relation::build(view, transition, merge, &limits.budget()))
            .collect::<Result<_>>()?;
        Ok(Self {
            view,
            relations,
            transitions,
        })
    }
}

impl Moves for Merged<'_> {
    #[inline(always)]
    fn view(&self) -> &ProductView<'_> {
        &self.view
    }

    #[inline(always)]
    fn each(&self, place: Place, mut visit: impl FnMut(Place, u64)) -> usize {
        let mut work = 1;
        for transition in &self.transitions[place.state] {
            let state = transition.target;
            let neighbours = self.relations[transition.relation].of(place.node);
            for &Neighbour { node, units } in neighbours {
                visit(Place { node, state }, units);
            }
            work += neighbours.len() + 1;
        }
        work
    }
}

impl Relation {
    fn build(
        view: ProductView<'_>,
        transition: &QueryTransition,
        merge: Merge,
        budget: &Budget,
    ) -> Result<Self> {
        let mut offsets = vec![0];
        let mut neighbours = Vec::new();
        let mut row = Vec::new();

        for node in NodeId::all(view.node_count()) {
            let work = view.follow(node, transition, |step| {
                row.push(Neighbour {
                    node: step.node,
                    units: step.units,
                });
            });
            budget.spend(work)?;

            row.sort_unstable_by_key(|neighbour| neighbour.node);
            row.dedup_by(|next, kept| {
                if next.node == kept.node
                    && let Some(units) = merge(view.reading, kept.units, next.units)
                {
                    kept.units = units;
                    return true;
                }
                false
            });
            neighbours.append(&mut row);
            offsets.push(neighbours.len() as u32);
        }
        Ok(Self {
            offsets,
            neighbours,
        })
    }

    #[inline(always)]
    fn of(&self, node: NodeId) -> &[Neighbour] {
        let start = self.offsets[node] as usize;
        let end = self.offsets[node.index() + 1] as usize;
        &self.neighbours[start..end]
    }
}

/// All that decides which edges a transition follows.
fn edges_of(transition: &QueryTransition) -> impl Hash + Eq {
    let guards = [&transition.leaving, &transition.reaching];
    (transition.backward, &transition.labels, guards)
}

/// The stronger of two edges stands for both in a selective semiring. In others, the edge of their
/// summed units may.
fn merge<A: Algebra>(reading: Reading, a: u64, b: u64) -> Option<u64> {
    let value_a = reading.lift::<A>(a);
    let value_b = reading.lift::<A>(b);
    if A::SELECTIVE {
        return Some(if A::no_worse(&value_a, &value_b) {
            a
        } else {
            b
        });
    }

    let sum = a.checked_add(b).filter(|&sum| sum < OVERFLOWED)?;
    let stands_for_both = A::DOMAIN.contains(reading.scale.edge(sum))
        && reading.lift::<A>(sum) == A::plus(&value_a, &value_b);
    stands_for_both.then_some(sum)
}
