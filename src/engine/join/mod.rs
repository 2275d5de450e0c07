//! Conjunctions of path queries: patterns that share variables.
//!
//! A row weighs the plus, over the variables that are not returned, of the times of its patterns'
//! weights (Green, Karvounarakis and Tannen 2007). A plan binds one variable at a time, to the
//! nodes that all its bound neighbours lead to, as the worst-case optimal joins do (Ngo, Ré and
//! Rudra 2013). It sums a variable out as soon as no later step needs it.

mod contract;
mod estimate;
mod execution;
mod level;
mod lookup;
mod order;
mod path;
mod plan;
mod shape;
mod table;
mod tree;
mod variables;
mod witness;

pub use contract::{Detail, JoinPattern, JoinProblem, JoinRow, Joiner, MAX_PATTERNS, Scope};
pub use execution::joiner;
pub use variables::Variable;
