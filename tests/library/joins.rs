//! Joins: known rows, and random ones held against trying every binding.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rpq::{Conjunction, Context, End, ErrorKind, Graph, Join, Limits, Nodes, Semiring};

use crate::support::{graph, listed};

const NODES: [&str; 4] = ["a", "b", "c", "d"];

/// Each row as its nodes, its weight and its paths.
fn rows(join: &Join<'_>) -> String {
    listed(join.rows(usize::MAX).unwrap().into_iter().map(|row| {
        let mut words = Vec::from_iter(row.nodes.iter().map(ToString::to_string));
        words.push(row.weight.to_string());
        words.extend(row.paths.iter().map(|path| path.join(">")));
        words.join(" ")
    }))
}

fn joined(edges: &str, patterns: &str, semiring: Semiring) -> String {
    rows(&graph(edges).join(patterns, semiring).unwrap())
}

fn joined_with_paths(edges: &str, patterns: &str, semiring: Semiring) -> String {
    rows(&graph(edges).join(patterns, semiring).unwrap().with_paths())
}

#[test]
fn a_row_sums_over_what_is_not_returned() {
    let edges = "a r b 0.5; a r c 0.2; b s d 0.4; c s d 0.9";
    let chain = "r from ?x to ?y and s from ?y to ?z return ?z ?x";
    assert_eq!(joined(edges, chain, Semiring::Boolean), "d a true");
    assert_eq!(joined(edges, chain, Semiring::Tropical), "d a 0.9");
    assert_eq!(joined(edges, chain, Semiring::Fuzzy), "d a 0.5");
    assert_eq!(joined(edges, chain, Semiring::Viterbi), "d a 0.2");
    assert_eq!(joined(edges, chain, Semiring::Widest), "d a 0.4");
    assert_eq!(joined(edges, chain, Semiring::Real), "d a 0.38");
}

#[test]
fn cycles_give_fractions_and_infinity() {
    let patterns = "r* from a to ?x and s from ?x";
    assert_eq!(
        joined("a r a 0.25; a s b", patterns, Semiring::Real),
        "a 4/3"
    );
    assert_eq!(
        joined("a r a; a s b", patterns, Semiring::Multiplicity),
        "a inf"
    );
}

#[test]
fn paths_are_the_strongest_where_a_path_gains_by_growing() {
    let edges = "a r c 2; a r b 2; b r c 3; c s d; c s e 4";
    let patterns = "r+ from a to ?x and s from ?x";
    let found = joined_with_paths(edges, patterns, Semiring::Multiplicity);
    assert_eq!(found, "c 40 a>b>c c>e");

    let with_gaining_cycle = format!("{edges}; b r b 2");
    let found = joined_with_paths(&with_gaining_cycle, patterns, Semiring::Multiplicity);
    assert_eq!(found, "c inf a>c c>e");
}

#[test]
fn keywords_end_a_query_except_in_quotes_and_tests() {
    let edges = "a and b; b with ?c";
    let patterns = r#""and"/[id=b and has("with")] from ?x AND "with" to "?c" and _"#;
    assert_eq!(joined(edges, patterns, Semiring::Multiplicity), "a 2");
}

#[test]
fn mistakes_are_named() {
    let message = |text: &str| text.parse::<Conjunction>().unwrap_err().to_string();
    assert!(message("r from ?who return ?whom").contains("no pattern has `?whom`"));
    assert!(message("r from ?x return ?x ?x").contains("twice"));
    assert!(message("r from ?x and").contains("expected a query"));
    assert!(message("r from ?").contains("a variable is"));
    assert!(message("r from (a, ?x)").contains("not variables"));
    assert!(message(&["r"; 33].join(" and ")).contains("32 patterns"));
}

#[test]
fn a_conjunction_can_be_built() {
    let x = End::variable("?x").unwrap();
    let built = Conjunction::new("r", Nodes::list(["a", "b"]).into(), x.clone()).unwrap();
    let built = built.and("s", x, End::Any).unwrap();

    let graph = graph("a r c; b r c; d r c; c s e");
    let context = Context::new(Semiring::Multiplicity);
    assert_eq!(rows(&graph.join_with(&built, &context).unwrap()), "c 2");
}

/// Each of 40 nodes leads to every other.
fn clique() -> Graph {
    let pairs = (0..40).flat_map(|a| (0..40).map(move |b| (a, b)));
    let edges = pairs.filter(|(a, b)| a != b);
    graph(&listed(edges.map(|(a, b)| format!("n{a:02} r n{b:02}"))))
}

