//! The rows of a conjunction on one graph, streamed or counted.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{
    Conjunction, Context, End, Graph, Question, Runs, Semiring, Spelling, Warning, Weight,
};
use crate::engine::join::{self, Detail, JoinPattern, JoinRow, Scope, Variable};
use crate::engine::query::node_test::Chosen;
use crate::support::budget::Budget;
use crate::support::error::{Error, Result};

/// A [`Conjunction`] made ready for one graph and one semiring.
///
/// Nothing is searched until it is asked for. The rows come in the same order every time: by their
/// nodes, in the order in which the plan binds the variables.
///
/// ```
/// use rpq::{Graph, Semiring};
///
/// let graph = Graph::from_edges([("a", "road", "b", "7"), ("b", "rail", "c", "5")])?;
/// let join = graph.join("road+ from a to ?x and rail from ?x", Semiring::Tropical)?;
/// let rows = join.with_paths().rows(10)?;
/// assert_eq!(rows[0].nodes, ["b"]);
/// assert_eq!(rows[0].weight.to_string(), "12");
/// assert_eq!(rows[0].paths, [["a", "b"], ["b", "c"]]);
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Join<'g> {
    /// Never empty.
    patterns: Vec<PreparedPattern<'g>>,
    /// For each variable, the returned ones first. An end that is no variable has one of its own.
    scopes: Vec<Scope>,
    returned: Vec<String>,
    detail: Detail,
    warnings: Vec<Warning>,
}

/// One row of a join.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match<'g> {
    /// A node for each of [`Join::variables`].
    pub nodes: Vec<&'g str>,
    /// The plus, over all that is not returned, of the times of the patterns' weights.
    pub weight: Weight,
    /// After [`Join::with_paths`], the nodes of a path for each pattern.
    pub paths: Vec<Vec<&'g str>>,
}

#[derive(Debug, Clone)]
struct PreparedPattern<'g> {
    question: Question<'g>,
    source: Variable,
    target: Variable,
}

impl Graph {
    /// Prepares `PATTERN {and PATTERN} [return ?x...]`, in the syntax of `grammar.md`.
    pub fn join(&self, patterns: &str, semiring: Semiring) -> Result<Join<'_>> {
        self.join_with(&patterns.parse()?, &Context::new(semiring))
    }

    /// [`Self::join`], with the semiring, named queries and limits of a context.
    pub fn join_with(&self, conjunction: &Conjunction, context: &Context) -> Result<Join<'_>> {
        let returned = conjunction.variables();
        let mut ends = Numbering {
            graph: self,
            context,
            names: returned.iter().copied().map(Some).collect(),
            scopes: vec![Scope::All; returned.len()],
            warnings: Vec::new(),
        };

        let mut patterns = Vec::new();
        for pattern in &conjunction.patterns {
            let query = context.definitions.expand(&pattern.query)?;
            let question = self.ask_expanded(Arc::new(query), Runs::Any, context)?;
            ends.warn(question.warnings());

            let [source, target] = &pattern.ends;
            patterns.push(PreparedPattern {
                question,
                source: ends.variable(source)?,
                target: ends.variable(target)?,
            });
        }

        Ok(Join {
            patterns,
            scopes: ends.scopes,
            returned: returned.into_iter().map(String::from).collect(),
            detail: Detail::Nothing,
            warnings: ends.warnings,
        })
    }
}

impl<'g> Join<'g> {
    /// Gives each row a strongest path for each pattern, under a strongest binding of what is not
    /// returned. Where a cycle makes every path weaker than some other, it is one of the shortest.
    #[must_use]
    pub fn with_paths(mut self) -> Self {
        self.detail = Detail::Paths;
        self
    }

    /// Whether the rows have paths.
    pub fn has_paths(&self) -> bool {
        self.detail == Detail::Paths
    }

    /// The variables that are returned, each with its question mark.
    pub fn variables(&self) -> &[String] {
        &self.returned
    }

