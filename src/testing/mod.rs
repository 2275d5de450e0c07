//! What the tests of all modules share: random graphs and queries, and a plain model to hold them against.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::engine::algebra::{Algebra, Natural, Paper, Reading, Semiring, with_algebra};
use crate::engine::automaton::Word;
use crate::engine::graph::{Builder, IndexedGraph, NodeId, Prefixes};
use crate::engine::product::Product;
use crate::engine::query::parse_query;
use crate::engine::query::{CompiledQuery, Expr, Letter, ProductView, QueryAutomaton};
use crate::shell::render::{Surface, renderer};
use crate::shell::session::Session;
use crate::shell::syntax::{Request, Splitter, Style, parse_statement};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::id::Id;

pub type Edges = Vec<(u32, &'static str, u32, u64)>;

/// The same cases on every run. `RPQ_TEST_SEED` picks others.
pub fn seeded(cases: u32) -> Config {
    let seed = std::env::var("RPQ_TEST_SEED")
        .ok()
        .and_then(|seed| seed.parse().ok())
        .unwrap_or(1);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 500,
        ..Config::default()
    }
}

pub fn edges(nodes: u32, most: usize) -> impl Strategy<Value = Edges> {
    prop::collection::vec(
        (
            0..nodes,
            prop::sample::select(&["r", "r", "s", "s", "t"][..]),
            0..nodes,
            0..4u64,
        ),
        1..=most,
    )
}

pub fn queries() -> impl Strategy<Value = String> {
    let step = prop::sample::select(
        &[
            "r", "s", "r", "s", "t", "_", "_", "^r", "!r", "!(s|^t)", "()",
        ][..],
    )
    .prop_map(String::from);
    let built = step.prop_recursive(3, 12, 2, |inner| {
        let repeat = prop::sample::select(&["*", "+", "?", "{2}", "{1,3}", "{2,}", "{,2}"][..]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}/{b}")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a}|{b})")),
            (inner.clone(), repeat).prop_map(|(a, repeat)| format!("({a}){repeat}")),
            inner.prop_map(|a| format!("^({a})")),
        ]
    });
    prop_oneof![3 => built, 1 => Just("_*".to_owned()), 1 => Just("(r|s)+".to_owned())]
}

pub fn semirings() -> impl Strategy<Value = Semiring> {
    prop::sample::select(&Semiring::ALL[..])
}

/// A graph with the nodes `n000` and so on, whose ids are their numbers, and a query on it.
pub struct World {
    pub graph: IndexedGraph,
    pub query: Expr,
    /// Unambiguous only where the semiring needs that.
    pub automaton: QueryAutomaton,
    pub reading: Reading,
}

/// A walk through the graph.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct PlainPath {
    pub word: Word,
    pub nodes: Vec<NodeId>,
    pub weight: Natural,
}

impl World {
    pub fn new(edges: &[(u32, &str, u32, u64)], query: &str, semiring: Semiring) -> Self {
        let mut builder = Builder::default();
        for node in 0..=edges
            .iter()
            .map(|edge| edge.0.max(edge.2))
            .max()
            .unwrap_or(0)
            .max(3)
        {
            builder.nodes.intern(&format!("n{node:03}")).unwrap();
        }
        for (source, label, target, units) in edges {
            builder
                .add(
                    [&format!("n{source:03}"), label, &format!("n{target:03}")],
                    Decimal::new(*units, 0),
                    false,
                )
                .unwrap();
        }
        let (graph, query) = (
            builder.finish(&Budget::default()).unwrap(),
            parse_query(query).unwrap(),
        );
        let automaton = CompiledQuery::new(
            &query,
            &graph,
            &Prefixes::default(),
            !semiring.is_idempotent(),
            &Budget::default(),
        )
        .unwrap()
        .automaton;
        Self {
            reading: graph.reading(semiring, true).unwrap(),
            graph,
            query,
            automaton,
        }
    }

    pub fn unambiguous(self) -> Self {
        Self {
            automaton: CompiledQuery::new(
                &self.query,
                &self.graph,
                &Prefixes::default(),
                true,
                &Budget::default(),
            )
            .unwrap()
            .automaton,
            ..self
        }
    }

