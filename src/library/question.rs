//! A query made ready for one graph and one semiring.

use std::sync::Arc;

use super::{
    Algebra, Cache, Context, Definitions, Expr, Graph, Limits, Semiring, Spelling, Term, Warning,
    Weight, Word,
};
use crate::engine::algebra::Reading;
use crate::engine::answer::Ends;
use crate::engine::automaton::Regex;
use crate::engine::graph::{IndexedGraph, LabelId, NodeId};
use crate::engine::query::parse_query;
use crate::engine::query::{CompiledQuery, Letter, ProductView, QueryAutomaton};
use crate::engine::solver::{Slicer, Solver};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// A query on a graph, read in one semiring. A clone is cheap.
///
/// [`Self::answers`] and [`Self::select`] say which pairs it joins, and [`Self::pair`] leads to
/// everything about one of them.
#[derive(Debug, Clone)]
pub struct Question<'g> {
    pub(super) graph: &'g IndexedGraph,
    pub(super) prepared: Arc<Prepared>,
    limits: Limits,
}

/// The part of a question that its clones share.
#[derive(Debug)]
pub(super) struct Prepared {
    /// With its named queries written out.
    pub query: Arc<Expr>,
    pub automaton: Arc<QueryAutomaton>,
    /// What the automaton guarantees.
    pub runs: Runs,
    /// The query's labels that the graph lacks, numbered on from the graph's own.
    pub unknown_labels: Vec<Term>,
    pub solver: &'static Solver,
    pub reading: Reading,
    pub weights_on: bool,
    pub spelling: Spelling,
    pub definitions: Definitions,
    pub cache: Option<Cache>,
    pub warnings: Vec<Warning>,
    pub coverage: Coverage,
}

/// How many runs of the query automaton a path may have. Counting paths needs exactly one, and so
/// does listing them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Runs {
    Any,
    OnePerPath,
}

/// Which of a query's paths a graph is sure to hold. An excerpt of a database has only some.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Coverage {
    All,
    From(NodeId),
    To(NodeId),
}

/// What a question is made of, besides its graph and its context.
pub(super) struct Preparation<'a> {
    /// With its named queries written out.
    pub query: Arc<Expr>,
    pub runs: Runs,
    pub coverage: Coverage,
    /// The warnings, if the graph is too small a part to tell which labels are unknown.
    pub warnings: Option<&'a [Warning]>,
}

impl Coverage {
    /// Fails unless every path with these ends is held, so that no result is silently partial.
    pub fn require(self, ends: Ends) -> Result<()> {
        let is_covered = match self {
            Self::All => true,
            Self::From(source) => ends.source == Some(source),
            Self::To(target) => ends.target == Some(target),
        };
        if is_covered {
            return Ok(());
        }
        let message = "this needs edges that were not fetched; fetch from the source in question";
        Err(ErrorKind::Usage.error(message))
    }
}

impl Graph {
    /// Prepares a query, in the syntax of `grammar.md`. A label that the graph lacks matches
    /// nothing, and [`Question::warnings`] names it.
    pub fn ask(&self, query: &str, semiring: Semiring) -> Result<Question<'_>> {
        self.ask_with(query, &Context::new(semiring))
    }

    /// [`Self::ask`] in a semiring of your own, as `examples/semiring.rs` shows.
    ///
    /// Spheres, stripes and bounds need more than an [`Algebra`] tells, so asking for them is an
    /// error.
    pub fn ask_in<A: Algebra>(&self, query: &str) -> Result<Question<'_>> {
        self.ask_with(query, &Context::default().with_algebra::<A>())
    }

    /// [`Self::ask`], with the semiring, named queries, limits and cache of a context.
    pub fn ask_with(&self, query: &str, context: &Context) -> Result<Question<'_>> {
        let query = context.definitions.expand(&parse_query(query)?)?;
        self.ask_expanded(Arc::new(query), Runs::Any, context)
    }

    /// The warnings that asking a query would give, in whichever semiring.
    pub(crate) fn check_expanded(&self, query: &Expr, context: &Context) -> Result<Vec<Warning>> {
        let prefixes = context.prefixes_for(&self.0);
        let budget = context.limits.budget();
        let compiled = CompiledQuery::new(query, &self.0, &prefixes, false, &budget)?;
        Ok(Warning::of_query(
            &compiled,
            &self.0,
            &prefixes,
            &context.definitions,
        ))
    }

    /// [`Self::ask_with`] for a query whose named queries are written out.
    pub(crate) fn ask_expanded(
        &self,
        query: Arc<Expr>,
        runs: Runs,
        context: &Context,
    ) -> Result<Question<'_>> {
        let preparation = Preparation {
            query,
            runs,
            coverage: Coverage::All,
            warnings: None,
        };
        Question::new(self, preparation, context)
    }
}

