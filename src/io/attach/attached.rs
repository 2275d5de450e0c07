//! A store, with what has been fetched from it and learnt of its names.

use std::sync::Arc;

use hashbrown::HashMap;

use super::expansion::Fetching;
use super::held::Held;
use super::options::{Options, Protocol};
use super::store::{EdgeEnd, Naming, Store};
use crate::engine::graph::{IndexedGraph, LabelId, NodeId, Prefixes, Role, Term};
use crate::engine::query::{Expr, QueryAutomaton};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, suggestion};

/// How many held names an unknown one is compared with, for a suggestion.
const MAX_CANDIDATES: usize = 100_000;

/// A graph that stays in its database.
pub struct Attached {
    store: Box<dyn Store>,
    rounded_weights: usize,
    held: Held,
    /// What the store has said of each set of readings of a typed name.
    found: HashMap<(Role, Vec<String>), Vec<String>>,
}

impl Attached {
    /// Connects, and checks that the graph is there. An option is a name and its value.
    pub fn open(
        protocol: &str,
        url: &str,
        options: &[(&str, &str)],
        budget: &Budget,
    ) -> Result<Self> {
        let protocol = Protocol::named(protocol)?;
        let options = Options::new(protocol, options)?;
        Ok(Self {
            store: super::open_store(protocol, url, &options, budget)?,
            rounded_weights: 0,
            held: Held::default(),
            found: HashMap::new(),
        })
    }

    /// Fails as [`Self::open`] would on this protocol or these options, without connecting.
    pub fn check(protocol: &str, options: &[(&str, &str)]) -> Result<()> {
        Options::new(Protocol::named(protocol)?, options)?;
        Ok(())
    }

    /// Where the graph lies, without any secret.
    pub fn describe(&self) -> String {
        self.store.describe()
    }

    /// How many requests have been made.
    pub fn requests(&self) -> u64 {
        self.store.requests()
    }

    /// How many fetched weights were rounded to nine places since this was last asked.
    pub fn take_rounded_weights(&mut self) -> usize {
        std::mem::take(&mut self.rounded_weights)
    }

    /// Lets later fetches see later changes to the database.
    pub fn end_snapshot(&mut self) {
        self.store.end_snapshot();
    }

    /// Drops all that was fetched, so that changes to the database are seen.
    pub fn forget(&mut self) {
        self.held = Held::default();
        self.found.clear();
    }

    /// The edges held so far.
    pub fn graph(&mut self, budget: &Budget) -> Result<Arc<IndexedGraph>> {
        self.held.graph(budget)
    }

    /// The graph as last indexed, without waiting for anything.
    pub fn last_graph(&self) -> Option<&Arc<IndexedGraph>> {
        self.held.last_graph()
    }

    /// Makes sure that the node exists and is held.
    pub fn node(&mut self, term: &Term, prefixes: &Prefixes, budget: &Budget) -> Result<NodeId> {
        let nodes = &self.held.names().nodes;
        if let Some(node) = nodes
            .find(&term.text)
            .or_else(|| nodes.find(&term.coined(prefixes)))
        {
            return Ok(node);
        }
        if let Some(name) = self.find(Role::Node, term, prefixes, budget)? {
            let is_respelled = !term.readings(Role::Node, prefixes).contains(&name);
            if is_respelled && self.store.naming() == Naming::Plain {
                self.held.add_synonym(&term.text, &name);
            }
            return self.held.add_node(&name);
        }

        let near = suggestion(
            &term.text,
            self.held.names().nodes.iter().take(MAX_CANDIDATES),
        );
        let message = format!("there is no node `{}`{near}", clipped(&term.text, 80));
        Err(ErrorKind::Name.error(message).at(&term.span))
    }

    /// Fetches every edge that a match of `query` with `node` at that end can use. Gives the
    /// query's labels that the database does not have.
    pub fn fetch<'q>(
        &mut self,
        query: &'q Expr,
        node: NodeId,
        end: EdgeEnd,
        prefixes: &Prefixes,
        budget: &Budget,
    ) -> Result<Vec<&'q Term>> {
        let mut labels = HashMap::new();
        for term in query.terms() {
            labels.insert(
                (term.text.as_str(), term.quoted),
                self.label(term, prefixes, budget)?,
            );
        }
        let label = |term: &Term| labels[&(term.text.as_str(), term.quoted)];

        let mut automaton = QueryAutomaton::compile(query, &label, false, budget)?;
        if end == EdgeEnd::Target {
            automaton = automaton.inverse();
        }
        let mut expansion = Fetching {
            store: self.store.as_mut(),
            held: &mut self.held,
            automaton: &automaton,
            rounded_weights: &mut self.rounded_weights,
            budget,
        };
        expansion.run(node)?;

        let mut unknown = Vec::new();
        for term in query.terms() {
            if !self.held.carries(label(term))
                && self.find(Role::Label, term, prefixes, budget)?.is_none()
            {
                unknown.push(term);
            }
        }
        Ok(unknown)
    }

    /// Looking for a label can take a scan of the store, so one that is spelled in full is taken
    /// on trust.
    fn label(&mut self, term: &Term, prefixes: &Prefixes, budget: &Budget) -> Result<LabelId> {
        let mut readings = term.readings(Role::Label, prefixes);
        let is_spelled_in_full = match self.store.naming() {
            Naming::Plain => readings.len() == 1,
            Naming::Rdf => readings.len() > 1,
        };

        let name = if is_spelled_in_full {
            readings.pop()
        } else {
            self.find(Role::Label, term, prefixes, budget)?
        };
        self.held.add_label(name.as_deref().unwrap_or(&term.text))
    }

    /// The store's name for a typed one, if it has exactly one.
    fn find(
        &mut self,
        role: Role,
        term: &Term,
        prefixes: &Prefixes,
        budget: &Budget,
    ) -> Result<Option<String>> {
        let readings = term.readings(role, prefixes);
        let key = (role, readings.clone());
        if !self.found.contains_key(&key) {
            let found = self.store.find(role, &readings, &term.text, budget)?;
            self.found.insert(key.clone(), found);
        }

        match self.found[&key].as_slice() {
            [] => Ok(None),
            [name] => Ok(Some(name.clone())),
            several => Err(term.ambiguous(role, several.iter().map(String::as_str))),
        }
    }
}
