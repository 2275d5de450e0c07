//! Whether the weights of a pair's reasons have a greatest value.

use super::{Exhausted, Pair, Reason, Weight, Word};
use crate::engine::reason::{Boundedness, Pattern, WeighedWord};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many words of a growing pattern are given.
const EXAMPLES: usize = 3;

/// What is known of the greatest weight among a pair's reasons. Each `method` is the argument that
/// settled whether there is one.
///
/// Where [stripes descend](super::Question::stripes_descend) the bound is the least weight, and
/// "heavier" and "grow" are to be read the other way round.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound<'g> {
    /// The pair is no answer, so there is nothing to bound.
    NoWords,
    /// No word weighs more than this one.
    #[non_exhaustive]
    Exact {
        /// A word of the greatest weight.
        heaviest: Reason<'g>,
        /// Why there is a bound.
        method: &'static str,
    },
    /// There is a bound, but the search for it stopped.
    #[non_exhaustive]
    AtLeast {
        /// The heaviest word that was found.
        heaviest: Reason<'g>,
        /// Why there is a bound.
        method: &'static str,
        /// What stopped the search.
        stopped_by: Exhausted,
    },
    /// The weights grow without end.
    #[non_exhaustive]
    Unbounded {
        /// Words that show it.
        growth: Growth<'g>,
        /// Why they grow.
        method: &'static str,
    },
    /// The search stopped before it settled whether there is a bound.
    #[non_exhaustive]
    Unknown {
        /// The heaviest word that was found.
        heaviest: Reason<'g>,
        /// What stopped the search.
        stopped_by: Exhausted,
    },
}

/// A family of words whose weights grow without end.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Growth<'g> {
    /// The family, with the parameter n: `(r^n s)^n`.
    pub pattern: String,
    /// Its words for n = 1, 2 and 3.
    pub examples: Vec<WeightedWord<'g>>,
}

/// A word and what it weighs.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightedWord<'g> {
    /// The word.
    pub word: Word<'g>,
    /// The plus of the weights of all paths that spell it.
    pub weight: Weight,
}

impl Bound<'_> {
    /// Whether there is a bound; `None` if that is unknown.
    pub fn is_bounded(&self) -> Option<bool> {
        match self {
            Self::NoWords | Self::Exact { .. } | Self::AtLeast { .. } => Some(true),
            Self::Unbounded { .. } => Some(false),
            Self::Unknown { .. } => None,
        }
    }
}

impl<'g> Pair<'g> {
    /// Decides whether the weights of the pair's reasons are bounded, and finds the bound.
    pub fn bound(&self) -> Result<Bound<'g>> {
        let budget = self.question.budget();
        let slicer = self.question.slicer()?;
        let found = slicer.boundedness(&self.product.automaton, &budget)?;
        let stopped_by = budget.exhausted().unwrap_or(Exhausted::Time);
        let reason = |WeighedWord { word, weight }| self.reason(&word, weight, &budget);

        Ok(match found {
            Boundedness::Empty => Bound::NoWords,
            Boundedness::Bounded {
                heaviest,
                exact: true,
                method,
            } => Bound::Exact {
                heaviest: reason(heaviest)?,
                method,
            },
            Boundedness::Bounded {
                heaviest,
                exact: false,
                method,
            } => Bound::AtLeast {
                heaviest: reason(heaviest)?,
                method,
                stopped_by,
            },
            Boundedness::Unbounded { pattern, method } => Bound::Unbounded {
                growth: self.growth(&pattern, &budget)?,
                method,
            },
            Boundedness::Unknown { heaviest } => Bound::Unknown {
                heaviest: reason(heaviest)?,
                stopped_by,
            },
        })
    }

    fn growth(&self, pattern: &Pattern, budget: &Budget) -> Result<Growth<'g>> {
        let mut examples = Vec::new();
        for n in 1..=EXAMPLES {
            let word = pattern.word(n);
            examples.push(WeightedWord {
                word: self.question.word(&word),
                weight: self.weight_of(&word, budget)?,
            });
        }

        let pattern = pattern.spelled(&|letter| self.question.spell_letter(letter));
        Ok(Growth { pattern, examples })
    }
}
