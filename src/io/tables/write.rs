//! Writes a graph as a table that loads back as the same graph, and that a spreadsheet shows as text.

use std::borrow::Cow;
use std::io::Write;

use super::headers::ROLES;
use crate::engine::graph::IndexedGraph;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// A comment that tells `load` to keep equal rows.
pub const DUPLICATES_NOTICE: &str = "# rpq: equal rows are parallel edges";

/// Whether a spreadsheet could run `name` as a formula, or `name` looks like one that was guarded.
fn needs_guard(name: &str) -> bool {
    let rest = name.trim_start_matches('\'');
    rest.starts_with(['\t', '\r']) || rest.trim_start().starts_with(['=', '+', '-', '@'])
}

/// The name with an apostrophe before it, if a spreadsheet needs one to keep it as text.
pub fn guarded(name: &str) -> Cow<'_, str> {
    if needs_guard(name) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

#[inline]
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|name| needs_guard(name))
        .unwrap_or(cell)
}

pub fn write(
    graph: &IndexedGraph,
    separator: u8,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    if graph.metadata.keeps_duplicates
        && graph
            .edges()
            .zip(graph.edges().skip(1))
            .any(|(edge, next)| edge == next)
    {
        writeln!(out, "{DUPLICATES_NOTICE}")?;
    }
    // Unquoted, these would read as padding, a comment, a missing cell or another separator.
    let is_fragile = |name: &str| {
        name.is_empty()
            || name.starts_with(['#', '%'])
            || name.trim().trim_matches('\u{feff}') != name
            || name.contains([';', '\t'])
    };
    let style = if graph
        .nodes
        .iter()
        .chain(graph.labels.iter())
        .any(is_fragile)
    {
        csv::QuoteStyle::NonNumeric
    } else {
        csv::QuoteStyle::Necessary
    };
    let mut table = csv::WriterBuilder::new()
        .delimiter(separator)
        .quote_style(style)
        .from_writer(out);
    let failed = |cause: csv::Error| ErrorKind::Io.error(cause.to_string());
    table.write_record(ROLES).map_err(failed)?;
    for (done, edge) in graph.edges().enumerate() {
        budget.spend(16)?;
        budget.report_progress(done as u64, graph.edge_count() as u64);
        let [source, label, target] = [
            graph.nodes.get(edge.source),
            graph.labels.get(edge.label),
            graph.nodes.get(edge.target),
        ]
        .map(guarded);
        table
            .write_record([&*source, &label, &target, &graph.weight(edge).to_string()])
            .map_err(failed)?;
    }
    Ok(table.flush()?)
}
