//! Cytoscape's simple interaction format: a source, a label and any number of targets on each line.

use crate::io::reading::{Amendment, Job, Outcome, Refusal, faulty, is_number};
use crate::io::tables::{Head, Opening, is_triple_header, opening};
use crate::io::text::TextStream;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::clipped;

/// Reads the lines of a file one by one.
struct Reader<'a, 'b> {
    job: &'a mut Job<'b>,
    /// The format's own rule: with a tab anywhere, names may hold spaces.
    has_tabs: bool,
    /// What the first row is; `None` once it has been read.
    opening: Option<Opening>,
    /// The header's names, which come again where files were joined.
    header: Vec<String>,
    line: u64,
    rows: usize,
    /// How many rows have a number for their second and last target.
    weighted_rows: usize,
}

/// Reads a file. The format has no header, but many files do.
pub fn read(stream: &mut TextStream, job: &mut Job<'_>) -> Outcome<()> {
    let mut text = String::new();
    let mut is_all = stream.extend(&mut text)?;
    let mut reader = Reader::new(&text, job);

    loop {
        let whole = if is_all {
            text.len()
        } else {
            whole_lines(&text)
        };
        for row in text[..whole].lines().flat_map(|row| row.split('\r')) {
            reader.take(row)?;
        }
        if is_all || reader.job.has_enough() {
            return Ok(reader.finish()?);
        }
        text.drain(..whole);
        is_all = stream.extend(&mut text)?;
    }
}

/// The length of the lines that surely end within the text: a last CR may have its LF to come.
fn whole_lines(text: &str) -> usize {
    let last_end = text.trim_end_matches('\r').rfind(['\n', '\r']);
    last_end.map_or(0, |at| at + 1)
}

impl<'a, 'b> Reader<'a, 'b> {
    fn new(start: &str, job: &'a mut Job<'b>) -> Self {
        let has_tabs = start.contains('\t');
        let head = Head {
            text: start,
            line: 1,
            is_all: true,
        };
        let opening = match job.options.header {
            Some(true) => Opening::TripleHeader,
            Some(false) => Opening::Edge,
            None => opening(&head, if has_tabs { b'\t' } else { b' ' }, job.options),
        };

        Self {
            job,
            has_tabs,
            opening: Some(opening),
            header: Vec::new(),
            line: 0,
            rows: 0,
            weighted_rows: 0,
        }
    }

    fn take(&mut self, row: &str) -> Outcome<()> {
        self.line += 1;
        self.has_tabs |= row.contains('\t');
        let separator = if self.has_tabs { '\t' } else { ' ' };
        let cells = row.trim_start_matches('\u{feff}').split(separator);
        let names: Vec<&str> = cells.map(str::trim).filter(|it| !it.is_empty()).collect();

        let is_comment = |first: &&str| *first == "#" || first.starts_with("# ");
        if names.first().is_none_or(is_comment) || self.is_header(&names, row)? {
            self.job.report.skipped += 1;
            return Ok(());
        }

        match names[..] {
            [source, label, ref targets @ ..] if !targets.is_empty() => {
                for target in targets {
                    self.job.add_triple(source, label, target)?;
                }
                self.rows += 1;
                if let [target, last] = targets {
                    let is_weight = is_number(last) && (last.contains('.') || !is_number(target));
                    self.weighted_rows += usize::from(is_weight);
                }
            }
            [lone] => {
                self.job.builder.nodes.intern(lone)?;
            }
            _ => {
                let row = clipped(row, 60);
                let message =
                    format!("`{row}` is a short row: it has a source and a label but no target");
                return Err(faulty(self.line, message).into());
            }
        }
        Ok(())
    }

    fn is_header(&mut self, names: &[&str], row: &str) -> Outcome<bool> {
        let line = self.line;
        let Some(opening) = self.opening.take() else {
            let is_new = |name: &&str| self.job.builder.nodes.find(name).is_none();
            let may_have_header = self.job.options.header != Some(false);
            let is_another = may_have_header && is_triple_header(names) && is_new(&names[0]);
            return Ok(is_another || self.header == names);
        };

        let row = clipped(row, 60);
        // Such a header is a comment to a table, which has then judged the row below it.
        let is_hashed_header = names[0].starts_with('#') && is_triple_header(names);
        match opening {
            Opening::Edge if !is_hashed_header => return Ok(false),
            Opening::Doubtful if !is_hashed_header => {
                let reason =
                    format!("line {line} (`{row}`) was read as an edge, but may be a header");
                self.job.doubt(reason, [Amendment::of("header", "yes")]);
                return Ok(false);
            }
            Opening::OtherHeader => {
                let message = format!(
                    "`{row}` is the header of a table, whose columns are not those of SIF \
                     (header=no makes it an edge)"
                );
                let as_table = Amendment::of("format", "csv");
                return Err(Refusal::new(faulty(line, message), [as_table]));
            }
            _ => {}
        }

        self.header = names.iter().map(|name| name.to_string()).collect();
        let note = format!("Line {line} was read as a header; header=no makes it an edge.");
        self.job.report.notes.push(note);
        Ok(true)
    }

    fn finish(self) -> Result<()> {
        if self.job.builder.nodes.len() == 0 {
            return Err(ErrorKind::Input.error("the file is empty: it has no rows"));
        }
        if self.rows > 0 && self.weighted_rows == self.rows {
            let reason = "each row ends in a number, which SIF reads as a second target, \
                          but it may be a weight";
            self.job
                .doubt(reason.into(), [Amendment::of("format", "csv")]);
        }

        let report = &mut self.job.report;
        report.read_as = "Cytoscape SIF".into();
        report.took("source", "column 1");
        report.took("label", "column 2");
        report.took("target", "each further column");
        Ok(())
    }
}
