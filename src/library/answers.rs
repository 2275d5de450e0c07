//! Which pairs a query joins: the answers, streamed or counted.

use std::ops::{ControlFlow, RangeInclusive};

use super::{Question, Term, Weight};
use crate::engine::answer::{Batch, Ends, Summary, Take};
use crate::support::budget::Budget;
use crate::support::error::{Error, Result};

/// A pair that the query joins.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer<'g> {
    /// Where its paths start.
    pub source: &'g str,
    /// Where they end.
    pub target: &'g str,
    /// The plus of their weights.
    pub weight: Weight,
}

/// The answers of a question that have a given source, a given target, both or neither.
///
/// They come by source, then strongest first, then by target. Nothing is searched until it is
/// asked for.
#[derive(Debug, Clone)]
pub struct Selection<'g> {
    pub(super) question: Question<'g>,
    pub(super) ends: Ends,
}

/// How many answers there are, and what they weigh.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnswerCount {
    /// The number of answers.
    pub total: u64,
    /// Their numerically least and greatest weight; `None` if there are none.
    pub weights: Option<RangeInclusive<Weight>>,
}

impl<'g> Question<'g> {
    /// The answers with the given ends, by source and then strongest first.
    pub fn answers(&self, source: Option<&str>, target: Option<&str>) -> Result<Vec<Answer<'g>>> {
        let mut all = Vec::new();
        self.for_each_answer(source, target, |answer| {
            all.push(answer);
            ControlFlow::Continue(())
        })?;
        Ok(all)
    }

    /// Visits the answers in the order of [`Self::answers`] without keeping them, until `visit`
    /// breaks.
    pub fn for_each_answer(
        &self,
        source: Option<&str>,
        target: Option<&str>,
        visit: impl FnMut(Answer<'g>) -> ControlFlow<()>,
    ) -> Result<()> {
        self.select(source, target)?.visit(usize::MAX, visit)?;
        Ok(())
    }

    /// Narrows the question to the answers with the given ends, to stream, count or classify them.
    pub fn select(&self, source: Option<&str>, target: Option<&str>) -> Result<Selection<'g>> {
        let source = source.map(Term::bare);
        let target = target.map(Term::bare);
        self.typed_selection(source.as_ref(), target.as_ref())
    }

    /// [`Self::select`] for typed names.
    pub(crate) fn typed_selection(
        &self,
        source: Option<&Term>,
        target: Option<&Term>,
    ) -> Result<Selection<'g>> {
        let ends = Ends {
            source: source.map(|name| self.node(name)).transpose()?,
            target: target.map(|name| self.node(name)).transpose()?,
        };
        self.prepared.coverage.require(ends)?;
        Ok(Selection {
            question: self.clone(),
            ends,
        })
    }
}

impl<'g> Selection<'g> {
    /// The question that is narrowed.
    pub fn question(&self) -> &Question<'g> {
        &self.question
    }

    /// The full name of the source, if that is fixed.
    pub fn source(&self) -> Option<&'g str> {
        Some(self.question.node_name(self.ends.source?))
    }

    /// The full name of the target, if that is fixed.
    pub fn target(&self) -> Option<&'g str> {
        Some(self.question.node_name(self.ends.target?))
    }

    /// Hands the first `limit` answers to `visit`, with no allocation for each, until it fails.
    ///
    /// It gives the number of all answers, unless the limit spared a part of the search.
    pub fn stream<E: From<Error>>(
        &self,
        limit: usize,
        mut visit: impl FnMut(Answer<'g>) -> Result<(), E>,
    ) -> Result<Option<u64>, E> {
        let mut failure = None;
        let total = self.visit(limit, |answer| match visit(answer) {
            Ok(()) => ControlFlow::Continue(()),
            Err(error) => {
                failure = Some(error);
                ControlFlow::Break(())
            }
        })?;
        failure.map_or(Ok(total), Err)
    }

    /// Counts the answers, which is faster than listing them.
    pub fn count(&self) -> Result<AnswerCount> {
        let summary = self.summary(&self.question.budget())?;
        Ok(AnswerCount {
            total: summary.total,
            weights: summary.weights.transpose()?,
        })
    }

    /// The number of answers, if they can be counted within the timeout and the memory limit.
    pub fn total_in_time(&self) -> Result<Option<u64>> {
        let budget = self.question.budget();
        let summary = budget.timed(|budget| self.summary(budget))?;
        Ok(summary.map(|summary| summary.total))
    }

    /// Hands the answers to `take` in batches, until it breaks.
    pub(super) fn batches(&self, budget: &Budget, take: &mut Take<'_>) -> Result<()> {
        let answers = self.question.solver().answers;
        answers.list(self.question.view(), self.ends, budget, take)?;
        Ok(())
    }

    /// Visits up to `limit` answers, and gives the number of all if the search saw them all.
    fn visit(
        &self,
        limit: usize,
        mut visit: impl FnMut(Answer<'g>) -> ControlFlow<()>,
    ) -> Result<Option<u64>> {
        let question = &self.question;
        let budget = question.budget();
        let mut found: usize = 0;
        let mut is_stopped = false;

        self.batches(&budget, &mut |batch: &dyn Batch| {
            let wanted = batch.len().min(limit - found);
            found += batch.len();
            // Rows come by source, so its name is looked up once for all of them.
            let mut named_source = None;
            let mut source = "";
            for index in 0..wanted {
                budget.spend(8)?;
                let row = batch.get(index)?;
                if named_source.replace(row.source) != Some(row.source) {
                    source = question.node_name(row.source);
                }
                let answer = Answer {
                    source,
                    target: question.node_name(row.target),
                    weight: row.weight,
                };
                if visit(answer).is_break() {
                    is_stopped = true;
                    return Ok(ControlFlow::Break(()));
                }
            }
            is_stopped = found > limit;
            Ok(if is_stopped {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;

        // With an end fixed, all answers come in one batch.
        let has_fixed_end = self.ends.source.is_some() || self.ends.target.is_some();
        Ok((has_fixed_end || !is_stopped).then_some(found as u64))
    }

    fn summary(&self, budget: &Budget) -> Result<Summary> {
        let answers = self.question.solver().answers;
        answers.count(self.question.view(), self.ends, budget)
    }
}
