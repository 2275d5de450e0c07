//! One SELECT query by the SPARQL 1.1 protocol, with bounded retries.

use std::io::Read;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use ureq::http::Response;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body};

use super::address::{EndpointAddress, without_parameters};
use super::results::{self, Fault, Format, Solution};
use crate::io::attach::options::Options;
use crate::io::attach::waiting::{Deadline, POLL_INTERVAL};
use crate::io::attach::{crypto, remote};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::clipped;

const MAX_TRIES: u32 = 4;
const FIRST_PAUSE: Duration = Duration::from_millis(200);
const MAX_COMPLAINT_BYTES: u64 = 1 << 16;

const DEFAULT_USER_AGENT: &str = concat!("rpq/", env!("CARGO_PKG_VERSION"));
const ACCEPT: &str = "application/sparql-results+json, application/sparql-results+xml;q=0.8";

/// A query service, and a count of what it was asked.
pub struct Service {
    poster: Arc<Poster>,
    timeout: Duration,
    requests: u64,
}

/// What the thread of a request needs.
struct Poster {
    agent: Agent,
    address: EndpointAddress,
}

enum HttpReply {
    Solutions(Vec<Solution>),
    /// A fault that may pass.
    TryAgain {
        fault: String,
        /// How long the server asks us to wait.
        pause: Option<Duration>,
    },
}

impl Service {
    /// Reads the URL and the options. Nothing is sent yet.
    pub fn new(url: &str, options: &Options) -> Result<Self> {
        let address = EndpointAddress::new(url)?;
        let agent = agent(&address, options)?;
        Ok(Self {
            poster: Arc::new(Poster { agent, address }),
            timeout: options.timeout,
            requests: 0,
        })
    }

    /// The URL, without any secret.
    pub fn place(&self) -> &str {
        self.poster.address.shown()
    }

    /// How many requests have been made, retries included.
    pub fn requests(&self) -> u64 {
        self.requests
    }

    /// The rows of a whole reply.
    pub fn select(&mut self, query: &str, budget: &Budget) -> Result<Vec<Solution>> {
        self.select_with_retries(query, budget)
            .map_err(|error| error.within(self.place()))
    }

    fn select_with_retries(&mut self, query: &str, budget: &Budget) -> Result<Vec<Solution>> {
        let mut tries = 0;
        loop {
            let (fault, pause) = match self.try_once(query, budget)? {
                HttpReply::Solutions(solutions) => return Ok(solutions),
                HttpReply::TryAgain { fault, pause } => (fault, pause),
            };
            tries += 1;

            if let Some(pause) = pause.filter(|&pause| pause > self.timeout) {
                return Err(remote(format!(
                    "{fault}, and asks us to wait {} s, which is longer than timeout=",
                    pause.as_secs()
                )));
            }
            if tries == MAX_TRIES {
                return Err(remote(format!(
                    "{fault} ({MAX_TRIES} tries); the next command connects again"
                )));
            }
            sleep(pause.unwrap_or(FIRST_PAUSE * (1 << (tries - 1))), budget)?;
        }
    }

    fn try_once(&mut self, query: &str, budget: &Budget) -> Result<HttpReply> {
        self.requests += 1;
        let poster = self.poster.clone();
        let query = query.to_owned();
        Deadline::after(self.timeout, budget).wait_for(move |budget| poster.post(&query, budget))?
    }
}

impl Poster {
    fn post(&self, query: &str, budget: &Budget) -> Result<HttpReply> {
        let mut request = self.agent.post(&self.address.url).header("Accept", ACCEPT);
        if let Some(authorization) = &self.address.authorization {
            request = request.header("Authorization", authorization);
        }

        let cause = match request.send_form([("query", query)]) {
            Ok(response) => return self.read(response, budget),
            Err(cause) => cause,
        };
        let fault = format!(
            "the connection failed: {}",
            self.address.censored(&cause.to_string())
        );
        match cause {
            // This is how TLS reports a bad certificate, which will be no better next time.
            ureq::Error::Io(cause) if cause.kind() == std::io::ErrorKind::InvalidData => {
                Err(remote(fault))
            }
            ureq::Error::Io(_) | ureq::Error::ConnectionFailed | ureq::Error::Protocol(_) => {
                Ok(HttpReply::TryAgain { fault, pause: None })
            }
            _ => Err(remote(fault)),
        }
    }

