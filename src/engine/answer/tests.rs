//! The generic kernels against path enumeration, and what holds of all pairs in any semiring.

use std::ops::ControlFlow;

use proptest::prelude::*;

use super::generic::ByDijkstra;
use super::sweep::Sweep;
use super::testing::{ALL_PAIRS, Case, between, chain, from, small_world, to, varied_edges};
use super::{BOTH_ENDS, Batch, BySums, SUMS, generic};
use crate::engine::algebra::{Algebra, PackedCost};
use crate::engine::automaton::eliminate;
use crate::semirings::boolean::Boolean;
use crate::semirings::fuzzy::Fuzzy;
use crate::semirings::multiplicity::Multiplicity;
use crate::semirings::real::Real;
use crate::semirings::tropical::Tropical;
use crate::semirings::viterbi::Viterbi;
use crate::support::budget::Budget;
use crate::support::decimal::INFINITE;
use crate::support::error::ErrorKind;
use crate::testing::{Edges, edges, queries, seeded};

fn by_elimination<A: Algebra>() -> BySums<A> {
    BySums {
        solve: eliminate::<A>,
    }
}

/// A sweep takes one way through a graph that fits the cache, and another through one that does not.
fn check_large_sweep<A: PackedCost>(edges: &Edges, query: &str) {
    let case = Case::<A>::new(edges, 0, query);
    let mut sweep = Sweep::new(case.view());
    sweep.is_large = true;
    let swept =
        case.rows_by(|source, rows| sweep.cheapest(source, rows, &Budget::default()).unwrap());
    assert_eq!(swept, case.plain_rows());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn answers_are_the_sums_over_their_paths(edges in edges(4, 6), query in queries()) {
        Case::<Boolean>::new(&edges, 0, &query).check_against_paths(&ByDijkstra::KERNELS);
        Case::<Tropical>::new(&edges, 1, &query).check_against_paths(&ByDijkstra::KERNELS);
        Case::<Fuzzy>::new(&edges, 0, &query).check_against_paths(&ByDijkstra::KERNELS);
        Case::<Viterbi>::new(&edges, 1, &query).check_against_paths(&ByDijkstra::KERNELS);
        Case::<Multiplicity>::new(&edges, 0, &query).check_against_paths(&by_elimination());
        Case::<Real>::new(&edges, 1, &query).check_against_paths(&by_elimination());
    }

    #[test]
    fn every_way_of_fixing_the_ends_agrees(edges in edges(5, 10), query in queries()) {
        Case::<Tropical>::new(&edges, 0, &query).check_all_ends(generic::<Tropical>());
        Case::<Real>::new(&edges, 1, &query).check_all_ends(generic::<Real>());
    }

    #[test]
    fn elimination_agrees_with_dijkstra(edges in edges(8, 24), query in queries()) {
        Case::<Tropical>::new(&edges, 0, &query).check_fast_paths(&by_elimination());
    }

    #[test]
    fn merged_edges_keep_their_sums(edges in edges(3, 20), query in queries()) {
        Case::<Real>::new(&edges, 2, &query).check_fast_paths(&by_elimination());
    }

    #[test]
    fn the_sweep_of_a_large_graph_agrees_with_the_plain_search(
        edges in varied_edges(INFINITE),
        query in queries(),
    ) {
        check_large_sweep::<Tropical>(&edges, &query);
        check_large_sweep::<Fuzzy>(&edges, &query);
    }
}

#[test]
fn a_semiring_gets_the_generic_method_that_suits_it() {
    let edges = chain([1, 2]);

    let selective = Case::<Tropical>::new(&edges, 0, "r+");
    let strategy = |ends| selective.list(generic::<Tropical>(), ends).strategy;
    assert_eq!(strategy(from(0)), ["Dijkstra"]);
    assert_eq!(strategy(between(0, 2)), [BOTH_ENDS]);

    let other = Case::<Real>::new(&edges, 0, "r+");
    assert_eq!(other.list(generic::<Real>(), to(2)).strategy, [SUMS]);
}

#[test]
fn a_cycle_sums_to_a_fraction_or_diverges() {
    let halves = vec![(0, "r", 1, 5), (1, "r", 0, 5)];
    let converging = Case::<Real>::new(&halves, 1, "r+");
    assert_eq!(
        converging.weights(generic::<Real>(), from(0)),
        ["2/3", "1/3"]
    );

    let diverging = Case::<Real>::new(&halves, 0, "r+");
    assert_eq!(
        diverging.weights(generic::<Real>(), from(0)),
        ["inf", "inf"]
    );
}

#[test]
fn a_cycle_past_the_limit_is_refused_only_if_it_leads_to_an_answer() {
    let mut edges = chain([5; 1_500]);
    edges.extend([(1_500, "r", 1, 5), (0, "s", 1_501, 5)]);

    let beside = Case::<Real>::new(&edges, 1, "r*/s");
    assert_eq!(beside.weights(generic::<Real>(), from(0)), ["0.5"]);

    let through = Case::<Real>::new(&edges, 1, "r*");
    let refusal = generic::<Real>().count(through.view(), from(0), &Budget::default());
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_overflow_spoils_only_the_weights_that_are_shown() {
    let case = Case::<Tropical>::new(&chain([9_000_000_000_000_000_000; 3]), 0, "r+");

    let summary = case.count(generic::<Tropical>(), from(0));
    assert_eq!(summary.total, 3);
    assert_eq!(
        summary.weights.unwrap().unwrap_err().kind(),
        ErrorKind::Weight
    );

    let mut is_shown = Vec::new();
    let mut take = |batch: &dyn Batch| {
        is_shown.extend(batch.iter().map(|row| row.is_ok()));
        Ok(ControlFlow::Continue(()))
    };
    let listing = generic::<Tropical>().list(case.view(), from(0), &Budget::default(), &mut take);
    listing.unwrap();
    assert_eq!(is_shown, [true, true, false]);
}

#[test]
fn all_pairs_come_in_order_with_any_number_of_threads() {
    let case = Case::<Tropical>::new(&small_world(), 0, "(r|s|^t)+");
    let rows_with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap()
            .install(|| case.list(generic::<Tropical>(), ALL_PAIRS).rows)
    };

    let rows = rows_with(1);
    assert!(rows.len() > 5_000);
    assert!(rows.is_sorted_by_key(|row| (row.source, row.weight.as_number().cloned(), row.target)));
    assert!(rows == rows_with(3));
}

#[test]
fn a_listing_that_is_stopped_searches_no_further() {
    let case = Case::<Tropical>::new(&small_world(), 0, "_+");
    let mut sources = Vec::new();
    let mut take = |batch: &dyn Batch| {
        sources.extend(batch.iter().map(|row| row.unwrap().source.get()));
        Ok(ControlFlow::Break(()))
    };

    let listing = generic::<Tropical>().list(case.view(), ALL_PAIRS, &Budget::default(), &mut take);
    assert_eq!(listing.unwrap(), ["Dijkstra"]);
    sources.dedup();
    assert_eq!(sources, [0]);
}
