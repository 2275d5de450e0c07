//! Tables of edges, and in `nodes` of nodes: CSV, TSV and their kin.
//!
//! The first rows decide the layout. Then one thread splits and checks the rows while another
//! numbers their names, which is the slower half.

mod description;
mod headers;
mod layout;
pub mod nodes;
mod records;
mod roles;
mod rows;
mod write;

use std::sync::mpsc::sync_channel;

pub use headers::is_triple_header;
use layout::Layout;
pub use layout::{Head, Opening, opening};
use rows::RowReader;
pub use write::{guarded, write};

use super::reading::{Extent, Job, Outcome};
use super::text::TextStream;
use crate::support::error::ErrorKind;

/// How much text the layout is judged by, unless its first rows are longer.
const HEAD_BYTES: usize = 128 << 10;
const MIN_HEAD_ROWS: usize = 4;
/// How far the splitting thread may run ahead.
const MAX_WAITING_BATCHES: usize = 4;

/// Reads a table into the job.
pub fn read(stream: &mut TextStream, job: &mut Job<'_>) -> Outcome<()> {
    let mut text = String::new();
    let is_all = head_of(stream, &mut text)?;
    let head = Head {
        text: &text,
        line: 1,
        is_all,
    };
    let mut layout = Layout::detect(&head, job.options)?;
    description::describe(&layout, job.options, &mut job.report);
    job.doubts.append(&mut layout.doubts);

    let mut reader = RowReader::new(layout, job.options, text, is_all)?;
    if is_all || job.extent == Extent::Start {
        while !job.has_enough()
            && let Some(batch) = reader.next_batch(stream)?
        {
            batch.add_to(job)?;
        }
    } else {
        in_two_steps(|| reader.next_batch(stream), |batch| batch.add_to(job))?;
    }
    reader.finish(job)
}

/// Reads enough text to judge a layout by, and says whether that is all.
fn head_of(stream: &mut TextStream, text: &mut String) -> Outcome<bool> {
    let mut is_all = false;
    while !is_all && !is_enough_to_judge(text) {
        is_all = stream.extend(text)?;
    }
    Ok(is_all)
}

fn is_enough_to_judge(head: &str) -> bool {
    let lines = head.split(['\n', '\r']);
    let mut rows = lines.filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
    head.len() >= HEAD_BYTES && rows.nth(MIN_HEAD_ROWS - 1).is_some()
}

/// Splits batches on another thread while this one adds them.
fn in_two_steps<B: Send>(
    mut split: impl FnMut() -> Outcome<Option<B>> + Send,
    add: impl FnMut(B) -> Outcome<()>,
) -> Outcome<()> {
    std::thread::scope(|scope| {
        let (sender, batches) = sync_channel(MAX_WAITING_BATCHES);
        let splitting = scope.spawn(move || {
            while let Some(batch) = split()? {
                if sender.send(batch).is_err() {
                    break; // The other thread has failed, and will say why.
                }
            }
            Ok(())
        });

        let added = batches.into_iter().try_for_each(add);
        let split = splitting
            .join()
            .unwrap_or_else(|_| Err(ErrorKind::Io.error("the reading thread failed").into()));
        added.and(split)
    })
}
