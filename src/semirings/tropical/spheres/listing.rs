//! Lists a sphere cheapest first, in windows of cost, since only a closed range has finitely many
//! vectors.

use std::ops::Bound::{Excluded, Included, Unbounded};

use super::CostSpheres;
use super::dfa::CostDfa;
use crate::engine::automaton::Word;
use crate::engine::reason::{Bounds, Sublanguage, Veto, list};
use crate::semirings::tropical::Additive;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How far past the cheapest word's cost the first words are looked for, as shares of it.
const SLACKS: [f64; 6] = [0.03125, 0.0625, 0.125, 0.25, 0.5, 1.0];

type CostSphere<'a, A> = Sublanguage<'a, CostSpheres<A>>;

/// Appends the sphere's cheapest words until `words`, at first empty, holds `limit`.
pub fn list_by_cost<A: Additive>(
    sphere: &CostSphere<'_, A>,
    veto: Option<Veto<'_>>,
    limit: usize,
    words: &mut Vec<Word>,
    budget: &Budget,
) -> Result<()> {
    if sphere.bounds.least != Unbounded {
        return list_in_widening_windows(sphere, veto, limit, words, budget);
    }
    if veto.is_none() && sphere.automaton.is_large() && list_if_cheap(sphere, limit, words, budget)?
    {
        return Ok(());
    }
    let dfa = CostDfa::<A>::by_cost(sphere.automaton, sphere.bounds.clone(), budget)?;
    list(&dfa, veto, limit, words, budget)
}

/// Vectors fill up with dear runs unless they are clipped, and the first words are mostly cheap.
/// False, with no words, if there are too few cheap ones.
fn list_if_cheap<A: Additive>(
    sphere: &CostSphere<'_, A>,
    limit: usize,
    words: &mut Vec<Word>,
    budget: &Budget,
) -> Result<bool> {
    let cheapest = sphere.automaton.strongest_weight::<A>(budget)?;
    for slack in SLACKS {
        let most = A::with_cost_near(A::approximate(&cheapest) * (1.0 + slack));
        let most = most.max(cheapest.clone());
        if !sphere.bounds.has_room_for(&most) {
            break;
        }
        let dfa = CostDfa::<A>::by_cost(sphere.automaton, Bounds::at_most(most), budget)?;
        list(&dfa, None, limit, words, budget)?;
        if words.len() >= limit {
            return Ok(true);
        }
        words.clear();
    }
    Ok(false)
}

fn list_in_widening_windows<A: Additive>(
    sphere: &CostSphere<'_, A>,
    veto: Option<Veto<'_>>,
    limit: usize,
    words: &mut Vec<Word>,
    budget: &Budget,
) -> Result<()> {
    let automaton = sphere.automaton;
    let cheapest = automaton.strongest_weight::<A>(budget)?;
    let mut rest = sphere.bounds.clone();
    let mut least = rest.least_value().unwrap_or(&cheapest).clone();
    let mut width = (A::approximate(&least) - A::approximate(&cheapest)) / 64.0;
    // Some word costs this much, so the windows up to it need not ask whether any word is left.
    let mut occurring = cheapest;

    loop {
        let end = A::with_cost_near(A::approximate(&least) + width).max(least);
        let is_last = rest.most_value().is_some_and(|most| *most <= end);
        let mut window = rest.clone();
        if !is_last {
            window.most = Included(end.clone());
        }
        let dfa = CostDfa::<A>::by_cost(automaton, window, budget)?;
        list(&dfa, veto, limit, words, budget)?;
        if is_last || words.len() >= limit {
            return Ok(());
        }

        if occurring <= end {
            let beyond = Bounds::above(end.clone());
            match CostSphere::<A>::any_word_within(automaton, beyond, budget)? {
                Some(found) => occurring = found.weight,
                None => return Ok(()),
            }
        }
        rest.least = Excluded(end.clone());
        rest = CostSphere::<A>::closed(rest);
        least = end;
        width = 4.0 * (width + A::GRAIN);
    }
}
