//! Real servers give the answers that their graphs give when loaded.

use std::time::Duration;

use super::servers::{Server, VIRTUOSO_CAP};
use crate::attached::{Dialogue, SeededEdge, assert_attached_equals_loaded, seeded_edges};
use crate::support::{assert_fails, rows};

const ODD_TERMS: &str = r#"
    x:a x:says " \"} \\u0022 'hi'\n é😀 "@en-GB ; x:has [ x:says 1 ], [ x:says 2 ] .
    x:b x:says " \"} \\u0022 'hi'\n é😀 "@en-GB, "same" .
    x:c x:says "same"^^<http://www.w3.org/2001/XMLSchema#string> .
"#;

fn seeded_triples(seed: u64) -> String {
    let triple = |edge: &SeededEdge| {
        format!(
            "x:n{} x:r{} x:n{} .\n",
            edge.source, edge.label, edge.target
        )
    };
    seeded_edges(seed).iter().map(triple).collect()
}

fn assert_equals_loaded(server: &Server, label: &str) {
    assert_attached_equals_loaded(
        &server.place,
        ["load g.ttl", &server.attach()],
        "x:n",
        label,
    );
}

fn assert_odd_terms_are_followed_or_reported(server: &Server) {
    let reached = |command| rows(&server.ask(command), "target");
    assert_eq!(reached("ans says/^says from a"), "http://x/a; http://x/b");
    assert_eq!(reached("ans says/^says from x:c"), "http://x/b; http://x/c");
    assert_eq!(
        reached("ans ^x:says from \"same\""),
        "http://x/b; http://x/c"
    );

    assert_eq!(reached("ans has from x:a"), "_:r1b1; _:r1b2");
    assert_fails(&server.ask("count has/says from x:a"), "blank node");
}

#[test]
#[ignore = "needs Oxigraph"]
fn oxigraph_answers_as_the_loaded_graph_does() {
    for (seed, label) in [(1, "r"), (2, "x:r"), (3, "x:r")] {
        assert_equals_loaded(&Server::oxigraph(&seeded_triples(seed)), label);
    }
    assert_odd_terms_are_followed_or_reported(&Server::oxigraph(ODD_TERMS));
}

#[test]
#[ignore = "needs Virtuoso"]
fn virtuoso_answers_as_the_loaded_graph_does() {
    let spokes = 3 * VIRTUOSO_CAP + 1;
    let star: String = (0..spokes)
        .map(|end| format!("x:hub x:spoke x:end{end} .\n"))
        .collect();
    let server = Server::virtuoso(&[&seeded_triples(1), ODD_TERMS, &star].concat());

    assert_equals_loaded(&server, "x:r");
    assert_odd_terms_are_followed_or_reported(&server);
    assert_eq!(server.ask("count x:spoke from x:hub")["total"], spokes);
    assert_eq!(server.ask("count x:spoke/^x:spoke from x:hub")["total"], 1);
}

#[test]
#[ignore = "needs Oxigraph"]
fn a_server_stopped_in_mid_query_is_an_error_and_the_next_command_reconnects() {
    let chain: String = (0..3000)
        .map(|node| format!("x:{node} x:r x:{} .\n", node + 1))
        .collect();
    let mut server = Server::oxigraph(&chain);
    let mut rpq = Dialogue::start(server.place.command());
    rpq.run(&server.attach());

    // A chain takes a round trip for each edge, so this is still at work when the server goes.
    rpq.send("count x:r+ from x:0");
    std::thread::sleep(Duration::from_millis(30));
    server.stop();
    assert_fails(&rpq.reply(), "the next command connects again");

    server.resume();
    assert_eq!(rpq.ask("count x:r{1,200} from x:0")["total"], 200);
}
