//! The grammar of queries: SPARQL 1.1 property paths and the textbook forms.
//!
//! Sequences and choices are flat lists and the nesting is counted, so no input can exhaust the
//! stack.

use nom::character::complete::digit1;

use super::Cursor;
use super::node_tests::test_at_depth;
use super::tokens::{keyword, label};
use crate::engine::graph::Term;
use crate::engine::query::expansion::MAX_POSITIONS;
use crate::engine::query::{Expr, MAX_NESTING, Test};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{grouped, is_label_char};

/// The words that end a query. As labels they are quoted.
pub const KEYWORDS: [&str; 3] = ["from", "to", "limit"];

const ANY_LABEL: &str = "_";
const EMPTY_WORD: &str = "ε";
const STRAY_DOT: &str = "a `.` joins two steps; for any label write `_`, and for any word `_*`";

/// How often a step is repeated.
struct Times {
    least: u64,
    most: Option<u64>,
}

/// Reads a text that is one query and nothing else.
pub fn parse_query(text: &str) -> Result<Expr> {
    let mut cursor = Cursor::new(text);
    let query = query(&mut cursor)?;
    if !cursor.is_at_end() {
        return Err(cursor.expected("the end of the query"));
    }
    Ok(query)
}

/// Reads a query, and stops at the first token that cannot continue it.
pub fn query(cursor: &mut Cursor<'_>) -> Result<Expr> {
    let query = choice(cursor, 0)?;
    if cursor.rest().starts_with(')') {
        return Err(cursor.error("this `)` closes nothing"));
    }
    Ok(query)
}

/// Whether a query can start here.
pub fn starts_step(cursor: &Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let is_keyword = |word| ahead.take(keyword(word, is_label_char)).is_some();
    let can_start = |c| is_label_char(c) || "([^!\"<.".contains(c);
    cursor.rest().starts_with(can_start) && !KEYWORDS.into_iter().any(is_keyword)
}

/// Whether `term` looks like a label but stands for any label or the empty word.
pub fn is_reserved(term: &Term) -> bool {
    !term.quoted && matches!(term.text.as_str(), ANY_LABEL | EMPTY_WORD)
}

pub(super) fn choice(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let mut options = vec![sequence(cursor, depth)?];
    while cursor.mark('|') {
        options.push(sequence(cursor, depth)?);
    }
    Ok(joined(options, Expr::Either))
}

fn sequence(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let mut steps = vec![step(cursor, depth)?];
    while continues_sequence(cursor)? {
        steps.push(step(cursor, depth)?);
    }
    Ok(joined(steps, Expr::Sequence))
}

/// Moves past the `.` or `/` between two steps, which may also just stand side by side.
fn continues_sequence(cursor: &mut Cursor<'_>) -> Result<bool> {
    let dot = *cursor;
    if !cursor.mark('.') {
        return Ok(cursor.mark('/') || starts_step(cursor));
    }
    if !starts_step(cursor) {
        return Err(dot.error(STRAY_DOT));
    }
    Ok(true)
}

fn joined(mut parts: Vec<Expr>, join: fn(Vec<Expr>) -> Expr) -> Expr {
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        join(parts)
    }
}

fn step(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let mut is_inverted = false;
    while cursor.mark('^') {
        is_inverted = !is_inverted;
    }

    let atom = atom(cursor, depth)?;
    let step = repeated(cursor, atom)?;
    Ok(if is_inverted {
        Expr::Inverse(Box::new(step))
    } else {
        step
    })
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    if cursor.rest().starts_with('(') {
        return bracketed(cursor, depth);
    }
    if cursor.rest().starts_with('[') {
        let test = test_at_depth(cursor, depth)?;
        return Ok(Expr::Test(Box::new(test)));
    }
    if cursor.mark('!') {
        return exceptions(cursor).map(Expr::Except);
    }

    let term = name(cursor)?;
    Ok(match term.text.as_str() {
        ANY_LABEL if !term.quoted => Expr::Except(Vec::new()),
        EMPTY_WORD if !term.quoted => Expr::Sequence(Vec::new()),
        _ => Expr::Label(term),
    })
}

fn bracketed(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let open = *cursor;
    cursor.mark('(');
    if cursor.mark(')') {
        return Ok(Expr::Sequence(Vec::new()));
    }

    let inner = choice(cursor, deeper(&open, depth)?)?;
    close(cursor, &open)?;
    Ok(inner)
}

/// What follows `!`: one label, or any number in brackets.
fn exceptions(cursor: &mut Cursor<'_>) -> Result<Vec<(Term, bool)>> {
    let open = *cursor;
    if !cursor.mark('(') {
        return Ok(vec![exception(cursor)?]);
    }
    if cursor.mark(')') {
        return Ok(Vec::new());
    }

    let mut members = vec![exception(cursor)?];
    while cursor.mark('|') {
        members.push(exception(cursor)?);
    }
    close(cursor, &open)?;
    Ok(members)
}

