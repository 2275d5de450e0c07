//! Tables and sentences for a terminal.

use std::io::Write;

use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, ContentLineStyle, Table, presets,
};
use unicode_width::UnicodeWidthStr;

use super::{Ink, Renderer, Surface, Trailer, for_people, visible, wrapped};
use crate::shell::session::{Cell, Column, Report, Tone};
use crate::support::error::Result;
use crate::support::text::printable;

/// A longer table is not held back to be fitted: it streams, in the widths of its first rows.
const MAX_FITTED_ROWS: usize = 1000;
/// A column this narrow is never wrapped.
const NARROW: usize = 14;
const WALLS: ContentLineStyle = ContentLineStyle::new('│', '│', '│');

pub struct Tables<'a> {
    surface: Surface,
    out: &'a mut dyn Write,
    facts: Vec<(String, String)>,
    grid: Grid,
}

#[derive(Default)]
struct Grid {
    places: Vec<usize>,
    headings: Vec<String>,
    is_numeric: Vec<bool>,
    rows: Vec<Vec<String>>,
    /// Set once the table streams.
    widths: Vec<usize>,
    line: String,
}

impl<'a> Tables<'a> {
    pub fn new(surface: Surface, out: &'a mut dyn Write) -> Self {
        Self {
            surface,
            out,
            facts: Vec::new(),
            grid: Grid::default(),
        }
    }

    fn flush(&mut self) -> Result<()> {
        let width = self
            .facts
            .iter()
            .map(|fact| fact.0.width())
            .max()
            .unwrap_or(0);
        for (heading, value) in self.facts.drain(..) {
            let line = wrapped(
                &format!("  {heading:width$}  {value}"),
                self.surface.width,
                width + 4,
            );
            let (heading, value) = line.split_at(2 + heading.len());
            writeln!(
                self.out,
                "{}{value}",
                self.surface.painter.paint(Ink::Faint, heading)
            )?;
        }
        let grid = std::mem::take(&mut self.grid);
        if grid.rows.is_empty() {
            return Ok(());
        }
        let mut table = Table::new();
        table
            .load_style(
                presets::UTF8_FULL_CONDENSED
                    .with_rounded_corners()
                    .header_lines(WALLS)
                    .content_lines(WALLS),
            )
            .set_header(&grid.headings)
            .add_rows(grid.aligned_rows());
        let natural = table.column_max_content_widths();
        if let Some(width) = self.surface.width {
            table
                .set_content_arrangement(ContentArrangement::Dynamic)
                .set_width(width.try_into().unwrap_or(u16::MAX));
        }
        let narrow: usize = natural
            .iter()
            .map(|&width| usize::from(width).min(NARROW) + 3)
            .sum();
        for ((column, &is_numeric), natural) in
            table.column_iter_mut().zip(&grid.is_numeric).zip(natural)
        {
            column.set_cell_alignment(if is_numeric {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            });
            if usize::from(natural) <= NARROW
                && self.surface.width.is_some_and(|width| narrow < width)
            {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        let mut ink = Some(Ink::Strong);
        for line in table.lines() {
            ink = ink.filter(|_| !line.starts_with('╞'));
            writeln!(self.out, "{}", self.surface.painter.paint_row(&line, ink))?;
        }
        Ok(())
    }

    fn start_streaming(&mut self) -> Result<()> {
        let (rows, headings) = (
            std::mem::take(&mut self.grid.rows),
            self.grid.headings.clone(),
        );
        self.grid.widths = (0..headings.len())
            .map(|column| {
                rows.iter()
                    .chain([&headings])
                    .map(|row| row[column].width())
                    .max()
                    .unwrap_or(0)
            })
            .collect();
        self.stream(&headings)?;
        writeln!(
            self.out,
            "{}",
            self.grid
                .widths
                .iter()
                .map(|&width| "─".repeat(width))
                .collect::<Vec<_>>()
                .join("─┼─")
        )?;
        rows.iter().try_for_each(|row| self.stream(row))
    }

    fn stream(&mut self, row: &[impl AsRef<str>]) -> Result<()> {
        let Grid {
            widths,
            is_numeric,
            line,
            ..
        } = &mut self.grid;
        line.clear();
        for (column, text) in row.iter().map(AsRef::as_ref).enumerate() {
            let used = if text.is_ascii() {
                text.len()
            } else {
                text.width()
            };
            widths[column] = widths[column].max(used);
            let padding = std::iter::repeat_n(' ', widths[column] - used);
            line.push_str(if column == 0 { "" } else { " │ " });
            if is_numeric[column] {
                line.extend(padding);
                line.push_str(text);
            } else {
                line.push_str(text);
                line.extend(padding.filter(|_| column + 1 < row.len()));
            }
        }
        line.push('\n');
        Ok(self.out.write_all(line.as_bytes())?)
    }
}

impl Grid {
    /// The rows, with the numbers of each column padded so that their decimal points line up.
    fn aligned_rows(&self) -> impl Iterator<Item = Vec<String>> + '_ {
        let fraction = |text: &str| text.find('.').map_or(0, |point| text.len() - point);
        let longest: Vec<usize> = (0..self.headings.len())
            .map(|column| {
                self.rows
                    .iter()
                    .filter(|_| self.is_numeric[column])
                    .map(|row| fraction(&row[column]))
                    .max()
                    .unwrap_or(0)
            })
            .collect();
        self.rows.iter().map(move |row| {
            row.iter()
                .zip(&longest)
                .map(|(text, longest)| {
                    format!(
                        "{text}{}",
                        " ".repeat(longest.saturating_sub(fraction(text)))
                    )
                })
                .collect()
        })
    }
}

impl Report for Tables<'_> {
    fn is_prose(&self) -> bool {
        true
    }

