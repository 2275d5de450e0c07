//! The plain searches against path enumeration, and each fast path against the generic search.

use proptest::prelude::*;

use super::*;
use crate::engine::answer::testing::{Case, chain, from, small_world, varied_edges};
use crate::testing::{edges, queries, seeded};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_plain_searches_are_right(edges in edges(4, 7), query in queries()) {
        let case = Case::<Multiplicity>::new(&edges, 0, &query);
        case.check_against_paths(&PathCounts);
        case.check_all_ends(ANSWERS);
    }

    /// Two of the rare weights are too much for one merged edge.
    #[test]
    fn the_fast_paths_are_right(edges in varied_edges(1 << 63), query in queries()) {
        Case::<Multiplicity>::new(&edges, 0, &query).check_fast_paths(&PathCounts);
    }
}

#[test]
fn each_fast_path_is_taken_where_it_pays() {
    let small = Case::<Multiplicity>::new(&chain([1, 2]), 0, "r{1,3}");
    assert_eq!(small.list(ANSWERS, from(0)).strategy, ["topological"]);

    let endless = Case::<Multiplicity>::new(&small_world(), 0, "_+");
    assert_eq!(endless.list(ANSWERS, from(0)).strategy, ["topological"]);

    let bounded = Case::<Multiplicity>::new(&small_world(), 0, "_{1,3}");
    assert_eq!(bounded.list(ANSWERS, from(0)).strategy, ["layered"]);
    bounded.check_all_pairs(ANSWERS, "layered", "layered");
}
