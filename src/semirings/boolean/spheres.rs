//! Every word weighs true, so a sphere holds all of them or none.

use super::Boolean;
use crate::engine::algebra::Scale;
use crate::engine::automaton::Automaton;
use crate::engine::reason::{AllWords, BoundProof, Bounds, Position, Spheres, Sublanguage};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;

pub struct TruthSpheres;

impl Spheres for TruthSpheres {
    type Value = bool;
    type Algebra = Boolean;
    type Dfa<'a> = AllWords<'a>;

    /// True stands for 1, and false for 0.
    fn locate(k: &Number, _scale: Scale) -> Result<Position<bool>> {
        let is_exact = *k == Number::ZERO || *k == Number::ONE;
        Ok(Position::from_floor(*k >= Number::ONE, is_exact))
    }

    fn span(_automaton: &Automaton, _budget: &Budget) -> Result<Bounds<bool>> {
        Ok(Bounds::exactly(true))
    }

    fn dfa<'a>(sphere: &Sublanguage<'a, Self>, budget: &Budget) -> Result<AllWords<'a>> {
        AllWords::new(sphere.automaton, budget)
    }

    fn bound_at_a_glance(_automaton: &Automaton, _budget: &Budget) -> Result<Option<BoundProof>> {
        Ok(Some(BoundProof::bounded("every word weighs true")))
    }
}
