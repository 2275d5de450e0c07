//! Adds the graph of one file to a graph that is already there.

use super::id_spaces;
use crate::engine::graph::{Builder, IdSpaces, IndexedGraph, NodeId};
use crate::io::reading::{FileWarning, LoadReport};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::text::counted;

/// What ids such as `_:b1` are in the added graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BlankNodes {
    /// RDF's, which belong to their file alone.
    Local,
    /// Ids like any other.
    Shared,
}

/// Both graphs in one, in which nodes of one id are one node.
pub fn merge(
    base: &IndexedGraph,
    added: &IndexedGraph,
    blank_nodes: BlankNodes,
    report: &mut LoadReport,
    budget: &Budget,
) -> Result<Builder> {
    let mut builder = Builder::from_graph(base, budget)?;
    let nodes = add_nodes(&mut builder, added, blank_nodes, budget)?;
    let labels = builder.labels.intern_all(added.labels.iter())?;

    for edge in added.edges() {
        budget.spend(1)?;
        let weight = added.weight(edge);
        builder.add_interned(
            nodes[edge.source],
            labels[edge.label],
            nodes[edge.target],
            weight,
        )?;
    }
    let renumber = |node: NodeId| Some(nodes[node]);
    builder
        .attributes
        .copy(&added.attributes, &renumber, budget)?;

    let metadata = &mut builder.metadata;
    metadata.keeps_duplicates |= added.metadata.keeps_duplicates;
    metadata.prefixes = added.metadata.prefixes.overlaid(&base.metadata.prefixes);

    let shared = nodes
        .iter()
        .filter(|it| it.index() < base.nodes.len())
        .count();
    let all = counted(nodes.len(), "node");
    let note = format!("The graph already had {shared} of the file's {all}.");
    report.notes.push(note);

    let may_lack_prefixes = base.metadata.id_spaces == IdSpaces::Unknown && base.nodes.len() > 0;
    if shared == 0 && may_lack_prefixes && added.metadata.id_spaces == IdSpaces::Prefixed {
        report.warnings.push(FileWarning::UnsharedIdSpaces);
    }
    Ok(builder)
}

/// For each node of the added graph, what it is in the builder.
fn add_nodes(
    builder: &mut Builder,
    added: &IndexedGraph,
    blank_nodes: BlankNodes,
    budget: &Budget,
) -> Result<Vec<NodeId>> {
    let mut prefix = String::new();
    let mut needless_prefix = String::new();
    match &added.metadata.id_spaces {
        IdSpaces::Unknown => id_spaces::admit_spaceless(builder),
        IdSpaces::Only(space) => prefix = id_spaces::admit(builder, space, budget)?,
        IdSpaces::Prefixed | IdSpaces::PrefixedExcept(_) => {
            id_spaces::admit_several(builder, budget)?;
            if let IdSpaces::PrefixedExcept(space) = &builder.metadata.id_spaces {
                needless_prefix = format!("{space}:");
            }
        }
    }

    let mut nodes = Vec::with_capacity(added.nodes.len());
    let mut id = String::new();
    for own_id in added.nodes.iter() {
        budget.spend(8)?;
        id.clone_from(&prefix);
        id.push_str(own_id.strip_prefix(&needless_prefix).unwrap_or(own_id));

        if blank_nodes == BlankNodes::Local && id.starts_with("_:") {
            let mut copy = 1;
            while builder.nodes.find(&id).is_some() {
                copy += 1;
                id = format!("{own_id}_{copy}");
            }
        }
        nodes.push(builder.nodes.intern(&id)?);
    }
    Ok(nodes)
}
