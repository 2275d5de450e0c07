//! An endpoint's URL and credentials, and what of them may be shown.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use percent_encoding::percent_decode_str;

use crate::io::attach::UrlParts;
use crate::support::error::{ErrorKind, Result};

/// A shorter text would be found in a message by chance, and hiding it there would give it away.
const MIN_SECRET_BYTES: usize = 4;

/// Where to post queries, and as whom. It holds secrets, so it has no `Debug`.
pub struct EndpointAddress {
    /// Without the user and password.
    pub url: String,
    /// The value of the `Authorization` header.
    pub authorization: Option<String>,
    /// Whatever a server might repeat that could be a key, the longest first.
    secrets: Vec<String>,
}

impl EndpointAddress {
    /// Reads a URL. A missing user or password comes from `SPARQL_USER` or `SPARQL_PASSWORD`.
    pub fn new(typed: &str) -> Result<Self> {
        let unreadable =
            || ErrorKind::Syntax.error("cannot read the URL; write it as https://HOST/PATH");
        let Some((scheme @ ("http" | "https"), rest)) = typed.split_once("://") else {
            return Err(unreadable());
        };
        let parts = UrlParts::of(rest);
        let url = match parts.query {
            Some(query) => format!("{scheme}://{}?{query}", parts.location),
            None => format!("{scheme}://{}", parts.location),
        };
        if !parts.has_sound_ports() || url.parse::<ureq::http::Uri>().is_err() {
            return Err(unreadable());
        }

        let mut secrets = Vec::new();
        for parameter in parts.query.unwrap_or("").split('&') {
            let (_, value) = parameter.split_once('=').unwrap_or(("", parameter));
            secrets.extend([value.to_owned(), decoded(value)]);
        }

        let mut authorization = None;
        if let Some((user, password)) = credentials(parts.user_info) {
            let encoded = BASE64.encode(format!("{user}:{password}"));
            authorization = Some(format!("Basic {encoded}"));
            secrets.extend([user, password, encoded]);
        }

        secrets.retain(|secret| secret.len() >= MIN_SECRET_BYTES);
        secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));
        Ok(Self {
            url,
            authorization,
            secrets,
        })
    }

    /// The URL without its parameters, which may hold a key.
    pub fn shown(&self) -> &str {
        without_parameters(&self.url)
    }

    /// A server's words without any of our secrets that it has repeated.
    pub fn censored(&self, words: &str) -> String {
        let mut words = words.to_owned();
        for secret in &self.secrets {
            words = words.replace(secret, "***");
        }
        words
    }
}

/// A URL up to its `?` or `#`.
pub fn without_parameters(url: &str) -> &str {
    url.split(['?', '#']).next().unwrap_or(url)
}

/// The user and password, if there is a user.
fn credentials(user_info: Option<&str>) -> Option<(String, String)> {
    let variable = |name| std::env::var(name).ok();
    let user_info = user_info.unwrap_or("");
    let (user, password) = match user_info.split_once(':') {
        Some((user, password)) => (user, Some(decoded(password))),
        None => (user_info, variable("SPARQL_PASSWORD")),
    };

    let user = match user {
        "" => variable("SPARQL_USER")?,
        user => decoded(user),
    };
    Some((user, password.unwrap_or_default()))
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}
