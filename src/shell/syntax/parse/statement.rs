//! A statement's first word, and what each command takes after it.

use nom::bytes::complete::take_while1;
use nom::combinator::rest;

use super::pieces::{graph_name, limit, optional, optional_node, optional_pair, pair, switch};
use super::{edits, graphs, joins, pictures, questions, ranking, settings};
use crate::library::parse::{Cursor, query};
use crate::shell::syntax::tokens::word;
use crate::shell::syntax::{COMMANDS, Command, CommandEntry, Request, entry};
use crate::support::error::Result;
use crate::support::text::suggestion;

/// Reads one whole statement. The span of an error counts the bytes of `text`.
pub fn parse_statement(text: &str) -> Result<Request> {
    let mut cursor = Cursor::new(text);
    let entry = command_name(&mut cursor)?;
    let request = match entry.name {
        "source" => Request::Source(cursor.expect(word, "a script")?),
        "tutorial" => Request::Tutorial,
        "help" => Request::Help(cursor.term(word)),
        "quit" => Request::Quit,
        name => Request::Session(Box::new(command(name, &mut cursor)?)),
    };

    if !cursor.is_at_end() {
        return Err(cursor.error(format!(
            "`{}` was not expected here; the form is `{}`",
            cursor.shown_token(),
            entry.usage
        )));
    }
    Ok(request)
}

fn command_name(cursor: &mut Cursor<'_>) -> Result<&'static CommandEntry> {
    let start = *cursor;
    let name = take_while1(|c: char| c.is_alphanumeric() || c == '_');
    let typed = cursor.take(name).unwrap_or("");
    if let Some(entry) = entry(typed) {
        return Ok(entry);
    }

    let near = suggestion(typed, COMMANDS.iter().map(|entry| entry.name));
    let advice = if near.is_empty() {
        "; `help` lists the commands"
    } else {
        &near
    };
    Err(start.error(format!(
        "`{}` is not a command{advice}",
        start.shown_token()
    )))
}

fn command(name: &str, cursor: &mut Cursor<'_>) -> Result<Command> {
    Ok(match name {
        "load" => graphs::load(cursor)?,
        "attach" => graphs::attach(cursor)?,
        "edge" => edits::edge(cursor)?,
        "node" => edits::node_and_attributes(cursor)?,
        "remove" => edits::remove(cursor)?,
        "new" => graphs::new(cursor)?,
        "use" => Command::Use(graph_name(cursor)?),
        "drop" => Command::Drop(graph_name(cursor)?),
        "graphs" => Command::Graphs,
        "info" => Command::Info,
        "labels" => Command::Labels {
            limit: limit(cursor)?,
        },
        "nodes" => Command::Nodes {
            containing: optional_node(cursor),
            limit: limit(cursor)?,
        },
        "edges" => Command::Edges {
            node: optional_node(cursor),
            limit: limit(cursor)?,
        },
        "save" => Command::Save(cursor.expect(word, "a file")?),
        "prefix" => Command::Prefix(optional(cursor, graphs::prefix)?),

        "semiring" => Command::Semiring(settings::semiring(cursor)?),
        "weights" => Command::Weights(optional(cursor, switch)?),
        "let" => Command::Let(optional(cursor, questions::definition)?),
        "query" => Command::Query(optional(cursor, query)?),
        "ans" => questions::ans(cursor)?,
        "rank" => ranking::rank(cursor)?,
        "count" => questions::count(cursor)?,
        "match" => joins::matching(cursor)?,

        "why" => Command::Why {
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },
        "weight" => questions::weight(cursor)?,
        "sphere" | "stripe" => Command::Sphere {
            slice: questions::slice(cursor, name)?,
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },
        "stripes" => Command::Stripes {
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },
        "bounded" => Command::Bounded(optional_pair(cursor)?),
        "paths" => Command::Paths(super::paths::request(cursor)?),
        "how" => Command::How(optional_pair(cursor)?),
        "lineage" => Command::Lineage {
            pair: optional_pair(cursor)?,
            limit: limit(cursor)?,
        },

        "compare" => Command::Compare {
            pairs: Box::new([pair(cursor)?, pair(cursor)?]),
            claimed: None,
        },
        "assert" => questions::assertion(cursor)?,
        "classes" => questions::classes(cursor)?,
        "show" => Command::Show {
            subject: pictures::subject(cursor)?,
            limit: limit(cursor)?,
        },
        "draw" => pictures::draw(cursor)?,

        "cache" => Command::Cache {
            clear: cursor.keyword("clear"),
        },
        "set" => Command::Set(optional(cursor, settings::setting)?),
        "echo" => Command::Echo(echoed_text(cursor)),
        _ => return Err(cursor.error(format!("`{name}` is not a command"))),
    })
}

/// The rest of the statement, without its quotes if it is one quoted text.
fn echoed_text(cursor: &mut Cursor<'_>) -> String {
    let mut ahead = *cursor;
    let all = cursor.take(rest).unwrap_or("");
    match ahead.term(word) {
        Some(only) if only.quoted && ahead.is_at_end() => only.text,
        _ => all.trim_end().into(),
    }
}
