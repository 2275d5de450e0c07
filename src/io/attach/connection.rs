//! What both protocols need: options, waiting that Ctrl-C can end, and certificates.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use percent_encoding::percent_decode_str;

use crate::engine::graph::Term;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::suggestion;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_millis(15);

/// The values of the options named `known`, and the time-out for one request.
pub fn read_options<const N: usize>(
    options: &[(Term, String)],
    known: [&str; N],
) -> Result<([Option<String>; N], Duration)> {
    let (mut values, mut timeout) = ([const { None }; N], DEFAULT_TIMEOUT);
    for (name, value) in options {
        let wrong = |message: String| ErrorKind::Syntax.error(message).at(&name.span);
        if name.text.eq_ignore_ascii_case("timeout") {
            let seconds = value
                .parse::<f64>()
                .ok()
                .filter(|seconds| (0.001..=86_400.0).contains(seconds));
            timeout = Duration::from_secs_f64(
                seconds.ok_or_else(|| wrong("`timeout=` takes seconds, up to 86400".into()))?,
            );
        } else {
            let place = known
                .iter()
                .position(|known| known.eq_ignore_ascii_case(&name.text));
            let near = || suggestion(&name.text, known.into_iter().chain(["timeout"]));
            values[place.ok_or_else(|| {
                wrong(format!("there is no option `{}` here{}", name.text, near()))
            })?] = Some(value.clone());
        }
    }
    Ok((values, timeout))
}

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
    let Some(span) = crate::io::attach::secrets::user_info(url) else {
        return (url.into(), None, None);
    };
    let (user, password) = url[span.clone()]
        .split_once(':')
        .map_or((&url[span.clone()], None), |(user, password)| {
            (user, Some(password))
        });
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
