//! The fast methods against plain elimination.

use proptest::prelude::*;

use super::*;
use crate::engine::automaton::Coefficient;
use crate::support::error::ErrorKind;
use crate::testing::seeded;

/// A ring with these weights in hundredths, further arcs, and an inflow of a third at the first.
fn system(ring: &[u64], chords: &[(usize, usize, u64)]) -> LinearSystem<Number> {
    let size = ring.len();
    let round = (0..size).map(|from| (from, from + 1, ring[from]));
    let coefficient = |(from, to, hundredths): (usize, usize, u64)| Coefficient {
        from: from % size,
        to: to % size,
        value: Number::from_units(hundredths, 2),
    };
    let mut inflow = vec![Number::ZERO; size];
    inflow[0] = "1/3".parse().unwrap();
    LinearSystem {
        inflow,
        coefficients: round
            .chain(chords.iter().copied())
            .map(coefficient)
            .collect(),
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn lifting_and_the_test_for_divergence_agree_with_elimination(
        ring in prop::collection::vec(1..130u64, 2..12),
        chords in prop::collection::vec((0..12usize, 0..12usize, 1..70u64), 0..14),
    ) {
        let budget = Budget::default();
        let system = system(&ring, &chords);
        let plain = eliminate::<Real>(system.clone(), &budget).unwrap();

        prop_assert_eq!(lifting::solve(&system, &budget).unwrap(), Some(plain.clone()));
        prop_assert_eq!(divergence::is_plain(&system, &budget).unwrap(), plain[0].is_infinite());
    }
}

#[test]
fn a_cycle_of_exactly_one_diverges_although_no_float_shows_it() {
    let ring = [200, 50, 125, 80, 400, 25, 160, 250, 25];
    let sums = solve(system(&ring, &[]), &Budget::default()).unwrap();
    assert_eq!(sums, vec![Number::INFINITY; ring.len()]);
}

#[test]
fn past_the_limit_only_divergence_is_found() {
    let budget = Budget::default();
    let error = solve(system(&[50; 1001], &[]), &budget).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("1,000"));
    assert!(solve(system(&[100; 1001], &[]), &budget).unwrap()[7].is_infinite());
}
