//! `graphs`, `info`, `labels`, `nodes` and `edges`.

use serde_json::{Map, Value};

use super::cells::{self, EDGE_COLUMNS};
use super::{Cell, Column, Page, Tone};
use crate::library::{Database, Edge, Graph, LabelUse, Node, Spelling};
use crate::support::error::Result;
use crate::support::text::{bytes, grouped, some_of};

/// How many kinds, and how many keys, `info` shows to people.
const MAX_LISTED: usize = 12;

/// One of a session's graphs.
pub struct NamedGraph {
    pub name: String,
    /// Of an attached graph, the part that is held.
    pub graph: Graph,
    pub database: Option<Database>,
    pub is_current: bool,
    /// Whether it has edits that no file holds.
    pub is_edited: bool,
}

/// A row for each graph.
pub fn graphs(graphs: &[NamedGraph], page: &mut Page<'_>) -> Result<()> {
    if graphs.is_empty() {
        page.say(
            Tone::Note,
            "There is no graph yet; `load FILE` reads one, and `edge a r b` starts one.",
        )?;
    }

    // The marks are a column for people and a list for JSON, so that CSV keeps its columns.
    let edited = graphs.iter().filter(|named| named.is_edited);
    let mut edited: Vec<&str> = edited.map(|named| named.name.as_str()).collect();
    edited.sort_unstable();
    let marks = Column {
        key: None,
        heading: if edited.is_empty() {
            None
        } else {
            Some("edited")
        },
    };
    let columns = [
        Column::new("graph"),
        Column::new("nodes"),
        Column::new("edges"),
        Column::new("labels"),
        Column::new("kind"),
        Column::new("current"),
        marks,
    ];

    let rows = graphs.iter().map(|named| {
        let is_attached = named.database.is_some();
        [
            Cell::text(&named.name),
            Cell::count(named.graph.node_count()),
            Cell::count(named.graph.edge_count()),
            Cell::count(named.graph.label_count()),
            Cell::text(if is_attached { "attached" } else { "held" }),
            cells::tick(named.is_current),
            Cell::text(if named.is_edited { "*" } else { "" }),
        ]
    });
    page.rows(columns, graphs.len(), usize::MAX, rows)?;
    page.field("edited", edited)
}

/// The size of one graph.
pub fn info(named: &NamedGraph, page: &mut Page<'_>) -> Result<()> {
    let graph = &named.graph;
    page.fact(Column::new("graph"), Cell::text(&named.name))?;
    if let Some(database) = &named.database {
        page.fact(Column::new("attached"), Cell::text(database.description()))?;
        let requests = Cell::Integer(database.request_count());
        page.fact(Column::named("requests", "requests made"), requests)?;
    }

    let held = if named.database.is_some() {
        " held"
    } else {
        ""
    };
    let counts = [
        ("nodes", graph.node_count()),
        ("edges", graph.edge_count()),
        ("labels", graph.label_count()),
    ];
    for (key, count) in counts {
        page.fact(
            Column::named(key, &format!("{key}{held}")),
            Cell::count(count),
        )?;
    }

    if let Some(range) = graph.weight_range() {
        let (least, most) = range.into_inner();
        let text = if least == most {
            format!("all {}", grouped(least))
        } else {
            format!("{} to {}", grouped(least), grouped(most))
        };
        page.fact(Column::for_people("weights"), Cell::text(text))?;
    }
    memory(graph, page)?;
    attributes(graph, page)
}

