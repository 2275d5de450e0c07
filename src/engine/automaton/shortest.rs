//! Shortest words, weights aside: breadth-first searches.

use std::collections::VecDeque;
use std::mem::replace;

use super::analyses::remembered;
use super::{Automaton, SearchTree, State, Word};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The number of letters to a place that no word leads to.
pub const UNREACHED: u32 = u32::MAX;

impl Automaton {
    /// The fewest letters from each state to acceptance, or [`UNREACHED`].
    pub fn letters_to_go(&self, budget: &Budget) -> Result<&[u32]> {
        let compute = || self.count_letters_to_go(budget);
        Ok(remembered(&self.analyses.letters_to_go, compute)?)
    }

    /// A shortest word from `state` to acceptance.
    pub fn shortest_ending(&self, mut state: State, budget: &Budget) -> Result<Word> {
        let letters_to_go = self.letters_to_go(budget)?;
        let mut word = Word::new();
        while let Some(step) =
            (self.from(state).iter()).find(|step| letters_to_go[step.target] < letters_to_go[state])
        {
            word.push(step.letter);
            state = step.target;
        }
        Ok(word)
    }

    /// A shortest word that leads from one state to another.
    pub fn shortest_word(&self, from: State, to: State, budget: &Budget) -> Result<Option<Word>> {
        let mut tree = SearchTree::new(from);
        let mut seen = vec![false; self.len()];
        seen[from] = true;

        while let Some((index, &state)) = tree.advance() {
            if state == to {
                return Ok(Some(tree.word(index)));
            }
            budget.spend(self.from(state).len() + 1)?;
            for step in self.from(state) {
                if !replace(&mut seen[step.target], true) {
                    tree.push(index, step.letter, step.target);
                }
            }
        }
        Ok(None)
    }

    fn count_letters_to_go(&self, budget: &Budget) -> Result<Vec<u32>> {
        let incoming = self.incoming(budget)?;
        let mut letters = vec![UNREACHED; self.len()];
        let mut queue: VecDeque<State> = self.accepting_states().collect();
        for &state in &queue {
            letters[state] = 0;
        }

        while let Some(state) = queue.pop_front() {
            budget.spend(incoming.to(state).len() + 1)?;
            for &(source, _) in incoming.to(state) {
                if letters[source] == UNREACHED {
                    letters[source] = letters[state] + 1;
                    queue.push_back(source);
                }
            }
        }
        Ok(letters)
    }
}
