//! Pairs of whole graphs: alignment, and matching path for path.

use super::{FUZZY, Setting, TROPICAL, VITERBI, in_every_semiring, within_steps};
use crate::engine::algebra::{Algebra, Domain};
use crate::engine::compare::{Aligned, Outcome, Proofs, Side, Verdict};
use crate::engine::graph::{Builder, IndexedGraph, NodeId, Prefixes};
use crate::engine::product::Product;
use crate::engine::query::{CompiledQuery, ProductView, parse_query};
use crate::semirings::fuzzy::Fuzzy;
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::{ErrorKind, Result};

#[test]
fn fewer_edges_are_matched_path_for_path() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        let more = Pair::new::<A>("a r b 1; b s b 1; b r a 1");
        let fewer = Pair::new::<A>("a r b 1; b s b 1");
        let [forward, backward] = compare(setting, &more, &fewer);
        assert!(is_path_for_path(&forward));
        assert_eq!(backward.holds(), Some(false));

        let both = compare(setting, &more, &more);
        assert!(both.iter().all(is_path_for_path));
    }
    in_every_semiring!(check);
}

#[test]
fn a_weaker_edge_is_not_matched() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        let weights = match A::DOMAIN {
            Domain::Unweighted => return,
            Domain::UnitInterval => ["0.5", "0.25"],
            _ => ["2", "3"],
        };
        let [left, right] = weights.map(|weight| Pair::new::<A>(&format!("a r b {weight}")));
        let outcomes = compare(setting, &left, &right);
        let matched = outcomes.iter().filter(|outcome| is_path_for_path(outcome));
        assert_eq!(matched.count(), 1);
        assert!(
            outcomes
                .iter()
                .any(|outcome| outcome.holds() == Some(false))
        );
    }
    in_every_semiring!(check);
}

#[test]
fn labels_are_matched_by_name_and_weights_by_value() {
    let left = "a r x 0.5; x s b 0.5; z a z 1";
    let right = "a r y 1; y s b 0.25";
    assert_eq!(verdict(&VITERBI, left, right), Verdict::Equal);
    assert_eq!(verdict(&TROPICAL, left, right), Verdict::Stronger);

    let [_, backward] = compare_texts(&FUZZY, left, right);
    let Outcome::Fails { weights, .. } = backward else {
        panic!("the right side needs the higher clearance");
    };
    assert_eq!(weights.map(|weight| weight.to_string()), ["1", "0.5"]);
}

#[test]
fn a_weight_that_does_not_fit_the_common_unit_is_an_error() {
    let huge = Pair::new::<Fuzzy>("a r b 9000000000000000000; a s b inf");
    let fine = Pair::new::<Fuzzy>("a r b 0.001");
    let error = align(&huge, &fine).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Weight);
}

/// The reasons of (a, b) under the query `_*`.
struct Pair {
    graph: IndexedGraph,
    product: Product,
}

impl Pair {
    /// Edges are written as `source label target weight`, with semicolons between them.
    fn new<A: Algebra>(edges: &str) -> Self {
        let budget = Budget::default();
        let mut builder = Builder::default();
        for edge in edges.split(';') {
            let fields: Vec<&str> = edge.split_whitespace().collect();
            let (weight, _) = Decimal::parse(fields[3]).unwrap();
            let names = [fields[0], fields[1], fields[2]];
            builder.add(names, weight, false).unwrap();
        }
        let graph = builder.finish(&budget).unwrap();

        let query = parse_query("_*").unwrap();
        let query = CompiledQuery::new(&query, &graph, &Prefixes::default(), true, &budget);
        let query = query.unwrap().automaton;
        let view = ProductView::new(&graph, &query, graph.reading_in::<A>(true).unwrap());
        let node = |name: &str| -> NodeId { graph.nodes.find(name).unwrap() };
        let product = Product::build(view, node("a"), node("b"), &budget).unwrap();
        Self { graph, product }
    }
}

fn align<'a>(left: &'a Pair, right: &'a Pair) -> Result<Aligned<'a>> {
    let sides = [left, right].map(|Pair { graph, product }| Side { graph, product });
    Aligned::new(sides, &Budget::default())
}

fn compare<A: Algebra>(setting: &Setting<A>, left: &Pair, right: &Pair) -> [Outcome; 2] {
    let aligned = align(left, right).unwrap();
    within_steps(|budget| setting.prover.compare(&aligned, budget))
}

fn compare_texts<A: Algebra>(setting: &Setting<A>, left: &str, right: &str) -> [Outcome; 2] {
    compare(setting, &Pair::new::<A>(left), &Pair::new::<A>(right))
}

fn verdict<A: Algebra>(setting: &Setting<A>, left: &str, right: &str) -> Verdict {
    Verdict::of(&compare_texts(setting, left, right))
}

fn is_path_for_path(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Holds { method } if *method == "path for path")
}
