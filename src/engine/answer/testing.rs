//! What the tests of all semirings' answers share: small cases, and the checks that kernels pass.

use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;
use std::ops::ControlFlow;

use proptest::prop_oneof;
use proptest::sample::select;
use proptest::strategy::Strategy as _;

use super::{
    Answer, Answers, Batch, Collector, Ends, Kernels, Merged, Method, Search, Strategy, Summary,
    Wanted, generic,
};
use crate::engine::algebra::{Algebra, Reading};
use crate::engine::graph::{Builder, IndexedGraph, NodeId, Prefixes};
use crate::engine::product::Product;
use crate::engine::query::{CompiledQuery, ProductView, QueryAutomaton, QueryState, parse_query};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::testing::{Edges, edges};

/// The most edges of the paths that are enumerated.
const MAX_LEGS: usize = 5;

/// A query on a graph whose nodes' ids are their numbers, read in `A`.
pub struct Case<A> {
    graph: IndexedGraph,
    query: QueryAutomaton,
    reading: Reading,
    algebra: PhantomData<fn() -> A>,
}

/// The outcome of [`Answers::list`].
pub struct Listed {
    pub rows: Vec<Answer>,
    pub strategy: Strategy,
}

/// A path that the query may go on to match.
struct Walk<Value> {
    end: NodeId,
    states: BTreeSet<QueryState>,
    value: Value,
}

pub const ALL_PAIRS: Ends = Ends {
    source: None,
    target: None,
};

pub fn from(source: u32) -> Ends {
    Ends {
        source: Some(NodeId::new(source)),
        target: None,
    }
}

pub fn to(target: u32) -> Ends {
    Ends {
        source: None,
        target: Some(NodeId::new(target)),
    }
}

pub fn between(source: u32, target: u32) -> Ends {
    Ends {
        source: Some(NodeId::new(source)),
        target: Some(NodeId::new(target)),
    }
}

/// A graph of 100 nodes, most of which reach most others by short paths. Its units run from 1 to 9.
pub fn small_world() -> Edges {
    let edge = |index: u32| {
        let label = ["r", "s", "t"][index as usize % 7 % 3];
        (
            index % 100,
            label,
            index * index % 97,
            1 + u64::from(index % 9),
        )
    };
    (0..600).map(edge).collect()
}

/// Graphs with long rows or short ones, whose weights are small or large, and now and then `rare`.
pub fn varied_edges(rare: u64) -> impl proptest::strategy::Strategy<Value = Edges> {
    let shapes = prop_oneof![edges(12, 40), edges(3, 100)];
    let scales = select(&[1, 100, 70_000, 1 << 40][..]);
    (shapes, scales).prop_map(move |(mut edges, scale)| {
        for (index, (.., units)) in (0..).zip(&mut edges) {
            *units = match index % 17 {
                16 => rare,
                0..5 => *units * scale + index,
                _ => *units * scale,
            };
        }
        edges
    })
}

/// Edges from each node to the next, of these units.
pub fn chain(units: impl IntoIterator<Item = u64>) -> Edges {
    let edge = |(node, units)| (node, "r", node + 1, units);
    (0..).zip(units).map(edge).collect()
}

impl<A: Algebra> Case<A> {
    /// Each edge weighs its units over 10 to the power of `places`.
    pub fn new(edges: &Edges, places: u8, query: &str) -> Self {
        let budget = Budget::default();
        let name = |node: u32| format!("n{node:05}");

        let mut builder = Builder::default();
        let last_node = edges.iter().map(|edge| edge.0.max(edge.2)).max();
        for node in 0..=last_node.unwrap() {
            builder.nodes.intern(&name(node)).unwrap();
        }
        for &(source, label, target, units) in edges {
            let weight = Decimal::new(units, places);
            builder
                .add([&name(source), label, &name(target)], weight, false)
                .unwrap();
        }
        let graph = builder.finish(&budget).unwrap();

        let query = parse_query(query).unwrap();
        let prefixes = Prefixes::default();
        let compiled = CompiledQuery::new(&query, &graph, &prefixes, !A::IDEMPOTENT, &budget);
        Self {
            query: compiled.unwrap().automaton,
            reading: graph.reading_in::<A>(true).unwrap(),
            graph,
            algebra: PhantomData,
        }
    }