    pub fn view(&self) -> ProductView<'_> {
        ProductView::new(&self.graph, &self.automaton, self.reading)
    }

    pub fn product(&self, source: impl Id, target: impl Id) -> Product {
        Product::build(self.view(), node(source), node(target), &Budget::default()).unwrap()
    }

    /// Every path from `source` of up to `longest` edges that the query matches, by trying them all.
    pub fn paths_from(&self, source: impl Id, longest: usize) -> Vec<PlainPath> {
        let mut paths = vec![(Word::new(), vec![node(source)], Vec::new())];
        for next in 0.. {
            let Some((word, nodes, units)) = paths
                .get(next)
                .filter(|path| path.0.len() < longest)
                .cloned()
            else {
                break;
            };
            let forwards = self
                .graph
                .edges_from(nodes[word.len()])
                .map(|edge| (edge, false, edge.target));
            let backwards = self
                .graph
                .edges_to(nodes[word.len()])
                .map(|edge| (edge, true, edge.source))
                .filter(|_| self.query.to_string().contains('^'));
            for (edge, backward, node) in forwards.chain(backwards) {
                let step = |read| {
                    (
                        [&word[..], &[Letter::new(edge.label, backward)]].concat(),
                        [&nodes[..], &[node]].concat(),
                        [&units[..], &[read]].concat(),
                    )
                };
                paths.extend(self.reading.edge(edge.units).map(step));
            }
        }
        let weigh = |units: &[u64]| with_algebra!(self.reading.semiring, A => A::to_natural(&units.iter().fold(A::one(), |value, &units| A::times(&value, &self.reading.lift::<A>(units)))));
        paths
            .into_iter()
            .filter(|path| self.matches(&self.query, &path.0))
            .map(|(word, nodes, units)| PlainPath {
                word,
                nodes,
                weight: weigh(&units),
            })
            .collect()
    }

    /// The pair's words of up to `longest` letters, with their weights.
    pub fn words(
        &self,
        source: impl Id,
        target: impl Id,
        longest: usize,
    ) -> BTreeMap<Word, Natural> {
        self.summed(
            self.paths_from(source, longest)
                .into_iter()
                .filter(|path| path.nodes.last() == Some(&node(target)))
                .map(|path| (path.word, path.weight)),
        )
    }

    pub fn summed<K: Ord>(
        &self,
        items: impl Iterator<Item = (K, Natural)>,
    ) -> BTreeMap<K, Natural> {
        let mut sums = BTreeMap::new();
        for (key, weight) in items {
            let sum = sums.entry(key).or_insert(self.reading.semiring.zero());
            *sum = if self.reading.semiring.is_idempotent() {
                [sum.clone(), weight.clone()]
                    [usize::from(self.reading.semiring.no_worse(&weight, sum))]
                .clone()
            } else {
                sum.plus(&weight)
            };
        }
        sums
    }

    /// Matches straight from the query's tree, with no automaton.
    pub fn matches(&self, query: &Expr, word: &[Letter]) -> bool {
        self.ends(query, false, word, &BTreeSet::from([0]))
            .contains(&word.len())
    }

    /// The places in `word` where a match that begins at one of `starts` can end.
    fn ends(
        &self,
        query: &Expr,
        inverted: bool,
        word: &[Letter],
        starts: &BTreeSet<usize>,
    ) -> BTreeSet<usize> {
        let one_step = |fits: &dyn Fn(&str, bool) -> bool| {
            let fitting = starts.iter().filter(|&&at| {
                word.get(at).is_some_and(|letter| {
                    fits(
                        self.graph.labels.get(letter.label()),
                        letter.is_backward() != inverted,
                    )
                })
            });
            fitting.map(|at| at + 1).collect()
        };
        match query {
            Expr::Label(term) => one_step(&|label, backward| label == term.text && !backward),
            Expr::Except(members) => one_step(&|label, backward| {
                let mut named = members
                    .iter()
                    .filter(|member| member.1 == backward)
                    .peekable();
                (named.peek().is_some() || (members.is_empty() && !backward))
                    && named.all(|member| member.0.text != label)
            }),
            Expr::Inverse(body) => self.ends(body, !inverted, word, starts),
            Expr::Either(options) => options
                .iter()
                .flat_map(|option| self.ends(option, inverted, word, starts))
                .collect(),
            Expr::Sequence(parts) if inverted => {
                parts.iter().rev().fold(starts.clone(), |at, part| {
                    self.ends(part, inverted, word, &at)
                })
            }
            Expr::Sequence(parts) => parts.iter().fold(starts.clone(), |at, part| {
                self.ends(part, inverted, word, &at)
            }),
            Expr::Repeat { body, least, most } => {
                let turns = std::iter::successors(Some(starts.clone()), |at| {
                    Some(self.ends(body, inverted, word, at))
                });
                turns
                    .take(most.unwrap_or(least + word.len() as u64) as usize + 1)
                    .skip(*least as usize)
                    .flatten()
                    .collect()
            }
        }
    }
}

/// A test may name a node by its id or by a plain number.
fn node(id: impl Id) -> NodeId {
    NodeId::new(id.number())
}

/// A session after `script`, all of which must succeed.
pub fn session(script: &str) -> Session {
    let mut session = Session::default();
    for statement in Splitter::default().feed(script).0 {
        run(&mut session, &statement.text).unwrap();
    }
    session
}

/// Runs one statement, unless it is the shell's own, and throws its table away.
pub fn run(session: &mut Session, statement: &str) -> crate::Result<()> {
    let Request::Session(command) = parse_statement(statement)? else {
        return Ok(());
    };
    let (mut out, mut side) = (Vec::new(), Vec::new());
    let mut report = renderer(Style::Table, "", Surface::default(), &mut out, &mut side);
    session
        .execute(*command, std::path::Path::new(""), report.as_mut())
        .and(report.finish(Default::default()))
}
