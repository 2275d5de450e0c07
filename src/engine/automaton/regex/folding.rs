//! One word as an expression, with its long repetitions folded.

use super::{Regex, Turns};
use crate::engine::query::Letter;

const MAX_PERIOD: usize = 12;
/// Fewer letters, or fewer turns, are easier to read written out.
const MIN_FOLDED_LETTERS: usize = 4;
const MIN_FOLDED_TURNS: usize = 3;

/// The first `period` letters of a word, `turns` times over.
#[derive(Clone, Copy)]
struct Repetition {
    period: usize,
    turns: usize,
}

impl Regex {
    /// The word, written as in `r{5001}` or `(r/s){40}`.
    pub fn folded(word: &[Letter]) -> Self {
        let mut parts = Vec::new();
        let mut rest = word;
        while !rest.is_empty() {
            let repetition = Repetition::longest_at_start(rest);
            let letters = rest[..repetition.period].iter().copied();
            let turn = Self::sequence(letters.map(Self::letter).collect());
            parts.push(turn.repeat(Turns::exactly(repetition.turns as u64)));
            rest = &rest[repetition.letters()..];
        }
        Self::sequence(parts)
    }
}

impl Repetition {
    /// The one that covers the most letters, with the shortest period; or else the first letter.
    fn longest_at_start(word: &[Letter]) -> Self {
        let mut longest = Self {
            period: 1,
            turns: 1,
        };
        for period in 1..=MAX_PERIOD.min(word.len()) {
            let chunks = word.chunks_exact(period);
            let turns = chunks.take_while(|chunk| *chunk == &word[..period]).count();
            let found = Self { period, turns };
            let is_worthwhile = turns >= MIN_FOLDED_TURNS && found.letters() >= MIN_FOLDED_LETTERS;
            if is_worthwhile && found.letters() > longest.letters() {
                longest = found;
            }
        }
        longest
    }

    fn letters(self) -> usize {
        self.period * self.turns
    }
}
