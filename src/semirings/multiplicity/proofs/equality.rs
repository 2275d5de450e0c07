//! Equality by linear algebra (Schützenberger, 1961; Tzeng, 1992); polynomial.
//!
//! Only vectors outside the span of earlier ones are followed, so there are at most as many as
//! there are states.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::Counting;
use super::linear::{Difference, Linear, effort, in_lowest_terms};
use crate::engine::automaton::{SearchTree, State, Word};
use crate::engine::compare::{Claim, Finding, Method, Shared};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Proves that the sides are equal, or finds a word that refutes one of the two directions.
pub struct LinearEquality(pub Shared<Linear>);

impl<A: Counting> Method<A> for LinearEquality {
    fn name(&self) -> &'static str {
        "equality by linear algebra"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let difference = || Linear::difference(claim.a, claim.b, budget);
        let linear = self.0.get_or_compute(difference)?;
        Ok(Finding::of_complete_search(nonzero_word(linear, budget)?))
    }
}

fn nonzero_word(linear: &Linear, budget: &Budget) -> Result<Option<Word>> {
    let mut tree = SearchTree::new(linear.initial.clone());
    let mut basis = Basis::default();

    while let Some((index, vector)) = tree.advance() {
        if !linear.value(vector).is_zero() {
            return Ok(Some(tree.word(index)));
        }
        if basis.extend(vector.clone(), budget)? {
            for (letter, next) in linear.successors(vector, budget)? {
                tree.push(index, letter, next);
            }
        }
    }
    Ok(None)
}

/// Vectors in echelon form, each under the first state at which it is not zero.
#[derive(Default)]
struct Basis(BTreeMap<State, Difference>);

impl Basis {
    /// Adds a vector and says so, unless it lies in the span.
    fn extend(&mut self, mut vector: Difference, budget: &Budget) -> Result<bool> {
        while let Some(&(lead, _)) = vector.first() {
            let Some(row) = self.0.get(&lead) else {
                self.0.insert(lead, vector);
                return Ok(true);
            };
            vector = cancel_lead(&vector, row, budget)?;
        }
        Ok(false)
    }
}

/// The combination of two vectors with the same first state that is zero there.
fn cancel_lead(vector: &Difference, row: &Difference, budget: &Budget) -> Result<Difference> {
    let (_, vector_lead) = &vector[0];
    let (_, row_lead) = &row[0];
    let product_effort = effort(vector_lead).max(effort(row_lead));
    budget.spend(4 * (vector.len() + row.len()) * product_effort)?;

    let mut entries = Vec::with_capacity(vector.len() + row.len());
    for (state, amount) in vector {
        entries.push((*state, amount * row_lead));
    }
    for (state, amount) in row {
        entries.push((*state, -(amount * vector_lead)));
    }
    Ok(in_lowest_terms(entries))
}
