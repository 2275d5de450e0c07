//! Replays scripts: cuts them into statements, and sends each to whoever carries it out.

use std::io::{BufWriter, Stdout};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use super::editor::LineEditor;
use super::progress::ProgressLine;
use super::script::Script;
use super::{consent, help};
use crate::shell::render::{Painter, Surface};
use crate::shell::session::Session;
use crate::shell::syntax::{Command, Request, Splitter, Statement, parse_statement};
use crate::support::budget::Signals;

const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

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
    Quit,
    /// Nobody reads the output any more.
    OutputClosed,
}

/// A session, and the terminal or pipes that it speaks through.
pub struct Runner {
    pub session: Session,
    pub surface: Surface,
    /// Whether each command is printed before its result.
    pub echoes: bool,
    /// Whether a script goes on after an error.
    pub keeps_going: bool,
    pub has_failed: bool,
    /// Whether Ctrl-C should cancel a command rather than end the program.
    pub is_busy: Arc<AtomicBool>,
    pub out: BufWriter<Stdout>,
    pub error_painter: Painter,
    pub progress: ProgressLine,
    /// Opened on first use. There is only one, since it holds the keys that were typed ahead.
    pub editor: Option<LineEditor>,
    /// The scripts being sourced, outermost first.
    pub open_scripts: Vec<PathBuf>,
    /// The warnings of the last command, if it was `query`.
    pub query_warnings: Vec<String>,
}

/// A statement that is being run.
#[derive(Clone, Copy)]
pub struct RunningStatement<'a> {
    pub statement: &'a Statement,
    pub script: &'a Script,
    pub began: Instant,
}

impl Runner {
    /// With an empty session. The painters are for standard output and standard error.
    pub fn new(painter: Painter, error_painter: Painter) -> Self {
        let session = Session::default();
        Self {
            progress: ProgressLine::new(session.state.settings.limits.signals.clone()),
            session,
            surface: Surface {
                painter,
                ..Surface::default()
            },
            echoes: false,
            keeps_going: false,
            has_failed: false,
            is_busy: Arc::default(),
            out: BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, std::io::stdout()),
            error_painter,
            editor: None,
            open_scripts: Vec::new(),
            query_warnings: Vec::new(),
        }
    }

    /// What cancels the running command.
    pub fn signals(&self) -> Arc<Signals> {
        self.session.state.settings.limits.signals.clone()
    }

    /// Reads a script and replays it.
    pub fn replay_file(&mut self, path: &Path, pace: Pace) -> Result<(), Halt> {
        match Script::of_file(path) {
            Ok(script) => self.replay(script, pace),
            Err(error) => self.fail_outside_statements(&error),
        }
    }

    /// Runs each statement as soon as its last line has been read.
    pub fn replay(&mut self, mut script: Script, pace: Pace) -> Result<(), Halt> {
        let mut splitter = Splitter::default();
        while let Some(line) = self.next_line(&mut script)? {
            let (statements, comment) = splitter.feed(&line);
            if pace != Pace::Straight {
                self.narrate_comment(&line, comment)?;
            }
            self.run_line(&statements, &script, pace)?;
        }
        self.run_line(splitter.finish().as_slice(), &script, pace)
    }

    fn next_line(&mut self, script: &mut Script) -> Result<Option<String>, Halt> {
        script.next_line().or_else(|error| {
            self.fail_outside_statements(&error)?;
            Err(Halt::Failed)
        })
    }

    fn run_line(
        &mut self,
        statements: &[Statement],
        script: &Script,
        pace: Pace,
    ) -> Result<(), Halt> {
        for (place, statement) in statements.iter().enumerate() {
            if pace == Pace::Stepped && place == 0 {
                self.announce_and_wait(statement)?;
            } else if self.echoes || pace != Pace::Straight {
                self.announce(statement)?;
            }

            let was_busy = self.is_busy.swap(true, Relaxed);
            let outcome = self.run(RunningStatement {
                statement,
                script,
                began: Instant::now(),
            });
            self.is_busy.store(was_busy, Relaxed);
            outcome?;
        }
        Ok(())
    }

    fn run(&mut self, turn: RunningStatement<'_>) -> Result<(), Halt> {
        match parse_statement(&turn.statement.text) {
            Ok(Request::Session(command)) => self.execute(*command, turn),
            Ok(Request::Source(file)) => self.source(&file, turn),
            Ok(Request::Tutorial) => self.tutorial(turn),
            Ok(Request::Help(topic)) => {
                self.respond(turn, |_, out| help::show(topic.as_ref(), out))
            }
            Ok(Request::Quit) => {
                self.acknowledge(turn)?;
                Err(Halt::Quit)
            }
            Err(error) => self.refuse(turn, error),
        }
    }

    fn execute(&mut self, command: Command, mut turn: RunningStatement<'_>) -> Result<(), Halt> {
        let folder = &turn.script.folder;
        let mut warning = None;
        match self.session.would_discard(&command, folder) {
            Some(loss) if turn.script.is_typed => {
                self.confirm(&loss)?;
                turn.began = Instant::now();
            }
            Some(loss) => warning = consent::warning(&loss),
            None => {}
        }

        self.respond(turn, |session, out| {
            session.execute(command, folder, out)?;
            session.warnings.extend(warning);
            Ok(())
        })
    }
}
