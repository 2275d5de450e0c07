//! Reading words: a vector holds, for each state that a word reaches, the plus of its runs there.

use super::{Automaton, State};
use crate::engine::algebra::{Algebra, Boolean, Natural, Paper, Semiring, with_algebra};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

pub type Entry<A> = (State, <A as Algebra>::Value);
/// Sorted by state, with no zero entries.
pub type Vector<A> = Vec<Entry<A>>;

impl Automaton {
    pub fn start<A: Paper>(&self) -> Vector<A> {
        self.states()
            .take(1)
            .map(|state| (state, A::one()))
            .collect()
    }

    pub fn value<A: Paper>(&self, vector: &[Entry<A>]) -> A::Value {
        vector
            .iter()
            .filter(|entry| self.accepts(entry.0))
            .fold(A::zero(), |sum, entry| A::plus(&sum, &entry.1))
    }

    pub fn step<A: Paper>(
        &self,
        vector: &[Entry<A>],
        letter: Letter,
        budget: &Budget,
    ) -> Result<Vector<A>> {
        let mut next = Vec::new();
        for (state, value) in vector {
            next.extend(self.on(*state, letter).iter().map(|transition| {
                (
                    transition.target,
                    A::times(value, &self.reading.lift::<A>(transition.units)),
                )
            }));
        }
        budget.spend(4 + vector.len() + next.len() * effort::<A>(vector))?;
        Ok(summed::<A>(next))
    }

    pub fn read<A: Paper>(
        &self,
        vector: Vector<A>,
        word: &[Letter],
        budget: &Budget,
    ) -> Result<Vector<A>> {
        word.iter().try_fold(vector, |vector, &letter| {
            self.step::<A>(&vector, letter, budget)
        })
    }

    /// The next vector for each letter that has one, by letter.
    pub fn successors<A: Paper>(
        &self,
        vector: &[Entry<A>],
        budget: &Budget,
    ) -> Result<Vec<(Letter, Vector<A>)>> {
        self.successors_among::<A>(vector, |_| true, budget)
    }

    /// The same, kept to the states that `is_wanted` allows.
    pub fn successors_among<A: Paper>(
        &self,
        vector: &[Entry<A>],
        is_wanted: impl Fn(State) -> bool,
        budget: &Budget,
    ) -> Result<Vec<(Letter, Vector<A>)>> {
        let mut moves: Vec<(u64, A::Value)> = Vec::new();
        for (state, value) in vector {
            budget.spend(4 + 2 * self.from(*state).len() * effort::<A>(vector))?;
            for transition in self
                .from(*state)
                .iter()
                .filter(|transition| is_wanted(transition.target))
            {
                let key = u64::from(transition.letter.0) << 32 | u64::from(transition.target.get());
                moves.push((
                    key,
                    A::times(value, &self.reading.lift::<A>(transition.units)),
                ));
            }
        }
        moves.sort_unstable_by_key(|(key, _)| *key);
        let mut successors: Vec<(Letter, Vector<A>)> = Vec::new();
        for (key, value) in moves {
            let (letter, target) = (Letter((key >> 32) as u32), State::new(key as u32));
            match successors.last_mut() {
                Some((last, vector)) if *last == letter => match vector.last_mut() {
                    Some(entry) if entry.0 == target => entry.1 = A::plus(&entry.1, &value),
                    _ => vector.push((target, value)),
                },
                _ => successors.push((letter, vec![(target, value)])),
            }
        }
        Ok(successors)
    }

    /// The whole weight of a word; the semiring's zero if it is absent.
    pub fn weigh(&self, word: &[Letter], budget: &Budget) -> Result<Natural> {
        with_algebra!(self.semiring(), A => Ok(A::to_natural(&self.value::<A>(&self.follow::<A>(word, &mut |_| {}, budget)?))))
    }

