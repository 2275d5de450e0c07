//! One SELECT query by the SPARQL 1.1 protocol, with bounded retries.

use std::io::Read;
use std::time::{Duration, Instant, SystemTime};

use base64::Engine;
use sparesults::{
    QueryResultsFormat, QueryResultsParser, QuerySolution, ReaderQueryResultsParserOutput,
};
use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use super::connection::{explained, split_credentials, wait_for};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::clipped;

const MAX_TRIES: u32 = 4;
const FIRST_PAUSE: Duration = Duration::from_millis(200);

#[derive(Clone)]
pub struct Service {
    agent: Agent,
    /// Without credentials.
    url: String,
    authorization: Option<String>,
    timeout: Duration,
    pub requests: u64,
}

enum Reply {
    Solutions(Vec<QuerySolution>),
    /// A fault that may pass, and how long the server asks us to wait.
    TryAgain(String, Option<Duration>),
}

impl Service {
    pub fn new(url: &str, options: &super::Options) -> Result<Self> {
        let timeout = options.timeout;
        let (url, user, password) = split_credentials(url);
        if !["http://", "https://"]
            .iter()
            .any(|scheme| url.starts_with(scheme))
            || url.parse::<ureq::http::Uri>().is_err()
        {
            return Err(
                ErrorKind::Syntax.error("cannot read the URL; write it as https://HOST/PATH")
            );
        }
        let password = password
            .or_else(|| std::env::var("SPARQL_PASSWORD").ok())
            .unwrap_or_default();
        let user = user.or_else(|| std::env::var("SPARQL_USER").ok());
        let authorization = user.map(|user| {
            format!(
                "Basic {}",
                base64::engine::general_purpose::STANDARD.encode(format!("{user}:{password}"))
            )
        });
        let system = if url.starts_with("https") {
            rustls_native_certs::load_native_certs().certs
        } else {
            Vec::new()
        };
        let system: Vec<Certificate<'static>> = system
            .iter()
            .map(|certificate| Certificate::from_der(certificate).to_owned())
            .collect();
        let roots = if system.is_empty() {
            RootCerts::WebPki
        } else {
            RootCerts::new_with_certs(&system)
        };
        let tls = TlsConfig::builder()
            .root_certs(roots)
            .unversioned_rustls_crypto_provider(super::connection::crypto_provider())
            .build();
        // A redirect would turn the POST into a GET, or take the password to another host.
        let config = Agent::config_builder()
            .tls_config(tls)
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_global(Some(timeout + Duration::from_secs(1)));
        let agent = config
            .user_agent(
                options
                    .get("user-agent")
                    .unwrap_or(concat!("rpq/", env!("CARGO_PKG_VERSION"))),
            )
            .build()
            .into();
        Ok(Self {
            agent,
            url,
            authorization,
            timeout,
            requests: 0,
        })
    }

    /// The URL without its parameters, which may hold a key.
    pub fn describe(&self) -> &str {
        self.url.split('?').next().unwrap_or("")
    }

    pub fn select(&mut self, query: &str, budget: &Budget) -> Result<Vec<QuerySolution>> {
        self.select_with_retries(query, budget)
            .map_err(|error| error.within(self.describe()))
    }

    fn select_with_retries(&mut self, query: &str, budget: &Budget) -> Result<Vec<QuerySolution>> {
        let mut tries = 0;
        loop {
            let (service, query) = (self.clone(), query.to_owned());
            (self.requests, tries) = (self.requests + 1, tries + 1);
            let (fault, asked) = match wait_for(self.timeout, budget, move |budget| {
                service.post(&query, budget)
            })? {
                Reply::Solutions(solutions) => return Ok(solutions),
                Reply::TryAgain(fault, asked) => (fault, asked),
            };
            if let Some(asked) = asked.filter(|&asked| asked > self.timeout) {
                return Err(remote(format!(
                    "{fault}, and asks us to wait {} s, which is longer than timeout=",
                    asked.as_secs()
                )));
            }
            if tries == MAX_TRIES {
                return Err(remote(format!(
                    "{fault} ({MAX_TRIES} tries); the next command connects again"
                )));
            }
            let (began, pause) = (
                Instant::now(),
                asked.unwrap_or(FIRST_PAUSE * (1 << (tries - 1))),
            );
            while began.elapsed() < pause {
                budget.check()?;
                std::thread::sleep(Duration::from_millis(10));
            }
        }
    }

