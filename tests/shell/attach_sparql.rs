//! `attach sparql`: faults against a scripted endpoint, and results against real servers.
//!
//! Each test starts its own on loopback. Those that need the `oxigraph` or `virtuoso-t` program
//! run only with `cargo test -- --ignored`.

mod faults;
mod mock;
mod results;
mod servers;
