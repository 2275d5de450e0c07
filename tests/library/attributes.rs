//! Names, kinds and other attributes of nodes.

use rpq::{Graph, Limits, NodeChange, Semiring};

#[test]
fn attributes_are_set_read_and_typed() -> rpq::Result<()> {
    let mut editor = Graph::default().edit();
    editor.add_undirected("D1", "binds", "G1", "2")?;
    editor.add("G1", "binds", "G2", "1")?;
    let drug = [("name", "Alphamab"), ("kind", "Drug;Antibody")];
    assert_eq!(editor.set_node("D1", &drug)?, NodeChange::Updated);
    assert_eq!(editor.set_node("D1", &drug)?, NodeChange::Unchanged);
    assert_eq!(
        editor.set_node("D2", &[("kind", "Drug")])?,
        NodeChange::Added
    );
    assert_eq!(editor.remove_node("G2"), Some(1));
    assert_eq!(editor.remove_node("G2"), None);

    let graph = editor.graph(&Limits::default())?;
    assert!(graph.keys().eq(["kind", "name"]));
    assert!(graph.node("Alphamab")?.kinds().eq(["Drug", "Antibody"]));
    assert_eq!(graph.node("D2")?.name(), None);
    assert_eq!(graph.kind_uses()[0].nodes, 2);

    let question = graph.ask("binds", Semiring::Tropical)?;
    assert_eq!(question.answers(None, Some("Alphamab"))?[0].source, "G1");
    Ok(())
}
