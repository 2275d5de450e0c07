//! GraphML. The document's own entities are never expanded, and nothing is fetched.

use hashbrown::HashMap;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::engine::graph::{DEFAULT_LABEL, NameInterner, NodeId};
use crate::io::reading::WeightReader;
use crate::io::text_stream::TextStream;
use crate::io::{Job, faulty};
use crate::support::decimal::Decimal;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{counted, some_of, suggestion};

const LABEL_NAMES: [&str; 8] = [
    "label",
    "labelE",
    "predicate",
    "relation",
    "relationship",
    "interaction",
    "type",
    "edge label",
];
const WEIGHT_NAMES: [&str; 5] = ["weight", "cost", "distance", "dist", "length"];

/// A declared attribute.
#[derive(Debug)]
struct Key {
    id: String,
    name: String,
    domain: String,
    default: String,
}

/// An element that is open.
#[derive(Debug)]
enum Open {
    Key,
    /// Whether its edges are undirected by default.
    Graph(bool),
    Node {
        id: NodeId,
        name: Option<String>,
    },
    Edge {
        ends: [NodeId; 2],
        undirected: bool,
        label: Option<String>,
        weight: Option<String>,
    },
    /// The key, and the text so far.
    Data(String, String),
    Default(String),
    Other,
}

struct Document<'a, 'b> {
    job: &'a mut Job<'b>,
    weights: WeightReader<'b>,
    keys: Vec<Key>,
    /// The places in `keys` of the attributes that give a node's name, an edge's label and its weight.
    chosen: Option<[Option<usize>; 3]>,
    open: Vec<Open>,
    /// With `node=`, the name of each node by its id's number.
    names: HashMap<NodeId, String>,
    both_ways: usize,
}

pub(in crate::io) fn read(text: &mut TextStream, job: &mut Job<'_>) -> Result<()> {
    let weights = WeightReader::new(job.options);
    let mut document = Document {
        job,
        weights,
        keys: Vec::new(),
        chosen: None,
        open: Vec::new(),
        names: HashMap::new(),
        both_ways: 0,
    };
    let (mut reader, mut buffer) = (Reader::from_reader(text), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let line = reader.get_mut().line();
        let outcome = match event {
            Ok(Event::Eof) if document.open.is_empty() && document.chosen.is_some() => {
                return document.finish();
            }
            Ok(Event::Eof) if document.open.is_empty() => {
                Err(malformed("it has no <graph> element, or is empty"))
            }
            Ok(Event::Eof) => Err(malformed("it ends before its elements are closed")),
            Ok(Event::Start(element)) => document.start(&element),
            Ok(Event::End(_)) => document.end(line),
            Ok(Event::Text(text)) => document.text(&text.xml10_content()),
            Ok(Event::CData(text)) => document.text(&text.xml10_content()),
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", name.xml10_content());
                let refused = |_| {
                    ErrorKind::Input.error(format!(
                        "the entity {reference} is not one of XML's own, and others are never expanded"
                    ))
                };
                quick_xml::escape::unescape(&reference)
                    .map_err(refused)
                    .and_then(|text| document.text(&text))
            }
            Ok(_) => Ok(()),
            Err(quick_xml::Error::Io(cause)) => {
                return Err(cause
                    .get_ref()
                    .and_then(|inner| inner.downcast_ref::<Error>())
                    .cloned()
                    .unwrap_or_else(|| malformed(cause)));
            }
            Err(fault) => Err(malformed(fault)),
        };
        outcome.map_err(|error| {
            if error.to_string().starts_with("line ") {
                error
            } else {
                error.within(format!("line {line}"))
            }
        })?;
    }
}

fn malformed(fault: impl std::fmt::Display) -> Error {
    ErrorKind::Input.error(format!("this is not valid GraphML: {fault}"))
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let found = element.try_get_attribute(name).map_err(malformed)?;
    found
        .map(|found| {
            found
                .normalized_value(XmlVersion::Implicit1_0)
                .map(Into::into)
                .map_err(malformed)
        })
        .transpose()
}

