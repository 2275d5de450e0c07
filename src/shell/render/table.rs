//! Sentences, facts and tables for a terminal.

use std::io::Write;

use unicode_width::UnicodeWidthStr;

use super::grid::Grid;
use super::paint::{Ink, wrapped};
use super::readable::readable;
use super::surface::{Renderer, Surface, Trailer};
use crate::shell::present::{Cell, Column, Report, Tone};
use crate::support::error::Result;
use crate::support::text::printable;

/// Before a fact's heading, and between that and its value.
const GAP: &str = "  ";
/// An indented status line has a heading of its own, past which its further lines start.
const STATUS_INDENT: usize = 12;

/// The `table` format. Facts and rows are held back until their widths are known.
pub struct Tables<'a> {
    surface: Surface,
    out: &'a mut dyn Write,
    facts: Vec<Fact>,
    grid: Option<Grid>,
}

struct Fact {
    heading: String,
    value: String,
}

impl<'a> Tables<'a> {
    /// For one command's output.
    pub fn new(surface: Surface, out: &'a mut dyn Write) -> Self {
        Self {
            surface,
            out,
            facts: Vec::new(),
            grid: None,
        }
    }

    fn write_facts(&mut self) -> Result<()> {
        let widths = self.facts.iter().map(|fact| fact.heading.width());
        let width = widths.max().unwrap_or(0);

        for Fact { heading, value } in self.facts.drain(..) {
            let line = format!("{GAP}{heading:width$}{GAP}{value}");
            let line = wrapped(&line, self.surface.width, width + 2 * GAP.len());
            let (heading, value) = line.split_at(GAP.len() + heading.len());
            let heading = self.surface.painter.paint(Ink::Faint, heading);
            writeln!(self.out, "{heading}{value}")?;
        }
        Ok(())
    }

    fn write_grid(&mut self) -> Result<()> {
        match self.grid.take() {
            Some(grid) => grid.finish(self.surface, self.out),
            None => Ok(()),
        }
    }

    fn write_what_is_held(&mut self) -> Result<()> {
        self.write_facts()?;
        self.write_grid()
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
        self.write_what_is_held()?;
        let is_blank = text.is_empty() && tone != Tone::Verbatim;
        let is_unwanted = tone == Tone::Echo && !self.surface.is_prompt;
        if is_blank || is_unwanted {
            return Ok(self.out.flush()?);
        }

        let indent = if text.starts_with(GAP) {
            STATUS_INDENT
        } else {
            0
        };
        let text = wrapped(&printable(text), self.surface.width, indent);
        let painter = self.surface.painter;
        let line = match tone {
            Tone::Headline => painter.paint_row(&text, Some(Ink::Strong)),
            Tone::Note | Tone::Echo => painter.paint(Ink::Faint, &text),
            Tone::Plain | Tone::Verbatim | Tone::Status => text,
        };
        Ok(writeln!(self.out, "{line}")?)
    }

    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        let Some(heading) = column.heading else {
            return Ok(());
        };
        self.write_grid()?;
        self.facts.push(Fact {
            heading: heading.into(),
            value: readable(&value).into(),
        });
        Ok(())
    }

    fn table(&mut self, _key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()> {
        self.write_what_is_held()?;
        self.grid = Some(Grid::new(columns));
        Ok(())
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        match &mut self.grid {
            Some(grid) => grid.add(cells, self.out),
            None => Ok(()),
        }
    }
}

impl Renderer for Tables<'_> {
    fn finish(&mut self, _trailer: Trailer<'_>) -> Result<()> {
        self.write_what_is_held()
    }
}
