//! Edge tables: CSV, TSV and their kin.
//!
//! One thread splits and checks the rows while another numbers their names, which is the slower half.

mod headers;
mod layout;
mod records;
mod rows;
mod write;

use std::sync::mpsc::sync_channel;

use super::reading::separator_name;
use headers::ROLES;
use layout::Layout;
use rows::{Batch, RowReader};
pub use write::{guarded, write};

use super::Job;
use super::text_stream::TextStream;
use crate::engine::graph::DEFAULT_LABEL;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{some_of, spell_node};

/// How much text the layout is judged by, unless its first rows are longer.
const HEAD_BYTES: usize = 128 << 10;

pub(super) fn read(text: &mut TextStream, job: &mut Job<'_>) -> Result<()> {
    let (mut head, mut is_all) = (String::new(), false);
    let rows_in = |head: &str| {
        head.split(['\n', '\r'])
            .filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
            .take(4)
            .count()
    };
    while !is_all && (head.len() < HEAD_BYTES || rows_in(&head) < 4) {
        let doubled = 2 * head.len();
        while !is_all && head.len() <= doubled {
            is_all = !text.append_to(&mut head)?;
        }
    }
    let layout = Layout::detect(&head, is_all, job.options)?;
    describe(&layout, job);

    let mut reader = RowReader::new(&layout, job.options, head, is_all);
    let Job {
        builder,
        report,
        budget,
        ..
    } = job;
    if is_all {
        while let Some(batch) = reader.next_batch(text)? {
            batch.add_to(builder)?;
        }
    } else {
        std::thread::scope(|scope| {
            let (sender, batches) = sync_channel::<Batch>(4);
            let splitting = scope.spawn(|| {
                let sender = sender;
                while reader
                    .next_batch(text)?
                    .is_some_and(|batch| sender.send(batch).is_ok())
                {}
                Ok(())
            });
            let added = batches
                .into_iter()
                .try_for_each(|batch| batch.add_to(builder).and_then(|()| budget.check()));
            added.and(
                splitting
                    .join()
                    .unwrap_or_else(|_| Err(ErrorKind::Io.error("the reading thread failed"))),
            )
        })?;
    }
    builder.metadata.keeps_duplicates |= reader.asks_for_duplicates;
    reader.finish(report)
}

fn describe(layout: &Layout, job: &mut Job<'_>) {
    let report = &mut job.report;
    let header = if layout.header.is_some() {
        "a header"
    } else {
        "no header"
    };
    report.read_as = format!(
        "a {}-separated table with {header}",
        separator_name(layout.separator)
    );
    let absent = [
        "",
        &format!("none: every edge is labelled `{DEFAULT_LABEL}`"),
        "",
        "none: every edge weighs 1",
    ];
    for ((role, column), absent) in ROLES.into_iter().zip(layout.columns).zip(absent) {
        report.took(
            role,
            column.map_or(absent.into(), |column| layout.column_name(column)),
        );
    }
    if let Some(column) = layout.direction {
        report.took("direction", layout.column_name(column));
    }
    let unused: Vec<usize> = (0..layout.width)
        .filter(|&column| {
            !layout.columns.contains(&Some(column)) && layout.direction != Some(column)
        })
        .collect();
    for &column in &unused {
        let name = layout.header.as_ref().and_then(|header| header.get(column));
        report.unread.push(match name {
            Some(name) if !name.is_empty() => name.clone(),
            _ => format!("column {}", column + 1),
        });
    }
    if !unused.is_empty() {
        report.took(
            "ignored",
            some_of(unused.iter().map(|&column| layout.column_name(column)), 6),
        );
    }
    let names = layout
        .header
        .iter()
        .flat_map(|header| unused.iter().filter_map(|&column| header.get(column)));
    let spare = names
        .filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("id"))
        .take(1);
    let is_lacking =
        |role: &usize| layout.columns[*role].is_none() && job.options.columns()[*role].is_none();
    let lacking = || {
        [headers::LABEL, headers::WEIGHT]
            .into_iter()
            .filter(is_lacking)
    };
    let uses: Vec<String> = spare
        .flat_map(|name| lacking().map(move |role| format!("{}={}", ROLES[role], spell_node(name))))
        .collect();
    report.notes.extend((!uses.is_empty()).then(|| {
        format!(
            "To use an ignored column, name it, as in {}.",
            uses.join(" or ")
        )
    }));
    if layout.header.is_none() && job.options.header.is_none() {
        report
            .notes
            .push("The first row was read as an edge; header=yes skips it.".into());
    }
}
