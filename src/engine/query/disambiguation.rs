//! Gives each word of a query one run, without determinizing where that can be avoided.

use hashbrown::HashSet;

use super::{Guard, QueryAutomaton, QueryState, QueryTransition};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::grouped;

const MAX_STATES: usize = 250_000;
/// For each way of trying when the result is needed: about half a second.
const MAX_STEPS: u64 = 30_000_000;
/// For a try whose result would only be welcome.
const MAX_OPTIONAL_STEPS: u64 = 200_000;

impl QueryAutomaton {
    /// Fewer runs make smaller products, but only counting needs them, so this never tries hard.
    pub(super) fn deterministic_if_no_larger(self, budget: &Budget) -> Result<Self> {
        // The guards would be cut into pieces that nobody who reads the automaton could place.
        if self.guards().next().is_some() {
            return Ok(self);
        }
        let max_states = 2 * self.len() + 4;
        match self.try_determinizing(max_states, MAX_OPTIONAL_STEPS, budget)? {
            Some(deterministic) if deterministic.len() <= self.len() => Ok(deterministic),
            _ => Ok(self),
        }
    }

    /// An automaton for the same paths, with one accepting run for each.
    pub(super) fn unambiguous(self, budget: &Budget) -> Result<Self> {
        let is_ambiguous = budget.attempt(MAX_STEPS, |budget| self.is_ambiguous(budget))?;
        if is_ambiguous == Some(false) {
            return Ok(self);
        }

        // Deterministic from the end is as good as from the start, and either may be exponentially
        // the smaller.
        let inverse = self.inverse();
        for max_states in [4 * self.len() + 64, MAX_STATES] {
            if let Some(forwards) = self.try_determinizing(max_states, MAX_STEPS, budget)? {
                return Ok(forwards);
            }
            if let Some(backwards) = inverse.try_determinizing(max_states, MAX_STEPS, budget)? {
                return Ok(backwards.inverse());
            }
        }

        let limit = grouped(MAX_STATES);
        Err(ErrorKind::Limit.error(format!(
            "counting needs an automaton that matches each word in one way, and this query's \
             passes the limit of {limit} states; write the query so that its alternatives do not \
             overlap"
        )))
    }

    fn try_determinizing(
        &self,
        max_states: usize,
        max_steps: u64,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let outcome = budget.attempt(max_steps, |budget| self.determinized(max_states, budget))?;
        Ok(outcome.flatten())
    }

    /// Whether two runs on one word part and both accept. With guards it may say so of runs that
    /// no one path has.
    fn is_ambiguous(&self, budget: &Budget) -> Result<bool> {
        let mut stack = vec![TwoRuns::START];
        let mut seen = HashSet::new();
        while let Some(runs) = stack.pop() {
            if runs.have_parted && self.may_both_accept(runs, budget)? {
                return Ok(true);
            }
            for ours in self.from(runs.lower) {
                budget.spend(8 * self.from(runs.higher).len())?;
                for theirs in self.from(runs.higher) {
                    if ours.backward != theirs.backward || !ours.labels.overlaps(&theirs.labels) {
                        continue;
                    }
                    if !may_both_pass(&ours.leaving, &theirs.leaving, budget)? {
                        continue;
                    }
                    let next = runs.moved_by(ours, theirs);
                    if seen.insert(next) {
                        stack.push(next);
                    }
                }
            }
        }
        Ok(false)
    }

    fn may_both_accept(&self, runs: TwoRuns, budget: &Budget) -> Result<bool> {
        match (self.ending(runs.lower), self.ending(runs.higher)) {
            (Some(ours), Some(theirs)) => may_both_pass(ours, theirs, budget),
            _ => Ok(false),
        }
    }
}

fn may_both_pass(ours: &Guard, theirs: &Guard, budget: &Budget) -> Result<bool> {
    if ours == theirs {
        return Ok(true);
    }
    budget.spend(ours.cost())?;
    Ok(ours.overlaps(theirs))
}

/// The states of two runs on one word. Which run is which does not matter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TwoRuns {
    lower: QueryState,
    higher: QueryState,
    have_parted: bool,
}

impl TwoRuns {
    const START: Self = Self {
        lower: QueryState::START,
        higher: QueryState::START,
        have_parted: false,
    };

    fn moved_by(self, a: &QueryTransition, b: &QueryTransition) -> Self {
        Self {
            lower: a.target.min(b.target),
            higher: a.target.max(b.target),
            have_parted: self.have_parted || a.target != b.target || a.leaving != b.leaving,
        }
    }
}
