//! TCP and Unix sockets whose reads and writes return often, so that a wait can be ended.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream, ToSocketAddrs};
use std::path::{Path, PathBuf};
use std::time::Duration;

use socket2::{SockRef, TcpKeepalive};

use crate::io::attach::postgres::settings::{Host, TcpSettings};
use crate::io::attach::waiting::POLL_INTERVAL;

/// Bytes to and from a server.
pub trait Stream: Read + Write + Send {}

impl<T: Read + Write + Send> Stream for T {}

/// One place where a server may listen.
#[derive(Debug, Clone)]
pub enum ServerAddress {
    Tcp(SocketAddr),
    Unix(PathBuf),
}

impl ServerAddress {
    /// The addresses of a host. It blocks while the name is looked up.
    pub fn all_of(host: &Host) -> io::Result<Vec<Self>> {
        if host.is_socket() {
            let file = Path::new(&host.name).join(format!(".s.PGSQL.{}", host.port));
            return Ok(vec![Self::Unix(file)]);
        }
        if let Some(address) = host.address {
            return Ok(vec![Self::Tcp((address, host.port).into())]);
        }

        let found = (host.name.as_str(), host.port).to_socket_addrs()?;
        Ok(found.map(Self::Tcp).collect())
    }

    /// Blocks until the server takes the connection.
    pub fn connect(&self, settings: TcpSettings) -> io::Result<Box<dyn Stream>> {
        match self {
            Self::Tcp(address) => {
                let stream = TcpStream::connect(address)?;
                stream.set_nodelay(true)?;
                watch_for_loss(&SockRef::from(&stream), settings)?;
                set_timeouts(&SockRef::from(&stream))?;
                Ok(Box::new(stream))
            }
            #[cfg(unix)]
            Self::Unix(file) => {
                let stream = std::os::unix::net::UnixStream::connect(file)?;
                set_timeouts(&SockRef::from(&stream))?;
                Ok(Box::new(stream))
            }
            #[cfg(not(unix))]
            Self::Unix(_) => Err(io::ErrorKind::Unsupported.into()),
        }
    }
}

fn set_timeouts(socket: &SockRef<'_>) -> io::Result<()> {
    socket.set_read_timeout(Some(POLL_INTERVAL))?;
    socket.set_write_timeout(Some(POLL_INTERVAL))
}

fn watch_for_loss(socket: &SockRef<'_>, settings: TcpSettings) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    if settings.unacknowledged_milliseconds > 0 {
        let timeout = Duration::from_millis(settings.unacknowledged_milliseconds.into());
        socket.set_tcp_user_timeout(Some(timeout))?;
    }
    if !settings.keepalives {
        return Ok(());
    }

    let mut keepalive = TcpKeepalive::new();
    if settings.idle_seconds > 0 {
        keepalive = keepalive.with_time(Duration::from_secs(settings.idle_seconds.into()));
    }
    #[cfg(any(target_os = "linux", target_os = "macos", windows))]
    if settings.interval_seconds > 0 {
        keepalive = keepalive.with_interval(Duration::from_secs(settings.interval_seconds.into()));
    }
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if settings.probes > 0 {
        keepalive = keepalive.with_retries(settings.probes);
    }
    socket.set_tcp_keepalive(&keepalive)
}
