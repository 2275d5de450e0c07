//! The weight of one word, and a strongest run on it.

use std::mem::replace;

use super::{Automaton, CostsToGo, Entry, State, Vector};
use crate::engine::algebra::{Algebra, Cost, Domain, Strongest};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Longer words are witnesses pumped round a small cycle, whose vectors stay short.
const MAX_PRUNED_LETTERS: usize = 1000;
/// How many runs are followed, at each try, to find some run on a word. Few in tests, so that
/// tries fail there too.
const BEAM_WIDTHS: [usize; 2] = if cfg!(test) { [1, 2] } else { [32, 1024] };

/// Which runs a reading leaves out, beyond those too far from acceptance.
enum Pruning<Value> {
    None,
    /// All but so many of the most promising.
    Beam(usize),
    /// Those that cannot end as strong as this.
    WeakerThan(Value),
}

impl Automaton {
    /// The whole weight of a word; zero if it is absent.
    pub fn weigh<A: Algebra>(&self, word: &[Letter], budget: &Budget) -> Result<A::Value> {
        let pruning = self.exact_pruning::<A>(word, budget)?;
        let last = self.follow::<A>(word, &pruning, &mut drop, budget)?;
        Ok(self.value::<A>(&last))
    }

    /// The states of a strongest run on `word`; empty if there is none.
    ///
    /// Ties go to the least `rank`, from the last state backwards.
    pub fn strongest_run<A: Algebra>(
        &self,
        word: &[Letter],
        rank: &dyn Fn(State) -> u32,
        budget: &Budget,
    ) -> Result<Vec<State>> {
        if A::SELECTIVE {
            self.trace::<A>(word, rank, budget)
        } else {
            self.trace::<Strongest<A>>(word, rank, budget)
        }
    }

    /// For a semiring whose plus picks one of its arguments, so that some run has the word's weight.
    fn trace<A: Algebra>(
        &self,
        word: &[Letter],
        rank: &dyn Fn(State) -> u32,
        budget: &Budget,
    ) -> Result<Vec<State>> {
        let pruning = self.exact_pruning::<A>(word, budget)?;
        let mut vectors = Vec::with_capacity(word.len());
        let last = self.follow::<A>(word, &pruning, &mut |vector| vectors.push(vector), budget)?;

        let by_rank = |(state, _): &&Entry<A>| rank(*state);
        let weight = self.value::<A>(&last);
        let ends_here = |(state, value): &&Entry<A>| self.accepts(*state) && *value == weight;
        let mut run = Vec::from_iter(last.iter().filter(ends_here).min_by_key(by_rank));

        for (vector, &letter) in vectors.iter().zip(word).rev() {
            let Some((target, value)) = run.last() else {
                break;
            };
            budget.spend(vector.len() + A::effort(value))?;
            let leads_there = |(state, before): &&Entry<A>| {
                self.on(*state, letter).iter().any(|step| {
                    step.target == *target
                        && A::times(before, &self.lift::<A>(step.units)) == *value
                })
            };
            run.extend(vector.iter().filter(leads_there).min_by_key(by_rank));
        }
        Ok(run.iter().rev().map(|(state, _)| *state).collect())
    }

    /// A pruning that keeps the strongest runs on `word`. In a large automaton most of the others
    /// are far weaker, and any one run, which a narrow search mostly finds, tells which they are.
    fn exact_pruning<A: Algebra>(
        &self,
        word: &[Letter],
        budget: &Budget,
    ) -> Result<Pruning<A::Value>> {
        if A::SELECTIVE && A::DOMAIN != Domain::Unweighted && self.is_worth_pruning(word) {
            for width in BEAM_WIDTHS {
                let last = self.follow::<A>(word, &Pruning::Beam(width), &mut drop, budget)?;
                let weight = self.value::<A>(&last);
                if weight != A::zero() {
                    return Ok(Pruning::WeakerThan(weight));
                }
            }
        }
        Ok(Pruning::None)
    }

    fn is_worth_pruning(&self, word: &[Letter]) -> bool {
        self.is_large() && word.len() < MAX_PRUNED_LETTERS
    }

    /// The vector after `word`. `passed` gets the one before each letter.
    fn follow<A: Algebra>(
        &self,
        word: &[Letter],
        pruning: &Pruning<A::Value>,
        passed: &mut dyn FnMut(Vector<A>),
        budget: &Budget,
    ) -> Result<Vector<A>> {
        let mut vector = self.start::<A>();
        for (read, &letter) in word.iter().enumerate() {
            let mut next = self.step::<A>(&vector, letter, budget)?;
            if self.is_worth_pruning(word) {
                let letters_to_go = self.letters_to_go(budget)?;
                next.retain(|(state, _)| (letters_to_go[*state] as usize) < word.len() - read);
            }
            if A::SELECTIVE && !matches!(pruning, Pruning::None) {
                pruning.apply(&mut next, &*self.costs_to_go::<A>(budget)?);
            }
            passed(replace(&mut vector, next));
        }
        Ok(vector)
    }
}

impl<Value> Pruning<Value> {
    fn apply<A: Algebra<Value = Value>>(&self, vector: &mut Vector<A>, to_go: &CostsToGo<A>) {
        let at_best = |(state, value): &Entry<A>| A::times(value, &to_go[*state].cost);
        match self {
            Self::Beam(width) if vector.len() > *width => {
                vector.select_nth_unstable_by_key(*width, |entry| Cost::<A>(at_best(entry)));
                vector.truncate(*width);
            }
            Self::WeakerThan(weight) => vector.retain(|entry| A::no_worse(&at_best(entry), weight)),
            Self::None | Self::Beam(_) => {}
        }
    }
}
