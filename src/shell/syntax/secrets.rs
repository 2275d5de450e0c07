//! Keeps the secrets of `attach` out of the history, the echo and error messages.
//!
//! Only what is an `attach`, or may have been meant as one, is touched. Every other command is
//! shown as it was typed.

mod arguments;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;

use super::{COMMANDS, Splitter, Statement, entry, parse_statement};
use crate::library::PROTOCOLS;
use crate::support::error::{Error, ErrorKind};
use crate::support::text::suggestion;

/// Typed lines without their secrets.
pub fn without_secrets(typed: &str) -> Cow<'_, str> {
    let secrets = secrets_in(typed);
    if secrets.is_empty() {
        return typed.into();
    }
    hide(typed, 0..typed.len(), &secrets).into()
}

/// The text of a comment, without the secrets of an `attach` that has been commented out.
pub fn shown_comment(comment: &str) -> String {
    let line = format!("#{comment}");
    without_secrets(&line)[1..].to_owned()
}

/// A statement is judged with the lines that it stands in, since a `;` in a password can make a
/// statement of the password's second half.
impl Statement {
    /// The statement's text without secrets.
    pub fn shown_text(&self) -> String {
        if entry(self.keyword()).is_some() && !may_be_attach(self) {
            return self.text.clone();
        }
        let source = Source::of(self);
        let rows = source.rows.iter().map(|row| source.shown(&row.code));
        rows.collect::<Vec<_>>().join("\n")
    }

    /// The statement's first word, unless that is part of a secret.
    pub fn shown_keyword(&self) -> &str {
        let keyword = self.keyword();
        let start = self.text.len() - self.text.trim_start().len();
        if entry(keyword).is_none() && self.has_secret_at(start..start + keyword.len()) {
            return "";
        }
        keyword
    }

    /// The whole line that holds a byte of the statement's text, without secrets.
    pub fn shown_line(&self, offset: usize) -> String {
        let source = Source::of(self);
        source.shown(&source.row_at(offset).line)
    }

    /// An error in this statement, or another in its place if it quotes a secret.
    pub fn shown_error(&self, error: &Error) -> Error {
        let quotes_its_place = error.kind() == ErrorKind::Syntax && error.to_string().contains('`');
        if quotes_its_place && error.span().is_some_and(|span| self.has_secret_at(span)) {
            return ErrorKind::Syntax.error(
                "cannot read this, and it may hold a password; write `attach postgres URL` or \
                 `attach sparql URL`, with the URL in quotes if it has spaces or `;`",
            );
        }
        error.clone()
    }

    fn has_secret_at(&self, span: Range<usize>) -> bool {
        let source = Source::of(self);
        let row = source.row_at(span.start);
        let start = row.code.start + (span.start - row.offset);
        let end = start + span.len();
        let overlaps = |secret: &Secret| secret.span.start < end && start < secret.span.end;
        source.secrets.iter().any(overlaps)
    }
}

/// Bytes that must not be shown.
struct Secret {
    span: Range<usize>,
    /// What is shown in their place.
    mask: &'static str,
}

/// The lines that a statement stands in, as they were typed.
struct Source {
    text: String,
    rows: Vec<SourceRow>,
    secrets: Vec<Secret>,
}

/// One line of a [`Source`].
struct SourceRow {
    /// The whole line, in the source's text.
    line: Range<usize>,
    /// The statement's share of it.
    code: Range<usize>,
    /// Where that share starts in the statement's text.
    offset: usize,
}

impl Source {
    fn of(statement: &Statement) -> Self {
        let mut text = String::new();
        let mut rows = Vec::new();
        let mut offset = 0;

        for (code, (line, column)) in statement.text.split('\n').zip(statement.typed_lines()) {
            let start = text.len();
            rows.push(SourceRow {
                line: start..start + line.len(),
                code: start + column..start + column + code.len(),
                offset,
            });
            text.push_str(line);
            text.push('\n');
            offset += code.len() + 1;
        }

        let secrets = secrets_in(&text);
        Self {
            text,
            rows,
            secrets,
        }
    }

    fn row_at(&self, offset: usize) -> &SourceRow {
        let following = self.rows.partition_point(|row| row.offset <= offset);
        &self.rows[following - 1]
    }

    fn shown(&self, part: &Range<usize>) -> String {
        hide(&self.text, part.clone(), &self.secrets)
    }
}

/// A part of `text`, with masks for the secrets, which come in order.
fn hide(text: &str, part: Range<usize>, secrets: &[Secret]) -> String {
    let mut shown = String::new();
    let mut at = part.start;

    for secret in secrets {
        if secret.span.end > at && secret.span.start < part.end {
            shown.push_str(&text[at..secret.span.start.max(at)]);
            shown.push_str(secret.mask);
            at = secret.span.end.min(part.end);
        }
    }
    shown + &text[at..part.end]
}

fn secrets_in(typed: &str) -> Vec<Secret> {
    if !typed.contains([':', '=', '@']) {
        return Vec::new();
    }
    let mut secrets = Vec::new();
    for command in attach_commands(typed) {
        secrets.extend(arguments::secrets(typed, command));
    }
    secrets.sort_by_key(|secret| secret.span.start);
    secrets
}

/// Where the `attach` commands lie in typed lines, those in comments included.
fn attach_commands(typed: &str) -> Vec<Range<usize>> {
    let mut splitter = Splitter::default();
    let mut statements = Vec::new();
    let mut line_starts = vec![0];
    let mut commented = Vec::new();

    for line in typed.split('\n') {
        let end = line_starts[line_starts.len() - 1] + line.len();
        line_starts.push(end + 1);

        let (completed, comment) = splitter.feed(line);
        statements.extend(completed);
        if let Some(comment) = comment.filter(|comment| names_a_protocol(comment)) {
            commented.push(end - comment.len()..end);
        }
    }
    statements.extend(splitter.finish());

    let mut commands: Vec<Range<usize>> = Vec::new();
    for statement in &statements {
        let place = |offset| {
            let location = statement.locate(offset);
            line_starts[location.number - 1] + location.byte
        };
        let span = place(0)..place(statement.text.len());

        match commands.last_mut() {
            Some(last) if last.end + 1 == span.start && is_fragment(statement) => {
                last.end = span.end;
            }
            _ if may_be_attach(statement) => commands.push(span),
            _ => {}
        }
    }
    commands.extend(commented);
    commands
}

fn may_be_attach(statement: &Statement) -> bool {
    let keyword = statement.keyword();
    if keyword.eq_ignore_ascii_case("attach") {
        return true;
    }
    if parse_statement(&statement.text).is_ok() {
        return false;
    }

    let commands = COMMANDS.iter().map(|command| command.name);
    let others = commands.filter(|name| *name != "attach");
    let is_like_another = entry(keyword).is_some() || !suggestion(keyword, others).is_empty();
    !is_like_another || names_a_protocol(&statement.text)
}

/// Whether this looks like the rest of a word that a `;` has cut in two.
fn is_fragment(statement: &Statement) -> bool {
    !statement.text.starts_with(char::is_whitespace) && entry(statement.keyword()).is_none()
}

fn names_a_protocol(text: &str) -> bool {
    text.split_whitespace().any(|word| {
        let word = word.to_lowercase();
        PROTOCOLS.iter().any(|protocol| word.starts_with(protocol))
    })
}
