//! Checks a table's rows against its layout and gathers them as edges, a batch at a time.

mod batch;
mod filter;
mod id_spaces;
mod irregular;
mod later_headers;

use batch::Details;
pub use batch::{EdgeBatch, TextBuffer};
use filter::Filter;
use id_spaces::EndPrefixes;
pub use irregular::SURE_COMMENTS;
use later_headers::Lookout;

use super::layout::Layout;
use super::records::{NoRecord, Record, RecordSplitter};
use super::write::{is_saved_header, unguarded};
use crate::engine::graph::{self, DEFAULT_LABEL};
use crate::io::reading::{
    Amendment, FileWarning, Job, LoadOptions, LoadReport, Outcome, Refusal, WeightReader, faulty,
    is_missing,
};
use crate::io::text::TextStream;
use crate::support::decimal::Decimal;
use crate::support::error::{Error, Result};
use crate::support::text::clipped;

/// Reads the rows of a table.
pub struct RowReader<'a> {
    options: &'a LoadOptions,
    /// That of the latest header.
    layout: Layout,
    prefixes: EndPrefixes,
    /// Whether the header is the one that `save` writes, so that its guards are taken off.
    is_saved: bool,
    lookout: Lookout,
    filter: Option<Filter<'a>>,
    splitter: RecordSplitter,
    weights: WeightReader,
    /// Read from the file but not yet split.
    text: String,
    is_all: bool,
    tally: RowCounts,
}

/// What has been done to rows so far.
#[derive(Debug, Default)]
struct RowCounts {
    skipped: usize,
    filtered: usize,
    repeated_headers: usize,
    unlabelled: usize,
    unguarded: usize,
    undirected: usize,
    endless: usize,
    first_endless_line: u64,
    asks_for_duplicates: bool,
    /// What later headers have to add to the report.
    report: LoadReport,
}

/// A record, with the text that it was split from.
#[derive(Clone, Copy)]
struct SplitRecord<'t> {
    record: &'t Record,
    text: &'t str,
    start: usize,
    end: usize,
}

impl<'t> SplitRecord<'t> {
    #[inline]
    fn cell(&self, column: usize) -> &'t str {
        self.record.cell(self.text, column)
    }
}

impl<'a> RowReader<'a> {
    /// `head` is the text from the start of the file, which ends with it if `is_all`.
    pub fn new(
        layout: Layout,
        options: &'a LoadOptions,
        head: String,
        is_all: bool,
    ) -> Result<Self> {
        let mut weights = WeightReader::new(options);
        if layout.separator == b';' {
            weights.expect_comma();
        }
        let id_spaces = EndPrefixes::of(&layout);

        Ok(Self {
            options,
            filter: Filter::of(options, &layout)?,
            prefixes: Some(id_spaces)
                .filter(EndPrefixes::differ)
                .unwrap_or_default(),
            is_saved: is_saved_header(layout.header.as_deref()),
            lookout: Lookout::new(&layout),
            splitter: RecordSplitter::new(layout.separator),
            layout,
            weights,
            text: head,
            is_all,
            tally: RowCounts::default(),
        })
    }

    /// The edges of the text at hand, after which it reads on; `None` at the end.
    pub fn next_batch(&mut self, stream: &mut TextStream) -> Outcome<Option<EdgeBatch>> {
        if self.is_all && self.text.is_empty() {
            return Ok(None);
        }
        let mut text = std::mem::take(&mut self.text);
        let mut batch = EdgeBatch::default();
        let mut record = Record::default();
        let mut start = 0;

        let stop = loop {
            let end = match self.splitter.split(&text, start, self.is_all, &mut record) {
                Ok(end) => end,
                Err(stop) => break stop,
            };
            let row = SplitRecord {
                record: &record,
                text: &text,
                start,
                end,
            };
            self.take(row, &mut batch)?;
            start = end;
        };

        text.drain(..start);
        if stop == NoRecord::UnclosedQuote || text.len() > stream.max_line_bytes() {
            return Err(unclosed_quote(self.splitter.line).into());
        }
        if !self.is_all {
            self.is_all = stream.extend(&mut text)?;
        }
        self.text = text;
        Ok(Some(batch))
    }

    /// Reports what was done to the rows.
    pub fn finish(self, job: &mut Job<'_>) -> Outcome<()> {
        if self.prefixes != EndPrefixes::default() {
            let note = "Each id has its id space before it, as the ends are in different ones.";
            job.report.notes.push(note.into());
            job.builder.metadata.id_spaces = graph::IdSpaces::Prefixed;
        } else if let Some(space) = EndPrefixes::of(&self.layout).common() {
            job.builder.metadata.id_spaces = graph::IdSpaces::Only(space.into());
        }
        self.tally.report_to(job);
        self.weights.finish(job)
    }

