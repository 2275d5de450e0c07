//! From an automaton to a regular expression, by eliminating the state that costs least each time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::mem::take;

use super::{Regex, Turns};
use crate::engine::automaton::{Automaton, State};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Keeps the recursions over an expression shallow.
const MAX_DEPTH: usize = 150;

impl Automaton {
    /// An expression for the words, weights aside; `None` if there are none, or past `max_letters`.
    pub fn to_regex(&self, max_letters: usize, budget: &Budget) -> Result<Option<Regex>> {
        let is_too_wide = |state: State| self.by_letter(state).count() > max_letters;
        if self.is_empty() || self.states().any(is_too_wide) {
            return Ok(None);
        }

        let mut generalized = Generalized::of(self, budget)?;
        let mut queue: BinaryHeap<_> = self
            .states()
            .map(|state| (Reverse(generalized.growth(state)), state))
            .collect();
        while let Some((Reverse(queued_growth), state)) = queue.pop() {
            budget.spend(8 + generalized.onward[state].len() + generalized.before[state].len())?;
            let growth = generalized.growth(state);
            if growth > queued_growth {
                queue.push((Reverse(growth), state));
            } else if !generalized.eliminate(state, max_letters, budget)? {
                return Ok(None);
            }
        }
        Ok(generalized.onward[generalized.entry].remove(&generalized.exit))
    }
}

/// An automaton whose transitions are expressions, with one way in and one way out.
struct Generalized {
    onward: Vec<BTreeMap<State, Regex>>,
    before: Vec<BTreeSet<State>>,
    entry: State,
    exit: State,
}

/// What eliminating a state would do to the expressions. The least goes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct EliminationCost {
    /// Delgado and Morais's measure.
    letters_added: usize,
    letters_joined: usize,
}

impl Generalized {
    fn of(automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let mut generalized = Self {
            onward: vec![BTreeMap::new(); automaton.len() + 2],
            before: vec![BTreeSet::new(); automaton.len() + 2],
            entry: State::from_index(automaton.len()),
            exit: State::from_index(automaton.len() + 1),
        };
        generalized.add(generalized.entry, State::START, Regex::empty_word());

        for state in automaton.states() {
            budget.spend(8 * automaton.from(state).len() + 1)?;
            let mut letters_to: BTreeMap<State, Vec<Regex>> = BTreeMap::new();
            for parallel in automaton.parallel_groups(state) {
                let letters = letters_to.entry(parallel[0].target).or_default();
                letters.push(Regex::letter(parallel[0].letter));
            }
            for (target, letters) in letters_to {
                generalized.add(state, target, Regex::either(letters));
            }
            if automaton.accepts(state) {
                generalized.add(state, generalized.exit, Regex::empty_word());
            }
        }
        Ok(generalized)
    }

    /// Adds an alternative between two states, and gives all that now leads there.
    fn add(&mut self, from: State, to: State, regex: Regex) -> &Regex {
        self.before[to].insert(from);
        self.onward[from]
            .entry(to)
            .and_modify(|known| *known = known.or(&regex))
            .or_insert(regex)
    }

    fn growth(&self, state: State) -> EliminationCost {
        let onward = &self.onward[state];
        let before = &self.before[state];
        let has_loop = onward.contains_key(&state);
        let ins = before.len() - usize::from(has_loop);
        let outs = onward.len() - usize::from(has_loop);

        let size_from = |&from: &State| self.onward[from][&state].size;
        let looping = onward.get(&state).map_or(0, |regex| regex.size);
        let entering = before.iter().map(size_from).sum::<usize>() - looping;
        let leaving = onward.values().map(|regex| regex.size).sum::<usize>() - looping;
        EliminationCost {
            letters_added: entering * outs.saturating_sub(1)
                + leaving * ins.saturating_sub(1)
                + looping * (ins * outs).saturating_sub(1),
            letters_joined: entering + leaving,
        }
    }

    /// False if an expression grew too large.
    fn eliminate(&mut self, state: State, max_letters: usize, budget: &Budget) -> Result<bool> {
        let mut onward = take(&mut self.onward[state]);
        let looping = match onward.remove(&state) {
            Some(turn) => turn.repeat(Turns::ANY),
            None => Regex::empty_word(),
        };
        for &to in onward.keys() {
            self.before[to].remove(&state);
        }

        for from in take(&mut self.before[state]) {
            let Some(entering) = self.onward[from].remove(&state) else {
                continue; // The state's own loop, which is already gone.
            };
            let through = entering.then(&looping);
            for (&to, leaving) in &onward {
                let joined = self.add(from, to, through.then(leaving));
                budget.spend(8 + joined.size)?;
                if joined.size > max_letters || joined.depth > MAX_DEPTH {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
