//! The options of `load`, and telling a file's format.

use std::path::Path;

use encoding_rs::Encoding;
use oxrdfio::RdfFormat;

use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, suggestion};

/// As they are typed; one that takes a value ends in `=`.
pub const LOAD_OPTIONS: [&str; 13] = [
    "source=",
    "label=",
    "target=",
    "weight=",
    "node=",
    "format=",
    "encoding=",
    "separator=",
    "header=",
    "decimal=",
    "comments=",
    "undirected",
    "duplicates",
];

const FORMATS: [(&[&str], Format); 9] = [
    (&["csv", "tsv", "table", "tab"], Format::Table),
    (&["sif"], Format::Sif),
    (&["graphml"], Format::GraphMl),
    (&["turtle", "ttl"], Format::Rdf(RdfFormat::Turtle)),
    (
        &["ntriples", "nt", "n-triples"],
        Format::Rdf(RdfFormat::NTriples),
    ),
    (&["nquads", "nq", "n-quads"], Format::Rdf(RdfFormat::NQuads)),
    (&["trig"], Format::Rdf(RdfFormat::TriG)),
    (
        &["rdfxml", "rdf", "rdf/xml", "rdf-xml", "owl"],
        Format::Rdf(RdfFormat::RdfXml),
    ),
    (&["snapshot", "rpqg"], Format::Snapshot),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Table,
    Sif,
    GraphMl,
    Rdf(RdfFormat),
    Snapshot,
}

#[derive(Debug, Clone, Default)]
pub struct LoadOptions {
    /// For source, label, target and weight: a name, a number from 1, or `none`.
    pub columns: [Option<String>; 4],
    pub node: Option<String>,
    pub format: Option<Format>,
    pub encoding: Option<&'static Encoding>,
    pub separator: Option<u8>,
    pub header: Option<bool>,
    pub decimal_comma: Option<bool>,
    pub comments: Option<bool>,
    pub undirected: bool,
    pub duplicates: bool,
    /// The command as typed, which advice extends into the line that would settle a doubt.
    pub command: String,
    given: Vec<&'static str>,
}

impl LoadOptions {
    pub fn set(&mut self, name: &str, value: Option<&str>) -> Result<()> {
        let Some(option) = LOAD_OPTIONS
            .into_iter()
            .find(|option| option.trim_end_matches('=').eq_ignore_ascii_case(name))
        else {
            let near = suggestion(
                name,
                LOAD_OPTIONS.map(|option| option.trim_end_matches('=')),
            );
            return Err(ErrorKind::Syntax.error(format!(
                "`load` has no option `{}`{near}",
                clipped(name, 40)
            )));
        };
        if option.ends_with('=') && value.is_none() {
            return Err(ErrorKind::Syntax.error(format!("`{option}` needs a value")));
        }
        let (text, lower) = (
            value.unwrap_or("yes"),
            value.unwrap_or("yes").to_lowercase(),
        );
        let wrong = |choices: &str| {
            ErrorKind::Syntax.error(format!(
                "`{option}` takes {choices}, not `{}`",
                clipped(text, 40)
            ))
        };
        let yes = || match lower.as_str() {
            "yes" | "true" | "on" => Ok(true),
            "no" | "false" | "off" => Ok(false),
            _ => Err(wrong("yes or no")),
        };
        match option {
            "node=" => self.node = Some(text.into()),
            "format=" => {
                self.format = Some(Format::named(&lower).ok_or_else(|| {
                    wrong(&format!(
                        "one of {}",
                        FORMATS.map(|format| format.0[0]).join(", ")
                    ))
                })?);
                self.separator = self.separator.or((lower == "tsv").then_some(b'\t'));
            }
            "encoding=" => {
                let label = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
                let known = label(&lower)
                    .or_else(|| label(&lower.replace('-', "")))
                    .or_else(|| label(&lower.replace("utf16", "utf-16")));
                self.encoding = Some(known.ok_or_else(|| {
                    wrong("a name such as utf-8, utf-16le, windows-1252 or shift_jis")
                })?);
            }
            "separator=" => {
                self.separator = Some(match lower.as_bytes() {
                    b"comma" => b',',
                    b"tab" | b"\\t" | b"\t" => b'\t',
                    b"semicolon" => b';',
                    b"pipe" => b'|',
                    b"space" | b"spaces" | b" " => b' ',
                    [mark] if mark.is_ascii_punctuation() && *mark != b'"' => *mark,
                    _ => {
                        return Err(wrong(
                            "comma, tab, semicolon, pipe, space or one punctuation mark",
                        ));
                    }
                });
            }
            "decimal=" if matches!(lower.as_str(), "comma" | "," | "point" | ".") => {
                self.decimal_comma = Some(lower == "comma" || lower == ",")
            }
            "decimal=" => return Err(wrong("point or comma")),
            "header=" => self.header = Some(yes()?),
            "comments=" => self.comments = Some(yes()?),
            "undirected" => self.undirected = yes()?,
            "duplicates" => self.duplicates = yes()?,
            column => LOAD_OPTIONS
                .iter()
                .zip(&mut self.columns)
                .filter(|(name, _)| **name == column)
                .for_each(|(_, slot)| *slot = Some(text.into())),
        }
        self.given.push(option);
        Ok(())
    }

