//! libpq's keywords, and their values from the connection string, the service and the variables.

use std::collections::HashMap;
use std::str::FromStr;

use super::environment::Environment;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::suggestion;

/// Every keyword of libpq, with its variable if it has one.
const KEYWORDS: [(&str, &str); 50] = [
    ("application_name", "PGAPPNAME"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("client_encoding", "PGCLIENTENCODING"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("dbname", "PGDATABASE"),
    ("fallback_application_name", ""),
    ("gssdelegation", "PGGSSDELEGATION"),
    ("gssencmode", "PGGSSENCMODE"),
    ("gsslib", "PGGSSLIB"),
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("keepalives", ""),
    ("keepalives_count", ""),
    ("keepalives_idle", ""),
    ("keepalives_interval", ""),
    ("krbsrvname", "PGKRBSRVNAME"),
    ("load_balance_hosts", "PGLOADBALANCEHOSTS"),
    ("max_protocol_version", "PGMAXPROTOCOLVERSION"),
    ("min_protocol_version", "PGMINPROTOCOLVERSION"),
    ("oauth_client_id", ""),
    ("oauth_client_secret", ""),
    ("oauth_issuer", ""),
    ("oauth_scope", ""),
    ("options", "PGOPTIONS"),
    ("passfile", "PGPASSFILE"),
    ("password", "PGPASSWORD"),
    ("port", "PGPORT"),
    ("replication", ""),
    ("require_auth", "PGREQUIREAUTH"),
    ("requirepeer", "PGREQUIREPEER"),
    ("scram_client_key", ""),
    ("scram_server_key", ""),
    ("service", "PGSERVICE"),
    ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION"),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
    ("sslcert", "PGSSLCERT"),
    ("sslcertmode", "PGSSLCERTMODE"),
    ("sslcompression", "PGSSLCOMPRESSION"),
    ("sslcrl", "PGSSLCRL"),
    ("sslcrldir", "PGSSLCRLDIR"),
    ("sslkey", "PGSSLKEY"),
    ("sslkeylogfile", ""),
    ("sslmode", "PGSSLMODE"),
    ("sslnegotiation", "PGSSLNEGOTIATION"),
    ("sslpassword", ""),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslsni", "PGSSLSNI"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("tcp_user_timeout", ""),
    ("user", "PGUSER"),
];

/// The value of each keyword that was given.
///
/// No error here quotes a value, since a slip in quoting can make one of a password.
#[derive(Default)]
pub struct Parameters(HashMap<&'static str, GivenValue>);

struct GivenValue {
    text: String,
    /// The variable that it came from, if any.
    variable: Option<&'static str>,
}

impl Parameters {
    /// Gives a keyword its value, over any earlier one.
    pub fn set(&mut self, keyword: &str, text: &str) -> Result<()> {
        if keyword == "requiressl" {
            return self.set("sslmode", mode_of_requiressl(text));
        }
        let Some(&(keyword, _)) = KEYWORDS.iter().find(|(known, _)| *known == keyword) else {
            return Err(self.unknown(keyword));
        };
        if text.contains('\0') {
            return Err(ErrorKind::Syntax.error(format!("{keyword} holds a zero byte")));
        }

        let value = GivenValue {
            text: text.into(),
            variable: None,
        };
        self.0.insert(keyword, value);
        Ok(())
    }

    /// Takes what is still missing from `defaults`.
    pub fn fill_from(&mut self, defaults: Self) {
        for (keyword, value) in defaults.0 {
            self.0.entry(keyword).or_insert(value);
        }
    }

    /// What the `PG*` variables say.
    pub fn of_variables(environment: &Environment) -> Self {
        let mut parameters = Self::default();
        let mut insert = |keyword, variable, text: &str| {
            let value = GivenValue {
                text: text.into(),
                variable: Some(variable),
            };
            parameters.0.insert(keyword, value);
        };

        if let Some(flag) = environment.variable("PGREQUIRESSL") {
            insert("sslmode", "PGREQUIRESSL", mode_of_requiressl(flag));
        }
        for (keyword, variable) in KEYWORDS {
            if let Some(text) = environment.variable(variable) {
                insert(keyword, variable, text);
            }
        }
        parameters
    }

    /// A keyword's value. An empty one asks for the default.
    pub fn get(&self, keyword: &str) -> Option<&str> {
        let value = self.0.get(keyword)?;
        (!value.text.is_empty()).then_some(&value.text)
    }

    /// The items of a value that is a list with commas.
    pub fn list(&self, keyword: &str) -> Vec<&str> {
        match self.get(keyword) {
            Some(items) => items.split(',').collect(),
            None => Vec::new(),
        }
    }

    /// A keyword's value as a whole number.
    pub fn number<T: FromStr>(&self, keyword: &str) -> Result<Option<T>> {
        let Some(text) = self.get(keyword) else {
            return Ok(None);
        };
        let number = text.trim().parse();
        number
            .map(Some)
            .map_err(|_| self.wrong(keyword, "takes a whole number"))
    }

    /// What a keyword's value means, which must be one of `choices`.
    pub fn choice<T: Copy>(&self, keyword: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(value) = self.0.get(keyword) else {
            return Ok(None);
        };
        for &(name, meaning) in choices {
            if name.eq_ignore_ascii_case(&value.text) {
                return Ok(Some(meaning));
            }
        }

        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        Err(self.wrong(keyword, &format!("is one of {}", names.join(", "))))
    }

    /// The error that a keyword's value has this fault.
    pub fn wrong(&self, keyword: &str, fault: &str) -> Error {
        ErrorKind::Syntax.error(format!("{} {fault}", self.origin(keyword)))
    }

    /// The keyword, with the variable that its value came from.
    pub fn origin(&self, keyword: &str) -> String {
        match self.0.get(keyword).and_then(|value| value.variable) {
            Some(variable) => format!("{keyword} ({variable})"),
            None => keyword.into(),
        }
    }

    fn unknown(&self, keyword: &str) -> Error {
        let near = suggestion(keyword, KEYWORDS.map(|(known, _)| known));
        let follows_password = self.0.keys().any(|given| given.ends_with("password"));
        ErrorKind::Syntax.error(if follows_password {
            format!("a connection parameter after the password is unknown{near}")
        } else {
            format!("there is no connection parameter `{keyword}`{near}")
        })
    }
}

fn mode_of_requiressl(flag: &str) -> &'static str {
    if flag.starts_with('1') {
        "require"
    } else {
        "prefer"
    }
}
