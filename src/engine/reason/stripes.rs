//! The overview of a reason language: the weights that occur, ascending, each with its words.

use super::band::Bounds;
use super::census::Count;
use super::sphere::Sphere;
use crate::engine::algebra::Natural;
use crate::engine::automaton::{Automaton, Regex, Word};
use crate::support::budget::{Budget, Exhausted};
use crate::support::error::Result;

#[derive(Debug)]
pub struct Stripe {
    pub weight: Natural,
    pub count: Count,
    /// The words of this stripe and of all before it: the inner sphere.
    pub running: Count,
    pub example: Word,
    pub regex: Option<Regex>,
}

#[derive(Debug)]
pub struct Stripes {
    pub rows: Vec<Stripe>,
    /// Whether a heavier stripe follows; `None` if the time ran out.
    pub more: Option<bool>,
    /// What ran out, if `more` is `None`.
    pub stopped_by: Option<Exhausted>,
}

/// The first `limit` stripes, with about `allowance` steps in all for counting their words.
pub fn stripes(
    automaton: &Automaton,
    limit: usize,
    allowance: u64,
    budget: &Budget,
) -> Result<Stripes> {
    let mut found: Vec<(Word, Natural)> = Vec::new();
    let more = budget.timed(|budget| {
        loop {
            let least = found.last().map_or(Natural::ZERO, |last| last.1.next());
            let rest = Sphere::new(automaton, &Bounds::at_least(least), budget)?;
            if found.len() == limit {
                return Ok(rest.any_word(budget)?.is_some());
            }
            let Some(lightest) = rest.lightest_word(budget)? else {
                return Ok(false);
            };
            found.push(lightest);
        }
    })?;
    let stopped_by = budget.exhausted().filter(|_| more.is_none());
    let allowance = allowance / found.len().clamp(1, 50) as u64;
    let mut rows: Vec<Stripe> = Vec::new();
    for (example, weight) in found {
        let (count, regex) = Sphere::new(automaton, &Bounds::exactly(weight.clone()), budget)?
            .describe(allowance, budget)?;
        let count = count.having_seen(1, false);
        let running = rows
            .last()
            .map_or(count.clone(), |before| before.running.plus(&count));
        rows.push(Stripe {
            weight,
            count,
            running,
            example,
            regex,
        });
    }
    Ok(Stripes {
        rows,
        more,
        stopped_by,
    })
}
