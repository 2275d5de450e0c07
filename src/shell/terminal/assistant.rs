//! What the line editor asks while a command is typed: completions, hints, colours, and whether
//! the statement is whole.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter, HistoryHinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::complete::complete;
use super::highlight::painted;
use crate::shell::render::{Ink, Painter};
use crate::shell::session::SessionState;
use crate::shell::syntax::{Splitter, entry};

/// Serves the editor for one line.
pub struct Assistant {
    state: SessionState,
    painter: Painter,
    /// False for the last drawing of a line, which should keep no bracket marked.
    is_editing: Cell<bool>,
}

/// Grey text after the cursor.
pub enum Suggestion {
    /// What follows a command's name.
    Form(&'static str),
    /// The rest of an earlier line, which Right accepts.
    Earlier(String),
}

impl Assistant {
    /// Completes the names that `state` knows.
    pub fn new(state: SessionState, painter: Painter) -> Self {
        Self {
            state,
            painter,
            is_editing: Cell::new(true),
        }
    }
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _context: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(complete(&line[..position], &self.state))
    }
}

impl Hint for Suggestion {
    fn display(&self) -> &str {
        match self {
            Self::Form(form) => form,
            Self::Earlier(rest) => rest,
        }
    }

    fn completion(&self) -> Option<&str> {
        match self {
            Self::Form(_) => None,
            Self::Earlier(rest) => Some(rest),
        }
    }
}

impl Hinter for Assistant {
    type Hint = Suggestion;

    fn hint(&self, line: &str, position: usize, context: &Context<'_>) -> Option<Suggestion> {
        // Without colour a hint could not be told from what was typed.
        if position < line.len() || !self.painter.is_enabled() {
            return None;
        }
        if let Some(command) = line.strip_suffix(' ').and_then(entry)
            && let Some((_, form)) = command.usage.split_once(' ')
        {
            return Some(Suggestion::Form(form));
        }

        let rest = HistoryHinter::new().hint(line, position, context)?;
        if rest.contains('\n') {
            return None;
        }
        Some(Suggestion::Earlier(rest))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, position: usize) -> Cow<'l, str> {
        let cursor = self.is_editing.get().then_some(position);
        painted(line, cursor, self.painter).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.painter.paint(Ink::Faint, hint).into()
    }

    fn highlight_char(&self, _line: &str, _position: usize, kind: CmdKind) -> bool {
        self.is_editing.set(kind != CmdKind::ForcedRefresh);
        true
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let mut splitter = Splitter::default();
        for line in context.input().split('\n') {
            splitter.feed(line);
        }
        if splitter.is_open() {
            Ok(ValidationResult::Incomplete)
        } else {
            Ok(ValidationResult::Valid(None))
        }
    }
}
