//! Which pairs a query joins: the answers, streamed or counted.

use std::ops::{ControlFlow, RangeInclusive};
use std::sync::Arc;

use super::fetchable::require_fetchable_end;
use super::question::Coverage;
use super::{NodeTerms, Nodes, Question, Warning, Weight};
use crate::engine::answer::{Batch, Ends, Summary, Take};
use crate::engine::graph::NodeId;
use crate::engine::query::node_test::Chosen;
use crate::engine::query::{Guard, ProductView, QueryAutomaton};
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

/// The answers of a question that have given sources, given targets, both or neither.
///
/// They come by source, then strongest first, then by target. Nothing is searched until it is
/// asked for.
#[derive(Debug, Clone)]
pub struct Selection<'g> {
    pub(super) question: Question<'g>,
    /// The ends that are single nodes.
    pub(super) ends: Ends,
    /// The question's automaton, narrowed to the ends that are sets.
    automaton: Arc<QueryAutomaton>,
    warnings: Vec<Warning>,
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
        let source = source.map(Nodes::one);
        let target = target.map(Nodes::one);
        self.select_among(source.as_ref(), target.as_ref())
    }

    /// [`Self::select`] with sets of nodes at the ends. The search starts from the smaller.
    pub fn select_among(
        &self,
        sources: Option<&Nodes>,
        targets: Option<&Nodes>,
    ) -> Result<Selection<'g>> {
        self.typed_selection(sources.map(|nodes| &nodes.0), targets.map(|nodes| &nodes.0))
    }

    /// [`Self::select_among`] for typed nodes.
    pub(crate) fn typed_selection(
        &self,
        sources: Option<&NodeTerms>,
        targets: Option<&NodeTerms>,
    ) -> Result<Selection<'g>> {
        let mut warnings = Vec::new();
        let (source, sources) = self.end(sources, &mut warnings)?;
        let (target, targets) = self.end(targets, &mut warnings)?;
        let ends = Ends { source, target };
        self.prepared.coverage.require(ends)?;

        let mut automaton = self.prepared.automaton.clone();
        if !sources.is_open() || !targets.is_open() {
            automaton = Arc::new(automaton.between(&sources, &targets, &self.budget())?);
        }
        Ok(Selection {
            question: self.clone(),
            ends,
            automaton,
            warnings,
        })
    }

    /// One end as a single node, or else as a guard.
    fn end(
        &self,
        nodes: Option<&NodeTerms>,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Option<NodeId>, Guard)> {
        let Some(nodes) = nodes else {
            return Ok((None, Guard::OPEN));
        };
        let is_whole = self.prepared.coverage == Coverage::All;
        if !is_whole {
            require_fetchable_end(nodes, self.graph)?;
        }

        // What an excerpt lacks, its database may well have.
        let (chosen, noted) = self.choose(nodes)?;
        if is_whole {
            warnings.extend(noted);
        }

        Ok(match chosen {
            Chosen::One(node) => (Some(node), Guard::OPEN),
            Chosen::Several(guard) => (None, guard),
        })
    }
}

impl<'g> Selection<'g> {
    /// The question that is narrowed.
    pub fn question(&self) -> &Question<'g> {
        &self.question
    }

    /// What there is to point out about the tests at its ends.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The full name of the source, if that is one node.
    pub fn source(&self) -> Option<&'g str> {
        Some(self.question.node_name(self.ends.source?))
    }

    /// The full name of the target, if that is one node.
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

    /// The product whose matches have the sets at the ends, though not yet the single nodes.
    pub(super) fn view(&self) -> ProductView<'_> {
        self.question.view().under(&self.automaton)
    }

    /// Hands the answers to `take` in batches, until it breaks.
    pub(super) fn batches(&self, budget: &Budget, take: &mut Take<'_>) -> Result<()> {
        let answers = self.question.solver().answers;
        answers.list(self.view(), self.ends, budget, take)?;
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
        answers.count(self.view(), self.ends, budget)
    }
}