    /// What there is to point out, such as labels that the graph lacks.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The first `limit` rows.
    pub fn rows(&self, limit: usize) -> Result<Vec<Match<'g>>> {
        let mut rows = Vec::new();
        self.visit(limit, &self.question().budget(), &mut |row| {
            rows.push(row.clone());
            ControlFlow::Continue(())
        })?;
        Ok(rows)
    }

    /// Hands the first `limit` rows to `visit`, until it fails. Without paths, nothing is allocated
    /// for each.
    ///
    /// It gives the number of all rows, unless counting those past the limit would be much more
    /// work than was done already.
    pub fn stream<E: From<Error>>(
        &self,
        limit: usize,
        mut visit: impl FnMut(&Match<'g>) -> Result<(), E>,
    ) -> Result<Option<u64>, E> {
        let budget = self.question().budget();
        let mut failure = None;
        let mut visited = 0;
        self.visit(limit, &budget, &mut |row| {
            visited += 1;
            failure = visit(row).err();
            match failure {
                None => ControlFlow::Continue(()),
                Some(_) => ControlFlow::Break(()),
            }
        })?;

        if let Some(error) = failure {
            return Err(error);
        }
        if visited < limit {
            return Ok(Some(visited as u64));
        }
        let steps = budget.extras_allowance().saturating_add(budget.spent());
        Ok(budget.attempt(steps, |budget| self.count_within(budget))?)
    }

    /// Counts the rows, which is faster than listing them.
    pub fn count(&self) -> Result<u64> {
        self.count_within(&self.question().budget())
    }

    /// The number of rows, if they can be counted within the timeout and the memory limit.
    pub fn total_in_time(&self) -> Result<Option<u64>> {
        let budget = self.question().budget();
        budget.timed(|budget| self.count_within(budget))
    }

    /// How names are written in the results.
    pub(crate) fn spelling(&self) -> &Spelling {
        self.question().spelling()
    }

    /// All patterns have the graph and the context of the first.
    fn question(&self) -> &Question<'g> {
        &self.patterns[0].question
    }

    fn count_within(&self, budget: &Budget) -> Result<u64> {
        let joiner = self.question().solver().joiner;
        joiner.count(&self.for_engine(), budget)
    }

    fn visit(
        &self,
        limit: usize,
        budget: &Budget,
        visit: &mut dyn FnMut(&Match<'g>) -> ControlFlow<()>,
    ) -> Result<()> {
        let question = self.question();
        let mut named = Match {
            nodes: vec![""; self.returned.len()],
            weight: false.into(),
            paths: Vec::new(),
        };
        // Most columns keep their node from row to row, so only a new one is looked up.
        let mut last_nodes = vec![None; self.returned.len()];

        let mut take = |row: JoinRow<'_>| {
            for (column, &node) in row.nodes.iter().enumerate() {
                if last_nodes[column].replace(node) != Some(node) {
                    named.nodes[column] = question.node_name(node);
                }
            }
            if named.weight != *row.weight {
                named.weight = row.weight.clone();
            }
            named.paths.clear();
            for path in row.paths {
                named.paths.push(question.node_names(path));
            }
            Ok(visit(&named))
        };
        let joiner = question.solver().joiner;
        joiner.list(&self.for_engine(), self.detail, limit, budget, &mut take)
    }

    fn for_engine(&self) -> join::JoinProblem<'_> {
        let patterns = self.patterns.iter().map(|pattern| JoinPattern {
            view: pattern.question.view(),
            source: pattern.source,
            target: pattern.target,
        });
        join::JoinProblem {
            graph: self.question().graph,
            answers: self.question().solver().answers,
            patterns: patterns.collect(),
            scopes: &self.scopes,
            returned: self.returned.len(),
        }
    }
}

/// Turns the ends of patterns into variables.
struct Numbering<'a> {
    graph: &'a Graph,
    context: &'a Context,
    /// For each variable, its name if it has one.
    names: Vec<Option<&'a str>>,
    scopes: Vec<Scope>,
    warnings: Vec<Warning>,
}

impl<'a> Numbering<'a> {
    fn variable(&mut self, end: &'a End) -> Result<Variable> {
        Ok(match end {
            End::Any => self.add(None, Scope::All),
            End::Variable(name) => {
                let name = Some(name.as_str());
                match self.names.iter().position(|&known| known == name) {
                    Some(index) => Variable::from_index(index),
                    None => self.add(name, Scope::All),
                }
            }
            End::Nodes(nodes) => {
                let (chosen, warnings) = self.graph.choose(&nodes.0, self.context)?;
                self.warn(&warnings);
                let scope = match chosen {
                    Chosen::One(node) => Scope::One(node),
                    Chosen::Several(_) => Scope::Among(chosen.to_set(self.graph.node_count())),
                };
                self.add(None, scope)
            }
        })
    }

    fn add(&mut self, name: Option<&'a str>, scope: Scope) -> Variable {
        self.names.push(name);
        self.scopes.push(scope);
        Variable::from_index(self.scopes.len() - 1)
    }

    /// Adds the warnings that no earlier pattern gave.
    fn warn(&mut self, warnings: &[Warning]) {
        for warning in warnings {
            if !self.warnings.contains(warning) {
                self.warnings.push(warning.clone());
            }
        }
    }
}
