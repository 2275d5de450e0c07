//! One command's text, and where in its script that stands.

use std::ops::Range;
use std::rc::Rc;

/// What the parser reads, with the lines that errors quote.
#[derive(Debug, Clone, Default)]
pub struct Statement {
    /// Without comments and continuation marks. It has a line for each typed one, and after the
    /// first their bytes are in the same places.
    pub text: String,
    /// Counted from 1.
    first_line: usize,
    /// As they were typed. Statements on one line share it.
    lines: Vec<Rc<str>>,
    /// The byte of the first line at which the statement starts.
    start: usize,
}

/// A place in a script.
#[derive(Debug, Clone, Copy)]
pub struct Location<'a> {
    /// Of the line, counted from 1.
    pub number: usize,
    /// As it was typed.
    pub line: &'a str,
    /// The place within that line.
    pub byte: usize,
}

impl Statement {
    /// Its first word, which names the command.
    pub fn keyword(&self) -> &str {
        first_word(&self.text)
    }

    /// Where a byte of `text` was typed.
    pub fn locate(&self, offset: usize) -> Location<'_> {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let row = before.matches('\n').count().min(self.lines.len() - 1);
        let byte = match before.rsplit_once('\n') {
            Some((_, last_line)) => last_line.len(),
            None => self.start + before.len(),
        };

        let line = &self.lines[row];
        Location {
            number: self.first_line + row,
            line,
            byte: line.floor_char_boundary(byte),
        }
    }

    /// Each of its lines as typed, and the byte of that line at which the statement starts.
    pub fn typed_lines(&self) -> impl Iterator<Item = (&str, usize)> {
        let starts = std::iter::once(self.start).chain(std::iter::repeat(0));
        self.lines.iter().map(|line| &**line).zip(starts)
    }

    /// Whether any line has been appended.
    pub(super) fn has_begun(&self) -> bool {
        !self.lines.is_empty()
    }

    /// Adds a part of the line with that `number`.
    pub(super) fn append(&mut self, number: usize, line: &Rc<str>, part: Range<usize>) {
        if self.has_begun() {
            self.text.push('\n');
        } else {
            self.first_line = number;
            self.start = part.start;
        }
        self.text.push_str(&line[part]);
        self.lines.push(line.clone());
    }
}

/// The letters and digits that `text` starts with, after any spaces.
pub(super) fn first_word(text: &str) -> &str {
    let text = text.trim_start();
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
    &text[..end.unwrap_or(text.len())]
}
