//! One JSON object on one line for each command, written as it comes.

use std::io::Write;

use serde_json::Value;

use super::surface::{Renderer, Trailer};
use crate::shell::present::{Cell, Column, Report, Tone};
use crate::support::error::Result;
use crate::support::text::is_hazard;

/// How much text is gathered before it is written.
const MAX_HELD_BYTES: usize = 1 << 16;

/// The `json` format.
pub struct Json<'a> {
    out: &'a mut dyn Write,
    text: Vec<u8>,
    /// The members of each row, while a list of rows is open.
    members: Option<Vec<Member>>,
    is_first_row: bool,
}

/// A column that JSON has.
struct Member {
    /// Its place among a row's cells.
    place: usize,
    /// The text before its value, as in `,"weight":`.
    opening: String,
}

impl<'a> Json<'a> {
    /// Opens the object for one command.
    pub fn new(command: &str, out: &'a mut dyn Write) -> Self {
        let mut text = b"{\"command\":".to_vec();
        write_string(&mut text, command);
        Self {
            out,
            text,
            members: None,
            is_first_row: true,
        }
    }

    fn close_rows(&mut self) {
        if self.members.take().is_some() {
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
        let Some(key) = key else {
            return Ok(());
        };
        self.key(key);
        self.text.push(b'[');

        let mut members = Vec::new();
        for (place, column) in columns.iter().enumerate() {
            if let Some(key) = column.key {
                let mark = if members.is_empty() { '{' } else { ',' };
                let opening = format!("{mark}\"{key}\":");
                members.push(Member { place, opening });
            }
        }
        self.members = Some(members);
        self.is_first_row = true;
        Ok(())
    }

    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        let Some(members) = &self.members else {
            return Ok(());
        };
        if !std::mem::take(&mut self.is_first_row) {
            self.text.push(b',');
        }

        for Member { place, opening } in members {
            self.text.extend_from_slice(opening.as_bytes());
            write_cell(&mut self.text, &cells[*place]);
        }
        self.text.push(b'}');

        if self.text.len() > MAX_HELD_BYTES {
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
    let is_plain = |byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\';
    if string.bytes().all(is_plain) {
        text.push(b'"');
        text.extend_from_slice(string.as_bytes());
        text.push(b'"');
    } else {
        write_value(text, &string.into());
    }
}

/// JSON allows some characters raw that a terminal would act on; those are escaped too.
fn write_value(text: &mut Vec<u8>, value: &Value) {
    let json = value.to_string();
    let mut rest = json.as_str();
    while let Some((at, hazard)) = rest.char_indices().find(|&(_, c)| is_hazard(c)) {
        text.extend_from_slice(&rest.as_bytes()[..at]);
        for unit in hazard.encode_utf16(&mut [0; 2]) {
            text.extend_from_slice(format!("\\u{unit:04x}").as_bytes());
        }
        rest = &rest[at + hazard.len_utf8()..];
    }
    text.extend_from_slice(rest.as_bytes());
}
