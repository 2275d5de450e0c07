//! Fuzzy bands: transitions above the band are dropped, and a run only remembers whether it has entered it.

use super::detours::Detours;
use super::{Band, Bounds, Key, Shadowing};
use crate::engine::algebra::Fuzzy;
use crate::engine::automaton::{Automaton, Entry, UNREACHED, Vector};
use crate::support::budget::Budget;
use crate::support::decimal::{INFINITE, OVERFLOWED};
use crate::support::error::Result;

pub struct Clearances<'a> {
    automaton: &'a Automaton,
    least: u64,
    most: u64,
    /// For each state, the fewest letters to end within the band: for a run still below it, and for one in it.
    letters_to_go: Vec<[u32; 2]>,
}

impl<'a> Clearances<'a> {
    pub fn new(automaton: &'a Automaton, bounds: &Bounds, budget: &Budget) -> Result<Self> {
        let (least, most) = (
            bounds.least.saturated(),
            bounds.most.saturated().min(OVERFLOWED),
        );
        let (incoming, mut letters_to_go) = (
            automaton.incoming(budget)?,
            vec![[UNREACHED; 2]; automaton.len()],
        );
        let needless = if least > 0 {
            Detours {
                automaton,
                least,
                most,
            }
            .needless(budget)?
        } else {
            Default::default()
        };
        let mut queue: std::collections::VecDeque<_> = automaton
            .states()
            .filter(|&state| automaton.accepts(state))
            .map(|state| (state, true))
            .collect();
        queue
            .iter()
            .for_each(|&(state, _)| letters_to_go[state][1] = 0);
        while let Some((state, entered)) = queue.pop_front() {
            budget.spend(incoming.to(state).len() + 1)?;
            let letters = letters_to_go[state][usize::from(entered)] + 1;
            for &(source, units) in incoming.to(state).iter().filter(|arc| {
                arc.1 < least || (arc.1 <= most && !needless.contains(&(arc.0, state)))
            }) {
                for before in [false, true]
                    .into_iter()
                    .filter(|&before| (before || units >= least) == entered)
                {
                    let slot = &mut letters_to_go[source][usize::from(before)];
                    if *slot == UNREACHED {
                        *slot = letters;
                        queue.push_back((source, before));
                    }
                }
            }
        }
        Ok(Self {
            automaton,
            least,
            most,
            letters_to_go,
        })
    }
}

impl Band for Clearances<'_> {
    type Algebra = Fuzzy;

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn clip(&self, vector: &mut Vector<Fuzzy>) {
        vector.retain_mut(|(state, weight)| {
            let kept = *weight <= self.most && self.letters_to_go[*state][1] != UNREACHED;
            *weight = if *weight < self.least { 0 } else { self.least };
            kept
        });
    }

    fn rank(&self, value: &u64) -> Option<u64> {
        (*value >= self.least && *value != INFINITE).then_some(0)
    }

    fn estimate(&self, entries: &[Entry<Fuzzy>]) -> Option<Key> {
        let letters = entries
            .iter()
            .map(|&(state, weight)| self.letters_to_go[state][usize::from(weight >= self.least)]);
        letters
            .min()
            .filter(|&letters| letters != UNREACHED)
            .map(|letters| (0, letters))
    }

    fn shadowing(&self) -> Shadowing {
        if self.least > 0 {
            Shadowing::ByState
        } else {
            Shadowing::Never
        }
    }
}