/// The labels, with their numbers of edges.
pub fn labels(
    labels: &[LabelUse<'_>],
    spelling: &Spelling,
    limit: Option<usize>,
    page: &mut Page<'_>,
) -> Result<()> {
    let columns = ["label", "edges"].map(Column::new);
    let rows = labels
        .iter()
        .map(|used| [cells::name(spelling, used.label), Cell::Integer(used.edges)]);
    page.rows(columns, labels.len(), page.row_limit(limit), rows)
}

/// Some of a graph's nodes, with their degrees, and their names and kinds if it has any.
pub fn nodes<'g>(
    graph: &Graph,
    nodes: impl ExactSizeIterator<Item = Node<'g>>,
    spelling: &Spelling,
    limit: Option<usize>,
    page: &mut Page<'_>,
) -> Result<()> {
    let total = nodes.len();
    let only_if = |is_there: bool, name| Column {
        key: is_there.then_some(name),
        heading: is_there.then_some(name),
    };
    let columns = [
        Column::new("node"),
        Column::named("out", "edges out"),
        Column::named("in", "edges in"),
        only_if(graph.has_names(), "name"),
        only_if(graph.has_kinds(), "kinds"),
    ];
    let rows = nodes.map(|node| {
        let kinds: Vec<&str> = node.kinds().collect();
        [
            cells::name(spelling, node.id()),
            Cell::count(node.out_degree()),
            Cell::count(node.in_degree()),
            node.name().map_or_else(Cell::null, Cell::text),
            Cell::rich(kinds_text(&kinds, spelling), kinds),
        ]
    });
    page.rows(columns, total, page.row_limit(limit), rows)?;

    if total == 0 {
        page.say(Tone::Note, "No node matches.")?;
    }
    Ok(())
}

/// Edges, of which there are `total`.
pub fn edges<'g>(
    edges: impl Iterator<Item = Edge<'g>>,
    total: usize,
    spelling: &Spelling,
    limit: Option<usize>,
    page: &mut Page<'_>,
) -> Result<()> {
    page.name_nodes(spelling);
    let rows = edges.map(|edge| cells::edge(spelling, &edge));
    page.rows(EDGE_COLUMNS, total, page.row_limit(limit), rows)
}

/// Warns that a listing of an attached graph is not the whole of it.
pub fn warn_if_partial(named: &NamedGraph, page: &mut Page<'_>) {
    if named.database.is_some() {
        page.warn(["this graph is attached, so only what has been fetched so far is listed"]);
    }
}

fn memory(graph: &Graph, page: &mut Page<'_>) -> Result<()> {
    let each = graph.edge_bytes() as f64 / graph.edge_count().max(1) as f64;
    let size = format!(
        "{} of edges ({each:.1} bytes each) and {} of names",
        bytes(graph.edge_bytes()),
        bytes(graph.name_bytes())
    );
    page.fact(Column::for_people("size"), Cell::text(size))?;
    page.field("edge_bytes", graph.edge_bytes())?;
    page.field("name_bytes", graph.name_bytes())
}

/// The kinds and keys of the nodes, if they have any.
fn attributes(graph: &Graph, page: &mut Page<'_>) -> Result<()> {
    if graph.keys().len() == 0 {
        return Ok(());
    }

    let kinds = graph.kind_uses();
    if !kinds.is_empty() {
        let texts = kinds
            .iter()
            .map(|used| format!("{} ({})", used.kind, grouped(used.nodes)));
        let counts = kinds
            .iter()
            .map(|used| (used.kind.into(), used.nodes.into()));
        let counts: Map<String, Value> = counts.collect();
        page.fact(
            Column::new("kinds"),
            Cell::rich(some_of(texts, MAX_LISTED), counts),
        )?;
    }

    let keys: Value = graph.keys().collect();
    page.fact(
        Column::new("keys"),
        Cell::rich(some_of(graph.keys(), MAX_LISTED), keys),
    )?;
    let size = bytes(graph.attribute_bytes());
    page.fact(Column::for_people("attributes"), Cell::text(size))?;
    page.field("attribute_bytes", graph.attribute_bytes())
}

fn kinds_text(kinds: &[&str], spelling: &Spelling) -> String {
    let short: Vec<_> = kinds.iter().map(|kind| spelling.name(kind)).collect();
    short.join("|")
}
