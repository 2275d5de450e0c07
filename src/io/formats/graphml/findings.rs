//! What was taken from a document and what was left, for the report.

use hashbrown::HashMap;
use indexmap::IndexSet;

use super::attributes::{Choice, Keys, LABEL_NAMES, Owner, WEIGHT_NAMES};
use crate::engine::graph::{DEFAULT_LABEL, NameInterner, NodeId};
use crate::io::reading::{Amendment, Extent, FileWarning, Job, LoadReport};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, some_of};

/// Those whose attributes a graph cannot hold.
const OWNERS: [Owner; 2] = [Owner::Edge, Owner::Graph];

/// What reading a document has shown so far.
#[derive(Debug, Default)]
pub struct Findings {
    pub node: Choice,
    pub label: Choice,
    pub weight: Choice,
    pub graphs: usize,
    pub nested_graphs: usize,
    pub undirected_edges: usize,
    pub unweighted_edges: usize,
    ignored_of_edges: IndexSet<String>,
    ignored_of_graphs: IndexSet<String>,
}

impl Findings {
    /// Records that the graph does not hold a value of this attribute.
    pub fn ignore(&mut self, owner: Owner, attribute: &str) {
        let ignored = self.ignored(owner);
        if !ignored.contains(attribute) {
            ignored.insert(attribute.into());
        }
    }

    /// Gives the nodes their `names`, and fills in the job's report.
    pub fn report(
        mut self,
        keys: &Keys,
        names: &HashMap<NodeId, String>,
        job: &mut Job<'_>,
    ) -> Result<()> {
        if job.extent == Extent::Whole {
            keys.check_found(&self.node, Owner::Node, "node")?;
            keys.check_found(&self.label, Owner::Edge, "label")?;
            keys.check_found(&self.weight, Owner::Edge, "weight")?;
        }
        if let Some(attribute) = self.node.name() {
            rename_nodes(names, attribute, job)?;
        }

        self.report_choices(&mut job.report);
        self.report_counts(&mut job.report);
        self.report_ignored(keys, &mut job.report);
        self.raise_doubts(job);
        Ok(())
    }

    fn ignored(&mut self, owner: Owner) -> &mut IndexSet<String> {
        match owner {
            Owner::Edge => &mut self.ignored_of_edges,
            Owner::Node | Owner::Graph => &mut self.ignored_of_graphs,
        }
    }

    fn report_choices(&self, report: &mut LoadReport) {
        let taken = |choice: &Choice, otherwise: &str| match choice.name() {
            Some(name) => format!("the attribute {name}"),
            None => otherwise.into(),
        };
        let by_id = "the id (node= names an attribute instead)";
        let unlabelled = format!("none: the edge's own `label`, or else `{DEFAULT_LABEL}`");

        report.read_as = "GraphML".into();
        report.took("node", taken(&self.node, by_id));
        report.took("label", taken(&self.label, &unlabelled));
        report.took("weight", taken(&self.weight, "none: every edge weighs 1"));
    }

    fn report_counts(&self, report: &mut LoadReport) {
        let both_ways = "gave an edge each way";
        report.note_count(self.undirected_edges, "undirected edge", both_ways);
        report.note_count(self.nested_graphs, "nested graph", "joined the one graph");
        if self.weight.name().is_some() {
            report.note_count(self.unweighted_edges, "edge", "had no weight and got 1");
        }
        if self.graphs > 1 {
            let count = self.graphs;
            report.warnings.push(FileWarning::MergedGraphs { count });
        }
    }

    fn report_ignored(&mut self, keys: &Keys, report: &mut LoadReport) {
        // A default is a value too, though no element spells it out.
        let chosen = [&self.node, &self.label, &self.weight].map(|it| it.name().map(String::from));
        for owner in OWNERS {
            for key in keys.declared(owner).filter(|key| !key.default.is_empty()) {
                if !chosen.iter().flatten().any(|name| *name == key.name) {
                    self.ignore(owner, &key.name);
                }
            }
        }

        let mut unread = IndexSet::new();
        for owner in OWNERS {
            let ignored = self.ignored(owner);
            if !ignored.is_empty() {
                let names = some_of(ignored.iter().map(|name| clipped(name, 40)), 20);
                let note = format!("Ignored {} attributes: {names}.", owner.noun());
                report.notes.push(note);
                unread.extend(ignored.iter().cloned());
            }
        }
        report.unread.extend(unread);
    }

    fn raise_doubts(&self, job: &mut Job<'_>) {
        let options = job.options;
        if options.label.is_none() && options.labelled.is_none() {
            self.doubt_unused("label", &self.label, &LABEL_NAMES, job);
        }
        if options.weight.is_none() {
            self.doubt_unused("weight", &self.weight, &WEIGHT_NAMES, job);
        }
    }

    /// Doubts an attribute that was declared but never used, if another could take its `role`.
    fn doubt_unused(&self, role: &'static str, choice: &Choice, usual: &[&str], job: &mut Job<'_>) {
        let is_usual = |name: &&String| usual.iter().any(|usual| usual.eq_ignore_ascii_case(name));
        if let Some(chosen) = choice.name()
            && !choice.is_used()
            && let Some(other) = self.ignored_of_edges.iter().find(is_usual)
        {
            let reason = format!("no edge has a `{chosen}`, so `{other}` may be the {role}");
            job.doubt(reason, [Amendment::of(role, other)]);
        }
    }
}

/// Replaces each id by the node's name, keeping its number.
fn rename_nodes(names: &HashMap<NodeId, String>, attribute: &str, job: &mut Job<'_>) -> Result<()> {
    let ids = &job.builder.nodes;
    let mut renamed = NameInterner::default();
    for node in NodeId::all(ids.len()) {
        let name = names.get(&node).map_or(ids.get(node), String::as_str);
        let first_so_named = renamed.intern(name)?;
        if first_so_named != node {
            return Err(ErrorKind::Input.error(format!(
                "the nodes `{}` and `{}` would both be named `{name}` by `{attribute}`; \
                 choose another attribute, or leave node= out",
                ids.get(first_so_named),
                ids.get(node)
            )));
        }
    }

    let unnamed = ids.len() - names.len();
    let outcome = format!("had no `{attribute}` and kept the id");
    job.report.note_count(unnamed, "node", &outcome);
    job.builder.nodes = renamed;
    Ok(())
}