fn chain(length: usize) -> String {
    let patterns = (0..length).map(|at| format!("r from ?v{at} to ?v{}", at + 1));
    Vec::from_iter(patterns).join(" and ")
}

#[test]
fn a_long_chain_is_summed_without_visiting_its_bindings() {
    let graph = clique();
    let text = format!("() from n00 to ?v0 and {} return ?v12", chain(12));
    let join = graph.join(&text, Semiring::Multiplicity).unwrap();
    let walks_back = 39u128.pow(12).div_ceil(40);
    assert_eq!(
        join.rows(1).unwrap()[0].weight.to_string(),
        walks_back.to_string()
    );
}

#[test]
fn the_first_rows_of_a_vast_join_come_at_once_and_the_rest_can_be_cancelled() {
    let graph = clique();
    let limits = Limits::default();
    let context = Context::default().with_limits(&limits);
    let join = graph.join_with(&chain(12).parse().unwrap(), &context);
    let join = join.unwrap();
    assert_eq!(join.rows(3).unwrap().len(), 3);

    let cancel = |_: &rpq::Match<'_>| {
        limits.monitor().cancel();
        Ok::<(), rpq::Error>(())
    };
    let error = join.stream(usize::MAX, cancel).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
}

#[test]
fn long_lists_are_intersected() {
    let graph = clique();
    let triangle = "r from ?a to ?b and r from ?b to ?c and [id>n36]/r from ?c to ?a";
    let join = graph.join(triangle, Semiring::Boolean).unwrap();
    assert_eq!(join.count().unwrap(), 3 * 39 * 38);
}

