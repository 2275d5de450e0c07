//! Turns a reader's doubts into `load` lines.
//!
//! Each line is tried on the start of the file before it is shown. One that fails is left out, and
//! one that meets a further doubt is extended, so that what the user copies does load.

use std::fs::File;
use std::path::Path;

use super::opening::{Content, open};
use crate::io::reading::{
    Alternative, Amendment, Doubt, Extent, FileWarning, Job, LoadOptions, Outcome, Refusal, either,
};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::spell_node;

const MAX_ALTERNATIVES: usize = 3;
/// Bounds the work on a file that raises one doubt after another.
const MAX_TRIALS: usize = 16;

/// The load that advice is about.
#[derive(Clone, Copy)]
pub struct Adviser<'a> {
    pub path: &'a Path,
    pub options: &'a LoadOptions,
    pub budget: &'a Budget,
}

/// What came of trying some amendments.
#[derive(Default)]
struct Trials {
    alternatives: Vec<Alternative>,
    /// What stopped the first that failed, and under which options.
    first_fault: Option<String>,
}

impl Adviser<'_> {
    /// The refusal's error, followed by the ways on.
    pub fn error_for(&self, refusal: Refusal) -> Error {
        let Refusal { error, amendments } = refusal;
        let trials = match self.try_all(amendments) {
            Ok(trials) => trials,
            Err(stopped) => return stopped,
        };

        let advice = if !trials.alternatives.is_empty() {
            format!("use {}", either(&trials.alternatives))
        } else if let Some(fault) = trials.first_fault {
            fault
        } else {
            return error;
        };
        error.kind().error(format!("{error}; {advice}"))
    }

    /// The doubt as a warning, unless no other reading of the file works.
    pub fn warning_for(&self, doubt: Doubt) -> Result<Option<FileWarning>> {
        let alternatives = self.try_all(doubt.amendments)?.alternatives;
        if alternatives.is_empty() {
            return Ok(None);
        }
        Ok(Some(FileWarning::Ambiguous {
            reason: doubt.reason,
            alternatives,
        }))
    }

    fn try_all(&self, amendments: Vec<Amendment>) -> Result<Trials> {
        let mut trials = Trials::default();
        let mut pending: Vec<Amendment> = amendments.into_iter().rev().collect();

        for _ in 0..MAX_TRIALS {
            let Some(amendment) = pending.pop() else {
                break;
            };
            match self.first_edge_with(&amendment) {
                Ok(first_edge) => trials.alternatives.push(Alternative {
                    command: format!("{} {amendment}", self.command()),
                    first_edge,
                }),
                Err(refusal) if refusal.error.kind() == ErrorKind::Interrupted => {
                    return Err(refusal.error);
                }
                Err(Refusal { error, amendments }) if amendments.is_empty() => {
                    let fault = format!("with {amendment}, {error}");
                    trials.first_fault.get_or_insert(fault);
                }
                Err(Refusal { amendments, .. }) => {
                    let further = amendments.iter().rev();
                    pending.extend(further.map(|more| amendment.followed_by(more)));
                }
            }
        }
        trials.alternatives.dedup();
        trials.alternatives.truncate(MAX_ALTERNATIVES);
        Ok(trials)
    }

    fn first_edge_with(&self, amendment: &Amendment) -> Outcome<Option<String>> {
        // A pipe cannot be read again.
        if !self.path.is_file() {
            return Ok(None);
        }
        let options = amendment.applied_to(self.options)?;
        let file = File::open(self.path)?;
        let Content::Text(text) = open(&file, self.path, &options, self.budget)? else {
            return Ok(None);
        };

        let mut job = Job::new(self.path, &options, self.budget, Extent::Start);
        text.read_into(&mut job)?;
        Ok(job.first_edge())
    }

    /// The command as it was typed, or as it would be for a load that a program asked for.
    fn command(&self) -> String {
        if !self.options.command.is_empty() {
            return self.options.command.clone();
        }
        let mut command = format!("load {}", spell_node(&self.path.to_string_lossy()));
        for (option, value) in self.options.given() {
            command += &format!(" {}", Amendment::of(option, value));
        }
        if let Some(test) = &self.options.filter {
            command += &format!(" where [{test}]");
        }
        command
    }
}
