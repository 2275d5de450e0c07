//! Gives `rpq` and `psql` the same connection string, variables and files, and compares.

use std::process::Command;

use Expected::*;

use super::certificates;
use super::server::{PASSWORD, Server};
use crate::attached::output_of;
use crate::support::rows;

/// The table of edges has one row, which says how its reader is connected.
const SCHEMA: &str = "
    CREATE VIEW edges AS SELECT 'how' AS source, coalesce(version, 'plain') || ' ' || user AS target
        FROM pg_stat_ssl WHERE pid = pg_backend_pid();
    CREATE SCHEMA other;
    CREATE VIEW other.edges AS SELECT 'how' AS source,
        'other ' || current_setting('TimeZone') AS target;
    CREATE USER tom SUPERUSER; CREATE USER carl SUPERUSER;
    CREATE USER secure SUPERUSER; CREATE USER plain SUPERUSER;
    CREATE USER pat SUPERUSER PASSWORD 'a b:c';
    SET password_encryption = md5;
    CREATE USER mia SUPERUSER PASSWORD 'mia';
";

pub const TLS: Expected = Both("TLSv1.3 ann");
pub const PLAIN: Expected = Both("plain ann");

#[derive(Clone, Copy)]
pub enum Expected {
    /// Both connect, and read this.
    Both(&'static str),
    /// Both refuse, and rpq's message has this.
    Neither(&'static str),
    /// psql connects, but rpq refuses with this rather than go without a protection.
    Stricter(&'static str),
    /// What rpq reads or says, where psql's answer depends on its version.
    Newer(Result<&'static str, &'static str>),
}

pub struct Trial {
    pub server: Server,
}

impl Trial {
    pub fn without_tls() -> Self {
        let server = Server::start();
        server.sql(SCHEMA);
        certificates::make(&server.home);
        Self { server }
    }

    pub fn with_tls() -> Self {
        let trial = Self::without_tls();
        trial
            .server
            .restart_with_tls("server.crt", "server.key", "");
        trial
    }

    pub fn shell(&self, script: &str) {
        let mut shell = Command::new("sh");
        output_of(
            shell
                .args(["-ec", script])
                .current_dir(self.server.home.path()),
        );
    }

    /// A case is a connection string, after any number of `NAME=value; `.
    #[track_caller]
    pub fn check(&self, cases: &[(&str, Expected)]) {
        let mut faults = Vec::new();
        for &(case, expected) in cases {
            let case = case
                .replace("PORT/", &format!("{}/", self.server.port))
                .replace("SOCKET", &self.server.socket_folder());
            let psql = self.psql(&case);
            let rpq = self.rpq(&case);

            let reads = |text: &str| rpq.as_deref() == Ok(text);
            let says = |part: &str| rpq.as_ref().is_err_and(|message| message.contains(part));
            let is_as_expected = match expected {
                Both(text) => reads(text) && psql == rpq,
                Neither(part) => says(part) && psql.is_err(),
                Stricter(part) => says(part) && psql.is_ok(),
                Newer(outcome) => outcome.map_or_else(says, reads),
            };
            if !is_as_expected {
                faults.push(format!("{case}\n  psql: {psql:?}\n  rpq: {rpq:?}"));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }

    fn psql(&self, case: &str) -> Result<String, String> {
        let mut psql = self.server.psql();
        let connection_string = set_variables(&mut psql, case);
        psql.args(["-d", connection_string, "-c", "SELECT target FROM edges"]);

        let output = psql.output().unwrap();
        if output.status.success() {
            Ok(String::from_utf8_lossy(&output.stdout).trim().into())
        } else {
            Err(String::from_utf8_lossy(&output.stderr).into())
        }
    }

    fn rpq(&self, case: &str) -> Result<String, String> {
        let mut rpq = self.server.rpq();
        let connection_string = set_variables(&mut rpq, case);
        let script = format!("attach postgres {connection_string:?}; ans edge from how");
        rpq.args(["--format", "json", "-c", &script]);

        let output = String::from_utf8(rpq.output().unwrap().stdout).unwrap();
        let last: serde_json::Value = serde_json::from_str(output.lines().last().unwrap()).unwrap();
        match last["error"]["message"].as_str() {
            Some(message) => Err(message.into()),
            None => Ok(rows(&last, "target")),
        }
    }
}

/// Sets a case's variables, and gives its connection string.
fn set_variables<'a>(client: &mut Command, case: &'a str) -> &'a str {
    client.env("PGPASSWORD", PASSWORD);
    let mut rest = case;
    while let Some((variable, after)) = rest.split_once("; ") {
        match variable.split_once('=').unwrap() {
            (name, "") => client.env_remove(name),
            (name, value) => client.env(name, value),
        };
        rest = after;
    }
    rest
}
