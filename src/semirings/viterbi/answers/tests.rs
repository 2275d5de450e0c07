//! The searches that floats guide against exact ones, above all where floats cannot tell.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::engine::answer::testing::{ALL_PAIRS, Case, between, chain, from, small_world};
use crate::testing::{Edges, edges, queries, seeded};

const GUIDED: Method = "guided by floats";
const LANES: Method = "lanes of logarithms";

/// 1, in units of nine places.
const ONE: u64 = 1_000_000_000;

/// Graphs of nine places, with many products that are equal or too close for floats.
fn close_calls() -> impl Strategy<Value = Edges> {
    let palettes = select(vec![
        [ONE, ONE - 1, ONE - 2, ONE - 3],
        [ONE - 1, ONE - 2, ONE - 3, ONE - 4],
        [ONE, 600_000_000, 400_000_000, 900_000_000],
        [0, 1, 2, 123_456_789],
    ]);
    (edges(12, 30), palettes).prop_map(|(mut edges, palette)| {
        for (.., units) in &mut edges {
            *units = palette[*units as usize];
        }
        edges
    })
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn the_plain_searches_are_right(edges in edges(4, 7), query in queries()) {
        let case = Case::<Viterbi>::new(&edges, 1, &query);
        case.check_against_paths(&MostReliable);
        case.check_all_ends(ANSWERS);
    }

    #[test]
    fn the_fast_paths_are_right(
        edges in close_calls(),
        query in prop_oneof![queries(), Just("_+".to_owned())],
    ) {
        Case::<Viterbi>::new(&edges, 9, &query).check_fast_paths(&MostReliable);
    }
}

#[test]
fn each_fast_path_is_taken_where_it_pays() {
    let case = Case::<Viterbi>::new(&small_world(), 1, "_+");
    assert_eq!(case.list(ANSWERS, from(0)).strategy, [GUIDED]);
    assert_eq!(case.list(ANSWERS, between(0, 1)).strategy, [BOTH_ENDS]);
    case.check_all_pairs(ANSWERS, GUIDED, LANES);
}

#[test]
fn ties_everywhere_need_no_other_search() {
    for units in [9, 10] {
        let constant = |(source, label, target, _)| (source, label, target, units);
        let edges = small_world().into_iter().map(constant).collect();
        let case = Case::<Viterbi>::new(&edges, 1, "_+");
        assert!(!case.list(ANSWERS, ALL_PAIRS).strategy.contains(&"Dijkstra"));
        case.check_all_pairs(ANSWERS, GUIDED, LANES);
    }
}

#[test]
fn a_product_too_small_for_a_float_keeps_its_digits() {
    let case = Case::<Viterbi>::new(&chain([1; 400]), 1, "r+");
    let tiny = format!("0.{}1", "0".repeat(399));

    let listed = case.list(ANSWERS, from(0));
    assert_eq!(listed.strategy, ["Dijkstra"]);
    assert_eq!(listed.rows[399].weight.to_string(), tiny);

    let summary = case.count(ANSWERS, ALL_PAIRS);
    let weights = summary.weights.unwrap().unwrap();
    assert_eq!(summary.total, 400 * 401 / 2);
    assert_eq!(weights.start().to_string(), tiny);
    assert_eq!(weights.end().to_string(), "0.1");
}

#[test]
fn equal_products_of_unlike_factors_are_listed_by_target() {
    // In floats 0.1 × 0.9 is the greater, and 0.3 × 0.3 the less.
    let edges = vec![
        (0, "r", 1, 3),
        (1, "r", 3, 3),
        (0, "r", 2, 1),
        (2, "r", 4, 9),
    ];
    let rows = Case::<Viterbi>::new(&edges, 1, "r/r")
        .list(ANSWERS, from(0))
        .rows;

    let shown = rows
        .iter()
        .map(|row| format!("{} {}", row.target, row.weight));
    assert_eq!(Vec::from_iter(shown), ["3 0.09", "4 0.09"]);
}

/// (1 − 2ε)² exceeds (1 − ε)(1 − 3ε) by ε², which no float shows. Whichever path is found first,
/// and even if an edge of weight 1 brings the better to a settled node, the better wins.
#[test]
fn a_near_tie_is_decided_exactly() {
    for (better, worse) in [(3, 4), (4, 3)] {
        for direct in [better, worse] {
            let edges = vec![
                (0, "r", 1, ONE - 2),
                (1, "r", better, ONE - 2),
                (0, "r", 2, ONE - 1),
                (2, "r", worse, ONE - 3),
                (better, "r", worse, ONE),
                (direct, "r", 5, ONE),
            ];
            let weights = Case::<Viterbi>::new(&edges, 9, "r+").weights(ANSWERS, from(0));
            assert_eq!(weights[2..], ["0.999999996000000004"; 3]);
        }
    }
}
