//! Runs statements: parses them, hands them to the session, and reports results, warnings and errors.

use std::io::{BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use serde_json::Value;

use super::diagnostic::Diagnostic;
use super::progress::Progress;
use super::script::Script;
use super::{help, highlight};
use crate::engine::graph::Term;
use crate::shell::render::{Ink, Painter, Surface, renderer, wrapped};
use crate::shell::session::{Report, Session, State, resolve_path};
use crate::shell::syntax::{Request, Splitter, Statement, Style, entry, parse_statement};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::printable;

const TUTORIAL: &str = include_str!("../../../examples/tutorial.rpq");
const DEEPEST_SOURCE: usize = 32;

/// How a script is replayed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Straight,
    /// With its comments shown as narration, and each command before its result.
    Narrated,
    /// Narrated, and waiting for Enter before each line of commands.
    Stepped,
}

/// Why a replay ends early.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Failed,
    Interrupted,
    /// By `quit`, or because nobody reads the output any more.
    Done,
}

pub struct Runner {
    pub session: Session,
    pub surface: Surface,
    pub echoes: bool,
    pub keeps_going: bool,
    pub has_failed: bool,
    /// Whether Ctrl-C should cancel a command rather than end the program.
    pub is_busy: Arc<AtomicBool>,
    out: BufWriter<Stdout>,
    error_painter: Painter,
    progress: Progress,
    /// The scripts being replayed, outermost first.
    open_scripts: Vec<PathBuf>,
    /// The warnings of the last command, if it was `query`.
    query_warnings: Vec<String>,
}

impl Runner {
    pub fn new(painter: Painter, error_painter: Painter) -> Self {
        let session = Session::default();
        Self {
            progress: Progress::new(session.state.settings.limits.signals.clone()),
            session,
            surface: Surface {
                width: None,
                painter,
                is_prompt: false,
            },
            echoes: false,
            keeps_going: false,
            has_failed: false,
            is_busy: Arc::default(),
            out: BufWriter::with_capacity(1 << 16, std::io::stdout()),
            error_painter,
            open_scripts: Vec::new(),
            query_warnings: Vec::new(),
        }
    }

    pub fn replay_file(&mut self, path: &Path, pace: Pace) -> Result<(), Halt> {
        match Script::of_file(path) {
            Ok(script) => self.replay(script, pace),
            Err(error) => self.fail_outside_statements(&error),
        }
    }

    pub fn replay(&mut self, mut script: Script, pace: Pace) -> Result<(), Halt> {
        let (mut splitter, narrates) = (Splitter::default(), pace != Pace::Straight);
        loop {
            let line = script
                .next_line()
                .or_else(|error| self.fail_outside_statements(&error).and(Err(Halt::Failed)))?;
            let (statements, comment) = line
                .as_ref()
                .map_or_else(|| (Vec::new(), None), |line| splitter.feed(line));
            let last = if line.is_none() {
                splitter.finish()
            } else {
                None
            };
            if narrates
                && (comment.is_some() || line.as_ref().is_some_and(|line| line.trim().is_empty()))
            {
                self.narrate(
                    Ink::Accent,
                    comment
                        .filter(|text| !text.starts_with('!'))
                        .unwrap_or("")
                        .trim(),
                )?;
            }
            for (place, statement) in statements.iter().chain(&last).enumerate() {
                if self.echoes || narrates {
                    self.announce(statement, pace == Pace::Stepped && place == 0)?;
                }
                self.run(statement, &script)?;
            }
            if line.is_none() {
                return Ok(());
            }
        }
    }

    /// A line for the reader that is no result. It goes to standard error where it would spoil the output.
    pub fn narrate(&mut self, ink: Ink, text: &str) -> Result<(), Halt> {
        self.measure_terminal();
        self.write_aside(&format!(
            "{}\n",
            self.surface
                .painter
                .paint(ink, &wrapped(&printable(text), self.surface.width, 0))
        ))
    }

    fn write_aside(&mut self, text: &str) -> Result<(), Halt> {
        if self.session.state.settings.style != Style::Table {
            let _ = write!(std::io::stderr(), "{text}");
            return Ok(());
        }
        self.out
            .write_all(text.as_bytes())
            .and_then(|()| self.out.flush())
            .map_err(|_| Halt::Done)
    }

