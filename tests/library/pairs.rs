//! The questions about one pair.

use rpq::{
    AutomatonView, Bound, Cache, Context, ErrorKind, Graph, Number, Pair, PathKind, Remedy,
    Semiring, SphereKind,
};

use crate::support::{DETOUR, edge_text, graph, listed, words};

/// Any number of loops that cost 2, and then an exit that costs 1.
const LASSO: &str = "a r a 2; a s c 1";

/// The pair (a, c) in `tropical`.
fn pair<'g>(graph: &'g Graph, query: &str) -> Pair<'g> {
    let question = graph.ask(query, Semiring::Tropical).unwrap();
    question.pair("a", "c").unwrap()
}

fn arrows(automaton: &AutomatonView<'_>) -> String {
    let mut texts = Vec::new();
    for state in 0..automaton.state_count() {
        for arrow in automaton.arrows_from(state).unwrap() {
            let from = automaton.state_name(state);
            let to = automaton.state_name(arrow.target);
            let weight = arrow.weight.map_or(String::new(), |w| format!(":{w}"));
            texts.push(format!("{from} {}{weight} {to}", arrow.label));
        }
    }
    assert_eq!(texts.len(), automaton.transition_count());
    listed(texts)
}

#[test]
fn reasons_come_cheapest_first_with_their_count() {
    let graph = graph(LASSO);
    let pair = pair(&graph, "r*/s");

    let reasons = pair.reasons(5).unwrap();
    assert_eq!(words(&reasons), "s 1; r/s 3; r/r/s 5; r/r/r/s 7; r{4}/s 9");
    assert_eq!(reasons.count.exact(), Some(Number::INFINITY));
    assert_eq!(reasons.count.is_finite(), Some(false));
    assert_eq!(reasons.stopped_by, None);

    let endless = pair.reasons(usize::MAX).unwrap_err();
    assert_eq!(endless.remedy(), Some(Remedy::GiveLimit));
}

