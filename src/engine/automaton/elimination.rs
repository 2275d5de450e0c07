//! Gaussian elimination over a semiring, with star in place of division (Backhouse and Carré, 1975).
//!
//! Cubic at worst. Taking first the unknown with the fewest neighbours keeps a sparse system sparse.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::mem::take;

use super::LinearSystem;
use crate::engine::algebra::Algebra;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::grouped;

/// The most unknowns of a system that is solved exactly.
const MAX_UNKNOWNS: usize = 1_000;

/// The least solution of a system.
pub fn eliminate<A: Algebra>(
    system: LinearSystem<A::Value>,
    budget: &Budget,
) -> Result<Vec<A::Value>> {
    system.check_size(A::NAME)?;
    let size = system.size();
    let mut remaining = Remaining::<A>::new(system, budget)?;

    let mut definitions = Vec::with_capacity(size);
    let mut queue: BinaryHeap<_> = (0..size)
        .map(|unknown| Reverse((remaining.fill(unknown), unknown)))
        .collect();
    while let Some(Reverse((queued_fill, unknown))) = queue.pop() {
        let fill = remaining.fill(unknown);
        if fill > queued_fill {
            queue.push(Reverse((fill, unknown)));
        } else {
            definitions.push(remaining.eliminate(unknown, budget)?);
        }
    }

    // Each definition speaks only of unknowns that were eliminated after it.
    let mut solution = vec![A::zero(); size];
    for definition in definitions.into_iter().rev() {
        let mut sum = definition.inflow;
        for (other, factor) in &definition.terms {
            sum = A::plus(&sum, &A::times(&solution[*other], factor));
            budget.spend(2 * A::effort(&sum))?;
        }
        solution[definition.unknown] = sum;
    }
    Ok(solution)
}

impl<Value> LinearSystem<Value> {
    /// Refuses a system that is too large to solve exactly.
    pub fn check_size(&self, semiring: &str) -> Result<()> {
        if self.size() <= MAX_UNKNOWNS {
            return Ok(());
        }
        Err(ErrorKind::Limit.error(format!(
            "{semiring} sums cycles exactly, up to a limit of {} nodes that all reach each other, \
             and these paths pass through {} (a node counts once for each place in the query); \
             bound the repeat, as in {{1,8}} for +",
            grouped(MAX_UNKNOWNS),
            grouped(self.size()),
        )))
    }
}

/// The system among the unknowns that are not yet eliminated.
struct Remaining<A: Algebra> {
    inflow: Vec<A::Value>,
    rows: Vec<BTreeMap<usize, A::Value>>,
    /// For each unknown, the rows that have an entry for it.
    columns: Vec<BTreeSet<usize>>,
}

/// An eliminated unknown: its inflow, plus each of some others times a factor.
struct Eliminated<Value> {
    unknown: usize,
    inflow: Value,
    terms: Vec<(usize, Value)>,
}

impl<A: Algebra> Remaining<A> {
    fn new(system: LinearSystem<A::Value>, budget: &Budget) -> Result<Self> {
        let mut remaining = Self {
            rows: vec![BTreeMap::new(); system.size()],
            columns: vec![BTreeSet::new(); system.size()],
            inflow: system.inflow,
        };
        for coefficient in system.coefficients {
            remaining.add(coefficient.from, coefficient.to, coefficient.value, budget)?;
        }
        Ok(remaining)
    }

    /// How many entries eliminating this unknown would touch.
    fn fill(&self, unknown: usize) -> usize {
        self.rows[unknown].len() * self.columns[unknown].len()
    }

    fn add(&mut self, from: usize, to: usize, value: A::Value, budget: &Budget) -> Result<()> {
        self.columns[to].insert(from);
        let entry = self.rows[from].entry(to).or_insert_with(A::zero);
        *entry = A::plus(entry, &value);
        budget.spend(8 + 2 * A::effort(entry))
    }

    /// Passes all that flows through an unknown on to its successors.
    fn eliminate(&mut self, unknown: usize, budget: &Budget) -> Result<Eliminated<A::Value>> {
        let mut row = take(&mut self.rows[unknown]);
        let looping = match row.remove(&unknown) {
            Some(cycle) => A::star(&cycle),
            None => A::one(),
        };

        let inflow = A::times(&self.inflow[unknown], &looping);
        for (&to, leaving) in &row {
            self.columns[to].remove(&unknown);
            self.inflow[to] = A::plus(&self.inflow[to], &A::times(&inflow, leaving));
        }

        let mut terms = Vec::new();
        for from in take(&mut self.columns[unknown]) {
            let Some(entering) = self.rows[from].remove(&unknown) else {
                continue; // The unknown's own row, which is already gone.
            };
            let factor = A::times(&entering, &looping);
            for (&to, leaving) in &row {
                self.add(from, to, A::times(&factor, leaving), budget)?;
            }
            terms.push((from, factor));
        }
        Ok(Eliminated {
            unknown,
            inflow,
            terms,
        })
    }
}
