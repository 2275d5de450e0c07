//! Asking, and the answers.

use rpq::{Context, Error, ErrorKind, Question, Semiring, Warning};

use crate::support::{DETOUR, graph, listed};

fn all_answers(question: &Question<'_>) -> String {
    let answers = question.answers(None, None).unwrap();
    listed(
        answers
            .iter()
            .map(|a| format!("{} {} {}", a.source, a.target, a.weight)),
    )
}

#[test]
fn each_semiring_gives_its_own_weights() {
    let graph = graph("a r c 10; a r b 2; b r c 3");
    let answers = |semiring| all_answers(&graph.ask("r+", semiring).unwrap());

    assert_eq!(answers(Semiring::Boolean), "a b true; a c true; b c true");
    assert_eq!(answers(Semiring::Tropical), "a b 2; a c 5; b c 3");
    assert_eq!(answers(Semiring::Fuzzy), "a b 2; a c 3; b c 3");
    assert_eq!(answers(Semiring::Multiplicity), "a c 16; a b 2; b c 3");
}

#[test]
fn a_context_turns_weights_off_and_names_queries() {
    let graph = graph(DETOUR);
    let context = Context::new(Semiring::Multiplicity)
        .with_definition("leg", "road|rail")
        .and_then(|context| context.with_definition("trip", "leg+"))
        .unwrap();
    let refusal = graph.ask_with("trip", &context).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Weight);

    let question = graph
        .ask_with("trip", &context.with_weights(false))
        .unwrap();
    assert_eq!(question.query(), "(road|rail)+");
    assert_eq!(all_answers(&question), "a c 2; a b 1; b c 1");

    let unusable = Context::default().with_definition("a/b", "r").unwrap_err();
    assert_eq!(unusable.kind(), ErrorKind::Syntax);
}

#[test]
fn prefixes_resolve_names_and_shorten_expressions_on_request() {
    let graph = graph("http://x/a http://x/r http://x/b");
    let context = Context::default().with_prefix("x", "http://x/");
    let regex = |context: &Context| {
        let why = graph
            .ask_with("x:r", context)
            .unwrap()
            .why("x:a", "b", 1)
            .unwrap();
        assert_eq!(why.reasons[0].path, ["http://x/a", "http://x/b"]);
        why.regex.unwrap()
    };

    assert_eq!(regex(&context), "<http://x/r>");
    assert_eq!(regex(&context.with_short_names(true)), "x:r");
}

#[test]
fn a_count_has_the_range_of_weights() {
    let graph = graph(DETOUR);
    let question = graph.ask("_+", Semiring::Tropical).unwrap();

    let count = question.select(None, Some("c")).unwrap().count().unwrap();
    let (least, most) = count.weights.unwrap().into_inner();
    assert_eq!(format!("{} {least} {most}", count.total), "2 3 5.5");

    let none = question.select(Some("c"), None).unwrap().count().unwrap();
    assert_eq!((none.total, none.weights), (0, None));
}

#[test]
fn a_stream_stops_at_its_limit_and_knows_the_total_only_if_it_saw_all() {
    let graph = graph(DETOUR);
    let question = graph.ask("_+", Semiring::Tropical).unwrap();
    let stream = |source, limit| {
        let mut targets = String::new();
        let total = question
            .select(source, None)
            .unwrap()
            .stream(limit, |answer| {
                targets += answer.target;
                Ok::<_, Error>(())
            });
        (targets, total.unwrap())
    };

    assert_eq!(stream(None, 1), ("b".into(), None));
    assert_eq!(stream(None, 3), ("bcc".into(), Some(3)));
    assert_eq!(stream(Some("a"), 1), ("b".into(), Some(2)));
}

#[test]
fn a_stream_ends_with_the_error_of_its_visitor() {
    let graph = graph(DETOUR);
    let all = graph
        .ask("_+", Semiring::Boolean)
        .unwrap()
        .select(None, None);

    let mut visits = 0;
    let outcome = all.unwrap().stream(usize::MAX, |_| {
        visits += 1;
        Err(std::io::Error::other("full"))
    });
    assert_eq!(
        (visits, outcome.unwrap_err().to_string()),
        (1, "full".into())
    );
}

#[test]
fn unknown_labels_are_warnings_and_unknown_nodes_errors() {
    let graph = graph(DETOUR);
    let question = graph
        .ask("raod|x1|x2|x3|x4|x5|x6", Semiring::Boolean)
        .unwrap();

    let [first, .., last] = question.warnings() else {
        panic!("too few warnings");
    };
    assert!(matches!(first, Warning::UnknownLabel { similar, .. } if similar == &["road"]));
    assert_eq!(
        first.to_string(),
        "there is no label `raod`, so it matches nothing; did you mean `road`?"
    );
    assert!(matches!(last, Warning::MoreUnknownLabels { count: 2, .. }));
    assert_eq!(question.pair("a", "z").unwrap_err().kind(), ErrorKind::Name);
}
