//! A load from start to end: read the file, index the graph, and word the doubts.

use std::fs::File;
use std::path::Path;

use super::advice::Adviser;
use super::atomic::folder_of;
use super::lookalikes;
use super::opening::{Content, open};
use crate::engine::graph::IndexedGraph;
use crate::io::reading::{Extent, FileFormat, Job, LoadOptions, LoadReport, Outcome};
use crate::io::snapshot;
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::suggestion;

/// How many names of a folder are searched for one that was mistyped.
const MAX_NEIGHBOURS: usize = 10_000;

/// A graph, and how its file was understood.
#[derive(Debug)]
pub struct Loaded {
    pub graph: IndexedGraph,
    pub report: LoadReport,
}

/// Reads a file of any format. Where it could be read in two ways, the error or a warning gives
/// the `load` lines that settle it.
pub fn load(path: &Path, options: &LoadOptions, budget: &Budget) -> Result<Loaded> {
    let file = File::open(path).map_err(|cause| {
        let error = Error::file("read", path, &cause);
        ErrorKind::Io.error(format!("{error}{}", near_files(path)))
    })?;
    let adviser = Adviser {
        path,
        options,
        budget,
    };

    read(&file, &adviser).map_err(|refusal| adviser.error_for(refusal).within(path.display()))
}

fn read(file: &File, adviser: &Adviser<'_>) -> Outcome<Loaded> {
    let Adviser {
        path,
        options,
        budget,
    } = *adviser;
    let Content::Text(text) = open(file, path, options, budget)? else {
        options.check_apply_to(FileFormat::Snapshot)?;
        let report = LoadReport {
            read_as: "a snapshot, mapped into memory".into(),
            ..LoadReport::default()
        };
        let graph = snapshot::open(file, budget)?;
        return Ok(Loaded { graph, report });
    };

    let mut job = Job::new(path, options, budget, Extent::Whole);
    text.read_into(&mut job)?;

    let mut report = job.report;
    let rows = job.builder.len();
    let graph = job.builder.finish(budget)?;
    report.merged = rows - graph.edge_count();

    for doubt in job.doubts {
        report.warnings.extend(adviser.warning_for(doubt)?);
    }
    report.warnings.extend(lookalikes::find(&graph, budget)?);
    Ok(Loaded { graph, report })
}

/// `; did you mean …?` for the files beside a missing one, or nothing.
fn near_files(path: &Path) -> String {
    let Ok(entries) = folder_of(path).read_dir() else {
        return String::new();
    };
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    let mut names: Vec<String> = entries
        .flatten()
        .take(MAX_NEIGHBOURS)
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| *name != wanted)
        .collect();
    names.sort();

    suggestion(&wanted, names.iter().map(String::as_str))
}
