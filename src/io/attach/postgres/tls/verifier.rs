//! Judges a server's certificate as far as the settings ask.
//!
//! webpki checks chains. Two cases that it refuses are common with PostgreSQL, and need no chain:
//! a self-signed certificate that is itself the root, and one of version 1 that a root has signed.

use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls13_signature_with_raw_key};
use rustls::pki_types::{
    CertificateDer, ServerName, SignatureVerificationAlgorithm, TrustAnchor, UnixTime,
};
use rustls::{CertificateError, DigitallySignedStruct, OtherError, SignatureScheme};
use webpki::{
    CertRevocationList, EndEntityCert, ExpirationPolicy, KeyUsage, RevocationOptionsBuilder,
};

use super::certificate::Certificate;

/// Why a certificate was not accepted.
#[derive(Debug, Clone)]
pub enum Distrust {
    /// It is bad.
    Rejected(String),
    /// It may be good, but cannot be checked here.
    Uncheckable(String),
}

/// The handshake's signatures are always checked, and the certificate if there is a [`Trust`].
#[derive(Debug)]
pub struct Verifier {
    pub trust: Option<Trust>,
    pub algorithms: WebPkiSupportedAlgorithms,
}

/// What a certificate is held against.
#[derive(Debug)]
pub struct Trust {
    pub roots: Vec<CertificateDer<'static>>,
    /// Where the roots are from, for messages.
    pub origin: String,
    pub revocations: Vec<CertRevocationList<'static>>,
    /// The host that the certificate must be for.
    pub host: Option<String>,
}

/// What a server has shown, and when.
struct Presented<'a> {
    certificate: &'a CertificateDer<'a>,
    intermediates: &'a [CertificateDer<'a>],
    now: UnixTime,
    algorithms: &'a [&'a dyn SignatureVerificationAlgorithm],
}

impl Trust {
    fn check(&self, evidence: &Presented<'_>) -> Result<(), Distrust> {
        let leaf = Certificate::parse(evidence.certificate)
            .ok_or_else(|| uncheckable("it cannot be read"))?;
        if !leaf.is_valid_at(evidence.now) {
            return Err(rejected("it has expired, or is not valid yet"));
        }

        let is_root = self.roots.iter().any(|root| root == evidence.certificate);
        let is_own_root = is_root && leaf.issuer == leaf.subject;
        if !is_own_root && leaf.has_issued(&leaf, evidence.algorithms) {
            return Err(self.explained(webpki::Error::UnknownIssuer));
        }

        if !is_own_root && !leaf.is_version_1 {
            self.check_chain(evidence)?;
        } else if !self.revocations.is_empty() {
            return Err(uncheckable(
                "sslcrl and sslcrldir need one of version 3 that is not self-signed",
            ));
        } else if !is_own_root {
            self.check_issuer(&leaf, evidence)?;
        }

        match &self.host {
            Some(host) if !self.is_for(host, &leaf, evidence) => {
                Err(rejected(format!("it is not for the host {host}")))
            }
            _ => Ok(()),
        }
    }

    fn check_chain(&self, evidence: &Presented<'_>) -> Result<(), Distrust> {
        let anchors: Vec<TrustAnchor<'_>> = self
            .current_roots(evidence.now)
            .filter_map(|root| webpki::anchor_from_trusted_cert(root).ok())
            .collect();
        let lists: Vec<&CertRevocationList<'_>> = self.revocations.iter().collect();
        let revocation = RevocationOptionsBuilder::new(&lists).map(|options| {
            options
                .with_expiration_policy(ExpirationPolicy::Enforce)
                .build()
        });

        let leaf =
            EndEntityCert::try_from(evidence.certificate).map_err(|fault| self.explained(fault))?;
        let path = leaf.verify_for_usage(
            evidence.algorithms,
            &anchors,
            evidence.intermediates,
            evidence.now,
            KeyUsage::server_auth(),
            revocation.ok(),
            None,
        );
        path.map(drop).map_err(|fault| self.explained(fault))
    }

    fn check_issuer(
        &self,
        leaf: &Certificate<'_>,
        evidence: &Presented<'_>,
    ) -> Result<(), Distrust> {
        let issuer = self
            .current_roots(evidence.now)
            .filter_map(|root| Certificate::parse(root))
            .find(|root| root.has_issued(leaf, evidence.algorithms));

        // Servers often send the root along, which adds no link to the chain.
        let mut sent = evidence
            .intermediates
            .iter()
            .filter_map(|der| Certificate::parse(der));
        let may_have_chain = sent.any(|other| other.issuer != other.subject);

        match issuer {
            Some(issuer) if !issuer.has_name_constraints => Ok(()),
            None if !may_have_chain => Err(self.explained(webpki::Error::UnknownIssuer)),
            _ => Err(uncheckable(
                "it is of version 1, so sslrootcert must hold its direct issuer, \
                 without name constraints",
            )),
        }
    }

