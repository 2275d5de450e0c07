//! A feasibility test by the dual simplex method, in exact integers so that its answer is a proof.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::linear::{Difference, common_factor, effort};
use crate::engine::automaton::State;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Whether `vector` is a non-negative combination of `generators`, plus any surplus on the states
/// that `may_exceed` allows.
pub fn dominates_a_combination(
    vector: &Difference,
    generators: &[&Difference],
    may_exceed: &[bool],
    budget: &Budget,
) -> Result<bool> {
    let mut tableau = Tableau::new(vector, generators, may_exceed, budget)?;

    // Bland's rule, the least variable on both sides, cannot cycle.
    while let Some(leaving) = tableau.least_infeasible_row() {
        let coefficients = &tableau.rows[leaving][..tableau.variables];
        let Some(entering) = coefficients.iter().position(BigInt::is_negative) else {
            return Ok(false);
        };
        tableau.pivot(leaving, entering, budget)?;
    }
    Ok(true)
}

/// The variables are a factor for each generator, and then a slack for each row.
struct Tableau {
    variables: usize,
    /// A coefficient for each variable, and then the constant.
    rows: Vec<Vec<BigInt>>,
    /// For each row, the variable that it is solved for.
    basic: Vec<usize>,
}

impl Tableau {
    fn new(
        vector: &Difference,
        generators: &[&Difference],
        may_exceed: &[bool],
        budget: &Budget,
    ) -> Result<Self> {
        // A state gives the row "combination ≤ vector", and the opposite one too where no surplus
        // is allowed.
        let mut constraints: Vec<(State, i8)> = Vec::new();
        for state in State::all(may_exceed.len()) {
            constraints.push((state, 1));
            if !may_exceed[state] {
                constraints.push((state, -1));
            }
        }
        let variables = generators.len() + constraints.len();
        budget.spend(constraints.len() * variables)?;

        let basic: Vec<usize> = (generators.len()..variables).collect();
        let mut rows = Vec::new();
        for (&(state, sign), &slack) in constraints.iter().zip(&basic) {
            let amount_in = |vector: &Difference| {
                let entry = vector.iter().find(|(other, _)| *other == state);
                entry.map_or(BigInt::ZERO, |(_, amount)| amount * sign)
            };
            let mut row = Vec::with_capacity(variables + 1);
            row.extend(generators.iter().copied().map(amount_in));
            row.resize(variables, BigInt::ZERO);
            row[slack] = BigInt::from(1);
            row.push(amount_in(vector));
            rows.push(row);
        }
        Ok(Self {
            variables,
            rows,
            basic,
        })
    }

    /// Of the rows that make their variable negative, that of the least variable.
    fn least_infeasible_row(&self) -> Option<usize> {
        (0..self.rows.len())
            .filter(|&row| self.rows[row][self.variables].is_negative())
            .min_by_key(|&row| self.basic[row])
    }

    /// Solves a row for a variable that is negative in it, and eliminates that from the others.
    fn pivot(&mut self, leaving: usize, entering: usize, budget: &Budget) -> Result<()> {
        let pivot: Vec<BigInt> = self.rows[leaving].iter().map(|amount| -amount).collect();

        for (index, row) in self.rows.iter_mut().enumerate() {
            if index != leaving && !row[entering].is_zero() {
                let product_effort = effort(&pivot[entering]).max(effort(&row[self.variables]));
                budget.spend(self.variables * product_effort)?;
                eliminate(row, &pivot, entering);
            }
        }

        budget.spend(self.variables)?;
        self.rows[leaving] = pivot;
        self.basic[leaving] = entering;
        Ok(())
    }
}

/// Makes a row zero in one column, by a pivot row that is positive there.
fn eliminate(row: &mut [BigInt], pivot: &[BigInt], column: usize) {
    let factor = row[column].clone();
    for (amount, pivot_amount) in row.iter_mut().zip(pivot) {
        if !amount.is_zero() || !pivot_amount.is_zero() {
            *amount = &*amount * &pivot[column] - pivot_amount * &factor;
        }
    }

    if let Some(common) = common_factor(row.iter()) {
        for amount in row {
            *amount /= &common;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sparse(amounts: [i32; 2]) -> Difference {
        State::all(2).zip(amounts.map(BigInt::from)).collect()
    }

    fn dominates(vector: [i32; 2], may_exceed: [bool; 2]) -> bool {
        let generators = [&sparse([3, -2]), &sparse([-1, 4])];
        let budget = Budget::default();
        dominates_a_combination(&sparse(vector), &generators, &may_exceed, &budget).unwrap()
    }

    #[test]
    fn fractions_of_the_generators_count() {
        assert!(dominates([2, -1], [true; 2]));
        assert!(dominates([1, 1], [false; 2]));
        assert!(dominates([3, -2], [false; 2]));

        assert!(!dominates([4, -3], [true; 2]));
        assert!(!dominates([-1, 3], [true; 2]));
        assert!(!dominates([6, -5], [false; 2]));
    }
}
