//! Spheres of costs: the product with the paper's mask automaton, built lazily and pruned.

mod dfa;
mod endings;
mod listing;
mod mask;
mod upper_bounds;

use std::marker::PhantomData;
use std::ops::Bound::{Included, Unbounded};

use dfa::CostDfa;
pub use mask::mask;
use upper_bounds::upper_bounds;

use super::{Additive, bounds};
use crate::engine::algebra::Scale;
use crate::engine::automaton::{Automaton, State, Transition, Word};
use crate::engine::reason::{
    BoundProof, Bounds, Diagram, Position, Spheres, StateNamer, Sublanguage, Veto, WeighedWord,
    climb,
};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;

/// The spheres of any additive semiring.
pub struct CostSpheres<A>(PhantomData<A>);

impl<A: Additive> Spheres for CostSpheres<A> {
    type Value = A::Value;
    type Algebra = A;
    type Dfa<'a> = CostDfa<'a, A>;

    fn locate(k: &Number, scale: Scale) -> Result<Position<A::Value>> {
        A::locate(k, scale)
    }

    fn span(automaton: &Automaton, budget: &Budget) -> Result<Bounds<A::Value>> {
        let upper_bounds = upper_bounds::<A>(automaton, budget)?;
        Ok(Bounds {
            least: Included(automaton.strongest_weight::<A>(budget)?),
            most: upper_bounds
                .of_every_word()
                .cloned()
                .map_or_else(A::dearest, Included),
        })
    }

    fn dfa<'a>(sphere: &Sublanguage<'a, Self>, budget: &Budget) -> Result<CostDfa<'a, A>> {
        match sphere.bounds.most {
            Unbounded => CostDfa::by_length(sphere.automaton, sphere.bounds.clone(), budget),
            _ => CostDfa::by_cost(sphere.automaton, sphere.bounds.clone(), budget),
        }
    }

    fn next(value: &A::Value) -> Option<A::Value> {
        A::next(value)
    }

    fn probe(light: &A::Value, heavy: Option<&A::Value>) -> Option<A::Value> {
        let light = A::approximate(light) + A::GRAIN;
        Some(A::with_cost_near(match heavy {
            Some(heavy) => light.midpoint(A::approximate(heavy)),
            None => 2.0 * light,
        }))
    }

    fn list(
        sphere: &Sublanguage<'_, Self>,
        veto: Option<Veto<'_>>,
        limit: usize,
        words: &mut Vec<Word>,
        budget: &Budget,
    ) -> Result<()> {
        listing::list_by_cost(sphere, veto, limit, words, budget)
    }

    fn lightest_word(
        sphere: &Sublanguage<'_, Self>,
        budget: &Budget,
    ) -> Result<Option<WeighedWord<A::Value>>> {
        let mut words = Vec::new();
        Self::list(sphere, None, 1, &mut words, budget)?;
        let first = words.pop();
        first.map(|word| sphere.weighed(word, budget)).transpose()
    }

    /// Infinitely many words cost at most k exactly when a free cycle lies on a run that cheap.
    fn is_finite(sphere: &Sublanguage<'_, Self>, budget: &Budget) -> Result<Option<bool>> {
        let Sublanguage { automaton, bounds } = sphere;
        let free = bounds::free_components::<A>(automaton, budget)?;
        let so_far = automaton.costs_so_far::<A>(budget)?;
        let to_go = automaton.costs_to_go::<A>(budget)?;

        let on_free_cycles = automaton.states().filter(|&state| free.on_cycle(state));
        let cheapest_through = |state: State| A::times(&so_far[state].cost, &to_go[state].cost);
        Ok(match on_free_cycles.map(cheapest_through).min() {
            Some(endless) if bounds.contains(&endless) => Some(false),
            Some(endless) if !bounds.is_reached_by(&endless) => None,
            // Finitely many words are cheap enough, and so infinitely many are dearer.
            _ => Some(bounds.most != Unbounded),
        })
    }

    /// The product with the mask, in which a state holds what has been spent.
    fn inner_sphere(
        automaton: &Automaton,
        k: &A::Value,
        budget: &Budget,
    ) -> Result<Option<Automaton>> {
        let to_go = automaton.costs_to_go::<A>(budget)?;
        let expand = |(state, spent): &(State, A::Value), found: &mut Vec<Transition<_>>| {
            budget.spend(automaton.from(*state).len() * A::effort(spent))?;
            for step in automaton.from(*state) {
                let spent = A::times(spent, &automaton.lift::<A>(step.units));
                if A::times(&spent, &to_go[step.target].cost) <= *k {
                    found.push(step.to((step.target, spent)));
                }
            }
            Ok(automaton.accepts(*state) && spent <= k)
        };
        let start = (State::START, A::one());
        let masked = Automaton::explore(automaton.reading, start, budget, expand)?;
        Ok(Some(masked.automaton.trimmed(budget)?.automaton))
    }

    fn literal_diagram(
        automaton: &Automaton,
        bounds: &Bounds<A::Value>,
        name: StateNamer<'_>,
        budget: &Budget,
    ) -> Result<Option<Diagram>> {
        match bounds.most_value().and_then(A::to_units) {
            Some(k) if bounds.is_reached_by(&A::one()) => mask::masked(automaton, k, name, budget),
            _ => Ok(None),
        }
    }

    fn bound_at_a_glance(automaton: &Automaton, budget: &Budget) -> Result<Option<BoundProof>> {
        match BoundProof::of_finite_language(automaton, budget)? {
            Some(proof) => Ok(Some(proof)),
            None => bounds::by_free_cycles::<A>(automaton, budget),
        }
    }

    fn decide_bound(
        automaton: &Automaton,
        heaviest: &mut WeighedWord<A::Value>,
        budget: &Budget,
    ) -> Result<BoundProof> {
        let mut climbing = |budget: &Budget| climb::<Self>(automaton, heaviest, budget);
        bounds::limitedness::<A>(automaton, &mut climbing, budget)
    }
}
