//! Costs relative to B's, rounded against the claim so that the vectors run out.
//!
//! A run of A that is level with B has the cost `cap`, so costs range from nothing to twice the
//! cap. A lead past the cap is forgotten, and a run that trails by more is dropped.

use super::Subtractive;
use super::pushing::PushedSides;
use crate::engine::automaton::{State, Vector};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The range within which costs are told apart.
pub struct Window<A: Subtractive> {
    /// The cost that stands for "level with B".
    pub level: A::Value,
    /// Twice that.
    pub limit: A::Value,
}

impl<A: Subtractive> Window<A> {
    /// The window that reaches `cap` to either side of B's cost.
    pub fn new(cap: A::Value) -> Self {
        Self {
            limit: A::times(&cap, &cap),
            level: cap,
        }
    }

    /// A's vector before the first letter.
    pub fn start(&self, sides: &PushedSides<A>, budget: &Budget) -> Result<Vector<A>> {
        let mut costs = vec![(State::START, A::times(&self.level, &sides.a.entry_fee))];
        self.shift(&mut costs, &sides.b.entry_fee, budget)?;
        Ok(costs)
    }

    /// Takes what B has paid off A's costs, and rounds them up.
    #[inline]
    pub fn shift(&self, ours: &mut Vector<A>, paid: &A::Value, budget: &Budget) -> Result<()> {
        for (_, cost) in ours.iter_mut() {
            *cost = A::remainder(cost, paid, budget)?;
        }
        ours.retain(|(_, cost)| *cost <= self.limit);
        Ok(())
    }
}
