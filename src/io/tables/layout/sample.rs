//! The first rows of a table as one separator splits them, and the search for a header among them.

use hashbrown::HashMap;

use crate::io::reading::{Column, LoadOptions, is_number};
use crate::io::tables::headers::{self, HeaderCell};
use crate::io::tables::records::{Record, RecordSplitter};
use crate::io::tables::roles::EdgePart;
use crate::support::text::{clipped, some_of};

/// How many rows a layout is judged by.
pub const MAX_ROWS: usize = 400;
/// The same for each further table in a file, of which there may be many.
const MAX_LATER_ROWS: usize = 20;
/// How many rows a title above the header may have.
const MAX_TITLE_ROWS: usize = 20;

/// The text at the start of a table.
pub struct Head<'a> {
    pub text: &'a str,
    /// The line of the file that it starts on.
    pub line: u64,
    /// Whether the file ends with it.
    pub is_all: bool,
}

/// The rows of a head that are not empty.
pub struct Sample<'a> {
    pub separator: u8,
    pub rows: Vec<Row>,
    /// The number of cells that most rows have.
    pub usual_width: usize,
    pub options: &'a LoadOptions,
}

/// One row of a sample.
pub struct Row {
    pub line: u64,
    pub cells: Vec<String>,
    /// For each cell, whether it stood in quotes.
    pub quoted: Vec<bool>,
    pub is_comment: bool,
}

impl Head<'_> {
    /// The separator that Excel's first line, `sep=;`, names.
    pub fn declared_separator(&self) -> Option<u8> {
        let first = self.text.trim_start_matches(['\u{feff}', '"']).as_bytes();
        let (start, rest) = first.split_at_checked(4)?;
        let separator = *rest.first()?;
        let is_mark = separator.is_ascii() && !matches!(separator, b'\n' | b'\r' | b'"');
        (start.eq_ignore_ascii_case(b"sep=") && is_mark).then_some(separator)
    }
}

impl Row {
    /// The text in a column; empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// How many cells have text.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// The cells, for a message.
    pub fn shown(&self) -> String {
        let cells = self.cells.iter();
        some_of(cells.map(|cell| format!("`{}`", clipped(cell, 30))), 12)
    }
}

impl<'a> Sample<'a> {
    pub fn new(head: &Head<'_>, separator: u8, options: &'a LoadOptions) -> Self {
        let mut splitter = RecordSplitter::new(separator);
        splitter.line = head.line;
        let first_line = head.line + u64::from(head.declared_separator().is_some());
        let mut rows_left = match head.line {
            1 => MAX_ROWS,
            _ => MAX_LATER_ROWS,
        };

        let mut rows = Vec::new();
        let mut record = Record::default();
        let mut at = 0;
        while rows_left > 0
            && let Ok(end) = splitter.split(head.text, at, head.is_all, &mut record)
        {
            at = end;
            let mut row = Row {
                line: record.line,
                cells: record.cells(head.text).map(String::from).collect(),
                quoted: (0..record.len()).map(|it| record.is_quoted(it)).collect(),
                is_comment: record.is_hashed && options.comments != Some(false),
            };
            if row.is_comment && separator == b' ' && row.cell(0) == "#" {
                row.cells.remove(0);
                row.quoted.remove(0);
            }
            if row.filled() > 0 && row.line >= first_line {
                rows_left -= usize::from(!row.is_comment);
                rows.push(row);
            }
        }

        Self {
            separator,
            usual_width: usual_width(&rows),
            rows,
            options,
        }
    }

    /// The rows that are not comments.
    pub fn data(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| !row.is_comment)
    }

    /// The last of the comments at the top, if it is as wide as the table.
    pub fn last_comment(&self) -> Option<&Row> {
        let last = self.rows.iter().take_while(|row| row.is_comment).last()?;
        let has_header = self.options.header != Some(false);
        (has_header && last.cells.len() == self.usual_width).then_some(last)
    }

    /// The row that names a source and a target below nothing but a title, or a comment that does.
    pub fn usual_header(&self) -> Option<&Row> {
        if self.options.header == Some(false) {
            return None;
        }
        let mut first_rows = self.data().take(MAX_TITLE_ROWS);
        first_rows
            .find(|row| self.names_ends(row) && self.is_as_wide(row) && self.is_below_title(row))
            .or_else(|| self.last_comment().filter(|row| self.names_ends(row)))
    }

    /// Whether a row is like `Route,,,Figures`, which a spreadsheet has above groups of columns.
    pub fn is_group_heading(&self, row: &Row) -> bool {
        let has_gap = row.cell(1).is_empty() && row.cell(2).is_empty();
        let has_numbers = row.cells.iter().any(|cell| is_number(cell));
        let is_numbered = matches!(self.options.target, Some(Column::Numbered(_)));
        has_gap && !has_numbers && !is_numbered
    }

    fn names_ends(&self, row: &Row) -> bool {
        if row.cells.len() < 2 {
            return false;
        }
        let names = HeaderCell::all(&row.cells);
        let is_named = |role: EdgePart| match role.wanted(self.options) {
            Some(Column::Named(wanted)) => find_column(&names, wanted).is_some(),
            _ => !headers::candidates(&names, role, |_| true).is_empty(),
        };
        is_named(EdgePart::Source) && is_named(EdgePart::Target)
    }

    /// "Routes from Bern to Rome" names both ends too, but has not the width of the rows below.
    fn is_as_wide(&self, row: &Row) -> bool {
        let width = row.cells.len();
        let heads_row_names = width + 1 == self.usual_width
            && (row.quoted[0] || HeaderCell::new(row.cell(0)).names_any_role());
        self.separator != b' ' || width == self.usual_width || heads_row_names
    }

    fn is_below_title(&self, header: &Row) -> bool {
        let above = self.data().take_while(|row| row.line < header.line);
        let is_title =
            |row: &Row| row.filled() < header.filled() || row.cells.len() != header.cells.len();
        // Rows that share names with others are a table of their own, to which this one was joined.
        let is_edge =
            |row: &&Row| self.separator != b' ' && row.filled() > 1 && self.is_linked(row);

        above.clone().all(is_title) && above.filter(is_edge).count() < 2
    }

    fn is_linked(&self, row: &Row) -> bool {
        let others = self.data().filter(|other| other.line != row.line);
        let is_shared = |cell: &String| others.clone().any(|other| other.cells.contains(cell));
        let mut first_cells = row.cells.iter().take(EdgePart::ALL.len());
        first_cells.any(|cell| !cell.is_empty() && !is_number(cell) && is_shared(cell))
    }
}

/// The column of this name; failing that, one that differs only in case and punctuation.
pub fn find_column(names: &[HeaderCell], wanted: &str) -> Option<usize> {
    let plain = HeaderCell::new(wanted).plain;
    let exact = names.iter().position(|name| name.text == wanted);
    let is_near = |name: &HeaderCell| !plain.is_empty() && name.plain == plain;
    exact.or_else(|| names.iter().position(is_near))
}

/// Of two widths that are equally common, the one that comes first.
fn usual_width(rows: &[Row]) -> usize {
    let data = rows.iter().filter(|row| !row.is_comment);
    let widths = data.map(|row| row.cells.len());
    let mut counts: HashMap<usize, usize> = HashMap::new();
    for width in widths.clone() {
        *counts.entry(width).or_default() += 1;
    }
    widths.rev().max_by_key(|width| counts[width]).unwrap_or(0)
}
