//! Leung's test for the limitedness of a distance automaton (1991); exponential in the number of states.
//!
//! Each letter is a matrix over 0 < 1 < ω < ∞: free, bounded, unbounded and no run. The matrices are closed
//! under product and under stabilization, which stands for repeating a word ever more often. The language is
//! unbounded exactly when some matrix leads from the start to acceptance at best by ω.

use std::collections::BTreeMap;

use super::Pattern;
use crate::engine::automaton::Automaton;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

const FREE: usize = 0;
const BOUNDED: usize = 1;
const ANY: usize = 2;

/// For each of the three levels, a bit matrix of the entries that are at most that level.
type Matrix = Vec<u64>;

/// How a matrix came about, by the numbers of earlier ones.
#[derive(Debug, Clone, Copy)]
enum Origin {
    Letter(Letter),
    Product(usize, usize),
    Stabilized(usize),
}

/// A pattern whose weights grow without bound, or `None` if the automaton is limited.
pub fn unlimited_pattern(automaton: &Automaton, budget: &Budget) -> Result<Option<Pattern>> {
    let size = Size {
        states: automaton.len(),
        words: automaton.len().div_ceil(64),
    };
    let mut letters: BTreeMap<Letter, Matrix> = BTreeMap::new();
    for (state, step) in automaton.arcs() {
        if !letters.contains_key(&step.letter) {
            budget.spend(size.cells())?;
        }
        let matrix = letters
            .entry(step.letter)
            .or_insert_with(|| vec![0; size.cells()]);
        for level in usize::from(step.units > 0)..=ANY {
            matrix[size.row(level, state.index()).start + step.target.index() / 64] |=
                1 << (step.target.get() % 64);
        }
    }
    let (mut matrices, mut origins, mut generators) =
        (Interner::<Matrix>::default(), Vec::new(), Vec::new());
    for (letter, matrix) in letters {
        if matrices.insert(matrix) {
            generators.push(origins.len());
            origins.push(Origin::Letter(letter));
        }
    }
    let accepts_at = |matrix: &Matrix, level: usize| {
        automaton
            .states()
            .any(|state| automaton.accepts(state) && size.has(matrix, level, 0, state.index()))
    };
    // For each matrix, by how many of the generators it has been multiplied.
    let mut multiplied: Vec<usize> = Vec::new();
    while multiplied.len() < matrices.len()
        || multiplied.iter().any(|&count| count < generators.len())
    {
        for index in 0..matrices.len() {
            let matrix = matrices[index].clone();
            if index == multiplied.len() {
                multiplied.push(0);
                if accepts_at(&matrix, ANY) && !accepts_at(&matrix, BOUNDED) {
                    return Ok(Some(pattern(index, &origins)));
                }
                if size.product(&matrix, &matrix, false, budget)? == matrix
                    && matrices.insert(size.product(&matrix, &matrix, true, budget)?)
                {
                    generators.push(origins.len());
                    origins.push(Origin::Stabilized(index));
                }
            }
            budget.spend(size.cells())?;
            for &generator in
                &generators[std::mem::replace(&mut multiplied[index], generators.len())..]
            {
                if matrices.insert(size.product(&matrix, &matrices[generator], false, budget)?) {
                    origins.push(Origin::Product(index, generator));
                }
            }
        }
    }
    Ok(None)
}

/// Recurses only into stabilizations, which nest no deeper than there are states.
fn pattern(mut index: usize, origins: &[Origin]) -> Pattern {
    let mut parts = Vec::new();
    while let Origin::Product(left, generator) = origins[index] {
        parts.push(pattern(generator, origins));
        index = left;
    }
    match origins[index] {
        Origin::Letter(letter) => parts.push(Pattern::Word(vec![letter])),
        Origin::Stabilized(body) => parts.push(Pattern::Power(Box::new(pattern(body, origins)))),
        Origin::Product(..) => {}
    }
    parts.reverse();
    Pattern::Sequence(parts)
}

#[derive(Debug, Clone, Copy)]
struct Size {
    states: usize,
    /// 64-bit words in a row.
    words: usize,
}

impl Size {
    fn cells(self) -> usize {
        3 * self.states * self.words
    }

    fn row(self, level: usize, state: usize) -> std::ops::Range<usize> {
        let start = (level * self.states + state) * self.words;
        start..start + self.words
    }

    fn has(self, matrix: &Matrix, level: usize, from: usize, to: usize) -> bool {
        matrix[self.row(level, from).start + to / 64] >> (to % 64) & 1 == 1
    }

    /// With `stabilizing`, a run stays below ω only if it passes a state that loops for free.
    fn product(
        self,
        left: &Matrix,
        right: &Matrix,
        stabilizing: bool,
        budget: &Budget,
    ) -> Result<Matrix> {
        let mut result = vec![0; self.cells()];
        for level in FREE..=ANY {
            for from in 0..self.states {
                for (word, mut bits) in left[self.row(level, from)].iter().copied().enumerate() {
                    budget.spend(1 + bits.count_ones() as usize * self.words / 2)?;
                    while bits != 0 {
                        let middle = 64 * word + bits.trailing_zeros() as usize;
                        bits &= bits - 1;
                        if !stabilizing || level == ANY || self.has(left, FREE, middle, middle) {
                            result[self.row(level, from)]
                                .iter_mut()
                                .zip(&right[self.row(level, middle)])
                                .for_each(|(cell, more)| *cell |= more);
                        }
                    }
                }
            }
        }
        Ok(result)
    }
}
