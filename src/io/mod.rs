//! Where graphs come from and go to: files of each format, snapshots and attached databases.

mod atomic;
pub mod attach;
mod formats;
mod reading;
mod snapshot;
mod tables;
#[cfg(test)]
mod tests;
mod text_stream;

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

pub use atomic::write_atomically;
use flate2::bufread::MultiGzDecoder;
use formats::{graphml, rdf, sif};
use oxrdfio::RdfFormat;
pub use reading::{
    Column, ColumnUse, DecimalMark, FileFormat, FileWarning, LOAD_OPTIONS, LoadOptions, LoadReport,
};
pub use tables::guarded;
use text_stream::{Progress, TextStream};

use crate::engine::graph::{Builder, IndexedGraph, NodeId, Prefixes};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::suggestion;

/// A graph, and how its file was understood.
#[derive(Debug)]
pub struct Loaded {
    pub graph: IndexedGraph,
    pub report: LoadReport,
}

/// What the readers of all formats work with.
struct Job<'a> {
    options: &'a LoadOptions,
    budget: &'a Budget,
    builder: Builder,
    report: LoadReport,
}

pub fn load(path: &Path, options: &LoadOptions, budget: &Budget) -> Result<Loaded> {
    let file = File::open(path).map_err(|cause| {
        ErrorKind::Io.error(format!(
            "{}{}",
            Error::file("read", path, &cause),
            near_files(path)
        ))
    })?;
    read(file, path, options, budget).map_err(|error| error.within(path.display()))
}

fn read(file: File, path: &Path, options: &LoadOptions, budget: &Budget) -> Result<Loaded> {
    let (head, stream) = peek(
        Box::new(Progress::new(file.try_clone()?, budget.limits())),
        8,
    )?;
    let named = options.format.or_else(|| FileFormat::of_path(path));
    if snapshot::is_snapshot(&head) || named == Some(FileFormat::Snapshot) {
        options.check_apply_to(FileFormat::Snapshot)?;
        let report = LoadReport {
            read_as: "a snapshot, mapped into memory".into(),
            ..LoadReport::default()
        };
        return Ok(Loaded {
            graph: snapshot::open(&file, budget)?,
            report,
        });
    }
    let is_gzip = head.starts_with(&[0x1f, 0x8b]);
    let (head, stream) = peek(
        if is_gzip {
            Box::new(MultiGzDecoder::new(BufReader::new(stream)))
        } else {
            stream
        },
        1024,
    )?;
    formats::detection::refuse_foreign_format(path, &head, named)?;
    let mut text = TextStream::new(stream, &head, options, is_gzip, budget.limits())?;
    let format = match options.format {
        Some(format) => format,
        None => FileFormat::of_text(named, text.head()?)?,
    };
    options.check_apply_to(format)?;

    let mut job = Job {
        options,
        budget,
        builder: Builder::default(),
        report: LoadReport::default(),
    };
    job.builder.metadata.keeps_duplicates = options.duplicates;
    match format {
        FileFormat::Turtle => rdf::read(&mut text, RdfFormat::Turtle, path, &mut job)?,
        FileFormat::NTriples => rdf::read(&mut text, RdfFormat::NTriples, path, &mut job)?,
        FileFormat::NQuads => rdf::read(&mut text, RdfFormat::NQuads, path, &mut job)?,
        FileFormat::TriG => rdf::read(&mut text, RdfFormat::TriG, path, &mut job)?,
        FileFormat::RdfXml => rdf::read(&mut text, RdfFormat::RdfXml, path, &mut job)?,
        FileFormat::GraphMl => graphml::read(&mut text, &mut job)?,
        FileFormat::Sif => sif::read(&mut text, &mut job)?,
        FileFormat::Table | FileFormat::Snapshot => tables::read(&mut text, &mut job)?,
    }
    let Job {
        builder,
        mut report,
        ..
    } = job;
    report.read_as += &format!(
        ", {}{}",
        text.encoding_name(),
        if is_gzip { ", gzipped" } else { "" }
    );
    if text.was_guessed() {
        report.warnings.push(FileWarning::GuessedEncoding);
    }
    let rows = builder.len();
    let graph = builder.finish(budget)?;
    report.merged = rows - graph.edge_count();
    Ok(Loaded { graph, report })
}

/// Writes the graph in the format that the file's ending names; gives a warning for what that cannot hold.
pub fn save(
    graph: &IndexedGraph,
    prefixes: &Prefixes,
    path: &Path,
    budget: &Budget,
) -> Result<Vec<FileWarning>> {
    let separator = match path
        .extension()
        .map(|ending| ending.to_ascii_lowercase())
        .as_deref()
        .and_then(|ending| ending.to_str())
    {
        Some("rpqg") => {
            return write_atomically(path, |out| snapshot::write(graph, prefixes, out, budget))
                .map(|()| Vec::new());
        }
        Some("csv") => b',',
        Some("tsv") => b'\t',
        _ => {
            return Err(ErrorKind::Usage.error(
                "`save` writes .csv, .tsv or the snapshot .rpqg; end the file's name in one of them",
            ));
        }
    };
    write_atomically(path, |out| tables::write(graph, separator, out, budget))?;
    let lonely = NodeId::all(graph.nodes.len())
        .filter(|&node| {
            graph
                .edges_from(node)
                .chain(graph.edges_to(node))
                .next()
                .is_none()
        })
        .count();
    Ok(match lonely {
        0 => Vec::new(),
        count => vec![FileWarning::UnsavedNodes { count }],
    })
}

/// False where [`save`] is sure to refuse: for the file's ending, or because it is read-only.
pub fn can_save_to(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_read_only = path
        .metadata()
        .is_ok_and(|old| old.permissions().readonly());
    matches!(ending.to_str(), Some("csv" | "tsv" | "rpqg")) && !is_read_only
}

type Stream = Box<dyn Read + Send>;

/// Up to `count` first bytes, and a stream that still starts with them.
fn peek(mut stream: Stream, count: u64) -> Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    stream.by_ref().take(count).read_to_end(&mut head)?;
    Ok((
        head.clone(),
        Box::new(std::io::Cursor::new(head).chain(stream)),
    ))
}

fn near_files(path: &Path) -> String {
    let entries = atomic::folder_of(path)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .take(10_000);
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect();
    names.sort();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    suggestion(
        &wanted,
        names
            .iter()
            .map(String::as_str)
            .filter(|name| *name != wanted),
    )
}

/// An error in a file's content.
fn faulty(line: u64, message: impl std::fmt::Display) -> Error {
    ErrorKind::Input.error(format!("line {line}: {message}"))
}