    /// Prints the command, and perhaps waits for Enter. Anything else typed meanwhile is run first.
    fn announce(&mut self, statement: &Statement, waits: bool) -> Result<(), Halt> {
        let painter = self.surface.painter;
        let lines: Vec<String> = statement
            .shown_text()
            .trim()
            .lines()
            .map(|line| printable(line).into())
            .collect();
        let (text, mut reply) = (lines.join("\n"), String::new());
        if waits && std::io::stdin().is_terminal() {
            return super::prompt::offer(self, &text);
        }
        self.write_aside(&format!(
            "{}{}\n",
            painter.paint(Ink::Faint, "rpq> "),
            highlight::painted(&text, None, painter).replace('\n', "\n     ")
        ))?;
        if waits
            && std::io::stdin().read_line(&mut reply).is_ok()
            && matches!(reply.trim(), "q" | "quit")
        {
            Err(Halt::Done)
        } else {
            Ok(())
        }
    }

    fn run(&mut self, statement: &Statement, script: &Script) -> Result<(), Halt> {
        let began = Instant::now();
        let was_busy = self.is_busy.swap(true, Relaxed);
        let outcome = match parse_statement(&statement.text) {
            Ok(Request::Source(file)) => match self.source(&file, script) {
                Ok(Err(halt @ Halt::Done)) => self
                    .respond(statement, script, began, |_, _| Ok(()))
                    .and(Err(halt)),
                Ok(Err(Halt::Interrupted)) => self.respond(statement, script, began, |_, _| {
                    Err(ErrorKind::Interrupted
                        .error("interrupted, so the session is as it was before `source`"))
                }),
                Ok(Err(Halt::Failed)) => {
                    let error = ErrorKind::Usage
                        .error("that script failed, so the session is as it was before it")
                        .at(&file.span);
                    self.respond(statement, script, began, |_, _| Err(error))
                }
                outcome => self.respond(statement, script, began, |_, _| outcome.map(drop)),
            },
            Ok(Request::Tutorial) => self
                .tutorial()
                .and_then(|()| self.respond(statement, script, began, |_, _| Ok(()))),
            Ok(Request::Quit) => self
                .respond(statement, script, began, |_, _| Ok(()))
                .and(Err(Halt::Done)),
            Ok(Request::Help(topic)) => self.respond(statement, script, began, |_, out| {
                help::show(topic.as_ref(), out)
            }),
            Ok(Request::Session(command)) => {
                self.respond(statement, script, began, |session, out| {
                    session.execute(*command, &script.folder, out)
                })
            }
            Err(error) => self.respond(statement, script, began, |_, _| Err(error)),
        };
        self.is_busy.store(was_busy, Relaxed);
        outcome
    }

    /// Runs `work` with a report in the current format, and tells of whatever went wrong.
    fn respond(
        &mut self,
        statement: &Statement,
        script: &Script,
        began: Instant,
        work: impl FnOnce(&mut Session, &mut dyn Report) -> Result<()>,
    ) -> Result<(), Halt> {
        self.measure_terminal();
        let (settings, name) = (
            self.session.state.settings.clone(),
            entry(statement.keyword()).map_or(statement.shown_keyword(), |entry| entry.name),
        );
        let watch = self.progress.watch(name);
        let (mut out, mut side) = (
            watch.guard(&mut self.out, self.surface.width.is_some()),
            watch.guard(std::io::stderr(), true),
        );
        let mut report = renderer(settings.style, name, self.surface, &mut out, &mut side);
        let mut outcome = settings
            .limits
            .budget()
            .check_interrupt()
            .and_then(|()| work(&mut self.session, report.as_mut()));
        let elapsed_ms = began.elapsed().as_micros() as f64 / 1000.0;

        let mut warnings = std::mem::take(&mut self.session.warnings);
        let mut seen = hashbrown::HashSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        let diagnostic = |error: &Error| Diagnostic::new(error, Some((statement, &script.name)));
        let mut trailer: Vec<(&str, Value)> = outcome
            .as_ref()
            .err()
            .map(|error| ("error", diagnostic(error).to_json()))
            .into_iter()
            .collect();
        trailer.extend((!warnings.is_empty()).then(|| ("warnings", warnings.clone().into())));
        trailer.extend(settings.timing.then(|| ("elapsed_ms", elapsed_ms.into())));
        let finished = report.finish(trailer);
        drop(report);
        outcome = finished.and(out.flush().map_err(Error::from)).and(outcome);
        drop(watch);

        // `query` and the question after it would say the same twice.
        let repeated = std::mem::replace(
            &mut self.query_warnings,
            if name == "query" {
                warnings.clone()
            } else {
                Vec::new()
            },
        );
        for warning in warnings
            .iter()
            .filter(|warning| !repeated.contains(warning))
        {
            self.tell(&format!(
                "{} {}",
                self.error_painter.paint(Ink::Caution, "warning:"),
                printable(warning)
            ));
        }
        if settings.timing && settings.style != Style::Json {
            self.tell(
                &self
                    .error_painter
                    .paint(Ink::Faint, &format!("({elapsed_ms} ms)")),
            );
        }
        outcome.or_else(|error| self.fail(&error, &diagnostic(&error)))
    }

