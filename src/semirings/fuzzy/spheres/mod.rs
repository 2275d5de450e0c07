//! Spheres of clearances: as in the paper, the transitions above k are dropped.

mod detours;
mod dfa;

use std::marker::PhantomData;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use dfa::ClearanceDfa;

use super::{Bottleneck, clearances};
use crate::engine::algebra::Scale;
use crate::engine::automaton::{Automaton, Derived, State, Word};
use crate::engine::reason::{
    BoundProof, Bounds, Construction, Diagram, Position, Spheres, StateNamer, Sublanguage, Veto,
    list,
};
use crate::support::budget::Budget;
use crate::support::decimal::OVERFLOWED;
use crate::support::error::Result;
use crate::support::number::{Natural, Number};

/// The spheres of any bottleneck semiring.
pub struct ClearanceSpheres<A>(PhantomData<A>);

impl<A: Bottleneck> Spheres for ClearanceSpheres<A> {
    type Value = u64;
    type Algebra = A;
    type Dfa<'a> = ClearanceDfa<'a, A>;

    const INNER_SPHERES_ARE_SMALL: bool = true;

    fn locate(k: &Number, scale: Scale) -> Result<Position<u64>> {
        Ok(A::locate(k, scale))
    }

    fn span(automaton: &Automaton, budget: &Budget) -> Result<Bounds<u64>> {
        let clearances = clearances::<A>(automaton, budget)?;
        Ok(Bounds {
            least: clearances.first().copied().map_or(Unbounded, Included),
            most: clearances.last().copied().map_or(Unbounded, Included),
        })
    }

    fn dfa<'a>(sphere: &Sublanguage<'a, Self>, budget: &Budget) -> Result<ClearanceDfa<'a, A>> {
        let least = sphere.bounds.least_value().copied().unwrap_or(0);
        let most = sphere.bounds.most_value().copied().unwrap_or(OVERFLOWED);
        ClearanceDfa::new(sphere.automaton, least..=most, budget)
    }

    fn next(value: &u64) -> Option<u64> {
        value.checked_add(1)
    }

    fn previous(value: &u64) -> Option<u64> {
        value.checked_sub(1)
    }

    fn nth_weight(
        automaton: &Automaton,
        least: Bound<&u64>,
        skipped: &Natural,
        budget: &Budget,
    ) -> Result<Option<u64>> {
        let clearances = clearances::<A>(automaton, budget)?;
        let first = clearances.partition_point(|cost| !(least, Unbounded).contains(cost));
        let index = first.saturating_add(skipped.saturated() as usize);
        Ok(clearances.get(index).copied())
    }

    fn probe(light: &u64, heavy: Option<&u64>) -> Option<u64> {
        let next = light.checked_add(1)?;
        match heavy {
            Some(&heavy) => Some(next.midpoint(heavy)),
            None => next.checked_mul(2),
        }
    }

    /// Stripe by stripe, since the fewest letters to go depend on how high a run may climb.
    fn list(
        sphere: &Sublanguage<'_, Self>,
        veto: Option<Veto<'_>>,
        limit: usize,
        words: &mut Vec<Word>,
        budget: &Budget,
    ) -> Result<()> {
        let automaton = sphere.automaton;
        let mut rest = sphere.bounds.clone();
        while words.len() < limit {
            let next = match veto {
                None => Sublanguage::<Self>::lightest_word_within(automaton, rest.clone(), budget)?
                    .map(|lightest| lightest.weight),
                // The lightest word may be vetoed, so there is no gain in finding it.
                Some(_) => {
                    Self::nth_weight(automaton, rest.least.as_ref(), &Natural::ZERO, budget)?
                }
            };
            let Some(weight) = next.filter(|weight| rest.has_room_for(weight)) else {
                break;
            };

            if let Some(stripe) =
                Sublanguage::<Self>::new(automaton, Bounds::exactly(weight), budget)?
            {
                list(&Self::dfa(&stripe, budget)?, veto, limit, words, budget)?;
            }
            rest.least = Excluded(weight);
        }
        Ok(())
    }

    fn inner_sphere(automaton: &Automaton, k: &u64, budget: &Budget) -> Result<Option<Automaton>> {
        Ok(Some(thresholded::<A>(automaton, *k, budget)?.automaton))
    }

    fn literal_diagram(
        automaton: &Automaton,
        bounds: &Bounds<u64>,
        name: StateNamer<'_>,
        budget: &Budget,
    ) -> Result<Option<Diagram>> {
        if !bounds.is_reached_by(&A::one()) {
            return Ok(None);
        }
        let k = bounds.most_value().copied().unwrap_or(OVERFLOWED);
        let Derived { automaton, origins } = thresholded::<A>(automaton, k, budget)?;
        Ok(Some(Diagram {
            construction: Construction::Thresholded,
            automaton,
            names: origins.into_iter().map(name).collect(),
        }))
    }

    fn bound_at_a_glance(_automaton: &Automaton, _budget: &Budget) -> Result<Option<BoundProof>> {
        Ok(Some(BoundProof::bounded(
            "a word weighs as much as one of its edges",
        )))
    }
}

/// The automaton without its transitions above `k`.
fn thresholded<A: Bottleneck>(
    automaton: &Automaton,
    k: u64,
    budget: &Budget,
) -> Result<Derived<State>> {
    automaton.restricted(budget, |step| automaton.lift::<A>(step.units) <= k)
}
