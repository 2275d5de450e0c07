//! The protocols, and the options that each takes.

use std::time::Duration;

use crate::support::error::{ErrorKind, Result};
use crate::support::text::suggestion;

/// The names of the protocols.
pub const PROTOCOLS: [&str; 2] = ["postgres", "sparql"];

/// The options of all protocols, as they are typed.
pub const ATTACH_OPTIONS: [&str; 7] = [
    "table=",
    "source=",
    "label=",
    "target=",
    "weight=",
    "timeout=",
    "user-agent=",
];

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// The language that a database speaks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Postgres,
    Sparql,
}

impl Protocol {
    /// The protocol of that name, in any case.
    pub fn named(name: &str) -> Result<Self> {
        match name.to_lowercase().as_str() {
            "postgres" | "postgresql" => Ok(Self::Postgres),
            "sparql" => Ok(Self::Sparql),
            other => {
                let near = suggestion(other, PROTOCOLS);
                Err(ErrorKind::Name.error(format!("`attach` takes postgres or sparql{near}")))
            }
        }
    }

    fn option_names(self) -> &'static [&'static str] {
        match self {
            Self::Postgres => &["table", "source", "label", "target", "weight", "timeout"],
            Self::Sparql => &["user-agent", "timeout"],
        }
    }
}

/// The options of one attachment, all known to its protocol.
#[derive(Debug)]
pub struct Options {
    /// How long one request may take.
    pub timeout: Duration,
    values: Vec<(&'static str, String)>,
}

impl Options {
    /// Checks pairs of a name and a value. Of two with one name, the later holds.
    pub fn new(protocol: Protocol, pairs: &[(&str, &str)]) -> Result<Self> {
        let mut timeout = DEFAULT_TIMEOUT;
        let mut values = Vec::new();

        for &(name, value) in pairs {
            match known_name(protocol, name)? {
                "timeout" => timeout = seconds(value)?,
                name => values.push((name, value.to_owned())),
            }
        }
        Ok(Self { timeout, values })
    }

    /// The value of an option, if it was given.
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.values.iter().rfind(|(given, _)| *given == name)?;
        Some(value)
    }
}

fn known_name(protocol: Protocol, typed: &str) -> Result<&'static str> {
    let names = protocol.option_names();
    let wanted = typed.to_lowercase().replace('_', "-");
    if let Some(name) = names.iter().find(|name| **name == wanted) {
        return Ok(name);
    }

    let mut advice = suggestion(typed, names.iter().copied());
    if advice.is_empty() {
        advice = format!("; the options are {}", names.join(", "));
    }
    Err(ErrorKind::Syntax.error(format!("there is no option `{typed}` here{advice}")))
}

fn seconds(value: &str) -> Result<Duration> {
    match value.parse() {
        Ok(seconds @ 0.001..=86_400.0) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err(ErrorKind::Syntax.error("`timeout=` takes seconds, up to 86400")),
    }
}
