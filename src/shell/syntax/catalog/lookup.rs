//! Finds a command or a topic by name, and lists the keywords that some commands choose from.

use super::{COMMANDS, CommandEntry, TOPICS, Topic};
use crate::library::Verdict;

/// What `set` can change.
pub const SETTINGS: [&str; 5] = ["format", "rows", "timing", "budget", "memory"];

/// What `show` and `draw` can present.
pub const SUBJECTS: [&str; 8] = [
    "graph", "lineage", "query", "product", "sphere", "stripe", "mask", "classes",
];

/// The verdicts that `assert` can claim.
pub fn claims() -> impl Iterator<Item = Verdict> {
    Verdict::ALL
        .into_iter()
        .filter(|&verdict| verdict != Verdict::Unknown)
}

/// The command of that name, in any case. `exit` is `quit`.
pub fn entry(name: &str) -> Option<&'static CommandEntry> {
    if name.eq_ignore_ascii_case("exit") {
        return entry("quit");
    }
    COMMANDS
        .iter()
        .find(|entry| entry.name.eq_ignore_ascii_case(name))
}

/// The topic of that name, in any case.
pub fn topic(name: &str) -> Option<&'static Topic> {
    TOPICS
        .iter()
        .find(|topic| topic.name.eq_ignore_ascii_case(name))
}

/// The names of all that `help` explains.
pub fn help_subjects() -> impl Iterator<Item = &'static str> {
    let commands = COMMANDS.iter().map(|entry| entry.name);
    commands.chain(TOPICS.map(|topic| topic.name))
}
