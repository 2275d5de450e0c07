//! What every question starts with: the graph, the query bound to it, the ends, and for a pair its product.

use std::sync::Arc;

use super::cache::Key;
use super::spelling::Speller;
use super::{Run, Session, Slot};
use crate::engine::algebra::Reading;
use crate::engine::answer::Ends;
use crate::engine::graph::{Draft, IndexedGraph, NodeId, Prefixes, Role, Term};
use crate::engine::product::Product;
use crate::engine::query::{CompiledQuery, Expr, ProductView, QueryAutomaton};
use crate::shell::syntax::{EndTerms, Pair};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, counted, suggestion};

const MAX_LABEL_WARNINGS: usize = 5;

pub(super) struct Question {
    pub graph_name: String,
    pub speller: Speller,
    pub query: Arc<Expr>,
    pub automaton: Arc<QueryAutomaton>,
    pub reading: Reading,
    pub ends: Ends,
}

impl Question {
    pub fn graph(&self) -> &IndexedGraph {
        &self.speller.graph
    }

    pub fn view(&self) -> ProductView<'_> {
        ProductView::new(self.graph(), &self.automaton, self.reading)
    }

    /// `under r+ (tropical)`.
    pub fn setting(&self) -> String {
        let weights = if self.reading.weighted || self.reading.semiring == crate::Semiring::Boolean
        {
            ""
        } else {
            ", weights off"
        };
        format!(
            "under {} ({}{weights})",
            clipped(&self.query.to_string(), 60),
            self.reading.semiring
        )
    }
}

/// A question about one pair.
pub(super) struct Reasons {
    pub question: Question,
    pub ends: [NodeId; 2],
    pub product: Arc<Product>,
    pub cached: bool,
}

impl Reasons {
    /// `(a,b)`.
    pub fn name(&self) -> String {
        self.question.speller.pair(self.ends)
    }

    pub fn is_answer(&self) -> bool {
        !self.product.automaton.is_empty()
    }

    /// The fields that every command about a pair has.
    pub fn identify(&self, run: &mut Run<'_>) -> Result<()> {
        for (key, node) in ["source", "target"].into_iter().zip(self.ends) {
            run.out
                .field(key, self.question.graph().nodes.get(node).into())?;
        }
        run.out.field("cached", self.cached.into())
    }
}

/// Whether each path must have one run. Counting always needs that, and so does listing paths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    Any,
    OnePerPath,
}

impl Session {
    /// The name and slot of a graph, by default the current one.
    pub(super) fn slot(&self, name: Option<&Term>) -> Result<(String, Slot)> {
        let none = || {
            ErrorKind::Usage.error(
                "there is no graph yet; read one with `load FILE`, or start one with `edge a r b`",
            )
        };
        let text = name
            .map(|name| &name.text)
            .or(self.state.current.as_ref())
            .ok_or_else(none)?;
        let unknown = || {
            let near = suggestion(text, self.state.graphs.keys().map(String::as_str));
            ErrorKind::Name
                .error(format!("there is no graph `{}`{near}", clipped(text, 80)))
                .at(&name.map_or(0..0, |name| name.span.clone()))
        };
        Ok((
            text.clone(),
            self.state.graphs.get(text).ok_or_else(unknown)?.clone(),
        ))
    }

    /// The graph with its edits made; of an attached graph, the part that is held.
    pub(super) fn graph(
        &mut self,
        name: Option<&Term>,
        budget: &Budget,
    ) -> Result<Arc<IndexedGraph>> {
        match self.slot(name)? {
            (_, Slot::Held(draft)) if !draft.is_edited() => Ok(draft.indexed().clone()),
            (name, Slot::Held(draft)) => {
                let graph = Arc::new(draft.index(budget)?);
                self.put(name, Slot::Held(Arc::new(Draft::new(graph.clone()))));
                Ok(graph)
            }
            (_, Slot::Attached(attached)) => attached.borrow_mut().graph(budget),
        }
    }

    pub(super) fn put(&mut self, name: String, slot: Slot) {
        self.state.graphs.insert(name, slot);
        self.sweep_cache();
    }

    pub(super) fn sweep_cache(&mut self) {
        let versions: Vec<u64> = self
            .state
            .graphs
            .values()
            .filter_map(|slot| Some(slot.last_indexed()?.version))
            .collect();
        self.cache.keep_only(&versions);
    }

    pub(super) fn speller(&self, graph: Arc<IndexedGraph>, run: &Run<'_>) -> Speller {
        Speller {
            prefixes: self.prefixes(&graph),
            graph,
            shortens: run.out.is_prose(),
            unknown_labels: Vec::new(),
        }
    }

    pub(super) fn prefixes(&self, graph: &IndexedGraph) -> Prefixes {
        graph.metadata.prefixes.overlaid(&self.state.prefixes)
    }

    pub(super) fn expanded(&self, query: &Expr) -> Result<Expr> {
        query.expanded(&|name| self.state.definitions.get(name).cloned())
    }

    pub(super) fn current_query(&self) -> Result<Arc<Expr>> {
        let none = || {
            ErrorKind::Usage.error(
                "there is no query yet; set one with `query Q`, as in `query _+` for any path",
            )
        };
        self.state.query.clone().ok_or_else(none)
    }

