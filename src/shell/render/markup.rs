//! Markdown and LaTeX, for notes and slides: sentences are paragraphs, and facts a list.

use std::io::Write;

use super::dialect::Dialect;
use super::readable::{Shown, is_number, readable, shown};
use super::surface::{Renderer, Surface, Trailer};
use crate::shell::present::{Cell, Column, Report, Tone};
use crate::support::error::Result;
use crate::support::text::printable;

/// The `markdown` and `latex` formats.
pub struct Markup<'a> {
    dialect: Dialect,
    surface: Surface,
    out: &'a mut dyn Write,
    side: &'a mut dyn Write,
    open: Option<MarkupBlock>,
    /// Those of the latest table.
    columns: Vec<Shown>,
}

#[derive(PartialEq, Eq)]
enum MarkupBlock {
    List,
    Table,
}

impl<'a> Markup<'a> {
    /// For one command's output. Status lines go to `side`.
    pub fn new(
        dialect: Dialect,
        surface: Surface,
        out: &'a mut dyn Write,
        side: &'a mut dyn Write,
    ) -> Self {
        Self {
            dialect,
            surface,
            out,
            side,
            open: None,
            columns: Vec::new(),
        }
    }

    fn escaped(&self, text: &str) -> String {
        self.dialect.escaped(&printable(text))
    }

    /// The first row tells which columns are numbers.
    fn open_table(&mut self, first_row: &[Cell<'_>]) -> Result<()> {
        let mut headings = Vec::new();
        let mut are_numeric = Vec::new();
        for column in &self.columns {
            headings.push(self.escaped(&column.heading));
            are_numeric.push(is_number(&first_row[column.place]));
        }

        self.open = Some(MarkupBlock::Table);
        let start = self.dialect.table_start(&headings, &are_numeric);
        Ok(self.out.write_all(start.as_bytes())?)
    }

    fn close_block(&mut self) -> Result<()> {
        let end = match self.open.take() {
            Some(MarkupBlock::List) => self.dialect.list_end(),
            Some(MarkupBlock::Table) => self.dialect.table_end(),
            None => return Ok(()),
        };
        Ok(writeln!(self.out, "{end}")?)
    }
}

impl Report for Markup<'_> {
    fn is_prose(&self) -> bool {
        true
    }

    fn say(&mut self, tone: Tone, text: &str) -> Result<()> {
        self.close_block()?;
        let paragraph = self.escaped(text);
        match tone {
            Tone::Status | Tone::Echo => self.surface.say_aside(tone, text, self.side),
            _ if text.is_empty() => {}
            Tone::Headline => writeln!(self.out, "{}\n", self.dialect.headline(&paragraph))?,
            Tone::Plain | Tone::Verbatim | Tone::Note => writeln!(self.out, "{paragraph}\n")?,
        }
        Ok(())
    }

    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        let Some(heading) = column.heading else {
            return Ok(());
        };
        if self.open != Some(MarkupBlock::List) {
            self.close_block()?;
            self.out.write_all(self.dialect.list_start().as_bytes())?;
            self.open = Some(MarkupBlock::List);
        }

        let bullet = self.dialect.bullet();
        let heading = self.escaped(heading);
        let value = self.dialect.escaped(&readable(&value));
        Ok(writeln!(self.out, "{bullet}{heading}: {value}")?)
    }

    fn table(&mut self, _key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()> {
        self.columns = shown(columns);
        self.close_block()
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        if self.open != Some(MarkupBlock::Table) {
            self.open_table(cells)?;
        }
        let text = |column: &Shown| self.dialect.escaped(&readable(&cells[column.place]));
        let texts: Vec<String> = self.columns.iter().map(text).collect();
        Ok(self.out.write_all(self.dialect.row(&texts).as_bytes())?)
    }
}

impl Renderer for Markup<'_> {
    fn finish(&mut self, _trailer: Trailer<'_>) -> Result<()> {
        self.close_block()
    }
}
