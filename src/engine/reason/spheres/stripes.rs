//! The overview of a reason language: the weights that occur, in order, each with its words.

use super::{Bounds, Spheres, Sublanguage, WeighedWord};
use crate::engine::automaton::{Automaton, Regex, Word};
use crate::engine::reason::description::Description;
use crate::engine::reason::tally::Tally;
use crate::support::budget::{Budget, Exhausted};
use crate::support::error::Result;

/// The allowance for counting is shared among at most so many stripes, so that each can count a few.
const MAX_SHARES: usize = 50;

/// The first stripes of a language.
#[derive(Debug)]
pub struct StripeListing<Value> {
    pub rows: Vec<StripeSummary<Value>>,
    /// Whether there are other stripes; `None` if the search ran out.
    pub more: Option<bool>,
    /// What ran out, if anything did.
    pub stopped_by: Option<Exhausted>,
    /// Whether there are no rows because every stripe has another before it.
    pub has_no_first: bool,
}

/// The words of one weight.
#[derive(Debug)]
pub struct StripeSummary<Value> {
    pub weight: Value,
    pub count: Tally,
    /// The words of this stripe and of all before it: the inner sphere.
    pub running: Tally,
    pub example: Word,
    pub regex: Option<Regex>,
}

impl<Value> StripeListing<Value> {
    /// The same stripes with their weights in another form.
    pub fn try_map<Other>(
        self,
        convert: impl Fn(Value) -> Result<Other>,
    ) -> Result<StripeListing<Other>> {
        let mut rows = Vec::new();
        for stripe in self.rows {
            rows.push(StripeSummary {
                weight: convert(stripe.weight)?,
                count: stripe.count,
                running: stripe.running,
                example: stripe.example,
                regex: stripe.regex,
            });
        }
        Ok(StripeListing {
            rows,
            more: self.more,
            stopped_by: self.stopped_by,
            has_no_first: self.has_no_first,
        })
    }
}

/// The first `limit` stripes, with about `allowance` steps in all for counting their words.
pub fn stripes<S: Spheres>(
    automaton: &Automaton,
    limit: usize,
    allowance: u64,
    budget: &Budget,
) -> Result<StripeListing<S::Value>> {
    let mut examples = Vec::new();
    let mut has_no_first = false;
    let more = budget.timed(|budget| {
        has_no_first = !automaton.is_empty() && S::lacks_a_lightest_word(automaton, budget)?;
        Ok(has_no_first || find_examples::<S>(automaton, limit, &mut examples, budget)?)
    })?;
    let stopped_by = budget.exhausted().filter(|_| more.is_none());

    let allowance = allowance / examples.len().clamp(1, MAX_SHARES) as u64;
    let mut running = Tally::ZERO;
    let mut rows = Vec::new();
    for WeighedWord { word, weight } in examples {
        let description =
            match Sublanguage::<S>::new(automaton, Bounds::exactly(weight.clone()), budget)? {
                Some(stripe) => stripe.describe(allowance, budget)?,
                None => Description::EMPTY,
            };
        let count = description.count.having_seen(1, false);
        running = running.plus(&count);
        rows.push(StripeSummary {
            weight,
            count,
            running: running.clone(),
            example: word,
            regex: description.regex,
        });
    }
    Ok(StripeListing {
        rows,
        more,
        stopped_by,
        has_no_first,
    })
}

/// Finds a word of each of the first `limit` stripes, and says whether another stripe follows.
fn find_examples<S: Spheres>(
    automaton: &Automaton,
    limit: usize,
    examples: &mut Vec<WeighedWord<S::Value>>,
    budget: &Budget,
) -> Result<bool> {
    let mut rest = Bounds::ALL;
    while examples.len() < limit {
        let Some(lightest) = Sublanguage::<S>::lightest_word_within(automaton, rest, budget)?
        else {
            return Ok(false);
        };
        rest = Bounds::above(lightest.weight.clone());
        examples.push(lightest);
    }
    Ok(Sublanguage::<S>::any_word_within(automaton, rest, budget)?.is_some())
}
