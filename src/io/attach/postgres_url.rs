//! Connection settings from a URL and the `PG*` variables, with TLS as libpq's `sslmode` means it.

use std::sync::Arc;
use std::time::Duration;

use percent_encoding::percent_decode_str;
use postgres::config::{Config, Host, SslMode};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::connection::{explained, split_credentials};
use crate::support::error::{ErrorKind, Result};

#[derive(Clone)]
pub struct Server {
    pub config: Config,
    pub tls: MakeRustlsConnect,
}

impl Server {
    pub fn from_url(url: &str, timeout: Duration) -> Result<Self> {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let (url, user, password) = split_credentials(url);
        let (mut mode, mut root_file) = (variable("PGSSLMODE"), variable("PGSSLROOTCERT"));
        // The driver knows only some modes and no root file, so these two are read here.
        let (base, parameters) = url.split_once('?').unwrap_or((&url, ""));
        let mut others = Vec::new();
        for parameter in parameters
            .split('&')
            .filter(|parameter| !parameter.is_empty())
        {
            match parameter.split_once('=') {
                Some(("sslmode", value)) => mode = Some(value.into()),
                Some(("sslrootcert", value)) => {
                    root_file = Some(percent_decode_str(value).decode_utf8_lossy().into())
                }
                _ => others.push(parameter),
            }
        }
        let plain = if others.is_empty() {
            base.to_owned()
        } else {
            format!("{base}?{}", others.join("&"))
        };
        // The driver's own message may quote part of a password.
        let unreadable = |_| {
            ErrorKind::Syntax.error(
                "cannot read the URL; write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE",
            )
        };
        let mut config: Config = plain.parse().map_err(unreadable)?;
        if let Some(user) =
            user.or_else(|| variable("PGUSER").filter(|_| config.get_user().is_none()))
        {
            config.user(&user);
        }
        if let Some(password) =
            password.or_else(|| variable("PGPASSWORD").filter(|_| config.get_password().is_none()))
        {
            config.password(password);
        }
        if config.get_hosts().is_empty() && config.get_hostaddrs().is_empty() {
            config.host(&variable("PGHOST").unwrap_or("localhost".into()));
        }
        if let Some(port) = variable("PGPORT")
            .and_then(|port| port.parse().ok())
            .filter(|_| config.get_ports().is_empty())
        {
            config.port(port);
        }
        if let Some(database) = variable("PGDATABASE").filter(|_| config.get_dbname().is_none()) {
            config.dbname(&database);
        }
        let (ssl, verifies_chain, verifies_name) = match mode.as_deref().unwrap_or("prefer") {
            "disable" => (SslMode::Disable, false, false),
            "allow" | "prefer" => (SslMode::Prefer, false, false),
            "require" => (SslMode::Require, root_file.is_some(), false),
            "verify-ca" => (SslMode::Require, true, false),
            "verify-full" => (SslMode::Require, true, true),
            _ => {
                return Err(ErrorKind::Syntax.error(
                    "sslmode is one of disable, prefer, require, verify-ca and verify-full",
                ));
            }
        };
        config
            .ssl_mode(ssl)
            .connect_timeout(timeout)
            .application_name("rpq");
        let roots = verifies_chain
            .then(|| trusted_roots(root_file.as_deref()))
            .transpose()?;
        let provider = super::connection::crypto_provider();
        let verifier = Verifier {
            roots,
            verifies_name,
            algorithms: provider.signature_verification_algorithms,
        };
        let tls = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|fault| ErrorKind::Remote.error(explained(&fault)))?;
        Ok(Self {
            config,
            tls: MakeRustlsConnect::new(
                tls.dangerous()
                    .with_custom_certificate_verifier(Arc::new(verifier))
                    .with_no_client_auth(),
            ),
        })
    }

    pub fn describe(&self) -> String {
        let host = match self.config.get_hosts().first() {
            Some(Host::Tcp(name)) => name.as_str(),
            _ => "localhost",
        };
        format!(
            "{host}:{}/{}",
            self.config.get_ports().first().unwrap_or(&5432),
            self.config.get_dbname().unwrap_or("")
        )
    }
}

fn trusted_roots(file: Option<&str>) -> Result<RootCertStore> {
    let certificates = match file.filter(|file| *file != "system") {
        Some(file) => CertificateDer::pem_file_iter(file)
            .and_then(Iterator::collect)
            .map_err(|fault| ErrorKind::Io.error(format!("cannot read {file}: {fault}")))?,
        None => rustls_native_certs::load_native_certs().certs,
    };
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    Ok(roots)
}

/// Checks as much of a certificate as the mode asks for; the handshake's signatures are always checked.
#[derive(Debug)]
struct Verifier {
    roots: Option<RootCertStore>,
    verifies_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        _ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if let Some(roots) = &self.roots {
            let certificate = ParsedCertificate::try_from(certificate)?;
            verify_server_cert_signed_by_trust_anchor(
                &certificate,
                roots,
                intermediates,
                now,
                self.algorithms.all,
            )?;
            if self.verifies_name {
                verify_server_name(&certificate, name)?;
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
