//! What the output formats have in common: where they write, and how they end.

use std::io::Write;

use serde_json::Value;

use super::paint::Painter;
use crate::shell::present::{Report, Tone};
use crate::support::error::Result;
use crate::support::text::printable;

/// A [`Report`] in one of the output formats.
pub trait Renderer: Report {
    /// Ends the command's output.
    fn finish(&mut self, trailer: Trailer<'_>) -> Result<()>;
}

/// What is known only once a command has ended. JSON has fields for it; the other formats leave
/// it to standard error.
#[derive(Debug, Default)]
pub struct Trailer<'a> {
    pub error: Option<Value>,
    pub warnings: &'a [String],
    pub elapsed_ms: Option<f64>,
}

/// Where the output goes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Surface {
    /// The terminal's width; `None` for a pipe or file.
    pub width: Option<usize>,
    pub painter: Painter,
    /// Whether someone is typing the commands.
    pub is_prompt: bool,
}

impl Surface {
    /// Writes a status line, or at the prompt a confirmation, beside the output.
    pub(super) fn say_aside(self, tone: Tone, text: &str, side: &mut dyn Write) {
        if tone == Tone::Status || (tone == Tone::Echo && self.is_prompt) {
            // A closed standard error is no reason to fail a command.
            let _ = writeln!(side, "{}", printable(text));
        }
    }
}
