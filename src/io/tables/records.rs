//! Splits text into records and cells.
//!
//! `csv_core` decodes the quoted cells. The rest is done here because a reader must know what `csv` hides:
//! whether a cell was quoted (so padding and `#` are text), and whether its quote was ever closed.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::io::text_stream::line_ends;

/// One row: its cells' texts one after another.
#[derive(Debug, Clone, Default)]
pub struct Record {
    pub line: u64,
    /// Whether it starts like a comment: with an unquoted `#`, or the `% ` and `%%` of network repositories.
    pub is_hashed: bool,
    cells: Vec<Cell>,
    unquoted: String,
}

#[derive(Debug, Clone)]
enum Cell {
    InText(Range<usize>),
    Unquoted(Range<usize>),
}

impl Record {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The cell at `index`, of a record that was split from `text`; empty past the end.
    #[inline]
    pub fn cell<'a>(&'a self, text: &'a str, index: usize) -> &'a str {
        match self.cells.get(index) {
            Some(Cell::InText(range)) => &text[range.clone()],
            Some(Cell::Unquoted(range)) => &self.unquoted[range.clone()],
            None => "",
        }
    }

    pub fn cells<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(|index| self.cell(text, index))
    }

    /// Whether the cell has text or, being quoted, is an empty name.
    pub fn is_filled(&self, index: usize) -> bool {
        self.cells
            .get(index)
            .is_some_and(|cell| !matches!(cell, Cell::InText(range) if range.is_empty()))
    }
}

/// Why no record was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The text ends here, or within the record and more may follow.
    EndOfText,
    UnclosedQuote,
}

pub struct Splitter {
    /// A space stands for any run of spaces and tabs.
    separator: u8,
    ends_cell: [bool; 256],
    quoted: Reader,
    decoded: Vec<u8>,
    /// The number of the next line.
    pub line: u64,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        let mut ends_cell = [false; 256];
        for byte in [
            separator,
            b'\n',
            b'\r',
            if separator == b' ' { b'\t' } else { separator },
        ] {
            ends_cell[usize::from(byte)] = true;
        }
        Self {
            separator,
            ends_cell,
            quoted: ReaderBuilder::new().build(),
            decoded: Vec::new(),
            line: 1,
        }
    }

    /// Reads the record at `start` and gives the position after it. `is_all` says that no text follows.
    #[inline]
    pub fn split(
        &mut self,
        text: &str,
        start: usize,
        is_all: bool,
        record: &mut Record,
    ) -> Result<usize, Stop> {
        let (bytes, mut at, mut lines) = (text.as_bytes(), start, 1);
        if at == bytes.len() {
            return Err(Stop::EndOfText);
        }
        record.cells.clear();
        record.unquoted.clear();
        at = self.past_padding(bytes, at);
        (record.line, record.is_hashed) = (
            self.line,
            matches!(bytes[at..], [b'#', ..] | [b'%', b' ' | b'%', ..]),
        );
        loop {
            // A quote in a comment opens nothing.
            let quoted = if bytes.get(at) == Some(&b'"') && !record.is_hashed {
                self.quoted_cell(bytes, at, is_all, record)?
            } else {
                None
            };
            if let Some(end) = quoted {
                lines += line_ends(&bytes[at..end]);
                at = end;
            } else {
                let end = at
                    + bytes[at..]
                        .iter()
                        .position(|&byte| self.ends_cell[usize::from(byte)])
                        .unwrap_or(bytes.len() - at);
                record.cells.push(Cell::InText(trimmed(text, at..end)));
                at = end;
            }
            let is_separator =
                |byte: &u8| self.ends_cell[usize::from(*byte)] && !matches!(byte, b'\n' | b'\r');
            if !bytes.get(at).is_some_and(is_separator) {
                break;
            }
            at = self.past_padding(bytes, at + 1);
            if self.separator == b' '
                && bytes
                    .get(at)
                    .is_none_or(|byte| matches!(byte, b'\n' | b'\r'))
            {
                break;
            }
        }
        let end = match bytes[at..] {
            [b'\r', b'\n', ..] => at + 2,
            [] | [b'\r'] if !is_all => return Err(Stop::EndOfText),
            [] => at,
            _ => at + 1,
        };
        self.line += lines;
        Ok(end)
    }

    #[inline]
    fn past_padding(&self, bytes: &[u8], at: usize) -> usize {
        at + bytes[at..]
            .iter()
            .take_while(|&&byte| byte == b' ' || (byte == b'\t' && self.separator != b'\t'))
            .count()
    }

    /// Gives the position after the cell, or `None` if text follows the closing quote, as in `"chat"@fr`:
    /// the quotes are then part of the name.
    fn quoted_cell(
        &mut self,
        bytes: &[u8],
        start: usize,
        is_all: bool,
        record: &mut Record,
    ) -> Result<Option<usize>, Stop> {
        let mut quotes =
            memchr::memchr_iter(b'"', &bytes[start + 1..]).map(|offset| start + 1 + offset);
        let close = loop {
            match quotes.next() {
                Some(at) if bytes.get(at + 1) == Some(&b'"') => drop(quotes.next()),
                Some(at) => break at,
                None => {
                    return Err(if is_all {
                        Stop::UnclosedQuote
                    } else {
                        Stop::EndOfText
                    });
                }
            }
        };
        let end = if self.separator == b' ' {
            close + 1
        } else {
            self.past_padding(bytes, close + 1)
        };
        if bytes
            .get(end)
            .is_some_and(|&byte| !self.ends_cell[usize::from(byte)])
        {
            let spans_cells = bytes[start..close]
                .iter()
                .any(|&byte| matches!(byte, b'\n' | b'\r'));
            return if spans_cells {
                Err(Stop::UnclosedQuote)
            } else {
                Ok(None)
            };
        }
        self.decoded.resize(close + 1 - start, 0);
        self.quoted.reset();
        let (outcome, _, written) = self
            .quoted
            .read_field(&bytes[start..=close], &mut self.decoded);
        debug_assert!(matches!(outcome, ReadFieldResult::InputEmpty));
        let first = record.unquoted.len();
        record
            .unquoted
            .push_str(&String::from_utf8_lossy(&self.decoded[..written]));
        record
            .cells
            .push(Cell::Unquoted(first..record.unquoted.len()));
        Ok(Some(end))
    }
}

/// Without the spaces around it, no-break spaces and stray byte-order marks included.
#[inline]
fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let cell = &text.as_bytes()[range.clone()];
    if cell.first().is_none_or(u8::is_ascii_graphic) && cell.last().is_none_or(u8::is_ascii_graphic)
    {
        return range;
    }
    let is_padding = |c: char| c.is_whitespace() || c == '\u{feff}';
    let rest = text[range.clone()].trim_start_matches(is_padding);
    let start = range.end - rest.len();
    start..start + rest.trim_end_matches(is_padding).len()
}
