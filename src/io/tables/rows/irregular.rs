//! The rows that are out of the ordinary: comments, headers, and rows with something amiss.

use super::later_headers::{LaterHeader, Lookout};
use super::{EdgeBatch, EndPrefixes, Filter, RowReader, SplitRecord};
use crate::io::reading::{Amendment, Column, FileWarning, Outcome, Refusal, faulty};
use crate::io::tables::description::unread;
use crate::io::tables::layout::{Head, Layout};
use crate::io::tables::roles::EdgePart;
use crate::io::tables::write::{DUPLICATES_NOTICE, is_saved_header};
use crate::support::error::{Error, Result};
use crate::support::text::{clipped, counted};

/// How a comment starts that no name does.
pub const SURE_COMMENTS: [&str; 5] = ["# ", "##", "#\t", "% ", "%%"];
/// How many later headers are each mentioned.
const MAX_MENTIONS: usize = 5;

impl<'t> SplitRecord<'t> {
    /// The row as it stands in the file.
    fn raw(&self) -> &'t str {
        self.text[self.start..self.end].trim()
    }

    fn starts_with(&self, start: &str) -> bool {
        let raw = &self.text[self.start..self.end];
        raw.trim_start().starts_with(start)
    }

    /// How many cells it has, without the empty ones at its end.
    fn filled(&self) -> usize {
        let last = (0..self.record.len()).rfind(|&column| !self.cell(column).is_empty());
        last.map_or(0, |last| last + 1)
    }

    fn faulty(&self, fault: impl std::fmt::Display) -> Error {
        let row = clipped(self.raw(), 60);
        faulty(self.record.line, format!("`{row}` {fault}"))
    }
}

