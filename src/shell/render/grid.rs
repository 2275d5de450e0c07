//! One table for a terminal: fitted in a box if it is short, and streamed if it is long.

use std::io::Write;
use std::iter::repeat_n;

use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, ContentLineStyle, Table, presets,
};
use unicode_width::UnicodeWidthStr;

use super::paint::Ink;
use super::readable::{Shown, is_number, readable, shown};
use super::surface::Surface;
use crate::shell::present::{Cell, Column};
use crate::support::error::Result;

/// A longer table is not held back to be fitted: it streams, in the widths of its first rows.
const MAX_FITTED_ROWS: usize = 1000;
/// A column this narrow is not wrapped.
const NARROW: usize = 14;
const WALLS: ContentLineStyle = ContentLineStyle::new('│', '│', '│');
/// What stands between two cells, and its width.
const WALL: &str = " │ ";
const WALL_WIDTH: usize = 3;

/// A table that is being filled.
pub struct Grid {
    lanes: Vec<Lane>,
    /// The rows that are held back; `None` once the table streams.
    held: Option<Vec<Vec<String>>>,
    /// The line being streamed, kept for its capacity.
    line: String,
}

/// A column, and what its cells have shown so far.
struct Lane {
    place: usize,
    heading: String,
    is_numeric: bool,
    width: usize,
}

impl Grid {
    /// With those of `columns` that are for people.
    pub fn new(columns: &[Column<'_>]) -> Self {
        let lane = |Shown { place, heading }| Lane {
            place,
            width: display_width(&heading),
            heading,
            is_numeric: false,
        };
        Self {
            lanes: shown(columns).into_iter().map(lane).collect(),
            held: Some(Vec::new()),
            line: String::new(),
        }
    }

    /// Holds a row back, or writes it.
    pub fn add(&mut self, cells: &[Cell<'_>], out: &mut dyn Write) -> Result<()> {
        for lane in &mut self.lanes {
            lane.is_numeric |= is_number(&cells[lane.place]);
        }
        let Some(held) = &mut self.held else {
            return self.stream(out, |_, lane| readable(&cells[lane.place]));
        };

        let texts = self
            .lanes
            .iter()
            .map(|lane| readable(&cells[lane.place]).into());
        held.push(texts.collect());
        if held.len() > MAX_FITTED_ROWS {
            self.start_streaming(out)?;
        }
        Ok(())
    }

    /// Writes the rows that were held back. A table without rows is not shown.
    pub fn finish(mut self, surface: Surface, out: &mut dyn Write) -> Result<()> {
        let rows = self.held.take().unwrap_or_default();
        if rows.is_empty() {
            return Ok(());
        }
        let mut table = self.boxed(rows);
        if let Some(width) = surface.width {
            fit(&mut table, width);
        }

        let mut ink = Some(Ink::Strong);
        for line in table.lines() {
            let ends_header = line.starts_with('╞');
            if ends_header {
                ink = None;
            }
            writeln!(out, "{}", surface.painter.paint_row(&line, ink))?;
        }
        Ok(())
    }

    fn boxed(&self, mut rows: Vec<Vec<String>>) -> Table {
        let style = presets::UTF8_FULL_CONDENSED
            .with_rounded_corners()
            .header_lines(WALLS)
            .content_lines(WALLS);
        let mut table = Table::new();
        table.load_style(style);
        table.set_header(self.lanes.iter().map(|lane| &lane.heading));

        for (index, column) in table.column_iter_mut().enumerate() {
            if self.lanes[index].is_numeric {
                column.set_cell_alignment(CellAlignment::Right);
                line_up_units(&mut rows, index);
            }
        }
        table.add_rows(rows);
        table
    }

    fn start_streaming(&mut self, out: &mut dyn Write) -> Result<()> {
        let rows = self.held.take().unwrap_or_default();
        for row in &rows {
            for (lane, text) in self.lanes.iter_mut().zip(row) {
                lane.width = lane.width.max(display_width(text));
            }
        }

        self.stream(out, |_, lane| lane.heading.clone())?;
        let rules: Vec<String> = self
            .lanes
            .iter()
            .map(|lane| "─".repeat(lane.width))
            .collect();
        writeln!(out, "{}", rules.join("─┼─"))?;
        for row in &rows {
            self.stream(out, |index, _| &row[index])?;
        }
        Ok(())
    }

    /// Writes one line, with `text_of` each lane. A wider text widens its lane from there on.
    #[inline]
    fn stream<T: AsRef<str>>(
        &mut self,
        out: &mut dyn Write,
        text_of: impl Fn(usize, &Lane) -> T,
    ) -> Result<()> {
        let count = self.lanes.len();
        let line = &mut self.line;
        line.clear();

        for (index, lane) in self.lanes.iter_mut().enumerate() {
            let text = text_of(index, lane);
            let text = text.as_ref();
            let width = display_width(text);
            lane.width = lane.width.max(width);
            let padding = repeat_n(' ', lane.width - width);
            let is_last = index + 1 == count;

            if lane.is_numeric {
                line.extend(padding);
                line.push_str(text);
            } else {
                line.push_str(text);
                if !is_last {
                    line.extend(padding);
                }
            }
            if !is_last {
                line.push_str(WALL);
            }
        }
        line.push('\n');
        Ok(out.write_all(line.as_bytes())?)
    }
}

/// Wraps the wide columns, and the narrow ones only if there is no other way.
fn fit(table: &mut Table, width: usize) {
    table.set_content_arrangement(ContentArrangement::Dynamic);
    table.set_width(width.try_into().unwrap_or(u16::MAX));

    let natural_widths = table.column_max_content_widths();
    let least_width = |&natural: &u16| usize::from(natural).min(NARROW) + WALL_WIDTH;
    if natural_widths.iter().map(least_width).sum::<usize>() >= width {
        return;
    }
    for (column, natural) in table.column_iter_mut().zip(natural_widths) {
        if usize::from(natural) <= NARROW {
            column.set_constraint(ColumnConstraint::ContentWidth);
        }
    }
}

/// Pads the numbers of a right-aligned column so that their decimal points line up.
fn line_up_units(rows: &mut [Vec<String>], column: usize) {
    let tails = rows.iter().map(|row| tail_length(&row[column]));
    let longest = tails.max().unwrap_or(0);
    for row in rows {
        let number = &mut row[column];
        number.extend(repeat_n(' ', longest - tail_length(number)));
    }
}

/// The length of what follows the units: `.5`, `/3` or `e-20`.
fn tail_length(number: &str) -> usize {
    let units_end = number.find(['.', '/']).or_else(|| {
        let (before, _) = number.split_once('e')?;
        before
            .ends_with(|c: char| c.is_ascii_digit())
            .then_some(before.len())
    });
    units_end.map_or(0, |end| number.len() - end)
}

#[inline]
fn display_width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}
