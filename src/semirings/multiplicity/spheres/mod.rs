//! Spheres of counts: the subset construction on count vectors, capped just past the bound.

mod copies;
mod dfa;
mod upper_bounds;

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use dfa::CountDfa;
use upper_bounds::upper_bounds;

use super::{Multiplicity, ambiguity};
use crate::engine::algebra::Scale;
use crate::engine::automaton::Automaton;
use crate::engine::reason::{
    BoundProof, Bounds, Diagram, Position, Spheres, StateNamer, Sublanguage, WeighedWord,
};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::{Natural, Number};

/// The spheres of whole numbers of paths.
pub struct CountSpheres;

impl Spheres for CountSpheres {
    type Value = Natural;
    type Algebra = Multiplicity;
    type Dfa<'a> = CountDfa<'a>;

    fn locate(k: &Number, _scale: Scale) -> Result<Position<Natural>> {
        let floor = k.floor_at(0);
        Ok(Position::from_floor(floor.units, floor.is_exact))
    }

    fn span(automaton: &Automaton, budget: &Budget) -> Result<Bounds<Natural>> {
        let most = match upper_bounds(automaton, budget)?.of_every_word() {
            Some(Natural::Infinite) | None => Excluded(Natural::Infinite),
            Some(bound) => Included(bound.clone()),
        };
        let least = Included(Natural::ONE);
        Ok(Bounds { least, most })
    }

    fn dfa<'a>(sphere: &Sublanguage<'a, Self>, budget: &Budget) -> Result<CountDfa<'a>> {
        let least = sphere.bounds.least_value().unwrap_or(&Natural::ONE);
        let most = sphere.bounds.most_value().unwrap_or(&Natural::Infinite);
        CountDfa::new(sphere.automaton, least.clone()..=most.clone(), budget)
    }

    fn next(value: &Natural) -> Option<Natural> {
        Some(value.next())
    }

    fn previous(value: &Natural) -> Option<Natural> {
        Some(value.previous())
    }

    fn nth_weight(
        _automaton: &Automaton,
        least: Bound<&Natural>,
        skipped: &Natural,
        _budget: &Budget,
    ) -> Result<Option<Natural>> {
        let first = match least {
            Included(least) => least.clone(),
            Excluded(before) => before.next(),
            Unbounded => Natural::ONE,
        };
        Ok(Some(first.plus(skipped)))
    }

    fn probe(light: &Natural, heavy: Option<&Natural>) -> Option<Natural> {
        let next = light.next().to_big()?;
        Some(Natural::from(match heavy {
            Some(heavy) => (next + heavy.to_big()?) / 2u8,
            None => next * 2u8,
        }))
    }

    fn literal_diagram(
        automaton: &Automaton,
        bounds: &Bounds<Natural>,
        name: StateNamer<'_>,
        budget: &Budget,
    ) -> Result<Option<Diagram>> {
        match (&bounds.least, &bounds.most) {
            (Included(k), Unbounded) => copies::copies(automaton, k.saturated(), name, budget),
            _ => Ok(None),
        }
    }

    fn bound_at_a_glance(automaton: &Automaton, budget: &Budget) -> Result<Option<BoundProof>> {
        match BoundProof::of_finite_language(automaton, budget)? {
            Some(proof) => Ok(Some(proof)),
            None => ambiguity::doubled_transition(automaton, budget),
        }
    }

    fn decide_bound(
        automaton: &Automaton,
        _heaviest: &mut WeighedWord<Natural>,
        budget: &Budget,
    ) -> Result<BoundProof> {
        ambiguity::weber_seidl(automaton, budget)
    }
}
