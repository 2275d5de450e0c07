//! Paths, provenance expressions and lineage.

use std::collections::HashSet;
use std::hash::Hash;

use proptest::prelude::*;

use super::LONGEST;
use super::expression::evaluate;
use crate::engine::algebra::{Algebra, Cost, Domain};
use crate::engine::automaton::eliminate;
use crate::engine::product::Product;
use crate::engine::reason::{MarkedEdge, PathFilter, PathKind, lineage, provenance};
use crate::engine::solver::Solver;
use crate::semirings::multiplicity::Multiplicity;
use crate::semirings::tropical::Tropical;
use crate::support::budget::Budget;
use crate::testing::{PlainPath, World, edges, queries, seeded};

const LISTED: usize = 12;

/// The first paths from node 0 to node 1 are those that enumeration finds, in order.
pub fn check_paths<A: Algebra>(world: World<A>, solver: &Solver) {
    let world = world.unambiguous();
    let product = world.product(0, 1);
    let mut enumerated = world.paths(0, 1, LONGEST);
    enumerated.sort_by_key(order::<A>);

    for kind in [PathKind::All, PathKind::Simple, PathKind::Trail] {
        for filter in [
            kind.into(),
            kind.distinct(),
            kind.best(),
            kind.distinct().best(),
        ] {
            check_filter::<A>(&product, solver, filter, enumerated.clone());
        }
    }
}

/// `known` holds all short paths, in order.
fn check_filter<A: Algebra>(
    product: &Product,
    solver: &Solver,
    filter: PathFilter,
    mut known: Vec<PlainPath<A::Value>>,
) {
    let found = solver
        .paths(product, filter, LISTED, &Budget::default())
        .unwrap();
    assert!(!found.cut_short);
    known.retain(|path| match filter.kind {
        PathKind::All => true,
        PathKind::Simple => has_no_repeat(&path.nodes),
        PathKind::Trail => has_no_repeat(&path.edges),
    });

    // Each short path that is listed is a known one, and takes its place or its route's.
    let mut listed = Vec::new();
    for path in found.paths.iter().filter(|path| path.word.len() <= LONGEST) {
        let is_same = |other: &PlainPath<A::Value>| {
            let weight = product
                .automaton
                .reading
                .weight::<A>(&other.weight)
                .unwrap();
            other.word == path.word && other.nodes == path.nodes && weight == path.weight
        };
        let same = known.remove(known.iter().position(is_same).unwrap());
        if filter.distinct {
            let on_route = |other: &mut PlainPath<_>| other.nodes == same.nodes;
            let mut dropped = known.extract_if(.., on_route);
            assert!(dropped.all(|other| order::<A>(&same) <= order::<A>(&other)));
        }
        listed.push(same);
    }
    assert!(listed.is_sorted_by_key(order::<A>));

    // Short paths are left out only for earlier ones, or as not the best.
    let ties = |a: &PlainPath<A::Value>, b: &PlainPath<A::Value>| match order::<A>(a) {
        (Some(_), _) => a.weight == b.weight,
        (None, length) => length == b.word.len(),
    };
    if filter.best {
        assert!(listed.iter().all(|path| ties(path, &listed[0])));
        known.retain(|path| {
            listed
                .first()
                .is_some_and(|first| ties(path, first) || order::<A>(path) < order::<A>(first))
        });
    }
    if let (Some(left_out), Some(last)) = (known.first(), listed.last()) {
        assert!(found.paths.len() == LISTED && order::<A>(last) <= order::<A>(left_out));
    }
    let count = found.count.least().saturated();
    assert_eq!(count.min(LISTED as u64), found.paths.len() as u64);
    assert!(found.count.exact().is_some() || found.paths.len() == LISTED);
    assert!(!found.paths.is_empty() || known.is_empty());
}

fn order<A: Algebra>(path: &PlainPath<A::Value>) -> (Option<Cost<A>>, usize) {
    let is_by_weight = A::SELECTIVE && A::DOMAIN != Domain::Unweighted;
    (
        is_by_weight.then(|| Cost(path.weight.clone())),
        path.word.len(),
    )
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

fn has_no_repeat<T: Hash + Eq>(items: &[T]) -> bool {
    HashSet::<_>::from_iter(items).len() == items.len()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_generic_orders_list_paths_rightly(edges in edges(4, 7), query in queries()) {
        check_paths(World::<Tropical>::new(&edges, &query), &Solver::generic::<Tropical>());
        let counting = World::<Multiplicity>::new(&edges, &query);
        check_paths(counting, &Solver::generic::<Multiplicity>());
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