    fn post(&self, query: &str, budget: &Budget) -> Result<Reply> {
        let mut request = self.agent.post(&self.url).header(
            "Accept",
            "application/sparql-results+json, application/sparql-results+xml;q=0.8",
        );
        if let Some(authorization) = &self.authorization {
            request = request.header("Authorization", authorization);
        }
        let response = match request.send_form([("query", query)]) {
            Ok(response) => response,
            Err(
                fault @ (ureq::Error::Io(_)
                | ureq::Error::ConnectionFailed
                | ureq::Error::Protocol(_)),
            ) => {
                return Ok(Reply::TryAgain(
                    format!("the connection failed: {fault}"),
                    None,
                ));
            }
            Err(fault) => {
                return Err(remote(format!(
                    "the connection failed: {}",
                    explained(&fault)
                )));
            }
        };
        let (head, body) = response.into_parts();
        let header = |name: &str| head.headers.get(name).and_then(|value| value.to_str().ok());
        let (status, mut body) = (head.status, body.into_reader());
        match status.as_u16() {
            // Virtuoso marks what it found before its own time-out in this way, and still says 200.
            200 if header("x-sql-state") == Some("S1TAT") => {
                return Err(remote(
                    "the endpoint ran out of time and sent only a part of the reply",
                ));
            }
            200 => {}
            429 | 502..=504 => {
                return Ok(Reply::TryAgain(
                    format!("the endpoint answers {status}"),
                    header("retry-after").and_then(retry_after),
                ));
            }
            300..400 => {
                return Err(remote(format!(
                    "the endpoint has moved to {}; attach that URL",
                    header("location").unwrap_or("another place")
                )));
            }
            _ => {
                let mut text = Vec::new();
                let _ = body.by_ref().take(400).read_to_end(&mut text);
                return Err(remote(format!(
                    "the endpoint answers {status}: {}",
                    clipped(String::from_utf8_lossy(&text).trim(), 200)
                )));
            }
        }
        let media_type = header("content-type").unwrap_or("");
        // CSV and TSV have no end mark, so a reply that was cut off would pass for a whole one.
        let format = QueryResultsFormat::from_media_type(media_type)
            .filter(|format| matches!(format, QueryResultsFormat::Json | QueryResultsFormat::Xml));
        let format = format.ok_or_else(|| {
            remote(format!(
                "the reply is `{media_type}`, not SPARQL results; is this the URL of the query service?"
            ))
        })?;
        let broken = |fault: sparesults::QueryResultsParseError| {
            Reply::TryAgain(format!("the reply is cut off or malformed: {fault}"), None)
        };
        let rows = match QueryResultsParser::from_format(format).for_reader(body) {
            Ok(ReaderQueryResultsParserOutput::Solutions(rows)) => rows,
            Ok(ReaderQueryResultsParserOutput::Boolean(_)) => {
                return Err(remote("the reply is a yes or no, not rows"));
            }
            Err(fault) => return Ok(broken(fault)),
        };
        let mut solutions = Vec::new();
        for row in rows {
            budget.spend(64)?;
            match row {
                Ok(solution) => solutions.push(solution),
                Err(fault) => return Ok(broken(fault)),
            }
        }
        Ok(Reply::Solutions(solutions))
    }
}

pub fn remote(message: impl Into<String>) -> Error {
    ErrorKind::Remote.error(message)
}

/// `Retry-After` holds seconds or a date.
fn retry_after(value: &str) -> Option<Duration> {
    let until = || {
        httpdate::parse_http_date(value)
            .ok()
            .map(|date| date.duration_since(SystemTime::now()).unwrap_or_default())
    };
    value
        .trim()
        .parse()
        .ok()
        .map(Duration::from_secs)
        .or_else(until)
}
