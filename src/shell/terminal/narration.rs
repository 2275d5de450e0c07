//! Lines for the reader that are no results: a script's comments, and its commands as they run.

use std::io::{IsTerminal, Write, stdin, stdout};

use super::highlight::painted;
use super::response::tell;
use super::runner::{Halt, Runner};
use crate::shell::render::{Ink, wrapped};
use crate::shell::syntax::{Statement, Style, shown_comment};
use crate::support::text::printable;

/// For a terminal that does not tell its size.
const USUAL_WIDTH: usize = 80;

impl Runner {
    /// Writes a paragraph, wrapped to the terminal.
    pub fn narrate(&mut self, ink: Ink, text: &str) -> Result<(), Halt> {
        self.measure_terminal();
        let paragraph = wrapped(&printable(text), self.surface.width, 0);
        self.write_aside(&self.surface.painter.paint(ink, &paragraph))
    }

    /// Shows the comment of a script's line. Blank lines are kept, to part the paragraphs.
    pub fn narrate_comment(&mut self, line: &str, comment: Option<&str>) -> Result<(), Halt> {
        match comment {
            // The `#!` line is for the operating system.
            Some(comment) if comment.starts_with('!') => self.write_aside(""),
            Some(comment) => self.narrate(Ink::Accent, shown_comment(comment).trim()),
            None if line.trim().is_empty() => self.write_aside(""),
            None => Ok(()),
        }
    }

    /// Prints a command as if it had been typed.
    pub fn announce(&mut self, statement: &Statement) -> Result<(), Halt> {
        let painter = self.surface.painter;
        let prompt = painter.paint(Ink::Faint, "rpq> ");
        let command = painted(&shown(statement), None, painter).replace('\n', "\n     ");
        self.write_aside(&format!("{prompt}{command}"))
    }

    /// Shows a command, and waits for Enter.
    pub fn announce_and_wait(&mut self, statement: &Statement) -> Result<(), Halt> {
        if stdin().is_terminal() {
            return self.offer(&shown(statement));
        }
        self.announce(statement)?;

        let mut reply = String::new();
        match stdin().read_line(&mut reply) {
            Ok(_) if matches!(reply.trim(), "q" | "quit") => Err(Halt::Quit),
            _ => Ok(()),
        }
    }

    /// Notes the terminal's width, which may have changed since the last command.
    pub fn measure_terminal(&mut self) {
        if self.progress.is_output_a_terminal {
            self.surface.width = match terminal_size::terminal_size_of(stdout()) {
                Some((terminal_size::Width(columns), _)) => Some(columns.into()),
                None => Some(USUAL_WIDTH),
            };
        }
    }

    /// Writes a line among the tables, or to standard error where it would spoil the output.
    fn write_aside(&mut self, line: &str) -> Result<(), Halt> {
        if self.session.state.settings.style != Style::Table {
            tell(line);
            return Ok(());
        }
        writeln!(self.out, "{line}").map_err(|_| Halt::OutputClosed)?;
        self.out.flush().map_err(|_| Halt::OutputClosed)
    }
}

/// The statement with no secret and nothing that a terminal would act on.
fn shown(statement: &Statement) -> String {
    let text = statement.shown_text();
    let lines: Vec<_> = text.trim().lines().map(printable).collect();
    lines.join("\n")
}
