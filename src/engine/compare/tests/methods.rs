//! Each method on its own: it must never err, and must be seen to prove and to refute.

use super::{
    Edge, MULTIPLICITY, REAL, Setting, TROPICAL, in_every_semiring, parse, rivals, samples,
    try_methods,
};
use crate::engine::algebra::{Algebra, Domain};
use crate::engine::automaton::Automaton;
use crate::engine::compare::antichains::Order;
use crate::engine::compare::{Claim, Methods, Outcome, missing_word};
use crate::support::budget::Budget;

const ALLOWANCE: u64 = 10_000;

/// What one method has settled.
#[derive(Debug, Default, Clone)]
struct Record {
    proofs: usize,
    refutations: usize,
}

#[test]
fn each_method_proves_and_refutes_and_never_errs() {
    fn check<A: Algebra>(setting: &Setting<A>) {
        let names = names(setting);
        let mut records = vec![Record::default(); names.len()];
        for [left, right] in samples(120, rivals()) {
            try_each_method(setting, &left, &right, &mut records);
            try_each_method(setting, &right, &left, &mut records);
        }

        for (name, record) in names.into_iter().zip(records) {
            if name == "search of capped counts" && setting.places > 0 {
                continue; // It waits for whole weights.
            }
            let can_prove = !matches!(name, "path for path" | "pumping a cycle");
            let can_refute = name != "path for path";
            assert_eq!(record.proofs > 0, can_prove, "{name} in {}", A::NAME);
            assert_eq!(record.refutations > 0, can_refute, "{name} in {}", A::NAME);
        }
    }
    in_every_semiring!(check);
    check(&Setting::whole(REAL.prover));
}

#[test]
fn a_negative_cycle_is_pumped_just_often_enough() {
    let setting = Setting {
        units: [0, 1, 2, 500],
        ..TROPICAL
    };
    let pay_per_ride = setting.language(&parse("0 r 1 1; 1 r 1 1"));
    let buy_a_pass = setting.language(&parse("0 r 1 3; 1 r 1 0"));

    let Outcome::Fails {
        method,
        word,
        weights,
    } = alone(&setting, "paths and cycles", &pay_per_ride, &buy_a_pass)
    else {
        panic!("the pass should win in the end");
    };
    assert_eq!(method, "paths and cycles of the cost difference");
    assert_eq!(word.len(), 501);
    assert_eq!(weights, [501, 500]);
}

#[test]
fn a_cone_proves_what_no_cap_can() {
    let doubling = MULTIPLICITY.language(&parse("0 r 1 1; 1 r 1 2"));
    let linear = MULTIPLICITY.language(&parse("0 r 0 1; 0 r 1 1; 1 r 1 1"));
    let holds = |name| alone(&MULTIPLICITY, name, &doubling, &linear).holds();
    assert_eq!(holds("search of capped counts"), None);
    assert_eq!(holds("cone"), Some(true));
}

#[test]
fn an_open_claim_says_what_is_established() {
    // x² + y² ≥ 2xy, with x = 2^(number of r) and y = 2^(number of s).
    let setting = Setting {
        units: [0, 1, 2, 4],
        ..MULTIPLICITY
    };
    let squares = parse("0 t 2 1; 2 r 2 3; 2 s 2 1; 2 t 1 1; 0 t 3 1; 3 r 3 1; 3 s 3 3; 3 t 1 1");
    let product = parse("0 t 2 2; 2 r 2 2; 2 s 2 2; 2 t 1 1");

    let outcome = setting.outcome(&setting.language(&squares), &setting.language(&product));
    let Outcome::Unknown(established) = outcome else {
        panic!("no method should settle this: {outcome:?}");
    };
    assert!(established.supports_included);
    assert!(established.no_witness_below > 10);
}

fn names<A: Algebra>(setting: &Setting<A>) -> Vec<&'static str> {
    let Methods(entries) = (setting.prover.methods)();
    entries.iter().map(|entry| entry.method.name()).collect()
}

/// The outcome by the methods whose names begin so.
fn alone<A: Algebra>(
    setting: &Setting<A>,
    name: &str,
    a: &Automaton,
    b: &Automaton,
) -> Outcome<A::Value> {
    let Methods(mut entries) = (setting.prover.methods)();
    entries.retain(|entry| entry.method.name().starts_with(name));
    assert!(!entries.is_empty());
    try_methods(Claim::new(a, b, &[]), Methods(entries), &[10 * ALLOWANCE])
}

/// Holds the methods against enumeration and each other. Only what takes some doing is recorded:
/// a proof for infinitely many words, and a refutation by the weights where the method reads them.
fn try_each_method<A: Algebra>(
    setting: &Setting<A>,
    ours: &[Edge],
    theirs: &[Edge],
    records: &mut [Record],
) {
    let budget = Budget::default();
    let a = setting.language(ours);
    let b = setting.language(theirs);
    let is_infinite = b.has_cycle(&budget).unwrap();
    let missing = missing_word(&a, &b, Order::SmallestSet, &budget).unwrap();
    let has_every_word = missing.is_none();
    let mut truth = Some(false).filter(|_| !setting.holds_up_to(5, ours, theirs));

    let Methods(entries) = (setting.prover.methods)();
    for (entry, record) in entries.into_iter().zip(records) {
        let name = entry.method.name();
        let reads_weights = !name.starts_with("inclusion of the words");
        let mut claim = Claim::new(&a, &b, &[]);
        claim.established.supports_included = reads_weights && has_every_word;
        let outcome = try_methods(claim, Methods(vec![entry]), &[ALLOWANCE]);

        if let Some(holds) = outcome.holds() {
            let expected = *truth.get_or_insert(holds);
            assert_eq!(
                holds,
                expected,
                "{name} in {}: {ours:?} {theirs:?}",
                A::NAME
            );
        }
        match outcome {
            Outcome::Holds { .. } => record.proofs += usize::from(is_infinite),
            Outcome::Fails { .. } => {
                let has_only_words = A::DOMAIN == Domain::Unweighted;
                record.refutations +=
                    usize::from(has_every_word || !reads_weights || has_only_words);
            }
            Outcome::Unknown(established) if !reads_weights && established.supports_included => {
                assert!(has_every_word);
                record.proofs += usize::from(is_infinite);
            }
            Outcome::Unknown(_) => {}
        }
    }
}
