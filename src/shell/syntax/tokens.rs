//! The tokens that commands have besides those of queries.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::char;
use nom::combinator::{map, not};
use nom::sequence::preceded;

pub use crate::library::parse::tokens::node;
use crate::library::parse::tokens::{Name, Parsed, quoted};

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
