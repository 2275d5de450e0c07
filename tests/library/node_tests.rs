//! Node tests, sets at the ends and rankings, held against plainer ways to the same answers.

use std::collections::{BTreeMap, BTreeSet};

use rpq::{Answer, Graph, Nodes, Selection, Semiring};

/// A source, a label and a target, the nodes by their numbers.
type Edge = (usize, &'static str, usize);

/// Seeded numbers, from a linear congruential generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn edges(&mut self, nodes: usize, count: usize) -> BTreeSet<Edge> {
        let edge = |_| {
            (
                self.below(nodes),
                ["r", "s"][self.below(2)],
                self.below(nodes),
            )
        };
        (0..count).map(edge).collect()
    }
}

/// A query that can be matched against a path directly.
enum Query {
    Label(&'static str),
    /// The nodes that pass.
    Test(Vec<usize>),
    Then(Box<[Query; 2]>),
    Or(Box<[Query; 2]>),
    Star(Box<Query>),
}

impl Query {
    fn random(dice: &mut Dice, depth: usize) -> Self {
        let choice = dice.below(if depth == 0 { 2 } else { 6 });
        let mut part = || Self::random(dice, depth - 1);
        match choice {
            0 => Self::Label(["r", "s", "_"][dice.below(3)]),
            1 => Self::Test((0..3).map(|_| dice.below(5)).collect()),
            2 | 3 => Self::Then(Box::new([part(), part()])),
            4 => Self::Or(Box::new([part(), part()])),
            _ => Self::Star(Box::new(Self::Or(Box::new([part(), part()])))),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Label(label) => (*label).into(),
            Self::Test(nodes) => {
                let options: Vec<_> = nodes.iter().map(|node| format!("id=n{node}")).collect();
                format!("[{}]", options.join(" or "))
            }
            Self::Then(parts) => format!("({}/{})", parts[0].text(), parts[1].text()),
            Self::Or(parts) => format!("({}|{})", parts[0].text(), parts[1].text()),
            Self::Star(body) => format!("({})*", body.text()),
        }
    }

    /// The positions in a path at which a match from one of `starts` can end.
    fn ends(&self, source: usize, path: &[Edge], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let after = |part: &Self, starts: &_| part.ends(source, path, starts);
        let node_at = |at: usize| at.checked_sub(1).map_or(source, |edge| path[edge].2);
        let positions = starts.iter().copied();
        match self {
            Self::Label(wanted) => positions
                .filter(|&at| at < path.len() && [path[at].1, "_"].contains(wanted))
                .map(|at| at + 1)
                .collect(),
            Self::Test(nodes) => positions
                .filter(|&at| nodes.contains(&node_at(at)))
                .collect(),
            Self::Then(parts) => after(&parts[1], &after(&parts[0], starts)),
            Self::Or(parts) => &after(&parts[0], starts) | &after(&parts[1], starts),
            Self::Star(body) => {
                (0..path.len()).fold(starts.clone(), |all, _| &all | &after(body, &all))
            }
        }
    }
}

/// Every node is there, with or without edges among these, by a loop that weighs nothing.
fn graph_of<'a>(nodes: usize, edges: impl Iterator<Item = &'a Edge>, weights: &[&str]) -> Graph {
    let row = |&(source, label, target): &Edge| {
        let weight = weights[(source + 3 * target) % weights.len()];
        (format!("n{source}"), label, format!("n{target}"), weight)
    };
    let loops = (0..nodes).map(|node| (format!("n{node}"), "x", format!("n{node}"), "0"));
    let rows: Vec<_> = edges.map(row).chain(loops).collect();
    let borrowed = rows
        .iter()
        .map(|(a, label, b, weight)| (&**a, *label, &**b, *weight));
    Graph::from_edges(borrowed).unwrap()
}

fn rows<'g>(selection: &Selection<'g>) -> Vec<Answer<'g>> {
    let mut rows = Vec::new();
    let keep = |answer| {
        rows.push(answer);
        Ok::<_, rpq::Error>(())
    };
    selection.stream(usize::MAX, keep).unwrap();
    rows
}

/// For each pair of an acyclic graph, how many of its paths match.
fn path_counts(query: &Query, edges: &[Edge]) -> BTreeMap<[String; 2], String> {
    let mut counts = BTreeMap::new();
    let mut paths: Vec<(usize, Vec<Edge>)> = (0..5).map(|node| (node, Vec::new())).collect();
    while let Some((source, path)) = paths.pop() {
        let target = path.last().map_or(source, |edge| edge.2);
        if query.ends(source, &path, &[0].into()).contains(&path.len()) {
            *counts
                .entry([source, target].map(|node| format!("n{node}")))
                .or_insert(0) += 1;
        }
        for &edge in edges.iter().filter(|edge| edge.0 == target) {
            paths.push((source, [&path[..], &[edge]].concat()));
        }
    }
    let as_text = |(pair, count): (_, u32)| (pair, count.to_string());
    counts.into_iter().map(as_text).collect()
}

