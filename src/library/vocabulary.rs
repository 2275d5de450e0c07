//! What the shell needs of the lower layers to read and complete commands, and no program does.

pub use crate::engine::graph::{KIND_KEY, NAME_KEY, Prefixes, Role, Term, tail};
#[cfg(test)]
pub use crate::engine::query::MAX_NESTING;
pub use crate::engine::query::{Expr, NodeTerms, parse, parse_query};
pub use crate::io::attach::{ATTACH_OPTIONS, PROTOCOLS, UrlParts};
pub use crate::io::{LOAD_OPTIONS, can_save_to, guarded, write_atomically};
