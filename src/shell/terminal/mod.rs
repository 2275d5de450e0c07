//! The `rpq` program: its flags, the prompt, and the replay of scripts.
//!
//! `program` reads the `arguments` and hands each `script` to the `runner`, which writes a
//! `response` to each statement. The `prompt` feeds the runner from the line `editor`.

mod advice;
mod arguments;
mod assistant;
mod complete;
mod consent;
mod diagnostic;
mod editor;
mod help;
mod highlight;
mod narration;
mod nesting;
mod program;
mod progress;
mod prompt;
mod response;
mod runner;
mod script;

pub use program::main;