    /// The `load` line with `more` options, for advice.
    pub(super) fn line_with(&self, more: &str) -> String {
        format!("`{} {more}`", self.command)
    }

    /// An option that the format ignores would be a silent misreading of the user.
    pub(super) fn check_apply_to(&self, format: Format) -> Result<()> {
        let (name, applying): (&str, &[&str]) = match format {
            Format::Table => ("a table", &LOAD_OPTIONS),
            Format::Sif => ("SIF", &["format=", "encoding=", "undirected", "duplicates"]),
            Format::GraphMl => (
                "GraphML",
                &[
                    "format=",
                    "encoding=",
                    "undirected",
                    "duplicates",
                    "node=",
                    "label=",
                    "weight=",
                    "decimal=",
                ],
            ),
            Format::Rdf(_) => ("RDF", &["format=", "encoding=", "undirected", "duplicates"]),
            Format::Snapshot => ("a snapshot", &["format="]),
        };
        match self.given.iter().find(|option| {
            !applying.contains(option) || (format == Format::Table && **option == "node=")
        }) {
            Some(option) => {
                Err(ErrorKind::Usage.error(format!("`{option}` does not apply to {name}")))
            }
            None => Ok(()),
        }
    }
}

impl Format {
    fn named(name: &str) -> Option<Self> {
        FORMATS
            .iter()
            .find(|format| format.0.contains(&name))
            .map(|format| format.1)
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(&ending(path))
    }

    /// The format that the content shows, or else the one that the file's ending names.
    pub(super) fn of_text(by_ending: Option<Self>, head: &str) -> Result<Self> {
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
            Some(Self::Rdf(RdfFormat::RdfXml)) if is_turtle => Self::Rdf(RdfFormat::Turtle),
            Some(format) if format != Self::Table => format,
            _ if is_xml && head.contains("<graphml") => Self::GraphMl,
            _ if is_xml && head.contains(":RDF") => Self::Rdf(RdfFormat::RdfXml),
            _ if is_xml => {
                return Err(foreign(
                    "XML that is neither GraphML nor RDF",
                    "GraphML or CSV",
                ));
            }
            _ if is_json => return Err(foreign("JSON", "CSV, GraphML or Turtle")),
            None if is_turtle => Self::Rdf(RdfFormat::TriG),
            None if is_triples => Self::Rdf(RdfFormat::NQuads),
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
pub(super) fn refuse_foreign_format(path: &Path, head: &[u8], named: Option<Format>) -> Result<()> {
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
