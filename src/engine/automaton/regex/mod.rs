//! Regular expressions that simplify as they are built.
//!
//! The only rules that assume x + x = x are those that meet an ambiguity. So the expression of an
//! unambiguous automaton is unambiguous, and has the automaton's value in every semiring.

mod folding;
mod simplification;
mod state_elimination;

use std::sync::Arc;

use crate::engine::query::{Letter, repeat_suffix};

/// An expression over letters. A clone shares it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Regex {
    /// How many letters it is written with.
    pub size: usize,
    /// How deep its operators nest.
    pub depth: usize,
    shape: Arc<Outermost>,
}

/// The outermost operator of an expression.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outermost {
    Letter(Letter),
    /// With no parts, the empty word.
    Sequence(Vec<Regex>),
    Either(Vec<Regex>),
    Repeat(Regex, Turns),
}

/// How many times a repeat goes round.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Turns {
    pub least: u64,
    /// `None` for no limit.
    pub most: Option<u64>,
}

impl Regex {
    pub fn shape(&self) -> &Outermost {
        &self.shape
    }

    /// The expression in query syntax.
    pub fn spelled(&self, spell: &dyn Fn(Letter) -> String) -> String {
        let plain = |part: &Self| part.spelled(spell);
        let bracketed = |part: &Self| format!("({})", plain(part));
        match self.shape() {
            Outermost::Letter(letter) => spell(*letter),
            Outermost::Sequence(parts) if parts.is_empty() => "()".into(),
            Outermost::Sequence(parts) => {
                let factor = |part: &Self| match part.shape() {
                    Outermost::Either(_) => bracketed(part),
                    _ => plain(part),
                };
                Vec::from_iter(parts.iter().map(factor)).join("/")
            }
            Outermost::Either(options) => Vec::from_iter(options.iter().map(plain)).join("|"),
            Outermost::Repeat(body, turns) => {
                let body = match body.shape() {
                    Outermost::Letter(letter) if !letter.is_backward() => plain(body),
                    _ => bracketed(body),
                };
                body + &repeat_suffix(turns.least, turns.most)
            }
        }
    }

    fn letter(letter: Letter) -> Self {
        Self {
            size: 1,
            depth: 0,
            shape: Arc::new(Outermost::Letter(letter)),
        }
    }

    fn empty_word() -> Self {
        Self::sequence(Vec::new())
    }

    fn sequence(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Self::compound(Outermost::Sequence(parts))
    }

    /// A choice among distinct options; with none, the empty word.
    fn either(mut options: Vec<Self>) -> Self {
        if options.len() <= 1 {
            return Self::sequence(options);
        }
        options.sort();
        Self::compound(Outermost::Either(options))
    }

    fn repeat(&self, turns: Turns) -> Self {
        if self.size == 0 || turns == Turns::ONCE {
            return self.clone();
        }
        Self::compound(match self.shape() {
            // With a greater least number, the inner repeat would leave gaps among the counts.
            Outermost::Repeat(body, inner) if inner.least <= 1 => {
                Outermost::Repeat(body.clone(), turns.times(*inner))
            }
            _ => Outermost::Repeat(self.clone(), turns),
        })
    }

    fn compound(shape: Outermost) -> Self {
        let children = match &shape {
            Outermost::Letter(letter) => return Self::letter(*letter),
            Outermost::Sequence(parts) | Outermost::Either(parts) => parts.as_slice(),
            Outermost::Repeat(body, _) => std::slice::from_ref(body),
        };
        Self {
            size: children.iter().map(|child| child.size).sum(),
            depth: 1 + children.iter().map(|child| child.depth).max().unwrap_or(0),
            shape: Arc::new(shape),
        }
    }
}

impl Turns {
    const ONCE: Self = Self::exactly(1);
    const AT_MOST_ONCE: Self = Self {
        least: 0,
        most: Some(1),
    };
    const ANY: Self = Self {
        least: 0,
        most: None,
    };

    const fn exactly(count: u64) -> Self {
        Self {
            least: count,
            most: Some(count),
        }
    }

    /// The turns of one repeat after another.
    fn plus(self, other: Self) -> Self {
        Self {
            least: self.least + other.least,
            most: self.most.zip(other.most).map(|(a, b)| a + b),
        }
    }

    /// The turns of one repeat within another.
    fn times(self, other: Self) -> Self {
        Self {
            least: self.least * other.least,
            most: self.most.zip(other.most).map(|(a, b)| a * b),
        }
    }

    /// The turns of either repeat; `None` if a gap lies between them.
    fn union(self, other: Self) -> Option<Self> {
        let reaches = |a: Self, b: Self| a.most.is_none_or(|most| most + 1 >= b.least);
        let union = Self {
            least: self.least.min(other.least),
            most: self.most.zip(other.most).map(|(a, b)| a.max(b)),
        };
        (reaches(self, other) && reaches(other, self)).then_some(union)
    }
}
