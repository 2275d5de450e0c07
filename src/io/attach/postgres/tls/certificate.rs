//! The few parts of an X.509 certificate that libpq's rules need.
//!
//! webpki reads only version 3, and PostgreSQL's manual has its readers make version 1.

use std::net::IpAddr;
use std::time::Duration;

use der::asn1::{AnyRef, BitStringRef, GeneralizedTime, OctetStringRef, UtcTime};
use der::{Decode, Reader, SliceReader, Tag};
use rustls::pki_types::{SignatureVerificationAlgorithm, UnixTime};
use sha2::{Digest, Sha256, Sha384, Sha512};

// Object identifiers, as they are encoded.
const COMMON_NAME: &[u8] = b"\x55\x04\x03";
const ALTERNATIVE_NAMES: &[u8] = b"\x55\x1d\x11";
const NAME_CONSTRAINTS: &[u8] = b"\x55\x1d\x1e";
const PKCS_1: &[u8] = b"\x2a\x86\x48\x86\xf7\x0d\x01\x01";
const ECDSA_WITH_SHA_2: &[u8] = b"\x2a\x86\x48\xce\x3d\x04\x03";
const SHA_2: &[u8] = b"\x60\x86\x48\x01\x65\x03\x04\x02";

// The tags of what is optional.
const VERSION_TAG: u8 = 0xa0;
const EXTENSIONS_TAG: u8 = 0xa3;
const DNS_NAME_TAG: u8 = 0x82;
const IP_ADDRESS_TAG: u8 = 0x87;

/// A certificate that has been read, but not judged.
#[derive(Debug, Default)]
pub struct Certificate<'a> {
    /// Whether it is of version 1, which has no extensions.
    pub is_version_1: bool,
    pub issuer: &'a [u8],
    pub subject: &'a [u8],
    /// Whether it limits the names that it may sign for.
    pub has_name_constraints: bool,
    /// The public key with its algorithm, as DER.
    pub key_info: &'a [u8],
    whole: &'a [u8],
    signed_part: &'a [u8],
    signature_algorithm: &'a [u8],
    signature: &'a [u8],
    key_algorithm: &'a [u8],
    key: &'a [u8],
    /// Since the Unix epoch.
    not_before: Duration,
    not_after: Duration,
    common_name: Option<&'a [u8]>,
    dns_names: Vec<&'a [u8]>,
    addresses: Vec<&'a [u8]>,
}

impl<'a> Certificate<'a> {
    /// Reads DER; `None` if it is no certificate.
    pub fn parse(whole: &'a [u8]) -> Option<Self> {
        let [signed_part, algorithm, signature] = items(whole)?[..] else {
            return None;
        };
        let fields = items(signed_part)?;
        let is_version_1 = fields.first()?.first() != Some(&VERSION_TAG);
        let after_version = &fields[usize::from(!is_version_1)..];
        let [
            _serial,
            _,
            issuer,
            validity,
            subject,
            key_info,
            ref optional @ ..,
        ] = *after_version
        else {
            return None;
        };
        let [not_before, not_after] = items(validity)?[..] else {
            return None;
        };
        let [key_algorithm, key] = items(key_info)?[..] else {
            return None;
        };

        let mut certificate = Self {
            is_version_1,
            issuer,
            subject,
            key_info,
            whole,
            signed_part,
            signature_algorithm: contents(algorithm)?,
            signature: bits(signature)?,
            key_algorithm: contents(key_algorithm)?,
            key: bits(key)?,
            not_before: time(not_before)?,
            not_after: time(not_after)?,
            common_name: common_name(subject),
            ..Self::default()
        };
        for field in optional {
            if is_version_1 {
                return None;
            }
            if field.first() == Some(&EXTENSIONS_TAG) {
                certificate.read_extensions(contents(field)?)?;
            }
        }
        Some(certificate)
    }

    /// Whether `now` is between its two dates.
    pub fn is_valid_at(&self, now: UnixTime) -> bool {
        (self.not_before..=self.not_after).contains(&Duration::from_secs(now.as_secs()))
    }

    /// Whether this certificate's key made a signature, by one of `algorithms`.
    pub fn has_signed(
        &self,
        message: &[u8],
        signature: &[u8],
        algorithms: &[&dyn SignatureVerificationAlgorithm],
    ) -> bool {
        algorithms.iter().any(|algorithm| {
            *algorithm.public_key_alg_id() == *self.key_algorithm
                && algorithm
                    .verify_signature(self.key, message, signature)
                    .is_ok()
        })
    }

    /// Whether `other` names this certificate as its issuer, and bears its signature.
    pub fn has_issued(
        &self,
        other: &Certificate<'_>,
        algorithms: &[&dyn SignatureVerificationAlgorithm],
    ) -> bool {
        let mut named = algorithms.to_vec();
        named.retain(|algorithm| *algorithm.signature_alg_id() == *other.signature_algorithm);
        self.subject == other.issuer && self.has_signed(other.signed_part, other.signature, &named)
    }

