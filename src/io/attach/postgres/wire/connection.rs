//! A connection that has logged in: statements with lists of texts in, rows of texts out.

use std::time::Duration;

use bytes::BytesMut;
use fallible_iterator::FallibleIterator;
use postgres_protocol::message::backend::{DataRowBody, Message, RowDescriptionBody};
use postgres_protocol::message::frontend;
use postgres_protocol::{IsNull, Oid};

use super::channel::{Channel, Encryption, ServerError, lost, not_postgres};
use super::socket::ServerAddress;
use crate::io::attach::postgres::settings::{Host, TcpSettings};
use crate::io::attach::remote;
use crate::io::attach::waiting::Deadline;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

const TEXT_ARRAY: Oid = 1009;

/// How long an abandoned statement is chased, and how long each cancel is given to work.
const CANCEL_TIMEOUT: Duration = Duration::from_secs(3);
const CANCEL_INTERVAL: Duration = Duration::from_millis(250);

/// The texts of one row; `None` is NULL.
pub type Row = Vec<Option<String>>;

/// A column of a statement's result.
#[derive(Debug)]
pub struct Field {
    pub name: String,
    /// The table or view that it is from.
    pub table: Oid,
    /// Of a domain, this is the underlying type.
    pub type_id: Oid,
    /// Such as the precision and scale of a `numeric`; negative if there is none.
    pub type_modifier: i32,
}

/// The way to a server, which a cancel must take too.
pub struct Route {
    pub host: Host,
    pub address: ServerAddress,
    pub tcp: TcpSettings,
    pub encryption: Option<Encryption>,
}

/// A session on a server. Dropping it cancels a statement that is still running.
pub struct Connection {
    channel: Channel,
    route: Route,
    /// The encoded request that cancels this session's statement.
    cancel_request: BytesMut,
    major_version: u32,
    is_running: bool,
}

impl Connection {
    /// Reads what a server sends between its approval and its first "ready".
    pub fn start(mut channel: Channel, route: Route, deadline: &Deadline<'_>) -> Result<Self> {
        let mut cancel_request = BytesMut::new();
        let mut major_version = 0;

        loop {
            match channel.receive(deadline)? {
                Message::BackendKeyData(key) => {
                    frontend::cancel_request(
                        key.process_id(),
                        key.secret_key(),
                        &mut cancel_request,
                    );
                }
                Message::ParameterStatus(status)
                    if status.name().ok() == Some("server_version") =>
                {
                    major_version = leading_number(status.value().unwrap_or(""));
                }
                Message::ErrorResponse(body) => return Err(ServerError::of(&body).to_error()),
                Message::ReadyForQuery(_) => break,
                _ => {}
            }
        }

        Ok(Self {
            channel,
            route,
            cancel_request,
            major_version,
            is_running: false,
        })
    }

    /// The host that took the connection.
    pub fn host(&self) -> &Host {
        &self.route.host
    }

    /// Whether it is over TLS.
    pub fn is_encrypted(&self) -> bool {
        self.route.encryption.is_some()
    }

    /// The server's version, or zero if it did not say.
    pub fn major_version(&self) -> u32 {
        self.major_version
    }

    /// Runs a statement, each of whose parameters is a `text[]`. After an error the connection
    /// is of no further use.
    pub fn query(
        &mut self,
        sql: &str,
        parameters: &[Vec<&str>],
        deadline: &Deadline<'_>,
    ) -> Result<Vec<Row>> {
        let mut request = BytesMut::new();
        frontend::parse("", sql, parameters.iter().map(|_| TEXT_ARRAY), &mut request)?;
        bind(parameters, &mut request)?;
        frontend::execute("", 0, &mut request)?;
        self.send(request, deadline)?;

        let mut rows = Vec::new();
        while let Some(message) = self.receive(deadline)? {
            if let Message::DataRow(row) = message {
                rows.push(texts(&row)?);
            }
        }
        Ok(rows)
    }

