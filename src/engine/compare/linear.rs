//! The difference A − B of two counting automata as one linear system, in exact integers.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::engine::algebra::Multiplicity;
use crate::engine::automaton::{Automaton, SearchTree, State, Transition, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Sorted by state, with no zero entries.
pub type Difference = Vec<(State, BigInt)>;

/// A word's value is `initial × its letters' matrices × last`. The matrices are non-negative.
#[derive(Debug)]
pub struct Linear {
    pub initial: Difference,
    pub moves: Vec<Vec<Transition>>,
    pub last: Vec<BigInt>,
}

impl Linear {
    /// Bisimilar states are merged across both sides where that is affordable, so what they share cancels.
    pub fn difference(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Self> {
        let mut both = Automaton::empty(a.reading);
        for (automaton, offset) in [(a, 0), (b, a.len())] {
            for state in automaton.states() {
                both.push_state(
                    automaton.accepts(state),
                    automaton.from(state).iter().map(|&step| Transition {
                        target: State::from_index(step.target.index() + offset),
                        ..step
                    }),
                )?;
            }
        }
        let allowance = 2_000_000 + 60 * both.transitions().len() as u64;
        let classes = budget
            .attempt(allowance, |budget| {
                both.bisimilar_classes::<Multiplicity>(budget)
            })?
            .unwrap_or_else(|| both.states().collect());
        let count = classes.iter().max().map_or(0, |&last| last.index() + 1);
        let mut linear = Self {
            initial: Vec::new(),
            moves: vec![Vec::new(); count],
            last: vec![BigInt::ZERO; count],
        };
        for (state, &class) in both.states().zip(&classes) {
            linear.moves[class] = both
                .from(state)
                .iter()
                .map(|&step| Transition {
                    target: classes[step.target],
                    ..step
                })
                .collect();
            linear.last[class] = u8::from(both.accepts(state)).into();
        }
        let starts = [(a, 0, 1), (b, a.len(), -1)]
            .into_iter()
            .filter(|side| !side.0.is_empty());
        linear.initial = summed(
            starts
                .map(|(_, state, sign)| (classes[state], BigInt::from(sign)))
                .collect(),
        );
        Ok(linear)
    }

    /// The system that gives each word the value of its mirror image.
    pub fn reversed(&self) -> Self {
        let (mut moves, mut last) = (vec![Vec::new(); self.len()], vec![BigInt::ZERO; self.len()]);
        for (state, steps) in State::all(self.len()).zip(&self.moves) {
            steps.iter().for_each(|&step| {
                moves[step.target].push(Transition {
                    target: state,
                    ..step
                })
            });
        }
        self.initial
            .iter()
            .for_each(|(state, value)| last[*state] = value.clone());
        Self {
            initial: summed(
                State::all(self.len())
                    .zip(self.last.iter().cloned())
                    .collect(),
            ),
            moves,
            last,
        }
    }

    pub fn len(&self) -> usize {
        self.last.len()
    }

    pub fn value(&self, vector: &[(State, BigInt)]) -> BigInt {
        vector
            .iter()
            .map(|(state, amount)| amount * &self.last[*state])
            .sum()
    }

    /// The next vector for each letter, divided by its common factor: only signs matter to the callers.
    pub fn successors(
        &self,
        vector: &[(State, BigInt)],
        budget: &Budget,
    ) -> Result<Vec<(Letter, Difference)>> {
        let mut by_letter: BTreeMap<Letter, Difference> = BTreeMap::new();
        for (state, amount) in vector {
            budget.spend(effort(amount) * (self.moves[*state].len() + 1))?;
            for step in &self.moves[*state] {
                by_letter
                    .entry(step.letter)
                    .or_default()
                    .push((step.target, amount * step.units));
            }
        }
        Ok(by_letter
            .into_iter()
            .map(|(letter, entries)| (letter, in_lowest_terms(summed(entries))))
            .collect())
    }

    /// A word whose value is not zero; `None` proves equality (Schützenberger 1961, Tzeng 1992).
    /// Only vectors outside the span of earlier ones are followed, so there are at most as many as states.
    pub fn nonzero_word(&self, budget: &Budget) -> Result<Option<Word>> {
        let (mut tree, mut basis) = (
            SearchTree::new(self.initial.clone()),
            BTreeMap::<State, Difference>::new(),
        );
        while let Some((index, vector)) = tree
            .advance()
            .map(|(index, vector)| (index, vector.clone()))
        {
            if !self.value(&vector).is_zero() {
                return Ok(Some(tree.word(index)));
            }
            let mut rest = vector.clone();
            while let Some(row) = rest.first().and_then(|lead| basis.get(&lead.0)) {
                budget.spend(
                    4 * (rest.len() + row.len()) * effort(&rest[0].1).max(effort(&row[0].1)),
                )?;
                let (ours, theirs) = (row[0].1.clone(), -&rest[0].1);
                let scaled = rest.iter().map(|(state, amount)| (*state, amount * &ours));
                rest = in_lowest_terms(summed(
                    scaled
                        .chain(row.iter().map(|(state, amount)| (*state, amount * &theirs)))
                        .collect(),
                ));
            }
            if let Some(&(lead, _)) = rest.first() {
                basis.insert(lead, rest);
                for (letter, next) in self.successors(&vector, budget)? {
                    tree.push(index, letter, next);
                }
            }
        }
        Ok(None)
    }
}

/// About how many steps a multiplication by a number of this size takes.
pub fn effort(number: &BigInt) -> usize {
    4 + (number.bits() as usize / 128).pow(2) / 8 + number.bits() as usize / 64
}

pub fn summed(mut entries: Difference) -> Difference {
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1 += &next.1;
        }
        next.0 == kept.0
    });
    entries.retain(|entry| !entry.1.is_zero());
    entries
}

fn in_lowest_terms(mut vector: Difference) -> Difference {
    divide_by_common_factor(&mut vector, |entry| &mut entry.1);
    vector
}

pub fn divide_by_common_factor<T>(items: &mut [T], number: impl Fn(&mut T) -> &mut BigInt) {
    let mut common = BigInt::ZERO;
    for item in items.iter_mut().map(&number).filter(|item| !item.is_zero()) {
        // One division first: the binary gcd is slow on numbers of unlike size.
        common = if common.is_zero() {
            item.abs()
        } else {
            common.gcd(&(&*item % &common))
        };
        if common.is_one() {
            return;
        }
    }
    if !common.is_zero() {
        items.iter_mut().for_each(|item| *number(item) /= &common);
    }
}
