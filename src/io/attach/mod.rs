//! Graphs that stay in their database.
//!
//! Before a command runs, the product is expanded a frontier at a time and the edges it can use are
//! fetched. They form an ordinary [`IndexedGraph`], so the engine never knows the difference.

#[cfg(any(feature = "postgres", feature = "sparql"))]
mod connection;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "postgres")]
mod postgres_url;
#[cfg(feature = "sparql")]
mod sparql;
#[cfg(feature = "sparql")]
mod sparql_http;

mod options;
mod url;

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use crate::engine::graph::{Builder, IndexedGraph, LabelId, NodeId, Prefixes, Role, Term};
use crate::engine::query::{Expr, LabelSet, QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, suggestion};

pub use options::{ATTACH_OPTIONS, PROTOCOLS};
use options::{Options, Protocol};
pub use url::UrlParts;

/// A database that can be asked for edges. A reply is whole or an error, never a part.
pub trait Store: Send {
    /// Where the graph lies, without any secret.
    fn describe(&self) -> String;
    /// How many nodes to ask about at once.
    fn batch_size(&self) -> usize;
    fn requests(&self) -> u64;
    /// The first of `names` that occurs in that role; failing that, a few IRIs with the local name `local`.
    fn find(
        &mut self,
        role: Role,
        names: &[String],
        local: &str,
        budget: &Budget,
    ) -> Result<Vec<String>>;
    /// The edges that leave `nodes`, or enter them.
    fn edges(
        &mut self,
        nodes: &[&str],
        backward: bool,
        labels: &Labels<'_>,
        budget: &Budget,
    ) -> Result<Vec<FetchedEdge>>;
    /// Whether names are RDF terms, so that a blank node means something only within one reply.
    fn is_rdf(&self) -> bool;
    /// Ends the snapshot that a command has read.
    fn end_command(&mut self) {}
}

/// Only these labels, or with `excluded` all but these.
#[derive(Debug)]
#[cfg_attr(not(any(feature = "postgres", feature = "sparql")), allow(dead_code))]
pub struct Labels<'a> {
    pub names: Vec<&'a str>,
    pub excluded: bool,
}

#[derive(Debug)]
pub struct FetchedEdge {
    /// Source, label and target.
    pub names: [String; 3],
    pub weight: Decimal,
    pub rounded: bool,
}

pub struct Attached {
    pub store: Box<dyn Store>,
    /// How many fetched weights were rounded to nine places since the user was last told.
    pub rounded_weights: usize,
    held: Held,
}

/// What has been fetched since the last `cache clear`.
#[derive(Default)]
struct Held {
    builder: Builder,
    /// By node, and by whether the edges enter it.
    rows: HashMap<(NodeId, bool), Row>,
    found: HashMap<(Role, Vec<String>), Vec<String>>,
    carried_labels: HashSet<LabelId>,
    /// For each blank node, the number of the reply that it came in.
    blank_nodes: HashMap<NodeId, u64>,
    graph: Option<Arc<IndexedGraph>>,
}

#[derive(Default)]
struct Row {
    asked: LabelSet,
    /// The label and far end of each edge that came.
    edges: Vec<(LabelId, NodeId)>,
}