    /// The columns that a statement would give. It is not run, and so needs no privileges.
    pub fn describe(&mut self, sql: &str, deadline: &Deadline<'_>) -> Result<Vec<Field>> {
        let mut request = BytesMut::new();
        frontend::parse("", sql, [], &mut request)?;
        frontend::describe(b'S', "", &mut request)?;
        self.send(request, deadline)?;

        let mut described = Vec::new();
        while let Some(message) = self.receive(deadline)? {
            if let Message::RowDescription(description) = message {
                described = fields(&description).map_err(|_| not_postgres())?;
            }
        }
        Ok(described)
    }

    fn send(&mut self, mut request: BytesMut, deadline: &Deadline<'_>) -> Result<()> {
        frontend::sync(&mut request);
        self.is_running = true;
        self.channel.send(&request, deadline)
    }

    /// The next message of a reply; `None` at its end.
    fn receive(&mut self, deadline: &Deadline<'_>) -> Result<Option<Message>> {
        match self.channel.receive(deadline)? {
            Message::ReadyForQuery(_) => {
                self.is_running = false;
                Ok(None)
            }
            Message::ErrorResponse(body) => {
                self.is_running = false;
                match ServerError::of(&body) {
                    refusal if refusal.is_fatal => Err(lost(refusal.message)),
                    refusal => Err(refusal.to_error()),
                }
            }
            message => Ok(Some(message)),
        }
    }

    /// A server does not notice that its client has gone until it has something to send. And it
    /// ignores a cancel that comes before the statement starts, so one may not be enough.
    fn cancel(&mut self) {
        // The command's own budget is the one that was interrupted.
        let budget = Budget::default();
        let deadline = Deadline::after(CANCEL_TIMEOUT, &budget);

        while self.is_running && !deadline.has_passed() && self.send_cancel(&deadline).is_ok() {
            let pause = Deadline::after(CANCEL_INTERVAL, &budget);
            while let Ok(Some(_)) = self.receive(&pause) {}
            if !pause.has_passed() {
                return;
            }
        }
    }

    fn send_cancel(&self, deadline: &Deadline<'_>) -> Result<()> {
        let mut channel = Channel::open(&self.route.address, self.route.tcp, deadline)?;
        if let Some(encryption) = &self.route.encryption {
            if !channel.ask_for_tls(deadline)? {
                return Err(not_postgres());
            }
            channel = channel
                .encrypt(encryption, deadline)
                .map_err(|fault| fault.into_error())?;
        }
        channel.send(&self.cancel_request, deadline)?;

        // The server's only answer is to hang up, once it has passed the cancel on.
        let _ = channel.receive(deadline);
        Ok(())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        if self.is_running && !self.cancel_request.is_empty() {
            self.cancel();
        }
        self.channel.say_goodbye();
    }
}

fn bind(parameters: &[Vec<&str>], request: &mut BytesMut) -> Result<()> {
    let write = |texts: &Vec<&str>, bytes: &mut BytesMut| {
        bytes.extend_from_slice(array_literal(texts).as_bytes());
        Ok(IsNull::No)
    };
    frontend::bind("", "", [], parameters, write, [], request)
        .map_err(|_| ErrorKind::Limit.error("the names are too long for one request"))
}

fn array_literal(texts: &[&str]) -> String {
    let quoted = |text: &&str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    let items: Vec<String> = texts.iter().map(quoted).collect();
    format!("{{{}}}", items.join(","))
}

fn texts(row: &DataRowBody) -> Result<Row> {
    let mut texts = Vec::new();
    let mut ranges = row.ranges();
    while let Some(range) = ranges.next().map_err(|_| not_postgres())? {
        let text = range.map(|range| String::from_utf8(row.buffer()[range].to_vec()));
        texts.push(
            text.transpose()
                .map_err(|_| remote("the reply is not UTF-8"))?,
        );
    }
    Ok(texts)
}

fn fields(description: &RowDescriptionBody) -> std::io::Result<Vec<Field>> {
    let fields = description.fields().map(|field| {
        Ok(Field {
            name: field.name().to_owned(),
            table: field.table_oid(),
            type_id: field.type_oid(),
            type_modifier: field.type_modifier(),
        })
    });
    fields.collect()
}

fn leading_number(text: &str) -> u32 {
    let digits = text.split(|c: char| !c.is_ascii_digit()).next();
    digits.unwrap_or("").parse().unwrap_or(0)
}
