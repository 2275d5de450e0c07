//! A query made ready for one graph.

use hashbrown::HashMap;

use super::node_test::{Absence, Evaluator};
use super::thompson::{self, Guards};
use super::{Expr, QueryAutomaton};
use crate::engine::graph::{IndexedGraph, LabelId, Prefixes, Term};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A query's automaton over the labels of one graph.
#[derive(Debug)]
pub struct CompiledQuery {
    /// The automaton, which is of use on that graph only.
    pub automaton: QueryAutomaton,
    /// The labels that the graph lacks. They are numbered on from the graph's own, so they match no
    /// edge but can still be named.
    pub unknown: Vec<Term>,
    /// What its tests name and the graph lacks.
    pub absences: Vec<Absence>,
}

impl CompiledQuery {
    /// Finds the labels of an expanded query in `graph`, and the nodes that pass its tests. With
    /// `unambiguous` no path has two runs, as counting needs.
    pub fn new(
        query: &Expr,
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        unambiguous: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let mut evaluator = Evaluator::new(graph, prefixes, budget);
        let mut compiled = Self::with_evaluator(query, &mut evaluator, unambiguous)?;
        compiled.absences = evaluator.absences;
        Ok(compiled)
    }

    /// As [`Self::new`], but the absences stay with the evaluator.
    pub(super) fn with_evaluator(
        query: &Expr,
        evaluator: &mut Evaluator<'_>,
        unambiguous: bool,
    ) -> Result<Self> {
        let Evaluator {
            graph,
            prefixes,
            budget,
            ..
        } = *evaluator;
        let mut labels: HashMap<_, LabelId> = HashMap::new();
        let mut unknown = Vec::new();
        for term in query.terms() {
            budget.spend(16)?;
            if labels.contains_key(&spelling(term)) {
                continue;
            }
            let label = graph.label(term, prefixes)?.unwrap_or_else(|| {
                unknown.push(term.clone());
                LabelId::from_index(graph.labels.len() + unknown.len() - 1)
            });
            labels.insert(spelling(term), label);
        }

        let mut guards = Guards::new();
        for test in query.tests() {
            guards.insert(std::ptr::from_ref(test), evaluator.guard(test)?);
        }

        let label = |term: &Term| labels[&spelling(term)];
        let automaton = thompson::construct(query, &label, &guards, budget)?;
        Ok(Self {
            automaton: automaton.simplified(unambiguous, budget)?,
            unknown,
            absences: Vec::new(),
        })
    }
}

impl QueryAutomaton {
    /// The automaton of an expanded query, for no graph in particular: every node passes every
    /// test. With `unambiguous` no word has two runs.
    pub fn compile(
        query: &Expr,
        label: &dyn Fn(&Term) -> LabelId,
        unambiguous: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let automaton = thompson::construct(query, label, &Guards::new(), budget)?;
        automaton.simplified(unambiguous, budget)
    }

    fn simplified(self, unambiguous: bool, budget: &Budget) -> Result<Self> {
        let automaton = self.reduced().deterministic_if_no_larger(budget)?;
        if unambiguous {
            automaton.unambiguous(budget)
        } else {
            Ok(automaton)
        }
    }
}

/// What a term's meaning depends on: all but its place.
fn spelling(term: &Term) -> (&str, bool) {
    (&term.text, term.quoted)
}
