//! Finds a server that takes us: each host and address in turn, with TLS as `sslmode` says.

use std::sync::Arc;
use std::time::Duration;

use rustls::pki_types::ServerName;

use super::Failure;
use super::authentication::Login;
use super::channel::{Channel, Encryption};
use super::connection::{Connection, Route};
use super::socket::ServerAddress;
use crate::io::attach::postgres::settings::{ConnectionSettings, Host, ServerKind, SslMode};
use crate::io::attach::postgres::tls;
use crate::io::attach::remote;
use crate::io::attach::waiting::Deadline;
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};

/// Connects and logs in. Each address has `timeout`, or the shorter `connect_timeout`.
pub fn connect(
    settings: &ConnectionSettings,
    timeout: Duration,
    budget: &Budget,
) -> Result<Connection> {
    let mut dialer = Dialer {
        settings,
        timeout: timeout.min(settings.connect_timeout.unwrap_or(timeout)),
        budget,
        failures: Vec::new(),
    };
    let kinds = match settings.server_kind {
        ServerKind::PreferStandby => vec![ServerKind::Standby, ServerKind::Any],
        kind => vec![kind],
    };

    for kind in kinds {
        for host in &settings.hosts {
            let failure = match dialer.try_host(host, kind) {
                Ok(connection) => return Ok(connection),
                Err(failure) => failure,
            };
            budget.check_interrupt()?;

            let goes_on = host.is_guess || matches!(failure, Failure::Unavailable(_));
            dialer.note(host, failure);
            if !goes_on {
                return Err(dialer.summary());
            }
        }
    }
    Err(dialer.summary())
}

/// How one attempt treats TLS.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Transport {
    Plain,
    TlsIfOffered,
    Tls,
}

struct Dialer<'a> {
    settings: &'a ConnectionSettings,
    timeout: Duration,
    budget: &'a Budget,
    failures: Vec<Error>,
}

impl Dialer<'_> {
    fn try_host(&mut self, host: &Host, kind: ServerKind) -> Result<Connection, Failure> {
        if host.is_socket() && self.settings.requires_peer {
            return Err(ErrorKind::Usage
                .error("rpq does not support requirepeer")
                .into());
        }

        let mut last = remote("the name has no address");
        for address in self.addresses(host).map_err(Failure::Unavailable)? {
            let deadline = Deadline::after(self.timeout, self.budget);
            match self.try_address(host, &address, &deadline) {
                Ok(connection) => return require_kind(connection, kind, &deadline),
                Err(Failure::Unavailable(error)) => last = error,
                Err(failure) if deadline.has_passed() => last = failure.into_error(),
                Err(failure) => return Err(failure),
            }
        }
        Err(Failure::Unavailable(last))
    }

    fn addresses(&self, host: &Host) -> Result<Vec<ServerAddress>> {
        let host = host.clone();
        let deadline = Deadline::after(self.timeout, self.budget);
        let found = deadline.wait_for(move |_| ServerAddress::all_of(&host))?;
        found.map_err(|cause| remote(format!("cannot find the host: {cause}")))
    }

    fn try_address(
        &mut self,
        host: &Host,
        address: &ServerAddress,
        deadline: &Deadline<'_>,
    ) -> Result<Connection, Failure> {
        let (first, second) = match self.settings.tls.mode {
            // As in libpq: a Unix socket stays on the machine, and servers offer no TLS on it.
            _ if host.is_socket() => (Transport::Plain, None),
            SslMode::Disable => (Transport::Plain, None),
            SslMode::Allow => (Transport::Plain, Some(Transport::TlsIfOffered)),
            SslMode::Prefer => (Transport::TlsIfOffered, Some(Transport::Plain)),
            SslMode::Require | SslMode::VerifyCa | SslMode::VerifyFull => (Transport::Tls, None),
        };

        match (self.attempt(host, address, first, deadline), second) {
            (Err(failure @ Failure::TurnedAway(_)), Some(second)) => {
                self.note(host, failure);
                self.attempt(host, address, second, deadline)
            }
            (outcome, _) => outcome,
        }
    }

    fn attempt(
        &self,
        host: &Host,
        address: &ServerAddress,
        transport: Transport,
        deadline: &Deadline<'_>,
    ) -> Result<Connection, Failure> {
        let mut route = Route {
            host: host.clone(),
            address: address.clone(),
            tcp: self.settings.tcp,
            encryption: None,
        };
        let mut channel =
            Channel::open(address, route.tcp, deadline).map_err(Failure::Unavailable)?;

        let is_agreed = transport != Transport::Plain && channel.ask_for_tls(deadline)?;
        if is_agreed {
            let encryption = route.encryption.insert(self.encryption(host)?);
            channel = channel.encrypt(encryption, deadline)?;
        } else if transport == Transport::Tls {
            let fault = "the server does not offer TLS, which sslmode or sslrootcert asks for";
            return Err(remote(fault).into());
        }

        let mut login = Login {
            channel: &mut channel,
            settings: self.settings,
            host,
            deadline,
        };
        match login.run() {
            Ok(()) => Ok(Connection::start(channel, route, deadline)?),
            // This was in plain text already, so there is no other way left to try.
            Err(Failure::TurnedAway(error)) if transport != Transport::Plain && !is_agreed => {
                Err(Failure::Final(error))
            }
            Err(failure) => Err(failure),
        }
    }

    fn encryption(&self, host: &Host) -> Result<Encryption> {
        // The verifier knows the host by itself. This name is only sent, and an address never is.
        let nameless = ServerName::from(std::net::Ipv4Addr::UNSPECIFIED);
        Ok(Encryption {
            config: Arc::new(tls::client_config(&self.settings.tls, host)?),
            name: ServerName::try_from(host.name.clone()).unwrap_or(nameless),
        })
    }

    fn note(&mut self, host: &Host, failure: Failure) {
        let place = format!("{host}/{}", self.settings.database);
        self.failures.push(failure.into_error().within(place));
    }

    /// All that went wrong, as one error of the last one's kind.
    fn summary(&self) -> Error {
        let mut messages: Vec<String> = self.failures.iter().map(Error::to_string).collect();
        messages.dedup();
        let kind = self.failures.last().map_or(ErrorKind::Remote, Error::kind);
        kind.error(messages.join("; then "))
    }
}

/// Keeps a connection only if its server is what `target_session_attrs` asks for.
fn require_kind(
    mut connection: Connection,
    kind: ServerKind,
    deadline: &Deadline<'_>,
) -> Result<Connection, Failure> {
    const IS_READ_ONLY: &str = "SHOW transaction_read_only";
    const IS_STANDBY: &str = "SELECT pg_catalog.pg_is_in_recovery()";

    let (question, wanted) = match kind {
        ServerKind::Any | ServerKind::PreferStandby => return Ok(connection),
        ServerKind::ReadWrite => (IS_READ_ONLY, "off"),
        ServerKind::ReadOnly => (IS_READ_ONLY, "on"),
        ServerKind::Primary => (IS_STANDBY, "f"),
        ServerKind::Standby => (IS_STANDBY, "t"),
    };
    if connection.query(question, &[], deadline)? == [[Some(wanted.to_owned())]] {
        return Ok(connection);
    }
    Err(Failure::Unavailable(remote(
        "the server is not what target_session_attrs asks for",
    )))
}