impl RowReader<'_> {
    /// Whether the row is an edge after all. If not, it is dealt with here or is an error.
    #[cold]
    pub(super) fn is_edge(&mut self, row: SplitRecord<'_>, batch: &mut EdgeBatch) -> Outcome<bool> {
        let line = row.record.line;
        if self.layout.header.is_some() && line + 1 == self.layout.first_line {
            return Ok(false);
        }
        let is_above = line < self.layout.first_line;
        if !is_above && self.takes_as_header(row)? {
            self.tally.skipped += 1;
            return Ok(false);
        }

        let is_comment = row.record.is_hashed && self.options.comments != Some(false);
        if is_comment && !(is_above && self.layout.header.is_some()) {
            self.refuse_unclear_comment(row)?;
        }
        if is_comment || is_above || row.filled() == 0 {
            self.tally.asks_for_duplicates |= row.starts_with(DUPLICATES_NOTICE);
            self.tally.skipped += 1;
            return Ok(false);
        }

        self.check_cells(row)?;
        Ok(!self.takes_as_lone_node(row, batch))
    }

    fn refuse_unclear_comment(&self, row: SplitRecord<'_>) -> Outcome<()> {
        let widths = self.layout.columns.needed_cells()..=self.layout.width;
        let is_sure = SURE_COMMENTS.iter().any(|it| row.starts_with(it));
        if is_sure || self.options.comments.is_some() || !widths.contains(&row.filled()) {
            return Ok(());
        }

        let mut nodes = self.layout.first_nodes.keys().map(String::as_str);
        let has_hashtags = row.cell(self.layout.ends.target).starts_with('#')
            || nodes.any(|node| node.starts_with('#'));
        let answers = match has_hashtags {
            true => ["no", "yes"],
            false => ["yes", "no"],
        };
        Err(Refusal::new(
            row.faulty("could be a comment or an edge from a name that starts with #"),
            answers.map(|answer| Amendment::of("comments", answer)),
        ))
    }

    fn check_cells(&self, row: SplitRecord<'_>) -> Result<()> {
        let needed = self.layout.columns.needed_cells();
        if row.record.len() < needed {
            let cells = counted(row.record.len(), "cell");
            return Err(row.faulty(format!(
                "is a short row: it has {cells}, and {needed} are needed"
            )));
        }
        if row.filled() > self.layout.width {
            return Err(row.faulty(format!(
                "has {} cells, but the table has {}; quote a cell that holds the separator",
                row.filled(),
                counted(self.layout.width, "column")
            )));
        }

        if self.is_blank(row, self.layout.ends.source) {
            return Err(row.faulty("has no source"));
        }
        if self.is_blank(row, self.layout.ends.target) {
            return Err(row.faulty("has no target"));
        }
        Ok(())
    }

    /// A row with `NA` for an end, as for the root of a tree, gives only its other end.
    fn takes_as_lone_node(&mut self, row: SplitRecord<'_>, batch: &mut EdgeBatch) -> bool {
        let ends = self.layout.ends.both();
        if !ends.iter().any(|&end| self.is_missing(row, end)) {
            return false;
        }
        let prefixes = [&self.prefixes.source, &self.prefixes.target];
        for (end, prefix) in ends.into_iter().zip(prefixes) {
            if !self.is_missing(row, end) {
                batch.lone_nodes.push_after(prefix, row.cell(end));
            }
        }

        if self.tally.endless == 0 {
            self.tally.first_endless_line = row.record.line;
        }
        self.tally.endless += 1;
        self.tally.skipped += 1;
        true
    }

    fn takes_as_header(&mut self, row: SplitRecord<'_>) -> Outcome<bool> {
        if self.options.header == Some(false) || row.filled() < 2 {
            return Ok(false);
        }
        let cells: Vec<&str> = row.record.cells(row.text).collect();
        let Some(kind) = self.lookout.judge(&cells, &self.layout) else {
            return Ok(false);
        };

        let line = row.record.line;
        let report = &mut self.tally.report;
        match kind {
            LaterHeader::Repeated => self.tally.repeated_headers += 1,
            _ if row.record.is_hashed => return Ok(false),
            LaterHeader::Usual => self.follow_header(row)?,
            LaterHeader::Unknown if report.warnings.len() < MAX_MENTIONS => {
                let row = clipped(row.raw(), 60).into();
                report
                    .warnings
                    .push(FileWarning::SkippedHeader { line, row });
            }
            LaterHeader::Unknown => {}
        }
        Ok(true)
    }

    /// Reads the rows from here on by the header in this row.
    fn follow_header(&mut self, row: SplitRecord<'_>) -> Outcome<()> {
        let is_numbered =
            |role: &EdgePart| matches!(role.wanted(self.options), Some(Column::Numbered(_)));
        if self.layout.header.is_some() && EdgePart::ALL.iter().any(is_numbered) {
            let fault = "is the header of another table, whose columns may be in another order; \
                         choose columns by name, or load the tables apart";
            return Err(row.faulty(fault).into());
        }

        let line = row.record.line;
        let head = Head {
            text: &row.text[row.start..],
            line,
            is_all: self.is_all,
        };
        let mut layout = Layout::after_header(&head, self.layout.separator, self.options)?;

        let id_spaces = EndPrefixes::of(&layout);
        if self.prefixes != EndPrefixes::default() {
            self.prefixes = id_spaces;
        } else if id_spaces != EndPrefixes::of(&self.layout) {
            let fault = "is the header of another table, with other id spaces; \
                         put first a table whose two ends are in different spaces";
            return Err(row.faulty(fault).into());
        }

        let report = &mut self.tally.report;
        if report.notes.len() < MAX_MENTIONS {
            let note = format!("Line {line} is another header, which the rows below it follow.");
            report.notes.push(note);
        }
        for column in unread(&layout) {
            if !report.unread.contains(&column) {
                report.unread.push(column);
            }
        }

        layout.first_nodes = std::mem::take(&mut self.layout.first_nodes);
        self.is_saved = is_saved_header(layout.header.as_deref());
        self.lookout = Lookout::new(&layout);
        self.filter = Filter::of(self.options, &layout).map_err(|error| faulty(line, error))?;
        self.layout = layout;
        Ok(())
    }
}
