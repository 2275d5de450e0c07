//! The difference A − B of two automata as one linear system, in exact integers.
//!
//! A transition counts as its units, so a word's value has the sign of the true difference, and
//! only signs matter here.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::Letter;
use crate::semirings::multiplicity::Multiplicity;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// An amount for each of some states. Sorted by state, with no zero entries.
pub type Difference = Vec<(State, BigInt)>;

/// A word's value is `initial × its letters' matrices × last`. The matrices are non-negative.
#[derive(Debug)]
pub struct Linear {
    pub initial: Difference,
    /// For each state, its rows of the matrices.
    pub moves: Vec<Vec<Transition>>,
    pub last: Vec<BigInt>,
}

impl Linear {
    /// Bisimilar states are merged across both sides where that is affordable, so that what the
    /// sides share cancels.
    pub fn difference(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Self> {
        let both = side_by_side(a, b)?;
        let allowance = 2_000_000 + 60 * both.transitions().len() as u64;
        let bisimilar = |budget: &Budget| both.bisimilar_classes::<Multiplicity>(budget);
        let classes = budget.attempt(allowance, bisimilar)?;
        let classes = classes.unwrap_or_else(|| both.states().collect());

        let count = classes.iter().max().map_or(0, |last| last.index() + 1);
        let mut moves = vec![Vec::new(); count];
        let mut last = vec![BigInt::ZERO; count];
        for (state, &class) in both.states().zip(&classes) {
            let steps = both.from(state).iter();
            moves[class] = steps.map(|step| step.to(classes[step.target])).collect();
            last[class] = u8::from(both.accepts(state)).into();
        }

        let mut initial = Difference::new();
        if !a.is_empty() {
            initial.push((classes[State::START], BigInt::from(1)));
        }
        if !b.is_empty() {
            initial.push((classes[a.len()], BigInt::from(-1)));
        }
        Ok(Self {
            initial: summed(initial),
            moves,
            last,
        })
    }

    /// The system that gives each word the value of its mirror image.
    pub fn reversed(&self) -> Self {
        let mut moves = vec![Vec::new(); self.len()];
        for (state, steps) in self.states().zip(&self.moves) {
            for step in steps {
                moves[step.target].push(step.to(state));
            }
        }

        let mut last = vec![BigInt::ZERO; self.len()];
        for (state, amount) in &self.initial {
            last[*state] = amount.clone();
        }

        Self {
            initial: summed(self.states().zip(self.last.iter().cloned()).collect()),
            moves,
            last,
        }
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.last.len()
    }

    /// All states, in order.
    pub fn states(&self) -> impl Iterator<Item = State> + use<> {
        State::all(self.len())
    }

    /// The value of a word that ends with this vector.
    pub fn value(&self, vector: &Difference) -> BigInt {
        let terms = vector.iter();
        terms
            .map(|(state, amount)| amount * &self.last[*state])
            .sum()
    }

    /// The next vector for each letter, in lowest terms.
    pub fn successors(
        &self,
        vector: &Difference,
        budget: &Budget,
    ) -> Result<Vec<(Letter, Difference)>> {
        let mut by_letter: BTreeMap<Letter, Difference> = BTreeMap::new();
        for (state, amount) in vector {
            budget.spend(effort(amount) * (self.moves[*state].len() + 1))?;
            for step in &self.moves[*state] {
                let entries = by_letter.entry(step.letter).or_default();
                entries.push((step.target, amount * step.units));
            }
        }

        let tidy = |(letter, entries)| (letter, in_lowest_terms(entries));
        Ok(by_letter.into_iter().map(tidy).collect())
    }
}

/// About how many steps a multiplication by a number of this size takes.
pub fn effort(number: &BigInt) -> usize {
    let bits = number.bits() as usize;
    4 + bits / 64 + (bits / 128).pow(2) / 8
}

/// The sum of some entries in any order, divided by its common factor.
pub fn in_lowest_terms(entries: Vec<(State, BigInt)>) -> Difference {
    let mut vector = summed(entries);
    if let Some(factor) = common_factor(vector.iter().map(|(_, amount)| amount)) {
        for (_, amount) in &mut vector {
            *amount /= &factor;
        }
    }
    vector
}

/// The greatest common divisor, if it is more than 1.
pub fn common_factor<'a>(numbers: impl Iterator<Item = &'a BigInt>) -> Option<BigInt> {
    let mut common: Option<BigInt> = None;
    for number in numbers.filter(|number| !number.is_zero()) {
        let factor = match common {
            None => number.abs(),
            // One division first: the binary gcd is slow on numbers of unlike size.
            Some(common) => common.gcd(&(number % &common)),
        };
        if factor.is_one() {
            return None;
        }
        common = Some(factor);
    }
    common
}

fn summed(mut entries: Vec<(State, BigInt)>) -> Difference {
    entries.sort_by_key(|(state, _)| *state);
    entries.dedup_by(|(state, amount), (kept_state, sum)| {
        if state == kept_state {
            *sum += &*amount;
        }
        state == kept_state
    });
    entries.retain(|(_, amount)| !amount.is_zero());
    entries
}

/// The states of A and then those of B, in one automaton that is not trim.
fn side_by_side(a: &Automaton, b: &Automaton) -> Result<Automaton> {
    let mut both = Automaton::empty(a.reading);
    for side in [a, b] {
        let offset = both.len();
        let moved = |step: &Transition| step.to(State::from_index(offset + step.target.index()));
        for state in side.states() {
            both.push_state(side.accepts(state), side.from(state).iter().map(moved))?;
        }
    }
    Ok(both)
}