    /// Whether it is for `host` by libpq's rules: the common name counts only where no
    /// alternative name is of the host's kind.
    pub fn is_for(&self, host: &str) -> bool {
        let address = match host.parse() {
            Ok(IpAddr::V4(address)) => Some(address.octets().to_vec()),
            Ok(IpAddr::V6(address)) => Some(address.octets().to_vec()),
            Err(_) => None,
        };
        let of_its_kind = match &address {
            Some(address) if self.addresses.contains(&address.as_slice()) => return true,
            Some(_) => &self.addresses,
            None => &self.dns_names,
        };

        let common_name = self.common_name.filter(|_| of_its_kind.is_empty());
        let mut names = self.dns_names.iter().copied().chain(common_name);
        names.any(|name| name_matches(name, host))
    }

    /// Its hash for channel binding (RFC 5929), if its signature algorithm names one that we have.
    pub fn end_point_hash(&self) -> Option<Vec<u8>> {
        let variant_of = |family: &[u8]| {
            let start = memchr::memmem::find(self.signature_algorithm, family)?;
            self.signature_algorithm.get(start + family.len()).copied()
        };

        // RSA-PSS names its hash in a parameter. MD5 and SHA-1 are replaced by SHA-256.
        match (
            variant_of(PKCS_1),
            variant_of(ECDSA_WITH_SHA_2),
            variant_of(SHA_2),
        ) {
            (Some(4 | 5 | 11), ..) | (_, Some(2), _) | (.., Some(1)) => {
                Some(Sha256::digest(self.whole).to_vec())
            }
            (Some(12), ..) | (_, Some(3), _) | (.., Some(2)) => {
                Some(Sha384::digest(self.whole).to_vec())
            }
            (Some(13), ..) | (_, Some(4), _) | (.., Some(3)) => {
                Some(Sha512::digest(self.whole).to_vec())
            }
            _ => None,
        }
    }

    fn read_extensions(&mut self, extensions: &'a [u8]) -> Option<()> {
        for extension in items(extensions)? {
            let [identifier, .., value] = items(extension)?[..] else {
                return None;
            };
            match contents(identifier)? {
                NAME_CONSTRAINTS => self.has_name_constraints = true,
                ALTERNATIVE_NAMES => {
                    self.read_names(OctetStringRef::from_der(value).ok()?.as_bytes())?;
                }
                _ => {}
            }
        }
        Some(())
    }

    fn read_names(&mut self, names: &'a [u8]) -> Option<()> {
        for name in items(names)? {
            match *name.first()? {
                DNS_NAME_TAG => self.dns_names.push(contents(name)?),
                IP_ADDRESS_TAG => self.addresses.push(contents(name)?),
                _ => {}
            }
        }
        Some(())
    }
}

/// A star stands for the whole first label, and for no more.
fn name_matches(name: &[u8], host: &str) -> bool {
    match (name.strip_prefix(b"*."), host.split_once('.')) {
        (Some(domain), Some((label, rest))) => {
            !label.is_empty() && !rest.is_empty() && domain.eq_ignore_ascii_case(rest.as_bytes())
        }
        _ => name.eq_ignore_ascii_case(host.as_bytes()),
    }
}

fn common_name(subject: &[u8]) -> Option<&[u8]> {
    for set in items(subject)? {
        for attribute in items(set)? {
            if let [identifier, value] = items(attribute)?[..]
                && contents(identifier)? == COMMON_NAME
            {
                return contents(value);
            }
        }
    }
    None
}

/// An element without its tag and length.
fn contents(element: &[u8]) -> Option<&[u8]> {
    Some(AnyRef::from_der(element).ok()?.value())
}

/// The elements of a sequence or set, each whole.
fn items(element: &[u8]) -> Option<Vec<&[u8]>> {
    let mut reader = SliceReader::new(contents(element)?).ok()?;
    let mut items = Vec::new();
    while !reader.is_finished() {
        items.push(reader.tlv_bytes().ok()?);
    }
    Some(items)
}

fn bits(element: &[u8]) -> Option<&[u8]> {
    BitStringRef::from_der(element).ok()?.as_bytes()
}

fn time(element: &[u8]) -> Option<Duration> {
    Some(match Tag::try_from(*element.first()?).ok()? {
        Tag::UtcTime => UtcTime::from_der(element).ok()?.to_unix_duration(),
        _ => GeneralizedTime::from_der(element).ok()?.to_unix_duration(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_common_name_counts_only_without_names_of_the_hosts_kind() {
        let mut certificate = Certificate {
            common_name: Some(b"DB.example"),
            addresses: vec![&[127, 0, 0, 1]],
            ..Certificate::default()
        };
        assert!(certificate.is_for("db.example") && certificate.is_for("127.0.0.1"));
        assert!(!certificate.is_for("127.0.0.2"));

        certificate.dns_names.push(b"*.x.example");
        assert!(certificate.is_for("a.x.example"));
        for host in ["db.example", "x.example", ".x.example", "a.b.x.example"] {
            assert!(!certificate.is_for(host), "{host}");
        }
    }
}
