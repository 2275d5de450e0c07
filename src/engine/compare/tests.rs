//! The laws of the order, and each method on its own against enumeration.

use proptest::prelude::*;

use super::*;
use crate::testing::{Edges, World, edges, queries, seeded, semirings};

/// With no twins, so that the general methods must do the work.
fn verdict(left: &World, right: &World, right_ends: [u32; 2]) -> Verdict {
    let (products, budget) = (
        [
            left.product(0, 1),
            right.product(right_ends[0], right_ends[1]),
        ],
        Budget::default(),
    );
    let mut aligned = Aligned::new(
        [
            Side {
                graph: &left.graph,
                product: &products[0],
            },
            Side {
                graph: &right.graph,
                product: &products[1],
            },
        ],
        &budget,
    )
    .unwrap();
    aligned.twins = Default::default();
    Verdict::of(&compare(&aligned, &budget).unwrap())
}

/// Node 2 shares its incoming edges with a new node that has the same outgoing ones.
fn split(edges: &Edges, moved: u16) -> Edges {
    let distinct = std::collections::BTreeSet::from_iter(edges.iter().copied());
    let redirected = distinct.into_iter().enumerate().map(|(index, edge)| {
        if edge.2 == 2 && moved >> index & 1 == 1 {
            (edge.0, edge.1, 9, edge.3)
        } else {
            edge
        }
    });
    redirected
        .flat_map(|edge| {
            [
                Some(edge),
                (edge.0 == 2).then_some((9, edge.1, edge.2, edge.3)),
            ]
        })
        .flatten()
        .collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_pair_equals_itself(edges in edges(4, 8), query in queries(), semiring in semirings()) {
        let world = World::new(&edges, &query, semiring);
        let (product, budget) = (world.product(0, 1), Budget::default());
        let aligned = Aligned::new([Side { graph: &world.graph, product: &product }; 2], &budget).unwrap();
        prop_assert_eq!(Verdict::of(&compare(&aligned, &budget).unwrap()), Verdict::Equal);
    }

    #[test]
    fn swapping_sides_mirrors_the_verdict(left in edges(3, 7), right in edges(3, 7), query in queries(), semiring in semirings()) {
        let (left, right) = (World::new(&left, &query, semiring), World::new(&right, &query, semiring));
        let mirrored = match verdict(&left, &right, [0, 1]) {
            Verdict::Stronger => Verdict::Weaker,
            Verdict::Weaker => Verdict::Stronger,
            other => other,
        };
        prop_assert_eq!(verdict(&right, &left, [0, 1]), mirrored);
    }

    #[test]
    fn an_added_edge_never_weakens(edges in edges(3, 7), query in queries(), semiring in semirings()) {
        let (after, before) = (World::new(&edges, &query, semiring), World::new(&edges[1..], &query, semiring));
        let verdict = verdict(&after, &before, [0, 1]);
        prop_assert!(matches!(verdict, Verdict::Equal | Verdict::Stronger), "{}", verdict);
    }

    #[test]
    fn splitting_a_node_keeps_equality(edges in edges(4, 9), moved: u16, semiring in semirings()) {
        prop_assert_eq!(verdict(&World::new(&edges, "_*", semiring), &World::new(&split(&edges, moved), "_*", semiring), [0, 1]), Verdict::Equal);
    }

    #[test]
    fn no_method_proves_what_a_word_refutes(mut edges in edges(3, 8), moved: u16, change in 0..4u64, semiring in semirings()) {
        // The right side is a near copy on the nodes from 10 up, so that the claim often holds or nearly does.
        let mut copy: Edges = split(&edges, moved).into_iter().map(|edge| (edge.0 + 10, edge.1, edge.2 + 10, edge.3)).collect();
        copy[0].3 = change;
        edges.extend(copy.into_iter().chain([(11, "u", 12, 1)]));
        let (world, budget) = (World::new(&edges, "(r|s|t)*", semiring), Budget::default());
        for [a, b] in [[0, 10], [10, 0]] {
            let (ours, theirs) = (world.product(a, a + 1).automaton, world.product(b, b + 1).automaton);
            let mut findings = Vec::new();
            for method in Method::all_for(semiring) {
                let mut claim = Claim::new(&ours, &theirs, &[]);
                claim.established.supports_included = method == Method::NegativeCycle && inclusion::missing_word(&ours, &theirs, inclusion::Order::SmallestSet, &budget).unwrap().is_none();
                match budget.attempt(200_000, |budget| claim.run(method, 200_000, budget)).unwrap() {
                    Some(Finding::Proved) => findings.push((method, true)),
                    Some(Finding::Suspect(word)) if claim.refutation(&word, &budget).unwrap().is_some() => findings.push((method, false)),
                    _ => {}
                }
            }
            let is_refuted = world.words(b, b + 1, 5).iter().any(|(word, weight)| !semiring.no_worse(&ours.natural_weigh(word, &budget).unwrap(), weight));
            prop_assert!(findings.iter().all(|finding| finding.1 == findings[0].1 && !(finding.1 && is_refuted)), "{:?}", findings);
        }
    }

    #[test]
    fn classes_agree_with_comparing_every_two(edges in edges(4, 7), semiring in semirings()) {
        let (world, budget) = (World::new(&edges, "(r|s){1,3}", semiring), Budget::default());
        let products: Vec<_> = (0..16).map(|pair| world.product(pair / 4, pair % 4).automaton).filter(|automaton| !automaton.is_empty()).collect();
        let found = classes(&products.iter().collect::<Vec<_>>(), &budget).unwrap();
        let members = || found.members.iter().enumerate().flat_map(|(class, members)| members.iter().map(move |&member| (class, member)));
        prop_assert!(found.undecided.is_empty() && members().count() == products.len());
        for ((class, a), (other, b)) in members().flat_map(|a| members().map(move |b| (a, b))) {
            let is_no_weaker = class == other || (class < other && found.stronger_than[class].contains(&other));
            prop_assert_eq!(contains(&products[a], &products[b], &budget).unwrap().holds(), Some(is_no_weaker));
        }
    }
}
