//! The cryptography behind TLS, for both protocols.

use std::sync::Arc;

use rustls::crypto::{CryptoProvider, ring};

/// The algorithms that every connection uses.
#[expect(
    deprecated,
    reason = "ring has no post-quantum key exchange, but builds in a fraction of aws-lc's time"
)]
pub fn provider() -> Arc<CryptoProvider> {
    Arc::new(ring::default_provider())
}
