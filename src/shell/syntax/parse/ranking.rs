//! The arguments of `rank`.

use nom::bytes::complete::take;

use super::pieces::{limit, read_missing_ends};
use super::questions::{optional_query, radius};
use crate::library::Expr;
use crate::library::parse::Cursor;
use crate::shell::syntax::{Command, EndTerms};
use crate::support::error::Result;

/// `[Q]`, then `from NODES`, `to NODES`, `within K` and `limit N` in any order.
pub fn rank(cursor: &mut Cursor<'_>) -> Result<Command> {
    let query = query_before_within(cursor)?;
    let mut ends = EndTerms::default();
    let mut within = None;
    let mut rows = None;
    loop {
        read_missing_ends(cursor, &mut ends)?;
        if within.is_none() && cursor.keyword("within") {
            within = Some(radius(cursor)?);
        } else if rows.is_none() && cursor.sees(&["limit"]) {
            rows = limit(cursor)?;
        } else {
            return Ok(Command::Rank {
                query,
                ends,
                within,
                limit: rows,
            });
        }
    }
}

/// `within` may be a label, so it ends the query only where a weight follows.
fn query_before_within(cursor: &mut Cursor<'_>) -> Result<Option<Expr>> {
    let start = cursor.offset();
    let text = cursor.text();
    let word_starts = text
        .match_indices(char::is_whitespace)
        .map(|(at, space)| at + space.len());
    for end in word_starts.filter(|&end| end >= start) {
        if !starts_threshold(&text[end..]) {
            continue;
        }
        let mut before = cursor.up_to(end);
        if let Ok(query) = optional_query(&mut before) {
            cursor.take(take(text[start..before.offset()].chars().count()));
            return Ok(query);
        }
        break;
    }
    optional_query(cursor)
}

fn starts_threshold(text: &str) -> bool {
    let mut ahead = Cursor::new(text);
    let starts_number = |c: char| c.is_ascii_digit() || "-.".contains(c);
    if ahead.offset() > 0 || !ahead.keyword("within") {
        return false;
    }
    let is_number_like = ahead.rest().starts_with(starts_number);
    let is_weight = radius(&mut ahead).is_ok();
    is_number_like || is_weight
}
