//! Checks a table's rows against its layout and gathers them as edges, a batch at a time.

use super::headers::{LABEL, ROLES, SOURCE, TARGET, WEIGHT};
use super::layout::Layout;
use super::records::{Record, Splitter, Stop};
use super::write::{DUPLICATES_NOTICE, unguarded};
use crate::engine::graph::{Builder, DEFAULT_LABEL};
use crate::io::reading::WeightReader;
use crate::io::text_stream::{TextStream, longest_line};
use crate::io::{LoadOptions, LoadReport, faulty};
use crate::support::decimal::Decimal;
use crate::support::error::{Error, Result};
use crate::support::text::{clipped, counted};

/// Edges whose names have yet to be numbered.
#[derive(Debug, Default)]
pub struct Batch {
    /// The sources and targets in turn, and the labels.
    nodes: Texts,
    labels: Texts,
    /// The weight, the line, and whether the edge goes both ways.
    rows: Vec<(Decimal, u64, bool)>,
}

#[derive(Debug, Default)]
struct Texts {
    text: String,
    ends: Vec<usize>,
}

impl Texts {
    #[inline]
    fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    fn iter(&self) -> impl Iterator<Item = &str> {
        self.ends.iter().scan(0, |start, &end| {
            Some(&self.text[std::mem::replace(start, end)..end])
        })
    }
}

impl Batch {
    pub fn add_to(&self, builder: &mut Builder) -> Result<()> {
        let (nodes, labels) = (
            builder.nodes.intern_all(self.nodes.iter())?,
            builder.labels.intern_all(self.labels.iter())?,
        );
        for ((&[source, target], label), &(weight, line, both_ways)) in
            nodes.as_chunks().0.iter().zip(labels).zip(&self.rows)
        {
            let add = if both_ways {
                Builder::add_both_ways
            } else {
                Builder::add_interned
            };
            add(builder, source, label, target, weight).map_err(|error| faulty(line, error))?;
        }
        Ok(())
    }
}

pub struct RowReader<'a> {
    layout: &'a Layout,
    options: &'a LoadOptions,
    splitter: Splitter,
    weights: WeightReader<'a>,
    /// Read from the file but not yet split.
    text: String,
    is_all: bool,
    /// Whether the header is the one that `save` writes, so that its guards are taken off.
    is_our_own: bool,
    needed_cells: usize,
    pub asks_for_duplicates: bool,
    skipped: usize,
    unlabelled: usize,
    unguarded: usize,
    both_ways: usize,
}

impl<'a> RowReader<'a> {
    pub fn new(layout: &'a Layout, options: &'a LoadOptions, head: String, is_all: bool) -> Self {
        Self {
            layout,
            options,
            splitter: Splitter::new(layout.separator),
            weights: WeightReader::new(options),
            text: head,
            is_all,
            is_our_own: layout
                .header
                .as_ref()
                .is_some_and(|header| *header == ROLES),
            needed_cells: layout
                .columns
                .iter()
                .flatten()
                .max()
                .map_or(0, |last| last + 1),
            asks_for_duplicates: false,
            skipped: 0,
            unlabelled: 0,
            unguarded: 0,
            both_ways: 0,
        }
    }

    pub fn next_batch(&mut self, stream: &mut TextStream) -> Result<Option<Batch>> {
        if self.is_all && self.text.is_empty() {
            return Ok(None);
        }
        let (mut text, mut batch, mut record, mut at) = (
            std::mem::take(&mut self.text),
            Batch::default(),
            Record::default(),
            0,
        );
        let stop = loop {
            match self.splitter.split(&text, at, self.is_all, &mut record) {
                Ok(end) => {
                    self.take(&record, &text, at..end, &mut batch)?;
                    at = end;
                }
                Err(stop) => break stop,
            }
        };
        text.drain(..at);
        if stop == Stop::UnclosedQuote || text.len() > longest_line(stream.limits()) {
            return Err(faulty(
                self.splitter.line,
                "a quote opens here and is never closed; within a quoted cell, write a quote twice",
            ));
        }
        // Doubling keeps one very long record from being split over and over.
        let doubled = 2 * text.len();
        while !self.is_all && text.len() <= doubled {
            self.is_all = !stream.append_to(&mut text)?;
        }
        self.text = text;
        Ok(Some(batch))
    }

