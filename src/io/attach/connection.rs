//! What both protocols need: options, waiting that Ctrl-C can end, and certificates.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use percent_encoding::percent_decode_str;

use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

const POLL: Duration = Duration::from_millis(15);

/// Runs a blocking request on a thread of its own, and leaves it behind on Ctrl-C or after `timeout`.
pub fn wait_for<T: Send + 'static>(
    timeout: Duration,
    budget: &Budget,
    request: impl FnOnce(&Budget) -> Result<T> + Send + 'static,
) -> Result<T> {
    let ((sender, reply), limits, began) = (channel(), budget.limits().clone(), Instant::now());
    std::thread::Builder::new().spawn(move || sender.send(request(&limits.budget())).is_ok())?;
    loop {
        match reply.recv_timeout(POLL) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) if began.elapsed() < timeout => budget.check()?,
            Err(RecvTimeoutError::Timeout) => {
                return Err(ErrorKind::Remote.error(format!(
                    "timed out: no reply in {} s; attach with timeout=SECONDS to wait longer",
                    timeout.as_secs_f64()
                )));
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(ErrorKind::Remote.error("the connection failed without a reason"));
            }
        }
    }
}

/// The URL without its `user:password@`, and those two, decoded.
pub fn split_credentials(url: &str) -> (String, Option<String>, Option<String>) {
    let decoded = |part: &str| percent_decode_str(part).decode_utf8_lossy().into_owned();
    let start = url.find("://").map_or(url.len(), |scheme| scheme + 3);
    let Some(user_info) = super::UrlParts::of(&url[start..]).user_info else {
        return (url.into(), None, None);
    };
    let span = start..start + user_info.len();
    let (user, password) = match user_info.split_once(':') {
        Some((user, password)) => (user, Some(password)),
        None => (user_info, None),
    };
    (
        [&url[..span.start], &url[span.end + 1..]].concat(),
        Some(decoded(user)).filter(|user| !user.is_empty()),
        password.map(decoded),
    )
}

/// An error with its causes, which is where these crates keep what happened.
pub fn explained(error: &(dyn std::error::Error + 'static)) -> String {
    std::iter::successors(Some(error), |error| error.source())
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(": ")
}

/// The cryptography behind TLS.
#[expect(
    deprecated,
    reason = "ring has no post-quantum key exchange, but builds in a fraction of aws-lc's time"
)]
pub fn crypto_provider() -> std::sync::Arc<rustls::crypto::CryptoProvider> {
    rustls::crypto::ring::default_provider().into()
}