impl<'g> Question<'g> {
    /// The same question within other limits.
    #[must_use]
    pub fn with_limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// The limits of every call on this question, and on its pairs and selections.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The query, with its named queries written out.
    pub fn query(&self) -> String {
        self.prepared.query.to_string()
    }

    /// The name of the semiring.
    pub fn semiring_name(&self) -> &str {
        self.solver().profile.name
    }

    /// Whether the semiring reads the weights of edges at all, as `boolean` does not.
    pub fn is_weighted(&self) -> bool {
        self.solver().profile.is_weighted
    }

    /// Whether stripes go from the greatest weight down, as where a greater weight is stronger and
    /// a path only loses by growing. An inner sphere then holds the words that weigh at least K,
    /// and the bound is the least weight.
    pub fn stripes_descend(&self) -> bool {
        self.solver().profile.stripes_descend
    }

    /// Whether weights are on. With them off, every edge weighs 1.
    pub fn has_weights_on(&self) -> bool {
        self.prepared.weights_on
    }

    /// What there is to point out about the query, such as labels that the graph lacks.
    pub fn warnings(&self) -> &[Warning] {
        &self.prepared.warnings
    }

    /// How names are written in this question's results.
    pub(crate) fn spelling(&self) -> &Spelling {
        &self.prepared.spelling
    }

    pub(super) fn new(
        graph: &'g Graph,
        preparation: Preparation<'_>,
        context: &Context,
    ) -> Result<Self> {
        let spelling = graph.spelling(context);
        let graph = &*graph.0;
        let solver = context.solver;
        let reading = (solver.reading)(graph, context.weights)?;
        let runs = if solver.profile.is_idempotent {
            preparation.runs
        } else {
            Runs::OnePerPath
        };

        let compiled = CompiledQuery::new(
            &preparation.query,
            graph,
            &spelling.prefixes,
            runs == Runs::OnePerPath,
            &context.limits.budget(),
        )?;
        let definitions = context.definitions.clone();
        let warnings = match preparation.warnings {
            Some(warnings) => warnings.to_vec(),
            None => Warning::of_query(&compiled, graph, &spelling.prefixes, &definitions),
        };

        let prepared = Prepared {
            query: preparation.query,
            automaton: Arc::new(compiled.automaton),
            runs,
            unknown_labels: compiled.unknown,
            solver,
            reading,
            weights_on: context.weights,
            spelling,
            definitions,
            cache: context.cache.clone(),
            coverage: preparation.coverage,
            warnings,
        };
        Ok(Self {
            graph,
            prepared: Arc::new(prepared),
            limits: context.limits.clone(),
        })
    }

    /// The budget of one call.
    pub(super) fn budget(&self) -> Budget {
        self.limits.budget()
    }

    pub(super) fn view(&self) -> ProductView<'_> {
        ProductView::new(self.graph, &self.prepared.automaton, self.prepared.reading)
    }

    pub(super) fn node_name(&self, node: NodeId) -> &'g str {
        self.graph.nodes.get(node)
    }

    pub(super) fn node_names(&self, nodes: &[NodeId]) -> Vec<&'g str> {
        nodes.iter().map(|&node| self.node_name(node)).collect()
    }

    /// A word that some path of the graph spells.
    pub(super) fn word(&self, letters: &[Letter]) -> Word<'g> {
        Word::of(letters, |letter| self.graph.labels.get(letter.label()))
    }

    pub(super) fn solver(&self) -> &'static Solver {
        self.prepared.solver
    }

    /// The semiring's methods for spheres, stripes and bounds; an error if it has none.
    pub(super) fn slicer(&self) -> Result<&'static dyn Slicer> {
        (self.solver().slicer)(self.prepared.reading).ok_or_else(|| {
            let name = self.semiring_name();
            ErrorKind::Usage.error(format!("{name} has no spheres, stripes or bounds"))
        })
    }

    /// The weight of an edge or a transition that has these units.
    pub(super) fn edge_weight(&self, units: u64) -> Result<Weight> {
        self.solver().weigher.edge(self.prepared.reading, units)
    }

    /// The name of a label of the graph or of the query.
    pub(super) fn label_name(&self, label: LabelId) -> &str {
        match label.index().checked_sub(self.graph.labels.len()) {
            Some(unknown) => &self.prepared.unknown_labels[unknown].text,
            None => self.graph.labels.get(label),
        }
    }

    /// A letter as it would be typed in a query.
    pub(super) fn spell_letter(&self, letter: Letter) -> String {
        self.spelling()
            .letter(letter, self.label_name(letter.label()))
    }

    pub(super) fn spell_regex(&self, regex: &Regex) -> String {
        regex.spelled(&|letter| self.spell_letter(letter))
    }
}
