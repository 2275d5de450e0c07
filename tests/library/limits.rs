//! Time, memory, cancellation and threads.

use std::time::Duration;

use rpq::{Bound, Context, ErrorKind, Exhausted, Graph, Limits, PathKind, Semiring, Verdict};

use crate::support::{DETOUR, graph};

#[test]
fn everything_can_be_sent_and_shared() {
    fn check<T: Send + Sync>() {}
    macro_rules! check_all {
        ($($name:ident),*) => { $(check::<rpq::$name>();)* };
    }
    check_all!(
        Graph, Editor, Database, Excerpt, Context, Cache, Limits, Monitor, Warning, Node
    );
    check_all!(
        Question,
        Selection,
        Pair,
        Sphere,
        AutomatonView,
        AnswerCount,
        Classification
    );
    check_all!(
        Reasons, Weighing, Stops, Stripes, Bound, Paths, Polynomial, Comparison, LoadReport
    );

    let graph = graph(DETOUR);
    let pair = graph
        .ask("_+", Semiring::Tropical)
        .unwrap()
        .pair("a", "c")
        .unwrap();
    let weight = std::thread::scope(|scope| scope.spawn(move || pair.weight()).join().unwrap());
    assert_eq!(weight.unwrap().to_string(), "5.5");
}

#[test]
fn every_call_can_be_cancelled() {
    let graph = graph(DETOUR);
    let limits = Limits::default();
    let context = Context::new(Semiring::Tropical).with_limits(&limits);
    let question = graph.ask_with("_+", &context).unwrap();
    let all = question.select(None, None).unwrap();
    let pair = question.pair("a", "c").unwrap();
    let mut editor = graph.edit();
    editor.add("c", "air", "d", "1").unwrap();

    limits.monitor().cancel();
    let errors = [
        Graph::from_edges_with([("a", "r", "b", "1")], &limits).err(),
        editor.graph(&limits).err(),
        graph.label_uses(&limits).err(),
        graph.ask_with("road", &context).err(),
        question.answers(None, None).err(),
        question.pair("a", "b").err(),
        all.count().err(),
        all.classes().err(),
        pair.why(1).err(),
        pair.weigh("road").err(),
        pair.stops(1).err(),
        pair.stripes(1).err(),
        pair.bound().err(),
        pair.paths(PathKind::All, 1).err(),
        pair.how().err(),
        pair.lineage().err(),
        pair.compare(&pair).err(),
    ];
    let kinds = errors.map(|error| error.map(|error| error.kind()));
    assert_eq!(kinds, [Some(ErrorKind::Interrupted); 17]);

    limits.monitor().reset();
    assert_eq!(editor.graph(&limits).unwrap().edge_count(), 4);
}

#[test]
fn a_search_that_has_no_time_says_so() {
    let graph = graph("a r a 2; a s c 1; a s d 2");
    let no_time = Limits::default().with_timeout(Duration::ZERO);
    let question = graph
        .ask("r{0,3}/s", Semiring::Tropical)
        .unwrap()
        .with_limits(&no_time);
    let pair = question.pair("a", "c").unwrap();

    let comparison = pair.compare(&question.pair("a", "d").unwrap()).unwrap();
    assert_eq!(comparison.verdict, Verdict::Unknown);
    assert_eq!(comparison.stopped_by, Some(Exhausted::Time));

    let stripes = pair.stripes(3).unwrap();
    assert_eq!(
        (stripes.more, stripes.stopped_by),
        (None, Some(Exhausted::Time))
    );

    let Bound::AtLeast { stopped_by, .. } = pair.bound().unwrap() else {
        panic!("finitely many words have a bound, and there was no time to find it");
    };
    assert_eq!(stopped_by, Exhausted::Time);
}

#[test]
fn a_load_reports_its_progress() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("g.csv");
    std::fs::write(&file, "a,r,b\n").unwrap();
    let limits = Limits::default();
    assert_eq!(limits.monitor().progress(), None);

    Graph::load_with(&file, &Default::default(), &limits).unwrap();
    let progress = limits.monitor().progress().unwrap();
    assert_eq!((progress.done, progress.total), (6, 6));
}
