//! Cuts lines into statements as they come, so that a pipe is answered line by line.

use std::rc::Rc;

use super::statement::{Statement, first_word};
use crate::library::parse::{TEST_KEYWORDS, is_key_char};
use crate::support::text::{closing, is_iri_char};

/// Holds the statement that a bracket or a final `\` has left open.
#[derive(Debug, Default)]
pub struct Splitter {
    pending: Statement,
    open_brackets: usize,
    lines_fed: usize,
}

/// The commands whose marks are read in a way of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum SpecialCommand {
    /// Its brackets and lone quotes are text.
    Echo,
    /// A password in its URL may hold any mark.
    Attach,
    /// Its braces may be repeats, where elsewhere they are part of a name.
    Query,
    Other,
}

impl Splitter {
    /// The statements that this line completes, and its comment if it has one.
    pub fn feed<'a>(&mut self, line: &'a str) -> (Vec<Statement>, Option<&'a str>) {
        self.lines_fed += 1;
        let shared: Rc<str> = line.into();
        let mut completed = Vec::new();
        let mut kind = SpecialCommand::of(if self.is_open() {
            &self.pending.text
        } else {
            line
        });
        let mut start = 0;
        let mut at = 0;

        while at < line.len() {
            let rest = &line[at..];
            let starts_word = at == start || line[..at].ends_with(char::is_whitespace);
            if starts_word && rest.starts_with('#') {
                break;
            }

            if let Some(next) = rest.strip_prefix(';') {
                self.pending.append(self.lines_fed, &shared, start..at);
                completed.extend(self.finish());
                start = at + 1;
                kind = SpecialCommand::of(next);
            } else {
                self.count_bracket(rest, kind, starts_word);
            }
            at += if is_less_than(&line[..at], rest) {
                1
            } else {
                token_length(rest, kind)
            };
        }

        let code = line[start..at].trim_end();
        let continued = code.strip_suffix('\\');
        let end = start + continued.unwrap_or(code).len();
        self.pending.append(self.lines_fed, &shared, start..end);
        if continued.is_none() && self.open_brackets == 0 {
            completed.extend(self.finish());
        }
        (completed, line[at..].strip_prefix('#'))
    }

    /// Whether a statement waits for more lines.
    pub fn is_open(&self) -> bool {
        self.pending.has_begun()
    }

    /// The statement so far, unless it is blank.
    pub fn finish(&mut self) -> Option<Statement> {
        self.open_brackets = 0;
        let statement = std::mem::take(&mut self.pending);
        if statement.text.trim().is_empty() {
            None
        } else {
            Some(statement)
        }
    }

    /// Counts the bracket that `rest` starts with, if it does.
    fn count_bracket(&mut self, rest: &str, kind: SpecialCommand, starts_word: bool) {
        let mut characters = rest.chars();
        match (characters.next(), kind) {
            (_, SpecialCommand::Echo) => {}
            (Some('('), _) => self.open_brackets += 1,
            (Some('{'), SpecialCommand::Query)
                if !starts_word && may_be_repeat(characters.as_str()) =>
            {
                self.open_brackets += 1;
            }
            (Some(')'), _) | (Some('}'), SpecialCommand::Query) => {
                self.open_brackets = self.open_brackets.saturating_sub(1);
            }
            _ => {}
        }
    }
}

/// The bytes of the quoted text that `text` starts with; `None` if it is not closed.
pub fn quoted_length(text: &str) -> Option<usize> {
    let inner_length = closing(&text[1..], '"')?;
    Some(inner_length + 2)
}

impl SpecialCommand {
    fn of(statement: &str) -> Self {
        match first_word(statement).to_ascii_lowercase().as_str() {
            "echo" => Self::Echo,
            "attach" => Self::Attach,
            "ans" | "rank" | "count" | "query" | "let" => Self::Query,
            _ => Self::Other,
        }
    }
}

/// The bytes of the quoted text, IRI or URL that `rest` starts with, or else of one character.
fn token_length(rest: &str, kind: SpecialCommand) -> usize {
    match rest.chars().next() {
        Some('"') if kind == SpecialCommand::Echo => quoted_length(rest).unwrap_or(1),
        Some('"') => quoted_length(rest).unwrap_or(rest.len()),
        Some('<') => match rest[1..].trim_start_matches(is_iri_char).strip_prefix('>') {
            Some(after_iri) => rest.len() - after_iri.len(),
            None => 1,
        },
        Some(':') if kind == SpecialCommand::Attach && rest.starts_with("://") => {
            let url = rest.split(char::is_whitespace).next().unwrap_or(rest);
            url.trim_end_matches(';').len()
        }
        first => first.map_or(0, char::len_utf8),
    }
}

/// Whether `rest` starts with the `<` of a comparison, as in `([a<5])/[b>3]`, and not of an IRI.
fn is_less_than(before: &str, rest: &str) -> bool {
    if !rest.starts_with('<') {
        return false;
    }
    let before_key = before.trim_end_matches(is_key_char);
    let lead = before_key.trim_end_matches(|c: char| c == '(' || c.is_whitespace());
    let last_word = &lead[lead.trim_end_matches(is_key_char).len()..];
    let is_joint = |word: &&str| last_word.eq_ignore_ascii_case(word);
    before_key.len() < before.len() && (lead.ends_with('[') || TEST_KEYWORDS.iter().any(is_joint))
}

fn may_be_repeat(after_brace: &str) -> bool {
    let next = after_brace.trim_start().chars().next();
    next.is_none_or(|next| next.is_ascii_digit() || next == ',')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(script: &str) -> Vec<String> {
        let mut splitter = Splitter::default();
        let mut statements = Vec::new();
        for line in script.lines() {
            let (completed, _comment) = splitter.feed(line);
            statements.extend(completed);
        }
        statements.extend(splitter.finish());

        let trimmed = |statement: &Statement| statement.text.trim().to_owned();
        statements.iter().map(trimmed).collect()
    }

    #[test]
    fn semicolons_comments_and_continuations() {
        assert_eq!(
            split("a; b # c; d\n# e\nf#g \"h;# \" <x:;>"),
            ["a", "b", "f#g \"h;# \" <x:;>"]
        );
        assert_eq!(
            split("ans (r # why\n|s) \\\n from a\nnext"),
            ["ans (r\n|s) \n from a", "next"]
        );
        assert_eq!(split("ans r{1,\n2}\nedge a{1 r b\ninfo").len(), 3);
        assert_eq!(split("ans ([a<5])/[b>3]\ninfo").len(), 2);
        assert_eq!(split("echo :-( 5\" ; info"), ["echo :-( 5\"", "info"]);
    }
}
