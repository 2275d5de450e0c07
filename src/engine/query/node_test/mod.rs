//! Tests on nodes: their tree, how they compare values, and the sets of nodes that pass them.

mod condition;
mod evaluation;
mod has;
mod notation;
mod numeric;
mod rdf;
mod tree;

pub use condition::{Condition, Operator};
pub use evaluation::{Absence, Chosen, Evaluator, ID_KEY};
pub use rdf::kinds;
pub use tree::{NodeTerms, Test};