    fn fail(&mut self, error: &Error, diagnostic: &Diagnostic) -> Result<(), Halt> {
        if error.kind() == ErrorKind::ClosedOutput {
            return Err(Halt::Done);
        }
        self.tell(&diagnostic.to_text(self.error_painter, self.surface.width));
        self.has_failed = true;
        match error.kind() {
            ErrorKind::Interrupted => Err(Halt::Interrupted),
            _ if self.keeps_going => Ok(()),
            _ => Err(Halt::Failed),
        }
    }

    fn fail_outside_statements(&mut self, error: &Error) -> Result<(), Halt> {
        let diagnostic = Diagnostic::new(error, None);
        let _ = renderer(
            self.session.state.settings.style,
            "source",
            self.surface,
            &mut self.out,
            &mut std::io::stderr(),
        )
        .finish(vec![("error", diagnostic.to_json())]);
        let _ = self.out.flush();
        self.fail(error, &diagnostic)
    }

    /// A closed standard error is no reason to stop.
    fn tell(&self, line: &str) {
        let _ = writeln!(std::io::stderr(), "{line}");
    }

    fn measure_terminal(&mut self) {
        let width = || {
            terminal_size::terminal_size_of(std::io::stdout())
                .map_or(80, |(width, _)| width.0.into())
        };
        self.surface.width = self.progress.is_output_a_terminal.then(width);
    }

    /// Replays a script as one command: if it stops at an error, what it did is undone.
    fn source(&mut self, file: &Term, from: &Script) -> Result<Result<(), Halt>> {
        let path = resolve_path(&from.folder, &file.text);
        let (script, real) = (
            Script::of_file(&path).map_err(|error| error.at(&file.span))?,
            path.canonicalize().unwrap_or(path),
        );
        if self.open_scripts.contains(&real) || self.open_scripts.len() == DEEPEST_SOURCE {
            return Err(ErrorKind::Limit
                .error(format!(
                    "this script sources itself, or scripts nest past the limit of {DEEPEST_SOURCE}"
                ))
                .at(&file.span));
        }
        let (before, was_prompt) = (
            self.session.state.clone(),
            std::mem::take(&mut self.surface.is_prompt),
        );
        self.open_scripts.push(real);
        let outcome = self.replay(script, Pace::Straight);
        self.open_scripts.pop();
        self.surface.is_prompt = was_prompt;
        if matches!(outcome, Err(Halt::Failed | Halt::Interrupted)) {
            self.session.state = before;
        }
        Ok(outcome)
    }

    fn tutorial(&mut self) -> Result<(), Halt> {
        let mut fresh = State::default();
        fresh.settings = self.session.state.settings.clone();
        let (before, was_prompt) = (
            std::mem::replace(&mut self.session.state, fresh),
            std::mem::take(&mut self.surface.is_prompt),
        );
        let outcome = self.replay(
            Script::of_text("tutorial", TUTORIAL),
            if std::io::stdin().is_terminal() {
                Pace::Stepped
            } else {
                Pace::Narrated
            },
        );
        (self.session.state, self.surface.is_prompt) = (before, was_prompt);
        outcome.or_else(|halt| {
            if halt == Halt::Done {
                Ok(())
            } else {
                Err(halt)
            }
        })
    }
}
