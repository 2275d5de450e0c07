//! An error with its place: the file, the line, and a caret under the fault.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::advice::with_advice;
use crate::shell::render::{Ink, Painter, wrapped};
use crate::shell::syntax::Statement;
use crate::support::error::{Error, ErrorKind};
use crate::support::text::{clipped, printable};

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 50;

pub struct Diagnostic {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
}

struct Place {
    script: String,
    line: usize,
    column: usize,
    /// The line before the fault, the fault, and the rest.
    parts: [String; 3],
}

impl Diagnostic {
    /// `origin` is the statement and the name of its script.
    pub fn new(error: &Error, origin: Option<(&Statement, &str)>) -> Self {
        let place = origin.map(|(statement, script)| {
            let start = statement.text.len() - statement.text.trim_start().len();
            let span = error
                .span()
                .unwrap_or(start..start + statement.keyword().len());
            let (line, text, at) = statement.locate(span.start);
            let (before, end) = (&text[..at], text.floor_char_boundary(at + span.len()));
            let skipped = before
                .char_indices()
                .rev()
                .nth(CONTEXT)
                .map_or(0, |(index, _)| index);
            let parts = match statement.shown_line(span.start) {
                safe if safe != text => [
                    String::new(),
                    clipped(&safe, 3 * CONTEXT).into(),
                    String::new(),
                ],
                _ => [
                    format!(
                        "{}{}",
                        if skipped > 0 { "…" } else { "" },
                        &before[skipped..]
                    ),
                    clipped(&text[at..end], CONTEXT).into(),
                    clipped(&text[end..], CONTEXT).into(),
                ],
            };
            Place {
                script: script.into(),
                line,
                column: before.chars().count() + 1,
                parts: parts.map(|part| printable(&part.replace('\t', " ")).into()),
            }
        });
        Self {
            kind: error.kind(),
            message: match origin {
                Some((statement, _)) => with_advice(&statement.shown_error(error)),
                None => with_advice(error),
            },
            place,
        }
    }

    pub fn to_json(&self) -> Value {
        let place = self.place.as_ref();
        json!({"kind": self.kind.name(), "message": self.message, "line": place.map(|place| place.line), "column": place.map(|place| place.column)})
    }

    pub fn to_text(&self, painter: Painter, width: Option<usize>) -> String {
        let message = wrapped(&format!("error: {}", printable(&self.message)), width, 7);
        let mut lines = vec![format!(
            "{}{}",
            painter.paint(Ink::Bad, &message[..6]),
            &message[6..]
        )];
        if let Some(Place {
            script,
            line,
            column,
            parts,
        }) = self
            .place
            .as_ref()
            .filter(|place| self.kind != ErrorKind::Interrupted || !place.script.is_empty())
        {
            let number = if script.is_empty() {
                String::new()
            } else {
                line.to_string()
            };
            let gutter = |number: &str, width: usize| {
                painter.paint(Ink::Faint, &format!(" {number:>width$} │"))
            };
            lines.extend((!script.is_empty()).then(|| {
                painter.paint(
                    Ink::Faint,
                    &format!(
                        " {:1$} ╭ {2}:{line}:{column}",
                        "",
                        number.len(),
                        printable(script)
                    ),
                )
            }));
            lines.push(format!(
                "{} {}",
                gutter(&number, number.len()),
                parts.concat()
            ));
            lines.push(format!(
                "{} {}{}",
                gutter("", number.len()),
                " ".repeat(parts[0].width()),
                painter.paint(Ink::Bad, &"^".repeat(parts[1].width().max(1)))
            ));
        }
        lines.join("\n")
    }
}
