//! The grammar of queries: SPARQL 1.1 property paths and the textbook forms.
//!
//! Sequences and choices are flat lists and the nesting is counted, so no input can exhaust the stack.

use nom::character::complete::digit1;

use super::tokens::{Cursor, keyword, label};
use crate::engine::graph::Term;
use crate::engine::query::{DEEPEST_NESTING, Expr, MAX_POSITIONS};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{grouped, is_label_char};

const KEYWORDS: [&str; 3] = ["from", "to", "limit"];
const NO_DOT: &str = "a `.` joins two steps; for any label write `_`, and for any word `_*`";

/// Whether a query can start here.
pub fn starts_step(cursor: &Cursor<'_>) -> bool {
    let is_keyword = KEYWORDS
        .iter()
        .any(|word| { *cursor }.take(keyword(word, is_label_char)).is_some());
    !is_keyword
        && cursor
            .rest()
            .starts_with(|c: char| is_label_char(c) || "(^!\"<.".contains(c))
}

pub fn query(cursor: &mut Cursor<'_>) -> Result<Expr> {
    let query = choice(cursor, 0)?;
    if cursor.rest().starts_with(')') {
        Err(cursor.error("this `)` closes nothing"))
    } else {
        Ok(query)
    }
}

fn choice(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let mut options = vec![sequence(cursor, depth)?];
    while cursor.mark('|') {
        options.push(sequence(cursor, depth)?);
    }
    Ok(if options.len() == 1 {
        options.remove(0)
    } else {
        Expr::Either(options)
    })
}

fn sequence(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let mut steps = vec![step(cursor, depth)?];
    loop {
        let before = *cursor;
        if cursor.mark('.') && !starts_step(cursor) {
            return Err(before.error(NO_DOT));
        }
        if cursor.offset() == before.offset() && !cursor.mark('/') && !starts_step(cursor) {
            return Ok(if steps.len() == 1 {
                steps.remove(0)
            } else {
                Expr::Sequence(steps)
            });
        }
        steps.push(step(cursor, depth)?);
    }
}

fn step(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let mut inverted = false;
    while cursor.mark('^') {
        inverted = !inverted;
    }
    let mut step = atom(cursor, depth)?;
    let mut repeats = None;
    while let (place, Some((least, most))) = (*cursor, repeat(cursor)?) {
        repeats = Some(deeper(
            &place,
            repeats.unwrap_or_else(|| nested_repeats(&step)),
        )?);
        step = Expr::Repeat {
            body: Box::new(step),
            least,
            most,
        };
    }
    Ok(if inverted {
        Expr::Inverse(Box::new(step))
    } else {
        step
    })
}

/// Repeats pile up after their brackets have closed, so they are counted apart from those.
fn nested_repeats(query: &Expr) -> usize {
    match query {
        Expr::Label(_) | Expr::Except(_) => 0,
        Expr::Sequence(parts) | Expr::Either(parts) => {
            parts.iter().map(nested_repeats).max().unwrap_or(0)
        }
        Expr::Inverse(body) => nested_repeats(body),
        Expr::Repeat { body, .. } => 1 + nested_repeats(body),
    }
}

fn deeper(cursor: &Cursor<'_>, depth: usize) -> Result<usize> {
    let message = || format!("the query nests too deep: the limit is {DEEPEST_NESTING} levels");
    if depth < DEEPEST_NESTING {
        Ok(depth + 1)
    } else {
        Err(ErrorKind::Limit
            .error(message())
            .at(&(cursor.offset()..cursor.offset() + 1)))
    }
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Result<Expr> {
    let open = *cursor;
    if cursor.mark('(') {
        let inner = if cursor.rest().starts_with(')') {
            Expr::Sequence(Vec::new())
        } else {
            choice(cursor, deeper(&open, depth)?)?
        };
        return close(cursor, &open).map(|()| inner);
    }
    if cursor.mark('!') {
        let (open, mut members) = (*cursor, Vec::new());
        let is_set = cursor.mark('(');
        while !(is_set && members.is_empty() && cursor.rest().starts_with(')'))
            && (members.is_empty() || (is_set && cursor.mark('|')))
        {
            let (backward, place) = (cursor.mark('^'), *cursor);
            match name(cursor)? {
                term if !term.quoted && matches!(term.text.as_str(), "_" | "ε") => {
                    return Err(place.error("`!` takes labels"));
                }
                term => members.push((term, backward)),
            }
        }
        return if is_set { close(cursor, &open) } else { Ok(()) }.map(|()| Expr::Except(members));
    }
    Ok(match name(cursor)? {
        term if !term.quoted && term.text == "_" => Expr::Except(Vec::new()),
        term if !term.quoted && term.text == "ε" => Expr::Sequence(Vec::new()),
        term => Expr::Label(term),
    })
}

fn name(cursor: &mut Cursor<'_>) -> Result<Term> {
    match cursor.rest().chars().next() {
        Some('.') => Err(cursor.error(NO_DOT)),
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
    match cursor.mark(')') {
        true => Ok(()),
        false if cursor.is_at_end() || cursor.sees(&KEYWORDS) => {
            Err(open.error("this `(` is never closed"))
        }
        false => Err(cursor.expected("`|` or `)`")),
    }
}

fn repeat(cursor: &mut Cursor<'_>) -> Result<Option<(u64, Option<u64>)>> {
    let start = cursor.offset();
    for (mark, bounds) in [('*', (0, None)), ('+', (1, None)), ('?', (0, Some(1)))] {
        if cursor.mark(mark) {
            return Ok(Some(bounds));
        }
    }
    if !cursor.mark('{') {
        return Ok(None);
    }
    let number = |cursor: &mut Cursor<'_>| {
        cursor
            .take(digit1)
            .map(|digits: &str| digits.parse().unwrap_or(u64::MAX))
    };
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
        return Err(ErrorKind::Limit
            .error(format!(
                "this repeat passes the limit of {}",
                grouped(MAX_POSITIONS)
            ))
            .at(&span));
    }
    if most.is_some() && least > most {
        return Err(ErrorKind::Syntax
            .error("the first number of a repeat cannot be above the second")
            .at(&span));
    }
    Ok(Some((least.unwrap_or(0), most)))
}
