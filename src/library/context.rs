//! What a question is asked with, besides its graph and its query.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Algebra, Cache, Expr, Limits, NodeTerms, Prefixes, Semiring};
use crate::engine::graph::IndexedGraph;
use crate::engine::query::parse_query;
use crate::engine::solver::Solver;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::clipped;

/// The semiring, named queries, prefixes, limits and cache that questions are asked with.
///
/// ```
/// use rpq::{Context, Graph, Semiring};
///
/// let graph = Graph::from_edges([("a", "road", "b", "7"), ("b", "rail", "c", "5")])?;
/// let legs = Context::new(Semiring::Tropical)
///     .with_weights(false)
///     .with_definition("leg", "road|rail")?;
/// let question = graph.ask_with("leg+", &legs)?;
/// assert_eq!(question.pair("a", "c")?.weight()?.to_string(), "2");
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Context {
    pub(crate) solver: &'static Solver,
    pub(crate) weights: bool,
    pub(crate) definitions: Definitions,
    pub(crate) prefixes: Prefixes,
    pub(crate) short_names: bool,
    pub(crate) limits: Limits,
    pub(crate) cache: Option<Cache>,
}

impl Default for Context {
    fn default() -> Self {
        Self::new(Semiring::default())
    }
}

impl Context {
    /// A context with weights on, the default limits, and no cache.
    pub fn new(semiring: Semiring) -> Self {
        Self {
            solver: semiring.solver(),
            weights: true,
            definitions: Definitions::default(),
            prefixes: Prefixes::default(),
            short_names: false,
            limits: Limits::default(),
            cache: None,
        }
    }

    /// Chooses another semiring.
    #[must_use]
    pub fn with_semiring(mut self, semiring: Semiring) -> Self {
        self.solver = semiring.solver();
        self
    }

    /// Chooses a semiring of your own, as [`Graph::ask_in`](super::Graph::ask_in) does.
    #[must_use]
    pub fn with_algebra<A: Algebra>(mut self) -> Self {
        self.solver = &const { Solver::generic::<A>() };
        self
    }

    /// Turns weights on or off. With them off, every edge weighs 1.
    #[must_use]
    pub fn with_weights(mut self, on: bool) -> Self {
        self.weights = on;
        self
    }

    /// Names a query, so that later queries and definitions can use it like a label.
    ///
    /// The names in `query` mean what they mean now. A quoted name is always a label.
    pub fn with_definition(mut self, name: &str, query: &str) -> Result<Self> {
        let is_bare_label = matches!(
            parse_query(name),
            Ok(Expr::Label(term)) if !term.quoted && term.text == name
        );
        if !is_bare_label {
            let name = clipped(name, 80);
            let message = format!("`{name}` cannot name a query: it must read as one bare label");
            return Err(ErrorKind::Syntax.error(message));
        }

        self.definitions.define(name, &parse_query(query)?)?;
        Ok(self)
    }

    /// Declares an RDF prefix, which hides one of that name in the graph.
    #[must_use]
    pub fn with_prefix(mut self, name: &str, iri: &str) -> Self {
        self.prefixes.insert(name, iri);
        self
    }

    /// Whether the expressions, patterns and automata in results write IRIs by their prefixes.
    /// The names of nodes and labels in results are always in full.
    #[must_use]
    pub fn with_short_names(mut self, on: bool) -> Self {
        self.short_names = on;
        self
    }

    /// Sets the limits of every call made in this context.
    #[must_use]
    pub fn with_limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// Keeps the products of pairs in `cache`, and looks for them there.
    #[must_use]
    pub fn with_cache(mut self, cache: &Cache) -> Self {
        self.cache = Some(cache.clone());
        self
    }

    /// The named queries, by name, each with the names in it written out.
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = (&str, String)> {
        self.definitions.texts()
    }

    /// The graph's prefixes, and this context's over them.
    pub(super) fn prefixes_for(&self, graph: &IndexedGraph) -> Prefixes {
        graph.metadata.prefixes.overlaid(&self.prefixes)
    }
}

/// Named queries. A clone shares them until either changes.
#[derive(Debug, Clone, Default)]
pub(crate) struct Definitions(Arc<BTreeMap<String, Arc<Expr>>>);

impl Definitions {
    /// Gives `query` a name, or changes nothing if it passes a limit.
    pub fn define(&mut self, name: &str, query: &Expr) -> Result<()> {
        let query = self.expand(query)?.without_places()?;
        Arc::make_mut(&mut self.0).insert(name.to_owned(), Arc::new(query));
        Ok(())
    }

    /// The query with the names in it written out.
    pub fn expand(&self, query: &Expr) -> Result<Expr> {
        query.expanded(&|name| self.0.get(name).cloned())
    }

    /// The nodes with the names in their test written out.
    pub fn expand_nodes(&self, nodes: &NodeTerms) -> Result<NodeTerms> {
        nodes.expanded(&|name| self.0.get(name).cloned())
    }

    /// The names, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Each name with the text of its query.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = (&str, String)> {
        let entries = self.0.iter();
        entries.map(|(name, query)| (name.as_str(), query.to_string()))
    }
}
