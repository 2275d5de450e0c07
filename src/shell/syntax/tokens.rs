//! The smallest pieces of the grammar, as nom parsers, and a cursor that runs them over a statement.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, tag_no_case, take_while, take_while_m_n, take_while1};
use nom::character::complete::char;
use nom::combinator::{map, map_opt, not, opt, recognize, value};
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::engine::graph::Term;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, is_iri_char, is_label_char, is_node_char};

pub type Parsed<'a, T> = IResult<&'a str, T, ()>;

/// A name, and whether it was quoted.
pub type Name = (String, bool);

/// Only `\"`, `\\` and `\u{…}` are escapes, so that a Windows path needs no care.
fn quoted(input: &str) -> Parsed<'_, String> {
    let code_point = delimited(
        tag("\\u{"),
        take_while_m_n(1, 6, |c: char| c.is_ascii_hexdigit()),
        char('}'),
    );
    let escape = alt((
        value('"', tag("\\\"")),
        value('\\', tag("\\\\")),
        map_opt(code_point, |digits: &str| {
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }),
        char('\\'),
    ));
    let piece = alt((
        map(is_not("\"\\\n"), str::to_owned),
        map(escape, String::from),
    ));
    delimited(
        char('"'),
        fold_many0(piece, String::new, |text: String, piece: String| {
            text + &piece
        }),
        char('"'),
    )
    .parse(input)
}

fn iri(input: &str) -> Parsed<'_, &str> {
    recognize((char('<'), take_while(is_iri_char), char('>'))).parse(input)
}

fn bare(text: &str) -> Name {
    (text.into(), false)
}

/// A node's name; an RDF literal may have its language or datatype behind the quotes.
pub fn node(input: &str) -> Parsed<'_, Name> {
    let suffix = recognize((
        alt((tag("@"), tag("^^"))),
        alt((iri, take_while1(is_node_char))),
    ));
    let literal = |(text, suffix): (String, Option<&str>)| match suffix {
        Some(suffix) => (
            format!("{}{suffix}", oxrdf::Literal::new_simple_literal(text)),
            true,
        ),
        None => (text, true),
    };
    let bracketed = terminated(iri, not(take_while1(is_node_char)));
    alt((
        map((quoted, opt(suffix)), literal),
        map(bracketed, bare),
        map(take_while1(is_node_char), bare),
    ))
    .parse(input)
}

pub fn label(input: &str) -> Parsed<'_, Name> {
    alt((
        map(quoted, |text| (text, true)),
        map(iri, bare),
        map(take_while1(is_label_char), bare),
    ))
    .parse(input)
}

/// A file, URL or option's value: quoted, or everything up to a space.
pub fn word(input: &str) -> Parsed<'_, Name> {
    let unquoted = preceded(not(char('"')), take_while1(|c: char| !c.is_whitespace()));
    alt((map(quoted, |text| (text, true)), map(unquoted, bare))).parse(input)
}

/// `word` in any case, not followed by more of a name.
pub fn keyword<'a>(
    word: &'static str,
    continues: fn(char) -> bool,
) -> impl Parser<&'a str, Output = &'a str, Error = ()> {
    terminated(tag_no_case(word), not(take_while1(continues)))
}

/// A place in a statement. It skips spaces before each token, and its errors point at that token.
#[derive(Debug, Clone, Copy)]
pub struct Cursor<'a> {
    rest: &'a str,
    total: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text.trim_start(),
            total: text.len(),
        }
    }

    pub fn offset(&self) -> usize {
        self.total - self.rest.len()
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn take<T>(
        &mut self,
        mut parser: impl Parser<&'a str, Output = T, Error = ()>,
    ) -> Option<T> {
        let (rest, output) = parser.parse(self.rest).ok()?;
        self.rest = rest.trim_start();
        Some(output)
    }

    pub fn mark(&mut self, mark: char) -> bool {
        self.take(char(mark)).is_some()
    }

    pub fn keyword(&mut self, word: &'static str) -> bool {
        self.take(keyword(word, is_node_char)).is_some()
    }

    /// Whether one of `words` comes next.
    pub fn sees(&self, words: &[&'static str]) -> bool {
        words.iter().any(|word| { *self }.keyword(word))
    }

    pub fn term(&mut self, parser: fn(&'a str) -> Parsed<'a, Name>) -> Option<Term> {
        let start = self.offset();
        let (typed, (text, quoted)) = self.take(nom::combinator::consumed(parser))?;
        Some(Term {
            text,
            quoted,
            span: start..start + typed.len(),
        })
    }

    pub fn expect(&mut self, parser: fn(&'a str) -> Parsed<'a, Name>, what: &str) -> Result<Term> {
        self.term(parser).ok_or_else(|| self.expected(what))
    }

    pub fn expected(&self, what: &str) -> Error {
        match self.next_token() {
            "" => self.error(format!("expected {what} here")),
            token if token.starts_with('"') && quoted(self.rest).is_err() => {
                self.error("this quote is never closed")
            }
            token => self.error(format!("expected {what}, not `{}`", clipped(token, 40))),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        ErrorKind::Syntax
            .error(message)
            .at(&(self.offset()..self.offset() + self.next_token().len()))
    }

    pub fn next_token(&self) -> &'a str {
        let is_word = self
            .rest
            .starts_with(|c: char| is_label_char(c) || c == '"');
        let end = if is_word {
            self.rest
                .find(|c: char| c.is_whitespace() || "(),".contains(c))
        } else {
            self.rest.chars().next().map(char::len_utf8)
        };
        &self.rest[..end.unwrap_or(self.rest.len())]
    }
}
