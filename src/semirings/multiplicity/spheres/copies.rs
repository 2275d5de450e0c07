//! The paper's B^k: k runs side by side, with a bit for each two of them that have parted.
//!
//! It is for showing and for checking the fast spheres, so it has a size limit.

use crate::engine::algebra::Reading;
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::Letter;
use crate::engine::reason::{Construction, Diagram, LITERAL_STEPS, StateNamer};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The bits of eight runs fit in one number.
const MAX_K: u64 = 8;

/// A state of B^k.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CopyStates {
    states: Vec<State>,
    /// A bit for each two runs, in the order of [`pairs`].
    parted: u32,
}

/// A transition of the paper's B, in which one of weight n stands n times.
#[derive(Clone, Copy, PartialEq, Eq)]
struct CopyOfTransition {
    source: State,
    /// Which of the source's transitions on the letter it copies.
    original: usize,
    copy: u64,
    target: State,
}

/// The automaton of the words with at least `k` paths; `None` if it is too large.
pub fn copies(
    automaton: &Automaton,
    k: u64,
    name: StateNamer<'_>,
    budget: &Budget,
) -> Result<Option<Diagram>> {
    if !(1..=MAX_K).contains(&k) || automaton.is_empty() {
        return Ok(None);
    }
    let start = CopyStates {
        states: vec![State::START; k as usize],
        parted: 0,
    };

    budget.attempt(LITERAL_STEPS, |budget| {
        let product = Automaton::explore(Reading::UNWEIGHTED, start, budget, |runs, found| {
            for steps in automaton.by_letter(runs.states[0]) {
                let letter = steps[0].letter;
                for taken in choices(automaton, &runs.states, letter, budget)? {
                    found.push(Transition {
                        letter,
                        target: runs.after(&taken),
                        units: 1,
                    });
                }
            }
            found.sort_unstable();
            found.dedup();
            Ok(runs.accept(automaton))
        })?;
        Diagram::trimmed(
            Construction::Copies { k },
            product,
            |runs| runs.name(name),
            budget,
        )
    })
}

/// Every way for each run to take a transition on the letter.
fn choices(
    automaton: &Automaton,
    states: &[State],
    letter: Letter,
    budget: &Budget,
) -> Result<Vec<Vec<CopyOfTransition>>> {
    let mut choices = vec![Vec::new()];
    for &source in states {
        let mut options = Vec::new();
        for (original, step) in automaton.on(source, letter).iter().enumerate() {
            // More than k copies of a transition tell no more runs apart.
            for copy in 0..step.units.min(states.len() as u64) {
                options.push(CopyOfTransition {
                    source,
                    original,
                    copy,
                    target: step.target,
                });
            }
        }

        budget.spend(states.len() * choices.len() * options.len())?;
        let extended = |so_far: &Vec<_>, option| [so_far.as_slice(), &[option]].concat();
        choices = (choices.iter())
            .flat_map(|so_far| options.iter().map(move |&option| extended(so_far, option)))
            .collect();
    }
    Ok(choices)
}

impl CopyStates {
    fn after(&self, taken: &[CopyOfTransition]) -> Self {
        let mut parted = self.parted;
        for (bit, (i, j)) in pairs(taken.len()).enumerate() {
            parted |= u32::from(taken[i] != taken[j]) << bit;
        }
        let states = taken.iter().map(|step| step.target).collect();
        Self { states, parted }
    }

    fn accept(&self, automaton: &Automaton) -> bool {
        let have_all_parted = self.parted.count_ones() as usize == pairs(self.states.len()).count();
        have_all_parted && self.states.iter().all(|&state| automaton.accepts(state))
    }

    /// As in `(a·q0, b·q1) 1≠2`.
    fn name(&self, name: StateNamer<'_>) -> String {
        let states = Vec::from_iter(self.states.iter().copied().map(name));
        let mut text = format!("({})", states.join(", "));
        for (bit, (i, j)) in pairs(self.states.len()).enumerate() {
            if self.parted >> bit & 1 == 1 {
                text += &format!(" {}≠{}", i + 1, j + 1);
            }
        }
        text
    }
}

/// Each two of `k` runs.
fn pairs(k: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..k).flat_map(move |i| (i + 1..k).map(move |j| (i, j)))
}
