//! Text to a query tree. The tokens and the cursor also serve a language that embeds queries.

mod cursor;
mod grammar;
pub mod tokens;

pub use cursor::Cursor;
pub use grammar::{KEYWORDS, is_reserved, parse_query, query, starts_step};
