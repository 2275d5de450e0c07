//! What the `ssl*` parameters and the files in `~/.postgresql` ask of TLS.

use std::path::PathBuf;

use super::environment::Environment;
use super::parameters::Parameters;
use crate::support::error::Result;

const MODES: [(&str, SslMode); 6] = [
    ("disable", SslMode::Disable),
    ("allow", SslMode::Allow),
    ("prefer", SslMode::Prefer),
    ("require", SslMode::Require),
    ("verify-ca", SslMode::VerifyCa),
    ("verify-full", SslMode::VerifyFull),
];

/// Each version of TLS with its minor number.
const VERSIONS: [(&str, u8); 4] = [("TLSv1", 0), ("TLSv1.1", 1), ("TLSv1.2", 2), ("TLSv1.3", 3)];

/// libpq's `sslmode`, from the weakest to the strongest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SslMode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

/// Whose signature a server's certificate must bear.
#[derive(Debug, PartialEq, Eq)]
pub enum Roots {
    /// Anyone's: the certificate is not checked.
    Anyone,
    File(PathBuf),
    System,
}

/// How to set up TLS. A file that is named here must be used, or the connection refused.
#[derive(Debug)]
pub struct TlsSettings {
    pub mode: SslMode,
    pub roots: Roots,
    pub revocation_file: Option<PathBuf>,
    pub revocation_folder: Option<PathBuf>,
    pub client_certificate: Option<PathBuf>,
    pub client_key: Option<PathBuf>,
    /// The minor numbers of the versions of TLS that may be used.
    pub versions: std::ops::RangeInclusive<u8>,
    /// Whether the handshake names the host.
    pub sends_name: bool,
}

impl TlsSettings {
    /// Reads the parameters, and looks for the default files.
    pub fn new(parameters: &Parameters, environment: &Environment) -> Result<Self> {
        let named = |keyword| parameters.get(keyword).map(PathBuf::from);
        let default = |name| environment.default_file(&format!(".postgresql/{name}"));

        let asked = parameters.choice("sslmode", &MODES)?;
        let mut mode = asked.unwrap_or(SslMode::Prefer);
        let roots = match named("sslrootcert").or_else(|| default("root.crt")) {
            Some(file) if file.as_os_str() == "system" => Roots::System,
            Some(file) => Roots::File(file),
            None if mode >= SslMode::VerifyCa => Roots::System,
            None => Roots::Anyone,
        };
        if roots == Roots::System {
            if asked.is_some_and(|mode| mode < SslMode::Require) {
                let fault = "is too weak for sslrootcert=system; use verify-full";
                return Err(parameters.wrong("sslmode", fault));
            }
            // Anybody can get a certificate from a public authority, so only its name tells.
            mode = SslMode::VerifyFull;
        }

        let mut revocation_file = named("sslcrl");
        let revocation_folder = named("sslcrldir");
        if revocation_folder.is_none() && matches!(roots, Roots::File(_)) {
            revocation_file = revocation_file.or_else(|| default("root.crl"));
        }

        let mut client_certificate = named("sslcert").or_else(|| default("postgresql.crt"));
        if parameters.get("sslcertmode") == Some("disable") {
            client_certificate = None;
        }

        Ok(Self {
            mode,
            roots,
            revocation_file,
            revocation_folder,
            client_certificate,
            client_key: named("sslkey").or_else(|| default("postgresql.key")),
            versions: versions(parameters)?,
            sends_name: parameters.get("sslsni").is_none_or(|flag| flag == "1"),
        })
    }
}

fn versions(parameters: &Parameters) -> Result<std::ops::RangeInclusive<u8>> {
    let oldest = parameters.choice("ssl_min_protocol_version", &VERSIONS)?;
    let newest = parameters.choice("ssl_max_protocol_version", &VERSIONS)?;

    let versions = oldest.unwrap_or(2).max(2)..=newest.unwrap_or(3);
    if versions.is_empty() {
        let fault = "is below ssl_min_protocol_version, or below TLSv1.2, the oldest that rpq has";
        return Err(parameters.wrong("ssl_max_protocol_version", fault));
    }
    Ok(versions)
}