    /// The vector after `word`, right in all that bears on the word's weight. `passed` gets the vector
    /// before each letter, over again if the word has to be read again.
    fn follow<A: Paper>(
        &self,
        word: &[Letter],
        passed: &mut dyn FnMut(Vector<A>),
        budget: &Budget,
    ) -> Result<Vector<A>> {
        let prunes = self.is_large() && word.len() < 1000;
        let letters_to_go = if prunes {
            self.letters_to_go(budget)?
        } else {
            &[]
        };
        let cost_to_go = if prunes && A::SEMIRING == Semiring::Tropical {
            self.cost_to_go(budget)?
        } else {
            &[]
        };
        // Most words that are asked about are among the cheapest, so dear runs are first left out.
        let cheapest = cost_to_go.first().map(|best| best.0);
        let mut bounds = cheapest
            .into_iter()
            .flat_map(|cost| [cost.saturating_add(cost / 4), cost.saturating_mul(2)]);
        loop {
            let (bound, mut vector) = (bounds.next(), self.start::<A>());
            for (read, &letter) in word.iter().enumerate() {
                let mut next = self.step::<A>(&vector, letter, budget)?;
                next.retain(|(state, value)| {
                    let is_cheap = |bound: u64| {
                        A::to_natural(value)
                            .saturated()
                            .saturating_add(cost_to_go[*state].0)
                            <= bound
                    };
                    letters_to_go
                        .get((*state).index())
                        .is_none_or(|&letters| (letters as usize) < word.len() - read)
                        && bound.is_none_or(is_cheap)
                });
                passed(std::mem::replace(&mut vector, next));
            }
            if bound.is_none() || self.value::<A>(&vector) != A::zero() {
                return Ok(vector);
            }
        }
    }

    /// The states of a strongest run on `word`, ties going to the least `rank`; empty if there is none.
    pub fn best_run(
        &self,
        word: &[Letter],
        rank: &[impl Ord + Copy],
        budget: &Budget,
    ) -> Result<Vec<State>> {
        match self.semiring() {
            Semiring::Multiplicity => self.trace::<Boolean>(word, rank, budget),
            semiring => with_algebra!(semiring, A => self.trace::<A>(word, rank, budget)),
        }
    }

    /// For a semiring whose plus picks one of its arguments, so that some run has the word's weight.
    fn trace<A: Paper>(
        &self,
        word: &[Letter],
        rank: &[impl Ord + Copy],
        budget: &Budget,
    ) -> Result<Vec<State>> {
        let mut vectors = Vec::new();
        let last = self.follow::<A>(word, &mut |vector| vectors.push(vector), budget)?;
        let (vectors, last) = (&vectors[vectors.len() - word.len()..], &last);
        let by_rank = |entry: &&Entry<A>| rank[entry.0];
        let weight = self.value::<A>(last);
        let mut run: Vec<&Entry<A>> = last
            .iter()
            .filter(|entry| self.accepts(entry.0) && entry.1 == weight)
            .min_by_key(by_rank)
            .into_iter()
            .collect();
        for (vector, &letter) in vectors.iter().zip(word).rev() {
            let Some(&(state, value)) = run.last() else {
                break;
            };
            let leads_here = |before: &&Entry<A>| {
                self.on(before.0, letter).iter().any(|step| {
                    step.target == *state
                        && A::times(&before.1, &self.reading.lift::<A>(step.units)) == *value
                })
            };
            run.extend(vector.iter().filter(leads_here).min_by_key(by_rank));
        }
        Ok(run.iter().rev().map(|entry| entry.0).collect())
    }
}

/// Steps for one operation on this vector's values: large counts take many.
fn effort<A: Paper>(vector: &[Entry<A>]) -> usize {
    vector
        .first()
        .map_or(1, |entry| A::to_natural(&entry.1).effort())
}

fn summed<A: Paper>(mut entries: Vector<A>) -> Vector<A> {
    entries.sort_unstable_by_key(|entry| entry.0);
    entries.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1 = A::plus(&kept.1, &next.1);
        }
        next.0 == kept.0
    });
    entries
}
