//! What a semiring must say about itself to have spheres, stripes and bounds.

use std::fmt::Debug;
use std::ops::Bound;

use super::{BoundProof, Bounds, Diagram, Position, StateNamer, Sublanguage, WeighedWord};
use crate::engine::algebra::{Algebra, Scale};
use crate::engine::automaton::{Automaton, Word};
use crate::engine::reason::dfa::LazyDfa;
use crate::engine::reason::listing::Veto;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::{Natural, Number};

/// The spheres of one semiring, or of a family. Every automaton here is trim and not empty.
///
/// Values sort in the order of the stripes, so "light" and "heavy" mean early and late in it.
/// A default is a method that is right in any semiring, or the answer that nothing is known.
pub trait Spheres: Sized + 'static {
    type Value: Clone + Ord + Debug;
    type Algebra: Algebra<Value = Self::Value>;
    type Dfa<'a>: LazyDfa;

    /// Whether [`Self::inner_sphere`] is no larger than the automaton, and so the way to count one.
    const INNER_SPHERES_ARE_SMALL: bool = false;

    /// Where a user's K lies among the values.
    fn locate(k: &Number, scale: Scale) -> Result<Position<Self::Value>>;

    /// Bounds that hold the weight of every word.
    fn span(automaton: &Automaton, budget: &Budget) -> Result<Bounds<Self::Value>>;

    /// The words of a sphere, in whatever order finds one and counts them soonest.
    fn dfa<'a>(sphere: &Sublanguage<'a, Self>, budget: &Budget) -> Result<Self::Dfa<'a>>;

    /// The value just after this one, in what the paper calls a discrete semiring.
    fn next(_value: &Self::Value) -> Option<Self::Value> {
        None
    }

    /// The value just before this one, likewise.
    fn previous(_value: &Self::Value) -> Option<Self::Value> {
        None
    }

    /// Of the weights from `least` on that a word could have, the one after `skipped` others.
    fn nth_weight(
        _automaton: &Automaton,
        _least: Bound<&Self::Value>,
        _skipped: &Natural,
        _budget: &Budget,
    ) -> Result<Option<Self::Value>> {
        Ok(None)
    }

    /// A value about halfway from `light` to `heavy`, or with no `heavy` about twice `light`.
    /// It only steers the search for a bound.
    fn probe(_light: &Self::Value, _heavy: Option<&Self::Value>) -> Option<Self::Value> {
        None
    }

    /// Appends the sphere's first words until `words` holds `limit`.
    fn list(
        sphere: &Sublanguage<'_, Self>,
        veto: Option<Veto<'_>>,
        limit: usize,
        words: &mut Vec<Word>,
        budget: &Budget,
    ) -> Result<()> {
        sphere.list_by_length(veto, limit, words, budget)
    }

    /// A word of the least weight that occurs in the sphere.
    fn lightest_word(
        sphere: &Sublanguage<'_, Self>,
        budget: &Budget,
    ) -> Result<Option<WeighedWord<Self::Value>>> {
        sphere.probe_for_lightest_word(budget)
    }

    /// True if it is proved that every word has a lighter one, so that no stripe is the first.
    fn lacks_a_lightest_word(_automaton: &Automaton, _budget: &Budget) -> Result<bool> {
        Ok(false)
    }

    /// Whether a sphere of an infinite language is finite, where that shows without counting.
    fn is_finite(_sphere: &Sublanguage<'_, Self>, _budget: &Budget) -> Result<Option<bool>> {
        Ok(None)
    }

    /// A trim automaton for the words of weight at most `k`.
    fn inner_sphere(
        _automaton: &Automaton,
        _k: &Self::Value,
        _budget: &Budget,
    ) -> Result<Option<Automaton>> {
        Ok(None)
    }

    /// The paper's own construction of a sphere, where it has one and that is small.
    fn literal_diagram(
        _automaton: &Automaton,
        _bounds: &Bounds<Self::Value>,
        _name: StateNamer<'_>,
        _budget: &Budget,
    ) -> Result<Option<Diagram>> {
        Ok(None)
    }

    /// Whether the weights have a bound, if that shows in linear time.
    fn bound_at_a_glance(automaton: &Automaton, budget: &Budget) -> Result<Option<BoundProof>> {
        BoundProof::of_finite_language(automaton, budget)
    }

    /// Whether the weights have a bound. It may search for as long as the budget lasts, and
    /// improves `heaviest` with the words that it meets.
    fn decide_bound(
        automaton: &Automaton,
        heaviest: &mut WeighedWord<Self::Value>,
        budget: &Budget,
    ) -> Result<BoundProof> {
        super::climb::<Self>(automaton, heaviest, budget)?;
        Ok(BoundProof::CLIMBED)
    }
}
