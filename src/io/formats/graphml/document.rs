//! Follows a document's elements and adds its nodes and edges.

use hashbrown::HashMap;
use quick_xml::events::BytesStart;

use super::attributes::{DRAWN_LABEL, Key, Keys, LABEL_NAMES, Owner, WEIGHT_NAMES};
use super::datum::Datum;
use super::findings::Findings;
use super::node_values::NodeValues;
use super::{malformed, optional, required};
use crate::engine::graph::{DEFAULT_LABEL, NodeId};
use crate::io::reading::{Amendment, Column, Job, NewEdge, Outcome, Refusal, WeightReader};
use crate::support::error::{Error, ErrorKind, Result};

/// A document while it is being read.
pub struct Document<'a, 'b> {
    job: &'a mut Job<'b>,
    keys: Keys,
    findings: Findings,
    values: NodeValues,
    weights: WeightReader,
    open: Vec<Element>,
    /// The value that is open within the last of those elements.
    datum: Option<Datum>,
    /// With `node=`, the name that each id stands for.
    names: HashMap<NodeId, String>,
}

/// An element that is open.
enum Element {
    Key {
        id: String,
        domain: String,
        key: Key,
    },
    Graph {
        is_undirected: bool,
    },
    Node {
        id: NodeId,
        name: Option<String>,
    },
    Edge(OpenEdge),
    Other,
}

struct OpenEdge {
    source: NodeId,
    target: NodeId,
    is_undirected: bool,
    label: Option<String>,
    weight: Option<String>,
}

impl<'a, 'b> Document<'a, 'b> {
    pub fn new(job: &'a mut Job<'b>) -> Self {
        Self {
            weights: WeightReader::new(job.options),
            values: NodeValues::default(),
            job,
            keys: Keys::default(),
            findings: Findings::default(),
            open: Vec::new(),
            datum: None,
            names: HashMap::new(),
        }
    }

    pub fn has_enough(&self) -> bool {
        self.job.has_enough()
    }

    /// Whether the text may end here.
    pub fn is_whole(&self) -> bool {
        self.open.is_empty() && self.datum.is_none() && self.findings.graphs > 0
    }

    pub fn why_not_whole(&self) -> Error {
        if self.open.is_empty() && self.datum.is_none() {
            malformed("it has no <graph> element, or is empty")
        } else {
            malformed("it ends before its elements are closed, as if cut off")
        }
    }

    pub fn start(&mut self, element: &BytesStart<'_>) -> Outcome<()> {
        self.job.budget.spend(16)?;
        if let Some(datum) = &mut self.datum {
            return Ok(datum.start(element)?);
        }

        let opened = match element.local_name().into_inner() {
            "key" => start_key(element)?,
            "graph" => self.start_graph(element)?,
            "node" => Element::Node {
                id: self.node(element, "id")?,
                name: None,
            },
            "edge" => Element::Edge(self.start_edge(element)?),
            "data" => {
                self.datum = Some(Datum::new(required(element, "key")?));
                return Ok(());
            }
            "default" => {
                self.datum = Some(Datum::default());
                return Ok(());
            }
            "hyperedge" => {
                let message = "rpq does not read hyperedges; export them as ordinary edges";
                return Err(ErrorKind::Input.error(message).into());
            }
            _ => Element::Other,
        };
        self.open.push(opened);
        Ok(())
    }

    pub fn text(&mut self, text: &str) -> Result<()> {
        if let Some(datum) = &mut self.datum {
            datum.push_text(text);
        }
        self.job.budget.spend(1)
    }

    pub fn end(&mut self, line: u64) -> Outcome<()> {
        if self.datum.is_some() {
            if let Some(datum) = self.datum.take_if(|datum| datum.end()) {
                self.end_datum(&datum);
            }
            return Ok(());
        }

        match self.open.pop() {
            Some(Element::Key { id, domain, key }) => self.keys.declare(id, &domain, key),
            Some(Element::Node { id, name }) => {
                self.values.declare(id);
                let default = || self.findings.node.default_value().map(String::from);
                if let Some(name) = name.or_else(default) {
                    self.names.insert(id, name);
                }
            }
            Some(Element::Edge(edge)) => self.end_edge(&edge, line)?,
            _ => {}
        }
        Ok(())
    }

    pub fn finish(self) -> Outcome<()> {
        self.findings.report(&self.keys, &self.names, self.job)?;
        self.values.store(&self.keys, self.job)?;
        self.weights.finish(self.job)
    }

    fn start_graph(&mut self, element: &BytesStart<'_>) -> Outcome<Element> {
        if self.findings.graphs == 0 {
            self.choose_attributes()?;
        }
        match self.open.last() {
            Some(Element::Node { .. } | Element::Edge(_)) => self.findings.nested_graphs += 1,
            _ => self.findings.graphs += 1,
        }

        let is_undirected = optional(element, "edgedefault")?.as_deref() == Some("undirected");
        Ok(Element::Graph { is_undirected })
    }

