//! CSV: a command's rows, or its facts as one row if it has no table. Nothing else goes to the output,
//! so a script of settings and one question gives one clean table.

use std::borrow::Cow;
use std::io::Write;

use serde_json::Value;

use super::{Renderer, Surface, Trailer, aside};
use crate::io::guarded;
use crate::shell::session::{Cell, Column, Report, Tone};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{is_hazard, printable};

pub struct Csv<'a> {
    surface: Surface,
    writer: csv::Writer<&'a mut dyn Write>,
    side: &'a mut dyn Write,
    facts: Vec<(String, String)>,
    /// The places of the open table's columns, and its header while that is unwritten.
    places: Vec<usize>,
    header: Option<Vec<String>>,
    has_rows: bool,
}

impl<'a> Csv<'a> {
    pub fn new(surface: Surface, out: &'a mut dyn Write, side: &'a mut dyn Write) -> Self {
        let writer = csv::WriterBuilder::new().flexible(true).from_writer(out);
        Self {
            surface,
            writer,
            side,
            facts: Vec::new(),
            places: Vec::new(),
            header: None,
            has_rows: false,
        }
    }
}

/// A cell that a spreadsheet will not run and a terminal will not act on.
fn field<'c>(cell: &'c Cell<'_>, surface: Surface) -> Cow<'c, str> {
    let text = match cell {
        Cell::Amount(amount) => return amount.as_ref().into(),
        Cell::Unknown(_) => return "".into(),
        Cell::Rich {
            json: Value::Bool(truth),
            ..
        } => return truth.to_string().into(),
        Cell::Text(text) if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
            return text.as_ref().into();
        }
        _ => cell.plain(),
    };
    // Within quotes, line ends and tabs are ordinary CSV.
    let is_unsafe = |c: char| is_hazard(c) && (surface.width.is_some() || !"\n\r\t".contains(c));
    guarded(&if text.contains(is_unsafe) {
        printable(&text)
    } else {
        text.as_ref().into()
    })
    .into_owned()
    .into()
}

fn failed(cause: csv::Error) -> Error {
    match cause.into_kind() {
        csv::ErrorKind::Io(cause) => cause.into(),
        other => ErrorKind::Io.error(format!("cannot write CSV: {other:?}")),
    }
}

impl Report for Csv<'_> {
    fn is_prose(&self) -> bool {
        false
    }

    fn say(&mut self, tone: Tone, text: &str) -> Result<()> {
        match tone {
            Tone::Verbatim => self
                .writer
                .write_record([field(&Cell::text(text), self.surface).as_bytes()])
                .map_err(failed),
            _ => aside(tone, text, self.surface, self.side),
        }
    }

    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        if let (Some(key), Some(_)) = (column.key, column.heading) {
            self.facts
                .push((key.into(), field(&value, self.surface).into()));
        }
        Ok(())
    }

    fn table(&mut self, key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()> {
        // A table with no key illustrates the facts, where there are any.
        let name = |column: &Column<'_>| {
            if key.is_some() {
                column.key.map(str::to_owned)
            } else {
                column
                    .heading
                    .filter(|_| self.facts.is_empty())
                    .map(str::to_owned)
            }
        };
        let (places, header): (Vec<usize>, Vec<String>) = columns
            .iter()
            .enumerate()
            .filter_map(|(place, column)| Some((place, name(column)?)))
            .unzip();
        self.places = if self.has_rows { Vec::new() } else { places };
        self.header = Some(header).filter(|_| !self.places.is_empty());
        Ok(())
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        if self.places.is_empty() {
            return Ok(());
        }
        self.has_rows = true;
        self.header
            .take()
            .map_or(Ok(()), |header| self.writer.write_record(header))
            .map_err(failed)?;
        for &place in &self.places {
            self.writer
                .write_field(field(&cells[place], self.surface).as_bytes())
                .map_err(failed)?;
        }
        self.writer.write_record(None::<&[u8]>).map_err(failed)
    }
}

impl Renderer for Csv<'_> {
    fn finish(&mut self, _trailer: Trailer<'_>) -> Result<()> {
        let (keys, values): (Vec<String>, Vec<String>) = self.facts.drain(..).unzip();
        match self.header.take() {
            Some(header) => self.writer.write_record(header).map_err(failed)?,
            None if self.has_rows || keys.is_empty() => {}
            None => self
                .writer
                .write_record(keys)
                .and_then(|()| self.writer.write_record(values))
                .map_err(failed)?,
        }
        Ok(self.writer.flush()?)
    }
}
