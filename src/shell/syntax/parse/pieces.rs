//! The parts that many commands share: pairs, ends, limits, numbers and switches.

use std::str::FromStr;

use crate::library::Term;
use crate::library::parse::{Cursor, nodes};
use crate::shell::syntax::tokens::{node, word};
use crate::shell::syntax::{EndTerms, PairTerms};
use crate::support::error::{Error, ErrorKind, Result};

/// What `parse` reads, unless the statement ends here.
pub fn optional<'a, T>(
    cursor: &mut Cursor<'a>,
    parse: fn(&mut Cursor<'a>) -> Result<T>,
) -> Result<Option<T>> {
    if cursor.is_at_end() {
        return Ok(None);
    }
    parse(cursor).map(Some)
}

/// What `parse` reads after `keyword`, if that comes next.
pub fn after<'a, T>(
    keyword: &'static str,
    cursor: &mut Cursor<'a>,
    parse: fn(&mut Cursor<'a>) -> Result<T>,
) -> Result<Option<T>> {
    if !cursor.keyword(keyword) {
        return Ok(None);
    }
    parse(cursor).map(Some)
}

/// A syntax error at a term that has been read.
pub fn wrong(term: &Term, message: &str) -> Error {
    ErrorKind::Syntax.error(message).at(&term.span)
}

/// It is spelled as a node's name is.
pub fn graph_name(cursor: &mut Cursor<'_>) -> Result<Term> {
    cursor.expect(node, "a graph's name")
}

/// A node, unless the statement ends or its limit comes.
pub fn optional_node(cursor: &mut Cursor<'_>) -> Option<Term> {
    if cursor.sees(&["limit"]) {
        return None;
    }
    cursor.term(node)
}

/// `a b` or `(a,b)`, and perhaps `in GRAPH`.
pub fn pair(cursor: &mut Cursor<'_>) -> Result<PairTerms> {
    let is_bracketed = cursor.mark('(');
    let source = cursor.expect(node, "a pair, as `a b` or `(a,b)`")?;
    cursor.mark(',');
    let target = cursor.expect(node, "the pair's second node")?;
    if is_bracketed && !cursor.mark(')') {
        return Err(cursor.expected("`)`; quote a name that has spaces"));
    }

    let graph = after("in", cursor, graph_name)?;
    Ok(PairTerms {
        source,
        target,
        graph,
    })
}

/// A pair, unless only `simple` and `limit N` are left, which are then no nodes.
pub fn optional_pair(cursor: &mut Cursor<'_>) -> Result<Option<PairTerms>> {
    let mut ahead = *cursor;
    ahead.keyword("simple");
    if ahead.is_at_end() || ahead.sees(&["limit"]) {
        return Ok(None);
    }
    pair(cursor).map(Some)
}

/// `from NODES` and `to NODES`, each at most once and in any order.
pub fn ends(cursor: &mut Cursor<'_>) -> Result<EndTerms> {
    let mut ends = EndTerms::default();
    read_missing_ends(cursor, &mut ends)?;
    Ok(ends)
}

/// As [`ends`], with `limit N` before, between or after them.
pub fn ends_and_limit(cursor: &mut Cursor<'_>) -> Result<(EndTerms, Option<usize>)> {
    let mut ends = ends(cursor)?;
    let limit = limit(cursor)?;
    read_missing_ends(cursor, &mut ends)?;
    Ok((ends, limit))
}

/// `limit N`, if it comes next.
pub fn limit(cursor: &mut Cursor<'_>) -> Result<Option<usize>> {
    after("limit", cursor, row_count)
}

/// A number, or `all` for the greatest.
pub fn row_count(cursor: &mut Cursor<'_>) -> Result<usize> {
    if cursor.keyword("all") {
        return Ok(usize::MAX);
    }
    number(cursor, "a whole number of rows, or `all`")
}

/// A number, or an error that says `what` should have come.
pub fn number<T: FromStr>(cursor: &mut Cursor<'_>, what: &str) -> Result<T> {
    let start = *cursor;
    let term = cursor.expect(word, what)?;
    term.text.parse().map_err(|_| start.expected(what))
}

/// Whether something is to be on.
pub fn switch(cursor: &mut Cursor<'_>) -> Result<bool> {
    if cursor.keyword("on") || cursor.keyword("true") || cursor.keyword("yes") {
        Ok(true)
    } else if cursor.keyword("off") || cursor.keyword("false") || cursor.keyword("no") {
        Ok(false)
    } else {
        Err(cursor.expected("on or off"))
    }
}

/// Reads those of `from NODES` and `to NODES` that `ends` lacks, while they come next.
pub fn read_missing_ends(cursor: &mut Cursor<'_>, ends: &mut EndTerms) -> Result<()> {
    loop {
        if ends.source.is_none() && cursor.keyword("from") {
            ends.source = Some(nodes(cursor)?);
        } else if ends.target.is_none() && cursor.keyword("to") {
            ends.target = Some(nodes(cursor)?);
        } else {
            return Ok(());
        }
    }
}
