//! Where and how to connect, read as libpq reads it.
//!
//! The connection string goes over the service file, and that over the `PG*` variables. Each
//! protection that they ask for is honoured, or refused by its name.

mod connection_string;
mod environment;
mod hosts;
mod parameters;
mod password_file;
mod service_file;
#[cfg(test)]
mod tests;
mod tls;

use std::path::PathBuf;
use std::time::Duration;

pub use environment::{Environment, is_guarded_key};
pub use hosts::Host;
use parameters::Parameters;
pub use tls::{Roots, SslMode, TlsSettings};

use crate::support::error::{ErrorKind, Result};

/// The keywords that rpq cannot honour, each with the values that ask for nothing.
const UNSUPPORTED: [(&str, &[&str]); 12] = [
    ("gssencmode", &["disable", "prefer"]),
    ("min_protocol_version", &["3.0"]),
    ("oauth_client_id", &[]),
    ("oauth_client_secret", &[]),
    ("oauth_issuer", &[]),
    ("oauth_scope", &[]),
    ("replication", &["false", "off", "no", "0"]),
    ("scram_client_key", &[]),
    ("scram_server_key", &[]),
    ("sslcertmode", &["disable", "allow"]),
    ("sslkeylogfile", &[]),
    ("sslnegotiation", &["postgres"]),
];

/// The ways to authenticate, as `require_auth` names them.
const METHODS: [&str; 7] = [
    "none",
    "password",
    "md5",
    "scram-sha-256",
    "gss",
    "sspi",
    "oauth",
];

/// All that is needed to connect. It holds the password, so it has no `Debug`.
pub struct ConnectionSettings {
    pub hosts: Vec<Host>,
    pub user: String,
    pub database: String,
    /// The server's settings for the session, such as `options`.
    pub session: Vec<(&'static str, String)>,
    pub tls: TlsSettings,
    pub channel_binding: ChannelBinding,
    /// The methods that `require_auth` leaves.
    pub allowed_methods: Vec<&'static str>,
    /// Whether `requirepeer` is set, which concerns only Unix sockets.
    pub requires_peer: bool,
    pub server_kind: ServerKind,
    pub connect_timeout: Option<Duration>,
    pub tcp: TcpSettings,
    password: Option<String>,
    password_file: Option<PathBuf>,
}

/// Whether SCRAM is tied to the server's certificate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChannelBinding {
    Disable,
    Prefer,
    Require,
}

/// The kind of server that `target_session_attrs` asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ServerKind {
    Any,
    ReadWrite,
    ReadOnly,
    Primary,
    Standby,
    PreferStandby,
}

/// How a dead TCP connection is noticed. Zero leaves a figure to the system.
#[derive(Debug, Clone, Copy)]
pub struct TcpSettings {
    pub keepalives: bool,
    pub idle_seconds: u32,
    pub interval_seconds: u32,
    pub probes: u32,
    pub unacknowledged_milliseconds: u32,
}

impl ConnectionSettings {
    /// Reads a connection string, and takes what it leaves out from the environment.
    pub fn new(connection_string: &str, environment: &Environment) -> Result<Self> {
        let parameters = gather(connection_string, environment)?;
        refuse_unsupported(&parameters)?;

        let user = match parameters.get("user") {
            Some(user) => user.to_owned(),
            None => whoami::username()
                .map_err(|_| parameters.wrong("user", "is needed, since you have no login name"))?,
        };
        let password_file = match parameters.get("passfile") {
            Some(file) => Some(file.into()),
            None => environment.default_file(".pgpass"),
        };

        Ok(Self {
            hosts: hosts::hosts(&parameters)?,
            database: parameters.get("dbname").unwrap_or(&user).to_owned(),
            user,
            session: session(&parameters, environment),
            tls: TlsSettings::new(&parameters, environment)?,
            channel_binding: channel_binding(&parameters)?,
            allowed_methods: allowed_methods(&parameters)?,
            requires_peer: parameters.get("requirepeer").is_some(),
            server_kind: server_kind(&parameters)?,
            connect_timeout: connect_timeout(&parameters)?,
            tcp: tcp(&parameters)?,
            password: parameters.get("password").map(str::to_owned),
            password_file,
        })
    }

