//! The first stripes of two languages beside each other, with Theorem 1's inclusion at each weight.
//!
//! It only illustrates a verdict, so it gives up early and then has fewer rows.

use std::collections::BTreeSet;

use crate::engine::algebra::{Algebra, Domain, Weight};
use crate::engine::automaton::Automaton;
use crate::engine::compare::antichains::Order;
use crate::engine::compare::missing_word;
use crate::engine::reason::{Spheres, StripeListing, Tally, stripes};
use crate::support::budget::Budget;
use crate::support::error::Result;

const MAX_ROWS: usize = 5;

/// The stripes of one weight, left and right.
#[derive(Debug)]
pub struct StripePair {
    pub weight: Weight,
    pub counts: [Tally; 2],
    /// For each side, whether its inner sphere of this weight includes the other's, if that is known.
    pub includes: [Option<bool>; 2],
}

pub(super) fn side_by_side<S: Spheres>(
    [left, right]: [&Automaton; 2],
    [left_holds, right_holds]: [bool; 2],
    budget: &Budget,
) -> Result<Vec<StripePair>> {
    // Only where a word is as strong as its best path do inner spheres decide the order.
    if !S::Algebra::SELECTIVE || S::Algebra::DOMAIN == Domain::Unweighted {
        return Ok(Vec::new());
    }

    let allowance = budget.extras_allowance();
    let first_stripes = |automaton: &Automaton| {
        budget.attempt(4 * allowance, |budget| {
            stripes::<S>(automaton, MAX_ROWS, allowance / 2, budget)
        })
    };
    let (Some(left_stripes), Some(right_stripes)) = (first_stripes(left)?, first_stripes(right)?)
    else {
        return Ok(Vec::new());
    };
    let sides = [left_stripes, right_stripes];

    let mut rows = Vec::new();
    for k in weights_known_on_both(&sides).into_iter().take(MAX_ROWS) {
        let Ok(weight) = left.reading.weight::<S::Algebra>(k) else {
            break; // From here on the weights overflow.
        };
        let includes = |ours: &Automaton, theirs: &Automaton, holds: bool| {
            if holds {
                return Ok(Some(true));
            }
            let check = |budget: &Budget| includes_sphere::<S>(ours, theirs, k, budget);
            budget.attempt(allowance / 4, check).map(Option::flatten)
        };
        rows.push(StripePair {
            weight,
            counts: sides.each_ref().map(|side| count_at(side, k)),
            includes: [
                includes(left, right, left_holds)?,
                includes(right, left, right_holds)?,
            ],
        });
    }
    Ok(rows)
}

/// The weights of either side, up to where the listing of one of them stops.
fn weights_known_on_both<Value: Ord>(sides: &[StripeListing<Value>; 2]) -> BTreeSet<&Value> {
    let is_known = |weight: &Value, side: &StripeListing<Value>| {
        side.more == Some(false) || side.rows.last().is_some_and(|last| last.weight >= *weight)
    };
    (sides.iter().flat_map(|side| &side.rows))
        .map(|stripe| &stripe.weight)
        .filter(|weight| sides.iter().all(|side| is_known(weight, side)))
        .collect()
}

fn count_at<Value: Eq>(side: &StripeListing<Value>, weight: &Value) -> Tally {
    let stripe = side.rows.iter().find(|stripe| stripe.weight == *weight);
    stripe.map_or(Tally::ZERO, |stripe| stripe.count.clone())
}

fn includes_sphere<S: Spheres>(
    ours: &Automaton,
    theirs: &Automaton,
    k: &S::Value,
    budget: &Budget,
) -> Result<Option<bool>> {
    let inner_sphere = |automaton: &Automaton| {
        if automaton.is_empty() {
            return Ok(Some(Automaton::empty(automaton.reading)));
        }
        S::inner_sphere(automaton, k, budget)
    };
    let (Some(ours), Some(theirs)) = (inner_sphere(ours)?, inner_sphere(theirs)?) else {
        return Ok(None);
    };
    let missing = missing_word(&ours, &theirs, Order::SmallestSet, budget)?;
    Ok(Some(missing.is_none()))
}
