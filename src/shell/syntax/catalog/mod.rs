//! The commands, topics and keywords, which the parser, `help`, hints and completion all read.

mod commands;
mod lookup;
mod topics;

pub use commands::{COMMANDS, CommandEntry};
pub use lookup::{SETTINGS, SUBJECTS, claims, entry, help_subjects, topic};
pub use topics::{TOPICS, Topic};
