//! The interactive prompt: line editing, hints, history and the init file.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter, HistoryHinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Helper};

use super::complete::complete;
use super::highlight::painted;
use super::runner::{Halt, Pace, Runner};
use super::script::Script;
use crate::shell::render::{Ink, Painter};
use crate::shell::session::State;
use crate::shell::syntax::without_secrets;
use crate::shell::syntax::{Splitter, entry};
use crate::support::text::{clipped, printable};

const HISTORY_LINES: usize = 100_000;

type LineEditor = Editor<Assistant, FileHistory>;

/// Says hello and runs the init file. Script runs never come here, so they depend on nobody's settings.
pub fn greet(runner: &mut Runner) -> Result<(), Halt> {
    runner.narrate(
        Ink::Faint,
        concat!(
            "rpq ",
            env!("CARGO_PKG_VERSION"),
            ". Type `tutorial` for a tour, `help` for the commands, Ctrl-D to leave."
        ),
    )?;
    match dirs::config_dir()
        .map(|folder| folder.join("rpq").join("init.rpq"))
        .filter(|file| file.is_file())
    {
        Some(file) => runner.replay_file(&file, Pace::Straight).or_else(|halt| {
            if halt == Halt::Done {
                Err(halt)
            } else {
                Ok(())
            }
        }),
        None => Ok(()),
    }
}

/// Reads and runs commands until Ctrl-D or `quit`. Mistakes made at the prompt do not count in the exit status.
pub fn converse(runner: &mut Runner) -> Result<(), Halt> {
    let (mut editor, history) = (editor(runner)?, history_file());
    if let Some(history) = &history {
        let _ = editor.load_history(history);
    }
    // Ctrl-C between commands must not end the program either.
    runner.is_busy.store(true, Relaxed);
    runner.surface.is_prompt = true;
    loop {
        let state = &runner.session.state;
        let graph = state.current.as_ref().map_or(String::new(), |name| {
            format!("{} · ", printable(&clipped(name, 24)))
        });
        let prompt = format!(
            "rpq {graph}{}{}> ",
            state.semiring,
            if state.weights_off {
                " (weights off)"
            } else {
                ""
            }
        );
        let line = match read(&mut editor, runner, &prompt, "") {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(_) => break,
        };
        if editor.add_history_entry(without_secrets(&line)).is_ok()
            && let Some(history) = &history
        {
            let _ = editor.append_history(history);
        }
        if runner.replay(Script::of_text("", &line), Pace::Straight) == Err(Halt::Done) {
            break;
        }
    }
    runner.has_failed = false;
    Ok(())
}

/// Shows a script's next command ready to be entered. If the user types something else instead, that
/// runs, and the command is offered again.
pub fn offer(runner: &mut Runner, command: &str) -> Result<(), Halt> {
    let mut editor = editor(runner)?;
    loop {
        match read(&mut editor, runner, "rpq> ", command) {
            Ok(line) if line.trim() == command.trim() || line.trim().is_empty() => return Ok(()),
            Ok(line) if line.trim() != "q" => {
                let had_failed = runner.has_failed;
                if runner.replay(Script::of_text("", &line), Pace::Straight) == Err(Halt::Done) {
                    return Err(Halt::Done);
                }
                runner.has_failed = had_failed;
            }
            Err(ReadlineError::Interrupted) => return Err(Halt::Interrupted),
            _ => return Err(Halt::Done),
        }
    }
}

fn read(
    editor: &mut LineEditor,
    runner: &Runner,
    prompt: &str,
    initial: &str,
) -> rustyline::Result<String> {
    let painter = runner.surface.painter;
    editor.set_helper(Some(Assistant {
        state: runner.session.state.clone(),
        painter,
        is_editing: true.into(),
    }));
    let line = editor.readline_with_initial(
        &(prompt, &painter.paint(Ink::Accent, prompt)),
        (initial, ""),
    );
    // While the helper shares the graphs, an edit would have to copy one.
    editor.set_helper(None);
    runner
        .session
        .state
        .settings
        .limits
        .signals
        .interrupted
        .store(false, Relaxed);
    line
}

fn editor(runner: &mut Runner) -> Result<LineEditor, Halt> {
    let colour = if runner.surface.painter.is_enabled() {
        ColorMode::Forced
    } else {
        ColorMode::Disabled
    };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .history_ignore_space(true)
        .max_history_size(HISTORY_LINES);
    config
        .and_then(|config| Editor::with_config(config.build()))
        .or_else(|fault| {
            runner.has_failed = true;
            runner
                .narrate(Ink::Bad, &format!("cannot use this terminal: {fault}"))
                .and(Err(Halt::Failed))
        })
}

fn history_file() -> Option<PathBuf> {
    let folder = dirs::data_dir()?.join("rpq");
    std::fs::create_dir_all(&folder)
        .ok()
        .map(|()| folder.join("history"))
}

struct Assistant {
    state: State,
    painter: Painter,
    /// False for the last drawing of a line, which should keep no bracket marked.
    is_editing: std::cell::Cell<bool>,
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

/// Grey text after the cursor: the rest of an earlier line, which Right accepts, or a command's form.
struct Suggestion {
    text: String,
    can_accept: bool,
}

impl Hint for Suggestion {
    fn display(&self) -> &str {
        &self.text
    }

    fn completion(&self) -> Option<&str> {
        self.can_accept.then_some(&self.text)
    }
}

impl Hinter for Assistant {
    type Hint = Suggestion;

    fn hint(&self, line: &str, position: usize, context: &Context<'_>) -> Option<Suggestion> {
        // Without colour a hint could not be told from what was typed.
        if position < line.len() || !self.painter.is_enabled() {
            return None;
        }
        let form = line
            .strip_suffix(' ')
            .and_then(entry)
            .and_then(|entry| entry.usage.split_once(' '));
        let earlier = || {
            HistoryHinter::new()
                .hint(line, position, context)
                .filter(|rest| !rest.contains('\n'))
        };
        form.map(|form| Suggestion {
            text: form.1.into(),
            can_accept: false,
        })
        .or_else(|| {
            Some(Suggestion {
                text: earlier()?,
                can_accept: true,
            })
        })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, position: usize) -> Cow<'l, str> {
        painted(
            line,
            Some(position).filter(|_| self.is_editing.get()),
            self.painter,
        )
        .into()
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
        context
            .input()
            .split('\n')
            .for_each(|line| drop(splitter.feed(line)));
        Ok(if splitter.is_open() {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}
