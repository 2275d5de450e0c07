//! The default graph of a SPARQL endpoint.
//!
//! `queries` writes what `endpoint` asks, `service` posts it to an `address`, and `results` reads
//! the reply.

mod address;
mod endpoint;
mod queries;
mod results;
mod service;

pub use endpoint::Endpoint;
