//! Exact solutions by Dixon's p-adic lifting (1982); about cubic in the unknowns.
//!
//! Elimination in fractions spends its time on greatest common divisors of ever longer numbers.
//! Here the matrix is factored once, modulo a prime p, and each step adds one base-p digit to the
//! solution. Fractions are then recovered from the digits, and checked against the system.

use std::mem::replace;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::modular::{Factorization, PRIME};
use crate::engine::automaton::{Coefficient, LinearSystem};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;

/// The least solution of a system of finite numbers; `None` if it is singular modulo the prime.
pub fn solve(system: &LinearSystem<Number>, budget: &Budget) -> Result<Option<Vec<Number>>> {
    let integers = IntegerSystem::of(system, budget)?;
    let Some(factors) = Factorization::of(integers.residues(budget)?, budget)? else {
        return Ok(None);
    };

    let mut expansion = ModularSolution::new(&integers);
    let mut digits = 2;
    let solution = loop {
        for _ in 0..digits {
            expansion.add_digit(&integers, &factors, budget)?;
        }
        if let Some(solution) = expansion.to_fractions(budget)?
            && integers.is_solved_by(&solution, budget)?
        {
            break solution;
        }
        digits += digits / 2;
    };

    // The series converges exactly when the one solution is positive throughout.
    if !solution.numerators.iter().all(Signed::is_positive) {
        return Ok(Some(vec![Number::INFINITY; system.size()]));
    }
    let denominator = (solution.denominator * integers.inflow_denominator)
        .into_parts()
        .1;
    let mut sums = Vec::new();
    for numerator in solution.numerators {
        let sum = Number::from_ratio(Ratio::new(numerator.into_parts().1, denominator.clone()));
        budget.spend(sum.effort())?;
        sums.push(sum);
    }
    Ok(Some(sums))
}

/// The system in whole numbers, with a row for each unknown: A·y = right, where y is x times the
/// inflow's denominator.
struct IntegerSystem {
    /// Those at one place add up.
    entries: Vec<Coefficient<BigInt>>,
    right: Vec<BigInt>,
    inflow_denominator: BigInt,
}

/// Numbers over one denominator.
struct Fractions {
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

/// The solution modulo a power of the prime.
struct ModularSolution {
    solution: Vec<BigInt>,
    modulus: BigInt,
    /// What the digits so far leave of the right-hand side, over the modulus.
    residual: Vec<BigInt>,
}

impl IntegerSystem {
    fn of(system: &LinearSystem<Number>, budget: &Budget) -> Result<Self> {
        let values = system.coefficients.iter().map(|entry| &entry.value);
        let matrix = Fractions::of(values, budget)?;
        let inflow = Fractions::of(system.inflow.iter(), budget)?;

        let identity = (0..system.size()).map(|unknown| Coefficient {
            from: unknown,
            to: unknown,
            value: matrix.denominator.clone(),
        });
        let scaled = system.coefficients.iter().zip(&matrix.numerators);
        let negated = scaled.map(|(entry, numerator)| Coefficient {
            from: entry.from,
            to: entry.to,
            value: -numerator,
        });
        let right = inflow
            .numerators
            .iter()
            .map(|numerator| numerator * &matrix.denominator);
        Ok(Self {
            entries: identity.chain(negated).collect(),
            right: right.collect(),
            inflow_denominator: inflow.denominator,
        })
    }

    fn residues(&self, budget: &Budget) -> Result<Vec<Vec<u64>>> {
        let size = self.right.len();
        budget.reserve(8 * size * size)?;
        let mut rows = vec![vec![0; size]; size];
        for entry in &self.entries {
            let sum = &mut rows[entry.to][entry.from];
            *sum = (*sum + residue(&entry.value)) % PRIME;
        }
        Ok(rows)
    }

