//! Leung's test for the limitedness of a distance automaton (1991); exponential in its states.
//!
//! Each letter is a matrix over 0 < 1 < ω < ∞: free, bounded, unbounded and no run. The matrices are
//! closed under product and under stabilization, which stands for repeating a word ever more often.
//! The language is unbounded exactly when some matrix leads from the start to acceptance at best by ω.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::Letter;
use crate::engine::reason::Pattern;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// A pattern whose weights grow without bound, or `None` if the automaton is limited.
pub fn unlimited_pattern(
    automaton: &Automaton,
    is_free: &dyn Fn(&Transition) -> bool,
    budget: &Budget,
) -> Result<Option<Pattern>> {
    let mut monoid = Monoid::default();
    for (letter, matrix) in letter_matrices(automaton, is_free, budget)? {
        monoid.add_generator(matrix, Derivation::Letter(letter));
    }

    // For each matrix that has been looked at, by how many of the generators it has been multiplied.
    let mut multiplied: Vec<usize> = Vec::new();
    while multiplied.len() < monoid.matrices.len()
        || (multiplied.iter()).any(|&count| count < monoid.generators.len())
    {
        for index in 0..monoid.matrices.len() {
            let matrix = monoid.matrices[index].clone();
            budget.spend(matrix.bits.len())?;
            if index == multiplied.len() {
                multiplied.push(0);
                if matrix.accepts(automaton, Ceiling::Any)
                    && !matrix.accepts(automaton, Ceiling::Bounded)
                {
                    return Ok(Some(monoid.pattern(index)));
                }
                if matrix.times(&matrix, budget)? == matrix {
                    monoid.add_generator(matrix.stabilized(budget)?, Derivation::Stabilized(index));
                }
            }

            for place in multiplied[index]..monoid.generators.len() {
                let generator = monoid.generators[place];
                let product = matrix.times(&monoid.matrices[generator], budget)?;
                monoid.add(product, Derivation::Product(index, generator));
            }
            multiplied[index] = monoid.generators.len();
        }
    }
    Ok(None)
}

fn letter_matrices(
    automaton: &Automaton,
    is_free: &dyn Fn(&Transition) -> bool,
    budget: &Budget,
) -> Result<BTreeMap<Letter, Matrix>> {
    let mut matrices = BTreeMap::new();
    for (state, step) in automaton.arcs() {
        if !matrices.contains_key(&step.letter) {
            budget.spend(Matrix::words(automaton.len()))?;
        }
        let matrix =
            (matrices.entry(step.letter)).or_insert_with(|| Matrix::empty(automaton.len()));
        for level in Ceiling::ALL {
            if level != Ceiling::Free || is_free(&step) {
                matrix.set(level, state.index(), step.target.index());
            }
        }
    }
    Ok(matrices)
}

/// The matrices found so far, by number.
#[derive(Default)]
struct Monoid {
    matrices: Interner<Matrix>,
    origins: Vec<Derivation>,
    /// The letters and the stabilizations: every matrix is a product of these.
    generators: Vec<usize>,
}

/// How a matrix came about, by the numbers of earlier ones.
#[derive(Debug, Clone, Copy)]
enum Derivation {
    Letter(Letter),
    Product(usize, usize),
    Stabilized(usize),
}

impl Monoid {
    /// True if the matrix is new.
    fn add(&mut self, matrix: Matrix, origin: Derivation) -> bool {
        let is_new = self.matrices.insert(matrix);
        if is_new {
            self.origins.push(origin);
        }
        is_new
    }

    fn add_generator(&mut self, matrix: Matrix, origin: Derivation) {
        if self.add(matrix, origin) {
            self.generators.push(self.origins.len() - 1);
        }
    }

    /// Recurses only into stabilizations, which nest no deeper than there are states.
    fn pattern(&self, mut index: usize) -> Pattern {
        let mut parts = Vec::new();
        let first = loop {
            match self.origins[index] {
                Derivation::Letter(letter) => break Pattern::Word(vec![letter]),
                Derivation::Stabilized(body) => break Pattern::Power(Box::new(self.pattern(body))),
                Derivation::Product(left, generator) => {
                    parts.push(self.pattern(generator));
                    index = left;
                }
            }
        };
        parts.push(first);
        parts.reverse();
        Pattern::Sequence(parts)
    }
}

