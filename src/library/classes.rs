//! Answers grouped by their reasons, and the order among the groups.

use std::ops::ControlFlow;

use super::reasons::stopped_by;
use super::{Exhausted, Selection, Weight};
use crate::engine::answer::{self, Batch};
use crate::engine::automaton::Automaton;
use crate::engine::product::Product;
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Remedy, Result};
use crate::support::text::grouped;

/// Ordering the classes looks at every two of them.
const MAX_CLASSIFIED: usize = 10_000;

/// Answers in classes of equal reasons. A class is known by its index in [`Self::classes`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification<'g> {
    /// The classes, a stronger one before a weaker.
    pub classes: Vec<Class<'g>>,
    /// Each (a, b) for which it is open whether a is the same as b or stronger. Such classes are
    /// never merged.
    pub undecided: Vec<(usize, usize)>,
    /// What stopped a search, if anything is undecided.
    pub stopped_by: Option<Exhausted>,
}

/// Answers for which every word weighs the same.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class<'g> {
    /// The source and target of each.
    pub pairs: Vec<(&'g str, &'g str)>,
    /// The weight that each has.
    pub weight: Weight,
    /// All classes that this one is proved the same as or stronger than.
    pub stronger_than: Vec<usize>,
}

impl<'g> Selection<'g> {
    /// Groups the answers by their reasons. More than 10,000 answers are an error.
    pub fn classes(&self) -> Result<Classification<'g>> {
        let question = &self.question;
        let solver = question.solver();
        let budget = question.budget();
        let answers = self.answers_to_classify(&budget)?;

        let mut products = Vec::new();
        for answer in &answers {
            let product = Product::build(question.view(), answer.source, answer.target, &budget)?;
            products.push(product);
        }
        let languages: Vec<_> = products.iter().map(|product| &product.automaton).collect();
        let first_words = |language: &Automaton, limit: usize, budget: &Budget| {
            let listing = (solver.list_words)(language, None, limit, budget)?;
            Ok(listing.words)
        };
        let found = solver.proofs.classes(&languages, &first_words, &budget)?;

        let pair = |&member: &usize| {
            let source = question.node_name(answers[member].source);
            let target = question.node_name(answers[member].target);
            (source, target)
        };
        let mut classes = Vec::new();
        for (members, stronger_than) in found.members.iter().zip(found.stronger_than) {
            classes.push(Class {
                pairs: members.iter().map(pair).collect(),
                weight: answers[members[0]].weight.clone(),
                stronger_than,
            });
        }

        Ok(Classification {
            classes,
            stopped_by: stopped_by(!found.undecided.is_empty(), &budget),
            undecided: found.undecided,
        })
    }

    fn answers_to_classify(&self, budget: &Budget) -> Result<Vec<answer::Answer>> {
        let mut answers = Vec::new();
        self.batches(budget, &mut |batch: &dyn Batch| {
            if answers.len() + batch.len() > MAX_CLASSIFIED {
                return Err(too_many_answers());
            }
            for answer in batch.iter() {
                answers.push(answer?);
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(answers)
    }
}

impl Classification<'_> {
    /// The classes directly below one, with none between: its arrows in the Hasse diagram.
    ///
    /// # Panics
    ///
    /// If there is no class of that index.
    pub fn directly_below(&self, class: usize) -> Vec<usize> {
        let mut direct = Vec::new();
        let mut is_further_down = vec![false; self.classes.len()];
        for &below in &self.classes[class].stronger_than {
            if is_further_down[below] {
                continue;
            }
            direct.push(below);
            for &lower in &self.classes[below].stronger_than {
                is_further_down[lower] = true;
            }
        }
        direct
    }
}

fn too_many_answers() -> Error {
    let limit = grouped(MAX_CLASSIFIED);
    let message = format!("the answers pass the limit of {limit} that can be classified");
    let error = ErrorKind::Limit.error(message);
    error.with_remedy(Remedy::FixAnEnd)
}