    fn is_solved_by(&self, solution: &Fractions, budget: &Budget) -> Result<bool> {
        let mut rest = Vec::from_iter(self.right.iter().map(|right| right * &solution.denominator));
        for entry in &self.entries {
            budget.spend(effort(&solution.denominator))?;
            rest[entry.to] -= &entry.value * &solution.numerators[entry.from];
        }
        Ok(rest.iter().all(Zero::is_zero))
    }
}

impl Fractions {
    fn of<'a>(numbers: impl Iterator<Item = &'a Number>, budget: &Budget) -> Result<Self> {
        let mut ratios = Vec::new();
        let mut common = BigUint::one();
        for number in numbers {
            budget.spend(8 * number.effort())?;
            let ratio = number.to_ratio().unwrap_or_default();
            if !common.is_multiple_of(ratio.denom()) {
                common = common.lcm(ratio.denom());
            }
            ratios.push(ratio);
        }
        let widened =
            |ratio: &Ratio<BigUint>| BigInt::from(&common / ratio.denom() * ratio.numer());
        Ok(Self {
            numerators: ratios.iter().map(widened).collect(),
            denominator: common.into(),
        })
    }
}

impl ModularSolution {
    fn new(system: &IntegerSystem) -> Self {
        Self {
            solution: vec![BigInt::ZERO; system.right.len()],
            modulus: BigInt::one(),
            residual: system.right.clone(),
        }
    }

    fn add_digit(
        &mut self,
        system: &IntegerSystem,
        factors: &Factorization,
        budget: &Budget,
    ) -> Result<()> {
        let digits = factors.solve(&Vec::from_iter(self.residual.iter().map(residue)), budget)?;
        for entry in &system.entries {
            budget.spend(16)?;
            self.residual[entry.to] -= &entry.value * digits[entry.from];
        }
        for (unknown, &digit) in digits.iter().enumerate() {
            budget.spend(effort(&self.modulus))?;
            self.residual[unknown] /= PRIME;
            self.solution[unknown] += &self.modulus * digit;
        }
        self.modulus *= PRIME;
        Ok(())
    }

    /// The fractions with short enough terms that these digits could stand for.
    fn to_fractions(&self, budget: &Budget) -> Result<Option<Fractions>> {
        let limit = BigInt::one() << (self.modulus.bits() / 2 - 1);
        let numerator_over = |entry: &BigInt, denominator: &BigInt| -> Result<BigInt> {
            budget.spend(effort(&self.modulus).pow(2) / 4)?;
            Ok((entry * denominator + &limit).mod_floor(&self.modulus) - &limit)
        };

        // The unknowns share most of their denominator, so few need Euclid's algorithm.
        let mut denominator = BigInt::one();
        for entry in &self.solution {
            let numerator = numerator_over(entry, &denominator)?;
            if numerator > limit {
                denominator *= self.missing_denominator(numerator, &limit, budget)?;
            }
            if denominator > limit {
                return Ok(None);
            }
        }

        let numerators = self
            .solution
            .iter()
            .map(|entry| numerator_over(entry, &denominator));
        Ok(Some(Fractions {
            numerators: numerators.collect::<Result<_>>()?,
            denominator,
        }))
    }

    /// The least factor that brings a residue within `limit` of zero: Wang's rational reconstruction.
    fn missing_denominator(
        &self,
        residue: BigInt,
        limit: &BigInt,
        budget: &Budget,
    ) -> Result<BigInt> {
        let mut earlier_remainder = self.modulus.clone();
        let mut remainder = residue;
        let mut earlier_factor = BigInt::ZERO;
        let mut factor = BigInt::one();
        while remainder > *limit {
            budget.spend(4 * effort(&remainder))?;
            let (quotient, next_remainder) = earlier_remainder.div_rem(&remainder);
            let next_factor = earlier_factor - quotient * &factor;
            earlier_remainder = replace(&mut remainder, next_remainder);
            earlier_factor = replace(&mut factor, next_factor);
        }
        Ok(factor.abs())
    }
}

fn residue(integer: &BigInt) -> u64 {
    integer.mod_floor(&PRIME.into()).to_u64().unwrap_or(0)
}

/// The steps of one pass over a number.
fn effort(integer: &BigInt) -> usize {
    8 + integer.bits() as usize / 64
}
