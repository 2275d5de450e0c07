//! What a comparison comes to, in each direction and in all.

use std::fmt;

use crate::engine::algebra::Weight;
use crate::engine::automaton::Word;
use crate::support::error::Result;

/// How the left pair's reasons stand to the right pair's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every word weighs the same for both.
    Equal,
    /// No word is weaker on the left, and some word is stronger.
    Stronger,
    /// No word is stronger on the left, and some word is weaker.
    Weaker,
    /// Each side is stronger on some word.
    Incomparable,
    /// A direction was neither proved nor refuted within the budget.
    Unknown,
}

/// The end of one direction: the claim that A is the same as B or stronger.
#[derive(Debug, Clone)]
pub enum Outcome<W = Weight> {
    /// The claim is proved.
    Holds { method: &'static str },
    /// The claim is refuted by a word, which has `weights` in A and in B.
    Fails {
        method: &'static str,
        word: Word,
        weights: [W; 2],
    },
    /// The claim is open.
    Unknown(Established),
}

/// What is known of a claim that is still open.
#[derive(Debug, Clone, Copy, Default)]
pub struct Established {
    /// Whether A is known to have every word of B.
    pub supports_included: bool,
    /// No word shorter than this refutes the claim.
    pub no_witness_below: usize,
}

impl Verdict {
    pub(crate) const ALL: [Self; 5] = [
        Self::Equal,
        Self::Stronger,
        Self::Weaker,
        Self::Incomparable,
        Self::Unknown,
    ];

    /// What both directions come to, left over right first.
    pub(crate) fn of<W>([forward, backward]: &[Outcome<W>; 2]) -> Self {
        match (forward.holds(), backward.holds()) {
            (Some(true), Some(true)) => Self::Equal,
            (Some(true), Some(false)) => Self::Stronger,
            (Some(false), Some(true)) => Self::Weaker,
            (Some(false), Some(false)) => Self::Incomparable,
            _ => Self::Unknown,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Equal => "equal",
            Self::Stronger => "stronger",
            Self::Weaker => "weaker",
            Self::Incomparable => "incomparable",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl<W> Outcome<W> {
    /// Whether the claim is true; `None` if it is open.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds { .. } => Some(true),
            Self::Fails { .. } => Some(false),
            Self::Unknown(_) => None,
        }
    }

    /// The same outcome with its weights as results show them.
    pub(super) fn shown(self, show: impl Fn(&W) -> Result<Weight>) -> Result<Outcome> {
        Ok(match self {
            Self::Holds { method } => Outcome::Holds { method },
            Self::Fails {
                method,
                word,
                weights: [ours, theirs],
            } => Outcome::Fails {
                method,
                word,
                weights: [show(&ours)?, show(&theirs)?],
            },
            Self::Unknown(established) => Outcome::Unknown(established),
        })
    }
}
