//! Names and kinds from the predicates that `name=` and `kind=` pick.

use std::str::FromStr;

use oxrdf::Literal;

use crate::engine::graph::{
    Builder, IndexedGraph, KIND_KEY, LabelId, NAME_KEY, NodeId, local_name,
};
use crate::io::reading::{Column, Job};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, some_of, suggestion};

/// Gives each subject the objects of those predicates as its names and kinds. The edges stay.
pub fn name_nodes(job: &mut Job<'_>) -> Result<()> {
    let mut picks = Vec::new();
    for (key, wanted) in [
        (NAME_KEY, job.options.own_name()),
        (KIND_KEY, job.options.own_kind()),
    ] {
        if let Some(wanted) = wanted.filter(|&wanted| *wanted != Column::None) {
            picks.push((key, wanted.to_string()));
        }
    }
    if picks.is_empty() {
        return Ok(());
    }

    // A prefix may be declared at the very end, so the predicates are only known now.
    let graph = job.builder.clone().finish(job.budget)?;
    for (key, wanted) in picks {
        let predicate = predicate(&graph, &wanted, key)?;
        for node in NodeId::all(graph.nodes.len()) {
            job.budget.spend(4)?;
            add_values(&graph, node, predicate, key, &mut job.builder)?;
        }
        let taken = format!("the predicate {}", graph.labels.get(predicate));
        job.report.took(key, taken);
    }
    Ok(())
}

/// The predicate that is written in full, with a prefix, or by its local name.
fn predicate(graph: &IndexedGraph, wanted: &str, option: &str) -> Result<LabelId> {
    let iri = wanted.trim_start_matches('<').trim_end_matches('>');
    let expanded = graph.metadata.prefixes.expand(wanted);
    let labels = &graph.labels;
    if let Some(label) = labels.find(iri).or_else(|| labels.find(&expanded?)) {
        return Ok(label);
    }

    let has_name = |&label: &LabelId| local_name(labels.get(label)) == Some(wanted);
    let namesakes: Vec<LabelId> = LabelId::all(labels.len()).filter(has_name).collect();
    let shown = clipped(wanted, 80);
    let message = match namesakes[..] {
        [label] => return Ok(label),
        [] => {
            let unprefixed = wanted.rsplit(':').next().unwrap_or(wanted);
            let near = suggestion(unprefixed, labels.iter().filter_map(local_name));
            format!("there is no predicate `{shown}` for {option}={near}")
        }
        _ => {
            let iris = namesakes.iter().map(|&it| format!("<{}>", labels.get(it)));
            format!("{option}={shown} could be {}", some_of(iris, 6))
        }
    };
    Err(ErrorKind::Input.error(message))
}

fn add_values(
    graph: &IndexedGraph,
    node: NodeId,
    predicate: LabelId,
    key: &str,
    builder: &mut Builder,
) -> Result<()> {
    let edges = graph.edges_from(node).filter(|it| it.label == predicate);
    let mut objects: Vec<&str> = edges.map(|edge| graph.nodes.get(edge.target)).collect();
    if objects.is_empty() {
        return Ok(());
    }
    // The first name is the one that is shown.
    objects.sort_by_cached_key(|object| is_in_foreign_language(object));

    let subject = builder.nodes.intern(graph.nodes.get(node))?;
    for object in objects {
        let literal = literal(object);
        let text = match &literal {
            Some(literal) => literal.value(),
            None => local_name(object).unwrap_or(object),
        };
        builder.attributes.add(subject, key, text)?;
    }
    Ok(())
}

fn literal(id: &str) -> Option<Literal> {
    Literal::from_str(id).ok()
}

fn is_in_foreign_language(id: &str) -> bool {
    let is_foreign = |tag: &str| tag.split('-').next() != Some("en");
    literal(id).is_some_and(|literal| literal.language().is_some_and(is_foreign))
}