    #[inline]
    fn take(&mut self, row: SplitRecord<'_>, batch: &mut EdgeBatch) -> Outcome<()> {
        let record = row.record;
        let layout = &self.layout;
        let source = row.cell(layout.ends.source);
        let target = row.cell(layout.ends.target);

        let is_ordinary = record.len() == layout.width
            && !record.is_hashed
            && record.line >= layout.first_line
            && !source.is_empty()
            && !target.is_empty()
            && !(layout.marks_missing && (is_missing(source) || is_missing(target)))
            && !self.lookout.suspects(source, target);
        if !is_ordinary && !self.is_edge(row, batch)? {
            return Ok(());
        }

        if let Some(filter) = &self.filter
            && !filter.passes(row)?
        {
            self.tally.filtered += 1;
            return Ok(());
        }

        let label = self.label(row);
        let details = Details {
            weight: self.weight(row)?,
            line: record.line,
            is_undirected: self.options.undirected || self.is_undirected(row)?,
        };
        self.tally.undirected += usize::from(details.is_undirected);

        let source = self.name(source);
        let target = self.name(target);
        batch.ends.push_after(&self.prefixes.source, source);
        batch.ends.push_after(&self.prefixes.target, target);
        batch.labels.push(label);
        batch.details.push(details);
        Ok(())
    }

    #[inline]
    fn label<'t>(&mut self, row: SplitRecord<'t>) -> &'t str {
        let Some(column) = self.layout.columns.label else {
            return DEFAULT_LABEL;
        };
        let label = row.cell(column);
        if self.is_blank(row, column) || (is_missing(label) && self.is_missing(row, column)) {
            self.tally.unlabelled += 1;
            return DEFAULT_LABEL;
        }
        self.name(label)
    }

    #[inline]
    fn weight(&mut self, row: SplitRecord<'_>) -> Outcome<Decimal> {
        let Some(column) = self.layout.columns.weight else {
            return Ok(self.options.unit_weight()?);
        };
        let line = row.record.line;
        let weight = self.weights.read(row.cell(column), line);
        weight.map_err(|error| Refusal::new(faulty(line, error), [self.without_weights()]))
    }

    /// Without a header, the other columns are named too, as they might otherwise shift.
    #[cold]
    fn without_weights(&self) -> Amendment {
        let columns = self.layout.columns;
        let mut amendment = Amendment::default();
        if self.layout.header.is_none() && self.options.source.is_none() {
            amendment = amendment.with("source", self.layout.ends.source + 1);
            if let Some(label) = columns.label {
                amendment = amendment.with("label", label + 1);
            }
            amendment = amendment.with("target", self.layout.ends.target + 1);
        }
        amendment.with("weight", "none")
    }

    #[inline]
    fn is_undirected(&self, row: SplitRecord<'_>) -> Result<bool> {
        let Some(column) = self.layout.direction else {
            return Ok(false);
        };
        let cell = row.cell(column);
        match cell.to_ascii_lowercase().as_str() {
            "undirected" | "mutual" => Ok(true),
            "directed" | "" => Ok(false),
            _ => {
                let cell = clipped(cell, 40);
                let message = format!("the direction `{cell}` is neither Directed nor Undirected");
                Err(faulty(row.record.line, message))
            }
        }
    }

    /// Whether a cell is empty. In a table that `save` wrote, `""` is a name.
    #[inline]
    fn is_blank(&self, row: SplitRecord<'_>, column: usize) -> bool {
        row.cell(column).is_empty() && !(self.is_saved && row.record.is_quoted(column))
    }

    /// Whether a cell is R's `NA` or the like, and not a name.
    fn is_missing(&self, row: SplitRecord<'_>, column: usize) -> bool {
        self.layout.marks_missing && is_missing(row.cell(column)) && !row.record.is_quoted(column)
    }

    #[inline]
    fn name<'t>(&mut self, cell: &'t str) -> &'t str {
        let name = if self.is_saved { unguarded(cell) } else { cell };
        self.tally.unguarded += usize::from(name.len() < cell.len());
        name
    }
}

/// The error for a quoted cell that runs on from this line to the end of the file.
pub fn unclosed_quote(line: u64) -> Error {
    let message = "a quote opens here and is never closed; \
                   within a quoted cell, write a quote twice";
    faulty(line, message)
}

impl RowCounts {
    fn report_to(self, job: &mut Job<'_>) {
        job.builder.metadata.keeps_duplicates |= self.asks_for_duplicates;

        let report = &mut job.report;
        report.skipped = self.skipped + self.filtered;
        report.notices = usize::from(self.asks_for_duplicates);
        report.notes.extend(self.report.notes);
        report.warnings.extend(self.report.warnings);
        for column in self.report.unread {
            if !report.unread.contains(&column) {
                report.unread.push(column);
            }
        }

        let unlabelled = format!("had no label and got `{DEFAULT_LABEL}`");
        let unguarded = "lost the apostrophe that kept a spreadsheet from reading a formula";
        report.note_count(self.filtered, "row", "did not pass `where`");
        report.note_count(self.repeated_headers, "row", "repeated the header");
        report.note_count(self.undirected, "undirected row", "gave an edge each way");
        report.note_count(self.unlabelled, "row", &unlabelled);
        report.note_count(self.unguarded, "name", unguarded);
        if self.endless > 0 {
            report.warnings.push(FileWarning::MissingEnds {
                count: self.endless,
                line: self.first_endless_line,
            });
        }
    }
}
