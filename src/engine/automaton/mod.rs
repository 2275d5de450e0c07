//! Weighted automata, and what can be read off them without regard to any graph.
//!
//! Transitions carry plain units, whatever the semiring, and an algorithm lifts them into the one
//! that it is given. Analyses are computed on first use and kept, so a cached product keeps them too.

mod analyses;
mod closure;
mod components;
mod derived;
mod distance;
mod elimination;
mod incoming;
mod quotient;
mod regex;
mod search_tree;
mod shortest;
mod storage;
mod vector;
mod weighing;

pub use closure::{Coefficient, LinearSystem, Solve};
pub use components::Components;
pub use derived::Derived;
pub use distance::{CostsToGo, Distance};
pub use elimination::eliminate;
pub use incoming::Incoming;
pub use regex::{Outermost, Regex, Turns};
pub use search_tree::SearchTree;
pub use shortest::UNREACHED;
pub use storage::{Automaton, State, Transition, Word};
pub use vector::{Entry, Vector};
