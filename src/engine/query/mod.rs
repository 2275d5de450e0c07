//! The query tree, its automaton, and the steps that the automaton allows in a graph.
//!
//! Text is parsed to an [`Expr`], which is expanded and then compiled, for one graph, to a
//! [`QueryAutomaton`]. A [`ProductView`] runs that automaton along the graph's edges.

mod automaton;
mod compiled;
mod direction;
mod disambiguation;
mod expansion;
mod expr;
mod labels;
mod letter;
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
pub use labels::LabelSet;
pub use letter::Letter;
pub use notation::repeat_suffix;
pub use parse::parse_query;
pub use product_view::ProductView;
pub use state_map::StateMap;
