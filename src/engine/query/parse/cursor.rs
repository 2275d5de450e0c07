//! A place in a text, which runs token parsers and words their failures.

use nom::Parser;
use nom::character::complete::char;
use nom::combinator::consumed;

use super::tokens::{Name, Parsed, keyword, quoted};
use crate::engine::graph::Term;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, is_label_char, is_node_char};

/// How much of a token an error repeats.
const MAX_SHOWN_CHARS: usize = 40;

/// It skips the spaces before each token, and its errors point at that token. A copy looks ahead.
#[derive(Debug, Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    /// At the first token of `text`.
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            rest: text.trim_start(),
        }
    }

    /// The same place in a text that stops at the byte `end`.
    pub fn up_to(&self, end: usize) -> Self {
        Self {
            text: &self.text[..end],
            rest: &self.text[self.offset()..end],
        }
    }

    /// The whole text, read or not.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The byte at which the next token starts.
    pub fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Whether no token is left.
    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Moves past what `parser` reads; stays if it fails.
    pub fn take<T>(
        &mut self,
        mut parser: impl Parser<&'a str, Output = T, Error = ()>,
    ) -> Option<T> {
        let (rest, output) = parser.parse(self.rest).ok()?;
        self.rest = rest.trim_start();
        Some(output)
    }

    /// Moves past `mark` if it comes next.
    pub fn mark(&mut self, mark: char) -> bool {
        self.take(char(mark)).is_some()
    }

    /// Moves past `word` if it comes next, in any case.
    pub fn keyword(&mut self, word: &'static str) -> bool {
        self.take(keyword(word, is_node_char)).is_some()
    }

    /// Whether one of `words` comes next.
    pub fn sees(&self, words: &[&'static str]) -> bool {
        let mut ahead = *self;
        words.iter().any(|word| ahead.keyword(word))
    }

    /// The name that `parser` reads, with its place.
    pub fn term(&mut self, parser: fn(&'a str) -> Parsed<'a, Name>) -> Option<Term> {
        let start = self.offset();
        let (typed, Name { text, quoted }) = self.take(consumed(parser))?;
        Some(Term {
            text,
            quoted,
            span: start..start + typed.len(),
        })
    }

    /// As [`Self::term`], or an error that says `what` should have come.
    pub fn expect(&mut self, parser: fn(&'a str) -> Parsed<'a, Name>, what: &str) -> Result<Term> {
        self.term(parser).ok_or_else(|| self.expected(what))
    }

    /// The error that the next token is not `what`.
    pub fn expected(&self, what: &str) -> Error {
        if self.is_at_end() {
            self.error(format!("expected {what} here"))
        } else if self.rest.starts_with('"') && quoted(self.rest).is_err() {
            self.error("this quote is never closed")
        } else {
            self.error(format!("expected {what}, not `{}`", self.shown_token()))
        }
    }

    /// A syntax error at the next token.
    pub fn error(&self, message: impl Into<String>) -> Error {
        let start = self.offset();
        let span = start..start + self.next_token().len();
        ErrorKind::Syntax.error(message).at(&span)
    }

    /// The next word or mark, for an error to point at; empty at the end.
    pub fn next_token(&self) -> &'a str {
        let end = match self.rest.chars().next() {
            Some(first) if !is_label_char(first) && first != '"' => Some(first.len_utf8()),
            _ => self
                .rest
                .find(|c: char| c.is_whitespace() || "(),".contains(c)),
        };
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    /// The next token, cut to a length that suits a message.
    pub fn shown_token(&self) -> String {
        clipped(self.next_token(), MAX_SHOWN_CHARS).into()
    }
}
