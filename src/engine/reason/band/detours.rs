//! Finds the transitions of a fuzzy band that no word needs, by looking only at their surroundings.
//!
//! Proving a stripe empty is an inclusion of two large automata that differ in a few transitions. Often
//! each run through one of those has a detour, on the same letters and below the band, that rejoins it.
//! Such a transition can be ignored: the detour has fewer transitions in the band, so by induction a
//! word that has a run at all has one without it.

use hashbrown::HashSet;

use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many letters before the transition a detour may begin.
const LONGEST_LEAD: usize = 4;
/// A band with more transitions than this is rarely empty.
const MAX_CANDIDATES: usize = 300;
const STEPS_EACH: u64 = 300_000;

pub struct Detours<'a> {
    pub automaton: &'a Automaton,
    /// The band, in units.
    pub least: u64,
    pub most: u64,
}

impl Detours<'_> {
    /// The (source, target) between which every transition of the band has detours.
    pub fn needless(&self, budget: &Budget) -> Result<HashSet<(State, State)>> {
        let in_band = self
            .automaton
            .arcs()
            .filter(|(_, step)| (self.least..=self.most).contains(&step.units));
        let candidates: Vec<(State, Transition)> = in_band.take(MAX_CANDIDATES + 1).collect();
        let (mut needless, mut needed) = (HashSet::new(), HashSet::new());
        let end = budget.spent() + 4 * STEPS_EACH;
        for &(source, step) in candidates
            .iter()
            .filter(|_| candidates.len() <= MAX_CANDIDATES)
        {
            let check = |budget: &Budget| {
                self.has_detours(
                    source,
                    &[step.letter],
                    step.target,
                    &mut HashSet::new(),
                    budget,
                )
            };
            let is_avoidable = !needed.contains(&(source, step.target))
                && budget.spent() < end
                && budget.attempt(STEPS_EACH, check)? == Some(true);
            if is_avoidable {
                &mut needless
            } else {
                &mut needed
            }
            .insert((source, step.target));
        }
        Ok(&needless - &needed)
    }

    /// Whether every run that reads `lead` from `from` to `to` has a detour. `proved` holds the sets of
    /// states known to keep up with `to`.
    fn has_detours(
        &self,
        from: State,
        lead: &[Letter],
        to: State,
        proved: &mut HashSet<Vec<State>>,
        budget: &Budget,
    ) -> Result<bool> {
        let beside = lead.iter().try_fold(vec![from], |states, &letter| {
            self.below_band(&states, letter, budget)
        })?;
        if proved.contains(&beside) || self.keeps_up(to, beside.clone(), budget)? {
            proved.insert(beside);
            return Ok(true);
        }
        if from == State::START || lead.len() > LONGEST_LEAD {
            return Ok(false);
        }
        for &(earlier, units) in self
            .automaton
            .incoming(budget)?
            .to(from)
            .iter()
            .filter(|arc| arc.1 <= self.most)
        {
            budget.spend(self.automaton.from(earlier).len())?;
            for step in self
                .automaton
                .from(earlier)
                .iter()
                .filter(|step| (step.target, step.units) == (from, units))
            {
                if !self.has_detours(
                    earlier,
                    &[&[step.letter], lead].concat(),
                    to,
                    proved,
                    budget,
                )? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether runs from `beside` below the band can follow every run from `state` until they meet it or both accept.
    fn keeps_up(&self, state: State, beside: Vec<State>, budget: &Budget) -> Result<bool> {
        let (mut queue, mut seen) = (
            std::collections::VecDeque::from([(state, beside)]),
            HashSet::new(),
        );
        while let Some((state, beside)) = queue.pop_front() {
            if beside.binary_search(&state).is_ok() || !seen.insert((state, beside.clone())) {
                continue;
            }
            if beside.is_empty()
                || (self.automaton.accepts(state)
                    && !beside.iter().any(|&other| self.automaton.accepts(other)))
            {
                return Ok(false);
            }
            for same in self
                .automaton
                .from(state)
                .chunk_by(|a, b| a.letter == b.letter)
            {
                let next = self.below_band(&beside, same[0].letter, budget)?;
                let apart = same.iter().filter(|step| {
                    step.units <= self.most && next.binary_search(&step.target).is_err()
                });
                queue.extend(apart.map(|step| (step.target, next.clone())));
            }
        }
        Ok(true)
    }

    fn below_band(&self, states: &[State], letter: Letter, budget: &Budget) -> Result<Vec<State>> {
        let steps = states
            .iter()
            .flat_map(|&state| self.automaton.on(state, letter));
        let mut next: Vec<State> = steps
            .filter(|step| step.units < self.least)
            .map(|step| step.target)
            .collect();
        budget.spend(4 + states.len() + next.len())?;
        next.sort_unstable();
        next.dedup();
        Ok(next)
    }
}
