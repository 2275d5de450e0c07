//! Seeded random graphs and queries.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// The source, label, target and units of each edge. Nodes are numbered.
pub type Edges = Vec<(u32, &'static str, u32, u64)>;

/// The same cases on every run. `RPQ_TEST_SEED` picks others.
pub fn seeded(cases: u32) -> Config {
    let seed = std::env::var("RPQ_TEST_SEED")
        .ok()
        .and_then(|seed| seed.parse().ok())
        .unwrap_or(1);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 500,
        ..Config::default()
    }
}

/// Up to `most` edges among so many nodes, of 0 to 3 units.
pub fn edges(nodes: u32, most: usize) -> impl Strategy<Value = Edges> {
    let label = select(&["r", "r", "s", "s", "t"][..]);
    prop::collection::vec((0..nodes, label, 0..nodes, 0..4u64), 1..=most)
}

/// Queries over those labels, with every operator.
pub fn queries() -> impl Strategy<Value = String> {
    let step = select(
        &[
            "r", "s", "r", "s", "t", "_", "_", "^r", "!r", "!(s|^t)", "()",
        ][..],
    )
    .prop_map(String::from);
    let built = step.prop_recursive(3, 12, 2, |inner| {
        let repeat = select(&["*", "+", "?", "{2}", "{1,3}", "{2,}", "{,2}"][..]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}/{b}")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a}|{b})")),
            (inner.clone(), repeat).prop_map(|(a, repeat)| format!("({a}){repeat}")),
            inner.prop_map(|a| format!("^({a})")),
        ]
    });
    prop_oneof![3 => built, 1 => Just("_*".to_owned()), 1 => Just("(r|s)+".to_owned())]
}
