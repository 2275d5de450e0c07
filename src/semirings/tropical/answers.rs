//! The cheapest paths, by the engine's kernels for packed costs.

use super::Tropical;
use crate::engine::answer::{Answers, LaneTimes, Packed};

/// The answers in `tropical`.
pub const ANSWERS: &dyn Answers = &Packed::<Tropical, Sum>::KERNELS;

/// A path costs the sum of its steps.
struct Sum;

impl LaneTimes for Sum {
    #[inline(always)]
    fn extend(cost: i32, step: i32) -> i32 {
        cost.wrapping_add(step)
    }

    fn max_cost(heaviest_step: u64, steps: u64) -> u64 {
        heaviest_step.saturating_mul(steps)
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
    use crate::support::decimal::INFINITE;
    use crate::testing::{edges, queries, seeded};

    const KERNELS: Packed<Tropical, Sum> = Packed::KERNELS;

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn the_plain_searches_are_right(edges in edges(4, 7), query in queries()) {
            let case = Case::<Tropical>::new(&edges, 0, &query);
            case.check_against_paths(&KERNELS);
            case.check_all_ends(ANSWERS);
        }

        #[test]
        fn the_fast_paths_are_right(edges in varied_edges(INFINITE), query in queries()) {
            Case::<Tropical>::new(&edges, 0, &query).check_fast_paths(&KERNELS);
        }
    }

    #[test]
    fn each_fast_path_is_taken_where_it_pays() {
        let small = Case::<Tropical>::new(&chain([1, 2]), 0, "r+");
        assert_eq!(small.list(ANSWERS, from(0)).strategy, ["Dijkstra"]);

        let large = Case::<Tropical>::new(&small_world(), 0, "_+");
        assert_eq!(large.list(ANSWERS, from(0)).strategy, [Sweep::METHOD]);
        assert_eq!(large.list(ANSWERS, between(0, 1)).strategy, [BOTH_ENDS]);
        large.check_all_pairs(ANSWERS, "lanes", "lanes");
    }

    #[test]
    fn costs_too_great_for_a_lane_are_searched_one_by_one() {
        let mut edges = small_world();
        edges.push((0, "r", 100, 1 << 30));
        let case = Case::<Tropical>::new(&edges, 0, "_+");
        assert!(!case.count(ANSWERS, ALL_PAIRS).strategy.contains(&"lanes"));
    }
}
