//! Works out a table's separator, header and columns from its first rows.
//!
//! What the rows settle is taken. Where they leave the ends open, the table is refused, and where
//! they only hint at another reading, it is read with a warning. Both name the options to use.

mod contents;
mod first_row;
mod guesses;
mod named;
mod positional;
mod sample;
pub mod separator;
mod table;

use first_row::FirstRow;
pub use first_row::{Opening, opening};
use hashbrown::HashMap;
pub use sample::{Head, Row, Sample, find_column};
use table::Table;

use super::headers::HeaderCell;
use super::roles::{Columns, EndColumns};
use crate::io::reading::{Doubt, LoadOptions, Outcome};
use crate::support::error::{Error, ErrorKind};
use crate::support::text::clipped;

/// How a table is to be read.
#[derive(Debug)]
pub struct Layout {
    pub separator: u8,
    /// A name for each column; that of R's row names is empty.
    pub header: Option<Vec<HeaderCell>>,
    /// Rows before this line are comments, a title or the header.
    pub first_line: u64,
    pub width: usize,
    pub ends: EndColumns,
    pub columns: Columns,
    /// Gephi's column of `Directed` and `Undirected`.
    pub direction: Option<usize>,
    /// Ignored columns whose cells would serve as labels and as weights.
    pub spare: Columns,
    /// Whether a bare `NA` is a missing value, because names are quoted or are numbers.
    pub marks_missing: bool,
    /// How often each node comes in the first rows, which shows a row like a header to be an edge.
    pub first_nodes: HashMap<String, usize>,
    pub doubts: Vec<Doubt>,
}

impl Layout {
    /// The layout of a table that starts with `head`.
    pub fn detect(head: &Head<'_>, options: &LoadOptions) -> Outcome<Self> {
        let samples = separator::samples(head, options);
        for sample in &samples {
            if let Some(header) = sample.usual_header() {
                return named::layout(&Table::under(sample, header));
            }
        }

        if samples.iter().all(|sample| sample.data().next().is_none()) {
            return Err(why_no_rows(head.text).into());
        }
        if options.source.is_none() && has_attribute_dictionaries(head.text) {
            return Err(ErrorKind::Input
                .error(
                    "this is an edge list with NetworkX's attribute dictionaries, which rpq does \
                     not read; write it with write_weighted_edgelist or write_graphml",
                )
                .into());
        }
        Self::without_usual_header(separator::likeliest(&samples, head)?)
    }

    /// The layout of a further table, whose header is the first row of `head`.
    pub fn after_header(head: &Head<'_>, separator: u8, options: &LoadOptions) -> Outcome<Self> {
        let sample = Sample::new(head, separator, options);
        let header = sample.rows.first().ok_or_else(|| why_no_rows(head.text))?;
        named::layout(&Table::under(&sample, header))
    }

    /// The name of a column in the header, if it has one.
    pub fn name(&self, column: usize) -> Option<&HeaderCell> {
        let name = self.header.as_ref()?.get(column)?;
        Some(name).filter(|name| !name.text.is_empty())
    }

    /// `km (column 4)`, or `column 4`.
    pub fn describe(&self, column: usize) -> String {
        match self.name(column) {
            Some(name) => format!("{} (column {})", clipped(&name.text, 40), column + 1),
            None => format!("column {}", column + 1),
        }
    }

    /// The columns that give no part of an edge.
    pub fn ignored(&self) -> impl Iterator<Item = usize> {
        let is_used = |column| self.columns.uses(column) || self.direction == Some(column);
        (0..self.width).filter(move |&column| !is_used(column))
    }

    fn without_usual_header(sample: &Sample<'_>) -> Outcome<Self> {
        if let Some(layout) = named::under_comment(sample) {
            return Ok(layout);
        }
        // A lone cell at the top is a title. A longer row that is short is an error later.
        let is_title = |row: &&Row| row.filled() < 2 || sample.is_group_heading(row);
        let Some(first) = sample.data().find(|row| !is_title(row)) else {
            let message = "no row has both a source and a target";
            return Err(ErrorKind::Input.error(message).into());
        };
        let headed = Table::under(sample, first);

        match sample.options.header {
            Some(true) => Self::with_declared_header(&headed),
            Some(false) => positional::layout(&Table::from_row(sample, first)),
            None => Self::by_first_row(&headed, first),
        }
    }

    /// `header=yes` alone only skips the row, unless its names say more than the order does.
    fn with_declared_header(table: &Table<'_>) -> Outcome<Self> {
        let options = table.options();
        if options.source.is_some() || options.target.is_some() || table.is_asked_by_name() {
            return named::layout(table);
        }
        match (positional::layout(table), named::layout(table)) {
            (Ok(by_order), Ok(by_name)) if by_order.ends == by_name.ends => Ok(by_order),
            (by_order, Err(_)) => by_order,
            (_, by_name) => by_name,
        }
    }

    fn by_first_row(headed: &Table<'_>, first: &Row) -> Outcome<Self> {
        let headless = || positional::layout(&Table::from_row(headed.sample, first));
        match first_row::judge(headed) {
            FirstRow::Edge => headless(),
            FirstRow::Header => named::layout(headed),
            FirstRow::Doubtful => {
                // Columns that are unclear without a header are better asked about by name.
                let Ok(mut layout) = headless() else {
                    return named::layout(headed);
                };
                layout.doubts = vec![first_row::doubt(headed)];
                Ok(layout)
            }
        }
    }
}

fn why_no_rows(head: &str) -> Error {
    let has_text = |line: &str| line.trim().len() > 2 && !line.starts_with('#');
    if head.contains('"') && head.lines().any(has_text) {
        ErrorKind::Input.error("a quote in the first row is never closed")
    } else {
        ErrorKind::Input.error("the file is empty: it has no rows")
    }
}

/// Whether rows end like `a b {'weight': 2}`.
fn has_attribute_dictionaries(head: &str) -> bool {
    let mut lines = head.lines().take(sample::MAX_ROWS);
    lines.any(|line| line.ends_with('}') && line.contains("{'") && !line.starts_with('#'))
}
