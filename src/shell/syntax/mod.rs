//! The command language: text to statements, and statements to commands. `grammar.md` is its manual.

mod catalog;
mod command;
mod parse;
mod secrets;
mod statements;
#[cfg(test)]
mod tests;
mod tokens;

pub use catalog::{CLAIMS, COMMANDS, Entry, SETTINGS, SUBJECTS, TOPICS, entry};
pub use command::{Command, EndTerms, PairTerms, Request, Setting, Slice, Style, Subject};
pub use parse::parse_statement;
pub use secrets::without_secrets;
pub use statements::{Splitter, Statement, quoted_length};