/// A query and its ends, as they are typed. An end that is empty is left out.
type Pattern = (&'static str, &'static str, &'static str);

/// A semiring on small whole numbers and `inf`, which floats hold exactly.
#[derive(Debug, Clone, Copy)]
struct Model {
    semiring: Semiring,
    one: f64,
    plus: fn(f64, f64) -> f64,
    times: fn(f64, f64) -> f64,
}

const TROPICAL: Model = Model {
    semiring: Semiring::Tropical,
    one: 0.0,
    plus: f64::min,
    times: |a, b| a + b,
};

const MODELS: [Model; 4] = [
    TROPICAL,
    Model {
        semiring: Semiring::Boolean,
        one: 1.0,
        plus: f64::max,
        times: f64::min,
    },
    Model {
        semiring: Semiring::Fuzzy,
        one: 0.0,
        plus: f64::min,
        times: f64::max,
    },
    Model {
        semiring: Semiring::Multiplicity,
        one: 1.0,
        plus: |a, b| a + b,
        times: |a, b| a * b,
    },
];

type Binding = BTreeMap<&'static str, String>;

/// The binding in which `end` stands for `node`, unless that cannot be.
fn bound(mut binding: Binding, end: &'static str, node: &str) -> Option<Binding> {
    let is_allowed = if end.starts_with('?') {
        binding.entry(end).or_insert_with(|| node.into()) == node
    } else {
        end.is_empty() || end.contains(node)
    };
    is_allowed.then_some(binding)
}

/// The rows, from every choice of an answer for each pattern.
fn by_brute_force(
    graph: &Graph,
    patterns: &[Pattern],
    returned: &[&str],
    model: Model,
) -> BTreeMap<Vec<String>, f64> {
    let mut weights = BTreeMap::from([(Binding::new(), model.one)]);
    for &(query, source, target) in patterns {
        let question = graph.ask(query, model.semiring).unwrap();
        let answers = question.answers(None, None).unwrap();
        for (binding, weight) in std::mem::take(&mut weights) {
            for answer in &answers {
                if let Some(binding) = bound(binding.clone(), source, answer.source)
                    && let Some(binding) = bound(binding, target, answer.target)
                {
                    let product = (model.times)(weight, answer.weight.to_f64().unwrap());
                    add(&mut weights, binding, product, model);
                }
            }
        }
    }

    let mut rows = BTreeMap::new();
    for (binding, weight) in weights {
        let nodes = returned.iter().map(|&name| binding[name].clone());
        add(&mut rows, nodes.collect(), weight, model);
    }
    rows
}

fn add<Key: Ord>(sums: &mut BTreeMap<Key, f64>, key: Key, weight: f64, model: Model) {
    sums.entry(key)
        .and_modify(|sum| *sum = (model.plus)(*sum, weight))
        .or_insert(weight);
}

/// The patterns, returning those of their variables whose bit is set, or with no such bit all.
fn conjunction(patterns: &[Pattern], bits: u8) -> Conjunction {
    let typed = |&(query, source, target): &Pattern| {
        let ends = [("from", source), ("to", target)].into_iter();
        let given = ends.filter(|(_, end)| !end.is_empty());
        given.fold(query.to_owned(), |text, (word, end)| {
            format!("{text} {word} {end}")
        })
    };
    let text = Vec::from_iter(patterns.iter().map(typed)).join(" and ");
    let whole: Conjunction = text.parse().unwrap();

    let mut kept = whole
        .variables()
        .into_iter()
        .enumerate()
        .collect::<Vec<_>>();
    kept.retain(|(index, _)| bits >> index & 1 == 1);
    if kept.is_empty() {
        return whole;
    }
    let names = kept.into_iter().rev().map(|(_, name)| name);
    whole.clone().returning(names).unwrap()
}

fn graphs() -> impl Strategy<Value = String> {
    let edge = (
        select(&NODES[..]),
        select(&["r", "s"][..]),
        select(&NODES[..]),
        1..4,
    );
    prop::collection::vec(edge, 3..12).prop_map(|edges| {
        let edges = edges.iter().map(|(a, r, b, w)| format!("{a} {r} {b} {w}"));
        format!("a t b; c t d; {}", listed(edges))
    })
}

fn patterns() -> impl Strategy<Value = Vec<Pattern>> {
    let queries = [
        "r",
        "_",
        "_",
        "r|^s",
        "s?",
        "r+",
        "_*",
        "r/_",
        "_{1,2}",
        "_/[has(r)]",
    ];
    let ends = [
        "?v", "?w", "?x", "?y", "?z", "?x", "?y", "?z", "", "a", "(b,c)",
    ];
    let pattern = (
        select(queries.to_vec()),
        select(ends.to_vec()),
        select(ends.to_vec()),
    );
    prop::collection::vec(pattern, 1..6)
}

proptest! {
    #![proptest_config(Config {
        cases: 250,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn rows_are_those_of_every_binding(
        edges in graphs(),
        patterns in patterns(),
        bits in 0..32u8,
        model in select(&MODELS[..]),
    ) {
        let graph = graph(&edges);
        let conjunction = conjunction(&patterns, bits);
        let expected = by_brute_force(&graph, &patterns, &conjunction.variables(), model);

        let join = graph.join_with(&conjunction, &Context::new(model.semiring)).unwrap();
        let rows = join.rows(usize::MAX).unwrap();
        let found = rows.iter().map(|row| {
            let nodes = row.nodes.iter().map(ToString::to_string);
            (nodes.collect(), row.weight.to_f64().unwrap())
        });
        prop_assert_eq!(&BTreeMap::from_iter(found), &expected);
        prop_assert_eq!(rows.len(), expected.len());
        prop_assert_eq!(join.count().unwrap(), expected.len() as u64);
        prop_assert_eq!(&join.rows(3).unwrap()[..], &rows[..rows.len().min(3)]);
    }

    #[test]
    fn paths_fit_together_and_add_up_to_their_row(
        edges in graphs(),
        patterns in patterns(),
        bits in 0..32u8,
    ) {
        let graph = graph(&edges);
        let conjunction = conjunction(&patterns, bits);
        let context = Context::new(TROPICAL.semiring);
        let join = graph.join_with(&conjunction, &context).unwrap().with_paths();

        for row in join.rows(3).unwrap() {
            let mut binding = Binding::new();
            let mut total = 0.0;
            for (&(query, source, target), nodes) in patterns.iter().zip(&row.paths) {
                let last = nodes[nodes.len() - 1];
                binding = bound(binding, source, nodes[0]).unwrap();
                binding = bound(binding, target, last).unwrap();

                let pair = graph.ask_with(query, &context).unwrap().pair(nodes[0], last).unwrap();
                let paths = pair.paths(rpq::PathKind::All, 12).unwrap();
                let path = paths.iter().find(|path| path.nodes == *nodes).unwrap();
                total += path.weight.to_f64().unwrap();
            }
            prop_assert_eq!(Some(total), row.weight.to_f64());
            for (name, node) in join.variables().iter().zip(&row.nodes) {
                prop_assert_eq!(&binding[name.as_str()], node);
            }
        }
    }
}
