//! The output formats. Each turns one command's [`Report`] into text, escaping what is the user's.

mod csv;
mod json;
mod markup;
mod paint;
mod table;

use std::borrow::Cow;
use std::io::Write;

pub use paint::{Ink, Painter, wrapped};

use crate::shell::session::{Cell, Column, Report};
use crate::shell::syntax::Style;
use crate::support::error::Result;
use crate::support::text::grouped;

/// Where the output goes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Surface {
    /// The terminal's width; `None` for a pipe or file.
    pub width: Option<usize>,
    pub painter: Painter,
    /// Whether someone is typing the commands.
    pub is_prompt: bool,
}

/// A [`Report`] in one of the output formats.
pub trait Renderer: Report {
    /// Ends the command's output.
    fn finish(&mut self, trailer: Trailer<'_>) -> Result<()>;
}

/// What is known only once a command has ended. JSON has fields for it; the other formats leave
/// it to standard error.
#[derive(Debug, Default)]
pub struct Trailer<'a> {
    pub error: Option<serde_json::Value>,
    pub warnings: &'a [String],
    pub elapsed_ms: Option<f64>,
}

/// `out` takes results, and `side` the status lines of formats whose output they would spoil.
pub fn renderer<'a>(
    style: Style,
    command: &str,
    surface: Surface,
    out: &'a mut dyn Write,
    side: &'a mut dyn Write,
) -> Box<dyn Renderer + 'a> {
    match style {
        Style::Table => Box::new(table::Tables::new(surface, out)),
        Style::Json => Box::new(json::Json::new(command, out)),
        Style::Csv => Box::new(csv::Csv::new(surface, out, side)),
        Style::Markdown => Box::new(markup::Markup::new(&markup::MARKDOWN, surface, out, side)),
        Style::Latex => Box::new(markup::Markup::new(&markup::LATEX, surface, out, side)),
    }
}

/// A cell as people read it, and whether it is a number.
fn for_people<'c>(cell: &'c Cell<'_>) -> (Cow<'c, str>, bool) {
    match cell {
        Cell::Amount(amount) if amount.bytes().take_while(u8::is_ascii_digit).count() <= 3 => {
            (cell.plain(), true)
        }
        Cell::Amount(_) | Cell::Integer(_) => (grouped(cell.plain()).into(), true),
        Cell::Unknown(_) => (cell.plain(), true),
        Cell::Text(_) | Cell::Rich { .. } => (cell.plain(), false),
    }
}

/// The places and headings of the columns that people see.
fn visible(columns: &[Column<'_>]) -> (Vec<usize>, Vec<String>) {
    columns
        .iter()
        .enumerate()
        .filter_map(|(place, column)| Some((place, column.heading?.to_owned())))
        .unzip()
}

/// Writes a status line, or at the prompt a confirmation, beside the output.
fn aside(
    tone: crate::shell::session::Tone,
    text: &str,
    surface: Surface,
    side: &mut dyn Write,
) -> Result<()> {
    use crate::shell::session::Tone;
    if tone == Tone::Status || (tone == Tone::Echo && surface.is_prompt) {
        // A closed standard error is no reason to fail a command.
        let _ = writeln!(side, "{}", crate::support::text::printable(text));
    }
    Ok(())
}