impl Attached {
    /// Connects, and checks that the graph is there.
    #[cfg_attr(
        not(any(feature = "postgres", feature = "sparql")),
        allow(unused_variables, unreachable_code)
    )]
    pub fn open(
        protocol: &str,
        url: &str,
        options: &[(&str, &str)],
        budget: &Budget,
    ) -> Result<Self> {
        let known = Protocol::named(protocol)?;
        let options = Options::new(known, options)?;
        let store: Box<dyn Store> = match known {
            #[cfg(feature = "postgres")]
            Protocol::Postgres => Box::new(postgres::Table::open(url, &options, budget)?),
            #[cfg(feature = "sparql")]
            Protocol::Sparql => Box::new(sparql::Endpoint::open(url, &options, budget)?),
            #[allow(unreachable_patterns)]
            _ => {
                return Err(ErrorKind::Usage.error(format!(
                    "this rpq was built without the `{protocol}` feature"
                )));
            }
        };
        Ok(Self {
            store,
            rounded_weights: 0,
            held: Held::default(),
        })
    }

    /// Fails as [`Self::open`] would on this protocol or these options, without connecting.
    pub fn check(protocol: &str, options: &[(&str, &str)]) -> Result<()> {
        Options::new(Protocol::named(protocol)?, options)?;
        Ok(())
    }

    pub fn forget(&mut self) {
        self.held = Held::default();
    }

    /// The edges held so far.
    pub fn graph(&mut self, budget: &Budget) -> Result<Arc<IndexedGraph>> {
        let graph = self.held.graph.clone().map_or_else(
            || self.held.builder.clone().finish(budget).map(Arc::new),
            Ok,
        )?;
        Ok(self.held.graph.insert(graph).clone())
    }

    /// The graph as last indexed, without waiting for anything.
    pub fn last_graph(&self) -> Option<&Arc<IndexedGraph>> {
        self.held.graph.as_ref()
    }

    /// Makes sure that the node exists and is held.
    pub fn node(&mut self, term: &Term, prefixes: &Prefixes, budget: &Budget) -> Result<NodeId> {
        let known = [term.text.clone(), term.coined(prefixes)]
            .iter()
            .find_map(|name| self.held.builder.nodes.find(name));
        if let Some(node) = known {
            return Ok(node);
        }
        let Some(name) = self.find(Role::Node, term, prefixes, budget)? else {
            let near = suggestion(&term.text, self.held.builder.nodes.iter().take(100_000));
            return Err(ErrorKind::Name
                .error(format!(
                    "there is no node `{}`{near}",
                    clipped(&term.text, 80)
                ))
                .at(&term.span));
        };
        self.held.graph = self
            .held
            .graph
            .take()
            .filter(|graph| graph.nodes.find(&name).is_some());
        self.held.builder.nodes.intern(&name)
    }

    /// Fetches every edge that a match of `query` from `start` can use, or with `backward` a match that
    /// ends there. Gives the query's labels that the database does not have.
    pub fn fetch<'q>(
        &mut self,
        query: &'q Expr,
        start: NodeId,
        backward: bool,
        prefixes: &Prefixes,
        budget: &Budget,
    ) -> Result<Vec<&'q Term>> {
        let mut labels: HashMap<(&str, bool), LabelId> = HashMap::new();
        for term in query.terms() {
            let mut readings = term.readings(Role::Label, prefixes);
            // Looking for a label can take a scan of the table, so one that is spelled in full is taken on trust.
            let is_spelled_out = (readings.len() > 1) == self.store.is_rdf();
            let name = if is_spelled_out {
                readings.pop()
            } else {
                self.find(Role::Label, term, prefixes, budget)?
            };
            labels.insert(
                (&term.text, term.quoted),
                self.held
                    .builder
                    .labels
                    .intern(name.as_deref().unwrap_or(&term.text))?,
            );
        }
        let label = |term: &Term| labels[&(term.text.as_str(), term.quoted)];
        let automaton = QueryAutomaton::compile(query, &label, false, budget)?;
        self.expand(
            &if backward {
                automaton.inverse()
            } else {
                automaton
            },
            start,
            budget,
        )?;
        let mut unknown = Vec::new();
        for term in query.terms() {
            if !self.held.carried_labels.contains(&label(term))
                && self.find(Role::Label, term, prefixes, budget)?.is_none()
            {
                unknown.push(term);
            }
        }
        Ok(unknown)
    }

    fn find(
        &mut self,
        role: Role,
        term: &Term,
        prefixes: &Prefixes,
        budget: &Budget,
    ) -> Result<Option<String>> {
        let key = (role, term.readings(role, prefixes));
        if !self.held.found.contains_key(&key) {
            let found = self.store.find(role, &key.1, &term.text, budget)?;
            self.held.found.insert(key.clone(), found);
        }
        match self.held.found[&key].as_slice() {
            several @ [_, _, ..] => Err(term.ambiguous(role, several.iter().map(String::as_str))),
            found => Ok(found.first().cloned()),
        }
    }

    fn expand(&mut self, automaton: &QueryAutomaton, start: NodeId, budget: &Budget) -> Result<()> {
        let (mut frontier, mut seen) = (
            vec![(start, QueryState::START)],
            HashSet::<(NodeId, QueryState)>::from([(start, QueryState::START)]),
        );
        let mut blank_reply = None;
        while !frontier.is_empty() {
            for (node, state) in &frontier {
                if let Some(&reply) = self.held.blank_nodes.get(node)
                    && (!automaton.from(*state).is_empty()
                        || *blank_reply.get_or_insert(reply) != reply)
                {
                    return Err(ErrorKind::Remote.error(
                        "the query reaches a blank node, and SPARQL cannot name one in a later request, so the answer could be incomplete; load a dump of this graph, or give its blank nodes IRIs",
                    ));
                }
            }
            self.fetch_frontier(automaton, &frontier, budget)?;
            for (node, state) in std::mem::take(&mut frontier) {
                for transition in automaton.from(state) {
                    let edges = self
                        .held
                        .rows
                        .get(&(node, transition.backward))
                        .map_or(&[][..], |row| &row.edges);
                    budget.spend(edges.len() + 1)?;
                    let onward = edges
                        .iter()
                        .filter(|edge| transition.labels.contains(edge.0))
                        .map(|edge| (edge.1, transition.target));
                    frontier.extend(onward.filter(|&place| seen.insert(place)));
                }
            }
        }
        Ok(())
    }

    /// One request for each batch of nodes that lack the same labels.
    fn fetch_frontier(
        &mut self,
        automaton: &QueryAutomaton,
        frontier: &[(NodeId, QueryState)],
        budget: &Budget,
    ) -> Result<()> {
        let mut needed: BTreeMap<(NodeId, bool), LabelSet> = BTreeMap::new();
        for &(node, state) in frontier {
            budget.spend(16 * automaton.from(state).len())?;
            for transition in automaton.from(state) {
                let labels = needed.entry((node, transition.backward)).or_default();
                *labels = labels.union(&transition.labels);
            }
        }
        let mut requests: BTreeMap<(bool, LabelSet), Vec<NodeId>> = BTreeMap::new();
        for (place, labels) in needed {
            let lacking = self
                .held
                .rows
                .get(&place)
                .map_or(labels.clone(), |row| labels.without(&row.asked));
            if !lacking.hull().is_empty() {
                requests
                    .entry((place.1, lacking))
                    .or_default()
                    .push(place.0);
            }
        }
        for ((backward, labels), nodes) in &requests {
            for batch in nodes.chunks(self.store.batch_size()) {
                let (builder, (listed, excluded)) = (&self.held.builder, labels.listed());
                let names: Vec<&str> = batch.iter().map(|&node| builder.nodes.get(node)).collect();
                let wanted = Labels {
                    names: listed
                        .iter()
                        .map(|&label| builder.labels.get(label))
                        .collect(),
                    excluded,
                };
                let edges = self.store.edges(&names, *backward, &wanted, budget)?;
                if let Err(error) = self.keep(edges, batch, *backward, labels) {
                    // Half a reply must not pass for a whole one later.
                    self.forget();
                    return Err(error);
                }
            }
        }
        Ok(())
    }

    fn keep(
        &mut self,
        edges: Vec<FetchedEdge>,
        nodes: &[NodeId],
        backward: bool,
        labels: &LabelSet,
    ) -> Result<()> {
        let (held, reply) = (&mut self.held, self.store.requests());
        for &node in nodes {
            let row = held.rows.entry((node, backward)).or_default();
            row.asked = row.asked.union(labels);
        }
        for FetchedEdge {
            names: [source, label, target],
            weight,
            rounded,
        } in edges
        {
            self.rounded_weights += usize::from(rounded);
            let mut node =
                |name: &str| match name.strip_prefix("_:").filter(|_| self.store.is_rdf()) {
                    Some(blank) => held
                        .builder
                        .nodes
                        .intern(&format!("_:r{reply}{blank}"))
                        .inspect(|&node| held.blank_nodes.extend([(node, reply)])),
                    None => held.builder.nodes.intern(name),
                };
            let (source, target, label) = (
                node(&source)?,
                node(&target)?,
                held.builder.labels.intern(&label)?,
            );
            let (near, far) = if backward {
                (target, source)
            } else {
                (source, target)
            };
            let Some(row) = held.rows.get_mut(&(near, backward)) else {
                let name = clipped(held.builder.nodes.get(near), 80);
                return Err(ErrorKind::Remote.error(format!("the database answered with `{name}`, which was not asked for: it treats names as equal that are not the same text")));
            };
            row.edges.push((label, far));
            held.carried_labels.insert(label);
            held.graph = None;
            held.builder.add_interned(source, label, target, weight)?;
        }
        Ok(())
    }
}