    /// The same case, for a semiring that has its own way to read a graph.
    pub fn read_by(self, reading: fn(&IndexedGraph, bool) -> Result<Reading>) -> Self {
        Self {
            reading: reading(&self.graph, true).unwrap(),
            ..self
        }
    }

    pub fn view(&self) -> ProductView<'_> {
        ProductView::new(&self.graph, &self.query, self.reading)
    }

    pub fn list(&self, answers: &dyn Answers, ends: Ends) -> Listed {
        let mut rows = Vec::new();
        let mut take = |batch: &dyn Batch| {
            rows.extend(batch.iter().map(Result::unwrap));
            Ok(ControlFlow::Continue(()))
        };
        let strategy = answers.list(self.view(), ends, &Budget::default(), &mut take);
        Listed {
            strategy: strategy.unwrap(),
            rows,
        }
    }

    pub fn count(&self, answers: &dyn Answers, ends: Ends) -> Summary {
        answers
            .count(self.view(), ends, &Budget::default())
            .unwrap()
    }

    /// The weights of the answers as text, in their order.
    pub fn weights(&self, answers: &dyn Answers, ends: Ends) -> Vec<String> {
        let rows = self.list(answers, ends).rows;
        rows.iter().map(|row| row.weight.to_string()).collect()
    }

    /// All answers, by the generic search from one node after another.
    pub fn plain_rows(&self) -> Vec<Answer> {
        let rows_from = |source| self.list(generic::<A>(), from(source)).rows;
        (0..self.node_count()).flat_map(rows_from).collect()
    }

    /// All answers, by `search` from one node after another.
    pub fn rows_by(&self, mut search: impl FnMut(NodeId, &mut Collector<A>)) -> Vec<Answer> {
        let mut collector = Collector::new(Wanted::Rows, self.reading);
        for source in NodeId::all(self.graph.nodes.len()) {
            search(source, &mut collector);
        }
        rows_of(collector)
    }

    /// Holds the plain search of `kernels` against the sums over enumerated paths.
    pub fn check_against_paths<K: Kernels<Algebra = A>>(&self, kernels: &K) {
        let budget = Budget::default();
        let view = self.view();
        let mut search = kernels.search(view);

        for source in NodeId::all(view.node_count()) {
            let mut collector = Collector::new(Wanted::Rows, self.reading);
            search.run(&view, source, &mut collector, &budget).unwrap();
            let rows = rows_of(collector);
            let sums = self.sums_over_short_paths(source);

            for target in NodeId::all(view.node_count()) {
                let found = rows.iter().filter(|row| row.target == target);
                let found: Vec<_> = found.map(|row| row.weight.clone()).collect();
                let sum = sums
                    .get(&target)
                    .map(|sum| self.reading.weight::<A>(sum).unwrap());
                if self.do_short_paths_suffice(source, target) {
                    assert_eq!(found, Vec::from_iter(sum), "{source} to {target}");
                } else {
                    assert_eq!(found.len(), 1, "{source} to {target}");
                }
            }
        }
    }

    /// Holds every way of fixing the ends, listed and counted, against the generic search.
    pub fn check_all_ends(&self, answers: &dyn Answers) {
        let plain = self.plain_rows();
        let nodes = || 0..self.node_count();
        let pairs = nodes().flat_map(|source| nodes().map(move |target| between(source, target)));
        let all_ends = pairs.chain(nodes().map(from)).chain(nodes().map(to));

        for ends in all_ends.chain([ALL_PAIRS]) {
            let has_ends = |row: &&Answer| {
                ends.source.is_none_or(|source| source == row.source)
                    && ends.target.is_none_or(|target| target == row.target)
            };
            let wanted: Vec<Answer> = plain.iter().filter(has_ends).cloned().collect();
            assert_eq!(self.list(answers, ends).rows, wanted, "{ends:?}");
            assert_summarizes(self.count(answers, ends), &wanted);
        }
    }

    /// Holds each fast path of `kernels` against the generic search, whether or not it would pay.
    pub fn check_fast_paths<K: Kernels<Algebra = A>>(&self, kernels: &K) {
        let budget = Budget::default();
        let view = self.view();
        let plain = self.plain_rows();

        let merged = Merged::build::<A>(view, &budget).unwrap();
        let mut search = kernels.search(view);
        search.prepare_for_reuse(view, &budget).unwrap();
        let reused =
            self.rows_by(|source, rows| search.run(&merged, source, rows, &budget).unwrap());
        assert_eq!(reused, plain, "merged edges");

        let wide = self.rows_by(|source, rows| {
            kernels.search_widely(view, source, rows, &budget).unwrap();
        });
        assert_eq!(wide, plain, "the wide search");

        let Some(blocks) = kernels.blocks(&merged, &budget).unwrap() else {
            return;
        };
        let in_one_block = |wanted| {
            let mut collector = Collector::new(wanted, self.reading);
            blocks
                .search(0..self.node_count(), &mut collector, &budget)
                .unwrap();
            blocks.conclude(&merged, &mut collector, &budget).unwrap();
            collector
        };
        assert_summarizes(in_one_block(Wanted::Count).summary(Strategy::new()), &plain);
        if kernels.block_size(Wanted::Rows) > 1 {
            assert_eq!(rows_of(in_one_block(Wanted::Rows)), plain, "blocks");
        }
    }

    /// Checks that all pairs come right, and by the methods that are meant to list and count them.
    pub fn check_all_pairs(&self, answers: &dyn Answers, listing: Method, counting: Method) {
        let plain = self.plain_rows();

        let listed = self.list(answers, ALL_PAIRS);
        assert!(listed.strategy.contains(&Merged::METHOD));
        assert!(listed.strategy.contains(&listing), "{:?}", listed.strategy);
        assert!(listed.rows == plain);

        let summary = self.count(answers, ALL_PAIRS);
        assert!(
            summary.strategy.contains(&counting),
            "{:?}",
            summary.strategy
        );
        assert_summarizes(summary, &plain);
    }

    fn node_count(&self) -> u32 {
        self.graph.nodes.len() as u32
    }

    /// Whether the pair's weight is the sum over its paths of up to [`MAX_LEGS`] edges.
    fn do_short_paths_suffice(&self, source: NodeId, target: NodeId) -> bool {
        let budget = Budget::default();
        let product = Product::build(self.view(), source, target, &budget).unwrap();
        let automaton = product.automaton;
        automaton.len() <= MAX_LEGS + 1 && (A::SELECTIVE || !automaton.has_cycle(&budget).unwrap())
    }

    /// For each target, the plus of the matching paths of up to [`MAX_LEGS`] edges, each tried once.
    fn sums_over_short_paths(&self, source: NodeId) -> BTreeMap<NodeId, A::Value> {
        let mut sums = BTreeMap::new();
        let mut walks = vec![Walk {
            end: source,
            states: BTreeSet::from([QueryState::START]),
            value: A::one(),
        }];

        for legs in 0..=MAX_LEGS {
            if legs > 0 {
                walks = walks
                    .iter()
                    .flat_map(|walk| self.continuations(walk))
                    .collect();
            }
            for walk in &walks {
                if walk
                    .states
                    .iter()
                    .any(|&state| self.query.accepts(walk.end, state))
                {
                    let sum = sums.entry(walk.end).or_insert_with(A::zero);
                    *sum = A::plus(sum, &walk.value);
                }
            }
        }
        sums
    }

    /// The walks that are one edge longer.
    fn continuations(&self, walk: &Walk<A::Value>) -> Vec<Walk<A::Value>> {
        let mut states_by_edge = BTreeMap::<_, BTreeSet<QueryState>>::new();
        for &state in &walk.states {
            self.view().steps(walk.end, state, |step| {
                let edge = (step.letter, step.node, step.units);
                states_by_edge.entry(edge).or_default().insert(step.state);
            });
        }

        let longer = |((_letter, end, units), states)| Walk {
            end,
            states,
            value: A::times(&walk.value, &self.reading.lift::<A>(units)),
        };
        states_by_edge.into_iter().map(longer).collect()
    }
}

fn rows_of<A: Algebra>(mut collector: Collector<A>) -> Vec<Answer> {
    collector.sort();
    let batch: &dyn Batch = &collector;
    batch.iter().map(Result::unwrap).collect()
}

fn assert_summarizes(summary: Summary, rows: &[Answer]) {
    assert_eq!(summary.total, rows.len() as u64);

    let weights = || rows.iter().map(|row| &row.weight);
    let least = weights().min_by_key(|weight| weight.as_number());
    let greatest = weights().max_by_key(|weight| weight.as_number());
    let range = summary.weights.map(Result::unwrap);
    assert_eq!(range.as_ref().map(|range| range.start()), least);
    assert_eq!(range.as_ref().map(|range| range.end()), greatest);
}
