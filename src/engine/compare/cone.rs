//! Searches the difference vectors A − B for a word of negative value.
//!
//! A branch is closed when its vector is at least a non-negative combination of vectors that are
//! non-negative on every word: the earlier ones, by induction on the length, and those of a simulation.

use num_bigint::BigInt;
use num_traits::Signed;

use super::linear::{Difference, Linear};
use super::simplex::dominates_a_combination;
use super::simulation::Simulation;
use crate::engine::automaton::{SearchTree, Word};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// The linear program has a row for each state and a column for each vector.
const MAX_STATES: usize = 150;
const MAX_EARLIER_VECTORS: usize = 80;

/// `None` proves that no word is negative.
pub fn negative_word(linear: &Linear, steps: u64, budget: &Budget) -> Result<Option<Word>> {
    let is_small = linear.len() <= MAX_STATES;
    let found = if is_small {
        budget.attempt(steps / 2, |budget| Simulation::greatest(linear, budget))?
    } else {
        None
    };
    let simulation = found.unwrap_or_default();
    // Read from the end, a state's own value may be negative, and a surplus there proves nothing.
    let harmless = Simulation::never_negative(linear);
    let surplus_is_harmless = |vector: &Difference| vector.iter().all(|entry| harmless[entry.0]);
    let swaps: Vec<Difference> = simulation
        .pairs()
        .map(|(strong, weak)| vec![(strong, BigInt::from(1)), (weak, BigInt::from(-1))])
        .collect();
    let (mut tree, mut expanded) = (
        SearchTree::new(linear.initial.clone()),
        Interner::<Difference>::default(),
    );
    while let Some((index, vector)) = tree
        .advance()
        .map(|(index, vector)| (index, vector.clone()))
    {
        if linear.value(&vector).is_negative() {
            return Ok(Some(tree.word(index)));
        }
        if expanded.contains(&vector)
            || (surplus_is_harmless(&vector) && simulation.covers(&vector, budget)?)
        {
            continue;
        }
        // The first vectors and the latest tend to be the extreme ones.
        let skipped =
            MAX_EARLIER_VECTORS / 2..expanded.len().saturating_sub(MAX_EARLIER_VECTORS / 2);
        let earlier = expanded
            .iter()
            .take(skipped.start)
            .chain(expanded.iter().skip(skipped.end.max(skipped.start)));
        if is_small
            && dominates_a_combination(
                &vector,
                &earlier.chain(&swaps).collect::<Vec<_>>(),
                &harmless,
                budget,
            )?
        {
            continue;
        }
        for (letter, next) in linear.successors(&vector, budget)? {
            tree.push(index, letter, next);
        }
        expanded.insert(vector);
    }
    Ok(None)
}
