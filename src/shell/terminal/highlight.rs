//! Syntax colouring for a line that may be unfinished or wrong.

use crate::shell::render::{Ink, Painter};
use crate::shell::syntax::{COMMANDS, entry, quoted_length};
use crate::support::text::is_label_char;

const KEYWORDS: &[&str] = &[
    "from",
    "to",
    "limit",
    "in",
    "as",
    "inner",
    "outer",
    "simple",
    "trail",
    "distinct",
    "best",
    "equal",
    "stronger",
    "weaker",
    "incomparable",
    "answer",
    "no",
    "on",
    "off",
    "clear",
    "and",
    "return",
    "with",
];
const QUERY_OPERATORS: &str = "|*+?^!/{}";

/// `line` in colour. With a cursor at a bracket, its partner is marked too.
pub fn painted(line: &str, cursor: Option<usize>, painter: Painter) -> String {
    if !painter.is_enabled() {
        return line.into();
    }
    let mut tokens = tokens(line);
    mark_brackets(&mut tokens, cursor);

    let paint = |token: Token<'_>| match token.ink {
        Some(ink) => painter.paint(ink, token.text),
        None => token.text.into(),
    };
    tokens.into_iter().map(paint).collect()
}

struct Token<'a> {
    start: usize,
    text: &'a str,
    ink: Option<Ink>,
    /// Of the statement that it stands in.
    command: Option<&'static str>,
}

/// They cover the whole line, spaces included.
fn tokens(line: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    // `None` before a statement's first word, and empty if that word is no command.
    let mut command = None;
    let mut start = 0;

    while let Some(first) = line[start..].chars().next() {
        let rest = &line[start..];
        let starts_word = start == 0 || line[..start].ends_with(char::is_whitespace);
        let is_comment = first == '#' && starts_word;
        let length = match first {
            _ if is_comment => rest.find('\n'),
            '"' => quoted_length(rest),
            _ if is_label_char(first) => rest.find(|c| !is_label_char(c) && c != '.'),
            _ => Some(first.len_utf8()),
        };
        let text = &rest[..length.unwrap_or(rest.len())];

        let ink = match command {
            _ if is_comment || first == ';' => Some(Ink::Faint),
            _ if first == '"' => Some(Ink::Good),
            None if is_label_char(first) => command_ink(text, text.len() == rest.len()),
            None => None,
            Some(command) => argument_ink(text, command),
        };
        if first == ';' {
            command = None;
        } else if command.is_none() && is_label_char(first) {
            command = Some(entry(text).map_or("", |entry| entry.name));
        }

        tokens.push(Token {
            start,
            text,
            ink,
            command,
        });
        start += text.len();
    }
    tokens
}

fn command_ink(word: &str, is_being_typed: bool) -> Option<Ink> {
    if entry(word).is_some() {
        Some(Ink::Keyword)
    } else if is_being_typed && COMMANDS.iter().any(|entry| entry.name.starts_with(word)) {
        None
    } else {
        Some(Ink::Bad)
    }
}

fn argument_ink(text: &str, command: &str) -> Option<Ink> {
    let has_query = matches!(
        command,
        "ans" | "rank" | "count" | "match" | "query" | "let" | "weight"
    );
    if matches!(command, "echo" | "edge" | "remove") {
        None
    } else if KEYWORDS.iter().any(|word| word.eq_ignore_ascii_case(text)) {
        Some(Ink::Keyword)
    } else if text == "_" || text.parse::<f64>().is_ok() {
        Some(Ink::Accent)
    } else if has_query && QUERY_OPERATORS.contains(text) {
        Some(Ink::Caution)
    } else {
        None
    }
}

/// Marks the pair of brackets that the cursor is on or just behind, and those that close nothing.
fn mark_brackets(tokens: &mut [Token<'_>], cursor: Option<usize>) {
    let is_at_cursor =
        |token: &Token<'_>| cursor == Some(token.start) || cursor == Some(token.start + 1);

    let mut open = Vec::new();
    for token in tokens {
        match token.text {
            "(" | "{" => open.push(token),
            ")" | "}" => match open.pop() {
                Some(partner) if is_at_cursor(partner) || is_at_cursor(token) => {
                    partner.ink = Some(Ink::Bracket);
                    token.ink = Some(Ink::Bracket);
                }
                None if token.command != Some("echo") => token.ink = Some(Ink::Bad),
                _ => {}
            },
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The coloured tokens of `line`, each with its ink.
    fn inks(line: &str, cursor: Option<usize>) -> String {
        let mut tokens = tokens(line);
        mark_brackets(&mut tokens, cursor);
        let named = |token: &Token<'_>| Some(format!("{}:{:?}", token.text, token.ink?));
        let names: Vec<String> = tokens.iter().filter_map(named).collect();
        names.join(" ")
    }

    #[test]
    fn tokens_are_coloured_by_their_command() {
        assert_eq!(
            inks("ans r+ to \"a\"; echo to :) # x", None),
            "ans:Keyword +:Caution to:Keyword \"a\":Good ;:Faint echo:Keyword # x:Faint"
        );
        assert_eq!(inks("stri; stri", None), "stri:Bad ;:Faint");
        assert_eq!(
            inks("why (a,b))", Some(4)),
            "why:Keyword (:Bracket ):Bracket ):Bad"
        );
    }
}
