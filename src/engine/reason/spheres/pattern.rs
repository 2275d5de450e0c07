//! Families of words with one parameter, such as `(r^n s)^n`.

use crate::engine::automaton::{Automaton, Regex, State, Transition, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A word for each n.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Pattern {
    Word(Word),
    Sequence(Vec<Pattern>),
    /// The pattern n times over.
    Power(Box<Pattern>),
}

/// The words `before turn^n after`.
#[derive(Debug, Clone)]
pub struct Lasso {
    pub before: Word,
    pub turn: Word,
    pub after: Word,
}

impl Pattern {
    pub fn word(&self, n: usize) -> Word {
        match self {
            Self::Word(word) => word.clone(),
            Self::Sequence(parts) => parts.iter().flat_map(|part| part.word(n)).collect(),
            Self::Power(body) => body.word(n).repeat(n),
        }
    }

    /// The pattern as in `t (r^n s)^n`.
    pub fn spelled(&self, spell: &dyn Fn(Letter) -> String) -> String {
        match self {
            Self::Word(word) if word.is_empty() => String::new(),
            Self::Word(word) => Regex::folded(word).spelled(spell),
            Self::Sequence(parts) => {
                let texts = parts.iter().map(|part| part.spelled(spell));
                Vec::from_iter(texts.filter(|text| !text.is_empty())).join(" ")
            }
            Self::Power(body) => match body.word(2)[..] {
                [letter] if !letter.is_backward() => format!("{}^n", body.spelled(spell)),
                _ => format!("({})^n", body.spelled(spell)),
            },
        }
    }
}

impl Lasso {
    /// Accepted words whose turn is a shortest cycle from `state` that starts with `step`.
    pub fn through(
        automaton: &Automaton,
        state: State,
        step: Transition,
        budget: &Budget,
    ) -> Result<Self> {
        let mut turn = vec![step.letter];
        turn.extend(
            automaton
                .shortest_word(step.target, state, budget)?
                .unwrap_or_default(),
        );
        Self::around(automaton, state, turn, state, budget)
    }

    /// `turn`, between a shortest word to `entry` and a shortest one from `exit` to acceptance.
    pub fn around(
        automaton: &Automaton,
        entry: State,
        turn: Word,
        exit: State,
        budget: &Budget,
    ) -> Result<Self> {
        let before = automaton.shortest_word(State::START, entry, budget)?;
        Ok(Self {
            before: before.unwrap_or_default(),
            turn,
            after: automaton.shortest_ending(exit, budget)?,
        })
    }
}

impl From<Lasso> for Pattern {
    fn from(lasso: Lasso) -> Self {
        let turns = Self::Power(Box::new(Self::Word(lasso.turn)));
        Self::Sequence(vec![
            Self::Word(lasso.before),
            turns,
            Self::Word(lasso.after),
        ])
    }
}
