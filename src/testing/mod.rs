//! What the tests of all modules share: random cases, and a plain model to hold results against.

mod cases;
mod matching;
mod sessions;
mod world;

pub use crate::engine::algebra::Presence;
pub use cases::{Edges, edges, queries, seeded};
pub use sessions::{run, session};
pub use world::{PlainPath, World};
