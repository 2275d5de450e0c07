//! The arguments of the commands that bring graphs in.

use nom::bytes::complete::take_while1;

use super::pieces::{after, graph_name, wrong};
use crate::library::parse::tokens::label;
use crate::library::parse::{Cursor, test};
use crate::library::{LoadOptions, Term};
use crate::shell::syntax::Command;
use crate::shell::syntax::tokens::{node, option_name, word};
use crate::support::error::Result;
use crate::support::text::{is_iri_char, is_label_char};

/// `FILE [as NAME | into GRAPH] [OPTION...] [where TEST]`
pub fn load(cursor: &mut Cursor<'_>) -> Result<Command> {
    let file = cursor.expect(word, "a file")?;
    let mut options = Box::<LoadOptions>::default();
    options.command = cursor.text().trim().to_owned();

    let mut name = None;
    let mut into = None;
    while !cursor.is_at_end() {
        if cursor.keyword("as") {
            name = Some(cursor.expect(node, "a name for the graph")?);
        } else if cursor.keyword("into") {
            into = Some(graph_name(cursor)?);
        } else if cursor.keyword("where") {
            if options.filter.is_some() {
                return Err(cursor.expected("one `where` only; join its tests with `and`"));
            }
            options.filter = Some(test(cursor)?);
        } else {
            let (option, value) = option(cursor)?;
            let span = option.span.start..value.as_ref().unwrap_or(&option).span.end;
            let value = value.as_ref().map(|value| value.text.as_str());
            options
                .set(&option.text, value)
                .map_err(|error| error.at(&span))?;
        }
    }

    match (name, into) {
        (Some(name), Some(_)) => Err(wrong(
            &name,
            "`as` names a new graph and `into` adds to one; leave one out",
        )),
        (None, Some(graph)) => Ok(Command::LoadInto {
            file,
            graph,
            options,
        }),
        (name, None) => Ok(Command::Load {
            file,
            name,
            options,
        }),
    }
}

/// `PROTOCOL URL [as NAME] [OPTION...]`
pub fn attach(cursor: &mut Cursor<'_>) -> Result<Command> {
    let protocol = cursor.expect(word, "postgres or sparql")?;
    let url = cursor.expect(word, "a URL")?.text;

    let mut options = Vec::new();
    let name = name_and_options(cursor, |option, value| {
        let Some(value) = value else {
            let message = "an option is written NAME=VALUE; quote a URL that has spaces";
            return Err(wrong(&option, message));
        };
        options.push((option, value.text));
        Ok(())
    })?;
    Ok(Command::Attach {
        protocol,
        url,
        name,
        options,
    })
}

/// `NAME [from GRAPH]`
pub fn new(cursor: &mut Cursor<'_>) -> Result<Command> {
    let name = graph_name(cursor)?;
    let from = after("from", cursor, graph_name)?;
    Ok(Command::New { name, from })
}

/// `p: <IRI>`, which may end in Turtle's dot. Gives the prefix and the IRI.
pub fn prefix(cursor: &mut Cursor<'_>) -> Result<(String, String)> {
    let is_prefix_char = |c: char| c != ':' && (is_label_char(c) || c == '.');
    let name = cursor.take(take_while1(is_prefix_char)).unwrap_or("");
    if !cursor.mark(':') {
        return Err(cursor.expected("a prefix such as `ex:`"));
    }
    let term = cursor.expect(label, "an IRI in angle brackets")?;
    cursor.mark('.');

    if let Some(iri) = term.iri() {
        Ok((name.into(), iri.into()))
    } else if term.quoted && term.text.chars().all(is_iri_char) {
        Ok((name.into(), term.text))
    } else {
        Err(wrong(
            &term,
            "write the IRI in angle brackets, as in <http://example.org/>",
        ))
    }
}

/// `as NAME` and options, in any order. Each option goes to `set`, with its value if it has one.
fn name_and_options(
    cursor: &mut Cursor<'_>,
    mut set: impl FnMut(Term, Option<Term>) -> Result<()>,
) -> Result<Option<Term>> {
    let mut name = None;
    while !cursor.is_at_end() {
        if cursor.keyword("as") {
            name = Some(cursor.expect(node, "a name for the graph")?);
            continue;
        }
        let (option, value) = option(cursor)?;
        set(option, value)?;
    }
    Ok(name)
}

/// `NAME` or `NAME=VALUE`.
fn option(cursor: &mut Cursor<'_>) -> Result<(Term, Option<Term>)> {
    let name = cursor.expect(option_name, "an option")?;
    let value = if cursor.mark('=') {
        Some(cursor.expect(word, "a value")?)
    } else {
        None
    };
    Ok((name, value))
}
