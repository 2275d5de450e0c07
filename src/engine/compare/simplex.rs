//! A feasibility test by the dual simplex method, in exact integers so that its answer is a proof.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::linear::{Difference, divide_by_common_factor, effort};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Whether `vector` is a non-negative combination of `generators`, plus any surplus on the states that
/// `may_exceed` allows.
pub fn dominates_a_combination(
    vector: &Difference,
    generators: &[&Difference],
    may_exceed: &[bool],
    budget: &Budget,
) -> Result<bool> {
    // A state gives the row "combination ≤ vector", and the opposite one too where no surplus is allowed.
    let constraints: Vec<(usize, i8)> = (0..may_exceed.len())
        .flat_map(|state| [(state, 1), (state, -1)])
        .filter(|&(state, sign)| sign > 0 || !may_exceed[state])
        .collect();
    let constant = generators.len() + constraints.len();
    budget.spend(constraints.len() * constant)?;
    let mut rows = vec![vec![BigInt::ZERO; constant + 1]; constraints.len()];
    for (index, (row, &(state, sign))) in rows.iter_mut().zip(&constraints).enumerate() {
        for (column, entries) in generators
            .iter()
            .copied()
            .enumerate()
            .chain([(constant, vector)])
        {
            if let Some((_, amount)) = entries.iter().find(|entry| entry.0.index() == state) {
                row[column] = amount * sign;
            }
        }
        row[generators.len() + index] = 1.into();
    }
    let mut basic: Vec<usize> = (generators.len()..constant).collect();
    // Bland's rule, the least variable on both sides, cannot cycle.
    while let Some(leaving) = (0..rows.len())
        .filter(|&row| rows[row][constant].is_negative())
        .min_by_key(|&row| basic[row])
    {
        let Some(entering) = (0..constant).find(|&column| rows[leaving][column].is_negative())
        else {
            return Ok(false);
        };
        let pivot: Vec<BigInt> = rows[leaving].iter().map(|amount| -amount).collect();
        for (_, row) in rows
            .iter_mut()
            .enumerate()
            .filter(|(index, row)| *index != leaving && !row[entering].is_zero())
        {
            budget.spend(constant * effort(&pivot[entering]).max(effort(&row[constant])))?;
            let factor = row[entering].clone();
            for (amount, theirs) in row
                .iter_mut()
                .zip(&pivot)
                .filter(|(amount, theirs)| !amount.is_zero() || !theirs.is_zero())
            {
                *amount = &*amount * &pivot[entering] - theirs * &factor;
            }
            divide_by_common_factor(row, |amount| amount);
        }
        budget.spend(constant)?;
        (rows[leaving], basic[leaving]) = (pivot, entering);
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(vector: [i32; 2], may_exceed: bool) -> bool {
        let sparse = |entries: [i32; 2]| {
            crate::engine::automaton::State::all(2)
                .zip(entries.map(BigInt::from))
                .collect::<Difference>()
        };
        dominates_a_combination(
            &sparse(vector),
            &[&sparse([3, -2]), &sparse([-1, 4])],
            &[may_exceed; 2],
            &Budget::default(),
        )
        .unwrap()
    }

    #[test]
    fn fractions_of_the_generators_count() {
        assert!(check([2, -1], true) && check([1, 1], false));
        assert!(!check([4, -3], true) && !check([-1, 3], true));
        assert!(check([3, -2], false) && !check([6, -5], false));
    }
}
