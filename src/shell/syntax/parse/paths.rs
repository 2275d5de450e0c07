//! The arguments of `paths`.

use super::pieces::{limit, optional_pair};
use crate::library::parse::Cursor;
use crate::library::{PathFilter, PathKind};
use crate::shell::syntax::PathRequest;
use crate::support::error::Result;

const KINDS: [(&str, PathKind); 2] = [("simple", PathKind::Simple), ("trail", PathKind::Trail)];

/// `[PAIR]`, then `simple` or `trail`, `distinct`, `best` and `limit N` in any order.
pub fn request(cursor: &mut Cursor<'_>) -> Result<PathRequest> {
    let mut without_pair = *cursor;
    let modes_alone = modes(&mut without_pair)
        .ok()
        .filter(|_| without_pair.is_at_end());

    let with_pair = optional_pair(cursor).and_then(|pair| {
        let modes = modes(cursor)?;
        Ok(PathRequest { pair, ..modes })
    });
    match (with_pair, modes_alone) {
        (Ok(mut request), modes_alone) if cursor.is_at_end() => {
            request.filter_without_pair = modes_alone.map(|modes| modes.filter);
            Ok(request)
        }
        (_, Some(modes_alone)) => {
            *cursor = without_pair;
            Ok(modes_alone)
        }
        (with_pair, None) => with_pair,
    }
}

fn modes(cursor: &mut Cursor<'_>) -> Result<PathRequest> {
    let mut filter = PathFilter::from(PathKind::All);
    let mut rows = None;
    loop {
        let before = *cursor;
        if let Some((_, kind)) = KINDS.into_iter().find(|(word, _)| cursor.keyword(word)) {
            if filter.kind != PathKind::All {
                return Err(before.error("give one of `simple` and `trail`, once"));
            }
            filter.kind = kind;
        } else if cursor.keyword("distinct") {
            filter = filter.distinct();
        } else if cursor.keyword("best") {
            filter = filter.best();
        } else if rows.is_none() && cursor.sees(&["limit"]) {
            rows = limit(cursor)?;
        } else {
            return Ok(PathRequest {
                pair: None,
                filter,
                limit: rows,
                filter_without_pair: None,
            });
        }
    }
}
