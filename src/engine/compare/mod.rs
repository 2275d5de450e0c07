//! Whether one reason language is the same as another or stronger, word for word.
//!
//! Each direction has a list of methods. They take turns, cheapest first, with an allowance of steps that
//! triples each round, so one that diverges starves no other and the outcome does not depend on the clock.
//! Every method errs only against the claim: its proofs are exact, and its witnesses are checked here.

mod align;
mod classes;
mod cone;
mod cycles;
mod inclusion;
mod linear;
mod methods;
mod pumping;
mod runs;
mod side_by_side;
mod simplex;
mod simulation;
#[cfg(test)]
mod tests;
mod vector_pairs;

use std::fmt;

pub use align::{Aligned, Side};
pub use classes::classes;
use methods::{Claim, Method};
pub use side_by_side::side_by_side;

use crate::engine::algebra::Natural;
use crate::engine::automaton::{Automaton, State, Word};
use crate::support::budget::Budget;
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

impl Verdict {
    pub(crate) const ALL: [Self; 5] = [
        Self::Equal,
        Self::Stronger,
        Self::Weaker,
        Self::Incomparable,
        Self::Unknown,
    ];

    pub(crate) fn of([forward, backward]: &[Outcome; 2]) -> Self {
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

/// The end of one direction: the claim that A is the same as B or stronger.
#[derive(Debug, Clone)]
pub enum Outcome {
    Holds {
        method: &'static str,
    },
    /// `weights` are the word's in A and in B.
    Fails {
        method: &'static str,
        word: Word,
        weights: [Natural; 2],
    },
    Unknown(Established),
}

/// What is known of a claim that is still open.
#[derive(Debug, Clone, Copy, Default)]
pub struct Established {
    pub supports_included: bool,
    /// No word shorter than this refutes the claim.
    pub no_witness_below: usize,
}

impl Outcome {
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds { .. } => Some(true),
            Self::Fails { .. } => Some(false),
            Self::Unknown(_) => None,
        }
    }
}

/// What one method came to.
enum Finding {
    Proved,
    /// A word that may refute the claim.
    Suspect(Word),
    /// The method has nothing more to offer.
    Spent,
}

/// Both directions, left over right first.
pub fn compare(aligned: &Aligned<'_>, budget: &Budget) -> Result<[Outcome; 2]> {
    let ([left, right], [left_twins, right_twins]) = (aligned.automata(), &aligned.twins);
    let mut directions = [
        Direction::new(left, right, right_twins),
        Direction::new(right, left, left_twins),
    ];
    budget.timed(|budget| decide(&mut directions, budget))?;
    Ok(directions.map(Direction::outcome))
}

/// One direction, within the caller's time.
fn contains(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Outcome> {
    let mut directions = [Direction::new(a, b, &[])];
    budget.timed(|budget| decide(&mut directions, budget))?;
    let [direction] = directions;
    Ok(direction.outcome())
}

fn decide(directions: &mut [Direction<'_>], budget: &Budget) -> Result<()> {
    let mut steps = 30_000
        + 8 * directions
            .iter()
            .map(|direction| direction.claim.size())
            .max()
            .unwrap_or(0) as u64;
    while directions
        .iter()
        .any(|direction| !direction.methods.is_empty())
    {
        directions
            .iter_mut()
            .try_for_each(|direction| direction.take_turns(steps, budget))?;
        steps = steps.saturating_mul(3);
    }
    Ok(())
}

struct Direction<'a> {
    claim: Claim<'a>,
    methods: Vec<Method>,
    settled: Option<Outcome>,
}

impl<'a> Direction<'a> {
    /// `twins` gives for each state of `b` the state of `a` at the same node and query state, if any.
    fn new(a: &'a Automaton, b: &'a Automaton, twins: &'a [Option<State>]) -> Self {
        Self {
            claim: Claim::new(a, b, twins),
            methods: Method::all_for(a.semiring()),
            settled: None,
        }
    }

    fn take_turns(&mut self, steps: u64, budget: &Budget) -> Result<()> {
        for method in std::mem::take(&mut self.methods) {
            let steps = method.share(steps, self.claim.a.semiring());
            let method_name = method.name();
            self.settled =
                match budget.attempt(steps, |budget| self.claim.run(method, steps, budget))? {
                    None => {
                        self.methods.push(method);
                        None
                    }
                    Some(Finding::Proved) => Some(Outcome::Holds {
                        method: method_name,
                    }),
                    Some(Finding::Suspect(word)) => {
                        self.claim
                            .refutation(&word, budget)?
                            .map(|weights| Outcome::Fails {
                                method: method_name,
                                word,
                                weights,
                            })
                    }
                    Some(Finding::Spent) => None,
                };
            if self.settled.is_some() {
                self.methods.clear();
                break;
            }
        }
        Ok(())
    }

    fn outcome(self) -> Outcome {
        self.settled
            .unwrap_or(Outcome::Unknown(self.claim.established))
    }
}
