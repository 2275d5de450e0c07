//! Finds the transitions of a range that no word needs, by looking only at their surroundings.
//!
//! Proving a stripe empty is an inclusion of two large automata that differ in a few transitions.
//! Often each run through one of those has a detour, on the same letters and below the range, that
//! rejoins it. Such a transition can be ignored: the detour has fewer transitions in the range, so by
//! induction a word that has a run at all has one without it.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use hashbrown::HashSet;

use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many letters before the transition a detour may begin.
const MAX_LEAD: usize = 4;
/// A range with more transitions than this is rarely empty.
const MAX_CANDIDATES: usize = 300;
const STEPS_EACH: u64 = 300_000;

pub struct Detours<'a> {
    automaton: &'a Automaton,
    /// The cost of so many units.
    cost: &'a dyn Fn(u64) -> u64,
    range: RangeInclusive<u64>,
}

impl<'a> Detours<'a> {
    pub fn new(
        automaton: &'a Automaton,
        cost: &'a dyn Fn(u64) -> u64,
        range: RangeInclusive<u64>,
    ) -> Self {
        Self {
            automaton,
            cost,
            range,
        }
    }

    /// The sources and targets between which every transition of the range has detours.
    pub fn needless(&self, budget: &Budget) -> Result<HashSet<(State, State)>> {
        let mut needless = HashSet::new();
        let mut needed = HashSet::new();
        let end = budget.spent() + 4 * STEPS_EACH;

        for (source, step) in self.candidates() {
            let ends = (source, step.target);
            let check = |budget: &Budget| {
                self.has_detours(
                    source,
                    &[step.letter],
                    step.target,
                    &mut HashSet::new(),
                    budget,
                )
            };
            let is_avoidable = !needed.contains(&ends)
                && budget.spent() < end
                && budget.attempt(STEPS_EACH, check)? == Some(true);
            if is_avoidable {
                needless.insert(ends);
            } else {
                needed.insert(ends);
            }
        }
        Ok(&needless - &needed)
    }

    /// The transitions of the range, if they are few and anything lies below it.
    fn candidates(&self) -> Vec<(State, Transition)> {
        if *self.range.start() == 0 {
            return Vec::new();
        }
        let arcs = self.automaton.arcs();
        let in_range = arcs.filter(|(_, step)| self.range.contains(&(self.cost)(step.units)));
        let mut candidates = Vec::from_iter(in_range.take(MAX_CANDIDATES + 1));
        if candidates.len() > MAX_CANDIDATES {
            candidates.clear();
        }
        candidates
    }

    /// Whether every run that reads `lead` from `from` to `to` has a detour.
    ///
    /// `proved` holds the sets of states that are known to keep up with `to`.
    fn has_detours(
        &self,
        from: State,
        lead: &[Letter],
        to: State,
        proved: &mut HashSet<Vec<State>>,
        budget: &Budget,
    ) -> Result<bool> {
        let mut beside = vec![from];
        for &letter in lead {
            beside = self.step_below_range(&beside, letter, budget)?;
        }
        if proved.contains(&beside) || self.keeps_up(to, beside.clone(), budget)? {
            proved.insert(beside);
            return Ok(true);
        }
        if from == State::START || lead.len() > MAX_LEAD {
            return Ok(false);
        }

        // The detour may have to leave a letter sooner, whichever way the run came.
        for &(earlier, units) in self.automaton.incoming(budget)?.to(from) {
            if self.is_above_range(units) {
                continue;
            }
            budget.spend(self.automaton.from(earlier).len())?;
            for step in self.automaton.from(earlier) {
                if step.target == from && step.units == units {
                    let longer = [&[step.letter], lead].concat();
                    if !self.has_detours(earlier, &longer, to, proved, budget)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Whether runs from `beside`, below the range, can follow every run from `state` until they
    /// meet it or both accept.
    fn keeps_up(&self, state: State, beside: Vec<State>, budget: &Budget) -> Result<bool> {
        let automaton = self.automaton;
        let mut queue = VecDeque::from([(state, beside)]);
        let mut seen = HashSet::new();

        while let Some((state, beside)) = queue.pop_front() {
            let has_met = beside.binary_search(&state).is_ok();
            if has_met || !seen.insert((state, beside.clone())) {
                continue;
            }
            let can_accept = beside.iter().any(|&other| automaton.accepts(other));
            if beside.is_empty() || (automaton.accepts(state) && !can_accept) {
                return Ok(false);
            }
            for steps in automaton.by_letter(state) {
                let next = self.step_below_range(&beside, steps[0].letter, budget)?;
                for step in steps {
                    if !self.is_above_range(step.units) && next.binary_search(&step.target).is_err()
                    {
                        queue.push_back((step.target, next.clone()));
                    }
                }
            }
        }
        Ok(true)
    }

    fn step_below_range(
        &self,
        states: &[State],
        letter: Letter,
        budget: &Budget,
    ) -> Result<Vec<State>> {
        let mut next: Vec<State> = states
            .iter()
            .flat_map(|&state| self.automaton.on(state, letter))
            .filter(|step| (self.cost)(step.units) < *self.range.start())
            .map(|step| step.target)
            .collect();
        budget.spend(4 + states.len() + next.len())?;
        next.sort_unstable();
        next.dedup();
        Ok(next)
    }

    fn is_above_range(&self, units: u64) -> bool {
        (self.cost)(units) > *self.range.end()
    }
}
