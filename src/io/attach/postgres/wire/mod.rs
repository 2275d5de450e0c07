//! The client's side of PostgreSQL's protocol, as far as reading a table needs it.
//!
//! `postgres-protocol` encodes the messages and does SCRAM. The steps between them are here,
//! because a driver hides what libpq's parameters govern: which method of authentication was used,
//! and why an attempt failed.

mod authentication;
mod channel;
mod connection;
mod dialing;
mod socket;

pub use connection::{Connection, Field, Row};
pub use dialing::connect;

use crate::support::error::Error;

/// Why an attempt to connect failed, which decides what is tried next.
pub enum Failure {
    /// No fitting server is there. The next address is tried.
    Unavailable(Error),
    /// The server refused us, or we it. `prefer` and `allow` try the other of TLS and plain text.
    TurnedAway(Error),
    /// Nothing else is tried.
    Final(Error),
}

impl Failure {
    fn into_error(self) -> Error {
        match self {
            Self::Unavailable(error) | Self::TurnedAway(error) | Self::Final(error) => error,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}
