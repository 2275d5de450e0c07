//! Paths, provenance expressions and lineage.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::LONGEST;
use super::expression::evaluate;
use crate::engine::algebra::{Algebra, Cost};
use crate::engine::automaton::{State, Transition, eliminate};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::reason::{
    ListWords, MarkedEdge, PathKind, lineage, list_in_generic_order, paths, provenance,
};
use crate::semirings::multiplicity::Multiplicity;
use crate::semirings::tropical::Tropical;
use crate::support::budget::Budget;
use crate::support::number::Natural;
use crate::testing::{PlainPath, World, edges, queries, seeded};

const LISTED: usize = 12;

/// The first paths from node 0 to node 1 are those that enumeration finds, in order.
pub fn check_paths<A: Algebra>(world: World<A>, list_words: ListWords) {
    let world = world.unambiguous();
    let product = world.product(0, 1);
    let key = |path: &PlainPath<A::Value>| {
        let cost = A::SELECTIVE.then(|| Cost::<A>(path.weight.clone()));
        (cost, path.word.len())
    };

    for kind in [PathKind::All, PathKind::Simple] {
        let mut known = world.paths(0, 1, LONGEST);
        known.retain(|path| kind == PathKind::All || is_simple(&path.nodes));
        let found = paths(&product, kind, LISTED, list_words, &Budget::default()).unwrap();
        let listed = Vec::from_iter(found.runs.iter().map(|run| path_of::<A>(&product, run)));
        assert!(listed.is_sorted_by_key(key));

        let count = found.count.exact().unwrap();
        let enumerated = Natural::Small(known.len() as u64);
        assert!(*count == enumerated || (kind == PathKind::All && *count > enumerated));

        for path in listed.iter().filter(|path| path.word.len() <= LONGEST) {
            known.swap_remove(known.iter().position(|other| other == path).unwrap());
        }
        for left_out in known {
            assert!(key(&listed[LISTED - 1]) <= key(&left_out));
        }
    }
}

/// The expression of the pair (0, 1) evaluates to its weight.
pub fn check_how<A: Algebra>(world: World<A>) {
    let budget = Budget::default();
    let product = world.unambiguous().product(0, 1);
    let automaton = &product.automaton;
    let Some(how) = provenance(&product, &budget).unwrap() else {
        assert!(
            automaton.transitions().len() > 20,
            "only a large product has no expression"
        );
        return;
    };

    let edges = Vec::from_iter(how.edges.iter().map(|edge| automaton.lift::<A>(edge.units)));
    let weight = automaton.sum_of_runs::<A>(eliminate::<A>, &budget).unwrap();
    assert_eq!(evaluate::<A>(&how.to_string(), &edges), weight, "{how}");
}

fn is_simple(nodes: &[NodeId]) -> bool {
    BTreeSet::from_iter(nodes).len() == nodes.len()
}

fn path_of<A: Algebra>(product: &Product, run: &[Transition]) -> PlainPath<A::Value> {
    let mut path = PlainPath {
        word: Vec::new(),
        nodes: vec![product.nodes[State::START]],
        weight: A::one(),
    };
    for step in run {
        path.word.push(step.letter);
        path.nodes.push(product.nodes[step.target]);
        path.weight = A::times(&path.weight, &product.automaton.lift::<A>(step.units));
    }
    path
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_generic_orders_list_paths_rightly(edges in edges(4, 7), query in queries()) {
        check_paths(World::<Tropical>::new(&edges, &query), list_in_generic_order::<Tropical>);
        let counting = World::<Multiplicity>::new(&edges, &query);
        check_paths(counting, list_in_generic_order::<Multiplicity>);
    }

    #[test]
    fn an_edge_is_critical_when_its_removal_ends_the_answer(
        edges in edges(4, 7),
        query in queries(),
    ) {
        let world = World::<Tropical>::new(&edges, &query);
        let mut used = Vec::new();
        for MarkedEdge { edge, is_critical } in
            lineage(&world.product(0, 1), &Budget::default()).unwrap()
        {
            let label = world.graph.labels.get(edge.label);
            let gone = (edge.source.get(), label, edge.target.get(), edge.units);
            let rest = Vec::from_iter(edges.iter().copied().filter(|other| *other != gone));
            let without = World::<Tropical>::new(&rest, &query).product(0, 1);
            prop_assert_eq!(without.automaton.is_empty(), is_critical);
            used.push(gone);
        }

        let weights = |world: &World<Tropical>| Vec::from_iter(world.words(0, 1, 4).into_values());
        prop_assert_eq!(weights(&world), weights(&World::new(&used, &query)));
    }
}
