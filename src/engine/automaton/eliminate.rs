//! From an automaton to a regular expression, by eliminating the state that costs least each time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::{Automaton, Regex, State};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Keeps the recursions over an expression shallow.
const DEEPEST: usize = 150;

impl Automaton {
    /// An expression for the words, weights aside; `None` if there are none, or past `most` letters.
    pub fn to_regex(&self, most: usize, budget: &Budget) -> Result<Option<Regex>> {
        if self.is_empty()
            || self.states().any(|state| {
                self.from(state)
                    .chunk_by(|a, b| a.letter == b.letter)
                    .count()
                    > most
            })
        {
            return Ok(None);
        }
        let (entry, exit) = (
            State::from_index(self.len()),
            State::from_index(self.len() + 1),
        );
        let mut net = Net {
            onward: vec![BTreeMap::new(); self.len() + 2],
            before: vec![BTreeSet::new(); self.len() + 2],
        };
        net.add(entry, State::START, Regex::empty_word());
        for state in self.states() {
            budget.spend(8 * self.from(state).len() + 1)?;
            let moves: BTreeSet<_> = self
                .from(state)
                .iter()
                .map(|transition| (transition.target, transition.letter))
                .collect();
            for same in Vec::from_iter(moves).chunk_by(|a, b| a.0 == b.0) {
                net.add(
                    state,
                    same[0].0,
                    Regex::any_of(same.iter().map(|step| step.1)),
                );
            }
            if self.accepts(state) {
                net.add(state, exit, Regex::empty_word());
            }
        }
        let mut queue: BinaryHeap<_> = self
            .states()
            .map(|state| (Reverse(net.cost(state)), state))
            .collect();
        while let Some((Reverse(cost), state)) = queue.pop() {
            budget.spend(8 + net.onward[state].len() + net.before[state].len())?;
            if net.cost(state) > cost {
                queue.push((Reverse(net.cost(state)), state));
            } else if !net.eliminate(state, most, budget)? {
                return Ok(None);
            }
        }
        Ok(net.onward[entry].remove(&exit))
    }
}

/// An automaton whose transitions are expressions.
struct Net {
    onward: Vec<BTreeMap<State, Regex>>,
    before: Vec<BTreeSet<State>>,
}

impl Net {
    fn add(&mut self, from: State, to: State, regex: Regex) -> &Regex {
        self.before[to].insert(from);
        self.onward[from]
            .entry(to)
            .and_modify(|known| *known = known.or(&regex))
            .or_insert(regex)
    }

    /// Delgado and Morais's measure, the letters that eliminating a state would add; then the letters it joins.
    fn cost(&self, state: State) -> (usize, usize) {
        let (onward, before) = (&self.onward[state], &self.before[state]);
        let looping = onward.get(&state).map(|regex| regex.size);
        let (ins, outs) = (
            before.len() - usize::from(looping.is_some()),
            onward.len() - usize::from(looping.is_some()),
        );
        let looping = looping.unwrap_or(0);
        let entering = before
            .iter()
            .map(|&from| self.onward[from][&state].size)
            .sum::<usize>()
            - looping;
        let leaving = onward.values().map(|regex| regex.size).sum::<usize>() - looping;
        let added = entering * outs.saturating_sub(1)
            + leaving * ins.saturating_sub(1)
            + looping * (ins * outs).saturating_sub(1);
        (added, entering + leaving)
    }

    /// False if an expression grew too large.
    fn eliminate(&mut self, state: State, most: usize, budget: &Budget) -> Result<bool> {
        let mut onward = std::mem::take(&mut self.onward[state]);
        let looping = onward
            .remove(&state)
            .map_or_else(Regex::empty_word, |regex| regex.star());
        for to in onward.keys() {
            self.before[*to].remove(&state);
        }
        for from in std::mem::take(&mut self.before[state]) {
            let Some(entering) = self.onward[from].remove(&state) else {
                continue;
            };
            let through = entering.then(&looping);
            for (&to, leaving) in &onward {
                let joined = self.add(from, to, through.then(leaving));
                budget.spend(8 + joined.size)?;
                if joined.size > most || joined.depth > DEEPEST {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
