//! The laws of the order, and whole comparisons against enumeration.

use proptest::prelude::*;

use super::{
    Edge, Setting, assert_varied, graphs, in_every_semiring, parse, rivals, samples, split,
    within_steps, without_cycles,
};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, Word};
use crate::engine::compare::{Outcome, Proofs, Prover, Verdict};
use crate::semirings::tropical::Tropical;
use crate::support::budget::Budget;

#[test]
fn nearly_all_is_decided_and_no_short_word_contradicts_it() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        let mut verdicts = Vec::new();
        for [left, right] in samples(200, rivals()) {
            let outcomes = [(&left, &right), (&right, &left)].map(|(a, b)| {
                let outcome = setting.outcome(&setting.language(a), &setting.language(b));
                if !setting.holds_up_to(5, a, b) {
                    assert_eq!(outcome.holds(), Some(false), "{} {a:?} {b:?}", A::NAME);
                }
                assert_witness_is_true(setting, &outcome, [a, b]);
                outcome
            });
            verdicts.push(Verdict::of(&outcomes));
        }

        assert_varied(&verdicts, A::NAME);
        let is_open = |verdict: &&Verdict| **verdict == Verdict::Unknown;
        let open = verdicts.iter().filter(is_open).count();
        assert!(open <= 2, "{open} are unknown in {}", A::NAME);
    }
    in_every_semiring!(check);
}

#[test]
fn finitely_many_words_are_always_decided() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        let generic = Setting {
            prover: Prover::<A>::GENERIC,
            ..*setting
        };
        let mut verdicts = Vec::new();
        for sides in samples(400, rivals()) {
            let [left, right] = sides.map(|edges| without_cycles(&edges));
            let forward = setting.holds_up_to(3, &left, &right);
            let backward = setting.holds_up_to(3, &right, &left);
            let expected = match (forward, backward) {
                (true, true) => Verdict::Equal,
                (true, false) => Verdict::Stronger,
                (false, true) => Verdict::Weaker,
                (false, false) => Verdict::Incomparable,
            };

            for setting in [setting, &generic] {
                let verdict = setting.verdict(&left, &right);
                assert_eq!(verdict, expected, "{} {left:?} {right:?}", A::NAME);
            }
            verdicts.push(expected);
        }
        assert_varied(&verdicts, A::NAME);
    }
    in_every_semiring!(check);
}

#[test]
fn an_added_edge_never_weakens() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        for edges in samples(100, graphs()) {
            let verdict = setting.verdict(&edges, &edges[1..]);
            let is_no_weaker = matches!(verdict, Verdict::Equal | Verdict::Stronger);
            assert!(is_no_weaker, "{verdict} in {}: {edges:?}", A::NAME);
        }
    }
    in_every_semiring!(check);
}

#[test]
fn splitting_a_node_keeps_equality() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        for (edges, moved) in samples(100, (graphs(), any::<u16>())) {
            let verdict = setting.verdict(&edges, &split(&edges, moved));
            assert_eq!(verdict, Verdict::Equal, "{} {edges:?} {moved}", A::NAME);
        }
    }
    in_every_semiring!(check);
}

#[test]
fn classes_agree_with_comparing_every_two() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        let sides = samples(30, rivals()).concat();
        let mut sides: Vec<Vec<Edge>> = sides.iter().map(|edges| without_cycles(edges)).collect();
        sides.retain(|edges| !setting.language(edges).is_empty());
        let languages: Vec<Automaton> = sides.iter().map(|edges| setting.language(edges)).collect();
        let languages: Vec<&Automaton> = languages.iter().collect();

        // With no words to go by, all is left to whole comparisons and their witnesses.
        let no_words = |_: &Automaton, _: usize, _: &Budget| Ok(Vec::<Word>::new());
        let found = within_steps(|budget| setting.prover.classes(&languages, &no_words, budget));
        assert_eq!(found.undecided, []);
        assert!((2..sides.len()).contains(&found.members.len()));

        let class_of = |side: usize| {
            let class = found.members.iter().position(|all| all.contains(&side));
            class.expect("each language should have a class")
        };
        for (a, ours) in sides.iter().enumerate() {
            for (b, theirs) in sides.iter().enumerate() {
                let is_above = found.stronger_than[class_of(a)].contains(&class_of(b));
                let is_no_weaker = class_of(a) == class_of(b) || is_above;
                assert_eq!(is_no_weaker, setting.holds_up_to(3, ours, theirs));
                assert!(!is_above || class_of(a) < class_of(b));
            }
        }
    }
    in_every_semiring!(check);
}

#[test]
fn sums_that_overflow_prove_nothing() {
    let setting = Setting {
        prover: Prover::<Tropical>::GENERIC,
        units: [0, 1, 2, 1 << 63],
        places: 0,
    };
    let dearer = parse("0 r 2 3; 2 r 3 3; 3 r 1 2");
    let cheaper = parse("0 r 2 3; 2 r 3 3; 3 r 1 1");
    assert_eq!(setting.verdict(&dearer, &cheaper), Verdict::Unknown);
}

/// A short witness must have the weights that enumeration gives it.
fn assert_witness_is_true<A: Algebra>(
    setting: &Setting<A>,
    outcome: &Outcome<A::Value>,
    sides: [&[Edge]; 2],
) {
    if let Outcome::Fails { word, weights, .. } = outcome
        && word.len() <= 8
    {
        let weigh = |edges| setting.words(edges, word.len()).remove(word);
        let expected = sides.map(|edges| weigh(edges).unwrap_or_else(A::zero));
        assert_eq!(*weights, expected);
        assert!(!A::no_worse(&weights[0], &weights[1]));
    }
}
