//! Fast path for many searches on one graph: for each set of labels in the query, a plain adjacency
//! array of just those edges, parallel ones merged. It applies once the searches have cost as much as it will.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::Moves;
use crate::engine::algebra::Semiring;
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryAutomaton, QueryState, QueryTransition};
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct Merged<'a> {
    view: ProductView<'a>,
    relations: Vec<Relation>,
    /// For each query state, (relation, next state) for each of its transitions.
    transitions: Vec<Vec<(usize, QueryState)>>,
}

struct Relation {
    starts: Vec<u32>,
    steps: Vec<(NodeId, u64)>,
}

impl<'a> Merged<'a> {
    /// About how many steps building takes.
    pub fn cost(view: ProductView<'_>) -> u64 {
        let sets: hashbrown::HashSet<_> = view
            .query
            .transitions
            .iter()
            .flatten()
            .map(|transition| (transition.backward, &transition.labels))
            .collect();
        sets.len() as u64 * (view.node_count() + view.graph.edge_count()) as u64
    }

    pub fn build(view: ProductView<'a>, budget: &Budget) -> Result<Self> {
        let (mut distinct, mut known) = (Vec::new(), HashMap::new());
        let mut number = |transition: &'a QueryTransition| {
            *known
                .entry((transition.backward, &transition.labels))
                .or_insert_with(|| {
                    distinct.push(transition);
                    distinct.len() - 1
                })
        };
        let transitions = view
            .query
            .transitions
            .iter()
            .map(|from| {
                from.iter()
                    .map(|transition| (number(transition), transition.target))
                    .collect()
            })
            .collect();
        let limits = budget.limits();
        let relations = distinct
            .par_iter()
            .map(|transition| Relation::build(view, transition, &limits.budget()))
            .collect::<Result<_>>()?;
        Ok(Self {
            view,
            relations,
            transitions,
        })
    }
}

impl Relation {
    fn build(view: ProductView<'_>, transition: &QueryTransition, budget: &Budget) -> Result<Self> {
        let (mut relation, mut row) = (
            Self {
                starts: vec![0],
                steps: Vec::new(),
            },
            Vec::new(),
        );
        for node in NodeId::all(view.node_count()) {
            budget
                .spend(view.follow(node, transition, |step| row.push((step.node, step.units))))?;
            row.sort_unstable();
            // Sorted, the cheapest of parallel edges comes first; counts add up while they fit.
            row.dedup_by(|next, kept| {
                next.0 == kept.0
                    && (view.reading.semiring != Semiring::Multiplicity
                        || kept.1.checked_add(next.1).map(|sum| kept.1 = sum).is_some())
            });
            relation.steps.append(&mut row);
            relation.starts.push(relation.steps.len() as u32);
        }
        Ok(relation)
    }
}

impl Moves for Merged<'_> {
    fn query(&self) -> &QueryAutomaton {
        self.view.query
    }

    fn node_count(&self) -> usize {
        self.view.node_count()
    }

    #[inline(always)]
    fn each(
        &self,
        node: NodeId,
        state: QueryState,
        mut visit: impl FnMut(NodeId, QueryState, u64),
    ) -> usize {
        let mut work = 1;
        for &(relation, next) in &self.transitions[state] {
            let Relation { starts, steps } = &self.relations[relation];
            let row = &steps[starts[node] as usize..starts[node.index() + 1] as usize];
            row.iter()
                .for_each(|&(node, units)| visit(node, next, units));
            work += row.len() + 1;
        }
        work
    }
}