    /// webpki holds only alternative names against an authority's name constraints, so where there
    /// are any, its stricter rules apply.
    fn is_for(&self, host: &str, leaf: &Certificate<'_>, evidence: &Presented<'_>) -> bool {
        let is_unconstrained = |authority: &CertificateDer<'_>| {
            Certificate::parse(authority).is_some_and(|authority| !authority.has_name_constraints)
        };
        let mut authorities = self.roots.iter().chain(evidence.intermediates);
        if authorities.all(is_unconstrained) {
            return leaf.is_for(host);
        }

        match (
            EndEntityCert::try_from(evidence.certificate),
            ServerName::try_from(host),
        ) {
            (Ok(leaf), Ok(name)) => leaf.verify_is_valid_for_subject_name(&name).is_ok(),
            _ => false,
        }
    }

    fn current_roots(&self, now: UnixTime) -> impl Iterator<Item = &CertificateDer<'static>> {
        self.roots
            .iter()
            .filter(move |root| Certificate::parse(root).is_some_and(|root| root.is_valid_at(now)))
    }

    fn explained(&self, fault: webpki::Error) -> Distrust {
        use webpki::Error::*;
        match fault {
            UnknownIssuer | InvalidSignatureForPublicKey => rejected(format!(
                "it is not signed by an authority in {}",
                self.origin
            )),
            CertRevoked => rejected("it has been revoked"),
            CrlExpired { .. } => rejected("the revocation list has expired"),
            UnknownRevocationStatus => rejected("no revocation list covers its issuer"),
            CaUsedAsEndEntity => {
                uncheckable("it is an authority's own, and sslrootcert does not hold it as a root")
            }
            UnsupportedSignatureAlgorithmContext(_)
            | UnsupportedSignatureAlgorithmForPublicKeyContext(_) => {
                uncheckable("rpq lacks the algorithm that it is signed with")
            }
            CertExpired { .. } | CertNotValidYet { .. } => {
                rejected("an authority's certificate has expired, or is not valid yet")
            }
            NameConstraintViolation | RequiredEkuNotFoundContext(_) => {
                rejected("it may not be used for this server")
            }
            // OpenSSL is more lenient about the form of certificates.
            other => uncheckable(other.to_string()),
        }
    }
}

impl Verifier {
    fn check_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        let certificate = Certificate::parse(certificate).ok_or(CertificateError::BadEncoding)?;
        for &(scheme, algorithms) in self.algorithms.mapping {
            if scheme == signed.scheme
                && certificate.has_signed(message, signed.signature(), algorithms)
            {
                return Ok(HandshakeSignatureValid::assertion());
            }
        }
        Err(CertificateError::BadSignature.into())
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        _name: &ServerName<'_>,
        _ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let evidence = Presented {
            certificate,
            intermediates,
            now,
            algorithms: self.algorithms.all,
        };
        if let Some(trust) = &self.trust
            && let Err(distrust) = trust.check(&evidence)
        {
            return Err(CertificateError::Other(OtherError(Arc::new(distrust))).into());
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.check_signature(message, certificate, signed)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        let key = Certificate::parse(certificate)
            .ok_or(CertificateError::BadEncoding)?
            .key_info;
        verify_tls13_signature_with_raw_key(message, &key.into(), signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

impl Distrust {
    /// The verdict inside the error of a handshake, if that is why it failed.
    pub fn within(fault: &std::io::Error) -> Option<&Self> {
        match fault.get_ref()?.downcast_ref()? {
            rustls::Error::InvalidCertificate(CertificateError::Other(OtherError(inner))) => {
                inner.downcast_ref()
            }
            _ => None,
        }
    }
}

impl std::fmt::Display for Distrust {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Rejected(why) => write!(f, "the server's certificate is not trusted: {why}"),
            Self::Uncheckable(why) => write!(f, "cannot check the server's certificate: {why}"),
        }
    }
}

impl std::error::Error for Distrust {}

fn rejected(why: impl Into<String>) -> Distrust {
    Distrust::Rejected(why.into())
}

fn uncheckable(why: impl Into<String>) -> Distrust {
    Distrust::Uncheckable(why.into())
}
