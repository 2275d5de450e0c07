//! Reading words: a vector holds, for each state that a word reaches, the plus of its runs there.

use super::{Automaton, State};
use crate::engine::algebra::Algebra;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A state and its value.
pub type Entry<A> = (State, <A as Algebra>::Value);
/// Sorted by state, with no zero entries.
pub type Vector<A> = Vec<Entry<A>>;

impl Automaton {
    /// The vector of the empty word.
    pub fn start<A: Algebra>(&self) -> Vector<A> {
        Vec::from_iter(self.start_state().map(|start| (start, A::one())))
    }

    /// The weight of a word that ends with this vector.
    pub fn value<A: Algebra>(&self, vector: &[Entry<A>]) -> A::Value {
        vector
            .iter()
            .filter(|(state, _)| self.accepts(*state))
            .fold(A::zero(), |sum, (_, value)| A::plus(&sum, value))
    }

    /// The vector after one more letter.
    pub fn step<A: Algebra>(
        &self,
        vector: &[Entry<A>],
        letter: Letter,
        budget: &Budget,
    ) -> Result<Vector<A>> {
        let mut next = Vec::new();
        for (state, value) in vector {
            for step in self.on(*state, letter) {
                next.push((step.target, A::times(value, &self.lift::<A>(step.units))));
            }
        }
        budget.spend(4 + vector.len() + next.len() * effort::<A>(vector))?;
        add_up::<A, _>(&mut next);
        Ok(next)
    }

    /// The vector after some more letters.
    pub fn read<A: Algebra>(
        &self,
        mut vector: Vector<A>,
        word: &[Letter],
        budget: &Budget,
    ) -> Result<Vector<A>> {
        for &letter in word {
            vector = self.step::<A>(&vector, letter, budget)?;
        }
        Ok(vector)
    }

    /// The next vector for each letter that has one, by letter.
    pub fn successors<A: Algebra>(
        &self,
        vector: &[Entry<A>],
        budget: &Budget,
    ) -> Result<Vec<(Letter, Vector<A>)>> {
        self.successors_among::<A>(vector, |_| true, budget)
    }

    /// The same, kept to the states that `is_wanted` allows.
    pub fn successors_among<A: Algebra>(
        &self,
        vector: &[Entry<A>],
        is_wanted: impl Fn(State) -> bool,
        budget: &Budget,
    ) -> Result<Vec<(Letter, Vector<A>)>> {
        let mut moves = Vec::new();
        for (state, value) in vector {
            budget.spend(4 + 2 * self.from(*state).len() * effort::<A>(vector))?;
            for step in self.from(*state) {
                if is_wanted(step.target) {
                    let value = A::times(value, &self.lift::<A>(step.units));
                    moves.push((Destination::new(step.letter, step.target), value));
                }
            }
        }
        add_up::<A, _>(&mut moves);

        let mut successors: Vec<(Letter, Vector<A>)> = Vec::new();
        for (destination, value) in moves {
            let entry = (destination.state(), value);
            match successors.last_mut() {
                Some((letter, vector)) if *letter == destination.letter() => vector.push(entry),
                _ => successors.push((destination.letter(), vec![entry])),
            }
        }
        Ok(successors)
    }
}

/// A letter and a state in one number, which sorts much faster than a pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Destination(u64);

impl Destination {
    fn new(letter: Letter, state: State) -> Self {
        Self(u64::from(letter.0) << 32 | u64::from(state.get()))
    }

    fn letter(self) -> Letter {
        Letter((self.0 >> 32) as u32)
    }

    fn state(self) -> State {
        State::new(self.0 as u32)
    }
}

/// Sorts the entries by key, and replaces those of one key by their plus.
pub(super) fn add_up<A: Algebra, Key: Ord + Copy>(entries: &mut Vec<(Key, A::Value)>) {
    entries.sort_unstable_by_key(|(key, _)| *key);
    entries.dedup_by(|(key, value), (kept_key, sum)| {
        if key == kept_key {
            *sum = A::plus(sum, value);
        }
        key == kept_key
    });
}

/// The steps for one operation on this vector's values, which are all of about one length.
fn effort<A: Algebra>(vector: &[Entry<A>]) -> usize {
    vector.first().map_or(1, |(_, value)| A::effort(value))
}
