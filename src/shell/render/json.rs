//! One JSON object on one line for each command, written as it comes.

use std::io::Write;

use serde_json::Value;

use super::{Renderer, Trailer};
use crate::shell::session::{Cell, Column, Report, Tone};
use crate::support::error::Result;
use crate::support::text::is_hazard;

const FLUSH_AT: usize = 1 << 16;

pub struct Json<'a> {
    out: &'a mut dyn Write,
    text: Vec<u8>,
    /// In an open list of rows: for each column that JSON has, its place and the text before its value.
    columns: Option<Vec<(usize, String)>>,
    is_first_row: bool,
}

impl<'a> Json<'a> {
    pub fn new(command: &str, out: &'a mut dyn Write) -> Self {
        let mut text = b"{\"command\":".to_vec();
        write_string(&mut text, command);
        Self {
            out,
            text,
            columns: None,
            is_first_row: true,
        }
    }

    fn close_rows(&mut self) {
        if self.columns.take().is_some() {
            self.text.push(b']');
        }
    }

    fn key(&mut self, key: &str) {
        self.close_rows();
        self.text.extend([b",\"", key.as_bytes(), b"\":"].concat());
    }
}

impl Report for Json<'_> {
    fn is_prose(&self) -> bool {
        false
    }

    fn say(&mut self, _tone: Tone, _text: &str) -> Result<()> {
        Ok(())
    }

    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        if let Some(key) = column.key {
            self.key(key);
            write_cell(&mut self.text, &value);
        }
        Ok(())
    }

    fn table(&mut self, key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()> {
        self.close_rows();
        if let Some(key) = key {
            self.key(key);
            self.text.push(b'[');
            let keyed = columns
                .iter()
                .enumerate()
                .filter_map(|(place, column)| Some((place, column.key?)));
            self.columns = Some(
                keyed
                    .enumerate()
                    .map(|(index, (place, key))| {
                        (
                            place,
                            format!("{}\"{key}\":", if index == 0 { '{' } else { ',' }),
                        )
                    })
                    .collect(),
            );
            self.is_first_row = true;
        }
        Ok(())
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        let Some(columns) = &self.columns else {
            return Ok(());
        };
        if !std::mem::take(&mut self.is_first_row) {
            self.text.push(b',');
        }
        for (place, opening) in columns {
            self.text.extend_from_slice(opening.as_bytes());
            write_cell(&mut self.text, &cells[*place]);
        }
        self.text.push(b'}');
        if self.text.len() > FLUSH_AT {
            self.out.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }
}

impl Renderer for Json<'_> {
    fn finish(&mut self, trailer: Trailer<'_>) -> Result<()> {
        if let Some(error) = trailer.error {
            self.field("error", error)?;
        }
        if !trailer.warnings.is_empty() {
            self.field("warnings", trailer.warnings.into())?;
        }
        if let Some(elapsed_ms) = trailer.elapsed_ms {
            self.field("elapsed_ms", elapsed_ms.into())?;
        }
        self.close_rows();
        self.text.extend(b"}\n");
        Ok(self.out.write_all(&self.text)?)
    }
}

#[inline]
fn write_cell(text: &mut Vec<u8>, cell: &Cell<'_>) {
    match cell {
        Cell::Text(string) | Cell::Amount(string) => write_string(text, string),
        Cell::Integer(number) => write_value(text, &(*number).into()),
        Cell::Rich { json, .. } => write_value(text, json),
        Cell::Unknown(_) => write_value(text, &Value::Null),
    }
}

#[inline]
fn write_string(text: &mut Vec<u8>, string: &str) {
    if string
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\')
    {
        text.push(b'"');
        text.extend_from_slice(string.as_bytes());
        text.push(b'"');
    } else {
        write_value(text, &string.into());
    }
}

/// JSON allows some characters raw that a terminal would act on; those are escaped too.
fn write_value(text: &mut Vec<u8>, value: &Value) {
    for piece in value.to_string().split_inclusive(is_hazard) {
        match piece.chars().next_back().filter(|&last| is_hazard(last)) {
            Some(last) => text.extend(
                format!(
                    "{}\\u{:04x}",
                    &piece[..piece.len() - last.len_utf8()],
                    u32::from(last)
                )
                .bytes(),
            ),
            None => text.extend_from_slice(piece.as_bytes()),
        }
    }
}
