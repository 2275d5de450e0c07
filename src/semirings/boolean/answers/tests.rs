//! The plain searches against path enumeration, and each fast path against the generic search.

use proptest::prelude::*;

use super::*;
use crate::engine::answer::testing::{Case, between, chain, from, small_world, varied_edges};
use crate::testing::{edges, queries, seeded};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_plain_searches_are_right(edges in edges(4, 7), query in queries()) {
        let case = Case::<Boolean>::new(&edges, 0, &query);
        case.check_against_paths(&Reachability);
        case.check_all_ends(ANSWERS);
    }

    #[test]
    fn the_fast_paths_are_right(edges in varied_edges(0), query in queries()) {
        let case = Case::<Boolean>::new(&edges, 0, &query);
        case.check_fast_paths(&Reachability);

        let mut large = Sweep::new(case.view());
        large.is_large = true;
        let budget = Budget::default();
        let swept = |source, rows: &mut _| sweep::collect(&large, source, rows, &budget).unwrap();
        prop_assert_eq!(case.rows_by(swept), case.plain_rows());
    }
}

#[test]
fn each_fast_path_is_taken_where_it_pays() {
    let small = Case::<Boolean>::new(&chain([1, 2]), 0, "r+");
    assert_eq!(small.list(ANSWERS, from(0)).strategy, ["breadth first"]);

    let large = Case::<Boolean>::new(&small_world(), 0, "_+");
    assert_eq!(large.list(ANSWERS, from(0)).strategy, [Sweep::METHOD]);
    assert_eq!(large.list(ANSWERS, between(0, 1)).strategy, [BOTH_ENDS]);
    large.check_all_pairs(ANSWERS, "bit parallel", "bit parallel");
}
