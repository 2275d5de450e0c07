//! The words whose cost lies between two bounds.
//!
//! An entry (state, cost) of a vector is a state of the product with the mask, so k enters as a
//! number and never as a table.

use std::sync::Arc;

use super::endings::Endings;
use super::upper_bounds::upper_bounds;
use crate::engine::automaton::{Automaton, CostsToGo, Entry, State, Vector};
use crate::engine::reason::{Bounds, LazyDfa, ListingKey, Shadowing, UpperBounds};
use crate::semirings::tropical::Additive;
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct CostDfa<'a, A: Additive> {
    automaton: &'a Automaton,
    bounds: Bounds<A::Value>,
    to_go: Arc<CostsToGo<A>>,
    /// Only where the bounds cut off the cheapest word.
    upper_bounds: Option<Arc<UpperBounds<A>>>,
    order: WeightOrder<'a, A::Value>,
}

enum WeightOrder<'a, Value> {
    ByCost {
        endings: Endings<Value>,
    },
    /// For an outer sphere, in which all costs that are high enough look alike.
    ByLength {
        high_enough: Value,
        letters_to_go: &'a [u32],
    },
}

impl<'a, A: Additive> CostDfa<'a, A> {
    /// The cheapest words first. With a lower bound, it needs an upper one to end.
    pub fn by_cost(
        automaton: &'a Automaton,
        bounds: Bounds<A::Value>,
        budget: &Budget,
    ) -> Result<Self> {
        let endings = if bounds.is_reached_by(&automaton.strongest_weight::<A>(budget)?) {
            Endings::NONE
        } else {
            Endings::tabulate::<A>(automaton, &bounds, budget)?
        };
        Self::new(automaton, bounds, WeightOrder::ByCost { endings }, budget)
    }

    /// The shortest words first, for bounds with no upper end.
    pub fn by_length(
        automaton: &'a Automaton,
        bounds: Bounds<A::Value>,
        budget: &Budget,
    ) -> Result<Self> {
        let least = bounds.least_value().cloned().unwrap_or_else(A::one);
        let high_enough = if bounds.is_reached_by(&least) {
            least
        } else {
            A::times(&least, &A::with_cost_near(1.0))
        };
        let order = WeightOrder::ByLength {
            high_enough,
            letters_to_go: automaton.letters_to_go(budget)?,
        };
        Self::new(automaton, bounds, order, budget)
    }

    fn new(
        automaton: &'a Automaton,
        bounds: Bounds<A::Value>,
        order: WeightOrder<'a, A::Value>,
        budget: &Budget,
    ) -> Result<Self> {
        let upper_bounds = if bounds.is_reached_by(&automaton.strongest_weight::<A>(budget)?) {
            None
        } else {
            Some(upper_bounds::<A>(automaton, budget)?)
        };
        Ok(Self {
            automaton,
            bounds,
            to_go: automaton.costs_to_go::<A>(budget)?,
            upper_bounds,
            order,
        })
    }

    /// The least that a word can cost through this entry.
    fn at_best(&self, (state, spent): &Entry<A>) -> A::Value {
        A::times(spent, &self.to_go[*state].cost)
    }

    /// At least how many more letters a run needs to reach the lower bound; `None` if it never can.
    fn letters_to_reach(&self, state: State, spent: &A::Value) -> Option<u32> {
        let Some(upper_bounds) = &self.upper_bounds else {
            return Some(0);
        };
        upper_bounds
            .letters_needed(|most| self.bounds.is_reached_by(&A::times(spent, &most[state])))
    }

    fn estimate_through(&self, entry: &Entry<A>) -> Option<ListingKey<A::Value>> {
        let (state, spent) = entry;
        let endings = match &self.order {
            WeightOrder::ByCost { endings } => endings,
            WeightOrder::ByLength { letters_to_go, .. } => {
                let letters = self.letters_to_reach(*state, spent)?;
                return Some(ListingKey {
                    rank: A::one(),
                    letters: letters.max(letters_to_go[*state]),
                });
            }
        };

        let at_best = self.at_best(entry);
        if self.bounds.is_reached_by(&at_best) {
            return Some(ListingKey {
                rank: at_best,
                letters: self.to_go[*state].letters,
            });
        }

        // The cheapest ending is too cheap, so a dearer one is needed: from the table, or longer.
        let is_dear_enough =
            |ending: &A::Value| self.bounds.is_reached_by(&A::times(spent, ending));
        let tabulated = endings
            .first(*state, is_dear_enough)
            .map(|ending| ListingKey {
                rank: A::times(spent, &ending.cost),
                letters: ending.letters,
            });
        let longer = endings.untabulated_from.and_then(|letters| {
            Some(ListingKey {
                rank: self.bounds.least_value()?.clone(),
                letters: letters.max(self.letters_to_reach(*state, spent)?),
            })
        });
        let fitting = tabulated.filter(|key| self.bounds.has_room_for(&key.rank));
        fitting.into_iter().chain(longer).min()
    }
}

impl<A: Additive> LazyDfa for CostDfa<'_, A> {
    type Algebra = A;
    type Rank = A::Value;

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn clip(&self, vector: &mut Vector<A>) {
        let WeightOrder::ByLength { high_enough, .. } = &self.order else {
            vector.retain(|entry| self.bounds.has_room_for(&self.at_best(entry)));
            return;
        };
        for entry in vector {
            if self.bounds.is_reached_by(&self.at_best(entry)) {
                let (_, spent) = entry;
                spent.clone_from(high_enough);
            }
        }
    }

    fn rank(&self, value: &A::Value) -> Option<A::Value> {
        if *value == A::zero() || !self.bounds.is_reached_by(value) {
            return None;
        }
        Some(match self.order {
            WeightOrder::ByCost { .. } => value.clone(),
            WeightOrder::ByLength { .. } => A::one(),
        })
    }

    fn estimate(&self, entries: &[Entry<A>]) -> Option<ListingKey<A::Value>> {
        let estimates = entries
            .iter()
            .filter_map(|entry| self.estimate_through(entry));
        estimates.min()
    }

    fn shadowing(&self) -> Shadowing {
        match (&self.upper_bounds, &self.order) {
            (None, _) => Shadowing::Never,
            (Some(_), WeightOrder::ByLength { .. }) => Shadowing::ByState,
            (Some(_), WeightOrder::ByCost { .. }) => Shadowing::ByStateAndWeight,
        }
    }
}