    #[inline]
    fn take(
        &mut self,
        record: &Record,
        text: &str,
        span: std::ops::Range<usize>,
        batch: &mut Batch,
    ) -> Result<()> {
        let layout = self.layout;
        let cell = |role: usize| layout.columns[role].map(|column| record.cell(text, column));
        let (source, target) = (cell(SOURCE).unwrap_or(""), cell(TARGET).unwrap_or(""));
        let is_ordinary = record.len() == layout.width
            && !record.is_hashed
            && record.line >= layout.first_line
            && !source.is_empty()
            && !target.is_empty();
        let repeats_header = layout.header.as_ref().is_some_and(|header| {
            layout.columns[SOURCE]
                .is_some_and(|column| header.get(column).is_some_and(|name| name == source))
        });
        if (!is_ordinary || repeats_header) && !self.is_edge(record, text, text[span].trim())? {
            return Ok(());
        }
        let label = match cell(LABEL) {
            Some("") if !(self.is_our_own && record.is_filled(LABEL)) => {
                self.unlabelled += 1;
                DEFAULT_LABEL
            }
            label => label.unwrap_or(DEFAULT_LABEL),
        };
        let weight = cell(WEIGHT).map_or(Ok(Decimal::ONE), |weight| {
            self.weights.read(weight, record.line)
        })?;
        let both_ways = self.options.undirected
            || layout.direction.map_or(Ok(false), |column| {
                is_undirected(record.cell(text, column), record.line)
            })?;
        self.both_ways += usize::from(both_ways);
        batch.nodes.push(self.name(source));
        batch.nodes.push(self.name(target));
        batch.labels.push(self.name(label));
        batch.rows.push((weight, record.line, both_ways));
        Ok(())
    }

    #[inline]
    fn name<'t>(&mut self, cell: &'t str) -> &'t str {
        let name = if self.is_our_own {
            unguarded(cell)
        } else {
            cell
        };
        self.unguarded += usize::from(name.len() < cell.len());
        name
    }

    /// For a row that is out of the ordinary: whether it is an edge, something to skip, or an error.
    #[cold]
    fn is_edge(&mut self, record: &Record, text: &str, raw: &str) -> Result<bool> {
        let (layout, options) = (self.layout, self.options);
        let filled = (0..record.len())
            .rev()
            .find(|&column| !record.cell(text, column).is_empty())
            .map_or(0, |last| last + 1);
        let refused = |fault: String| {
            Err::<bool, Error>(faulty(
                record.line,
                format!("`{}` {fault}", clipped(raw, 60)),
            ))
        };
        let is_comment = record.is_hashed && options.comments != Some(false);
        let is_header = layout.header.as_ref().is_some_and(|header| {
            record.line + 1 == layout.first_line
                || record.cells(text).eq(header.iter().map(String::as_str)) && layout.width > 2
        });
        let could_be_edge = (self.needed_cells..=layout.width).contains(&filled)
            && !["# ", "##", "#\t", "% ", "%%"]
                .iter()
                .any(|mark| raw.starts_with(mark));
        if is_comment
            && could_be_edge
            && !is_header
            && options.comments.is_none()
            && (record.line >= layout.first_line || layout.header.is_none())
        {
            let (yes, no) = (
                options.line_with("comments=yes"),
                options.line_with("comments=no"),
            );
            return refused(format!(
                "could be a comment or an edge from a name that starts with #; say which with {yes} or {no}"
            ));
        }
        if is_comment || is_header || filled == 0 || record.line < layout.first_line {
            self.asks_for_duplicates |= raw.starts_with(DUPLICATES_NOTICE);
            self.skipped += usize::from(!is_header || record.line >= layout.first_line);
            return Ok(false);
        }
        if record.len() < self.needed_cells {
            return refused(format!(
                "is a short row: it has {}, and {} are needed",
                counted(record.len(), "cell"),
                self.needed_cells
            ));
        }
        if filled > layout.width {
            return refused(format!(
                "has {filled} cells, but the table has {}; quote a cell that holds the separator",
                counted(layout.width, "column")
            ));
        }
        let is_blank = |role: &usize| {
            layout.columns[*role].is_some_and(|column| {
                record.cell(text, column).is_empty()
                    && !(self.is_our_own && record.is_filled(column))
            })
        };
        [SOURCE, TARGET]
            .into_iter()
            .find(is_blank)
            .map_or(Ok(true), |role| refused(format!("has no {}", ROLES[role])))
    }

    pub fn finish(self, report: &mut LoadReport) -> Result<()> {
        report.skipped = self.skipped;
        report.notices = usize::from(self.asks_for_duplicates);
        let notes = [
            (
                self.both_ways,
                "undirected row",
                "gave an edge each way".into(),
            ),
            (
                self.unlabelled,
                "row",
                format!("had no label and got `{DEFAULT_LABEL}`"),
            ),
            (
                self.unguarded,
                "name",
                "lost the apostrophe that kept a spreadsheet from reading a formula".into(),
            ),
        ];
        report.notes.extend(
            notes
                .into_iter()
                .filter(|note| note.0 > 0)
                .map(|(count, noun, what)| format!("{} {what}.", counted(count, noun))),
        );
        self.weights.finish(report)
    }
}

fn is_undirected(cell: &str, line: u64) -> Result<bool> {
    match cell.to_ascii_lowercase().as_str() {
        "undirected" | "mutual" => Ok(true),
        "directed" | "" => Ok(false),
        _ => Err(faulty(
            line,
            format!(
                "the direction `{}` is neither Directed nor Undirected",
                clipped(cell, 40)
            ),
        )),
    }
}
