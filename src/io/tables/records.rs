//! Splits text into records and cells.
//!
//! `csv_core` decodes the quoted cells. The rest is done here because a reader must know what `csv`
//! hides: whether a cell was quoted (so padding and `#` are text), and whether the quote closed.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::io::text::line_ends;

/// Where files were joined, one may start a row in the middle.
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// One row, as places in the text that it was split from.
#[derive(Debug, Clone, Default)]
pub struct Record {
    pub line: u64,
    /// Whether it starts like a comment: with a bare `#`, or the `% ` and `%%` of KONECT.
    pub is_hashed: bool,
    cells: Vec<CellSpan>,
    /// The texts of the quoted cells, one after another.
    decoded: String,
}

#[derive(Debug, Clone)]
enum CellSpan {
    /// A range of the text.
    Bare(Range<usize>),
    /// A range of the record's `decoded`.
    Quoted(Range<usize>),
}

/// Why no record was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoRecord {
    /// The text ends here, or within the record and more may follow.
    EndOfText,
    UnclosedQuote,
}

/// Splits one record after another, and counts their lines.
pub struct RecordSplitter {
    /// The number of the next line.
    pub line: u64,
    /// A space stands for any run of spaces and tabs.
    separator: u8,
    /// By byte.
    ends_cell: [bool; 256],
    decoder: Reader,
    scratch: Vec<u8>,
}

impl Record {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The cell at `index`, of a record that was split from `text`; empty past the end.
    #[inline]
    pub fn cell<'a>(&'a self, text: &'a str, index: usize) -> &'a str {
        match self.cells.get(index) {
            Some(CellSpan::Bare(range)) => &text[range.clone()],
            Some(CellSpan::Quoted(range)) => &self.decoded[range.clone()],
            None => "",
        }
    }

    pub fn cells<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(|index| self.cell(text, index))
    }

    pub fn is_quoted(&self, index: usize) -> bool {
        matches!(self.cells.get(index), Some(CellSpan::Quoted(_)))
    }
}

impl RecordSplitter {
    pub fn new(separator: u8) -> Self {
        let mut ends_cell = [false; 256];
        for byte in [separator, b'\n', b'\r'] {
            ends_cell[usize::from(byte)] = true;
        }
        ends_cell[usize::from(b'\t')] |= separator == b' ';

        Self {
            line: 1,
            separator,
            ends_cell,
            decoder: ReaderBuilder::new().build(),
            scratch: Vec::new(),
        }
    }

    /// Reads the record at `start` and gives the place after it. If `is_all`, no text follows.
    #[inline]
    pub fn split(
        &mut self,
        text: &str,
        start: usize,
        is_all: bool,
        record: &mut Record,
    ) -> Result<usize, NoRecord> {
        let bytes = text.as_bytes();
        let mut at = match &bytes[start..] {
            [] => return Err(NoRecord::EndOfText),
            rest if rest.starts_with(BYTE_ORDER_MARK) => start + BYTE_ORDER_MARK.len(),
            _ => start,
        };
        at = self.past_padding(bytes, at);
        record.line = self.line;
        record.is_hashed = matches!(bytes[at..], [b'#', ..] | [b'%', b' ' | b'%', ..]);
        record.cells.clear();
        record.decoded.clear();

        let mut lines = 1;
        loop {
            // A quote in a comment opens nothing.
            if bytes.get(at) == Some(&b'"')
                && !record.is_hashed
                && let Some(end) = self.quoted_cell(bytes, at, is_all, record)?
            {
                lines += line_ends(&bytes[at..end]);
                at = end;
            } else {
                at = self.bare_cell(text, at, record);
            }
            if is_line_end(bytes, at) {
                break;
            }
            at = self.past_padding(bytes, at + 1);
            if self.separator == b' ' && is_line_end(bytes, at) {
                break;
            }
        }

        let end = match bytes[at..] {
            [b'\r', b'\n', ..] => at + 2,
            [] | [b'\r'] if !is_all => return Err(NoRecord::EndOfText),
            [] => at,
            _ => at + 1,
        };
        self.line += lines;
        Ok(end)
    }

    #[inline]
    fn ends_cell(&self, byte: u8) -> bool {
        self.ends_cell[usize::from(byte)]
    }

    #[inline]
    fn past_padding(&self, bytes: &[u8], at: usize) -> usize {
        let is_padding = |&&byte: &&u8| byte == b' ' || (byte == b'\t' && self.separator != b'\t');
        at + bytes[at..].iter().take_while(is_padding).count()
    }

    /// Adds the cell at `start`, and gives the place after it.
    #[inline]
    fn bare_cell(&self, text: &str, start: usize, record: &mut Record) -> usize {
        let rest = &text.as_bytes()[start..];
        let length = rest.iter().position(|&byte| self.ends_cell(byte));
        let end = start + length.unwrap_or(rest.len());

        record.cells.push(CellSpan::Bare(trimmed(text, start..end)));
        end
    }

    /// The same for a quoted cell. It gives `None` if text follows the closing quote, as in
    /// `"chat"@fr`: the quotes are then part of the name.
    fn quoted_cell(
        &mut self,
        bytes: &[u8],
        start: usize,
        is_all: bool,
        record: &mut Record,
    ) -> Result<Option<usize>, NoRecord> {
        let close = match closing_quote(bytes, start) {
            Some(close) => close,
            None if is_all => return Err(NoRecord::UnclosedQuote),
            None => return Err(NoRecord::EndOfText),
        };
        let quoted = &bytes[start..=close];
        let end = match self.separator {
            b' ' => close + 1,
            _ => self.past_padding(bytes, close + 1),
        };
        if bytes.get(end).is_some_and(|&byte| !self.ends_cell(byte)) {
            return match line_ends(quoted) {
                0 => Ok(None),
                _ => Err(NoRecord::UnclosedQuote),
            };
        }

        self.scratch.resize(quoted.len(), 0);
        self.decoder.reset();
        let (outcome, _, written) = self.decoder.read_field(quoted, &mut self.scratch);
        debug_assert!(matches!(outcome, ReadFieldResult::InputEmpty));

        let first = record.decoded.len();
        record.decoded += &String::from_utf8_lossy(&self.scratch[..written]);
        record
            .cells
            .push(CellSpan::Quoted(first..record.decoded.len()));
        Ok(Some(end))
    }
}

#[inline]
fn is_line_end(bytes: &[u8], at: usize) -> bool {
    matches!(bytes.get(at), None | Some(b'\n' | b'\r'))
}

/// The place of the quote that closes the one at `open`. Two in a row stand for one.
fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// Without the spaces around it, no-break spaces and stray byte-order marks included.
#[inline]
fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let cell = &text.as_bytes()[range.clone()];
    let is_plain = |edge: Option<&u8>| edge.is_none_or(u8::is_ascii_graphic);
    if is_plain(cell.first()) && is_plain(cell.last()) {
        return range;
    }

    let is_padding = |c: char| c.is_whitespace() || c == '\u{feff}';
    let rest = text[range.clone()].trim_start_matches(is_padding);
    let start = range.end - rest.len();
    start..start + rest.trim_end_matches(is_padding).len()
}
