//! The words whose clearance lies in a range: transitions above it are dropped, and a run remembers
//! only whether it has entered it.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::ops::RangeInclusive;

use super::detours::Detours;
use crate::engine::automaton::{Automaton, Entry, State, UNREACHED, Vector};
use crate::engine::reason::{LazyDfa, ListingKey, Shadowing};
use crate::semirings::fuzzy::Bottleneck;
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct ClearanceDfa<'a, A> {
    automaton: &'a Automaton,
    least: u64,
    most: u64,
    letters_to_go: Vec<LettersToGo>,
    algebra: PhantomData<A>,
}

/// Where a run stands to the range.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Height {
    Below,
    Within,
}

/// The fewest letters from a state to an end within the range, for a run of either height.
#[derive(Debug, Clone, Copy)]
struct LettersToGo {
    below: u32,
    within: u32,
}

impl<'a, A: Bottleneck> ClearanceDfa<'a, A> {
    pub fn new(
        automaton: &'a Automaton,
        range: RangeInclusive<u64>,
        budget: &Budget,
    ) -> Result<Self> {
        let cost = |units: u64| automaton.lift::<A>(units);
        Ok(Self {
            automaton,
            least: *range.start(),
            most: *range.end(),
            letters_to_go: letters_to_go(automaton, &cost, range, budget)?,
            algebra: PhantomData,
        })
    }
}

impl<A: Bottleneck> LazyDfa for ClearanceDfa<'_, A> {
    type Algebra = A;
    type Rank = ();

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn clip(&self, vector: &mut Vector<A>) {
        vector.retain_mut(|(state, cost)| {
            let is_kept = *cost <= self.most && self.letters_to_go[*state].within != UNREACHED;
            *cost = if *cost < self.least { 0 } else { self.least };
            is_kept
        });
    }

    fn rank(&self, value: &u64) -> Option<()> {
        (*value >= self.least && *value != A::zero()).then_some(())
    }

    fn estimate(&self, entries: &[Entry<A>]) -> Option<ListingKey<()>> {
        let letters_through = |&(state, cost): &Entry<A>| {
            let to_go = self.letters_to_go[state];
            if cost < self.least {
                to_go.below
            } else {
                to_go.within
            }
        };
        let letters = entries.iter().map(letters_through).min()?;
        (letters != UNREACHED).then_some(ListingKey::of_length(letters))
    }

    fn shadowing(&self) -> Shadowing {
        if self.least > 0 {
            Shadowing::ByState
        } else {
            Shadowing::Never
        }
    }
}

impl LettersToGo {
    fn at(&mut self, height: Height) -> &mut u32 {
        match height {
            Height::Below => &mut self.below,
            Height::Within => &mut self.within,
        }
    }
}

/// A breadth-first search backwards over states and heights.
fn letters_to_go(
    automaton: &Automaton,
    cost: &impl Fn(u64) -> u64,
    range: RangeInclusive<u64>,
    budget: &Budget,
) -> Result<Vec<LettersToGo>> {
    let incoming = automaton.incoming(budget)?;
    let needless = Detours::new(automaton, cost, range.clone()).needless(budget)?;
    let unreached = LettersToGo {
        below: UNREACHED,
        within: UNREACHED,
    };
    let mut to_go = vec![unreached; automaton.len()];
    let mut queue: VecDeque<(State, Height)> = VecDeque::new();
    for state in automaton.accepting_states() {
        to_go[state].within = 0;
        queue.push_back((state, Height::Within));
    }

    while let Some((state, height)) = queue.pop_front() {
        budget.spend(incoming.to(state).len() + 1)?;
        let letters = *to_go[state].at(height) + 1;
        for &(source, units) in incoming.to(state) {
            let cost = cost(units);
            let enters = range.contains(&cost) && !needless.contains(&(source, state));
            let heights_before: &[Height] = match height {
                _ if cost < *range.start() => &[height],
                Height::Within if enters => &[Height::Below, Height::Within],
                _ => &[],
            };
            for &before in heights_before {
                let known = to_go[source].at(before);
                if *known == UNREACHED {
                    *known = letters;
                    queue.push_back((source, before));
                }
            }
        }
    }
    Ok(to_go)
}
