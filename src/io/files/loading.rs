//! A load from start to end: read the files, index the graph, and word the doubts.

use std::fs::File;
use std::path::Path;

use super::advice::Adviser;
use super::atomic::folder_of;
use super::lookalikes;
use super::merging::{BlankNodes, merge};
use super::node_tables::NodeTables;
use super::opening::{Content, open};
use crate::engine::graph::{Builder, IndexedGraph};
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

/// A file that has been read.
struct ReadFile {
    content: Edges,
    format: FileFormat,
    report: LoadReport,
}

/// A graph that may have yet to be indexed.
enum Edges {
    Indexed(IndexedGraph),
    Listed(Builder),
}

/// Reads a file of any format, and its node tables. Where it could be read in two ways, the error
/// or a warning gives the `load` lines that settle it.
pub fn load(path: &Path, options: &LoadOptions, budget: &Budget) -> Result<Loaded> {
    read(path, options, budget)?.complete(options, budget)
}

/// As [`load`], but the graph also has all of `base`.
pub fn load_into(
    base: &IndexedGraph,
    path: &Path,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Loaded> {
    let mut reading = read(path, options, budget)?;
    let added = reading.content.indexed(&mut reading.report, budget)?;
    let blank_nodes = if reading.format.is_rdf() {
        BlankNodes::Local
    } else {
        BlankNodes::Shared
    };

    let merged = merge(base, &added, blank_nodes, &mut reading.report, budget)
        .map_err(|error| error.within(path.display()))?;
    drop(added);
    reading.content = Edges::Listed(merged);
    reading.complete(options, budget)
}

/// Opens a file, or names those that may have been meant.
pub(super) fn open_file(path: &Path) -> Result<File> {
    File::open(path).map_err(|cause| {
        let error = Error::file("read", path, &cause);
        ErrorKind::Io.error(format!("{error}{}", near_files(path)))
    })
}

fn read(path: &Path, options: &LoadOptions, budget: &Budget) -> Result<ReadFile> {
    let file = open_file(path)?;
    let adviser = Adviser {
        path,
        options,
        budget,
    };
    read_file(&file, &adviser).map_err(|refusal| adviser.error_for(refusal).within(path.display()))
}

fn read_file(file: &File, adviser: &Adviser<'_>) -> Outcome<ReadFile> {
    let Adviser {
        path,
        options,
        budget,
    } = *adviser;
    let content = open(file, path, options, budget)?;
    let format = content.format();
    let Content::Text(text) = content else {
        let report = LoadReport {
            read_as: "a snapshot, mapped into memory".into(),
            ..LoadReport::default()
        };
        return Ok(ReadFile {
            content: Edges::Indexed(snapshot::open(file, budget)?),
            format,
            report,
        });
    };

    let mut job = Job::new(path, options, budget, Extent::Whole);
    text.read_into(&mut job)?;

    let mut report = job.report;
    for doubt in job.doubts {
        report.warnings.extend(adviser.warning_for(doubt)?);
    }
    Ok(ReadFile {
        content: Edges::Listed(job.builder),
        format,
        report,
    })
}

impl ReadFile {
    /// Adds the node tables, and indexes the graph.
    fn complete(self, options: &LoadOptions, budget: &Budget) -> Result<Loaded> {
        let mut report = self.report;
        let mut builder = match self.content {
            Edges::Indexed(graph) if options.nodes.is_empty() => {
                return Ok(Loaded { graph, report });
            }
            Edges::Indexed(graph) => Builder::from_graph(&graph, budget)?,
            Edges::Listed(builder) => builder,
        };
        if !options.nodes.is_empty() {
            NodeTables::new(&mut builder, &mut report, options, budget).read_all()?;
        }

        let graph = Edges::Listed(builder).indexed(&mut report, budget)?;
        report.warnings.extend(lookalikes::find(&graph, budget)?);
        Ok(Loaded { graph, report })
    }
}

impl Edges {
    /// The graph. The report counts the edges that were merged with equal ones.
    fn indexed(self, report: &mut LoadReport, budget: &Budget) -> Result<IndexedGraph> {
        match self {
            Self::Indexed(graph) => Ok(graph),
            Self::Listed(builder) => {
                let rows = builder.len();
                let graph = builder.finish(budget)?;
                report.merged += rows - graph.edge_count();
                Ok(graph)
            }
        }
    }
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
