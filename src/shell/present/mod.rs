//! Turns the library's results into rows, facts and prose: a file for each family of commands.
//!
//! A presenter knows no session and no output format. It writes to a [`Page`], which hands
//! everything on to one [`Report`].

pub mod answers;
pub mod automata;
pub mod bounds;
mod cells;
pub mod classes;
pub mod comparison;
pub mod contents;
pub mod graphs;
pub mod joins;
pub mod nodes;
mod page;
mod phrases;
pub mod pictures;
pub mod provenance;
pub mod reasons;
mod report;
pub mod settings;
pub mod stripes;
mod twins;

pub use page::Page;
pub use report::{Cell, Column, Report, Tone};