#[test]
fn a_word_tells_a_backward_label_from_one_that_starts_with_a_caret() {
    let graph = graph("b r a; b ^s c");
    let why = pair(&graph, "^r/_").why(1).unwrap();

    let letters = &why.reasons[0].letters;
    let parts: Vec<_> = letters.iter().map(|l| (l.label, l.is_backward)).collect();
    assert_eq!(parts, [("r", true), ("^s", false)]);
    assert_eq!(letters.to_string(), r#"^r/"^s""#);
}

#[test]
fn one_word_is_weighed() {
    let graph = graph(LASSO);
    let pair = pair(&graph, "r*/s");

    let twice = pair.weigh("r{2}/s").unwrap();
    assert_eq!(twice.weight.to_string(), "5");
    assert_eq!(twice.path.unwrap(), ["a", "a", "a", "c"]);

    let unknown = pair.weigh("r/t").unwrap();
    assert_eq!(unknown.weight.to_string(), "inf");
    assert_eq!((unknown.path, unknown.warnings.len()), (None, 1));
    assert_eq!(pair.weigh("r+").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn spheres_cut_the_reasons_at_any_radius() {
    let graph = graph(LASSO);
    let pair = pair(&graph, "r*/s");
    let sphere = |kind, k| words(&pair.sphere(kind, k).unwrap().reasons(2).unwrap());

    assert_eq!(sphere(SphereKind::Inner, "2.9"), "s 1");
    assert_eq!(sphere(SphereKind::Outer, "3.1"), "r/r/s 5; r/r/r/s 7");
    assert_eq!(sphere(SphereKind::Stripe, "3"), "r/s 3");
    assert_eq!(sphere(SphereKind::Stripe, "4"), "");
    assert!(pair.sphere(SphereKind::Inner, "-1").is_err());
}

#[test]
fn stripes_count_their_words_and_those_before() {
    let graph = graph("a r a 2; a t a 2; a s c 1");
    let found = pair(&graph, "(r|t)*/s").stripes(3).unwrap();

    let stripes = found.stripes.iter();
    let rows = stripes.map(|s| format!("{} {} {}", s.weight, s.count, s.inner_count));
    assert_eq!(listed(rows), "1 1 1; 3 2 3; 5 4 7");
    assert_eq!((found.more, found.stopped_by), (Some(true), None));
}

#[test]
fn a_bound_is_reached_by_a_word_or_refuted_by_a_pattern() {
    let graph = graph(LASSO);

    let Bound::Exact { heaviest, .. } = pair(&graph, "r{0,2}/s").bound().unwrap() else {
        panic!("three words have a bound");
    };
    assert_eq!(
        format!("{} {}", heaviest.letters, heaviest.weight),
        "r/r/s 5"
    );

    let Bound::Unbounded { growth, .. } = pair(&graph, "r*/s").bound().unwrap() else {
        panic!("the loop costs");
    };
    assert_eq!(growth.pattern, "r^n s");
    assert_eq!(
        listed(growth.examples.iter().map(|word| &word.weight)),
        "3; 5; 7"
    );
    assert_eq!(pair(&graph, "r").bound().unwrap(), Bound::NoWords);
}

#[test]
fn a_path_is_listed_once_however_many_ways_the_query_matches_it() {
    let graph = graph(LASSO);
    let pair = pair(&graph, "r?/r?/s|r/_");
    let paths = |kind| {
        let paths = pair.paths(kind, usize::MAX).unwrap();
        assert_eq!(paths.count.to_u64(), Some(paths.len() as u64));
        listed(
            paths
                .iter()
                .map(|path| format!("{} {}", path.nodes.concat(), path.weight)),
        )
    };

    assert_eq!(paths(PathKind::All), "ac 1; aac 3; aaac 5");
    assert_eq!(paths(PathKind::Simple), "ac 1");
}

#[test]
fn how_and_lineage_name_the_edges() {
    let graph = graph(LASSO);
    let pair = pair(&graph, "r*/s");

    let how = pair.how().unwrap();
    assert_eq!(how.expression, "e1*·e2");
    assert_eq!(listed(how.edges.iter().map(edge_text)), LASSO);

    let lineage = pair.lineage().unwrap();
    let rows = lineage
        .iter()
        .map(|used| format!("{} {}", used.edge.label, used.is_critical));
    assert_eq!(listed(rows), "r false; s true");
}

#[test]
fn the_stops_of_a_non_answer_follow_the_limit() {
    let graph = graph("a r x; a r y; a r z; z s w; b s c");
    let pair = pair(&graph, "r/s/(t|^s{2})");
    assert!(!pair.is_answer());

    let all = pair.stops(usize::MAX).unwrap();
    let row = |stop: &rpq::Stop| format!("{} {} {}", stop.node, stop.word, stop.needed.join("|"));
    assert_eq!(
        listed(all.stops.iter().map(row)),
        "z r/s/^s ^s; x r s; y r s"
    );
    assert!(all.are_dead_ends && all.is_exhaustive);

    let first = pair.stops(1).unwrap();
    assert_eq!((first.stops.len(), first.total), (1, 3));
    assert_eq!(first.stops[0].path, ["a", "z", "w", "z"]);
}

#[test]
fn automata_name_their_states() {
    let graph = graph(DETOUR);
    let pair = pair(&graph, "road/rail");

    assert_eq!(
        arrows(&pair.question().automaton()),
        "q0 road q1; q1 rail q2"
    );
    assert_eq!(
        arrows(&pair.automaton()),
        "a·q0 road:2.5 b·q1; b·q1 rail:3 c·q2"
    );
    assert!(pair.automaton().is_final(2));
    assert_eq!(
        arrows(&AutomatonView::mask(1).unwrap()),
        "p0 0 p0; p0 1 p1; p1 0 p1"
    );

    let sphere = |k| {
        pair.sphere(SphereKind::Inner, k)
            .unwrap()
            .automaton()
            .unwrap()
    };
    assert_eq!(
        [sphere("5.4").state_count(), sphere("5.5").state_count()],
        [0, 3]
    );
}

#[test]
fn a_cache_serves_only_the_same_graph_query_and_reading() {
    let graph = graph(DETOUR);
    let other = crate::support::graph(DETOUR);
    let cache = Cache::default();
    let context = Context::new(Semiring::Tropical).with_cache(&cache);
    let is_cached = |graph: &Graph, query, context: &Context| {
        let question = graph.ask_with(query, context).unwrap();
        question.pair("a", "c").unwrap().is_cached()
    };

    assert!(!is_cached(&graph, "_+", &context));
    assert!(is_cached(&graph.clone(), "_+", &context));
    assert!(!is_cached(&other, "_+", &context));
    assert!(!is_cached(&graph, "road", &context));
    assert!(!is_cached(
        &graph,
        "_+",
        &context.clone().with_weights(false)
    ));
    let usage = cache.usage();
    assert_eq!((usage.products, usage.hits, usage.misses), (4, 1, 4));

    cache.keep_only([&other]);
    assert_eq!(cache.usage().products, 1);
}

#[test]
fn a_cache_frees_the_product_that_was_used_longest_ago() {
    let graph = graph("a r x; b r x; c r x");
    let cache = Cache::default();
    let context = Context::default().with_cache(&cache);
    let question = graph.ask_with("r", &context).unwrap();
    let is_cached = |source| question.pair(source, "x").unwrap().is_cached();

    assert_eq!(
        ["a", "b", "c", "a"].map(is_cached),
        [false, false, false, true]
    );
    cache.shrink_to(cache.usage().bytes - 1);
    assert_eq!(["a", "c", "b"].map(is_cached), [true, true, false]);
}
