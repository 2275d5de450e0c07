//! Words, spheres, paths and edges against path enumeration, and the paper's constructions against
//! ours. Each semiring's folder runs the checks with its own methods.

mod edges;
mod expression;
mod spheres;

pub use edges::{check_how, check_paths};
pub use spheres::{check_diagrams, check_spheres, check_stripes_and_bounds};

/// The most letters of the words that are enumerated.
const LONGEST: usize = 5;

/// Defines the tests that hold a semiring's [`Spheres`](super::Spheres) against enumeration.
macro_rules! test_reasons {
    ($spheres:ty) => {
        mod reasons {
            use proptest::prelude::*;

            use super::*;
            use $crate::engine::reason::tests::*;
            use $crate::engine::reason::Spheres;
            use $crate::engine::solver::Solver;
            use $crate::testing::{World, edges, queries, seeded};

            type Tested = <$spheres as Spheres>::Algebra;

            proptest! {
                #![proptest_config(seeded(100))]

                #[test]
                fn spheres_list_their_first_words(edges in edges(3, 7), query in queries(), k: u8) {
                    check_spheres::<$spheres>(&World::new(&edges, &query), k);
                }

                #[test]
                fn diagrams_hold_their_spheres(edges in edges(3, 6), query in queries(), k: u8) {
                    check_diagrams::<$spheres>(&World::new(&edges, &query), k);
                }

                #[test]
                fn stripes_skip_no_weight(edges in edges(3, 8), query in queries()) {
                    check_stripes_and_bounds::<$spheres>(&World::new(&edges, &query));
                }

                #[test]
                fn paths_are_those_enumerated(edges in edges(3, 5), query in queries()) {
                    check_paths(World::<Tested>::new(&edges, &query), &Solver::with_spheres::<$spheres>());
                }

                #[test]
                fn how_gives_the_pairs_weight(edges in edges(4, 8), query in queries()) {
                    check_how(World::<Tested>::new(&edges, &query));
                }
            }
        }
    };
}

pub(crate) use test_reasons;
