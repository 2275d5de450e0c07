//! Looking at graphs, editing, loading and saving them.

use rpq::{Context, Database, ErrorKind, FileWarning, Graph, Limits, LoadOptions, Node, Warning};

use crate::support::{DETOUR, edge_text, graph, listed};

fn edges(graph: &Graph) -> String {
    listed(graph.edges().map(|edge| edge_text(&edge)))
}

#[test]
fn a_graph_lists_its_parts_in_order() {
    let graph = graph(&format!("{DETOUR}; b road b inf"));

    assert_eq!(listed(graph.nodes().map(Node::id)), "a; b; c");
    assert_eq!(listed(graph.labels()), "rail; road");
    assert_eq!(
        edges(&graph),
        "a road b 2.5; a road c 10; b rail c 3; b road b inf"
    );

    let uses = graph.label_uses(&Limits::default()).unwrap();
    assert_eq!((uses[0].label, uses[0].edges), ("road", 3));
    let (least, most) = graph.weight_range().unwrap().into_inner();
    assert_eq!(listed([least, most]), "2.5; inf");
    assert_eq!(Graph::default().weight_range(), None);

    let b = graph.nodes_containing("B", &Context::default()).unwrap()[0];
    assert_eq!([b.out_degree(), b.in_degree(), b.edge_count()], [2, 2, 3]);
    assert_eq!(listed(b.edges().map(|edge| edge.source)), "b; b; a");
    assert_eq!(graph.node("d").unwrap_err().kind(), ErrorKind::Name);
}

#[test]
fn edits_make_another_graph() {
    let before = graph(DETOUR);
    let mut editor = before.edit();

    assert!(!editor.add("a", "road", "b", "2.50").unwrap().is_new);
    let rounded = editor.add("c", "air", "d", "0.1234567891").unwrap();
    assert!(matches!(
        rounded.warnings[..],
        [Warning::RoundedWeight { .. }]
    ));
    assert_eq!(editor.remove("a", "road", "c", Some("9")).unwrap(), 0);
    assert_eq!(editor.remove("a", "road", "c", None).unwrap(), 1);
    assert_eq!(
        editor.add("a", "r", "b", "x").unwrap_err().kind(),
        ErrorKind::Weight
    );

    let after = editor.graph(&Limits::default()).unwrap();
    assert_eq!(
        edges(&after),
        "a road b 2.5; b rail c 3; c air d 0.123456789"
    );
    assert_eq!(edges(&before), "a road b 2.5; a road c 10; b rail c 3");
}

#[test]
fn a_load_follows_its_options_and_reports_what_it_did() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("trips.csv");
    std::fs::write(&file, "from,to,km,hours\na,b,70,1.5\na,b,80,1.5\n").unwrap();

    let options = LoadOptions::new().weight("hours");
    let (graph, report) = Graph::load_with(&file, &options, &Limits::default()).unwrap();
    assert_eq!(edges(&graph), "a edge b 1.5");
    assert_eq!(report.merged, 1);
}

#[test]
fn a_saved_graph_loads_again_and_a_table_warns_of_lone_nodes() {
    let mut editor = graph(DETOUR).edit();
    editor.remove("a", "road", "c", None).unwrap();
    editor.remove("b", "rail", "c", None).unwrap();
    let graph = editor.graph(&Limits::default()).unwrap();
    let folder = tempfile::tempdir().unwrap();

    let snapshot = folder.path().join("g.rpqg");
    let context = Context::default().with_prefix("x", "http://x/");
    assert_eq!(graph.save_with(&snapshot, &context).unwrap(), []);
    let loaded = Graph::load(&snapshot).unwrap();
    assert_eq!(loaded.node_count(), 3);
    assert_eq!(Vec::from_iter(loaded.prefixes()), [("x", "http://x/")]);

    let table = folder.path().join("g.csv");
    let warnings = graph.save(&table).unwrap();
    assert!(matches!(
        warnings[..],
        [FileWarning::UnsavedNodes { count: 1, .. }]
    ));
    assert_eq!(edges(&Graph::load(&table).unwrap()), "a road b 2.5");
}

#[test]
fn an_unknown_protocol_is_refused() {
    let refusal = Database::attach("sparkle", "", &[], &Limits::default()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Name);
}

#[test]
fn a_file_and_its_nodes_are_added_to_a_graph() {
    let folder = tempfile::tempdir().unwrap();
    let scores = folder.path().join("scores.csv");
    let nodes = folder.path().join("nodes.csv");
    std::fs::write(&scores, "from,to,score\nb,c,900\nb,d,100\n").unwrap();
    std::fs::write(&nodes, "code,what\nb,Gene\nc,Gene\nz,Drug\n").unwrap();
    let options = LoadOptions::new()
        .labelled("binds")
        .weight("score")
        .nodes(&nodes)
        .id("code")
        .kind("what");
    let options = options.scale("0.001").unwrap();
    let options = options.filter("[score>500]").unwrap();

    let base = graph("a road b 2");
    let limits = Limits::default();
    let (both, report) = base.with_file(&scores, &options, &limits).unwrap();

    assert_eq!(edges(&both), "a road b 2; b binds c 0.9");
    assert_eq!(both.node_count(), 4);
    assert_eq!(report.skipped, 1);
    assert_eq!(edges(&base), "a road b 2");
}
