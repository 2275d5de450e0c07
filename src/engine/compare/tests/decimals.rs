//! `viterbi` and `real`, whose methods are borrowed from semirings of whole numbers.

use std::cmp::Reverse;

use super::{REAL, Setting, TROPICAL, VITERBI, assert_varied, parse, rivals, samples};
use crate::engine::compare::{Outcome, Verdict};
use crate::support::number::Number;

#[test]
fn viterbi_is_tropical_under_a_logarithm() {
    let halvings = Setting {
        units: [1000, 500, 250, 125],
        places: 3,
        ..VITERBI
    };
    let mut verdicts = Vec::new();
    for [left, right] in samples(400, rivals()) {
        let verdict = TROPICAL.verdict(&left, &right);
        if verdict != Verdict::Unknown {
            assert_eq!(
                halvings.verdict(&left, &right),
                verdict,
                "{left:?} {right:?}"
            );
        }
        verdicts.push(verdict);
    }
    assert_varied(&verdicts, "tropical");
}

#[test]
fn viterbi_sees_a_tie_between_different_factors() {
    // Each turn of one weighs 0.6 × 0.6, and of the other 0.9 × 0.4.
    let even = parse("0 r 2 2; 2 s 0 2; 0 t 1 0");
    let uneven = parse("0 r 2 1; 2 s 0 3; 0 t 1 0");
    assert_eq!(VITERBI.verdict(&even, &uneven), Verdict::Equal);

    let nudged = Setting {
        units: [1_000_000_000, 900_000_001, 600_000_000, 400_000_000],
        places: 9,
        ..VITERBI
    };
    assert_eq!(nudged.verdict(&even, &uneven), Verdict::Weaker);
}

#[test]
fn viterbi_proves_a_tie_in_which_both_sides_have_choices() {
    // The better of 0.6^#r × 0.9^#s and 0.9^#r × 0.6^#s, with or without a third that never wins.
    let two = "0 t 2 0; 2 r 2 2; 2 s 2 1; 2 t 1 0; 0 t 3 0; 3 r 3 1; 3 s 3 2; 3 t 1 0";
    let three = format!("{two}; 0 t 4 0; 4 r 4 2; 4 s 4 3; 4 t 1 0");
    assert_eq!(VITERBI.verdict(&parse(two), &parse(&three)), Verdict::Equal);
}

#[test]
fn viterbi_finds_where_a_slow_loss_eats_up_a_lead() {
    let setting = Setting {
        units: [100, 99, 50, 0],
        places: 2,
        ..VITERBI
    };
    let fading = setting.language(&parse("0 r 1 0; 1 r 1 1"));
    let steady = setting.language(&parse("0 r 1 2; 1 r 1 0"));

    // 0.99^68 is just over a half, and 0.99^69 just under.
    let Outcome::Fails { word, weights, .. } = setting.outcome(&fading, &steady) else {
        panic!("the steady side should win in the end");
    };
    assert_eq!(word.len(), 1 + 69);
    assert_eq!(weights[1], Reverse("0.5".parse::<Number>().unwrap()));
}

#[test]
fn real_decides_equality_on_infinitely_many_words() {
    // 0.5 + 1.5 is 2, and the loops that the weight is spread over are alike.
    let spread = parse("0 r 2 0; 0 r 3 2; 2 s 2 0; 3 s 3 0; 2 t 1 1; 3 t 1 1");
    let late = parse("0 r 2 1; 2 s 2 0; 2 t 1 3");
    assert_eq!(REAL.verdict(&spread, &late), Verdict::Equal);

    let less = parse("0 r 2 1; 2 s 2 0; 2 t 1 2");
    assert_eq!(REAL.verdict(&spread, &less), Verdict::Stronger);
}

#[test]
fn real_does_not_take_a_fraction_for_a_gain() {
    // 2 × 0.5^n falls below 0.5 at the third turn, although every count of units grows.
    let shrinking = parse("0 r 1 3; 1 s 1 0");
    let constant = parse("0 r 1 0; 1 s 1 1");
    assert_eq!(REAL.verdict(&shrinking, &constant), Verdict::Incomparable);
}
