//! The overview of a pair's reasons: the weights that occur, each with its words.

use super::reasons::stopped_by;
use super::{Count, Exhausted, Pair, Weight, Word};
use crate::support::error::Result;

/// The first stripes of a pair.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stripes<'g> {
    /// The stripes, by ascending weight unless
    /// [stripes descend](super::Question::stripes_descend).
    pub stripes: Vec<Stripe<'g>>,
    /// Whether another stripe follows; `None` if the search for it stopped.
    pub more: Option<bool>,
    /// Whether none is listed because it is proved that every stripe has a lighter one.
    pub has_no_first: bool,
    /// What stopped the search for the next stripe, if anything did.
    pub stopped_by: Option<Exhausted>,
    /// What stopped the counting of words, if some count is not exact.
    pub counting_stopped_by: Option<Exhausted>,
}

/// The reasons of one weight.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stripe<'g> {
    /// What each of its words weighs.
    pub weight: Weight,
    /// The number of its words.
    pub count: Count,
    /// The number of words in this stripe and all before it: the size of the inner sphere.
    pub inner_count: Count,
    /// One of its words.
    pub example: Word<'g>,
    /// A short query that matches exactly its words, if one was found.
    pub regex: Option<String>,
}

impl<'g> Pair<'g> {
    /// The first `limit` weights that the pair's reasons have, each with its words.
    pub fn stripes(&self, limit: usize) -> Result<Stripes<'g>> {
        let question = &self.question;
        let budget = question.budget();
        let slicer = question.slicer()?;
        let found = slicer.stripes(&self.product.automaton, limit, &budget)?;

        let mut stripes = Vec::new();
        for stripe in found.rows {
            stripes.push(Stripe {
                weight: stripe.weight,
                count: Count(stripe.count),
                inner_count: Count(stripe.running),
                example: question.word(&stripe.example),
                regex: stripe.regex.map(|regex| question.spell_regex(&regex)),
            });
        }

        let is_uncounted = |stripe: &Stripe<'_>| stripe.count.0.exact().is_none();
        let counting_stopped_by = stopped_by(stripes.iter().any(is_uncounted), &budget);
        Ok(Stripes {
            stripes,
            more: found.more,
            has_no_first: found.has_no_first,
            stopped_by: found.stopped_by,
            counting_stopped_by,
        })
    }
}
