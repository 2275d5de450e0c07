//! Fast path for one large search. It applies once the plain search has touched a good part of the
//! graph, and the query's tables are small.
//!
//! The plain search waits for memory and mispredicts at each edge. A sweep takes many states at a
//! time through short loops without branches: fetch their rows, gather the matching edges, then
//! look those up.

mod bit_set;
mod cheapest;
mod gathering;
mod tables;

pub use bit_set::{BitSet, each_bit};
pub use gathering::{CHUNK, Gathered, keep};
pub use tables::{CACHED_BYTES, Cell, Sweep};