    /// Prepares `query`, which becomes current, or else the current query.
    pub(super) fn ask(
        &mut self,
        query: Option<&Expr>,
        graph: Option<&Term>,
        ends: &EndTerms,
        runs: Runs,
        run: &Run<'_>,
    ) -> Result<Question> {
        let (graph_name, slot) = self.slot(graph)?;
        let query = match query {
            Some(query) => {
                let query = self.expanded(query)?;
                self.state.query = Some(Arc::new(query.without_places()?));
                Arc::new(query)
            }
            None => self.current_query()?,
        };
        let missing = self.fetch(&slot, &query, ends, run.budget)?;
        let graph = self.graph(graph, run.budget)?;
        let mut speller = self.speller(graph.clone(), run);
        let node = |end: &Option<Term>| {
            end.as_ref()
                .map(|term| graph.node(term, &speller.prefixes))
                .transpose()
        };
        let ends = Ends {
            source: node(&ends.source)?,
            target: node(&ends.target)?,
        };
        let reading = graph.reading(self.state.semiring, !self.state.weights_off)?;
        let unambiguous = runs == Runs::OnePerPath || !reading.semiring.is_idempotent();
        let CompiledQuery { automaton, unknown } =
            CompiledQuery::new(&query, &graph, &speller.prefixes, unambiguous, run.budget)?;
        self.warn_of_labels(missing.as_ref().unwrap_or(&unknown), &speller);
        speller.unknown_labels = unknown;
        Ok(Question {
            graph_name,
            speller,
            query,
            automaton: Arc::new(automaton),
            reading,
            ends,
        })
    }

    /// For an attached graph, fetches what the question needs and gives the labels that the database lacks.
    pub(super) fn fetch(
        &mut self,
        slot: &Slot,
        query: &Expr,
        ends: &EndTerms,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>> {
        let Slot::Attached(attached) = slot else {
            return Ok(None);
        };
        let (mut attached, prefixes) = (attached.borrow_mut(), &self.state.prefixes);
        let mut node = |end: &Option<Term>| {
            end.as_ref()
                .map(|term| attached.node(term, prefixes, budget))
                .transpose()
        };
        let (source, target) = (node(&ends.source)?, node(&ends.target)?);
        let start = source.or(target).ok_or_else(|| {
            ErrorKind::Usage.error("all pairs of an attached graph would fetch the whole database; fix an end with `from NODE` or `to NODE`, or `load` an export")
        })?;
        let missing = attached
            .fetch(query, start, source.is_none(), prefixes, budget)?
            .into_iter()
            .cloned()
            .collect();
        let rounded = std::mem::take(&mut attached.rounded_weights);
        self.warnings.extend((rounded > 0).then(|| {
            format!(
                "rounded {} to nine decimal places",
                counted(rounded, "weight")
            )
        }));
        Ok(Some(missing))
    }

    pub(super) fn warn_of_labels(&mut self, unknown: &[Term], speller: &Speller) {
        for term in unknown.iter().take(MAX_LABEL_WARNINGS) {
            let named = suggestion(
                &term.text,
                self.state
                    .definitions
                    .keys()
                    .map(String::as_str)
                    .filter(|name| *name != term.text),
            );
            let message = speller.graph.unknown(Role::Label, term, &speller.prefixes);
            let (cause, near) =
                message.split_at(message.rfind("; did you mean").unwrap_or(message.len()));
            self.warnings.push(format!(
                "{cause}, so it matches nothing{}",
                if near.is_empty() { &named } else { near }
            ));
        }
        if unknown.len() > MAX_LABEL_WARNINGS {
            self.warnings.push(format!(
                "the query has {} besides",
                counted(unknown.len() - MAX_LABEL_WARNINGS, "unknown label")
            ));
        }
    }

    /// The product of `pair`, which becomes the last pair, or else of the last pair.
    pub(super) fn reasons(
        &mut self,
        pair: Option<Pair>,
        runs: Runs,
        run: &Run<'_>,
    ) -> Result<Reasons> {
        let none = || -> Error {
            ErrorKind::Usage
                .error("no pair has been asked about yet; name one, as `a b` or `(a,b)`")
        };
        let Pair {
            source,
            target,
            graph,
        } = pair
            .or_else(|| self.state.last_pair.clone())
            .ok_or_else(none)?;
        let question = self.ask(
            None,
            graph.as_ref(),
            &EndTerms {
                source: Some(source),
                target: Some(target),
            },
            runs,
            run,
        )?;
        let ends = [question.ends.source, question.ends.target].map(Option::unwrap_or_default);
        self.remember_pair(&question, ends, graph.is_some());

        let key = Key {
            graph_version: question.graph().version,
            query: question.automaton.clone(),
            reading: question.reading,
            ends,
        };
        if let Some(product) = self.cache.get(&key) {
            return Ok(Reasons {
                question,
                ends,
                product,
                cached: true,
            });
        }
        let product = Arc::new(Product::build(
            question.view(),
            ends[0],
            ends[1],
            run.budget,
        )?);
        self.cache
            .insert(key, product.clone(), self.state.settings.cache_limit());
        Ok(Reasons {
            question,
            ends,
            product,
            cached: false,
        })
    }

    pub(super) fn remember_pair(
        &mut self,
        question: &Question,
        ends: [NodeId; 2],
        with_graph: bool,
    ) {
        let [source, target] = ends.map(|node| Term::exact(question.graph().nodes.get(node)));
        self.state.last_pair = Some(Pair {
            source,
            target,
            graph: with_graph.then(|| Term::exact(&question.graph_name)),
        });
    }
}

impl Slot {
    /// The graph as it was last indexed, at no cost.
    pub fn last_indexed(&self) -> Option<Arc<IndexedGraph>> {
        match self {
            Self::Held(draft) => Some(draft.indexed().clone()),
            Self::Attached(attached) => attached.borrow().last_graph().cloned(),
        }
    }
}
