//! The servers to try, from `host`, `hostaddr` and `port`.

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::net::IpAddr;
use std::path::Path;

use super::parameters::Parameters;
use crate::support::error::Result;

const DEFAULT_PORT: u16 = 5432;

/// One server to try.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Host {
    /// A host's name or a socket's folder. It is empty if there is only an address.
    pub name: String,
    /// Where to connect instead of looking the name up.
    pub address: Option<IpAddr>,
    pub port: u16,
    /// Whether nobody named this host, so that any failure moves on to the next.
    pub is_guess: bool,
}

impl Host {
    /// Whether the server is reached through a Unix socket.
    pub fn is_socket(&self) -> bool {
        self.address.is_none() && self.name.starts_with('/')
    }

    /// What stands for this host in the password file.
    pub fn name_in_password_file(&self) -> String {
        match self.address {
            Some(address) if self.name.is_empty() => address.to_string(),
            _ if self.name == default_socket_folder() => "localhost".into(),
            _ => self.name.clone(),
        }
    }
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.address {
            Some(address) if self.name.is_empty() => write!(f, "{address}:{}", self.port),
            _ => write!(f, "{}:{}", self.name, self.port),
        }
    }
}

/// The hosts in the order to try them. There is at least one.
pub fn hosts(parameters: &Parameters) -> Result<Vec<Host>> {
    let names = parameters.list("host");
    let addresses = parameters.list("hostaddr");
    let ports = parameters.list("port");

    let count = names.len().max(addresses.len()).max(1);
    if !names.is_empty() && !addresses.is_empty() && names.len() != addresses.len() {
        return Err(parameters.wrong("hostaddr", "needs one address for each host"));
    }
    if ports.len() > 1 && ports.len() != count {
        return Err(parameters.wrong("port", "is one number, or one for each host"));
    }

    let mut hosts = Vec::new();
    for place in 0..count {
        let name = names.get(place).copied().unwrap_or("");
        let address = address(addresses.get(place).copied(), parameters)?;
        let port = port(ports.get(place).or(ports.first()).copied(), parameters)?;
        if name.starts_with('@') {
            return Err(parameters.wrong("host", "names an abstract socket, which rpq cannot use"));
        }

        if name.is_empty() && address.is_none() {
            hosts.extend(guesses(port));
        } else {
            hosts.push(Host {
                name: name.into(),
                address,
                port,
                is_guess: false,
            });
        }
    }

    let orders = [("disable", false), ("random", true)];
    if parameters.choice("load_balance_hosts", &orders)? == Some(true) {
        let random = RandomState::new();
        hosts.sort_by_key(|host| random.hash_one(host));
    }
    Ok(hosts)
}

fn address(text: Option<&str>, parameters: &Parameters) -> Result<Option<IpAddr>> {
    match text {
        None | Some("") => Ok(None),
        Some(text) => match text.parse() {
            Ok(address) => Ok(Some(address)),
            Err(_) => Err(parameters.wrong("hostaddr", "takes a numeric IP address")),
        },
    }
}

fn port(text: Option<&str>, parameters: &Parameters) -> Result<u16> {
    match text {
        None | Some("") => Ok(DEFAULT_PORT),
        Some(text) => match text.trim().parse() {
            Ok(port @ 1..) => Ok(port),
            _ => Err(parameters.wrong("port", "takes a number from 1 to 65535")),
        },
    }
}

/// The socket that `psql` would use, and then the loopback address.
fn guesses(port: u16) -> Vec<Host> {
    let mut names = vec!["localhost"];
    if cfg!(unix) {
        names.insert(0, default_socket_folder());
    }

    let guess = |name: &str| Host {
        name: name.into(),
        address: None,
        port,
        is_guess: true,
    };
    names.into_iter().map(guess).collect()
}

/// Linux distributions move the socket out of `/tmp`, where any user could put one.
fn default_socket_folder() -> &'static str {
    const PACKAGED: &str = "/var/run/postgresql";
    if cfg!(target_os = "linux") || Path::new(PACKAGED).is_dir() {
        PACKAGED
    } else {
        "/tmp"
    }
}
