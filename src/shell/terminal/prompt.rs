//! The interactive prompt, and the steps of a script that wait at it.

use std::sync::atomic::Ordering::Relaxed;

use super::editor::{Input, LineEditor};
use super::runner::{Halt, Pace, Runner};
use super::script::Script;
use crate::shell::render::Ink;
use crate::shell::session::SessionState;
use crate::support::text::{clipped, printable};

const GREETING: &str = concat!(
    "rpq ",
    env!("CARGO_PKG_VERSION"),
    ". Type `tutorial` for a tour, `help` for the commands, Ctrl-D to leave."
);

/// The characters of a graph's name that the prompt has room for.
const MAX_NAME_CHARS: usize = 24;

impl Runner {
    /// Says hello and runs the init file. Scripts never come here, so that they depend on nobody's
    /// settings.
    pub fn greet(&mut self) -> Result<(), Halt> {
        self.narrate(Ink::Faint, GREETING)?;
        let init_file = dirs::config_dir().map(|folder| folder.join("rpq").join("init.rpq"));
        match init_file {
            Some(file) if file.is_file() => forgiving(self.replay_file(&file, Pace::Straight)),
            _ => Ok(()),
        }
    }

    /// Reads and runs commands until Ctrl-D or `quit`. Mistakes made at the prompt do not count in
    /// the exit status.
    pub fn converse(&mut self) -> Result<(), Halt> {
        self.editor()?.open_history();
        // Ctrl-C between commands must not end the program either.
        self.is_busy.store(true, Relaxed);
        self.surface.is_prompt = true;

        loop {
            match self.take_a_line() {
                Ok(()) => {}
                Err(Halt::Quit) if !self.may_leave()? => {}
                Err(_) => break,
            }
        }
        self.has_failed = false;
        Ok(())
    }

    /// Shows a script's next command ready to be entered. If the user types something else instead,
    /// that runs, and the command is offered again.
    pub fn offer(&mut self, command: &str) -> Result<(), Halt> {
        loop {
            let line = match self.read_commands("rpq> ", command)? {
                Input::Line(line) => line,
                Input::Cancelled => return Err(Halt::Interrupted),
                Input::End => return Err(Halt::Quit),
            };
            match line.trim() {
                typed if typed.is_empty() || typed == command.trim() => return Ok(()),
                "q" => return Err(Halt::Quit),
                _ => self.run_typed(&line)?,
            }
        }
    }

    /// The line editor, which is opened if this is its first use.
    pub fn editor(&mut self) -> Result<&mut LineEditor, Halt> {
        let opened = match self.editor.take() {
            Some(editor) => Ok(editor),
            None => LineEditor::new(self.surface.painter),
        };
        match opened {
            Ok(editor) => Ok(self.editor.insert(editor)),
            Err(fault) => {
                self.has_failed = true;
                self.narrate(Ink::Bad, &format!("cannot use this terminal: {fault}"))?;
                Err(Halt::Failed)
            }
        }
    }

    fn take_a_line(&mut self) -> Result<(), Halt> {
        match self.read_commands(&prompt_for(&self.session.state), "")? {
            Input::Line(line) => {
                self.editor()?.remember(&line);
                self.run_typed(&line)
            }
            Input::Cancelled => Ok(()),
            Input::End => Err(Halt::Quit),
        }
    }

    fn read_commands(&mut self, prompt: &str, initial: &str) -> Result<Input, Halt> {
        let state = self.session.state.clone();
        let input = self.editor()?.read_commands(prompt, initial, state);
        // A Ctrl-C from before this line must not cancel it.
        self.signals().interrupted.store(false, Relaxed);
        Ok(input)
    }

    fn run_typed(&mut self, line: &str) -> Result<(), Halt> {
        let had_failed = self.has_failed;
        let outcome = self.replay(Script::typed(line), Pace::Straight);
        self.has_failed = had_failed;
        forgiving(outcome)
    }
}

/// Goes on after a mistake or Ctrl-C, which have been told of.
fn forgiving(outcome: Result<(), Halt>) -> Result<(), Halt> {
    match outcome {
        Err(Halt::Failed | Halt::Interrupted) => Ok(()),
        outcome => outcome,
    }
}

/// As in `rpq trips · tropical> `, with a `*` after a graph that has unsaved edits.
fn prompt_for(state: &SessionState) -> String {
    let mut prompt = String::from("rpq ");
    if let Some(graph) = &state.current {
        prompt += &printable(&clipped(graph, MAX_NAME_CHARS));
        if state.ledger.is_edited(graph) {
            prompt += "*";
        }
        prompt += " · ";
    }
    prompt += state.semiring.name();
    if state.weights_off {
        prompt += " (weights off)";
    }
    prompt + "> "
}
