//! Spheres of real weights.
//!
//! These are probabilistic automata, for which it is undecidable whether any word passes a
//! threshold (Paz, 1971). So the searches are exact, but they are sure to end only when the words
//! are finitely many or their weights have a finite sum.

mod dfa;
mod prospects;

use std::ops::Bound::{Excluded, Included, Unbounded};

use dfa::ShareDfa;
use prospects::Prospects;

use super::Real;
use crate::engine::algebra::Scale;
use crate::engine::automaton::Automaton;
use crate::engine::reason::{
    BoundProof, Bounds, Lasso, Position, Spheres, Sublanguage, WeighedWord, climb,
};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;

/// The steps for trying cycles, before the search for a bound begins.
const CYCLE_STEPS: u64 = 20_000_000;

/// The spheres of sums of decimal weights.
pub struct ShareSpheres;

impl Spheres for ShareSpheres {
    type Value = Number;
    type Algebra = Real;
    type Dfa<'a> = ShareDfa<'a>;

    fn locate(k: &Number, _scale: Scale) -> Result<Position<Number>> {
        Ok(Position::At(k.clone()))
    }

    fn span(automaton: &Automaton, budget: &Budget) -> Result<Bounds<Number>> {
        let prospects = Prospects::of(automaton, budget)?;
        let most = match prospects.most[0].clone() {
            most if most.is_infinite() => Excluded(most),
            most => Included(most),
        };
        let least = Excluded(Number::ZERO);
        Ok(Bounds { least, most })
    }

    fn dfa<'a>(sphere: &Sublanguage<'a, Self>, budget: &Budget) -> Result<ShareDfa<'a>> {
        ShareDfa::new(sphere.automaton, sphere.bounds.clone(), budget)
    }

    fn probe(light: &Number, heavy: Option<&Number>) -> Option<Number> {
        let two = Number::from(2);
        match heavy {
            Some(heavy) => (light + heavy).checked_div(&two),
            None => Some(light * &two),
        }
    }

    /// The terms of an infinite series with a finite sum come ever closer to 0.
    fn lacks_a_lightest_word(automaton: &Automaton, budget: &Budget) -> Result<bool> {
        Ok(automaton.has_cycle(budget)? && Prospects::of(automaton, budget)?.converges())
    }

    /// With a finite sum, all but finitely many words are lighter than any given weight.
    fn is_finite(sphere: &Sublanguage<'_, Self>, budget: &Budget) -> Result<Option<bool>> {
        let converges = Prospects::of(sphere.automaton, budget)?.converges();
        Ok(converges.then_some(sphere.bounds.least != Unbounded))
    }

    fn decide_bound(
        automaton: &Automaton,
        heaviest: &mut WeighedWord<Number>,
        budget: &Budget,
    ) -> Result<BoundProof> {
        if Prospects::of(automaton, budget)?.converges() {
            return Ok(BoundProof::bounded(
                "all words together have a finite weight",
            ));
        }
        let lasso = budget.attempt(CYCLE_STEPS, |budget| growing_lasso(automaton, budget))?;
        if let Some(lasso) = lasso.flatten() {
            return Ok(BoundProof::unbounded(
                "a cycle multiplies by more than 1",
                lasso,
            ));
        }
        climb::<Self>(automaton, heaviest, budget)?;
        Ok(BoundProof::CLIMBED)
    }
}

/// A shortest cycle through some transition whose word leads from a state back to it with a weight
/// above 1.
fn growing_lasso(automaton: &Automaton, budget: &Budget) -> Result<Option<Lasso>> {
    let components = automaton.components(budget)?;
    for (state, step) in automaton.arcs() {
        budget.spend(1)?;
        if !components.together(state, step.target) {
            continue;
        }
        budget.spend(automaton.len() / 16)?;
        let lasso = Lasso::through(automaton, state, step, budget)?;
        let after_turn = automaton.read::<Real>(vec![(state, Number::ONE)], &lasso.turn, budget)?;
        if (after_turn.iter()).any(|(end, weight)| *end == state && *weight > Number::ONE) {
            return Ok(Some(lasso));
        }
    }
    Ok(None)
}