    /// The password for a host that asks for one.
    pub fn password(&self, host: &Host) -> Result<String> {
        let mut password = self.password.clone();
        if password.is_none()
            && let Some(file) = &self.password_file
        {
            let name = host.name_in_password_file();
            let port = host.port.to_string();
            password = password_file::look_up(file, [&name, &port, &self.database, &self.user])?;
        }

        password.ok_or_else(|| {
            ErrorKind::Remote.error(
                "the server asks for a password; give it in ~/.pgpass, PGPASSWORD or the URL",
            )
        })
    }
}

fn gather(connection_string: &str, environment: &Environment) -> Result<Parameters> {
    let mut parameters = connection_string::parse(connection_string)?;
    let variables = Parameters::of_variables(environment);

    if let Some(service) = parameters.get("service").or(variables.get("service")) {
        let service = service_file::look_up(service, environment)?;
        parameters.fill_from(service);
    }
    parameters.fill_from(variables);
    Ok(parameters)
}

fn refuse_unsupported(parameters: &Parameters) -> Result<()> {
    for (keyword, harmless) in UNSUPPORTED {
        if parameters
            .get(keyword)
            .is_none_or(|value| harmless.contains(&value))
        {
            continue;
        }
        let origin = parameters.origin(keyword);
        return Err(ErrorKind::Usage.error(match harmless {
            [] => format!("rpq does not support {origin}"),
            _ => format!("rpq supports {origin} only as {}", harmless.join(" or ")),
        }));
    }
    Ok(())
}

fn session(parameters: &Parameters, environment: &Environment) -> Vec<(&'static str, String)> {
    let application = parameters
        .get("application_name")
        .or(parameters.get("fallback_application_name"));
    let variable = |name| {
        let value = environment.variable(name);
        value.filter(|value| !value.eq_ignore_ascii_case("default"))
    };

    let settings = [
        ("application_name", application.or(Some("rpq"))),
        ("client_encoding", Some("UTF8")),
        ("options", parameters.get("options")),
        ("datestyle", variable("PGDATESTYLE")),
        ("timezone", variable("PGTZ")),
        ("geqo", variable("PGGEQO")),
    ];
    settings
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?.to_owned())))
        .collect()
}

fn channel_binding(parameters: &Parameters) -> Result<ChannelBinding> {
    let choices = [
        ("disable", ChannelBinding::Disable),
        ("prefer", ChannelBinding::Prefer),
        ("require", ChannelBinding::Require),
    ];
    let chosen = parameters.choice("channel_binding", &choices)?;
    Ok(chosen.unwrap_or(ChannelBinding::Prefer))
}

/// `require_auth` lists either the methods to allow or, each with a `!`, those to forbid.
fn allowed_methods(parameters: &Parameters) -> Result<Vec<&'static str>> {
    let items = parameters.list("require_auth");
    let forbids = items.iter().all(|item| item.starts_with('!'));
    let listed: Vec<&str> = items
        .iter()
        .map(|item| &item[usize::from(forbids)..])
        .collect();

    if !listed.iter().all(|method| METHODS.contains(method)) {
        let fault = format!("lists some of {}, all with `!` or none", METHODS.join(", "));
        return Err(parameters.wrong("require_auth", &fault));
    }
    let is_allowed = |method: &&str| listed.contains(method) != forbids;
    Ok(METHODS.into_iter().filter(is_allowed).collect())
}

fn server_kind(parameters: &Parameters) -> Result<ServerKind> {
    let choices = [
        ("any", ServerKind::Any),
        ("read-write", ServerKind::ReadWrite),
        ("read-only", ServerKind::ReadOnly),
        ("primary", ServerKind::Primary),
        ("standby", ServerKind::Standby),
        ("prefer-standby", ServerKind::PreferStandby),
    ];
    let chosen = parameters.choice("target_session_attrs", &choices)?;
    Ok(chosen.unwrap_or(ServerKind::Any))
}

fn connect_timeout(parameters: &Parameters) -> Result<Option<Duration>> {
    Ok(match parameters.number::<i32>("connect_timeout")? {
        Some(seconds @ 1..) => Some(Duration::from_secs(seconds.unsigned_abs().into())),
        _ => None,
    })
}

fn tcp(parameters: &Parameters) -> Result<TcpSettings> {
    Ok(TcpSettings {
        keepalives: parameters.number("keepalives")? != Some(0),
        idle_seconds: parameters.number("keepalives_idle")?.unwrap_or(0),
        interval_seconds: parameters.number("keepalives_interval")?.unwrap_or(0),
        probes: parameters.number("keepalives_count")?.unwrap_or(0),
        unacknowledged_milliseconds: parameters.number("tcp_user_timeout")?.unwrap_or(0),
    })
}
