//! `fuzzy`'s kernels on mirrored costs, against the generic search.

use proptest::prelude::*;

use super::{SOLVER, Widest};
use crate::engine::answer::sweep::Sweep;
use crate::engine::answer::testing::{Case, chain, from, small_world, varied_edges};
use crate::support::decimal::INFINITE;
use crate::testing::{Edges, queries, seeded};

fn case(edges: &Edges, query: &str) -> Case<Widest> {
    Case::new(edges, 0, query).read_by(SOLVER.reading)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_way_of_fixing_the_ends_agrees(edges in varied_edges(INFINITE), query in queries()) {
        case(&edges, &query).check_all_ends(SOLVER.answers);
    }
}

#[test]
fn a_path_is_as_wide_as_its_narrowest_edge() {
    let pipes = case(&chain([INFINITE, 5, 7, 0, 9]), "r+");
    assert_eq!(pipes.weights(SOLVER.answers, from(0)), ["inf", "5", "5"]);
}

#[test]
fn the_fast_paths_of_fuzzy_are_taken() {
    let mut edges = small_world();
    edges.extend([(0, "r", 50, INFINITE), (1, "r", 100, 0)]);
    let large = case(&edges, "_+");

    let strategy = large.list(SOLVER.answers, from(0)).strategy;
    assert_eq!(strategy, [Sweep::METHOD]);
    large.check_all_pairs(SOLVER.answers, "lanes", "lanes");
}
