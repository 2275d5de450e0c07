//! The paths with the least bottleneck, by the engine's kernels for packed costs.

use super::Bottleneck;
use crate::engine::answer::{Answers, LaneTimes, Packed};

/// The answers in `A`.
pub const fn answers<A: Bottleneck>() -> &'static dyn Answers {
    &Packed::<A, Max>::KERNELS
}

/// A path costs as much as its heaviest step.
struct Max;

impl LaneTimes for Max {
    #[inline(always)]
    fn extend(cost: i32, step: i32) -> i32 {
        cost.max(step)
    }

    fn max_cost(heaviest_step: u64, _steps: u64) -> u64 {
        heaviest_step
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::answer::BOTH_ENDS;
    use crate::engine::answer::sweep::Sweep;
    use crate::engine::answer::testing::{
        ALL_PAIRS, Case, between, chain, from, small_world, varied_edges,
    };
    use crate::semirings::fuzzy::Fuzzy;
    use crate::support::decimal::INFINITE;
    use crate::testing::{edges, queries, seeded};

    const KERNELS: Packed<Fuzzy, Max> = Packed::KERNELS;

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn the_plain_searches_are_right(edges in edges(4, 7), query in queries()) {
            let case = Case::<Fuzzy>::new(&edges, 0, &query);
            case.check_against_paths(&KERNELS);
            case.check_all_ends(answers::<Fuzzy>());
        }

        #[test]
        fn the_fast_paths_are_right(edges in varied_edges(INFINITE), query in queries()) {
            Case::<Fuzzy>::new(&edges, 0, &query).check_fast_paths(&KERNELS);
        }
    }

    #[test]
    fn each_fast_path_is_taken_where_it_pays() {
        let small = Case::<Fuzzy>::new(&chain([1, 2]), 0, "r+");
        assert_eq!(
            small.list(answers::<Fuzzy>(), from(0)).strategy,
            ["Dijkstra"]
        );

        let large = Case::<Fuzzy>::new(&small_world(), 0, "_+");
        assert_eq!(
            large.list(answers::<Fuzzy>(), from(0)).strategy,
            [Sweep::METHOD]
        );
        assert_eq!(
            large.list(answers::<Fuzzy>(), between(0, 1)).strategy,
            [BOTH_ENDS]
        );
        large.check_all_pairs(answers::<Fuzzy>(), "lanes", "lanes");
    }

    #[test]
    fn costs_too_great_for_a_lane_are_searched_one_by_one() {
        let mut edges = small_world();
        edges.push((0, "r", 100, 1 << 30));
        let case = Case::<Fuzzy>::new(&edges, 0, "_+");
        assert!(
            !case
                .count(answers::<Fuzzy>(), ALL_PAIRS)
                .strategy
                .contains(&"lanes")
        );
    }
}