    fn read(&self, response: Response<Body>, budget: &Budget) -> Result<HttpReply> {
        let status = response.status();
        match status.as_u16() {
            // Virtuoso marks what it found before its own time-out in this way, and still says 200.
            200 if header(&response, "x-sql-state") == Some("S1TAT") => Err(remote(
                "the endpoint ran out of time and sent only a part of the reply",
            )),
            200 => read_solutions(response, budget),
            429 | 502..=504 => Ok(HttpReply::TryAgain {
                fault: format!("the endpoint answers {status}"),
                pause: header(&response, "retry-after").and_then(retry_after),
            }),
            300..400 => {
                let place = header(&response, "location").map_or("another URL", without_parameters);
                let place = self.address.censored(place);
                Err(remote(format!(
                    "the endpoint has moved to {place}; attach that"
                )))
            }
            _ => Err(remote(format!(
                "the endpoint answers {status}: {}",
                self.complaint(response)
            ))),
        }
    }

    /// The start of an error's body.
    fn complaint(&self, response: Response<Body>) -> String {
        let mut body = response.into_body().into_reader().take(MAX_COMPLAINT_BYTES);
        let mut bytes = Vec::new();
        let _ = body.read_to_end(&mut bytes);

        let words = self.address.censored(&String::from_utf8_lossy(&bytes));
        clipped(words.trim(), 200).into_owned()
    }
}

fn agent(address: &EndpointAddress, options: &Options) -> Result<Agent> {
    let user_agent = options.get("user-agent").unwrap_or(DEFAULT_USER_AGENT);
    if user_agent.is_empty() || !user_agent.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return Err(ErrorKind::Syntax.error("`user-agent=` takes a line of printable ASCII"));
    }
    let tls = TlsConfig::builder()
        .root_certs(trusted_roots(address))
        .unversioned_rustls_crypto_provider(crypto::provider())
        .build();

    let config = Agent::config_builder()
        .tls_config(tls)
        .user_agent(user_agent)
        .http_status_as_error(false)
        // A redirect would turn the POST into a GET, or take the password to another host.
        .max_redirects(0)
        // This only ends a thread that was left behind.
        .timeout_global(Some(options.timeout + Duration::from_secs(1)));
    Ok(config.build().into())
}

/// The system's roots, or Mozilla's where it has none.
fn trusted_roots(address: &EndpointAddress) -> RootCerts {
    let mut roots = Vec::new();
    if address.url.starts_with("https") {
        for root in rustls_native_certs::load_native_certs().certs {
            roots.push(Certificate::from_der(&root).to_owned());
        }
    }
    if roots.is_empty() {
        RootCerts::WebPki
    } else {
        RootCerts::new_with_certs(&roots)
    }
}

fn read_solutions(response: Response<Body>, budget: &Budget) -> Result<HttpReply> {
    let media_type = header(&response, "content-type").unwrap_or("");
    let Some(format) = Format::of_media_type(media_type) else {
        return Err(remote(format!(
            "the reply is `{media_type}`, not SPARQL results; is this the URL of the query service?"
        )));
    };

    match results::read(format, response.into_body().into_reader(), budget) {
        Ok(solutions) => Ok(HttpReply::Solutions(solutions)),
        Err(Fault::Stopped(error)) => Err(error),
        Err(Fault::Malformed(fault)) => Ok(HttpReply::TryAgain {
            fault: format!(
                "the reply is cut off or malformed: {}",
                clipped(&fault, 200)
            ),
            pause: None,
        }),
    }
}

fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

/// `Retry-After` holds seconds or a date.
fn retry_after(value: &str) -> Option<Duration> {
    if let Ok(seconds) = value.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = httpdate::parse_http_date(value).ok()?;
    Some(date.duration_since(SystemTime::now()).unwrap_or_default())
}

fn sleep(pause: Duration, budget: &Budget) -> Result<()> {
    let began = Instant::now();
    while began.elapsed() < pause {
        budget.check()?;
        std::thread::sleep(POLL_INTERVAL);
    }
    Ok(())
}
