//! Checks a node table's rows against its layout and gathers their values, a batch at a time.

use super::batch::{FieldValues, NodeBatch};
use super::layout::NodeLayout;
use super::plan::{AttributeField, CellForm};
use crate::io::reading::{
    LoadOptions, Outcome, faulty, is_missing, is_missing_number, parts, with_plain_point,
};
use crate::io::tables::records::{NoRecord, Record, RecordSplitter};
use crate::io::tables::rows::{SURE_COMMENTS, unclosed_quote};
use crate::io::tables::write::unguarded;
use crate::io::text::TextStream;
use crate::support::error::Result;
use crate::support::text::{clipped, counted};

/// Reads the rows of a node table.
pub struct NodeRowReader<'a> {
    layout: &'a NodeLayout,
    options: &'a LoadOptions,
    /// What goes before each id.
    prefix: &'a str,
    splitter: RecordSplitter,
    /// Read from the file but not yet split.
    text: String,
    is_all: bool,
}

impl<'a> NodeRowReader<'a> {
    /// `head` is the text from the start of the file, which ends with it if `is_all`.
    pub fn new(
        layout: &'a NodeLayout,
        options: &'a LoadOptions,
        prefix: &'a str,
        head: String,
        is_all: bool,
    ) -> Self {
        Self {
            layout,
            options,
            prefix,
            splitter: RecordSplitter::new(layout.separator),
            text: head,
            is_all,
        }
    }

    /// The nodes of the text at hand, after which it reads on; `None` at the end.
    pub fn next_batch(&mut self, stream: &mut TextStream) -> Outcome<Option<NodeBatch>> {
        if self.is_all && self.text.is_empty() {
            return Ok(None);
        }
        let mut batch = NodeBatch::default();
        let field_count = self.layout.fields.len();
        batch.values.resize_with(field_count, FieldValues::default);
        let mut record = Record::default();
        let mut start = 0;

        let stop = loop {
            let text = &self.text;
            let end = match self.splitter.split(text, start, self.is_all, &mut record) {
                Ok(end) => end,
                Err(stop) => break stop,
            };
            if self.is_ordinary(&record) || self.is_node(&record, text[start..end].trim())? {
                self.take(&record, &mut batch);
            }
            start = end;
        };

        self.text.drain(..start);
        if stop == NoRecord::UnclosedQuote || self.text.len() > stream.max_line_bytes() {
            return Err(unclosed_quote(self.splitter.line).into());
        }
        if !self.is_all {
            self.is_all = stream.extend(&mut self.text)?;
        }
        Ok(Some(batch))
    }

    #[inline]
    fn is_ordinary(&self, record: &Record) -> bool {
        let layout = self.layout;
        let id = record.cell(&self.text, layout.id);
        let heading = layout.header.as_ref().and_then(|it| it.get(layout.id));

        record.len() == layout.width
            && !record.is_hashed
            && record.line >= layout.first_line
            && !id.is_empty()
            && heading.is_none_or(|heading| heading != id)
    }

    /// Whether a row that is out of the ordinary is a node after all. If not, it is skipped or is
    /// an error.
    #[cold]
    fn is_node(&self, record: &Record, raw: &str) -> Result<bool> {
        let layout = self.layout;
        let cell = |column: usize| record.cell(&self.text, column);
        let fault = |fault: &str| faulty(record.line, format!("`{}` {fault}", clipped(raw, 60)));

        let is_quoted_id = layout.is_saved && record.is_quoted(layout.id);
        let last_filled = (0..record.len()).rfind(|&column| !cell(column).is_empty());
        let filled = last_filled.map_or(0, |last| last + 1);
        let repeats = |header: &Vec<String>| record.cells(&self.text).eq(header);
        let is_no_node = filled == 0 || layout.header.as_ref().is_some_and(repeats);
        if record.line < layout.first_line || (is_no_node && !is_quoted_id) {
            return Ok(false);
        }

        if record.is_hashed && self.options.comments != Some(false) {
            let is_sure = SURE_COMMENTS.iter().any(|start| raw.starts_with(start));
            if is_sure || self.options.comments.is_some() || record.len() != layout.width {
                return Ok(false);
            }
            return Err(fault(
                "could be a comment or a node that starts with #; add comments=yes or comments=no",
            ));
        }

        let columns = counted(layout.width, "column");
        if filled > layout.width {
            return Err(fault(&format!(
                "has {filled} cells, but the table has {columns}; \
                 quote a cell that holds the separator"
            )));
        }
        if cell(layout.id).is_empty() && !is_quoted_id {
            return Err(fault("has no id"));
        }
        // Some tools leave out the empty cells at the end of a row.
        Ok(true)
    }

    #[inline]
    fn take(&self, record: &Record, batch: &mut NodeBatch) {
        let row = batch.lines.len() as u32;
        let id = self.text_in(record, self.layout.id);
        batch.ids.push_after(self.prefix, id);
        batch.lines.push(record.line);

        for (field, values) in self.layout.fields.iter().zip(&mut batch.values) {
            let cell = self.text_in(record, field.column);
            if self.lacks_value(cell, record, field) {
                continue;
            }
            match field.form {
                CellForm::Text => values.push(row, cell),
                CellForm::Number(mark) => values.push(row, &with_plain_point(cell, mark)),
                CellForm::List(separators) => {
                    for part in parts(cell, separators) {
                        values.push(row, &part);
                    }
                }
            }
        }
    }

    #[inline]
    fn text_in<'t>(&'t self, record: &'t Record, column: usize) -> &'t str {
        let cell = record.cell(&self.text, column);
        if self.layout.is_saved {
            unguarded(cell)
        } else {
            cell
        }
    }

    /// In a table that `save` wrote, `""` is a value.
    #[inline]
    fn lacks_value(&self, cell: &str, record: &Record, field: &AttributeField) -> bool {
        if cell.is_empty() {
            return !(self.layout.is_saved && record.is_quoted(field.column));
        }
        let is_marked = if field.lacks_na {
            is_missing_number(cell)
        } else {
            is_missing(cell) && cell != "NA"
        };
        is_marked && !record.is_quoted(field.column)
    }
}
