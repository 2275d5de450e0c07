//! Graphs that stay in their database, and the parts of them that questions need.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::fetchable::{hold_end, require_fetchable};
use super::question::{Coverage, Preparation};
use super::{Context, Expr, Graph, Limits, NodeTerms, Nodes, Question, Runs, Term, Warning};
use crate::engine::query::parse_query;
use crate::io::attach::{Attached, EdgeEnd};
use crate::support::error::{ErrorKind, Remedy, Result};

/// A read-only graph in a PostgreSQL table or behind a SPARQL endpoint.
///
/// Edges are fetched as questions need them, and kept until [`Self::forget`]. A clone shares the
/// connection and those edges.
///
/// ```no_run
/// use rpq::{Context, Database, Limits};
///
/// let options = [("table", "flights")];
/// let flights = Database::attach("postgres", "postgres:///travel", &options, &Limits::default())?;
/// let excerpt = flights.fetch("_{1,2}", Some("YVR"), None, &Context::default())?;
/// let answers = excerpt.question()?.answers(Some("YVR"), None)?;
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Clone)]
pub struct Database(Arc<Mutex<Attached>>);

/// The part of a [`Database`] that one query needs from one end.
///
/// It holds every matching path from the source that was given, or with no source every one to
/// the target. To ask its question about any other end is an error.
#[derive(Debug, Clone)]
pub struct Excerpt {
    graph: Graph,
    query: Arc<Expr>,
    context: Context,
    coverage: Coverage,
    warnings: Vec<Warning>,
}

impl Database {
    /// Connects, and checks that the graph is there.
    ///
    /// The protocol is `postgres` or `sparql`. The URL and the options, each a name and a value,
    /// are those of the shell's `attach`, which `docs/databases.md` describes.
    pub fn attach(
        protocol: &str,
        url: &str,
        options: &[(&str, &str)],
        limits: &Limits,
    ) -> Result<Self> {
        let attached = Attached::open(protocol, url, options, &limits.budget())?;
        let database = Self(Arc::new(Mutex::new(attached)));
        database.end_snapshot();
        Ok(database)
    }

    /// Fetches every edge that a match of `query` with the given ends can use. At least one end
    /// must be given, since all pairs would need the whole database.
    pub fn fetch(
        &self,
        query: &str,
        source: Option<&str>,
        target: Option<&str>,
        context: &Context,
    ) -> Result<Excerpt> {
        let query = Arc::new(context.definitions.expand(&parse_query(query)?)?);
        let source = source.map(|name| Nodes::one(name).0);
        let target = target.map(|name| Nodes::one(name).0);

        let excerpt = self.fetch_typed(query, source.as_ref(), target.as_ref(), context);
        self.end_snapshot();
        excerpt
    }

    /// All that has been fetched so far.
    pub fn fetched(&self, limits: &Limits) -> Result<Graph> {
        Ok(Graph(self.lock().graph(&limits.budget())?))
    }

    /// Drops what has been fetched, so that later questions see the database as it is then.
    pub fn forget(&self) {
        self.lock().forget();
    }

    /// Where the graph lies, without any secret.
    pub fn description(&self) -> String {
        self.lock().describe()
    }

    /// The number of requests made so far.
    pub fn request_count(&self) -> u64 {
        self.lock().requests()
    }

    /// Fails as [`Self::attach`] would on this protocol or these options, without connecting.
    pub(crate) fn check(protocol: &str, options: &[(&str, &str)]) -> Result<()> {
        Attached::check(protocol, options)
    }

    /// [`Self::fetch`] for typed names. Several such calls read one snapshot of the database,
    /// until [`Self::end_snapshot`].
    pub(crate) fn fetch_typed(
        &self,
        query: Arc<Expr>,
        source: Option<&NodeTerms>,
        target: Option<&NodeTerms>,
        context: &Context,
    ) -> Result<Excerpt> {
        let attached = &mut *self.lock();
        let budget = context.limits.budget();
        let declared = &context.prefixes;
        require_fetchable(&query)?;
        let one_source = hold_end(attached, source, declared, &budget)?;
        let one_target = hold_end(attached, target, declared, &budget)?;

        let (start, end) = match (one_source, one_target) {
            (Some(source), _) => (source, EdgeEnd::Source),
            (None, Some(target)) => (target, EdgeEnd::Target),
            (None, None) if source.is_some() || target.is_some() => {
                let message = "a list or a test after `from` or `to` needs a loaded graph, unless \
                               the other end is one node to fetch from";
                return Err(ErrorKind::Usage.error(message));
            }
            (None, None) => {
                let message = "all pairs of an attached graph would fetch the whole database, \
                               which is better loaded from an export";
                return Err(ErrorKind::Usage
                    .error(message)
                    .with_remedy(Remedy::FixAnEnd));
            }
        };

        let held_start = attached.node(start, declared, &budget)?;
        let missing = attached.fetch(&query, held_start, end, declared, &budget)?;
        let missing: Vec<Term> = missing.into_iter().cloned().collect();
        let graph = attached.graph(&budget)?;

        let mut warnings = Vec::new();
        let count = attached.take_rounded_weights();
        if count > 0 {
            warnings.push(Warning::RoundedWeights { count });
        }
        let prefixes = context.prefixes_for(&graph);
        let definitions = &context.definitions;
        warnings.extend(Warning::of_unknown_labels(
            &missing,
            &graph,
            &prefixes,
            definitions,
        ));

        let start = graph.node(start, &prefixes)?;
        Ok(Excerpt {
            coverage: match end {
                EdgeEnd::Source => Coverage::From(start),
                EdgeEnd::Target => Coverage::To(start),
            },
            graph: Graph(graph),
            query,
            context: context.clone(),
            warnings,
        })
    }

    /// Lets later fetches see later changes to the database.
    pub(crate) fn end_snapshot(&self) {
        self.lock().end_snapshot();
    }

    /// [`Self::fetched`] as it was last indexed, at no cost.
    pub(crate) fn last_indexed(&self) -> Option<Graph> {
        self.lock().last_graph().cloned().map(Graph)
    }

    fn lock(&self) -> MutexGuard<'_, Attached> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Database").finish_non_exhaustive()
    }
}

impl Excerpt {
    /// The edges that are held: those for this query, and any that were fetched before.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// What there is to point out: labels that the database lacks, and weights that were rounded.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The question that the excerpt was fetched for, with the excerpt's warnings as its own.
    pub fn question(&self) -> Result<Question<'_>> {
        self.question_with(Runs::Any)
    }

    /// [`Self::question`], with a choice of automaton.
    pub(crate) fn question_with(&self, runs: Runs) -> Result<Question<'_>> {
        let preparation = Preparation {
            query: self.query.clone(),
            runs,
            coverage: self.coverage,
            warnings: Some(&self.warnings),
        };
        Question::new(&self.graph, preparation, &self.context)
    }
}
