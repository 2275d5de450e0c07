//! Counts the words of a sphere by building its deterministic automaton, as far as an allowance goes.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::dfa::LazyDfa;
use super::tally::Tally;
use crate::engine::algebra::Reading;
use crate::engine::automaton::{Automaton, State, Transition, Vector};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;
use crate::support::number::Natural;

/// Enough for any automaton that has a short expression, and over in about a millisecond.
pub const SMALL_ALLOWANCE: u64 = 100_000;

/// What counting a sphere came to.
pub struct WordCount {
    pub count: Tally,
    /// The sphere's deterministic automaton, if it was finished.
    pub automaton: Option<Automaton>,
}

/// Counts within `allowance` steps, and stops early at a proof of infinity.
pub fn count_words<B: LazyDfa>(dfa: &B, allowance: u64, budget: &Budget) -> Result<WordCount> {
    let end = budget.spent().saturating_add(allowance);
    let mut explorer = SphereExplorer::new(dfa, ExpansionOrder::DeepFirst);
    let mut steps = allowance.min(SMALL_ALLOWANCE);
    let mut least = Natural::ZERO;

    loop {
        let round = budget.attempt(u64::MAX, |budget| {
            explorer.explore(steps, budget)?;
            let automaton = explorer.automaton()?.trimmed(budget)?.automaton;
            Ok((automaton.count_runs(budget)?, automaton))
        })?;
        let Some((found, automaton)) = round else {
            break;
        };
        if explorer.is_complete() || found == Natural::Infinite {
            return Ok(WordCount {
                count: Tally::Exact(found),
                automaton: explorer.is_complete().then_some(automaton),
            });
        }

        least = found;
        if budget.spent() >= end {
            break;
        }
        steps = (4 * steps).min(end - budget.spent());
    }

    let finite = false;
    Ok(WordCount {
        count: Tally::AtLeast { least, finite },
        automaton: None,
    })
}

/// Which waiting state an [`SphereExplorer`] expands next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExpansionOrder {
    /// Meets accepting states and cycles soonest.
    DeepFirst,
    /// Gives the part near the start.
    BroadFirst,
}

/// The part of a sphere's deterministic automaton that has been built so far.
pub struct SphereExplorer<'a, B: LazyDfa> {
    dfa: &'a B,
    frontier: ExpansionOrder,
    /// For each state, its vector.
    pub vectors: Interner<Vector<B::Algebra>>,
    transitions: Vec<Vec<Transition>>,
    waiting: VecDeque<State>,
}

/// A state just met. The least is the most likely to lead to acceptance soon.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fresh {
    letters_to_go: u32,
    entries: usize,
    state: State,
}

impl<'a, B: LazyDfa> SphereExplorer<'a, B> {
    pub fn new(dfa: &'a B, frontier: ExpansionOrder) -> Self {
        Self {
            dfa,
            frontier,
            vectors: Interner::from_iter([dfa.start()]),
            transitions: vec![Vec::new()],
            waiting: [State::START].into(),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Expands states for about `steps`. If the budget fails, the explorer is of no more use.
    pub fn explore(&mut self, steps: u64, budget: &Budget) -> Result<()> {
        let end = budget.spent().saturating_add(steps);
        while budget.spent() < end {
            let next = match self.frontier {
                ExpansionOrder::DeepFirst => self.waiting.pop_back(),
                ExpansionOrder::BroadFirst => self.waiting.pop_front(),
            };
            let Some(state) = next else { break };
            self.expand(state, budget)?;
        }
        Ok(())
    }

    /// What is built, untrimmed. Its words all lie in the sphere.
    pub fn automaton(&self) -> Result<Automaton> {
        let mut automaton = Automaton::empty(Reading::UNWEIGHTED);
        for (vector, transitions) in self.vectors.iter().zip(&self.transitions) {
            let accepting = self.dfa.rank_of(vector).is_some();
            automaton.push_state(accepting, transitions.iter().copied())?;
        }
        Ok(automaton)
    }

    fn expand(&mut self, state: State, budget: &Budget) -> Result<()> {
        let vector = &self.vectors[state.index()];
        let successors = (self.dfa.automaton()).successors::<B::Algebra>(vector, budget)?;
        budget.spend(8 * successors.len())?;

        let mut fresh = Vec::new();
        for (letter, mut next) in successors {
            self.dfa.clip(&mut next);
            let Some(estimate) = self.dfa.estimate(&next) else {
                continue;
            };
            let entries = next.len();
            let (index, is_new) = self.vectors.insert_full(next);
            let target = State::from_index(index);
            self.transitions[state].push(Transition {
                letter,
                target,
                units: 1,
            });
            if is_new {
                self.transitions.push(Vec::new());
                fresh.push(Reverse(Fresh {
                    letters_to_go: estimate.letters,
                    entries,
                    state: target,
                }));
            }
        }

        if self.frontier == ExpansionOrder::DeepFirst {
            fresh.sort_unstable();
        }
        self.waiting
            .extend(fresh.into_iter().map(|Reverse(fresh)| fresh.state));
        Ok(())
    }
}
