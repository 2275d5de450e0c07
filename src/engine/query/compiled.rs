//! A query made ready for one graph.

use hashbrown::HashMap;

use super::{Expr, QueryAutomaton, thompson};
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
}

impl CompiledQuery {
    /// Finds the labels of an expanded query in `graph`, and calls [`QueryAutomaton::compile`].
    pub fn new(
        query: &Expr,
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        unambiguous: bool,
        budget: &Budget,
    ) -> Result<Self> {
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

        let label = |term: &Term| labels[&spelling(term)];
        let automaton = QueryAutomaton::compile(query, &label, unambiguous, budget)?;
        Ok(Self { automaton, unknown })
    }
}

impl QueryAutomaton {
    /// The automaton of an expanded query. With `unambiguous` no word has two runs, as counting
    /// needs.
    pub fn compile(
        query: &Expr,
        label: &dyn Fn(&Term) -> LabelId,
        unambiguous: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let automaton = thompson::construct(query, label, budget)?.reduced();
        let automaton = automaton.deterministic_if_no_larger(budget)?;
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
