//! Cytoscape's simple interaction format: a source, a label, and any number of targets on each line.

use crate::io::text_stream::TextStream;
use crate::io::{Job, faulty};
use crate::support::decimal::Decimal;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::clipped;

pub(in crate::io) fn read(stream: &mut TextStream, job: &mut Job<'_>) -> Result<()> {
    // The format's own rule: with a tab anywhere, names may hold spaces.
    let mut has_tabs = stream.head()?.contains('\t');
    let (mut text, mut line, mut is_all) = (String::new(), 0, false);
    while !is_all {
        is_all = !stream.append_to(&mut text)?;
        let whole = if is_all {
            text.len()
        } else {
            text.trim_end_matches('\r')
                .rfind(['\n', '\r'])
                .map_or(0, |at| at + 1)
        };
        for row in text[..whole].lines().flat_map(|row| row.split('\r')) {
            line += 1;
            has_tabs |= row.contains('\t');
            let names: Vec<&str> = row
                .split(if has_tabs { '\t' } else { ' ' })
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .collect();
            match names[..] {
                [] => job.report.skipped += 1,
                [first, ..] if first == "#" || first.starts_with("# ") => job.report.skipped += 1,
                [lonely] => drop(job.builder.nodes.intern(lonely)?),
                [_, _] => {
                    return Err(faulty(
                        line,
                        format!(
                            "`{}` is a short row: it has a source and a label but no target",
                            clipped(row, 60)
                        ),
                    ));
                }
                [source, label, ref targets @ ..] => {
                    targets.iter().try_for_each(|target| {
                        job.builder.add(
                            [source, label, target],
                            Decimal::ONE,
                            job.options.undirected,
                        )
                    })?;
                }
            }
        }
        text.drain(..whole);
    }
    if job.builder.nodes.len() == 0 {
        return Err(ErrorKind::Input.error("the file is empty: it has no rows"));
    }
    job.report.read_as = "Cytoscape SIF".into();
    job.report.took("source", "column 1");
    job.report.took("label", "column 2");
    job.report.took("target", "each further column");
    Ok(())
}
