//! The query tree, its automaton, and the steps that the automaton allows in a graph.
//!
//! Text is parsed to an [`Expr`], which is expanded and then compiled, for one graph, to a
//! [`QueryAutomaton`]. A [`ProductView`] runs that automaton along the graph's edges. A test on
//! nodes becomes a [`Guard`] on the transitions that follow it, or on acceptance.

mod automaton;
mod compiled;
mod direction;
mod disambiguation;
mod ends;
mod expansion;
mod expr;
mod guard;
mod labels;
mod letter;
pub mod node_test;
mod notation;
pub mod parse;
mod product_view;
mod reduction;
mod state_map;
mod subsets;
mod thompson;

pub use automaton::{QueryAutomaton, QueryState, QueryTransition};
pub use compiled::CompiledQuery;
pub use expr::{Expr, MAX_NESTING};
pub use guard::Guard;
pub use labels::LabelSet;
pub use letter::Letter;
pub use node_test::{Condition, NodeTerms, Operator, Test};
pub use notation::repeat_suffix;
pub use parse::parse_query;
pub use product_view::ProductView;
pub use state_map::StateMap;
