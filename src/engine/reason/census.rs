//! Counts the words of a band by building its deterministic automaton, as far as an allowance goes.

use super::band::Band;
use crate::engine::algebra::{Natural, Reading, Semiring};
use crate::engine::automaton::{Automaton, State, Transition, Vector};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Remedy, Result};
use crate::support::interner::Interner;
use crate::support::text::grouped;

/// How many words or paths there are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Count {
    /// Possibly infinite.
    Exact(Natural),
    /// Counting ran out. `finite` says that the number is known to be finite.
    AtLeast { least: Natural, finite: bool },
}

impl Count {
    pub const INFINITE: Self = Self::Exact(Natural::Infinite);

    pub fn exact(&self) -> Option<&Natural> {
        if let Self::Exact(count) = self {
            Some(count)
        } else {
            None
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        match (self, other, self.least().plus(other.least())) {
            (Self::Exact(_), Self::Exact(_), sum) | (.., sum @ Natural::Infinite) => {
                Self::Exact(sum)
            }
            (.., least) => Self::AtLeast {
                least,
                finite: self.is_finite() && other.is_finite(),
            },
        }
    }

    /// The count, given that `found` of the things have been seen, and whether those are all.
    pub fn having_seen(self, found: usize, are_all: bool) -> Self {
        match (self, Natural::Small(found as u64)) {
            (Self::AtLeast { .. }, found) if are_all => Self::Exact(found),
            (Self::AtLeast { least, finite }, found) => Self::AtLeast {
                least: least.max(found),
                finite,
            },
            (exact, _) => exact,
        }
    }

    /// How many rows a listing with this `limit` has to find.
    pub fn rows_for(&self, limit: usize) -> Result<usize> {
        if limit == usize::MAX && *self == Self::INFINITE {
            return Err(ErrorKind::Limit
                .error("there are infinitely many")
                .with_remedy(Remedy::GiveLimit));
        }
        Ok(self
            .exact()
            .map_or(limit, |count| count.saturated().min(limit as u64) as usize))
    }

    pub fn least(&self) -> &Natural {
        let (Self::Exact(least) | Self::AtLeast { least, .. }) = self;
        least
    }

    fn is_finite(&self) -> bool {
        if let Self::AtLeast { finite, .. } = self {
            *finite
        } else {
            *self != Self::INFINITE
        }
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Exact(count) => f.write_str(&grouped(count)),
            Self::AtLeast { least, finite } => {
                write!(
                    f,
                    "unknown ({}at least {})",
                    if *finite { "finite, " } else { "" },
                    grouped(least)
                )
            }
        }
    }
}

/// The part of a band's deterministic automaton that has been built so far.
pub struct Explorer<'a, B: Band> {
    band: &'a B,
    pub vectors: Interner<Vector<B::Algebra>>,
    transitions: Vec<Vec<Transition>>,
    waiting: std::collections::VecDeque<State>,
}

impl<'a, B: Band> Explorer<'a, B> {
    pub fn new(band: &'a B) -> Self {
        let mut start = band.automaton().start::<B::Algebra>();
        band.clip(&mut start);
        Self {
            band,
            vectors: Interner::from_iter([start]),
            transitions: vec![Vec::new()],
            waiting: [State::START].into(),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Expands states for about `steps`. Going deep first meets accepting states and cycles soonest.
    pub fn explore(&mut self, steps: u64, deep_first: bool, budget: &Budget) -> Result<()> {
        let end = budget.spent().saturating_add(steps);
        while let Some(&state) = if deep_first {
            self.waiting.back()
        } else {
            self.waiting.front()
        }
        .filter(|_| budget.spent() < end)
        {
            let successors = self
                .band
                .automaton()
                .successors::<B::Algebra>(&self.vectors[state.index()], budget)?;
            budget.spend(8 * successors.len())?;
            if deep_first {
                self.waiting.pop_back()
            } else {
                self.waiting.pop_front()
            };
            let mut fresh = Vec::new();
            for (letter, mut next) in successors {
                self.band.clip(&mut next);
                let Some(estimate) = self.band.estimate(&next) else {
                    continue;
                };
                let size = next.len();
                let (target, is_new) = self.vectors.insert_full(next);
                self.transitions[state].push(Transition {
                    letter,
                    target: State::from_index(target),
                    units: 1,
                });
                if is_new {
                    self.transitions.push(Vec::new());
                    fresh.push((estimate.1, size, State::from_index(target)));
                }
            }
            if deep_first {
                fresh.sort_unstable_by(|a, b| b.cmp(a));
            }
            self.waiting
                .extend(fresh.into_iter().map(|(.., state)| state));
        }
        Ok(())
    }

    /// What is built, untrimmed. Its words all lie in the band.
    pub fn automaton(&self) -> Result<Automaton> {
        let mut automaton = Automaton::empty(Reading::new(Semiring::Boolean, false, 0));
        for (vector, transitions) in self.vectors.iter().zip(&self.transitions) {
            let accepting = self
                .band
                .rank(&self.band.automaton().value::<B::Algebra>(vector))
                .is_some();
            automaton.push_state(accepting, transitions.iter().copied())?;
        }
        Ok(automaton)
    }
}

/// The count, and the deterministic automaton if it was finished. It stops early at a proof of infinity.
pub fn census<B: Band>(
    band: &B,
    allowance: u64,
    budget: &Budget,
) -> Result<(Count, Option<Automaton>)> {
    let (mut explorer, end) = (
        Explorer::new(band),
        budget.spent().saturating_add(allowance),
    );
    let (mut steps, mut least) = (allowance.min(SMALL_ALLOWANCE), Natural::ZERO);
    loop {
        let round = budget.attempt(u64::MAX, |budget| {
            explorer.explore(steps, true, budget)?;
            let (automaton, _) = explorer.automaton()?.trimmed_pair(budget)?;
            Ok((automaton.count_runs(budget)?, automaton))
        })?;
        match round {
            Some((count, automaton)) if explorer.is_complete() => {
                return Ok((Count::Exact(count), Some(automaton)));
            }
            Some((Natural::Infinite, _)) => return Ok((Count::INFINITE, None)),
            Some((count, _)) if budget.spent() < end => {
                (least, steps) = (count, (4 * steps).min(end - budget.spent()))
            }
            other => {
                return Ok((
                    Count::AtLeast {
                        least: other.map_or(least, |round| round.0),
                        finite: false,
                    },
                    None,
                ));
            }
        }
    }
}

/// Enough for any automaton that has a short expression, and over in about a millisecond.
pub const SMALL_ALLOWANCE: u64 = 100_000;
