//! Says in the report how a table was laid out.

use super::layout::Layout;
use super::roles::EdgePart;
use crate::engine::graph::DEFAULT_LABEL;
use crate::io::reading::{Amendment, LoadOptions, LoadReport, separator_name};
use crate::support::text::{quoted, some_of};

/// Fills in what was taken for what, and what was ignored.
pub fn describe(layout: &Layout, options: &LoadOptions, report: &mut LoadReport) {
    let separator = match separator_name(layout.separator) {
        mark if mark.len() == 1 => quoted(&mark),
        name => name,
    };
    let header = match layout.header {
        Some(_) => "a header",
        None => "no header",
    };
    report.read_as = format!("a {separator}-separated table with {header}");

    for role in EdgePart::ALL {
        let taken = match (layout.columns[role], role) {
            (Some(column), _) => layout.describe(column),
            (None, EdgePart::Label) => format!("none: every edge is labelled `{DEFAULT_LABEL}`"),
            (None, _) => "none: every edge weighs 1".into(),
        };
        report.took(role.name(), taken);
    }
    if let Some(column) = layout.direction {
        report.took("direction", layout.describe(column));
    }

    let ignored: Vec<usize> = layout.ignored().collect();
    if !ignored.is_empty() {
        let described = ignored.iter().map(|&column| layout.describe(column));
        report.took("ignored", some_of(described, 6));
    }
    report.unread = unread(layout).collect();

    report.notes.extend(note_on_spare_columns(layout));
    report.notes.extend(note_on_kinds(layout));
    if layout.header.is_none() && options.header.is_none() {
        let note = "The first row was read as an edge; header=yes skips it.";
        report.notes.push(note.into());
    }
}

/// The names of the ignored columns.
pub fn unread(layout: &Layout) -> impl Iterator<Item = String> {
    layout.ignored().map(|column| match layout.name(column) {
        Some(name) => name.text.clone(),
        None => layout.describe(column),
    })
}

/// LDBC numbers each kind of node by itself, and heads its columns `Person.id` and `Tag.id`.
fn note_on_kinds(layout: &Layout) -> Option<String> {
    let kind = |column: usize| layout.name(column)?.text.strip_suffix(".id");
    let source = kind(layout.ends.source)?;
    let target = kind(layout.ends.target)?;
    (source != target).then(|| {
        format!(
            "A {source} and a {target} with the same id are one node; \
             the header :START_ID({source}), :END_ID({target}) keeps them apart."
        )
    })
}

fn note_on_spare_columns(layout: &Layout) -> Option<String> {
    let option = |role: EdgePart| {
        let column = layout.spare[role].filter(|&column| layout.direction != Some(column))?;
        Some(Amendment::of(role.name(), &layout.name(column)?.text).to_string())
    };
    let options: Vec<String> = EdgePart::ALL.into_iter().filter_map(option).collect();
    if options.is_empty() || !layout.doubts.is_empty() {
        return None;
    }
    let options = options.join(" or ");
    Some(format!(
        "To use an ignored column, name it, as in {options}."
    ))
}