/// An entry of a matrix is at most 0, at most 1, or at most ω.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Ceiling {
    Free,
    Bounded,
    Any,
}

impl Ceiling {
    const ALL: [Self; 3] = [Self::Free, Self::Bounded, Self::Any];
}

/// For each level, a bit matrix of the entries that are at most that level.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Matrix {
    states: usize,
    bits: Vec<u64>,
}

impl Matrix {
    fn words(states: usize) -> usize {
        Ceiling::ALL.len() * states * states.div_ceil(64)
    }

    fn empty(states: usize) -> Self {
        let bits = vec![0; Self::words(states)];
        Self { states, bits }
    }

    fn row(&self, level: Ceiling, from: usize) -> Range<usize> {
        let width = self.states.div_ceil(64);
        let start = (level as usize * self.states + from) * width;
        start..start + width
    }

    fn has(&self, level: Ceiling, from: usize, to: usize) -> bool {
        self.bits[self.row(level, from).start + to / 64] >> (to % 64) & 1 == 1
    }

    fn set(&mut self, level: Ceiling, from: usize, to: usize) {
        let word = self.row(level, from).start + to / 64;
        self.bits[word] |= 1 << (to % 64);
    }

    fn accepts(&self, automaton: &Automaton, level: Ceiling) -> bool {
        let mut accepting = automaton.accepting_states();
        accepting.any(|state| self.has(level, State::START.index(), state.index()))
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.product_through(other, |_, _| true, budget)
    }

    /// Repeated ever more often, a run stays below ω only if it passes a state that loops for free.
    fn stabilized(&self, budget: &Budget) -> Result<Self> {
        let may_pass =
            |level, state| level == Ceiling::Any || self.has(Ceiling::Free, state, state);
        self.product_through(self, may_pass, budget)
    }

    /// The product, counting only the runs that `may_pass` their middle state.
    fn product_through(
        &self,
        other: &Self,
        may_pass: impl Fn(Ceiling, usize) -> bool,
        budget: &Budget,
    ) -> Result<Self> {
        let mut product = Self::empty(self.states);
        for level in Ceiling::ALL {
            for from in 0..self.states {
                let row = self.row(level, from);
                for (word, mut bits) in self.bits[row.clone()].iter().copied().enumerate() {
                    budget.spend(1 + bits.count_ones() as usize * row.len() / 2)?;
                    while bits != 0 {
                        let middle = 64 * word + bits.trailing_zeros() as usize;
                        bits &= bits - 1;
                        if may_pass(level, middle) {
                            let onward = &other.bits[other.row(level, middle)];
                            for (known, more) in product.bits[row.clone()].iter_mut().zip(onward) {
                                *known |= more;
                            }
                        }
                    }
                }
            }
        }
        Ok(product)
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::reason::{Boundedness, boundedness};
    use crate::semirings::tropical::{CostSpheres, Tropical};
    use crate::support::budget::Budget;
    use crate::testing::World;

    /// A word costs the lesser of its number of s and its shortest block of r, so only
    /// `(r^n s)^n` is costly.
    #[test]
    fn a_nested_pattern_is_found_where_no_single_cycle_grows() {
        let shortest_block = [
            (0, "t", 2, 0),
            (2, "r", 2, 0),
            (2, "s", 2, 0),
            (2, "s", 3, 0),
            (3, "r", 3, 1),
            (3, "s", 4, 0),
            (4, "r", 4, 0),
            (4, "s", 4, 0),
            (4, "t", 1, 0),
        ];
        let number_of_s = [
            (0, "t", 5, 0),
            (5, "r", 5, 0),
            (5, "s", 5, 1),
            (5, "t", 1, 0),
        ];
        let world = World::<Tropical>::new(&[&shortest_block[..], &number_of_s].concat(), "_*");
        let automaton = world.product(0, 1).automaton;

        let budget = Budget::default();
        let found = boundedness::<CostSpheres<Tropical>>(&automaton, &budget).unwrap();
        let Boundedness::Unbounded { pattern, method } = found else {
            panic!("{found:?}");
        };
        assert_eq!(method, "Leung's algorithm");
        assert!(
            automaton
                .weigh::<Tropical>(&pattern.word(20), &budget)
                .unwrap()
                >= 19
        );
    }
}
