//! CSV: a command's rows, or its facts as one row if it has no table. Nothing else goes to the
//! output, so a script of settings and one question gives one clean table.

use std::borrow::Cow;
use std::io::Write;

use serde_json::Value;

use super::records::{Records, is_plain};
use super::surface::{Renderer, Surface, Trailer};
use crate::library::guarded;
use crate::shell::present::{Cell, Column, Report, Tone};
use crate::support::error::Result;
use crate::support::text::{is_hazard, printable};

/// The `csv` format. Of a command's tables, it writes the first that has rows.
pub struct Csv<'a> {
    surface: Surface,
    writer: Records<'a>,
    side: &'a mut dyn Write,
    fact_keys: Vec<String>,
    fact_values: Vec<String>,
    /// The places of the open table's columns; none if that table is left out.
    places: Vec<usize>,
    /// Their names, until those are written.
    header: Vec<String>,
    has_rows: bool,
}

impl<'a> Csv<'a> {
    /// For one command's output. Status lines go to `side`.
    pub fn new(surface: Surface, out: &'a mut dyn Write, side: &'a mut dyn Write) -> Self {
        Self {
            surface,
            writer: Records::new(out),
            side,
            fact_keys: Vec::new(),
            fact_values: Vec::new(),
            places: Vec::new(),
            header: Vec::new(),
            has_rows: false,
        }
    }

    fn write_header(&mut self) -> Result<()> {
        self.writer.record(&std::mem::take(&mut self.header))
    }
}

impl Report for Csv<'_> {
    fn is_prose(&self) -> bool {
        false
    }

    fn say(&mut self, tone: Tone, text: &str) -> Result<()> {
        if tone == Tone::Verbatim {
            let text = harmless(text, self.surface);
            return self.writer.record(&[text]);
        }
        self.surface.say_aside(tone, text, self.side);
        Ok(())
    }

    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        if let Some(key) = column.key
            && column.heading.is_some()
        {
            self.fact_keys.push(key.into());
            self.fact_values.push(field(&value, self.surface).into());
        }
        Ok(())
    }

    fn table(&mut self, key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()> {
        self.places.clear();
        self.header.clear();
        let only_illustrates_facts = key.is_none() && !self.fact_keys.is_empty();
        if self.has_rows || only_illustrates_facts {
            return Ok(());
        }

        for (place, column) in columns.iter().enumerate() {
            let name = if key.is_some() {
                column.key
            } else {
                column.heading
            };
            if let Some(name) = name {
                self.places.push(place);
                self.header.push(name.into());
            }
        }
        Ok(())
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        if self.places.is_empty() {
            return Ok(());
        }
        if !self.has_rows {
            self.write_header()?;
            self.has_rows = true;
        }

        for &place in &self.places {
            match &cells[place] {
                Cell::Text(text) | Cell::Amount(text) if is_plain(text) => self.writer.plain(text),
                cell => self.writer.field(&field(cell, self.surface)),
            }
        }
        self.writer.end_record()
    }
}

impl Renderer for Csv<'_> {
    fn finish(&mut self, _trailer: Trailer<'_>) -> Result<()> {
        if !self.header.is_empty() {
            self.write_header()?;
        } else if !self.has_rows && !self.fact_keys.is_empty() {
            self.writer.record(&self.fact_keys)?;
            self.writer.record(&self.fact_values)?;
        }
        self.writer.flush()
    }
}

fn field<'c>(cell: &'c Cell<'_>, surface: Surface) -> Cow<'c, str> {
    match cell {
        Cell::Amount(amount) => amount.as_ref().into(),
        Cell::Unknown(_) => "".into(),
        Cell::Rich {
            json: Value::Bool(truth),
            ..
        } => truth.to_string().into(),
        _ => harmless(&cell.plain(), surface).into(),
    }
}

/// Text that a spreadsheet will not run and a terminal will not act on.
fn harmless(text: &str, surface: Surface) -> String {
    // Within quotes, line ends and tabs are ordinary CSV.
    let is_ordinary = |c: char| surface.width.is_none() && "\n\r\t".contains(c);
    if text.contains(|c| is_hazard(c) && !is_ordinary(c)) {
        guarded(&printable(text)).into()
    } else {
        guarded(text).into()
    }
}
