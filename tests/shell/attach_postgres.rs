//! `attach postgres`, against servers that each test starts on loopback.
//!
//! Those with a real server need PostgreSQL's programs and `openssl`, so they run only with
//! `cargo test -- --ignored`.

mod certificates;
mod connecting;
mod faults;
mod protections;
mod server;
mod tables;
mod transactions;
mod trial;
