//! Nodes with names and attributes: typing them, showing them and editing them.

use serde_json::json;

use crate::support::{Place, ROOT, assert_fails, rows};

const GRAPH: &str = "edge D1 binds G1; edge G1 linked X1; edge D1 binds X2; edge X2 linked bare
    node D1 name=Alphamab kind=Drug; node G1 name=ABC1 kind=Gene|Protein
    node X2 name=ABC1 kind=Gene; node X1 name=\"some fever\"\n";

fn last(script: &str) -> serde_json::Value {
    Place::new().last(&format!("{GRAPH}{script}"))
}

fn printed(format: &str, script: &str) -> String {
    Place::new()
        .run(&["--format", format], &format!("{GRAPH}{script}"))
        .out
}

#[test]
fn a_name_stands_for_its_node_before_and_after_indexing() {
    for indexing in ["", "info\n"] {
        let edges = last(&format!(
            "{indexing}edge Alphamab treats \"some fever\"; ans treats"
        ));
        assert_eq!(rows(&edges, "source target source_name"), "D1 X1 Alphamab");

        assert_fails(&last(&format!("{indexing}edge ABC1 r D1")), "ids: G1, X2");
        let renamed = last(&format!("{indexing}node X2 name=other; node ABC1"));
        assert_eq!(renamed["node"], "G1");
        assert_eq!(
            last(&format!("{indexing}remove G1; node ABC1"))["node"],
            "X2"
        );
        assert_eq!(
            last(&format!("{indexing}node D1 name=G1; node G1"))["node"],
            "G1"
        );
    }
    assert_fails(&last("edges Alphamap"), "did you mean `Alphamab`");
    assert_fails(&last("node Drug::D77 kind=Drug; edges D77"), "Drug::D77");
}

#[test]
fn programs_get_ids_and_then_names() {
    let why = last("query _+; why Alphamab bare");
    assert_eq!(why["source_name"], "Alphamab");
    assert_eq!(why["rows"][0]["path"], json!(["D1", "X2", "bare"]));
    assert_eq!(
        why["rows"][0]["path_names"],
        json!(["Alphamab", "ABC1", null])
    );

    assert_eq!(
        printed("csv", "ans linked"),
        "source,target,weight,source_name,target_name\n\
         G1,X1,true,ABC1,some fever\nX2,bare,true,ABC1,\n"
    );
    assert_eq!(
        rows(&last("nodes abc"), "node name kinds"),
        "G1 ABC1 Gene/Protein; X2 ABC1 Gene"
    );
    assert_eq!(
        last("info")["kinds"],
        json!({"Gene": 2, "Drug": 1, "Protein": 1})
    );
}

#[test]
fn people_get_names_that_tell_nodes_apart() {
    let table = printed("table", "query _+; why D1 X1");
    assert!(table.contains("(Alphamab,\"some fever\")"), "{table}");
    assert!(
        table.contains("Alphamab → ABC1 (G1) → some fever"),
        "{table}"
    );

    let place = Place::new();
    place.last(&format!("{GRAPH}draw graph g.dot"));
    assert!(place.read("g.dot").contains("ABC1 (X2)"));
}

#[test]
fn attributes_are_replaced_by_key_and_survive_other_edits() {
    let node = last(
        "node D1 mass=1 mass=2 kind=\"\"; new copy from main; remove G1; edge A r B; info; node D1",
    );
    assert_eq!(
        node["attributes"],
        json!({"name": "Alphamab", "mass": ["1", "2"]})
    );

    let replies = Place::new().replies(&format!("{GRAPH}node new a=1 id=2\nnode new a= b=1\ninfo"));
    assert_fails(&replies[replies.len() - 3], "`id`");
    assert_fails(&replies[replies.len() - 2], "no value");
    assert_eq!(replies[replies.len() - 1]["nodes"], 5);
}

#[test]
fn a_removed_node_takes_its_edges_and_attributes_with_it() {
    for indexing in ["", "info\n"] {
        let removal = format!("edge G1 self G1; {indexing}edge G1 r X2 undirected; remove G1");
        assert_eq!(last(&removal)["removed"], 5);
        assert_eq!(
            rows(&last(&format!("{removal}; edges")), "source target"),
            "D1 X2; X2 bare"
        );
        assert_fails(
            &last(&format!("{removal}; remove G1")),
            "there is no node `G1`",
        );

        let back = last(&format!("{removal}; edge G1 r D1; info; node G1"));
        assert_eq!(back["attributes"], json!({}));
    }
}

#[test]
fn undirected_edits_go_both_ways() {
    let edges = last("edge a r b 2 undirected; edges a");
    assert_eq!(rows(&edges, "source target weight"), "a b 2; b a 2");
    assert_eq!(
        last("edge a r b undirected; remove b r a undirected")["removed"],
        2
    );
    assert_eq!(
        last("edge a r a undirected; remove a r a undirected")["removed"],
        1
    );
}

#[test]
fn a_snapshot_keeps_attributes() {
    let node = last("save g.rpqg; load g.rpqg; edge a r b; save g.rpqg; load g.rpqg; node G1");
    assert_eq!(
        node["attributes"],
        json!({"name": "ABC1", "kind": ["Gene", "Protein"]})
    );
}

#[test]
fn a_version_2_snapshot_opens_whole() {
    let load = format!("load \"{ROOT}/tests/fixtures/version-2.rpqg\"");
    let replies = Place::new().replies(&format!("{load}; edges; nodes; node Zürich"));
    assert_eq!(
        rows(&replies[1], "source label target weight"),
        "a r b 2.5; b s a inf"
    );
    assert_eq!(
        rows(&replies[2], "node name kinds"),
        "a Zürich City/Canton; alone null City; b Bern "
    );
    assert_eq!(replies[3]["attributes"]["height"], "408");
}

#[test]
fn the_nodes_that_pass_a_test_are_removed() {
    assert_eq!(last("remove [Gene]")["removed"], 4);
    assert_eq!(last("remove (Alphamab, bare)")["removed"], 3);
    assert_eq!(
        rows(&last("remove [Drug or Protein]; nodes"), "node"),
        "X1; X2; bare"
    );
    assert_fails(&last("remove [knd=Gene]"), "kind");

    assert_eq!(
        last("edge \"[Drug\" or \"Gene]\"; remove [Drug or Gene]")["removed"],
        1
    );
    assert_eq!(last("edge [Gene] r D1; remove [Gene]")["removed"], 1);
}
