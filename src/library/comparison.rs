//! How the reasons of two pairs stand to each other, word for word.

use super::reasons::stopped_by;
use super::{Count, Exhausted, Pair, Question, Verdict, Weight, Word};
use crate::engine::compare::{Aligned, Outcome, Side};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// The comparison of a left pair with a right one.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison<'g> {
    /// What the two directions come to.
    pub verdict: Verdict,
    /// The claim that the left is the same as the right or stronger, on every word.
    pub forward: Containment<'g>,
    /// The claim that the right is the same as the left or stronger.
    pub backward: Containment<'g>,
    /// What stopped the search, if the verdict is unknown.
    pub stopped_by: Option<Exhausted>,
    pairs: [Pair<'g>; 2],
    outcomes: [Outcome; 2],
}

/// What became of the claim that one side is the same as the other or stronger.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Containment<'g> {
    /// It is proved.
    #[non_exhaustive]
    Holds {
        /// The argument that proved it.
        method: &'static str,
    },
    /// It is refuted.
    #[non_exhaustive]
    Fails {
        /// The search that found the witness.
        method: &'static str,
        /// A word on which the other side is stronger.
        witness: Counterexample<'g>,
    },
    /// It is open.
    #[non_exhaustive]
    Unknown {
        /// Whether the side is known to have every word of the other.
        has_every_word: bool,
        /// No word with fewer letters than this refutes the claim.
        no_witness_below: usize,
    },
}

/// A word that refutes a [`Containment`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample<'g> {
    /// The word.
    pub word: Word<'g>,
    /// What it weighs for the left pair.
    pub left: Weight,
    /// What it weighs for the right pair.
    pub right: Weight,
    /// The nodes of a strongest path that spells it, on the side where it is stronger.
    pub path: Vec<&'g str>,
}

/// The stripes of one weight on both sides of a comparison.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct StripeComparison {
    /// The weight.
    pub weight: Weight,
    /// The number of the left pair's words of that weight.
    pub left: Count,
    /// The number of the right pair's.
    pub right: Count,
    /// Whether the left inner sphere of this radius includes the right one; `None` if unknown.
    pub left_includes_right: Option<bool>,
    /// Whether the right one includes the left one.
    pub right_includes_left: Option<bool>,
}

impl Question<'_> {
    /// How the reasons of the left (source, target) stand to those of the right: the verdict of
    /// [`Pair::compare`]. It gives up after the timeout, by default five seconds.
    pub fn compare(&self, left: (&str, &str), right: (&str, &str)) -> Result<Verdict> {
        let left = self.pair(left.0, left.1)?;
        let right = self.pair(right.0, right.1)?;
        let budget = self.budget();
        let aligned = align([&left, &right], &budget)?;
        self.solver().proofs.verdict(&aligned, &budget)
    }
}

impl<'g> Pair<'g> {
    /// Compares this pair, the left one, with another, within this one's limits.
    ///
    /// The two may be of different graphs and queries; labels are matched by name. They must be
    /// read in one semiring, with weights on for both or for neither.
    pub fn compare(&self, right: &Self) -> Result<Comparison<'g>> {
        let budget = self.question.budget();
        let aligned = align([self, right], &budget)?;
        let outcomes = self.question.solver().proofs.compare(&aligned, &budget)?;
        let verdict = Verdict::of(&outcomes);
        let stopped_by = stopped_by(verdict == Verdict::Unknown, &budget);

        let [forward, backward] = &outcomes;
        Ok(Comparison {
            verdict,
            forward: right.as_challenger(forward, StrongerSide::Forward, &aligned, &budget)?,
            backward: self.as_challenger(backward, StrongerSide::Backward, &aligned, &budget)?,
            stopped_by,
            pairs: [self.clone(), right.clone()],
            outcomes,
        })
    }

    /// The outcome of the claim that the other side is the same as this one or stronger.
    fn as_challenger(
        &self,
        outcome: &Outcome,
        direction: StrongerSide,
        aligned: &Aligned<'_>,
        budget: &Budget,
    ) -> Result<Containment<'g>> {
        let (method, word, [claimed, challenged]) = match outcome.clone() {
            Outcome::Holds { method } => return Ok(Containment::Holds { method }),
            Outcome::Unknown(known) => {
                return Ok(Containment::Unknown {
                    has_every_word: known.supports_included,
                    no_witness_below: known.no_witness_below,
                });
            }
            Outcome::Fails {
                method,
                word,
                weights,
            } => (method, word, weights),
        };

        // Some path of this side spells the witness, so this side's graph has all its labels.
        let labels = &self.question.graph.labels;
        let own_letter = |&letter: &Letter| {
            let label = labels.find(aligned.label(letter))?;
            Some(Letter::new(label, letter.is_backward()))
        };
        let word: Vec<Letter> = word.iter().filter_map(own_letter).collect();

        let (left, right) = match direction {
            StrongerSide::Forward => (claimed, challenged),
            StrongerSide::Backward => (challenged, claimed),
        };
        let witness = Counterexample {
            word: self.question.word(&word),
            left,
            right,
            path: self.path_of(&word, budget)?,
        };
        Ok(Containment::Fails { method, witness })
    }
}

impl Comparison<'_> {
    /// The first few stripes of both sides, with the inclusion of their inner spheres.
    ///
    /// It only illustrates the verdict, so it gives up early and then has fewer rows. It has none
    /// in a semiring whose order is not decided by inner spheres.
    pub fn stripes(&self) -> Result<Vec<StripeComparison>> {
        let question = &self.pairs[0].question;
        let Ok(slicer) = question.slicer() else {
            return Ok(Vec::new());
        };
        let budget = question.budget();
        let aligned = align(self.pairs.each_ref(), &budget)?;

        let mut rows = Vec::new();
        let holds = self
            .outcomes
            .each_ref()
            .map(|outcome| outcome.holds() == Some(true));
        for row in slicer.side_by_side(aligned.automata(), holds, &budget)? {
            let [left, right] = row.counts.map(Count);
            let [left_includes_right, right_includes_left] = row.includes;
            rows.push(StripeComparison {
                weight: row.weight,
                left,
                right,
                left_includes_right,
                right_includes_left,
            });
        }
        Ok(rows)
    }
}

impl Containment<'_> {
    /// Whether the claim is true; `None` if it is open.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds { .. } => Some(true),
            Self::Fails { .. } => Some(false),
            Self::Unknown { .. } => None,
        }
    }
}

/// Which side is claimed to be the same or stronger: the left one, or the right one.
#[derive(Clone, Copy)]
enum StrongerSide {
    Forward,
    Backward,
}

/// Puts two pairs on one alphabet and one unit.
fn align<'a>(pairs: [&'a Pair<'_>; 2], budget: &Budget) -> Result<Aligned<'a>> {
    let [left, right] = pairs.map(|pair| &pair.question.prepared);
    let are_alike = left.solver.profile.id == right.solver.profile.id
        && left.reading.weighted == right.reading.weighted;
    if !are_alike {
        return Err(ErrorKind::Usage.error(
            "two pairs are compared in one semiring, with weights on for both or for neither",
        ));
    }

    let sides = pairs.map(|pair| Side {
        graph: pair.question.graph,
        product: &pair.product,
    });
    Aligned::new(sides, budget)
}
