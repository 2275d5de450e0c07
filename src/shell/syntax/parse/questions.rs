//! The arguments of the commands that ask for answers, reasons and comparisons.

use super::pieces::{ends, ends_and_limit, optional, optional_pair, pair, wrong};
use crate::library::parse::tokens::label;
use crate::library::parse::{Cursor, KEYWORDS, is_reserved, query, starts_step};
use crate::library::{Expr, SphereKind, Term, Verdict, parse_radius};
use crate::shell::syntax::tokens::node;
use crate::shell::syntax::{Command, PairTerms, Slice, claims};
use crate::support::error::Result;

/// `NAME = Q`
pub fn definition(cursor: &mut Cursor<'_>) -> Result<(Term, Expr)> {
    let is_keyword = !starts_step(cursor);
    let name = cursor.expect(label, "a name")?;
    if is_keyword || name.quoted || name.iri().is_some() || is_reserved(&name) {
        return Err(wrong(
            &name,
            "a query's name is a bare word that is not a keyword",
        ));
    }
    if !cursor.mark('=') {
        return Err(cursor.expected("`=`"));
    }
    Ok((name, query(cursor)?))
}

/// `[Q] [from a] [to b] [limit N]`
pub fn ans(cursor: &mut Cursor<'_>) -> Result<Command> {
    let query = optional_query(cursor)?;
    let (ends, limit) = ends_and_limit(cursor)?;
    Ok(Command::Ans { query, ends, limit })
}

/// `[Q] [from a] [to b]`
pub fn count(cursor: &mut Cursor<'_>) -> Result<Command> {
    let query = optional_query(cursor)?;
    let ends = ends(cursor)?;
    Ok(Command::Count { query, ends })
}

/// `[from a] [to b] [limit N]`
pub fn classes(cursor: &mut Cursor<'_>) -> Result<Command> {
    let (ends, limit) = ends_and_limit(cursor)?;
    Ok(Command::Classes { ends, limit })
}

/// `[PAIR] WORD`
pub fn weight(cursor: &mut Cursor<'_>) -> Result<Command> {
    let pair = pair_before_word(cursor);
    let start = cursor.offset();
    let word = query(cursor)?;
    let span = start..cursor.offset();
    Ok(Command::Weight { pair, word, span })
}

/// `[inner|outer] K` after the keyword `sphere`, or `K` after `stripe`.
pub fn slice(cursor: &mut Cursor<'_>, keyword: &str) -> Result<Slice> {
    let kind = if keyword == "stripe" {
        SphereKind::Stripe
    } else if cursor.keyword("outer") {
        SphereKind::Outer
    } else {
        cursor.keyword("inner");
        SphereKind::Inner
    };

    let typed = radius(cursor)?;
    Ok(Slice { kind, typed })
}

/// A weight K, as it was typed.
pub fn radius(cursor: &mut Cursor<'_>) -> Result<Term> {
    let typed = cursor.expect(node, "a weight K")?;
    if cursor.rest().starts_with(',') {
        return Err(cursor.error("write K without commas, as in 16500 or 2.5"));
    }
    parse_radius(&typed.text).map_err(|error| error.at(&typed.span))?;
    Ok(typed)
}

/// `[no] answer [PAIR]`, or `PAIR VERDICT PAIR`.
pub fn assertion(cursor: &mut Cursor<'_>) -> Result<Command> {
    let mut ahead = *cursor;
    let claimed = !ahead.keyword("no");
    if ahead.keyword("answer") {
        *cursor = ahead;
        let pair = optional_pair(cursor)?;
        return Ok(Command::AssertAnswer { pair, claimed });
    }

    let left = pair(cursor)?;
    let verdict = verdict(cursor)?;
    let right = pair(cursor)?;
    Ok(Command::Compare {
        pairs: Box::new([left, right]),
        claimed: Some(verdict),
    })
}

/// A query, unless the statement ends or a keyword comes.
pub fn optional_query(cursor: &mut Cursor<'_>) -> Result<Option<Expr>> {
    if cursor.sees(&KEYWORDS) {
        return Ok(None);
    }
    optional(cursor, query)
}

/// Two names are a pair only if a word follows them, and `r / s` is a word alone.
fn pair_before_word(cursor: &mut Cursor<'_>) -> Option<PairTerms> {
    let mut ahead = *cursor;
    let pair = pair(&mut ahead).ok()?;
    let is_slash = !pair.target.quoted && pair.target.text == "/";
    if ahead.is_at_end() || is_slash {
        return None;
    }
    *cursor = ahead;
    Some(pair)
}

fn verdict(cursor: &mut Cursor<'_>) -> Result<Verdict> {
    for verdict in claims() {
        if cursor.keyword(verdict.name()) {
            return Ok(verdict);
        }
    }
    Err(cursor.expected("equal, stronger, weaker or incomparable"))
}
