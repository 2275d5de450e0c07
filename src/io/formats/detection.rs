//! Tells a file's format.

use std::path::Path;

use crate::io::reading::FileFormat as Format;
use crate::support::error::{ErrorKind, Result};

impl Format {
    pub(in crate::io) fn of_path(path: &Path) -> Option<Self> {
        Self::named(&ending(path))
    }

    /// The format that the content shows, or else the one that the file's ending names.
    pub(in crate::io) fn of_text(by_ending: Option<Self>, head: &str) -> Result<Self> {
        let first = head
            .lines()
            .map(str::trim)
            .find(|line| !line.is_empty() && !line.starts_with('#'))
            .unwrap_or("");
        let starts = |words: &[&str]| {
            words.iter().any(|word| {
                first
                    .get(..word.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(word))
            })
        };
        let is_xml = starts(&[
            "<?xml",
            "<!--",
            "<!doctype",
            "<graphml",
            "<rdf:",
            "<gexf",
            "<html",
        ]);
        let is_turtle = starts(&["@prefix", "@base"])
            || (starts(&["prefix ", "base "]) && first.ends_with('>'));
        let is_triples = starts(&["<", "_:"]) && first.ends_with('.') && first.contains("> ");
        let is_json =
            matches!(first, "{" | "[") || starts(&["{\"", "{ \"", "[{", "[ {", "[[", "[\""]);
        Ok(match by_ending {
            Some(Self::RdfXml) if is_turtle => Self::Turtle,
            Some(format) if format != Self::Table => format,
            _ if is_xml && head.contains("<graphml") => Self::GraphMl,
            _ if is_xml && head.contains(":RDF") => Self::RdfXml,
            _ if is_xml => {
                return Err(foreign(
                    "XML that is neither GraphML nor RDF",
                    "GraphML or CSV",
                ));
            }
            _ if is_json => return Err(foreign("JSON", "CSV, GraphML or Turtle")),
            None if is_turtle => Self::TriG,
            None if is_triples => Self::NQuads,
            _ => Self::Table,
        })
    }
}

/// The file's ending, looking past `.gz`.
fn ending(path: &Path) -> String {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    name.trim_end_matches(".gz")
        .rsplit_once('.')
        .map_or("", |parts| parts.1)
        .to_owned()
}

fn foreign(what: &str, instead: &str) -> crate::support::error::Error {
    ErrorKind::Input.error(format!(
        "this is {what}, which rpq does not read; export it as {instead}"
    ))
}

/// Names a format that we know of but do not read.
pub(in crate::io) fn refuse_foreign_format(
    path: &Path,
    head: &[u8],
    named: Option<Format>,
) -> Result<()> {
    const PLAIN: &str = "a plain or gzipped file";
    const BY_CONTENT: [(&[u8], &str, &str); 9] = [
        (
            b"PK\x03\x04",
            "a zip archive or an xlsx or ods spreadsheet",
            "CSV, unzipped",
        ),
        (b"\xd0\xcf\x11\xe0", "an xls spreadsheet", "CSV"),
        (b"PAR1\x15", "Parquet", "CSV"),
        (b"ARROW1\0", "an Arrow file", "CSV"),
        (b"SQLite format 3", "an SQLite database", "CSV"),
        (b"%PDF-", "a PDF", "CSV"),
        (b"\x28\xb5\x2f\xfd", "a zstd archive", PLAIN),
        (b"\xfd7zXZ\0", "an xz archive", PLAIN),
        (b"BZh91AY", "a bzip2 archive", PLAIN),
    ];
    const BY_ENDING: [(&[&str], &str, &str); 9] = [
        (
            &["xlsx", "xls", "xlsm", "ods", "numbers"],
            "a spreadsheet (xlsx, xls or the like)",
            "CSV",
        ),
        (&["parquet"], "Parquet", "CSV"),
        (
            &["json", "jsonl", "jsonld", "cyjs"],
            "JSON",
            "CSV, GraphML or Turtle",
        ),
        (&["gexf"], "GEXF", "GraphML or CSV"),
        (&["gml"], "GML", "GraphML or CSV"),
        (&["dot", "gv"], "a Graphviz file", "GraphML or CSV"),
        (&["net"], "a Pajek file", "GraphML or CSV"),
        (&["mtx"], "a Matrix Market file", "CSV"),
        (&["tar", "tgz", "bz2"], "an archive", PLAIN),
    ];
    let by_ending = BY_ENDING
        .iter()
        .find(|known| named.is_none() && known.0.contains(&ending(path).as_str()))
        .map(|known| (known.1, known.2));
    let by_content = || {
        BY_CONTENT
            .iter()
            .find(|known| head.starts_with(known.0))
            .map(|known| (known.1, known.2))
    };
    by_ending
        .or_else(by_content)
        .map_or(Ok(()), |(what, instead)| Err(foreign(what, instead)))
}
