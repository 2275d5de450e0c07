//! What is written for one statement: its result, its warnings, its time and its error.

use std::io::{Write, stderr};

use indexmap::IndexSet;

use super::diagnostic::Diagnostic;
use super::runner::{Halt, Runner, RunningStatement};
use crate::shell::present::Report;
use crate::shell::render::{Ink, Trailer, renderer};
use crate::shell::session::Session;
use crate::shell::syntax::{Style, entry};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::printable;

impl Runner {
    /// Runs `work` with a report in the current format, and tells of whatever went wrong.
    pub fn respond(
        &mut self,
        turn: RunningStatement<'_>,
        work: impl FnOnce(&mut Session, &mut dyn Report) -> Result<()>,
    ) -> Result<(), Halt> {
        self.measure_terminal();
        // A `set` is answered under the settings that it found.
        let settings = self.session.state.settings.clone();
        let keyword = turn.statement.shown_keyword();
        let command = entry(keyword).map_or(keyword, |entry| entry.name);

        let watch = self.progress.watch(command);
        let mut out = watch.guard(&mut self.out, self.surface.width.is_some());
        let mut side = watch.guard(stderr(), true);
        let mut report = renderer(settings.style, command, self.surface, &mut out, &mut side);
        let outcome = match settings.limits.budget().check_interrupt() {
            Ok(()) => work(&mut self.session, report.as_mut()),
            interrupted => interrupted,
        };
        let elapsed_ms = turn.began.elapsed().as_micros() as f64 / 1000.0;

        let warnings = distinct(std::mem::take(&mut self.session.warnings));
        let error = outcome.as_ref().err();
        let finished = report.finish(Trailer {
            error: error.map(|error| diagnose(error, turn).to_json()),
            warnings: &warnings,
            elapsed_ms: settings.timing.then_some(elapsed_ms),
        });
        drop(report);
        let flushed = out.flush().map_err(Error::from);
        drop(watch);

        self.warn(command, warnings);
        if settings.timing && settings.style != Style::Json {
            let time = format!("({elapsed_ms} ms)");
            tell(&self.error_painter.paint(Ink::Faint, &time));
        }
        match finished.and(flushed).and(outcome) {
            Ok(()) => Ok(()),
            Err(error) => self.fail(&error, &diagnose(&error, turn)),
        }
    }

    /// Responds to a statement that has no result of its own.
    pub fn acknowledge(&mut self, turn: RunningStatement<'_>) -> Result<(), Halt> {
        self.respond(turn, |_, _| Ok(()))
    }

    /// Responds to a statement with an error.
    pub fn refuse(&mut self, turn: RunningStatement<'_>, error: Error) -> Result<(), Halt> {
        self.respond(turn, |_, _| Err(error))
    }

    /// Tells of a script that cannot be read.
    pub fn fail_outside_statements(&mut self, error: &Error) -> Result<(), Halt> {
        let diagnostic = Diagnostic::new(error);
        let trailer = Trailer {
            error: Some(diagnostic.to_json()),
            ..Trailer::default()
        };

        // The error at hand matters more than one in writing it.
        let style = self.session.state.settings.style;
        let _ =
            renderer(style, "source", self.surface, &mut self.out, &mut stderr()).finish(trailer);
        let _ = self.out.flush();
        self.fail(error, &diagnostic)
    }

    fn warn(&mut self, command: &str, warnings: Vec<String>) {
        // `query` and the question after it would say the same twice.
        let already_told = std::mem::take(&mut self.query_warnings);
        for warning in &warnings {
            if !already_told.contains(warning) {
                let heading = self.error_painter.paint(Ink::Caution, "warning:");
                tell(&format!("{heading} {}", printable(warning)));
            }
        }
        if command == "query" {
            self.query_warnings = warnings;
        }
    }

    fn fail(&mut self, error: &Error, diagnostic: &Diagnostic) -> Result<(), Halt> {
        if error.kind() == ErrorKind::ClosedOutput {
            return Err(Halt::OutputClosed);
        }
        tell(&diagnostic.to_text(self.error_painter, self.surface.width));
        self.has_failed = true;

        match error.kind() {
            ErrorKind::Interrupted => Err(Halt::Interrupted),
            _ if self.keeps_going => Ok(()),
            _ => Err(Halt::Failed),
        }
    }
}

/// Writes a line to standard error. If that is closed, it is no reason to stop.
pub fn tell(line: &str) {
    let _ = writeln!(stderr(), "{line}");
}

fn diagnose(error: &Error, turn: RunningStatement<'_>) -> Diagnostic {
    Diagnostic::in_statement(error, turn.statement, &turn.script.name)
}

fn distinct(warnings: Vec<String>) -> Vec<String> {
    let distinct: IndexSet<String> = warnings.into_iter().collect();
    distinct.into_iter().collect()
}
