//! The library's public face: load a graph, ask, and explain.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use crate::engine::algebra::{Reading, Semiring, Weight};
use crate::engine::answer::{Ends, Rows, answers};
use crate::engine::compare::{Aligned, Side, Verdict, compare};
use crate::engine::graph::{self, Builder, NodeId, Term};
use crate::engine::product::Product;
use crate::engine::query::parse_query;
use crate::engine::query::{CompiledQuery, Letter, ProductView};
use crate::engine::reason::{Bounds, Sphere};
use crate::io::{self, LoadOptions};
use crate::support::budget::Limits;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::support::text::spell_label;

/// A set of labelled, weighted edges. It never changes, and a clone shares it.
#[derive(Debug, Clone)]
pub struct Graph(Arc<graph::IndexedGraph>);

/// A query on a graph, read in one semiring.
#[derive(Debug)]
pub struct Question<'g> {
    graph: &'g graph::IndexedGraph,
    query: CompiledQuery,
    reading: Reading,
    limits: Limits,
}

/// A pair that the query joins.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer<'g> {
    /// Where its paths start.
    pub source: &'g str,
    /// Where they end.
    pub target: &'g str,
    /// The plus of their weights.
    pub weight: Weight,
}

/// Why a pair is an answer. One that is none has the semiring's zero and no reasons.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Explanation<'g> {
    /// The pair's weight.
    pub weight: Weight,
    /// How many words there are, in digits or as `inf`; `None` if counting them would take too long.
    pub words: Option<String>,
    /// A short query that matches exactly those words, if one was found.
    pub regex: Option<String>,
    /// The first words: by weight and length in `Tropical` and `Fuzzy`, by length otherwise.
    pub reasons: Vec<Reason<'g>>,
}

/// One word of the query that some path between a pair spells.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason<'g> {
    /// Its labels; one that is walked backwards starts with `^`.
    pub word: Vec<String>,
    /// The plus of the weights of all paths that spell it.
    pub weight: Weight,
    /// The nodes of one of the strongest of those paths.
    pub path: Vec<&'g str>,
}

impl Graph {
    /// Reads a file in any format that the shell's `load` reads without options.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let mut options = LoadOptions::default();
        options.command = format!("load {}", path.as_ref().display());
        Ok(Self(Arc::new(
            io::load(path.as_ref(), &options, &Limits::default().budget())?.graph,
        )))
    }

    /// Builds a graph of (source, label, target, weight). A weight is text, such as `"2.5"` or `"inf"`, so
    /// that it stays exact; past nine decimal places it is rounded.
    pub fn from_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S, S, S)>,
    ) -> Result<Self> {
        let mut builder = Builder::default();
        for (source, label, target, weight) in edges {
            builder.add(
                [source.as_ref(), label.as_ref(), target.as_ref()],
                Decimal::parse(weight.as_ref())?.0,
                false,
            )?;
        }
        Ok(Self(Arc::new(builder.finish(&Limits::default().budget())?)))
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.0.nodes.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// Prepares a query, in the syntax of `grammar.md`. A label that the graph lacks matches nothing.
    pub fn ask(&self, query: &str, semiring: Semiring) -> Result<Question<'_>> {
        let (graph, limits) = (&*self.0, Limits::default());
        let query = CompiledQuery::new(
            &parse_query(query)?.expanded(&|_| None)?,
            graph,
            &graph.metadata.prefixes,
            !semiring.is_idempotent(),
            &limits.budget(),
        )?;
        Ok(Question {
            graph,
            query,
            reading: graph.reading(semiring, true)?,
            limits,
        })
    }
}

impl<'g> Question<'g> {
    /// The answers with the given ends, by source and then strongest first.
    pub fn answers(&self, source: Option<&str>, target: Option<&str>) -> Result<Vec<Answer<'g>>> {
        let mut all = Vec::new();
        self.for_each_answer(source, target, |answer| {
            all.push(answer);
            ControlFlow::Continue(())
        })?;
        Ok(all)
    }

    /// Visits the answers in the order of [`Self::answers`] without keeping them, until `visit` breaks.
    pub fn for_each_answer(
        &self,
        source: Option<&str>,
        target: Option<&str>,
        mut visit: impl FnMut(Answer<'g>) -> ControlFlow<()>,
    ) -> Result<()> {
        let node = |name: Option<&str>| name.map(|name| self.node(name)).transpose();
        answers(
            self.view(),
            Ends {
                source: node(source)?,
                target: node(target)?,
            },
            &self.limits.budget(),
            &mut |Rows(rows)| {
                for row in rows {
                    let [source, target] =
                        [row.source, row.target].map(|node| self.graph.nodes.get(node));
                    if visit(Answer {
                        source,
                        target,
                        weight: self.reading.weight(row.weight)?,
                    })
                    .is_break()
                    {
                        return Ok(false);
                    }
                }
                Ok(true)
            },
        )
    }

    /// The reasons of a pair, up to `limit` of them.
    pub fn why(&self, source: &str, target: &str, limit: usize) -> Result<Explanation<'g>> {
        let (product, budget) = (self.product((source, target))?, self.limits.budget());
        let all = Sphere::new(&product.automaton, &Bounds::ALL, &budget)?;
        let (count, regex) = all.describe(budget.extras_allowance(), &budget)?;
        let label = |letter: Letter| self.graph.labels.get(letter.label());
        let mut reasons = Vec::new();
        for word in all.first_words(limit, &budget)?.words {
            reasons.push(Reason {
                word: word
                    .iter()
                    .map(|&letter| letter.with_direction(label(letter)))
                    .collect(),
                weight: self
                    .reading
                    .weight(product.automaton.weigh(&word, &budget)?)?,
                path: product
                    .path(&word, &budget)?
                    .into_iter()
                    .map(|node| self.graph.nodes.get(node))
                    .collect(),
            });
        }
        Ok(Explanation {
            weight: self.reading.weight(product.automaton.total(&budget)?)?,
            words: count.exact().map(ToString::to_string),
            regex: regex.map(|regex| {
                regex.spelled(&|letter| letter.with_direction(&spell_label(label(letter))))
            }),
            reasons,
        })
    }

    /// How the reasons of the left (source, target) stand to those of the right. It gives up after five seconds.
    pub fn compare(&self, left: (&str, &str), right: (&str, &str)) -> Result<Verdict> {
        let (products, budget) = (
            [self.product(left)?, self.product(right)?],
            self.limits.budget(),
        );
        let aligned = Aligned::new(
            products.each_ref().map(|product| Side {
                graph: self.graph,
                product,
            }),
            &budget,
        )?;
        Ok(Verdict::of(&compare(&aligned, &budget)?))
    }

    fn view(&self) -> ProductView<'_> {
        ProductView::new(self.graph, &self.query.automaton, self.reading)
    }

    fn node(&self, name: &str) -> Result<NodeId> {
        self.graph.node(
            &Term {
                quoted: false,
                ..Term::exact(name)
            },
            &self.graph.metadata.prefixes,
        )
    }

    fn product(&self, (source, target): (&str, &str)) -> Result<Product> {
        Product::build(
            self.view(),
            self.node(source)?,
            self.node(target)?,
            &self.limits.budget(),
        )
    }
}
