//! Words: the labels along a path, each with its direction.

use std::fmt;
use std::ops::Deref;

use super::Spelling;
use crate::engine::automaton::Regex;
use crate::engine::graph::LabelId;
use crate::engine::query::Letter;
use crate::support::interner::Interner;

/// A sequence of labels, each walked forwards or backwards.
///
/// It displays as the query that matches it alone, with long repetitions folded: `r/^s/t{40}`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Word<'g>(Vec<DirectedLabel<'g>>);

/// One letter of a [`Word`]. It displays as its label, after a `^` if that is walked backwards.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DirectedLabel<'g> {
    /// The label's full name.
    pub label: &'g str,
    /// Whether the edge is walked from its target to its source.
    pub is_backward: bool,
}

impl<'g> Word<'g> {
    /// The word of these letters, whose labels `name` knows.
    pub(super) fn of(letters: &[Letter], name: impl Fn(Letter) -> &'g str) -> Self {
        let directed = |&letter: &Letter| DirectedLabel {
            label: name(letter),
            is_backward: letter.is_backward(),
        };
        Self(letters.iter().map(directed).collect())
    }
}

impl<'g> Deref for Word<'g> {
    type Target = [DirectedLabel<'g>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Spelling::default().word(self).text)
    }
}

impl fmt::Display for DirectedLabel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_backward {
            f.write_str("^")?;
        }
        f.write_str(self.label)
    }
}

/// A word as a query, with its repetitions folded.
pub(crate) struct FoldedWord {
    pub text: String,
    /// How many labels the text is written with.
    pub size: usize,
}

impl Spelling {
    /// The query that matches just this word.
    pub fn word(&self, word: &[DirectedLabel<'_>]) -> FoldedWord {
        let mut labels = Interner::default();
        let mut letters = Vec::with_capacity(word.len());
        for letter in word {
            let (number, _) = labels.insert_full(letter.label);
            letters.push(Letter::new(LabelId::from_index(number), letter.is_backward));
        }

        let folded = Regex::folded(&letters);
        let spell = |letter: Letter| self.letter(letter, labels[letter.label().index()]);
        FoldedWord {
            text: folded.spelled(&spell),
            size: folded.size,
        }
    }
}
