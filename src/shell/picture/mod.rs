//! Pictures of graphs and automata, as SVG or DOT.
//!
//! A command fills a [`Picture`] with nodes and arrows. For SVG, `layout` places them and `svg`
//! draws them on a `canvas`; for DOT, Graphviz does both.

mod canvas;
mod contents;
mod dot;
mod layout;
mod svg;

pub use contents::{DrawnNode, MAX_NODES, Picture};
