//! The transitions of an automaton seen from their targets, for the searches that run backwards.

use std::ops::Range;

use super::analyses::remembered;
use super::{Automaton, State};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// For each state, the source and units of the transitions into it, whatever their letters.
///
/// Neighbours that agree in both are listed once, so this serves searches but not sums.
#[derive(Debug)]
pub struct Incoming {
    rows: Vec<Range<u32>>,
    arcs: Vec<(State, u64)>,
}

impl Incoming {
    #[inline]
    pub fn to(&self, state: State) -> &[(State, u64)] {
        let row = &self.rows[state];
        &self.arcs[row.start as usize..row.end as usize]
    }

    /// A counting sort by target.
    fn of(automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let transitions = automaton.transitions();
        budget.reserve(16 * transitions.len())?;

        let mut rows = vec![0..0; automaton.len()];
        for step in transitions {
            rows[step.target].end += 1;
        }
        let mut start = 0;
        for row in &mut rows {
            let size = row.end;
            *row = start..start;
            start += size;
        }

        let mut arcs = vec![(State::START, 0); transitions.len()];
        for (source, step) in automaton.arcs() {
            budget.spend(1)?;
            let row = &mut rows[step.target];
            let arc = (source, step.units);
            if row.start == row.end || arcs[row.end as usize - 1] != arc {
                arcs[row.end as usize] = arc;
                row.end += 1;
            }
        }
        Ok(Self { rows, arcs })
    }
}

impl Automaton {
    /// The transitions into each state.
    pub fn incoming(&self, budget: &Budget) -> Result<&Incoming> {
        remembered(&self.analyses.incoming, || Incoming::of(self, budget))
    }
}