    fn is_on_screen(&self) -> bool {
        self.surface.width.is_some()
    }

    fn say(&mut self, tone: Tone, text: &str) -> Result<()> {
        self.flush()?;
        if (text.is_empty() && tone != Tone::Verbatim)
            || (tone == Tone::Echo && !self.surface.is_prompt)
        {
            return Ok(self.out.flush()?);
        }
        let (text, painter) = (
            wrapped(
                &printable(text),
                self.surface.width,
                if text.starts_with("  ") { 12 } else { 0 },
            ),
            self.surface.painter,
        );
        let line = match tone {
            Tone::Headline => painter.paint_row(&text, Some(Ink::Strong)),
            Tone::Note | Tone::Echo => painter.paint(Ink::Faint, &text),
            Tone::Plain | Tone::Verbatim | Tone::Status => text,
        };
        Ok(writeln!(self.out, "{line}")?)
    }

    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        if let Some(heading) = column.heading {
            if !self.grid.places.is_empty() {
                self.flush()?;
            }
            self.facts
                .push((heading.into(), printable(&for_people(&value).0).into()));
        }
        Ok(())
    }

    fn table(&mut self, _key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()> {
        self.flush()?;
        let (places, headings) = visible(columns);
        self.grid = Grid {
            is_numeric: vec![false; places.len()],
            places,
            headings,
            ..Grid::default()
        };
        Ok(())
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        let mut row = Vec::with_capacity(self.grid.places.len());
        for (&place, column_is_numeric) in self.grid.places.iter().zip(&mut self.grid.is_numeric) {
            let (text, is_numeric) = for_people(&cells[place]);
            *column_is_numeric |= is_numeric;
            row.push(match text {
                std::borrow::Cow::Borrowed(text) => printable(text),
                owned => printable(&owned).into_owned().into(),
            });
        }
        if !self.grid.widths.is_empty() {
            return self.stream(&row);
        }
        self.grid
            .rows
            .push(row.into_iter().map(Into::into).collect());
        if self.grid.rows.len() > MAX_FITTED_ROWS {
            self.start_streaming()
        } else {
            Ok(())
        }
    }
}

impl Renderer for Tables<'_> {
    fn finish(&mut self, _trailer: Trailer<'_>) -> Result<()> {
        self.flush()
    }
}
