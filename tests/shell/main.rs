//! The `rpq` program, run as its users run it.

mod assembling;
#[cfg(all(unix, feature = "postgres"))]
mod attach_postgres;
#[cfg(all(unix, feature = "sparql"))]
mod attach_sparql;
#[cfg(all(unix, any(feature = "postgres", feature = "sparql")))]
mod attached;
mod commands;
mod docs;
mod examples;
mod joins;
mod loading;
mod misreading;
mod names;
mod node_tests;
mod output;
#[cfg(unix)]
mod paths;
mod prompt;
mod running;
mod semirings;
mod support;
mod unsaved;
