//! One read-only transaction for each command, on a connection that is made again when it is lost.

use std::time::Duration;

use super::settings::{ConnectionSettings, Environment};
use super::wire::{self, Connection, Row};
use crate::io::attach::waiting::Deadline;
use crate::support::budget::Budget;
use crate::support::error::Result;

const BEGIN: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY";
const ROLLBACK_TIMEOUT: Duration = Duration::from_secs(1);

/// A database that is connected to when it is first asked.
pub struct Client {
    settings: ConnectionSettings,
    timeout: Duration,
    state: ClientState,
    /// The host and database that last took a connection.
    place: String,
    is_encrypted: bool,
    requests: u64,
}

#[derive(Default)]
enum ClientState {
    #[default]
    Disconnected,
    Idle(Connection),
    InTransaction(Connection),
}

impl Client {
    /// Reads the settings. `timeout` is for each request.
    pub fn new(connection_string: &str, timeout: Duration) -> Result<Self> {
        Ok(Self {
            settings: ConnectionSettings::new(connection_string, &Environment::current())?,
            timeout,
            state: ClientState::Disconnected,
            place: String::new(),
            is_encrypted: false,
            requests: 0,
        })
    }

    /// The host, port and database, and whether the last connection had TLS.
    pub fn describe(&self) -> String {
        let manner = if self.is_encrypted { "over" } else { "without" };
        format!("{} {manner} TLS", self.place)
    }

    /// How many requests have been made.
    pub fn requests(&self) -> u64 {
        self.requests
    }

    /// The rows of a statement, each of whose parameters is a `text[]`.
    pub fn select(
        &mut self,
        sql: &str,
        parameters: &[Vec<&str>],
        budget: &Budget,
    ) -> Result<Vec<Row>> {
        self.request(budget, |connection, deadline| {
            connection.query(sql, parameters, deadline)
        })
    }

    /// Runs `work` in the command's transaction. After any failure the connection is given up.
    pub fn request<T>(
        &mut self,
        budget: &Budget,
        work: impl FnOnce(&mut Connection, &Deadline<'_>) -> Result<T>,
    ) -> Result<T> {
        self.requests += 1;
        let mut connection = self.take_transaction(budget)?;

        let deadline = Deadline::after(self.timeout, budget);
        let reply = work(&mut connection, &deadline).map_err(|error| error.within(&self.place))?;
        self.state = ClientState::InTransaction(connection);
        Ok(reply)
    }

    /// Ends the command's transaction, if it has one.
    pub fn end_transaction(&mut self) {
        self.state = match std::mem::take(&mut self.state) {
            ClientState::InTransaction(mut connection) => {
                let budget = Budget::default();
                let deadline = Deadline::after(ROLLBACK_TIMEOUT, &budget);
                match connection.query("ROLLBACK", &[], &deadline) {
                    Ok(_) => ClientState::Idle(connection),
                    Err(_) => ClientState::Disconnected,
                }
            }
            other => other,
        };
    }

    fn take_transaction(&mut self, budget: &Budget) -> Result<Connection> {
        let begin = |connection: &mut Connection| {
            connection.query(BEGIN, &[], &Deadline::after(self.timeout, budget))
        };

        match std::mem::take(&mut self.state) {
            ClientState::InTransaction(connection) => return Ok(connection),
            ClientState::Idle(mut connection) => {
                // A connection that was lost between commands is no reason to fail this one.
                if begin(&mut connection).is_ok() {
                    return Ok(connection);
                }
                budget.check()?;
            }
            ClientState::Disconnected => {}
        }

        let mut connection = wire::connect(&self.settings, self.timeout, budget)?;
        self.place = format!("{}/{}", connection.host(), self.settings.database);
        self.is_encrypted = connection.is_encrypted();
        begin(&mut connection).map_err(|error| error.within(&self.place))?;
        Ok(connection)
    }
}
