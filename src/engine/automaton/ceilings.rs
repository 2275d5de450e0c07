//! Upper bounds on the weight that a word can still gather, which steer a search for heavy words.

use super::analyses::remembered;
use super::{Automaton, State, Transition};
use crate::engine::algebra::Semiring;
use crate::support::budget::Budget;
use crate::support::error::Result;

const MAX_LAYERS: usize = 48;
/// Transitions to look at, over all layers.
const MAX_WORK: usize = 2_000_000;

/// For `tropical` and `multiplicity`. The bounds stop at `u64::MAX`, which then means "no bound".
#[derive(Debug)]
pub struct Ceilings {
    /// Layer j bounds, for each state, the words of at most j letters from there.
    layers: Vec<Vec<u64>>,
    /// The bound for words of any length, where one was found.
    overall: Option<Vec<u64>>,
}

impl Ceilings {
    /// At least how many more letters it takes until `suffices` holds of the bounds; `None` if it never will.
    pub fn letters_needed(&self, suffices: impl Fn(&[u64]) -> bool) -> Option<u32> {
        self.overall
            .as_deref()
            .is_none_or(&suffices)
            .then(|| self.layers.partition_point(|layer| !suffices(layer)) as u32)
    }

    /// A bound on the weight of every word.
    pub fn greatest(&self) -> Option<u64> {
        self.overall
            .as_ref()?
            .first()
            .copied()
            .filter(|&bound| bound < u64::MAX)
    }
}

impl Automaton {
    pub fn ceilings(&self, budget: &Budget) -> Result<&Ceilings> {
        remembered(&self.analyses.ceilings, || {
            let to_go = self.letters_to_go(budget)?;
            let (mut layers, mut overall) = (Vec::<Vec<u64>>::new(), None);
            for letters in
                0..(MAX_WORK / (self.transitions().len() + self.len() + 1)).clamp(1, MAX_LAYERS)
            {
                let after = |state: State| {
                    Some(layers.last()?[state]).filter(|_| (to_go[state] as usize) < letters)
                };
                let layer = self
                    .states()
                    .map(|state| self.ceiling(state, after, budget))
                    .collect::<Result<Vec<_>>>()?;
                if layers.last() == Some(&layer)
                    && to_go.iter().all(|&needed| (needed as usize) < letters)
                {
                    overall = Some(layer);
                    break;
                }
                layers.push(layer);
            }
            if overall.is_none() && !self.has_cycle(budget)? {
                let mut bounds = vec![0; self.len()];
                for &state in &self.components(budget)?.order {
                    bounds[state as usize] =
                        self.ceiling(State::new(state), |next| Some(bounds[next]), budget)?;
                }
                overall = Some(bounds);
            }
            // Bounds taken letter by letter miss runs that exclude each other only much later.
            let is_loose = self.semiring() == Semiring::Multiplicity
                && overall
                    .as_ref()
                    .is_none_or(|bounds| bounds.first() > Some(&1));
            if is_loose
                && budget.attempt(MAX_WORK as u64 / 4, |budget| {
                    self.spells_each_word_once(budget)
                })? == Some(true)
            {
                overall = Some(vec![1; self.len()]);
            }
            Ok(Ceilings { layers, overall })
        })
    }

    /// Whether every word has one run, of weight 1: two runs on one word never part and both accept.
    fn spells_each_word_once(&self, budget: &Budget) -> Result<bool> {
        let (mut stack, mut seen) = (
            vec![(State::START, State::START, false)],
            hashbrown::HashSet::new(),
        );
        while let Some((p, q, parted)) = stack.pop() {
            if parted && self.accepts(p) && self.accepts(q) {
                return Ok(false);
            }
            for step in self.from(p) {
                let others = self.on(q, step.letter);
                budget.spend(1 + 2 * others.len())?;
                let parts =
                    |other: &Transition| parted || step.units > 1 || !std::ptr::eq(step, other);
                stack.extend(
                    others
                        .iter()
                        .map(|other| (step.target, other.target, parts(other)))
                        .filter(|&next| seen.insert(next)),
                );
            }
        }
        Ok(true)
    }

    fn ceiling(
        &self,
        state: State,
        after: impl Fn(State) -> Option<u64>,
        budget: &Budget,
    ) -> Result<u64> {
        let transitions = self.from(state);
        budget.spend(transitions.len() + 1)?;
        Ok(if self.semiring() == Semiring::Multiplicity {
            let by_letter = transitions
                .chunk_by(|a, b| a.letter == b.letter)
                .map(|same| {
                    same.iter()
                        .filter_map(|step| Some(after(step.target)?.saturating_mul(step.units)))
                        .fold(0, u64::saturating_add)
                });
            by_letter.fold(u64::from(self.accepts(state)), u64::max)
        } else {
            transitions
                .iter()
                .filter_map(|step| Some(after(step.target)?.saturating_add(step.units)))
                .fold(0, u64::max)
        })
    }
}
