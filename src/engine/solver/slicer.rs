//! Spheres, stripes and bounds, with the semiring's type erased.

use std::marker::PhantomData;

use super::side_by_side::{StripePair, side_by_side};
use crate::engine::algebra::{Reading, Weight};
use crate::engine::automaton::Automaton;
use crate::engine::reason::{
    Boundedness, Bounds, Description, Diagram, Listing, Radius, Spheres, StateNamer, StripeListing,
    Sublanguage, boundedness, diagram, stripes,
};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Slices the words of trim automata by weight, in one semiring.
pub trait Slicer: Sync {
    /// An error if the semiring cannot take this K.
    fn check(&self, radius: &Radius, reading: Reading) -> Result<()>;

    /// How many words a sphere has, and a short expression for them.
    fn describe(
        &self,
        automaton: &Automaton,
        radius: &Radius,
        budget: &Budget,
    ) -> Result<Description>;

    /// The first words of a sphere.
    fn list(
        &self,
        automaton: &Automaton,
        radius: &Radius,
        limit: usize,
        budget: &Budget,
    ) -> Result<Listing>;

    /// An automaton of a sphere's words.
    fn diagram(
        &self,
        automaton: &Automaton,
        radius: &Radius,
        name: StateNamer<'_>,
        budget: &Budget,
    ) -> Result<Diagram>;

    /// The first stripes.
    fn stripes(
        &self,
        automaton: &Automaton,
        limit: usize,
        budget: &Budget,
    ) -> Result<StripeListing<Weight>>;

    /// Whether there is a last stripe, and which.
    fn boundedness(&self, automaton: &Automaton, budget: &Budget) -> Result<Boundedness<Weight>>;

    /// The first stripes of two aligned automata. `holds` says of each whether it is proved the
    /// same as the other or stronger.
    fn side_by_side(
        &self,
        automata: [&Automaton; 2],
        holds: [bool; 2],
        budget: &Budget,
    ) -> Result<Vec<StripePair>>;
}

/// The slicer that works by these hooks.
pub const fn slicer<S: Spheres>() -> &'static dyn Slicer {
    &SlicerBy::<S>(PhantomData)
}

struct SlicerBy<S>(PhantomData<fn() -> S>);

impl<S: Spheres> SlicerBy<S> {
    fn bounds(radius: &Radius, reading: Reading) -> Result<Bounds<S::Value>> {
        let k = S::locate(&radius.k, reading.scale)?;
        Ok(Bounds::of_sphere(radius.kind, k))
    }

    fn sphere<'a>(
        automaton: &'a Automaton,
        radius: &Radius,
        budget: &Budget,
    ) -> Result<Option<Sublanguage<'a, S>>> {
        Sublanguage::new(automaton, Self::bounds(radius, automaton.reading)?, budget)
    }
}

impl<S: Spheres> Slicer for SlicerBy<S> {
    fn check(&self, radius: &Radius, reading: Reading) -> Result<()> {
        Self::bounds(radius, reading).map(drop)
    }

    fn describe(
        &self,
        automaton: &Automaton,
        radius: &Radius,
        budget: &Budget,
    ) -> Result<Description> {
        match Self::sphere(automaton, radius, budget)? {
            Some(sphere) => sphere.describe(budget.extras_allowance(), budget),
            None => Ok(Description::EMPTY),
        }
    }

    fn list(
        &self,
        automaton: &Automaton,
        radius: &Radius,
        limit: usize,
        budget: &Budget,
    ) -> Result<Listing> {
        match Self::sphere(automaton, radius, budget)? {
            Some(sphere) => sphere.first_words(None, limit, budget),
            None => Ok(Listing::default()),
        }
    }

    fn diagram(
        &self,
        automaton: &Automaton,
        radius: &Radius,
        name: StateNamer<'_>,
        budget: &Budget,
    ) -> Result<Diagram> {
        diagram::<S>(
            automaton,
            Self::bounds(radius, automaton.reading)?,
            name,
            budget,
        )
    }

    fn stripes(
        &self,
        automaton: &Automaton,
        limit: usize,
        budget: &Budget,
    ) -> Result<StripeListing<Weight>> {
        stripes::<S>(automaton, limit, 2 * budget.extras_allowance(), budget)?
            .try_map(|value| automaton.reading.weight::<S::Algebra>(&value))
    }

    fn boundedness(&self, automaton: &Automaton, budget: &Budget) -> Result<Boundedness<Weight>> {
        boundedness::<S>(automaton, budget)?
            .try_map(|value| automaton.reading.weight::<S::Algebra>(&value))
    }

    fn side_by_side(
        &self,
        automata: [&Automaton; 2],
        holds: [bool; 2],
        budget: &Budget,
    ) -> Result<Vec<StripePair>> {
        side_by_side::<S>(automata, holds, budget)
    }
}
