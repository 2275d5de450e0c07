//! The line editor and its history.

use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::assistant::Assistant;
use crate::shell::render::{Ink, Painter};
use crate::shell::session::SessionState;
use crate::shell::syntax::without_secrets;

const MAX_HISTORY_LINES: usize = 100_000;

/// What came of waiting for a line.
pub enum Input {
    Line(String),
    /// Ctrl-C.
    Cancelled,
    /// Ctrl-D, or a terminal that is gone.
    End,
}

/// Reads lines from the terminal.
pub struct LineEditor {
    editor: Editor<Assistant, FileHistory>,
    painter: Painter,
    history_file: Option<PathBuf>,
    /// A command that came in place of a reply, and is read next.
    put_back: Option<String>,
}

impl LineEditor {
    /// With no history so far.
    pub fn new(painter: Painter) -> rustyline::Result<Self> {
        let colour = if painter.is_enabled() {
            ColorMode::Forced
        } else {
            ColorMode::Disabled
        };
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .color_mode(colour)
            .history_ignore_space(true)
            .max_history_size(MAX_HISTORY_LINES)?
            .build();
        Ok(Self {
            editor: Editor::with_config(config)?,
            painter,
            history_file: None,
            put_back: None,
        })
    }

    /// Recalls earlier sessions, and keeps this one. The prompt also works where that fails.
    pub fn open_history(&mut self) {
        self.history_file = history_file();
        if let Some(file) = &self.history_file {
            let _ = self.editor.load_history(file);
        }
    }

    /// Adds a line to the history, without its secrets.
    pub fn remember(&mut self, line: &str) {
        if self.editor.add_history_entry(without_secrets(line)).is_ok()
            && let Some(file) = &self.history_file
        {
            let _ = self.editor.append_history(file);
        }
    }

    /// Reads commands, starting from the text `initial`, with completion from `state`.
    pub fn read_commands(&mut self, prompt: &str, initial: &str, state: SessionState) -> Input {
        if let Some(line) = self.put_back.take() {
            return Input::Line(line);
        }

        let assistant = Assistant::new(state, self.painter);
        self.editor.set_helper(Some(assistant));
        let input = self.read(prompt, initial);
        // While the assistant shares the graphs, an edit would have to copy one.
        self.editor.set_helper(None);
        input
    }

    /// Reads the reply to a question.
    pub fn read_reply(&mut self, question: &str) -> Input {
        self.read(question, "")
    }

    /// Makes `line` the next commands to be read.
    pub fn put_back(&mut self, line: String) {
        self.put_back = Some(line);
    }

    fn read(&mut self, prompt: &str, initial: &str) -> Input {
        let painted = self.painter.paint(Ink::Accent, prompt);
        match self
            .editor
            .readline_with_initial(&(prompt, &painted), (initial, ""))
        {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Interrupted) => Input::Cancelled,
            Err(_) => Input::End,
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = dirs::data_dir()?.join("rpq");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
