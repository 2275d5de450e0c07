//! The strongest answers of a selection.

use super::{Answer, Number, Selection, Weight, parse_radius};
use crate::engine::answer::Cutoff;
use crate::support::error::{ErrorKind, Result};

/// The first answers in the order of strength.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranking<'g> {
    /// Strongest first, then by the ids of source and target.
    pub answers: Vec<Answer<'g>>,
    /// False if the limit left out some answer that is strong enough.
    pub is_complete: bool,
}

impl<'g> Selection<'g> {
    /// The `limit` strongest answers. With `within`, which is a weight such as `2.5`, only those
    /// that are at least as strong as that.
    ///
    /// Memory follows the limit. In a selective semiring so does the search, which stops once no
    /// further answer can be strong enough.
    ///
    /// ```
    /// use rpq::{Graph, Semiring};
    ///
    /// let graph = Graph::from_edges([("a", "road", "b", "7"), ("b", "rail", "c", "5")])?;
    /// let ranking = graph.ask("_+", Semiring::Tropical)?.select(None, None)?.rank(1, None)?;
    /// assert_eq!((ranking.answers[0].source, ranking.is_complete), ("b", false));
    /// # Ok::<(), rpq::Error>(())
    /// ```
    pub fn rank(&self, limit: usize, within: Option<&str>) -> Result<Ranking<'g>> {
        let question = &self.question;
        let threshold = within.map(|k| self.threshold(k)).transpose()?;
        let is_strong_enough = |weight: &Weight| threshold.iter().all(|k| k.admits(weight));
        let cutoff = Cutoff {
            // One row more tells whether any is left out.
            limit: limit.saturating_add(1),
            is_strong_enough: within.and(Some(&is_strong_enough)),
        };

        let budget = question.budget();
        let solver = question.solver();
        let ranked = solver
            .answers
            .rank(self.view(), self.ends, cutoff, &budget)?;

        let mut answers = Vec::new();
        for row in ranked.iter().take(limit) {
            budget.spend(8)?;
            let row = row?;
            answers.push(Answer {
                source: question.node_name(row.source),
                target: question.node_name(row.target),
                weight: row.weight,
            });
        }
        Ok(Ranking {
            answers,
            is_complete: ranked.len() <= limit,
        })
    }

    /// Zero is the weakest of all weights, so it tells which way strength goes.
    fn threshold(&self, k: &str) -> Result<Threshold> {
        let question = &self.question;
        let reading = question.prepared.reading;
        let weigher = question.solver().weigher;
        let zero = number(&weigher.zero(reading)?);
        let one = number(&weigher.path(reading, &[], &question.budget())?);
        let (Some(zero), Some(one)) = (zero, one) else {
            let name = question.semiring_name();
            let message = format!("`within` takes a number, and the weights of {name} are not");
            return Err(ErrorKind::Usage.error(message));
        };

        let k = parse_radius(k)?;
        Ok(if zero > one {
            Threshold::AtMost(k)
        } else {
            Threshold::AtLeast(k)
        })
    }
}

/// The weights that are at least as strong as some K.
enum Threshold {
    AtMost(Number),
    AtLeast(Number),
}

impl Threshold {
    fn admits(&self, weight: &Weight) -> bool {
        number(weight).is_some_and(|weight| match self {
            Self::AtMost(k) => weight <= *k,
            Self::AtLeast(k) => weight >= *k,
        })
    }
}

/// True is 1 and false is 0.
fn number(weight: &Weight) -> Option<Number> {
    match weight.as_bool() {
        Some(true) => Some(Number::ONE),
        Some(false) => Some(Number::ZERO),
        None => weight.as_number().cloned(),
    }
}