impl Document<'_, '_> {
    fn start(&mut self, element: &BytesStart<'_>) -> Result<()> {
        self.job.budget.spend(16)?;
        let optional = |name: &str| attribute(element, name);
        let required = |name: &str| {
            optional(name)?.ok_or_else(|| malformed(format!("an element lacks its `{name}`")))
        };
        let is_within_data = matches!(self.open.last(), Some(Open::Data(..)));
        let opened = match element.local_name().into_inner() {
            // Markup within a value, as yEd writes it: its text belongs to the value.
            _ if is_within_data => Open::Data(String::new(), String::new()),
            "key" => {
                let (id, domain) = (required("id")?, optional("for")?.unwrap_or("all".into()));
                self.keys.push(Key {
                    name: optional("attr.name")?.unwrap_or(id.clone()),
                    id,
                    domain,
                    default: String::new(),
                });
                Open::Key
            }
            "default" => Open::Default(String::new()),
            "graph" => {
                if self.chosen.is_none() {
                    self.chosen = Some(self.choose_keys()?);
                }
                Open::Graph(optional("edgedefault")?.as_deref() == Some("undirected"))
            }
            "node" => Open::Node {
                id: self.job.builder.nodes.intern(&required("id")?)?,
                name: None,
            },
            "edge" => {
                let by_default = matches!(self.open.last(), Some(Open::Graph(true)));
                let undirected = optional("directed")?.map_or(by_default, |directed| {
                    directed == "false" || directed == "0"
                });
                let nodes = &mut self.job.builder.nodes;
                let ends = [
                    nodes.intern(&required("source")?)?,
                    nodes.intern(&required("target")?)?,
                ];
                let label = optional("label")?.filter(|_| self.job.options.label.is_none());
                Open::Edge {
                    ends,
                    undirected: undirected || self.job.options.undirected,
                    label,
                    weight: None,
                }
            }
            "data" => Open::Data(required("key")?, String::new()),
            "hyperedge" => {
                return Err(ErrorKind::Input
                    .error("rpq does not read hyperedges; export them as ordinary edges"));
            }
            _ => Open::Other,
        };
        self.open.push(opened);
        Ok(())
    }

    fn text(&mut self, more: &str) -> Result<()> {
        if let Some(Open::Data(_, text) | Open::Default(text)) = self.open.last_mut() {
            text.push_str(more);
        }
        self.job.budget.spend(1)
    }

