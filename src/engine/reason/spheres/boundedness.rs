//! Whether a language has a last stripe, and which.

use super::{Bounds, Pattern, Spheres, Sublanguage, WeighedWord};
use crate::engine::automaton::Automaton;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Whether the weights of a language have a bound. `method` says how that was settled.
#[derive(Debug)]
pub enum Boundedness<Value> {
    /// There are no words.
    Empty,
    /// `exact` is false if the search ran out, and the word is only the heaviest found.
    Bounded {
        heaviest: WeighedWord<Value>,
        exact: bool,
        method: &'static str,
    },
    Unbounded {
        pattern: Pattern,
        method: &'static str,
    },
    /// The search ran out.
    Unknown { heaviest: WeighedWord<Value> },
}

/// A proof that the weights grow without bound, or that they do not.
#[derive(Debug)]
pub struct BoundProof {
    pub method: &'static str,
    /// Words whose weights pass every bound; `None` if there is a bound.
    pub pattern: Option<Pattern>,
}

impl<Value> Boundedness<Value> {
    /// The same finding with its weight in another form.
    pub fn try_map<Other>(
        self,
        convert: impl Fn(Value) -> Result<Other>,
    ) -> Result<Boundedness<Other>> {
        let converted = |WeighedWord { word, weight }| {
            convert(weight).map(|weight| WeighedWord { word, weight })
        };
        Ok(match self {
            Self::Empty => Boundedness::Empty,
            Self::Bounded {
                heaviest,
                exact,
                method,
            } => Boundedness::Bounded {
                heaviest: converted(heaviest)?,
                exact,
                method,
            },
            Self::Unbounded { pattern, method } => Boundedness::Unbounded { pattern, method },
            Self::Unknown { heaviest } => Boundedness::Unknown {
                heaviest: converted(heaviest)?,
            },
        })
    }
}

impl BoundProof {
    /// What is proved when [`climb`] ends.
    pub const CLIMBED: Self = Self::bounded("a complete search finds no heavier word");

    pub const fn bounded(method: &'static str) -> Self {
        Self {
            method,
            pattern: None,
        }
    }

    pub fn unbounded(method: &'static str, pattern: impl Into<Pattern>) -> Self {
        Self {
            method,
            pattern: Some(pattern.into()),
        }
    }

    /// Bounded if the automaton has finitely many words, and otherwise nothing.
    pub fn of_finite_language(automaton: &Automaton, budget: &Budget) -> Result<Option<Self>> {
        let is_finite = !automaton.has_cycle(budget)?;
        Ok(is_finite.then_some(Self::bounded("there are finitely many words")))
    }
}

/// Decides whether there is a bound, and if so finds it.
pub fn boundedness<S: Spheres>(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Boundedness<S::Value>> {
    let Some(mut heaviest) = Sublanguage::<S>::any_word_within(automaton, Bounds::ALL, budget)?
    else {
        return Ok(Boundedness::Empty);
    };

    // A glance takes linear time, so a large graph must not lose it to the clock.
    let mut proof = S::bound_at_a_glance(automaton, budget)?;
    let finished = budget.timed(|budget| {
        if proof.is_none() {
            proof = Some(S::decide_bound(automaton, &mut heaviest, budget)?);
        }
        if let Some(BoundProof { pattern: None, .. }) = proof {
            climb::<S>(automaton, &mut heaviest, budget)?;
        }
        Ok(())
    })?;

    let Some(BoundProof { method, pattern }) = proof else {
        return Ok(Boundedness::Unknown { heaviest });
    };
    Ok(match pattern {
        Some(pattern) => Boundedness::Unbounded { pattern, method },
        None => Boundedness::Bounded {
            heaviest,
            exact: finished.is_some(),
            method,
        },
    })
}

/// Improves `heaviest` until no word is heavier, so it ends only if the language is bounded.
///
/// Asking for any heavier word at all takes turns with bold probes, which double or bisect.
pub fn climb<S: Spheres>(
    automaton: &Automaton,
    heaviest: &mut WeighedWord<S::Value>,
    budget: &Budget,
) -> Result<()> {
    let any_word = |bounds| Sublanguage::<S>::any_word_within(automaton, bounds, budget);
    let mut out_of_reach = None;
    while let Some(heavier) = any_word(Bounds::above(heaviest.weight.clone()))? {
        *heaviest = heavier;

        let probe = S::probe(&heaviest.weight, out_of_reach.as_ref());
        if let Some(probe) = probe.filter(|probe| *probe > heaviest.weight) {
            match any_word(Bounds::at_least(probe.clone()))? {
                Some(much_heavier) => *heaviest = much_heavier,
                None => out_of_reach = Some(probe),
            }
        }
    }
    Ok(())
}
