//! An error with its place: the file, the line, and a caret under the fault.

use std::ops::Range;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::advice::with_advice;
use crate::shell::render::{Ink, Painter, wrapped};
use crate::shell::syntax::{Location, Statement};
use crate::support::error::{Error, ErrorKind};
use crate::support::text::{clipped, printable};

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 50;
const HEADING: &str = "error:";

/// An error as it is shown, with no secrets.
pub struct Diagnostic {
    kind: ErrorKind,
    message: String,
    place: Option<FaultPlace>,
}

struct FaultPlace {
    /// Empty for what was typed.
    script: String,
    line: usize,
    column: usize,
    excerpt: QuotedLine,
}

/// The part of a line around a fault.
struct QuotedLine {
    before: String,
    fault: String,
    after: String,
}

impl Diagnostic {
    /// For an error that belongs to no statement.
    pub fn new(error: &Error) -> Self {
        Self {
            kind: error.kind(),
            message: with_advice(error),
            place: None,
        }
    }

    /// Points at the error's span, or else at the command's name.
    pub fn in_statement(error: &Error, statement: &Statement, script: &str) -> Self {
        let indent = statement.text.len() - statement.text.trim_start().len();
        let keyword = indent..indent + statement.keyword().len();
        let span = error.span().unwrap_or(keyword);

        let Location {
            number: line,
            line: text,
            byte: start,
        } = statement.locate(span.start);
        let end = text.floor_char_boundary(start + span.len());
        let place = FaultPlace {
            script: script.into(),
            line,
            column: text[..start].chars().count() + 1,
            excerpt: QuotedLine::new(text, start..end, &statement.shown_line(span.start)),
        };
        Self {
            kind: error.kind(),
            message: with_advice(&statement.shown_error(error)),
            place: Some(place),
        }
    }

    /// The `error` field of a JSON reply.
    pub fn to_json(&self) -> Value {
        let place = self.place.as_ref();
        json!({
            "kind": self.kind.name(),
            "message": self.message,
            "line": place.map(|place| place.line),
            "column": place.map(|place| place.column),
        })
    }

    /// The lines for standard error, wrapped to `width`.
    pub fn to_text(&self, painter: Painter, width: Option<usize>) -> String {
        let sentence = format!("{HEADING} {}", printable(&self.message));
        let sentence = wrapped(&sentence, width, HEADING.len() + 1);
        let (heading, message) = sentence.split_at(HEADING.len());
        let mut lines = vec![painter.paint(Ink::Bad, heading) + message];

        // Whoever cancels what they have just typed knows its place.
        if let Some(place) = &self.place
            && !(self.kind == ErrorKind::Interrupted && place.script.is_empty())
        {
            lines.extend(place.to_lines(painter));
        }
        lines.join("\n")
    }
}

impl FaultPlace {
    fn to_lines(&self, painter: Painter) -> Vec<String> {
        let Self {
            script,
            line,
            column,
            excerpt,
        } = self;
        let number = if script.is_empty() {
            String::new()
        } else {
            line.to_string()
        };
        let blank = " ".repeat(number.len());
        let gutter = |number: &str| painter.paint(Ink::Faint, &format!(" {number} │"));

        let mut lines = Vec::new();
        if !script.is_empty() {
            let origin = format!(" {blank} ╭ {}:{line}:{column}", printable(script));
            lines.push(painter.paint(Ink::Faint, &origin));
        }

        let QuotedLine {
            before,
            fault,
            after,
        } = excerpt;
        let indent = " ".repeat(before.width());
        let carets = painter.paint(Ink::Bad, &"^".repeat(fault.width().max(1)));
        lines.push(format!("{} {before}{fault}{after}", gutter(&number)));
        lines.push(format!("{} {indent}{carets}", gutter(&blank)));
        lines
    }
}

impl QuotedLine {
    /// `safe` is the line without its secrets.
    fn new(line: &str, fault: Range<usize>, safe: &str) -> Self {
        let shown = |text: &str| printable(&text.replace('\t', " ")).into_owned();

        // Taking a secret out moves the text, so all of such a line is marked.
        if safe != line {
            return Self {
                before: String::new(),
                fault: shown(&clipped(safe, 3 * CONTEXT)),
                after: String::new(),
            };
        }

        let before = &line[..fault.start];
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) if cut > 0 => format!("…{}", &before[cut..]),
            _ => before.into(),
        };
        Self {
            before: shown(&before),
            after: shown(&clipped(&line[fault.end..], CONTEXT)),
            fault: shown(&clipped(&line[fault], CONTEXT)),
        }
    }
}
