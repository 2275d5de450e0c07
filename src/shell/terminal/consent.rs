//! Asks before the user's work is discarded. Only what was typed is asked about, never a script.

use super::editor::Input;
use super::response::tell;
use super::runner::{Halt, Runner};
use crate::shell::render::{Ink, wrapped};
use crate::shell::session::{Loss, UnreadContent};
use crate::shell::syntax::entry;
use crate::support::text::{clipped, counted, printable, some_of, spell_node};

/// How many graphs or columns a sentence names, and how much of each name.
const MAX_NAMES: usize = 12;
const MAX_NAME_CHARS: usize = 60;

enum Reply {
    Yes,
    No,
    /// Ctrl-D.
    End,
    /// No reply at all but the next command, which may have been typed ahead.
    Command {
        name: &'static str,
        line: String,
    },
}

impl Runner {
    /// Says what a command would discard, and halts the line unless the user agrees.
    pub fn confirm(&mut self, loss: &Loss) -> Result<(), Halt> {
        let reply = match loss {
            Loss::Edits { graph } => self.ask(&unsaved(&[graph]), "Discard them?")?,
            Loss::Contents { file, parts } => {
                let risk = format!("Saving over {file} would lose {}.", listed(parts));
                self.ask(&risk, "Replace the file?")?
            }
        };
        match reply {
            Reply::Yes => return Ok(()),
            Reply::No | Reply::End => {}
            Reply::Command { line, .. } => self.editor()?.put_back(line),
        }
        tell(&self.error_painter.paint(Ink::Faint, "Nothing was changed."));
        Err(Halt::Failed)
    }

    /// Whether to leave the prompt. Asking to leave a second time counts as yes.
    pub fn may_leave(&mut self) -> Result<bool, Halt> {
        let edited: Vec<&str> = self.session.state.ledger.edited().collect();
        if edited.is_empty() {
            return Ok(true);
        }
        match self.ask(&unsaved(&edited), "Leave anyway?")? {
            Reply::Yes | Reply::End | Reply::Command { name: "quit", .. } => Ok(true),
            Reply::No => Ok(false),
            Reply::Command { line, .. } => {
                self.editor()?.put_back(line);
                Ok(false)
            }
        }
    }

    fn ask(&mut self, risk: &str, question: &str) -> Result<Reply, Halt> {
        self.measure_terminal();
        let risk = wrapped(&printable(risk), self.surface.width, 0);
        tell(&self.error_painter.paint(Ink::Caution, &risk));

        let line = match self.editor()?.read_reply(&format!("{question} [y/N] ")) {
            Input::Line(line) => line,
            Input::Cancelled => return Ok(Reply::No),
            Input::End => return Ok(Reply::End),
        };
        if matches!(line.trim().to_lowercase().as_str(), "y" | "yes") {
            return Ok(Reply::Yes);
        }
        let mut words = line.trim_start().split(|c: char| !c.is_alphanumeric());
        Ok(match words.next().and_then(entry) {
            Some(command) => Reply::Command {
                name: command.name,
                line,
            },
            None => Reply::No,
        })
    }
}

/// What a script is told once the loss has happened. Its edits are in the script, and so not lost.
pub fn warning(loss: &Loss) -> Option<String> {
    match loss {
        Loss::Edits { .. } => None,
        Loss::Contents { file, parts } => {
            Some(format!("saving over {file} lost {}", listed(parts)))
        }
    }
}

fn unsaved(graphs: &[&str]) -> String {
    let noun = if graphs.len() == 1 { "graph" } else { "graphs" };
    let names = some_of(graphs.iter().map(|graph| named(graph)), MAX_NAMES);
    format!("The edits to the {noun} {names} are not saved; `save FILE` keeps a graph.")
}

fn listed(parts: &[UnreadContent]) -> String {
    let phrases: Vec<String> = parts.iter().map(described).collect();
    phrases.join("; and ")
}

fn described(content: &UnreadContent) -> String {
    match content {
        UnreadContent::OutsideChanges => {
            "the changes made to it since it was last read or written".into()
        }
        UnreadContent::Nodes => "the table of nodes that it holds".into(),
        UnreadContent::OtherGraph(graph) => format!("the graph {} that it held", named(graph)),
        UnreadContent::Unread(names) => {
            let names = some_of(names.iter().map(|name| named(name)), MAX_NAMES);
            format!("what `load` did not read: {names}")
        }
        UnreadContent::SkippedRows(rows) => {
            format!(
                "{} (comments, titles or blank lines)",
                counted(rows, "skipped row")
            )
        }
        UnreadContent::RepeatedRows(rows) => counted(rows, "repeated row"),
        UnreadContent::RoundedWeights(weights) => {
            format!("the last digits of {}", counted(weights, "rounded weight"))
        }
    }
}

fn named(name: &str) -> String {
    spell_node(&clipped(name, MAX_NAME_CHARS)).into_owned()
}
