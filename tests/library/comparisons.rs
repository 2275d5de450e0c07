//! Comparisons of pairs, and classes of answers.

use rpq::{Containment, Context, ErrorKind, Semiring, Verdict};

use crate::support::{graph, listed};

fn witness(containment: &Containment<'_>) -> String {
    let Containment::Fails { witness, .. } = containment else {
        panic!("not refuted: {containment:?}");
    };
    let path = witness.path.concat();
    format!("{} {} {} {path}", witness.word, witness.left, witness.right)
}

#[test]
fn each_direction_has_its_own_witness() {
    let graph = graph("a r x 1; a s x 5; a r y 2; a s y 4");
    let question = graph.ask("_", Semiring::Tropical).unwrap();
    let left = question.pair("a", "x").unwrap();
    let comparison = left.compare(&question.pair("a", "y").unwrap()).unwrap();

    assert_eq!(comparison.verdict, Verdict::Incomparable);
    assert_eq!(witness(&comparison.forward), "s 5 4 ay");
    assert_eq!(witness(&comparison.backward), "r 1 2 ax");

    let stripes = comparison.stripes().unwrap();
    let rows = stripes.iter().map(|row| {
        let inclusions = [row.left_includes_right, row.right_includes_left].map(Option::unwrap);
        format!("{} {} {} {inclusions:?}", row.weight, row.left, row.right)
    });
    assert_eq!(
        listed(rows),
        "1 1 0 [true, false]; 2 0 1 [true, true]; 4 0 1 [false, true]; 5 1 0 [true, true]"
    );
}

#[test]
fn graphs_are_matched_by_label_names_and_by_weights_as_numbers() {
    let tenths = graph("p aside q; p s q 1.5; p t q 2");
    let whole = graph("m s n 2; m t n 2");
    let left = tenths
        .ask("s|t", Semiring::Tropical)
        .unwrap()
        .pair("p", "q")
        .unwrap();
    let right = whole
        .ask("_", Semiring::Tropical)
        .unwrap()
        .pair("m", "n")
        .unwrap();

    let comparison = left.compare(&right).unwrap();
    assert_eq!(comparison.verdict, Verdict::Stronger);
    assert_eq!(comparison.forward.holds(), Some(true));
    assert_eq!(witness(&comparison.backward), "s 1.5 2 pq");
    assert_eq!(
        witness(&right.compare(&left).unwrap().forward),
        "s 2 1.5 pq"
    );
}

#[test]
fn pairs_that_are_read_differently_are_not_compared() {
    let graph = graph("a r b 0.5");
    let pair = |context: Context| {
        graph
            .ask_with("r", &context)
            .unwrap()
            .pair("a", "b")
            .unwrap()
    };
    let tropical = pair(Context::new(Semiring::Tropical));

    let fuzzy = Context::new(Semiring::Fuzzy);
    let unweighted = Context::new(Semiring::Tropical).with_weights(false);
    for other in [fuzzy, unweighted] {
        let refusal = tropical.compare(&pair(other)).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Usage);
    }
}

#[test]
fn classes_are_ordered_by_strength() {
    let graph = graph("a r w 3; a r x 1; a r y 2; a r z 2");
    let question = graph.ask("r", Semiring::Tropical).unwrap();
    let found = question.select(Some("a"), None).unwrap().classes().unwrap();

    let weights = found.classes.iter().map(|class| &class.weight);
    assert_eq!(listed(weights), "1; 2; 3");
    assert_eq!(found.classes[1].pairs, [("a", "y"), ("a", "z")]);
    assert_eq!(found.classes[0].stronger_than, [1, 2]);
    assert_eq!(found.directly_below(0), [1]);
    assert_eq!((found.undecided.len(), found.stopped_by), (0, None));
}
