//! The grammar of commands: `statement` picks the command, and a file for each family reads its
//! arguments.

mod edits;
mod graphs;
mod joins;
mod paths;
mod pictures;
mod pieces;
mod questions;
mod ranking;
mod settings;
mod statement;

pub use statement::parse_statement;
