//! One pair of nodes under a question, with its product.

use std::borrow::Cow;
use std::sync::Arc;

use super::cache::CacheKey;
use super::{Cache, Question, Runs, Selection, Weight};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::{CompiledQuery, Letter, ProductView, QueryAutomaton};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// A source and a target under a question, whether or not they are an answer. A clone is cheap.
///
/// It holds their product: the automaton of the words that the paths between them spell, which are
/// the pair's *reasons*. Every question about the pair starts from that.
#[derive(Debug, Clone)]
pub struct Pair<'g> {
    pub(super) question: Question<'g>,
    pub(super) source: NodeId,
    pub(super) target: NodeId,
    pub(super) product: Arc<Product>,
    is_cached: bool,
}

impl<'g> Question<'g> {
    /// Builds the product of a pair, or takes it from the context's cache.
    pub fn pair(&self, source: &str, target: &str) -> Result<Pair<'g>> {
        self.select(Some(source), Some(target))?.pair()
    }

    fn pair_under(
        &self,
        automaton: &Arc<QueryAutomaton>,
        source: NodeId,
        target: NodeId,
    ) -> Result<Pair<'g>> {
        let cache = self.prepared.cache.as_ref();
        let key = CacheKey {
            graph_version: self.graph.version,
            query: automaton.clone(),
            semiring: self.solver().profile.id,
            reading: self.prepared.reading,
            source,
            target,
        };
        let pair = |product, is_cached| Pair {
            question: self.clone(),
            source,
            target,
            product,
            is_cached,
        };
        if let Some(product) = cache.and_then(|cache| cache.get(&key)) {
            return Ok(pair(product, true));
        }

        let view = ProductView::new(self.graph, automaton, self.prepared.reading);
        let product = Arc::new(Product::build(view, source, target, &self.budget())?);
        if let Some(cache) = cache {
            cache.insert(key, product.clone(), Cache::capacity(self.limits()));
        }
        Ok(pair(product, false))
    }
}

impl<'g> Selection<'g> {
    /// [`Question::pair`] for a selection that has both ends fixed.
    pub(crate) fn pair(&self) -> Result<Pair<'g>> {
        let (Some(source), Some(target)) = (self.ends.source, self.ends.target) else {
            return Err(ErrorKind::Usage.error("a pair needs a source and a target"));
        };
        let question = &self.question;
        question.pair_under(&question.prepared.automaton, source, target)
    }
}

impl<'g> Pair<'g> {
    /// The question that the pair stands under.
    pub fn question(&self) -> &Question<'g> {
        &self.question
    }

    /// The full name of the source.
    pub fn source(&self) -> &'g str {
        self.question.node_name(self.source)
    }

    /// The full name of the target.
    pub fn target(&self) -> &'g str {
        self.question.node_name(self.target)
    }

    /// Whether some path between the two matches the query.
    pub fn is_answer(&self) -> bool {
        !self.product.automaton.is_empty()
    }

    /// Whether the product was found in the cache, and not built.
    pub fn is_cached(&self) -> bool {
        self.is_cached
    }

    /// The plus of the weights of all matching paths: the semiring's zero if there are none.
    pub fn weight(&self) -> Result<Weight> {
        (self.question.solver().total)(&self.product.automaton, &self.question.budget())
    }

    /// The plus of the weights of the paths that spell `word`.
    pub(super) fn weight_of(&self, word: &[Letter], budget: &Budget) -> Result<Weight> {
        let weigher = self.question.solver().weigher;
        weigher.word(&self.product.automaton, word, budget)
    }

    /// The nodes of a strongest path that spells `word`; empty if none does.
    pub(super) fn path_of(&self, word: &[Letter], budget: &Budget) -> Result<Vec<&'g str>> {
        let weigher = self.question.solver().weigher;
        let nodes = weigher.strongest_path(&self.product, word, budget)?;
        Ok(self.question.node_names(&nodes))
    }

    /// The pair with a product in which each path is one run.
    pub(super) fn with_one_run_per_path(&self) -> Result<Cow<'_, Self>> {
        let question = &self.question;
        let prepared = &question.prepared;
        if prepared.runs == Runs::OnePerPath {
            return Ok(Cow::Borrowed(self));
        }

        let prefixes = &prepared.spelling.prefixes;
        let budget = question.budget();
        let compiled =
            CompiledQuery::new(&prepared.query, question.graph, prefixes, true, &budget)?;
        if compiled.automaton == *prepared.automaton {
            return Ok(Cow::Borrowed(self));
        }
        let automaton = Arc::new(compiled.automaton);
        let pair = question.pair_under(&automaton, self.source, self.target)?;
        Ok(Cow::Owned(pair))
    }
}