fn exception(cursor: &mut Cursor<'_>) -> Result<(Term, bool)> {
    let is_backward = cursor.mark('^');
    let place = *cursor;
    let term = name(cursor)?;
    if is_reserved(&term) {
        return Err(place.error("`!` takes labels"));
    }
    Ok((term, is_backward))
}

fn name(cursor: &mut Cursor<'_>) -> Result<Term> {
    match cursor.rest().chars().next() {
        Some('.') => Err(cursor.error(STRAY_DOT)),
        Some('*') => {
            Err(cursor.error("`*` repeats what stands before it; for any word write `_*`"))
        }
        Some(c) if is_label_char(c) && !starts_step(cursor) => Err(cursor.error(format!(
            "expected a label; `{0}` is a keyword, so as a label it is written \"{0}\"",
            cursor.next_token()
        ))),
        _ => cursor.expect(label, "a label, `_` or `(`"),
    }
}

fn close(cursor: &mut Cursor<'_>, open: &Cursor<'_>) -> Result<()> {
    if cursor.mark(')') {
        Ok(())
    } else if cursor.is_at_end() || cursor.sees(&KEYWORDS) {
        Err(open.error("this `(` is never closed"))
    } else {
        Err(cursor.expected("`|` or `)`"))
    }
}

/// `body` under all the repeats that follow it.
fn repeated(cursor: &mut Cursor<'_>, mut body: Expr) -> Result<Expr> {
    // Repeats pile up after their brackets have closed, so they are counted apart from those.
    let mut known_depth = None;
    loop {
        let place = *cursor;
        let Some(Times { least, most }) = times(cursor)? else {
            return Ok(body);
        };
        let depth = known_depth.unwrap_or_else(|| nested_repeats(&body));
        known_depth = Some(deeper(&place, depth)?);
        body = Expr::Repeat {
            body: Box::new(body),
            least,
            most,
        };
    }
}

fn times(cursor: &mut Cursor<'_>) -> Result<Option<Times>> {
    let times = if cursor.mark('*') {
        Times {
            least: 0,
            most: None,
        }
    } else if cursor.mark('+') {
        Times {
            least: 1,
            most: None,
        }
    } else if cursor.mark('?') {
        Times {
            least: 0,
            most: Some(1),
        }
    } else if cursor.rest().starts_with('{') {
        times_in_braces(cursor)?
    } else {
        return Ok(None);
    };
    Ok(Some(times))
}

fn times_in_braces(cursor: &mut Cursor<'_>) -> Result<Times> {
    let start = cursor.offset();
    cursor.mark('{');
    let least = number(cursor);
    let most = if cursor.mark(',') {
        number(cursor)
    } else {
        least
    };
    let span = start..cursor.offset() + 1;

    if least.or(most).is_none() || !cursor.mark('}') {
        return Err(cursor.expected("a repeat such as {3}, {1,3}, {2,} or {,4}"));
    }
    if least.max(most) > Some(MAX_POSITIONS) {
        let message = format!("this repeat passes the limit of {}", grouped(MAX_POSITIONS));
        return Err(ErrorKind::Limit.error(message).at(&span));
    }
    if most.is_some() && least > most {
        let message = "the first number of a repeat cannot be above the second";
        return Err(ErrorKind::Syntax.error(message).at(&span));
    }
    Ok(Times {
        least: least.unwrap_or(0),
        most,
    })
}

/// One too large to hold is past the limit anyway.
fn number(cursor: &mut Cursor<'_>) -> Option<u64> {
    let digits = cursor.take(digit1)?;
    Some(digits.parse().unwrap_or(u64::MAX))
}

fn nested_repeats(query: &Expr) -> usize {
    match query {
        Expr::Label(_) | Expr::Except(_) => 0,
        Expr::Sequence(parts) | Expr::Either(parts) => {
            parts.iter().map(nested_repeats).max().unwrap_or(0)
        }
        Expr::Inverse(body) => nested_repeats(body),
        Expr::Repeat { body, .. } => 1 + nested_repeats(body),
        Expr::Test(test) => {
            let within = test.leaves().into_iter().map(|leaf| match leaf {
                Test::Has { query, .. } => nested_repeats(query),
                _ => 0,
            });
            within.max().unwrap_or(0)
        }
    }
}

pub(super) fn deeper(cursor: &Cursor<'_>, depth: usize) -> Result<usize> {
    if depth >= MAX_NESTING {
        let message = format!("the query nests too deep: the limit is {MAX_NESTING} levels");
        let span = cursor.offset()..cursor.offset() + 1;
        return Err(ErrorKind::Limit.error(message).at(&span));
    }
    Ok(depth + 1)
}
