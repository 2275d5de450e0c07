//! A small graph and a query on it, whose paths are found by trying them all.

use std::collections::BTreeMap;

use super::matching::matches;
use crate::engine::algebra::{Algebra, Domain, Reading};
use crate::engine::automaton::Word;
use crate::engine::graph::{Builder, Edge, IndexedGraph, NodeId, Prefixes};
use crate::engine::product::Product;
use crate::engine::query::{CompiledQuery, Expr, Letter, ProductView, QueryAutomaton, parse_query};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;

/// A graph with the nodes `n000` and so on, whose ids are their numbers, and a query on it.
pub struct World<A> {
    pub graph: IndexedGraph,
    query: Expr,
    /// Unambiguous only where the semiring needs that.
    automaton: QueryAutomaton,
    reading: Reading,
    algebra: std::marker::PhantomData<A>,
}

/// A path through the graph.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PlainPath<Value> {
    pub word: Word,
    pub nodes: Vec<NodeId>,
    pub edges: Vec<Edge>,
    pub weight: Value,
}

impl<A: Algebra> World<A> {
    /// The weights 0 to 3 are whole, or fractions in a semiring that is meant for those.
    pub fn new(edges: &[(u32, &str, u32, u64)], query: &str) -> Self {
        let name = |node: u32| format!("n{node:03}");
        let mut builder = Builder::default();
        let ends = edges
            .iter()
            .flat_map(|&(source, _, target, _)| [source, target]);
        for node in 0..=ends.fold(3, u32::max) {
            builder.nodes.intern(&name(node)).unwrap();
        }
        for &(source, label, target, units) in edges {
            let names = [&name(source), label, &name(target)];
            builder.add(names, Self::weight(units), false).unwrap();
        }
        let graph = builder.finish(&Budget::default()).unwrap();

        let query = parse_query(query).unwrap();
        Self {
            automaton: compile(&query, &graph, !A::IDEMPOTENT),
            reading: graph.reading_in::<A>(true).unwrap(),
            graph,
            query,
            algebra: std::marker::PhantomData,
        }
    }

    /// The weight that a number from 0 to 3 stands for.
    pub fn weight(units: u64) -> Decimal {
        match A::DOMAIN {
            Domain::UnitInterval => Decimal::new([10, 9, 6, 4][units as usize], 1),
            Domain::Finite => Decimal::new([0, 3, 5, 20][units as usize], 1),
            _ => Decimal::new(units, 0),
        }
    }

    /// The same with one run of the query for each word.
    pub fn unambiguous(self) -> Self {
        let automaton = compile(&self.query, &self.graph, true);
        Self { automaton, ..self }
    }

    pub fn product(&self, source: u32, target: u32) -> Product {
        let view = ProductView::new(&self.graph, &self.automaton, self.reading);
        let [source, target] = [source, target].map(NodeId::new);
        Product::build(view, source, target, &Budget::default()).unwrap()
    }

    /// Every path from `source` of up to `longest` edges that the query matches.
    pub fn paths_from(&self, source: u32, longest: usize) -> Vec<PlainPath<A::Value>> {
        let mut paths = vec![PlainPath {
            word: Word::new(),
            nodes: vec![NodeId::new(source)],
            edges: Vec::new(),
            weight: A::one(),
        }];
        let mut extended = 0;
        while let Some(path) = paths.get(extended).filter(|path| path.word.len() < longest) {
            let longer = self.extensions(path);
            paths.extend(longer);
            extended += 1;
        }
        paths.retain(|path| self.matches(&self.query, &path.word));
        paths
    }

    /// Those of them that end at `target`.
    pub fn paths(&self, source: u32, target: u32, longest: usize) -> Vec<PlainPath<A::Value>> {
        let mut paths = self.paths_from(source, longest);
        paths.retain(|path| path.nodes.last() == Some(&NodeId::new(target)));
        paths
    }

    /// The pair's words of up to `longest` letters, with their weights.
    pub fn words(&self, source: u32, target: u32, longest: usize) -> BTreeMap<Word, A::Value> {
        let mut words = BTreeMap::new();
        for path in self.paths(source, target, longest) {
            let sum = words.entry(path.word).or_insert_with(A::zero);
            *sum = A::plus(sum, &path.weight);
        }
        words
    }

    pub fn matches(&self, query: &Expr, word: &[Letter]) -> bool {
        let spell = |letter: &Letter| (self.graph.labels.get(letter.label()), letter.is_backward());
        matches(query, &Vec::from_iter(word.iter().map(spell)))
    }

    fn extensions(&self, path: &PlainPath<A::Value>) -> Vec<PlainPath<A::Value>> {
        let end = path.nodes[path.word.len()];
        let mut steps = Vec::from_iter(self.graph.edges_from(end).map(|edge| (edge, false)));
        if self.query.to_string().contains('^') {
            steps.extend(self.graph.edges_to(end).map(|edge| (edge, true)));
        }

        let mut longer = Vec::new();
        for (edge, backward) in steps {
            let Some(units) = self.reading.edge(edge.units) else {
                continue;
            };
            let mut next = path.clone();
            next.word.push(Letter::new(edge.label, backward));
            next.nodes
                .push(if backward { edge.source } else { edge.target });
            next.edges.push(edge);
            next.weight = A::times(&path.weight, &self.reading.lift::<A>(units));
            longer.push(next);
        }
        longer
    }
}

fn compile(query: &Expr, graph: &IndexedGraph, unambiguous: bool) -> QueryAutomaton {
    let budget = Budget::default();
    let compiled = CompiledQuery::new(query, graph, &Prefixes::default(), unambiguous, &budget);
    compiled.unwrap().automaton
}
