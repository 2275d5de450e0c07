//! Writes a graph as a table that loads back as the same graph, and that a spreadsheet shows as
//! text.

use std::borrow::Cow;
use std::io::Write;

use csv::{QuoteStyle, WriterBuilder};

use super::headers::HeaderCell;
use super::roles::EdgePart;
use crate::engine::graph::IndexedGraph;
use crate::io::reading::is_missing;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// A comment that tells `load` to keep equal rows.
pub const DUPLICATES_NOTICE: &str = "# rpq: equal rows are parallel edges";

/// Writes a header and a row for each edge.
pub fn write(
    graph: &IndexedGraph,
    separator: u8,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    if has_equal_edges(graph) {
        writeln!(out, "{DUPLICATES_NOTICE}")?;
    }
    let mut names = graph.nodes.iter().chain(graph.labels.iter());
    let style = if names.any(needs_quotes) {
        QuoteStyle::NonNumeric
    } else {
        QuoteStyle::Necessary
    };
    let mut table = WriterBuilder::new()
        .delimiter(separator)
        .quote_style(style)
        .from_writer(out);
    let failed = |cause: csv::Error| ErrorKind::Io.error(cause.to_string());

    let header = EdgePart::ALL.map(EdgePart::name);
    table.write_record(header).map_err(failed)?;
    for (done, edge) in graph.edges().enumerate() {
        budget.spend(16)?;
        budget.report_progress(done as u64, graph.edge_count() as u64);

        let source = guarded(graph.nodes.get(edge.source));
        let label = guarded(graph.labels.get(edge.label));
        let target = guarded(graph.nodes.get(edge.target));
        let weight = graph.weight(edge).to_string();
        let row = [&*source, &label, &target, &weight];
        table.write_record(row).map_err(failed)?;
    }
    Ok(table.flush()?)
}

/// The name with an apostrophe before it, if a spreadsheet needs one to keep it as text.
pub fn guarded(name: &str) -> Cow<'_, str> {
    if needs_guard(name) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

/// The name that [`guarded`] made this cell from.
#[inline]
pub fn unguarded(cell: &str) -> &str {
    match cell.strip_prefix('\'') {
        Some(name) if needs_guard(name) => name,
        _ => cell,
    }
}

/// Whether a header is exactly the one that [`write`] writes.
pub fn is_saved_header(header: Option<&[HeaderCell]>) -> bool {
    let names = header.unwrap_or_default().iter();
    names
        .map(|name| &name.text)
        .eq(EdgePart::ALL.map(EdgePart::name))
}

/// Whether a spreadsheet could run `name` as a formula, or `name` looks like one that was guarded.
fn needs_guard(name: &str) -> bool {
    let rest = name.trim_start_matches('\'');
    rest.starts_with(['\t', '\r']) || rest.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Unquoted, these would read as padding, a comment, a missing cell or another separator.
pub fn needs_quotes(name: &str) -> bool {
    name.is_empty()
        || is_missing(name)
        || name.starts_with(['#', '%'])
        || name.trim().trim_matches('\u{feff}') != name
        || name.contains([';', '\t'])
}

fn has_equal_edges(graph: &IndexedGraph) -> bool {
    let mut neighbours = graph.edges().zip(graph.edges().skip(1));
    graph.metadata.keeps_duplicates && neighbours.any(|(edge, next)| edge == next)
}
