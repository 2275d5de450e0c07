//! Graphs that stay in their database.
//!
//! Before a command runs, the product is expanded a frontier at a time and the edges it can use are
//! fetched. They form an ordinary graph, so the engine never knows the difference.

// What the stores share is used whole only when both are built.
#![cfg_attr(not(all(feature = "postgres", feature = "sparql")), allow(dead_code))]

mod attached;
#[cfg(any(feature = "postgres", feature = "sparql"))]
mod crypto;
mod expansion;
mod held;
mod options;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "sparql")]
mod sparql;
mod store;
mod url;
mod waiting;

pub use attached::Attached;
pub use options::{ATTACH_OPTIONS, PROTOCOLS};
use options::{Options, Protocol};
pub use store::EdgeEnd;
use store::Store;
pub use url::UrlParts;

use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};

#[cfg_attr(
    not(any(feature = "postgres", feature = "sparql")),
    allow(unused_variables)
)]
fn open_store(
    protocol: Protocol,
    url: &str,
    options: &Options,
    budget: &Budget,
) -> Result<Box<dyn Store>> {
    match protocol {
        #[cfg(feature = "postgres")]
        Protocol::Postgres => Ok(Box::new(postgres::EdgeTable::open(url, options, budget)?)),
        #[cfg(not(feature = "postgres"))]
        Protocol::Postgres => Err(ErrorKind::Usage.error("this rpq lacks the `postgres` feature")),
        #[cfg(feature = "sparql")]
        Protocol::Sparql => Ok(Box::new(sparql::Endpoint::open(url, options, budget)?)),
        #[cfg(not(feature = "sparql"))]
        Protocol::Sparql => Err(ErrorKind::Usage.error("this rpq lacks the `sparql` feature")),
    }
}

/// An error that is the database's or the network's.
fn remote(message: impl Into<String>) -> Error {
    ErrorKind::Remote.error(message)
}