    fn end(&mut self, line: u64) -> Result<()> {
        let [node_key, label_key, weight_key] = self
            .chosen
            .unwrap_or_default()
            .map(|key| key.map(|key| &self.keys[key]));
        let is = |key: Option<&Key>, id: &str| key.is_some_and(|key| key.id == id);
        let or_default = |value: Option<String>, key: Option<&Key>| {
            value
                .or_else(|| Some(key?.default.clone()))
                .filter(|value| !value.is_empty())
        };
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Open::Default(text)), Some(Open::Key)) => self
                .keys
                .iter_mut()
                .rev()
                .take(1)
                .for_each(|key| key.default = text.trim().into()),
            (Some(Open::Data(_, text)), Some(Open::Data(_, outer))) => outer.push_str(&text),
            (Some(Open::Data(id, text)), Some(Open::Node { name, .. })) if is(node_key, &id) => {
                *name = Some(text.trim().into())
            }
            (Some(Open::Data(id, text)), Some(Open::Edge { label, .. })) if is(label_key, &id) => {
                *label = Some(text.trim().into())
            }
            (Some(Open::Data(id, text)), Some(Open::Edge { weight, .. }))
                if is(weight_key, &id) =>
            {
                *weight = Some(text)
            }
            (Some(Open::Node { id, name }), _) => self
                .names
                .extend(or_default(name, node_key).map(|name| (id, name))),
            (
                Some(Open::Edge {
                    ends: [source, target],
                    undirected,
                    label,
                    weight,
                }),
                _,
            ) => {
                let builder = &mut self.job.builder;
                let label = builder.labels.intern(
                    or_default(label, label_key)
                        .as_deref()
                        .unwrap_or(DEFAULT_LABEL),
                )?;
                let text = or_default(weight, weight_key).unwrap_or_default();
                let weight = if weight_key.is_some() {
                    self.weights.read(&text, line)?
                } else {
                    Decimal::ONE
                };
                self.both_ways += usize::from(undirected);
                let added = if undirected {
                    builder.add_both_ways(source, label, target, weight)
                } else {
                    builder.add_interned(source, label, target, weight)
                };
                added.map_err(|error| faulty(line, error))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn choose_keys(&self) -> Result<[Option<usize>; 3]> {
        let options = self.job.options;
        let choose = |domain: &str, role: &str, wanted: &Option<String>, usual: &[&str]| {
            let keys: Vec<(usize, &Key)> = self
                .keys
                .iter()
                .enumerate()
                .filter(|(_, key)| key.domain == domain || key.domain == "all")
                .collect();
            let named = |name: &str| {
                keys.iter()
                    .find(|(_, key)| key.name.eq_ignore_ascii_case(name))
                    .map(|found| found.0)
            };
            match wanted.as_deref() {
                None if role == "weight"
                    && named("weight").is_none()
                    && usual.iter().filter_map(|name| named(name)).count() > 1 =>
                {
                    let lines = usual
                        .iter()
                        .filter(|name| named(name).is_some())
                        .map(|name| options.line_with(&format!("weight={name}")));
                    Err(ErrorKind::Input.error(format!(
                        "several attributes could be the weight; choose {}",
                        lines.collect::<Vec<_>>().join(" or ")
                    )))
                }
                None => Ok(usual.iter().find_map(|name| named(name))),
                Some(name) => match named(name).or(keys
                    .iter()
                    .find(|(_, key)| key.id == name)
                    .map(|found| found.0))
                {
                    None if !name.eq_ignore_ascii_case("none")
                        && (role, name) != ("node", "id") =>
                    {
                        let names = || keys.iter().map(|(_, key)| key.name.as_str());
                        let known = format!(
                            "the file declares: {}{}",
                            some_of(names(), 20),
                            suggestion(name, names())
                        );
                        Err(ErrorKind::Input.error(format!(
                            "there is no {domain} attribute `{name}` for {role}=; {known}"
                        )))
                    }
                    found => Ok(found),
                },
            }
        };
        Ok([
            choose("node", "node", &options.node, &[])?,
            choose(
                "edge",
                "label",
                &options.label.as_ref().map(ToString::to_string),
                &LABEL_NAMES,
            )?,
            choose(
                "edge",
                "weight",
                &options.weight.as_ref().map(ToString::to_string),
                &WEIGHT_NAMES,
            )?,
        ])
    }

    fn finish(self) -> Result<()> {
        let (job, chosen) = (self.job, self.chosen.unwrap_or_default());
        if let Some(key) = chosen[0] {
            let (ids, mut renamed) = (&job.builder.nodes, NameInterner::default());
            for node in NodeId::all(ids.len()) {
                let name = self.names.get(&node).map_or(ids.get(node), String::as_str);
                let earlier = renamed.intern(name)?;
                if earlier != node {
                    let (one, other, attribute) =
                        (ids.get(earlier), ids.get(node), &self.keys[key].name);
                    let message = format!(
                        "the nodes `{one}` and `{other}` would both be named `{name}` by `{attribute}`; choose another attribute, or leave node= out"
                    );
                    return Err(ErrorKind::Input.error(message));
                }
            }
            let unnamed = ids.len() - self.names.len();
            job.report.notes.extend((unnamed > 0).then(|| {
                format!(
                    "{} had no `{}` and kept the id.",
                    counted(unnamed, "node"),
                    self.keys[key].name
                )
            }));
            job.builder.nodes = renamed;
        }
        let absent = [
            "the id (node= names an attribute instead)".into(),
            format!("none: the edge's own `label`, or else `{DEFAULT_LABEL}`"),
            "none: every edge weighs 1".into(),
        ];
        for ((role, key), absent) in ["node", "label", "weight"]
            .into_iter()
            .zip(chosen)
            .zip(absent)
        {
            job.report.took(
                role,
                key.map_or(absent, |key| {
                    format!("the attribute {}", self.keys[key].name)
                }),
            );
        }
        for (place, key) in self.keys.iter().enumerate() {
            if !chosen.contains(&Some(place)) && !job.report.unread.contains(&key.name) {
                job.report.unread.push(key.name.clone());
            }
        }
        job.report.read_as = "GraphML".into();
        job.report
            .note_count(self.both_ways, "undirected edge", "gave an edge each way");
        self.weights.finish(&mut job.report)
    }
}
