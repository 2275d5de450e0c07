//! Text to a query tree. The tokens and the cursor also serve a language that embeds queries.

mod cursor;
mod grammar;
mod node_tests;
pub mod tokens;

pub use cursor::Cursor;
pub use grammar::{KEYWORDS, is_reserved, parse_query, query, starts_step};
pub use node_tests::{TEST_KEYWORDS, is_key_char, nodes, test};
