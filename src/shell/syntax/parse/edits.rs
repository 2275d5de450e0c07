//! The arguments of `edge`, `node` and `remove`.

use super::pieces::wrong;
use crate::library::parse::{Cursor, nodes};
use crate::library::{Decimal, Term};
use crate::shell::syntax::tokens::{node, option_name, word};
use crate::shell::syntax::{Command, Ways};
use crate::support::error::Result;

/// `a r b [W] [undirected]`
pub fn edge(cursor: &mut Cursor<'_>) -> Result<Command> {
    let names = edge_names(cursor)?;
    let weight = weight(cursor)?;
    let ways = ways(cursor);
    Ok(Command::Edge {
        names,
        weight,
        ways,
    })
}

/// `ID [KEY=VALUE...]`
pub fn node_and_attributes(cursor: &mut Cursor<'_>) -> Result<Command> {
    let node = cursor.expect(node, "a node")?;
    let mut attributes = Vec::new();
    while !cursor.is_at_end() {
        attributes.push(assignment(cursor)?);
    }
    Ok(Command::Node { node, attributes })
}

/// `a r b [W] [undirected]`, or `NODES`
pub fn remove(cursor: &mut Cursor<'_>) -> Result<Command> {
    if cursor.is_at_end() {
        return Err(cursor.expected("a node, or an edge as `a r b`"));
    }

    let mut as_nodes = *cursor;
    let starts_a_set = cursor.rest().starts_with(['[', '(']);
    let edge = remove_edge(cursor);
    let is_edge = edge.is_ok() && cursor.is_at_end();

    match nodes(&mut as_nodes) {
        Ok(nodes) if as_nodes.is_at_end() => {
            let edge = edge.ok().filter(|_| is_edge).map(Box::new);
            *cursor = as_nodes;
            Ok(Command::RemoveNodes { nodes, edge })
        }
        Err(error) if starts_a_set && !is_edge => Err(error),
        _ => edge,
    }
}

fn remove_edge(cursor: &mut Cursor<'_>) -> Result<Command> {
    let names = edge_names(cursor)?;
    let weight = weight(cursor)?.map(|(weight, _was_rounded)| weight);
    let ways = ways(cursor);
    Ok(Command::Remove {
        names,
        weight,
        ways,
    })
}

fn assignment(cursor: &mut Cursor<'_>) -> Result<(String, String)> {
    let is_quoted = cursor.rest().starts_with('"');
    let key = cursor.expect(if is_quoted { word } else { option_name }, "KEY=VALUE")?;
    let equals = cursor.offset();
    if !cursor.mark('=') {
        let message = "an attribute is written KEY=VALUE; quote a name or value that has spaces";
        return Err(wrong(&key, message));
    }

    let value = cursor.expect(word, "a value, or \"\" for none")?;
    let is_next_attribute =
        value.span.start > equals + 1 && !value.quoted && value.text.contains('=');
    if is_next_attribute {
        return Err(wrong(&key, "this key has no value; write \"\" for none"));
    }
    Ok((key.text, value.text))
}

fn edge_names(cursor: &mut Cursor<'_>) -> Result<[Term; 3]> {
    let source = cursor.expect(node, "a source node")?;
    let label = cursor.expect(node, "a label")?;
    if !label.quoted && label.text.starts_with('^') {
        let message = "an edge has a plain label; for the other direction, swap its ends";
        return Err(wrong(&label, message));
    }
    let target = cursor.expect(node, "a target node")?;
    Ok([source, label, target])
}

/// The weight, if one is given, and whether it had to be rounded.
fn weight(cursor: &mut Cursor<'_>) -> Result<Option<(Decimal, bool)>> {
    if cursor.sees(&["undirected"]) {
        return Ok(None);
    }
    let Some(term) = cursor.term(word) else {
        return Ok(None);
    };
    let weight = Decimal::parse(&term.text).map_err(|error| error.at(&term.span))?;
    Ok(Some(weight))
}

fn ways(cursor: &mut Cursor<'_>) -> Ways {
    if cursor.keyword("undirected") {
        Ways::Both
    } else {
        Ways::One
    }
}
