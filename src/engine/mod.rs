//! The algorithms, over any semiring and with no input or output.

pub mod algebra;
pub mod answer;
pub mod automaton;
pub mod compare;
pub mod dijkstra;
pub mod graph;
pub mod join;
pub mod product;
pub mod query;
pub mod reason;
pub mod solver;