#[test]
fn a_path_counts_once_from_either_end_and_between_both() {
    let mut dice = Dice(1);
    for _ in 0..200 {
        let mut edges = Vec::from_iter(dice.edges(5, 20));
        edges.retain(|(source, _, target)| source < target);
        let graph = graph_of(5, edges.iter(), &["1"]);
        let query = Query::random(&mut dice, 3);
        let wanted = path_counts(&query, &edges);

        let text = query.text();
        let question = graph.ask(&text, Semiring::Multiplicity).unwrap();
        let mut forwards = BTreeMap::new();
        let mut backwards = BTreeMap::new();
        let entry = |row: Answer<'_>| {
            (
                [row.source, row.target].map(String::from),
                row.weight.to_string(),
            )
        };
        for node in ["n0", "n1", "n2", "n3", "n4"] {
            forwards.extend(
                question
                    .answers(Some(node), None)
                    .unwrap()
                    .into_iter()
                    .map(entry),
            );
            backwards.extend(
                question
                    .answers(None, Some(node))
                    .unwrap()
                    .into_iter()
                    .map(entry),
            );
        }
        assert_eq!(forwards, wanted, "{text}");
        assert_eq!(backwards, wanted, "{text}");

        let boolean = graph.ask(&text, Semiring::Boolean).unwrap();
        for ([source, target], count) in &wanted {
            let weight = question.pair(source, target).unwrap().weight().unwrap();
            assert_eq!(weight.to_string(), *count, "{text}");
            assert_eq!(
                boolean.answers(Some(source), Some(target)).unwrap().len(),
                1
            );
        }
    }
}

#[test]
fn a_test_on_every_step_is_as_good_as_dropping_edges() {
    let edges = Dice(2).edges(90, 500);
    let kept = || {
        edges
            .iter()
            .filter(|edge| !edge.2.to_string().contains('1'))
    };
    let weights = ["0.5", "0.25", "1", "0.75"];
    for &semiring in Semiring::ALL.iter() {
        let (weights, times) = match semiring {
            Semiring::Multiplicity => (&["1", "2"][..], "{1,3}"),
            Semiring::Real => (&weights[..], "{1,2}"),
            _ => (&weights[..], "+"),
        };
        let whole = graph_of(90, edges.iter(), weights);
        let thinned = graph_of(90, kept(), weights);
        let tested = whole
            .ask(&format!("((r|s)/[not id~1]){times}"), semiring)
            .unwrap();
        let plain = thinned.ask(&format!("(r|s){times}"), semiring).unwrap();

        for (source, target) in [(None, None), (Some("n2"), None), (None, Some("n3"))] {
            let found = tested.select(source, target).unwrap();
            let wanted = plain.select(source, target).unwrap();
            assert_eq!(rows(&found), rows(&wanted), "{semiring}");
            assert_eq!(found.count().unwrap(), wanted.count().unwrap());
        }
    }
}

#[test]
fn sets_and_rankings_pick_from_all_answers() {
    let edges = Dice(3).edges(40, 100);
    let ends = ["n7", "(n3, n20)", "[id~1]", "[not id~2]", "[id=n99]"];
    for &semiring in Semiring::ALL.iter() {
        let weights = match semiring {
            Semiring::Multiplicity => ["1", "2", "3"],
            _ => ["0.5", "0.25", "1"],
        };
        let graph = graph_of(40, edges.iter(), &weights);
        let question = graph.ask("(r|^s){0,3}", semiring).unwrap();
        let all = question.answers(None, None).unwrap();
        let members = |nodes: &Nodes| graph.members(nodes, &Default::default()).unwrap().nodes;

        for pair in ends.iter().flat_map(|from| ends.map(|to| [*from, to])) {
            let [from, to] = pair.map(|text| text.parse::<Nodes>().unwrap());
            let [sources, targets] = [&from, &to].map(members);
            let mut wanted = all.clone();
            wanted.retain(|row| sources.contains(&row.source) && targets.contains(&row.target));
            let selection = question.select_among(Some(&from), Some(&to)).unwrap();
            assert_eq!(rows(&selection), wanted, "{semiring} {pair:?}");
            assert_eq!(selection.count().unwrap().total, wanted.len() as u64);

            let is_cost = matches!(semiring, Semiring::Tropical | Semiring::Fuzzy);
            let sign = if is_cost { 1.0 } else { -1.0 };
            let cost = |row: &Answer<'_>| sign * row.weight.to_f64().unwrap();
            wanted.sort_by_key(|row| (row.source, row.target));
            wanted.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
            for limit in [0, 3, 40] {
                let ranking = selection.rank(limit, None).unwrap();
                assert_eq!(ranking.answers, wanted[..limit.min(wanted.len())]);
                assert_eq!(ranking.is_complete, limit >= wanted.len());
            }

            wanted.retain(|row| cost(row) <= sign * 0.5);
            let strong = selection.rank(usize::MAX, Some("0.5")).unwrap();
            assert_eq!(strong.answers, wanted, "{semiring} {pair:?}");
        }
    }
}
