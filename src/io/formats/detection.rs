//! Tells a file's format, and names those that we know of but do not read, which could otherwise
//! pass for a table.

use std::path::Path;

use crate::io::reading::FileFormat;
use crate::support::error::{Error, ErrorKind, Result};

/// A format that is not read.
struct Foreign {
    what: &'static str,
    endings: &'static [&'static str],
    /// The bytes that such a file may start with.
    signatures: &'static [&'static [u8]],
    /// What to export it as.
    instead: &'static str,
}

const PLAIN: &str = "a plain or gzipped file";
const GRAPH: &str = "GraphML or CSV";
const ANY: &str = "CSV, GraphML or Turtle";

#[rustfmt::skip]
const FOREIGN: [Foreign; 19] = [
    foreign("a spreadsheet (xlsx, xls or the like)", &["xlsx", "xls", "xlsm", "ods", "numbers"],
        &[b"\xd0\xcf\x11\xe0"], "CSV"),
    foreign("a zip archive or an xlsx or ods spreadsheet", &[], &[b"PK\x03\x04"], "CSV, unzipped"),
    foreign("Parquet", &["parquet"], &[b"PAR1\x15"], "CSV"),
    foreign("an Arrow file", &[], &[b"ARROW1\0"], "CSV"),
    foreign("an SQLite database", &[], &[b"SQLite format 3"], "CSV"),
    foreign("a PDF", &[], &[b"%PDF-"], "CSV"),
    foreign("a zstd archive", &[], &[b"\x28\xb5\x2f\xfd"], PLAIN),
    foreign("an xz archive", &[], &[b"\xfd7zXZ\0"], PLAIN),
    foreign("a bzip2 archive", &["bz2"], &[b"BZh91AY"], PLAIN),
    foreign("an archive", &["tar", "tgz"], &[], PLAIN),
    foreign("JSON", &["json", "jsonl", "jsonld", "cyjs"], &[], ANY),
    foreign("GEXF", &["gexf"], &[], GRAPH),
    foreign("GML", &["gml"], &[b"graph [", b"graph\n[", b"Creator \""], GRAPH),
    foreign("a Graphviz file", &["dot", "gv"],
        &[b"digraph ", b"digraph{", b"graph {", b"strict graph ", b"strict digraph ",
            b"/* Created by igraph"], GRAPH),
    foreign("a Pajek file", &["net"], &[b"*Vertices", b"*vertices", b"*Network"], GRAPH),
    foreign("a Matrix Market file", &["mtx"], &[b"%%MatrixMarket"], "CSV"),
    foreign("an adjacency list", &["adjlist", "lgl"], &[], GRAPH),
    foreign("a GDF file", &["gdf"], &[b"nodedef>"], GRAPH),
    foreign("a LEDA file", &[], &[b"LEDA.GRAPH"], GRAPH),
];

const XML_STARTS: [&str; 7] = [
    "<?xml",
    "<!--",
    "<!doctype",
    "<graphml",
    "<rdf:",
    "<gexf",
    "<html",
];
const JSON_STARTS: [&str; 6] = ["{\"", "{ \"", "[{", "[ {", "[[", "[\""];

/// The format that the file's ending names.
pub fn by_ending(path: &Path) -> Option<FileFormat> {
    FileFormat::named(&ending(path))
}

/// The format that the start of a text shows, or else the one that the file's ending has `named`.
pub fn by_content(head: &str, named: Option<FileFormat>) -> Result<FileFormat> {
    let lines = head.split(['\n', '\r']).map(str::trim);
    let mut content = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = content.next().unwrap_or("");

    let is_xml = starts_with_any(first, &XML_STARTS);
    let is_json = matches!(first, "{" | "[") || starts_with_any(first, &JSON_STARTS);
    let is_turtle = starts_with_any(first, &["@prefix", "@base"])
        || (starts_with_any(first, &["prefix ", "base "]) && first.ends_with('>'));
    let is_triples =
        starts_with_any(first, &["<", "_:"]) && first.ends_with('.') && first.contains("> ");

    match named {
        Some(FileFormat::RdfXml) if is_turtle => Ok(FileFormat::Turtle),
        Some(format) if format != FileFormat::Table => Ok(format),
        _ if is_xml && head.contains("<graphml") => Ok(FileFormat::GraphMl),
        _ if is_xml && head.contains(":RDF") => Ok(FileFormat::RdfXml),
        _ if is_xml => Err(unread("XML that is neither GraphML nor RDF", GRAPH)),
        _ if is_json => Err(unread("JSON", ANY)),
        None if is_turtle => Ok(FileFormat::TriG),
        None if is_triples => Ok(FileFormat::NQuads),
        None if is_networkx_adjacency(head) => Err(unread("an adjacency list", GRAPH)),
        None if is_dimacs(head) => Err(unread("a DIMACS file", GRAPH)),
        _ => Ok(FileFormat::Table),
    }
}

/// Refuses a foreign format by its first bytes or, unless a format is `named`, by its ending.
pub fn refuse_foreign_file(path: &Path, head: &[u8], named: Option<FileFormat>) -> Result<()> {
    let ending = ending(path);
    let has_ending = |known: &&Foreign| named.is_none() && known.endings.contains(&ending.as_str());
    // A table may well start with the word `digraph`, so a signature of text yields to the user.
    let counts = |signature: &[u8]| named.is_none() || !is_text(signature) || !is_text(head);
    let has_signature = |known: &&Foreign| {
        let mut signatures = known.signatures.iter();
        signatures.any(|signature| head.starts_with(signature) && counts(signature))
    };

    let by_ending = FOREIGN.iter().find(has_ending);
    match by_ending.or_else(|| FOREIGN.iter().find(has_signature)) {
        Some(known) => Err(unread(known.what, known.instead)),
        None => Ok(()),
    }
}

const fn foreign(
    what: &'static str,
    endings: &'static [&'static str],
    signatures: &'static [&'static [u8]],
    instead: &'static str,
) -> Foreign {
    Foreign {
        what,
        endings,
        signatures,
        instead,
    }
}

fn unread(what: &str, instead: &str) -> Error {
    ErrorKind::Input.error(format!(
        "this is {what}, which rpq does not read; export it as {instead}"
    ))
}

/// The file's ending, looking past `.gz`.
fn ending(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match name.to_lowercase().trim_end_matches(".gz").rsplit_once('.') {
        Some((_, ending)) => ending.into(),
        None => String::new(),
    }
}

fn starts_with_any(line: &str, words: &[&str]) -> bool {
    words.iter().any(|word| {
        let start = line.get(..word.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(word))
    })
}

fn is_text(bytes: &[u8]) -> bool {
    let is_binary = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    !bytes.iter().any(is_binary)
}

/// After comments that start with `c` comes a line such as `p sp 264346 733846`.
fn is_dimacs(head: &str) -> bool {
    let mut lines = head
        .lines()
        .filter(|line| *line != "c" && !line.starts_with("c "));
    let first = lines.next().unwrap_or("");
    let words: Vec<&str> = first.split(' ').take(5).collect();
    matches!(
        words[..],
        ["p", "sp" | "edge" | "col" | "max" | "min", _, _]
    )
}

/// NetworkX heads an adjacency list with three comments, of which the second is the time.
fn is_networkx_adjacency(head: &str) -> bool {
    let second = head.lines().nth(1).unwrap_or("");
    head.starts_with('#') && second.starts_with("# GMT ")
}
