//! Attributes read back as they were given, whatever form their columns take.

use super::*;
use crate::engine::graph::{Builder, IndexedGraph, NodeSet};
use crate::support::budget::Limits;

fn finish(builder: Builder) -> IndexedGraph {
    builder.finish(&Limits::default().budget()).unwrap()
}

fn build(rows: &[[&str; 3]]) -> Builder {
    let mut builder = Builder::default();
    for [id, key, value] in rows {
        let node = builder.nodes.intern(id).unwrap();
        builder.attributes.add(node, key, value).unwrap();
    }
    builder
}

fn values<'a>(graph: &'a IndexedGraph, id: &str, key: &str) -> Vec<&'a str> {
    let node = graph.nodes.find(id).unwrap();
    graph.attributes.values(key, node).collect()
}

#[test]
fn values_follow_their_nodes_through_renumbering_and_copying() {
    let graph = finish(build(&[
        ["z", "kind", "Gene"],
        ["a", "name", "Ä"],
        ["z", "kind", "Drug"],
        ["m", "kind", "Drug"],
        ["z", "kind", "Gene"],
    ]));
    let copy = finish(Builder::from_graph(&graph, &Limits::default().budget()).unwrap());

    for graph in [graph, copy] {
        assert_eq!(values(&graph, "z", "kind"), ["Gene", "Drug"]);
        assert_eq!(values(&graph, "a", "kind"), [""; 0]);
        assert_eq!(graph.attributes.name(NodeId::new(0)), Some("Ä"));

        let kinds = graph.attributes.column("kind").unwrap();
        let drugs = kinds.nodes_where(3, &mut |kind| kind == "Drug");
        assert_eq!(drugs.complement(), NodeSet::of(3, [NodeId::new(0)]));
    }
}

#[test]
fn unique_and_repeated_values_take_less_room_than_their_text() {
    let mut builder = Builder::default();
    let mut text_bytes = 0;
    for number in 0..40_000 {
        let node = builder.nodes.intern(&number.to_string()).unwrap();
        let name = format!("node {number}");
        let kind = ["Gene", "Drug"][number % 2];
        builder.attributes.add(node, "name", &name).unwrap();
        builder.attributes.add(node, "kind", kind).unwrap();
        text_bytes += name.len() + kind.len();
    }

    let graph = finish(builder);
    assert!(graph.attributes.size() < text_bytes);
    for (node, name) in graph.attributes.column("name").unwrap().entries() {
        assert_eq!(name, format!("node {}", graph.nodes.get(node)));
        assert_eq!(graph.attributes.name(node), Some(name));
    }
}
