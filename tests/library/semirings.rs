//! Semirings that are defined outside the crate.

#[allow(dead_code, reason = "the example's `main` only prints its report")]
#[path = "../../examples/semiring.rs"]
mod example;

use std::cmp::Ordering;

use example::FareThenLegs;
use rpq::{
    Algebra, Cache, Context, EdgeWeight, ErrorKind, Number, Result, Scale, Semiring, SphereKind,
    Verdict, Weight,
};

use crate::support::{graph, listed, words};

/// The number of paths whatever they weigh, in which no count passes 100: plus is no choice here.
struct UpToHundred;

impl Algebra for UpToHundred {
    type Value = u64;

    const NAME: &'static str = "up-to-hundred";

    fn zero() -> u64 {
        0
    }

    fn one() -> u64 {
        1
    }

    fn plus(a: &u64, b: &u64) -> u64 {
        (a + b).min(100)
    }

    fn times(a: &u64, b: &u64) -> u64 {
        (a * b).min(100)
    }

    fn star(cycle: &u64) -> u64 {
        if *cycle == 0 { 1 } else { 100 }
    }

    fn strength(a: &u64, b: &u64) -> Ordering {
        a.cmp(b)
    }

    fn edge(_weight: EdgeWeight) -> u64 {
        1
    }

    fn weight(count: &u64, _scale: Scale) -> Result<Weight> {
        Ok(Number::from(*count).into())
    }
}

#[test]
fn the_example_prefers_the_lower_fare_and_then_the_fewer_legs() {
    let expected = [
        "to Berlin: (70.5, 1)",
        "to Milan: (100.5, 2)",
        "to Rome: (115.5, 3)",
        "by rail/rail/rail: (115.5, 3)",
        "by air: (120, 1)",
        "by rail/air: (120, 2)",
        "via Oslo → Berlin → Milan → Rome: (115.5, 3)",
        "via Oslo → Rome: (120, 1)",
    ];
    assert_eq!(example::report().unwrap(), expected);
}

#[test]
fn a_tie_in_fares_goes_to_fewer_legs_and_cycles_do_no_harm() {
    let graph = graph("a r b 1; b r c 1; a s c 2; c r a 0; c t d inf");
    let question = graph.ask_in::<FareThenLegs>("_+").unwrap();

    let answers = question.answers(None, Some("c")).unwrap();
    let rows = answers.iter().map(|a| format!("{} {}", a.source, a.weight));
    assert_eq!(listed(rows), "a (2, 1); b (1, 1); c (2, 2)");
    assert_eq!(
        question.select(None, None).unwrap().count().unwrap().total,
        9
    );

    let reasons = question.pair("a", "c").unwrap().reasons(3).unwrap();
    assert_eq!(words(&reasons), "s (2, 1); r/r (2, 2); s/r/s (4, 3)");
    assert!(!question.pair("c", "d").unwrap().is_answer());
}

#[test]
fn a_semiring_that_adds_paths_up_counts_each_once() {
    let graph = graph("a r b; a r c; b r d; c r d; d r e; e s e");
    let weight = |query| {
        let question = graph.ask_in::<UpToHundred>(query).unwrap();
        let answer = question.answers(Some("a"), Some("e")).unwrap().remove(0);
        assert_eq!(
            question.pair("a", "e").unwrap().weight().unwrap(),
            answer.weight
        );
        answer.weight.to_string()
    };

    assert_eq!(weight("r*/r*"), "2");
    assert_eq!(weight("r+/s{0,2}"), "6");
    assert_eq!(weight("_+"), "100");
}

#[test]
fn what_holds_in_every_semiring_is_compared_and_the_rest_is_refused() {
    let graph = graph("a r b 1; a r c 2");
    let question = graph.ask_in::<FareThenLegs>("r").unwrap();
    let pair = question.pair("a", "b").unwrap();

    let comparison = pair.compare(&question.pair("a", "c").unwrap()).unwrap();
    assert_eq!(comparison.verdict, Verdict::Stronger);
    assert_eq!(comparison.stripes().unwrap(), []);
    assert_eq!(pair.how().unwrap().expression, "e1");

    let refusals = [
        pair.sphere(SphereKind::Inner, "1").unwrap_err(),
        pair.stripes(1).unwrap_err(),
        pair.bound().unwrap_err(),
    ];
    for refusal in refusals {
        assert_eq!(refusal.kind(), ErrorKind::Usage);
        assert!(refusal.to_string().starts_with("fare-then-legs has no"));
    }
}

#[test]
fn one_cache_keeps_semirings_apart() {
    let graph = graph("a r b 2.5");
    let cache = Cache::default();
    let tropical = Context::new(Semiring::Tropical).with_cache(&cache);
    let own = tropical.clone().with_algebra::<FareThenLegs>();
    let unweighted = own.clone().with_weights(false);

    let weights = [&tropical, &own, &unweighted, &own].map(|context| {
        let pair = graph
            .ask_with("r", context)
            .unwrap()
            .pair("a", "b")
            .unwrap();
        pair.weight().unwrap()
    });
    assert_eq!(listed(weights), "2.5; (2.5, 1); (1, 1); (2.5, 1)");
    assert_eq!(cache.usage().hits, 1);
}
