//! Linear algebra modulo one large prime.

use crate::support::budget::Budget;
use crate::support::error::Result;

const PRIME_BITS: u32 = 61;
/// A Mersenne prime, so that reducing takes a shift and an addition.
pub const PRIME: u64 = (1 << PRIME_BITS) - 1;

/// A square matrix as a lower and an upper triangle, ready to solve many right-hand sides.
pub struct Factorization {
    /// The multipliers below the diagonal, the inverses of the pivots on it, and U above it.
    rows: Vec<Vec<u64>>,
    /// For each of those rows, the row of the matrix that it came from.
    origins: Vec<usize>,
}

impl Factorization {
    /// `None` if the matrix is singular modulo the prime.
    pub fn of(mut rows: Vec<Vec<u64>>, budget: &Budget) -> Result<Option<Self>> {
        let size = rows.len();
        let mut origins = Vec::from_iter(0..size);
        for column in 0..size {
            let Some(pivot) = (column..size).find(|&row| rows[row][column] != 0) else {
                return Ok(None);
            };
            rows.swap(column, pivot);
            origins.swap(column, pivot);
            rows[column][column] = inverse(rows[column][column]);

            let (above, below) = rows.split_at_mut(column + 1);
            let pivot_row = &above[column];
            for row in below.iter_mut().filter(|row| row[column] != 0) {
                budget.spend(size - column)?;
                row[column] = times(row[column], pivot_row[column]);
                let factor = PRIME - row[column];
                for (entry, &theirs) in row.iter_mut().zip(pivot_row).skip(column + 1) {
                    *entry = multiply_add(factor, theirs, *entry);
                }
            }
        }
        Ok(Some(Self { rows, origins }))
    }

    /// The x for which the matrix times x is `right`.
    pub fn solve(&self, right: &[u64], budget: &Budget) -> Result<Vec<u64>> {
        let mut x = Vec::from_iter(self.origins.iter().map(|&origin| right[origin]));
        for (index, row) in self.rows.iter().enumerate() {
            budget.spend(row.len())?;
            x[index] = minus(x[index], dot(&row[..index], &x[..index]));
        }
        for (index, row) in self.rows.iter().enumerate().rev() {
            let rest = dot(&row[index + 1..], &x[index + 1..]);
            x[index] = times(minus(x[index], rest), row[index]);
        }
        Ok(x)
    }
}

fn dot(a: &[u64], b: &[u64]) -> u64 {
    /// So many products of residues fit in 128 bits, with room for one residue more.
    const UNREDUCED: usize = 32;

    let mut sum = 0;
    for (a, b) in a.chunks(UNREDUCED).zip(b.chunks(UNREDUCED)) {
        let products = a
            .iter()
            .zip(b)
            .map(|(&a, &b)| u128::from(a) * u128::from(b));
        sum = reduce(products.sum::<u128>() + u128::from(sum));
    }
    sum
}

fn minus(a: u64, b: u64) -> u64 {
    (a + PRIME - b) % PRIME
}

fn times(a: u64, b: u64) -> u64 {
    multiply_add(a, b, 0)
}

#[inline]
fn multiply_add(a: u64, b: u64, sum: u64) -> u64 {
    reduce(u128::from(a) * u128::from(b) + u128::from(sum))
}

#[inline]
fn reduce(wide: u128) -> u64 {
    let fold = |wide: u128| (wide & u128::from(PRIME)) + (wide >> PRIME_BITS);
    let folded = fold(fold(wide)) as u64;
    if folded >= PRIME {
        folded - PRIME
    } else {
        folded
    }
}

/// By Fermat's little theorem.
fn inverse(residue: u64) -> u64 {
    let mut power = 1;
    for bit in (0..PRIME_BITS).rev() {
        power = times(power, power);
        if (PRIME - 2) >> bit & 1 == 1 {
            power = times(power, residue);
        }
    }
    power
}
