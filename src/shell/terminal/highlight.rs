//! Syntax colouring for a line that may be unfinished or wrong.

use crate::shell::render::{Ink, Painter};
use crate::shell::syntax::{COMMANDS, entry, quoted_length};
use crate::support::text::is_label_char;

const KEYWORDS: [&str; 17] = [
    "from",
    "to",
    "limit",
    "in",
    "as",
    "inner",
    "outer",
    "simple",
    "equal",
    "stronger",
    "weaker",
    "incomparable",
    "answer",
    "no",
    "on",
    "off",
    "clear",
];

/// `line` in colour. With a cursor at a bracket, its partner is marked too.
pub fn painted(line: &str, cursor: Option<usize>, painter: Painter) -> String {
    if !painter.is_enabled() {
        return line.into();
    }
    let (mut tokens, mut at, mut command) = (Vec::<(usize, &str, Option<Ink>)>::new(), 0, None);
    while let Some(c) = line[at..].chars().next() {
        let rest = &line[at..];
        let has_query = matches!(command, Some("ans" | "count" | "query" | "let" | "weight"));
        let (length, ink) = match c {
            '#' if at == 0 || line[..at].ends_with(char::is_whitespace) => {
                (rest.find('\n').unwrap_or(rest.len()), Some(Ink::Faint))
            }
            '"' => (quoted_length(rest).unwrap_or(rest.len()), Some(Ink::Good)),
            ';' => {
                command = None;
                (1, Some(Ink::Faint))
            }
            _ if is_label_char(c) => {
                let word = &rest[..rest
                    .find(|c| !is_label_char(c) && c != '.')
                    .unwrap_or(rest.len())];
                let ink = match command {
                    None => {
                        command = Some(entry(word).map_or("", |entry| entry.name));
                        let may_become_one = word.len() == rest.len()
                            && COMMANDS.iter().any(|entry| entry.name.starts_with(word));
                        if command != Some("") {
                            Some(Ink::Keyword)
                        } else {
                            (!may_become_one).then_some(Ink::Bad)
                        }
                    }
                    Some("echo" | "edge" | "remove") => None,
                    Some(_)
                        if KEYWORDS
                            .iter()
                            .any(|keyword| keyword.eq_ignore_ascii_case(word)) =>
                    {
                        Some(Ink::Keyword)
                    }
                    Some(_) => (word == "_" || word.parse::<f64>().is_ok()).then_some(Ink::Accent),
                };
                (word.len(), ink)
            }
            _ => (
                c.len_utf8(),
                (has_query && "|*+?^!/{}".contains(c)).then_some(Ink::Caution),
            ),
        };
        tokens.push((at, &rest[..length], ink));
        at += length;
    }
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].1 {
            "(" | "{" => open.push(index),
            ")" | "}" => match open.pop() {
                Some(partner)
                    if [partner, index].iter().any(|&end| {
                        cursor.is_some_and(|cursor| cursor.wrapping_sub(tokens[end].0) <= 1)
                    }) =>
                {
                    (tokens[partner].2, tokens[index].2) = (Some(Ink::Bracket), Some(Ink::Bracket));
                }
                None if command != Some("echo") => tokens[index].2 = Some(Ink::Bad),
                _ => {}
            },
            _ => {}
        }
    }
    tokens
        .into_iter()
        .map(|(_, text, ink)| ink.map_or(text.into(), |ink| painter.paint(ink, text)))
        .collect()
}
