//! Quick proofs that the sums of a component diverge.
//!
//! A vector v ≥ 0, not zero, with M·v ≥ v shows that the spectral radius is at least 1 (Collatz and
//! Wielandt). Floats suggest such a vector, and exact arithmetic checks it.

use crate::engine::automaton::{Coefficient, LinearSystem};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;

const MAX_ITERATIONS: usize = 200;
/// The most multiplications over all iterations, which take about a tenth of a second.
const MAX_WORK: usize = 50_000_000;

/// True only if the sums diverge; false says nothing.
pub fn is_plain(system: &LinearSystem<Number>, budget: &Budget) -> Result<bool> {
    let ones = vec![Number::ONE; system.size()];
    let forwards = |entry: &Coefficient<Number>| (entry.from, entry.to);
    let backwards = |entry: &Coefficient<Number>| (entry.to, entry.from);

    // Shares that add up to one, whether out of each node or into it, are the commonest case.
    Ok(part_never_shrinks(system, &ones, forwards, budget)?
        || part_never_shrinks(system, &ones, backwards, budget)?
        || part_never_shrinks(system, &dominant_vector(system, budget)?, forwards, budget)?)
}

/// Whether M·v ≥ v once some entries of v, not all, are set to zero. `place` gives an entry's row
/// and column.
fn part_never_shrinks(
    system: &LinearSystem<Number>,
    vector: &[Number],
    place: impl Fn(&Coefficient<Number>) -> (usize, usize),
    budget: &Budget,
) -> Result<bool> {
    let mut image = vec![Number::ZERO; system.size()];
    let mut by_column = vec![Vec::new(); system.size()];
    for entry in &system.coefficients {
        budget.spend(8)?;
        let (row, column) = place(entry);
        image[row] = &image[row] + &(&entry.value * &vector[column]);
        by_column[column].push((row, &entry.value));
    }

    let shrinks =
        |row: usize, image: &[Number]| vector[row] == Number::ZERO || image[row] < vector[row];
    let mut is_dropped = Vec::from_iter((0..system.size()).map(|row| shrinks(row, &image)));
    let mut dropping = Vec::from_iter((0..system.size()).filter(|&row| is_dropped[row]));
    while let Some(column) = dropping.pop() {
        for &(row, value) in &by_column[column] {
            budget.spend(8)?;
            if is_dropped[row] {
                continue;
            }
            let lost = value * &vector[column];
            image[row] = image[row].checked_sub(&lost).unwrap_or(Number::ZERO);
            if shrinks(row, &image) {
                is_dropped[row] = true;
                dropping.push(row);
            }
        }
    }
    Ok(is_dropped.contains(&false))
}

/// Roughly the eigenvector of the spectral radius, by the power method.
fn dominant_vector(system: &LinearSystem<Number>, budget: &Budget) -> Result<Vec<Number>> {
    let entries = &system.coefficients;
    let floats = Vec::from_iter(entries.iter().map(|entry| entry.value.ln().exp()));

    let mut vector = vec![1.0; system.size()];
    for _ in 0..(MAX_WORK / entries.len()).min(MAX_ITERATIONS) {
        // Starting from the vector itself multiplies by I + M, which converges on any cycle lengths.
        let mut next = vector.clone();
        for (entry, value) in entries.iter().zip(&floats) {
            budget.spend(1)?;
            next[entry.from] += value * vector[entry.to];
        }
        let greatest = next.iter().copied().fold(0.0, f64::max);
        vector = next.into_iter().map(|entry| entry / greatest).collect();
    }
    let rounded = |entry: f64| Number::from((entry * 1e15) as u64);
    Ok(vector.into_iter().map(rounded).collect())
}
