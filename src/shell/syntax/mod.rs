//! The command language: text to statements, and statements to commands.
//!
//! `grammar.md` is its manual.

mod catalog;
mod command;
mod parse;
mod secrets;
mod splitter;
mod statement;
#[cfg(test)]
mod tests;
mod tokens;

pub use catalog::{
    COMMANDS, CommandEntry, SETTINGS, SUBJECTS, TOPICS, Topic, claims, entry, help_subjects, topic,
};
pub use command::{
    Command, EndTerms, PairTerms, PathRequest, Request, Setting, Slice, Style, Subject, Ways,
};
pub use parse::parse_statement;
pub use secrets::{shown_comment, without_secrets};
pub use splitter::{Splitter, quoted_length};
pub use statement::{Location, Statement};
