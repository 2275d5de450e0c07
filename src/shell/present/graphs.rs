//! What became of a graph: loaded, attached, saved, edited, started or dropped.

use serde_json::{Map, Value};

use super::phrases::sizes;
use super::{Page, Tone};
use crate::library::{Addition, Database, Graph, LoadReport};
use crate::support::error::Result;
use crate::support::text::{counted, spell_node};

/// A graph that `load` has read.
pub struct LoadedGraph<'a> {
    pub name: &'a str,
    pub graph: &'a Graph,
    pub report: &'a LoadReport,
    pub arrival: LoadOutcome,
}

/// What a load did to the graph of its name.
#[derive(Clone, Copy)]
pub enum LoadOutcome {
    New,
    Replacing,
    Added,
}

impl LoadedGraph<'_> {
    /// The graph's size and how its file was understood, so that a misreading can be seen.
    pub fn present(&self, page: &mut Page<'_>) -> Result<()> {
        self.in_prose(page)?;

        let report = self.report;
        let mut columns = Map::new();
        for used in &report.columns {
            columns.insert(used.role.to_owned(), Value::from(used.taken.as_str()));
        }
        size_fields(self.name, self.graph, page)?;
        page.field("read_as", report.read_as.as_str())?;
        page.field("columns", columns)?;
        page.field("merged", report.merged)?;
        page.field("skipped", report.skipped)?;
        page.field("notes", report.notes.as_slice())?;

        page.warn(&report.warnings);
        Ok(())
    }

    fn in_prose(&self, page: &mut Page<'_>) -> Result<()> {
        let name = spell_node(self.name);
        let sizes = sizes(self.graph);
        let status = match self.arrival {
            LoadOutcome::New => format!("Loaded {name}: {sizes}."),
            LoadOutcome::Replacing => {
                format!("Loaded {name}, replacing the graph of that name: {sizes}.")
            }
            LoadOutcome::Added => format!("Loaded into {name}, which now has {sizes}."),
        };
        page.say(Tone::Status, &status)?;

        let report = self.report;
        let mut line =
            |what: &str, how: &str| page.say(Tone::Status, &format!("  {what:<9} {how}"));
        line("read as", &report.read_as)?;
        for used in &report.columns {
            line(used.role, &used.taken)?;
        }
        let merged = counted(report.merged, "repeated row");
        let skipped = counted(report.skipped, "row");
        line("rows", &format!("{merged} merged, {skipped} skipped"))?;

        for note in &report.notes {
            page.say(Tone::Status, &format!("  {note}"))?;
        }
        Ok(())
    }
}

/// `attach`.
pub fn attached(name: &str, database: &Database, page: &mut Page<'_>) -> Result<()> {
    let status = format!("Attached {}: {}.", spell_node(name), database.description());
    page.say(Tone::Status, &status)?;
    page.field("graph", name)
}

/// `save`.
pub fn saved(name: &str, graph: &Graph, file: &str, page: &mut Page<'_>) -> Result<()> {
    let status = format!("Saved {} to {file}: {}.", spell_node(name), sizes(graph));
    page.say(Tone::Status, &status)?;
    size_fields(name, graph, page)?;
    page.field("file", file)
}

/// `edge`.
pub fn added(addition: &Addition, page: &mut Page<'_>) -> Result<()> {
    page.warn(&addition.warnings);
    let echo = if addition.is_new {
        "Added."
    } else {
        "The graph has that edge already."
    };
    page.say(Tone::Echo, echo)?;
    page.field("added", addition.is_new)
}

/// `remove`.
pub fn removed(edges: usize, page: &mut Page<'_>) -> Result<()> {
    page.say(Tone::Echo, &format!("Removed {}.", counted(edges, "edge")))?;
    page.field("removed", edges)
}

/// `new`.
pub fn started(name: &str, graph: &Graph, page: &mut Page<'_>) -> Result<()> {
    let echo = format!(
        "Now in the new graph {}: {}.",
        spell_node(name),
        sizes(graph)
    );
    page.say(Tone::Echo, &echo)?;
    size_fields(name, graph, page)
}

/// `use`.
pub fn chosen(name: &str, page: &mut Page<'_>) -> Result<()> {
    page.field("graph", name)
}

/// `drop`.
pub fn dropped(name: &str, page: &mut Page<'_>) -> Result<()> {
    page.say(Tone::Echo, &format!("Dropped {}.", spell_node(name)))?;
    page.field("graph", name)
}

fn size_fields(name: &str, graph: &Graph, page: &mut Page<'_>) -> Result<()> {
    page.field("graph", name)?;
    page.field("nodes", graph.node_count())?;
    page.field("edges", graph.edge_count())?;
    page.field("labels", graph.label_count())
}
