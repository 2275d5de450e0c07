//! A query made ready for one graph.

use hashbrown::HashMap;

use super::{Expr, QueryAutomaton};
use crate::engine::graph::{IndexedGraph, LabelId, Prefixes, Term};
use crate::support::budget::Budget;
use crate::support::error::Result;

#[derive(Debug)]
pub struct CompiledQuery {
    pub automaton: QueryAutomaton,
    /// The labels that the graph lacks. They are numbered on from the graph's own, so they match no
    /// edge but can still be named.
    pub unknown: Vec<Term>,
}

impl CompiledQuery {
    pub fn new(
        query: &Expr,
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        unambiguous: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut labels, mut unknown) = (HashMap::<(&str, bool), LabelId>::new(), Vec::new());
        for term in query.terms() {
            budget.spend(16)?;
            if !labels.contains_key(&(term.text.as_str(), term.quoted)) {
                let label = graph.label(term, prefixes)?.unwrap_or_else(|| {
                    unknown.push(term.clone());
                    LabelId::from_index(graph.labels.len() + unknown.len() - 1)
                });
                labels.insert((&term.text, term.quoted), label);
            }
        }
        let automaton = QueryAutomaton::compile(
            query,
            &|term| labels[&(term.text.as_str(), term.quoted)],
            unambiguous,
            budget,
        )?;
        Ok(Self { automaton, unknown })
    }
}
