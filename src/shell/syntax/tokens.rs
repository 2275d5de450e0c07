//! The tokens that commands have besides those of queries.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::char;
use nom::combinator::{map, not, opt, recognize};
use nom::sequence::{preceded, terminated};

use crate::library::parse::tokens::{Name, Parsed, iri, quoted};
use crate::support::text::is_node_char;

/// A node's name: quoted, an IRI, or a bare word.
pub fn node(input: &str) -> Parsed<'_, Name> {
    let whole_iri = terminated(iri, not(take_while1(is_node_char)));
    let bare = alt((whole_iri, take_while1(is_node_char)));
    alt((map(literal, Name::quoted), map(bare, Name::bare))).parse(input)
}

/// A file, a URL or an option's value: quoted, or everything up to a space.
pub fn word(input: &str) -> Parsed<'_, Name> {
    let bare = preceded(not(char('"')), take_while1(|c: char| !c.is_whitespace()));
    alt((map(quoted, Name::quoted), map(bare, Name::bare))).parse(input)
}

/// An option's name, up to its `=`.
pub fn option_name(input: &str) -> Parsed<'_, Name> {
    let name = take_while1(|c: char| c != '=' && !c.is_whitespace());
    map(name, Name::bare).parse(input)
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
