//! Searches the difference vectors A − B for a word of negative value.
//!
//! A branch is closed when its vector is at least a non-negative combination of vectors that are
//! non-negative on every word: the earlier ones, by induction on the length, and those of a
//! simulation.

use num_traits::Signed;

use super::Counting;
use super::linear::{Difference, Linear};
use super::simplex::dominates_a_combination;
use super::simulation::{Simulation, never_negative};
use crate::engine::automaton::{SearchTree, Word};
use crate::engine::compare::{Claim, Finding, Method, Shared};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// The linear program has a row for each state and a column for each vector.
const MAX_STATES: usize = 150;
const MAX_EARLIER_VECTORS: usize = 80;

/// Proves or refutes a claim, if the vectors come to lie in a cone of finitely many.
pub struct Cone {
    pub linear: Shared<Linear>,
    pub sweep: ReadingEnd,
}

/// From which end the words are read. A cone may close one way and not the other.
pub enum ReadingEnd {
    Forwards,
    Backwards,
}

impl<A: Counting> Method<A> for Cone {
    fn name(&self) -> &'static str {
        "cone of difference vectors"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, steps: u64, budget: &Budget) -> Result<Finding> {
        let difference = || Linear::difference(claim.a, claim.b, budget);
        let linear = self.linear.get_or_compute(difference)?;

        let found = match self.sweep {
            ReadingEnd::Forwards => negative_word(linear, steps, budget)?,
            ReadingEnd::Backwards => {
                let mirrored = negative_word(&linear.reversed(), steps, budget)?;
                mirrored.map(|word| word.into_iter().rev().collect())
            }
        };
        Ok(Finding::of_complete_search(found))
    }
}

/// `None` proves that no word is negative.
fn negative_word(linear: &Linear, steps: u64, budget: &Budget) -> Result<Option<Word>> {
    let mut known = KnownVectors::new(linear, steps, budget)?;
    let mut tree = SearchTree::new(linear.initial.clone());

    while let Some((index, vector)) = tree.advance() {
        if linear.value(vector).is_negative() {
            return Ok(Some(tree.word(index)));
        }
        if known.imply(vector, budget)? {
            continue;
        }

        known.expanded.insert(vector.clone());
        for (letter, next) in linear.successors(vector, budget)? {
            tree.push(index, letter, next);
        }
    }
    Ok(None)
}

/// The vectors that are negative on no word, unless the search goes on to find one.
struct KnownVectors {
    expanded: Interner<Difference>,
    simulation: Simulation,
    /// The simulation's pairs, each as the strong state less the weak one.
    swaps: Vec<Difference>,
    /// The states at which a surplus does no harm. Read from the end, a state's own value may be
    /// negative, and a surplus there proves nothing.
    is_harmless: Vec<bool>,
    is_small: bool,
}

impl KnownVectors {
    fn new(linear: &Linear, steps: u64, budget: &Budget) -> Result<Self> {
        let is_small = linear.len() <= MAX_STATES;
        let mut simulation = Simulation::default();
        if is_small {
            let greatest = |budget: &Budget| Simulation::greatest(linear, budget);
            simulation = budget.attempt(steps / 2, greatest)?.unwrap_or_default();
        }

        Ok(Self {
            expanded: Interner::default(),
            swaps: simulation.swaps().collect(),
            simulation,
            is_harmless: never_negative(linear),
            is_small,
        })
    }

    /// Whether the vector is negative on no word if none of these is. The cheap tests go first.
    fn imply(&self, vector: &Difference, budget: &Budget) -> Result<bool> {
        if self.expanded.contains(vector) {
            return Ok(true);
        }
        let is_harmless = vector.iter().all(|(state, _)| self.is_harmless[*state]);
        if is_harmless && self.simulation.covers(vector, budget)? {
            return Ok(true);
        }
        if !self.is_small {
            return Ok(false);
        }

        let generators: Vec<&Difference> = self.extremes().chain(&self.swaps).collect();
        dominates_a_combination(vector, &generators, &self.is_harmless, budget)
    }

    /// The first vectors and the latest, which tend to be the extreme ones.
    fn extremes(&self) -> impl Iterator<Item = &Difference> {
        let half = MAX_EARLIER_VECTORS / 2;
        let first_of_latest = self.expanded.len().saturating_sub(half).max(half);
        let first = self.expanded.iter().take(half);
        first.chain(self.expanded.iter().skip(first_of_latest))
    }
}
