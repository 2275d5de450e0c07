//! TLS as the settings ask for it: the roots, the revocation lists and the client's certificate.

mod certificate;
mod verifier;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use certificate::Certificate;
use rustls::ClientConfig;
use rustls::client::Resumption;
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, CertificateRevocationListDer, PrivateKeyDer};
use rustls::sign::{CertifiedKey, SingleCertAndKey};
use rustls::version::{TLS12, TLS13};
pub use verifier::Distrust;
use verifier::{Trust, Verifier};
use webpki::{CertRevocationList, OwnedCertRevocationList};

use super::settings::{Host, Roots, SslMode, TlsSettings, is_guarded_key};
use crate::io::attach::{crypto, remote};
use crate::support::error::{Error, ErrorKind, Result};

/// Reads the files that the settings name. One that cannot be used is an error.
pub fn client_config(settings: &TlsSettings, host: &Host) -> Result<ClientConfig> {
    let provider = crypto::provider();
    let verifier = Verifier {
        trust: trust(settings, host)?,
        algorithms: provider.signature_verification_algorithms,
    };
    let identity = identity(settings, &provider)?;
    let versions: Vec<_> = [(2, &TLS12), (3, &TLS13)]
        .into_iter()
        .filter(|(minor, _)| settings.versions.contains(minor))
        .map(|(_, version)| version)
        .collect();

    let builder = ClientConfig::builder_with_provider(provider)
        .with_protocol_versions(&versions)
        .map_err(|fault| remote(fault.to_string()))?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier));
    let mut config = match identity {
        Some(key) => builder.with_client_cert_resolver(Arc::new(SingleCertAndKey::from(key))),
        None => builder.with_no_client_auth(),
    };

    config.enable_sni = settings.sends_name;
    config.resumption = Resumption::disabled();
    Ok(config)
}

fn trust(settings: &TlsSettings, host: &Host) -> Result<Option<Trust>> {
    let revocations = revocations(settings)?;
    let (roots, origin) = match &settings.roots {
        Roots::File(file) => (read_pem("sslrootcert", file)?, file.display().to_string()),
        Roots::System => (
            rustls_native_certs::load_native_certs().certs,
            "the system's store; sslrootcert=FILE names others".into(),
        ),
        Roots::Anyone if revocations.is_empty() => return Ok(None),
        Roots::Anyone => {
            return Err(ErrorKind::Usage.error("sslcrl and sslcrldir need an sslrootcert"));
        }
    };

    let checks_host = settings.mode == SslMode::VerifyFull;
    if checks_host && host.name.is_empty() {
        return Err(ErrorKind::Usage.error("sslmode=verify-full needs a host beside hostaddr"));
    }
    Ok(Some(Trust {
        roots,
        origin,
        revocations,
        host: checks_host.then(|| host.name.clone()),
    }))
}

fn revocations(settings: &TlsSettings) -> Result<Vec<CertRevocationList<'static>>> {
    let mut files: Vec<PathBuf> = settings.revocation_file.iter().cloned().collect();
    if let Some(folder) = &settings.revocation_folder {
        files.extend(hashed_lists(folder)?);
    }

    let mut lists = Vec::new();
    for file in &files {
        for list in read_pem::<CertificateRevocationListDer<'_>>("sslcrl", file)? {
            let list = OwnedCertRevocationList::from_der(&list).map_err(|fault| {
                unusable(
                    "sslcrl",
                    file,
                    format!("it is no list of version 2 ({fault})"),
                )
            })?;
            lists.push(list.into());
        }
    }
    Ok(lists)
}

/// The files that `openssl rehash` has named `HASH.r0`, `HASH.r1` and so on.
fn hashed_lists(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| unusable("sslcrldir", folder, cause);
    let mut files = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let file = entry.map_err(unreadable)?.path();
        let ending = file.extension().unwrap_or_default().to_string_lossy();
        if ending
            .strip_prefix('r')
            .is_some_and(|number| number.parse::<u32>().is_ok())
        {
            files.push(file);
        }
    }

    if files.is_empty() {
        return Err(unusable(
            "sslcrldir",
            folder,
            "it holds no list; run `openssl rehash` on it",
        ));
    }
    Ok(files)
}

/// The client's certificate and key, if it has any.
fn identity(settings: &TlsSettings, provider: &CryptoProvider) -> Result<Option<CertifiedKey>> {
    let Some(certificate_file) = &settings.client_certificate else {
        return Ok(None);
    };
    let chain: Vec<CertificateDer<'_>> = read_pem("sslcert", certificate_file)?;
    let Some(key_file) = &settings.client_key else {
        return Err(unusable(
            "sslcert",
            certificate_file,
            "there is no sslkey for it",
        ));
    };
    let key = provider
        .key_provider
        .load_private_key(read_key(key_file)?)
        .map_err(|fault| unusable("sslkey", key_file, fault))?;

    if let Some(certificate) = Certificate::parse(&chain[0])
        && key
            .public_key()
            .is_some_and(|public| *public != *certificate.key_info)
    {
        return Err(unusable("sslkey", key_file, "it is not the key of sslcert"));
    }
    Ok(Some(CertifiedKey::new(chain, key)))
}

fn read_key(file: &Path) -> Result<PrivateKeyDer<'static>> {
    let unreadable = |cause| unusable("sslkey", file, cause);
    let metadata = file.metadata().map_err(unreadable)?;
    if !metadata.is_file() || !is_guarded_key(&metadata) {
        return Err(unusable("sslkey", file, "others may read it (chmod 600)"));
    }

    let bytes = std::fs::read(file).map_err(unreadable)?;
    if memchr::memmem::find(&bytes, b"ENCRYPTED").is_some() {
        let fault = "it is encrypted, and rpq does not support sslpassword";
        return Err(unusable("sslkey", file, fault));
    }
    PrivateKeyDer::from_pem_slice(&bytes)
        .or_else(|_| PrivateKeyDer::try_from(bytes))
        .map_err(|_| unusable("sslkey", file, "it holds no key"))
}

/// All that a PEM file holds of one kind, which is at least one.
fn read_pem<T: PemObject>(keyword: &str, file: &Path) -> Result<Vec<T>> {
    let objects: Vec<T> = T::pem_file_iter(file)
        .and_then(Iterator::collect)
        .map_err(|fault| unusable(keyword, file, fault))?;
    if objects.is_empty() {
        return Err(unusable(
            keyword,
            file,
            "it holds nothing of that kind in PEM",
        ));
    }
    Ok(objects)
}

fn unusable(keyword: &str, file: &Path, fault: impl Display) -> Error {
    ErrorKind::Io.error(format!("cannot use {keyword} {}: {fault}", file.display()))
}
