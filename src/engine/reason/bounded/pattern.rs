//! A family of words with one parameter, such as `(r^n s)^n`.

use crate::engine::automaton::{Regex, Word};
use crate::engine::query::Letter;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Pattern {
    Word(Word),
    Sequence(Vec<Pattern>),
    /// The pattern n times over.
    Power(Box<Pattern>),
}

impl Pattern {
    /// `u v^n w`.
    pub fn lasso([before, turn, after]: [Word; 3]) -> Self {
        Self::Sequence(vec![
            Self::Word(before),
            Self::Power(Box::new(Self::Word(turn))),
            Self::Word(after),
        ])
    }

    pub fn word(&self, n: usize) -> Word {
        match self {
            Self::Word(word) => word.clone(),
            Self::Sequence(parts) => parts.iter().flat_map(|part| part.word(n)).collect(),
            Self::Power(body) => body.word(n).repeat(n),
        }
    }

    pub fn spelled(&self, spell: &dyn Fn(Letter) -> String) -> String {
        match self {
            Self::Word(word) if word.is_empty() => String::new(),
            Self::Word(word) => Regex::folded(word).spelled(spell),
            Self::Sequence(parts) => parts
                .iter()
                .map(|part| part.spelled(spell))
                .filter(|text| !text.is_empty())
                .collect::<Vec<_>>()
                .join(" "),
            Self::Power(body) if matches!(body.word(2)[..], [letter] if !letter.is_backward()) => {
                format!("{}^n", body.spelled(spell))
            }
            Self::Power(body) => format!("({})^n", body.spelled(spell)),
        }
    }
}