    fn choose_attributes(&mut self) -> Outcome<()> {
        let options = self.job.options;
        if options.weight.is_none() {
            self.keys.refuse_rival_weights()?;
        }

        let is_declared = |name: &str| self.keys.declared(Owner::Node).any(|key| key.name == name);
        let node = match options.node.as_deref() {
            None => Column::None,
            Some(name @ ("id" | "none")) if !is_declared(name) => Column::None,
            Some(name) => name.into(),
        };
        let of_edges =
            |wanted: &Option<Column>, usual| self.keys.choose(Owner::Edge, wanted.as_ref(), usual);

        self.findings.node = self.keys.choose(Owner::Node, Some(&node), &[]);
        self.findings.label = of_edges(&options.label, &LABEL_NAMES);
        self.findings.weight = of_edges(&options.weight, &WEIGHT_NAMES);
        Ok(())
    }

    fn node(&mut self, element: &BytesStart<'_>, attribute: &str) -> Result<NodeId> {
        let id = required(element, attribute)?;
        self.job.builder.nodes.intern(&id)
    }

    fn start_edge(&mut self, element: &BytesStart<'_>) -> Result<OpenEdge> {
        let is_undirected = match (optional(element, "directed")?, self.open.last()) {
            (Some(directed), _) => directed.eq_ignore_ascii_case("false") || directed == "0",
            (None, Some(Element::Graph { is_undirected })) => *is_undirected,
            (None, _) => false,
        };
        // Neo4j and TinkerPop put the label on the element itself.
        let own_label = optional(element, "label")?.filter(|label| !label.is_empty());

        Ok(OpenEdge {
            source: self.node(element, "source")?,
            target: self.node(element, "target")?,
            is_undirected: is_undirected || self.job.options.undirected,
            label: own_label.filter(|_| self.job.options.label.is_none()),
            weight: None,
        })
    }

    /// Gives a value to the element that it stands in.
    fn end_datum(&mut self, datum: &Datum) {
        let owner = match self.open.last_mut() {
            Some(Element::Key { key, .. }) => {
                key.default = datum.text.trim().into();
                return;
            }
            Some(Element::Node { .. }) => Owner::Node,
            Some(Element::Edge(_)) => Owner::Edge,
            _ => Owner::Graph,
        };
        let drawn = datum.drawn_labels.first();
        let (attribute, value) = match (drawn, self.keys.find(owner, &datum.key)) {
            (Some(label), _) => (DRAWN_LABEL, label.as_str()),
            (None, Some(key)) if key.is_drawing => return,
            (None, Some(key)) => (key.name.as_str(), datum.text.trim()),
            (None, None) => (datum.key.as_str(), datum.text.trim()),
        };
        if value.is_empty() {
            return;
        }

        // What is drawn yields to an attribute that really has the name.
        let fill = |slot: &mut Option<String>| {
            if drawn.is_none() || slot.is_none() {
                *slot = Some(value.into());
            }
        };
        let findings = &mut self.findings;
        let mut is_taken = false;
        match self.open.last_mut() {
            Some(Element::Node { id, name }) => {
                if findings.node.takes(attribute) {
                    fill(name);
                }
                match drawn {
                    Some(label) => self.values.add_drawn(*id, label),
                    None => self.values.add(*id, attribute, value),
                }
                is_taken = true;
            }
            Some(Element::Edge(edge)) => {
                if findings.weight.takes(attribute) {
                    fill(&mut edge.weight);
                    is_taken = true;
                }
                let is_free = !is_taken || findings.label.name().is_some();
                if is_free && findings.label.takes(attribute) {
                    fill(&mut edge.label);
                    is_taken = true;
                }
                if datum.drawn_labels.len() > 1 {
                    findings.ignore(owner, "second label");
                }
            }
            _ => {}
        }
        if !is_taken {
            findings.ignore(owner, attribute);
        }
    }

    fn end_edge(&mut self, edge: &OpenEdge, line: u64) -> Outcome<()> {
        let findings = &mut self.findings;
        let label = edge.label.as_deref().or(findings.label.default_value());
        let label = label.unwrap_or(DEFAULT_LABEL);
        let weight = edge.weight.as_deref().or(findings.weight.default_value());
        let without_weights = |error| Refusal::new(error, [Amendment::of("weight", "none")]);

        let weight = match weight {
            Some(text) => self.weights.read(text, line).map_err(without_weights)?,
            None => {
                findings.unweighted_edges += 1;
                self.job.options.unit_weight()?
            }
        };
        let edge = NewEdge {
            source: edge.source,
            label: self.job.builder.labels.intern(label)?,
            target: edge.target,
            weight,
            is_undirected: edge.is_undirected,
        };
        findings.undirected_edges += usize::from(edge.is_undirected);

        let added = self.job.add(edge);
        added.map_err(|error| without_weights(ErrorKind::Input.error(error.to_string())))
    }
}

fn start_key(element: &BytesStart<'_>) -> Result<Element> {
    let id = required(element, "id")?;
    let domain = optional(element, "for")?.unwrap_or("all".into());
    let key = Key {
        name: optional(element, "attr.name")?.unwrap_or(id.clone()),
        default: String::new(),
        is_drawing: optional(element, "yfiles.type")?.is_some()
            || optional(element, "y:attr.uri")?.is_some(),
    };
    Ok(Element::Key { id, domain, key })
}
