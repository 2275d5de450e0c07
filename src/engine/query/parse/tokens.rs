//! The smallest pieces of a query, as nom parsers.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, tag_no_case, take_while, take_while_m_n, take_while1};
use nom::character::complete::char;
use nom::combinator::{map, map_opt, not, opt, recognize, value};
use nom::multi::fold_many0;
use nom::sequence::{delimited, terminated};
use nom::{IResult, Parser};

use crate::support::text::{is_iri_char, is_label_char, is_node_char};

/// The rest of the input and what was read. Errors are worded by the cursor, so they carry nothing.
pub type Parsed<'a, T> = IResult<&'a str, T, ()>;

/// A name with its quotes and escapes taken off.
#[derive(Debug, Clone)]
pub struct Name {
    pub text: String,
    /// A quoted name is never a keyword.
    pub quoted: bool,
}

impl Name {
    /// One that stood without quotes.
    pub fn bare(text: &str) -> Self {
        Self {
            text: text.into(),
            quoted: false,
        }
    }

    /// One that stood in quotes.
    pub fn quoted(text: String) -> Self {
        Self { text, quoted: true }
    }
}

/// A label: quoted, an IRI, or a bare word.
pub fn label(input: &str) -> Parsed<'_, Name> {
    alt((
        map(quoted, Name::quoted),
        map(iri, Name::bare),
        map(take_while1(is_label_char), Name::bare),
    ))
    .parse(input)
}

/// A node's name: quoted, an IRI, or a bare word.
pub fn node(input: &str) -> Parsed<'_, Name> {
    let whole_iri = terminated(iri, not(take_while1(is_node_char)));
    let bare = alt((whole_iri, take_while1(is_node_char)));
    alt((map(literal, Name::quoted), map(bare, Name::bare))).parse(input)
}

/// The text between double quotes on one line.
pub fn quoted(input: &str) -> Parsed<'_, String> {
    let plain = map(is_not("\"\\\n"), String::from);
    let piece = alt((plain, map(escape, String::from)));
    let text = fold_many0(piece, String::new, |text, piece: String| text + &piece);
    delimited(char('"'), text, char('"')).parse(input)
}

/// An IRI with its angle brackets.
pub fn iri(input: &str) -> Parsed<'_, &str> {
    recognize((char('<'), take_while(is_iri_char), char('>'))).parse(input)
}

/// `word` in any case, unless a character that `continues` a name follows.
pub fn keyword<'a>(
    word: &'static str,
    continues: fn(char) -> bool,
) -> impl Parser<&'a str, Output = &'a str, Error = ()> {
    terminated(tag_no_case(word), not(take_while1(continues)))
}

/// Quoted text. With a language or a datatype it is an RDF literal, named as N-Triples spells it.
fn literal(input: &str) -> Parsed<'_, String> {
    let mark = alt((tag("@"), tag("^^")));
    let suffix = recognize((mark, alt((iri, take_while1(is_node_char)))));
    let (rest, (text, suffix)) = (quoted, opt(suffix)).parse(input)?;

    let name = match suffix {
        Some(suffix) => format!("{}{suffix}", oxrdf::Literal::new_simple_literal(text)),
        None => text,
    };
    Ok((rest, name))
}

/// Only `\"`, `\\` and `\u{…}` are escapes, so that a Windows path needs no care.
fn escape(input: &str) -> Parsed<'_, char> {
    let digits = take_while_m_n(1, 6, |c: char| c.is_ascii_hexdigit());
    let code_point = map_opt(delimited(tag("\\u{"), digits, char('}')), |digits| {
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    });
    alt((
        value('"', tag("\\\"")),
        value('\\', tag("\\\\")),
        code_point,
        char('\\'),
    ))
    .parse(input)
}
