//! The commands that replay a script within a script: `source` and `tutorial`.

use std::io::{IsTerminal, stdin};

use super::runner::{Halt, Pace, Runner, RunningStatement};
use super::script::Script;
use crate::library::Term;
use crate::shell::session::{SessionState, resolve_path};
use crate::support::error::ErrorKind;

const TUTORIAL: &str = include_str!("../../../examples/tutorial.rpq");
const MAX_SOURCE_DEPTH: usize = 32;

impl Runner {
    /// Replays a script as one command: if it stops at an error, what it did is undone.
    pub fn source(&mut self, file: &Term, turn: RunningStatement<'_>) -> Result<(), Halt> {
        let path = resolve_path(&turn.script.folder, &file.text);
        let script = match Script::of_file(&path) {
            Ok(script) => script,
            Err(error) => return self.refuse(turn, error.at(&file.span)),
        };
        let path = path.canonicalize().unwrap_or(path);
        if self.open_scripts.contains(&path) || self.open_scripts.len() == MAX_SOURCE_DEPTH {
            let error = ErrorKind::Limit.error(format!(
                "this script sources itself, or scripts nest past the limit of {MAX_SOURCE_DEPTH}"
            ));
            return self.refuse(turn, error.at(&file.span));
        }

        let before = self.session.state.clone();
        self.open_scripts.push(path);
        let outcome = self.replay_nested(script, Pace::Straight);
        self.open_scripts.pop();

        let error = match outcome {
            Ok(()) | Err(Halt::Quit | Halt::OutputClosed) => {
                self.acknowledge(turn)?;
                return outcome;
            }
            Err(Halt::Interrupted) => ErrorKind::Interrupted
                .error("interrupted, so the session is as it was before `source`"),
            Err(Halt::Failed) => ErrorKind::Usage
                .error("that script failed, so the session is as it was before it")
                .at(&file.span),
        };
        self.session.state = before;
        self.refuse(turn, error)
    }

    /// Replays the tour in a session of its own, with the user's settings.
    pub fn tutorial(&mut self, turn: RunningStatement<'_>) -> Result<(), Halt> {
        let pace = if stdin().is_terminal() {
            Pace::Stepped
        } else {
            Pace::Narrated
        };
        let mut fresh = SessionState::default();
        fresh.settings = self.session.state.settings.clone();

        let before = std::mem::replace(&mut self.session.state, fresh);
        let outcome = self.replay_nested(Script::of_text("tutorial", TUTORIAL), pace);
        self.session.state = before;

        match outcome {
            Err(Halt::Failed | Halt::Interrupted) => outcome,
            // `quit` leaves only the tour.
            Ok(()) | Err(Halt::Quit | Halt::OutputClosed) => self.acknowledge(turn),
        }
    }

    fn replay_nested(&mut self, script: Script, pace: Pace) -> Result<(), Halt> {
        let was_prompt = std::mem::replace(&mut self.surface.is_prompt, false);
        let outcome = self.replay(script, pace);
        self.surface.is_prompt = was_prompt;
        outcome
    }
}
