//! What tests read from RDF, whose kinds and attributes are edges.

use std::borrow::Cow;
use std::str::FromStr;

use super::{Condition, Operator};
use crate::engine::graph::{
    IndexedGraph, KIND_KEY, LabelId, NodeId, NodeSet, Prefixes, RDF_TYPE, Role, Term, local_name,
};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A comparison whose values may be IRIs and literals.
pub(super) struct TermCondition<'a> {
    operator: Operator,
    condition: Condition<'a>,
    /// The operand as it was typed, and the full IRIs that it may stand for.
    readings: Vec<String>,
}

impl<'a> TermCondition<'a> {
    pub fn new(operator: Operator, operand: &'a Term, prefixes: &Prefixes) -> Self {
        Self {
            operator,
            condition: Condition::new(operator, operand.iri().unwrap_or(&operand.text)),
            readings: operand.readings(Role::Node, prefixes),
        }
    }

    pub fn holds_of_text(&self, value: &str) -> bool {
        self.condition.holds(value)
    }

    /// An IRI is equal to each way of typing it, its local name included.
    pub fn holds_of_iri_or_text(&self, value: &str) -> bool {
        let local = local_name(value);
        let names_it = |reading: &String| reading == value || Some(reading.as_str()) == local;
        match self.operator {
            Operator::Equal if self.readings.iter().any(names_it) => true,
            Operator::Unequal if self.readings.iter().any(names_it) => false,
            _ => self.holds_of_text(value),
        }
    }

    /// A literal is compared by its text, without its language or its datatype.
    fn holds_of_object(&self, id: &str) -> bool {
        match lexical_form(id) {
            Some(text) => self.holds_of_text(&text),
            None => self.holds_of_iri_or_text(id),
        }
    }
}

/// The label `rdf:type`, if the graph has it.
pub(super) fn type_predicate(graph: &IndexedGraph) -> Option<LabelId> {
    graph.labels.find(RDF_TYPE)
}

/// The label that `key` names, if that is an IRI.
pub(super) fn predicate(
    graph: &IndexedGraph,
    key: &Term,
    prefixes: &Prefixes,
) -> Result<Option<LabelId>> {
    let label = graph.label(key, prefixes)?;
    Ok(label.filter(|&label| local_name(graph.labels.get(label)).is_some()))
}

/// The nodes whose `rdf:type` is the class that `kind` names.
pub(super) fn instances(graph: &IndexedGraph, kind: &Term, prefixes: &Prefixes) -> Result<NodeSet> {
    let node_count = graph.nodes.len();
    let Some(predicate) = type_predicate(graph) else {
        return Ok(NodeSet::empty(node_count));
    };

    let is_class = |node| is_object_of(graph, predicate, node);
    let class = with_id(graph, kind, prefixes, &is_class)?.into_iter();
    let members = class.flat_map(|class| subjects_of(graph, predicate, class));
    Ok(NodeSet::of(node_count, members))
}

/// The nodes from which `predicate` leads to an object that meets the condition.
pub(super) fn subjects(
    graph: &IndexedGraph,
    predicate: LabelId,
    condition: &TermCondition<'_>,
    budget: &Budget,
) -> Result<NodeSet> {
    let mut passing = NodeSet::empty(graph.nodes.len());
    for object in NodeId::all(graph.nodes.len()) {
        budget.spend(4)?;
        if is_object_of(graph, predicate, object)
            && condition.holds_of_object(graph.nodes.get(object))
        {
            for subject in subjects_of(graph, predicate, object) {
                passing.insert(subject);
            }
        }
    }
    Ok(passing)
}

/// The eligible node whose id is `term`: in full, by a prefix, or as the local name of one IRI.
pub(super) fn with_id(
    graph: &IndexedGraph,
    term: &Term,
    prefixes: &Prefixes,
    is_eligible: &dyn Fn(NodeId) -> bool,
) -> Result<Option<NodeId>> {
    for reading in term.readings(Role::Node, prefixes) {
        if let Some(node) = graph.nodes.find(&reading)
            && is_eligible(node)
        {
            return Ok(Some(node));
        }
    }

    let near = graph.nodes.with_local_name_starting(&term.text).iter();
    let namesakes: Vec<NodeId> = near
        .map(|&number| NodeId::new(number))
        .take_while(|&node| local_name(graph.nodes.get(node)) == Some(&term.text))
        .filter(|&node| is_eligible(node))
        .collect();
    if namesakes.len() > 1 {
        let iris = namesakes.iter().map(|&node| graph.nodes.get(node));
        return Err(term.ambiguous(Role::Node, iris));
    }
    Ok(namesakes.first().copied())
}

/// The kinds that some node has: those of its attributes, and the local names of RDF classes.
pub fn kinds(graph: &IndexedGraph) -> Vec<&str> {
    let mut kinds = Vec::new();
    if let Some(column) = graph.attributes.column(KIND_KEY) {
        kinds.extend(column.distinct_values());
    }
    if let Some(predicate) = type_predicate(graph) {
        let nodes = NodeId::all(graph.nodes.len());
        let classes = nodes.filter(|&node| is_object_of(graph, predicate, node));
        kinds.extend(classes.map(|class| graph.nodes.get(class)));
    }

    for kind in &mut kinds {
        *kind = local_name(kind).unwrap_or(kind);
    }
    kinds.sort_unstable();
    kinds.dedup();
    kinds
}

fn is_object_of(graph: &IndexedGraph, predicate: LabelId, node: NodeId) -> bool {
    subjects_of(graph, predicate, node).next().is_some()
}

fn subjects_of(
    graph: &IndexedGraph,
    predicate: LabelId,
    object: NodeId,
) -> impl Iterator<Item = NodeId> {
    let rows = graph.backward.rows();
    let row = rows.of(object);
    (rows.seek(row.clone(), predicate)..row.end)
        .take_while(move |&at| rows.label(at) == predicate)
        .map(move |at| rows.node(at))
}

/// The text of a literal, given as N-Triples spells it.
fn lexical_form(id: &str) -> Option<Cow<'_, str>> {
    let (text, _) = id.strip_prefix('"')?.rsplit_once('"')?;
    if !text.contains('\\') {
        return Some(text.into());
    }
    let literal = oxrdf::Literal::from_str(id).ok()?;
    Some(literal.value().to_owned().into())
}
