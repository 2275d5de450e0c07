//! The arguments of `match`.

use super::pieces::limit;
use crate::library::Conjunction;
use crate::library::parse::Cursor;
use crate::shell::syntax::Command;
use crate::support::error::Result;

/// The patterns and their `return`, then `with paths` and `limit N` in any order.
pub fn matching(cursor: &mut Cursor<'_>) -> Result<Command> {
    let conjunction = Conjunction::read(cursor)?;
    let has_paths_first = with_paths(cursor)?;
    let limit = limit(cursor)?;
    let has_paths = has_paths_first || with_paths(cursor)?;
    Ok(Command::Match {
        conjunction,
        has_paths,
        limit,
    })
}

fn with_paths(cursor: &mut Cursor<'_>) -> Result<bool> {
    if !cursor.keyword("with") {
        return Ok(false);
    }
    if !cursor.keyword("paths") {
        return Err(cursor.expected("`paths`"));
    }
    Ok(true)
}
