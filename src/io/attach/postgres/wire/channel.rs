//! Whole messages to and from a server, in plain text or over TLS.

use std::io::{self, ErrorKind as IoErrorKind, Read, Write};
use std::sync::Arc;

use bytes::BytesMut;
use fallible_iterator::FallibleIterator;
use postgres_protocol::message::backend::{ErrorResponseBody, Header, Message};
use postgres_protocol::message::frontend;
use rustls::pki_types::ServerName;
use rustls::{ClientConfig, ClientConnection, StreamOwned};

use super::Failure;
use super::socket::{ServerAddress, Stream};
use crate::io::attach::postgres::settings::TcpSettings;
use crate::io::attach::postgres::tls::{Certificate, Distrust};
use crate::io::attach::remote;
use crate::io::attach::waiting::Deadline;
use crate::support::error::{Error, Result};

/// PostgreSQL's own limit. The first bytes of other protocols read as more.
const MAX_MESSAGE_BYTES: usize = 1 << 30;
const READ_BYTES: usize = 1 << 16;

/// An open socket to a server.
pub struct Channel {
    stream: Box<dyn Stream>,
    /// What has come and is not yet parsed.
    inbox: BytesMut,
    scratch: Vec<u8>,
    /// The hash of the server's certificate, for channel binding.
    pub end_point_hash: Option<Vec<u8>>,
}

/// How to start TLS with one server.
#[derive(Clone)]
pub struct Encryption {
    pub config: Arc<ClientConfig>,
    pub name: ServerName<'static>,
}

/// A server's error message.
#[derive(Default)]
pub struct ServerError {
    /// The SQLSTATE.
    pub code: String,
    pub message: String,
    /// Whether the server closes the connection after it.
    pub is_fatal: bool,
}

impl Channel {
    /// Connects in plain text.
    pub fn open(
        address: &ServerAddress,
        tcp: TcpSettings,
        deadline: &Deadline<'_>,
    ) -> Result<Self> {
        let address = address.clone();
        let stream = deadline.wait_for(move |_| address.connect(tcp))?;
        Ok(Self {
            stream: stream.map_err(|cause| remote(format!("cannot connect: {cause}")))?,
            inbox: BytesMut::new(),
            scratch: vec![0; READ_BYTES],
            end_point_hash: None,
        })
    }

    /// Asks for TLS, and says whether the server agrees.
    pub fn ask_for_tls(&mut self, deadline: &Deadline<'_>) -> Result<bool> {
        let mut request = BytesMut::new();
        frontend::ssl_request(&mut request);
        self.send(&request, deadline)?;

        // One byte only: whatever came with it must not pass for part of the encrypted stream.
        let mut answer = [0];
        persist(deadline, || self.stream.read(&mut answer))?.map_err(lost)?;
        match &answer {
            b"S" => Ok(true),
            b"N" => Ok(false),
            _ => Err(not_postgres()),
        }
    }

    /// Makes the handshake, once the server has agreed to TLS.
    pub fn encrypt(mut self, with: &Encryption, deadline: &Deadline<'_>) -> Result<Self, Failure> {
        let mut tls = ClientConnection::new(with.config.clone(), with.name.clone())
            .map_err(|fault| remote(fault.to_string()))?;
        while tls.is_handshaking() {
            persist(deadline, || tls.complete_io(&mut self.stream))?.map_err(failed_handshake)?;
            deadline.check()?;
        }

        let certificate = tls.peer_certificates().and_then(|chain| chain.first());
        self.end_point_hash = certificate.and_then(|der| Certificate::parse(der)?.end_point_hash());
        self.stream = Box::new(StreamOwned::new(tls, self.stream));
        Ok(self)
    }

    /// Sends messages that are already encoded.
    pub fn send(&mut self, mut bytes: &[u8], deadline: &Deadline<'_>) -> Result<()> {
        while !bytes.is_empty() {
            match persist(deadline, || self.stream.write(bytes))?.map_err(lost)? {
                0 => return Err(lost("the server takes nothing more")),
                written => bytes = &bytes[written..],
            }
        }
        persist(deadline, || self.stream.flush())?.map_err(lost)
    }

    /// The next message that is no mere notice.
    pub fn receive(&mut self, deadline: &Deadline<'_>) -> Result<Message> {
        loop {
            match self.take_message()? {
                Some(Message::NoticeResponse(_) | Message::NotificationResponse(_)) => {}
                Some(message) => return Ok(message),
                None => self.read_more(deadline)?,
            }
        }
    }

    /// Tells the server that we are leaving, if that takes no waiting.
    pub fn say_goodbye(&mut self) {
        let mut message = BytesMut::new();
        frontend::terminate(&mut message);
        let _ = self.stream.write(&message);
    }

    fn take_message(&mut self) -> Result<Option<Message>> {
        let Some(header) = Header::parse(&self.inbox).map_err(|_| not_postgres())? else {
            return Ok(None);
        };
        let length = header.len().unsigned_abs() as usize;
        if length > MAX_MESSAGE_BYTES {
            return Err(not_postgres());
        }
        // The parser would make room for the whole of a message that may never come.
        if self.inbox.len() <= length {
            return Ok(None);
        }
        Message::parse(&mut self.inbox).map_err(|_| not_postgres())
    }

    fn read_more(&mut self, deadline: &Deadline<'_>) -> Result<()> {
        deadline.check()?;
        match persist(deadline, || self.stream.read(&mut self.scratch))?.map_err(lost)? {
            0 => Err(lost("the server closed it")),
            count => {
                self.inbox.extend_from_slice(&self.scratch[..count]);
                Ok(())
            }
        }
    }
}

impl ServerError {
    /// Reads an error response.
    pub fn of(body: &ErrorResponseBody) -> Self {
        let mut refusal = Self::default();
        let mut fields = body.fields();
        while let Ok(Some(field)) = fields.next() {
            let value = String::from_utf8_lossy(field.value_bytes()).into_owned();
            match field.type_() {
                b'C' => refusal.code = value,
                b'M' => refusal.message = value,
                b'S' | b'V' => refusal.is_fatal |= value == "FATAL" || value == "PANIC",
                _ => {}
            }
        }
        refusal
    }

    /// The error to pass on.
    pub fn to_error(&self) -> Error {
        remote(format!("the database says: {}", self.message))
    }
}

/// The error that a connection has ended for this cause.
pub fn lost(cause: impl std::fmt::Display) -> Error {
    remote(format!(
        "the connection failed ({cause}); the next command connects again"
    ))
}

/// The error that a server has broken the protocol.
pub fn not_postgres() -> Error {
    remote("the reply is not in PostgreSQL's protocol; is this the right port?")
}

/// Tries again for as long as the socket only has to be waited for.
fn persist<T>(
    deadline: &Deadline<'_>,
    mut attempt: impl FnMut() -> io::Result<T>,
) -> Result<io::Result<T>> {
    use IoErrorKind::{Interrupted, TimedOut, WouldBlock};
    loop {
        match attempt() {
            Err(cause) if matches!(cause.kind(), WouldBlock | TimedOut | Interrupted) => {
                deadline.check()?;
            }
            outcome => return Ok(outcome),
        }
    }
}

fn failed_handshake(fault: io::Error) -> Failure {
    match Distrust::within(&fault) {
        // Where psql might have had TLS, plain text is no way out.
        Some(distrust @ Distrust::Uncheckable(_)) => Failure::Final(remote(distrust.to_string())),
        Some(distrust) => Failure::TurnedAway(remote(distrust.to_string())),
        None => Failure::TurnedAway(remote(format!("the TLS handshake failed: {fault}"))),
    }
}
