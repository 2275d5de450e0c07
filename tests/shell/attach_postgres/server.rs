//! A PostgreSQL server of one test's own, and the clients that talk to it.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use crate::attached::{free_port, output_of};
use crate::support::Place;

pub const PASSWORD: &str = "s3cr;t@w/rd&";

/// Each user stands for one way to be let in.
const ACCESS: &str = "
local     all all                 trust
host      all ann    127.0.0.1/32 scram-sha-256
host      all mia    127.0.0.1/32 md5
host      all pat    127.0.0.1/32 password
host      all tom    127.0.0.1/32 trust
hostssl   all carl   127.0.0.1/32 cert
hostssl   all secure 127.0.0.1/32 trust
hostnossl all plain  127.0.0.1/32 trust
";

pub struct Server {
    /// The clients' home folder.
    pub home: Place,
    pub port: u16,
    /// The server's files and its socket.
    folder: Place,
}

impl Server {
    /// Starts without TLS.
    pub fn start() -> Self {
        let server = Self {
            home: Place::new(),
            port: free_port(),
            folder: Place::new()
                .with("password", PASSWORD)
                .with("access", ACCESS),
        };
        server.administer("initdb -N -D data -U ann -E UTF8 --no-locale --pwfile password");
        server.administer("cp access data/pg_hba.conf");
        server.resume("");
        server
    }

    /// Starts again with a certificate and a key from the home folder, and more settings.
    pub fn restart_with_tls(&self, certificate: &str, key: &str, settings: &str) {
        for (from, to) in [
            (certificate, "server.crt"),
            (key, "server.key"),
            ("ca.crt", "ca.crt"),
        ] {
            let data = self.folder.path().join("data");
            std::fs::copy(self.home.path().join(from), data.join(to)).unwrap();
        }
        self.administer("pg_ctl -w -D data -m fast stop");
        self.resume(&format!("-c ssl=on -c ssl_ca_file=ca.crt {settings}"));
    }

    pub fn crash(&self) {
        self.administer("pg_ctl -w -D data -m immediate stop");
    }

    pub fn resume(&self, settings: &str) {
        self.administer(&format!(
            "pg_ctl -w -D data -l log -o '-p {} -h 127.0.0.1 -k {} -c fsync=off {settings}' start",
            self.port,
            self.socket_folder()
        ));
    }

    pub fn socket_folder(&self) -> String {
        self.folder.path().display().to_string()
    }

    /// Runs SQL as the owner, and gives the rows.
    pub fn sql(&self, statements: &str) -> String {
        output_of(self.owners_psql().args(["-c", statements]))
    }

    pub fn owners_psql(&self) -> Command {
        let mut psql = self.psql();
        psql.args(["-h", &self.socket_folder()]);
        psql
    }

    pub fn psql(&self) -> Command {
        let mut psql = Command::new("psql");
        psql.args([
            "--no-psqlrc",
            "--no-password",
            "--quiet",
            "--no-align",
            "--tuples-only",
        ])
        .current_dir(self.home.path())
        .env("HOME", self.home.path())
        .env("PATH", search_path());
        self.confined(psql)
    }

    pub fn rpq(&self) -> Command {
        self.confined(self.home.command())
    }

    /// The command that attaches this server; `rest` follows the URL.
    pub fn attach(&self, rest: &str) -> String {
        format!(
            "attach postgres postgres://ann:{PASSWORD}@127.0.0.1:{}/postgres{rest}",
            self.port
        )
    }

    /// The replies to a script that follows `attach`.
    pub fn replies(&self, options: &str, script: &str) -> Vec<Value> {
        let script = format!("{}\n{script}", self.attach(&format!(" {options}")));
        let arguments = ["--format", "json", "--keep-going", "-c", &script];
        let output = self.rpq().args(arguments).output().unwrap();

        let lines = String::from_utf8(output.stdout).unwrap();
        let mut replies = lines
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap());
        let attached = replies.next().unwrap();
        assert!(attached["error"].is_null(), "{attached}");
        replies.collect()
    }

    /// The reply to one command that follows `attach`.
    pub fn ask(&self, options: &str, command: &str) -> Value {
        self.replies(options, command).remove(0)
    }

    /// Whatever a connection string leaves out, it leads to this server and no other.
    fn confined(&self, mut client: Command) -> Command {
        for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("PG")) {
            client.env_remove(name);
        }
        client
            .env("PGHOST", "127.0.0.1")
            .env("PGPORT", self.port.to_string())
            .env("PGUSER", "ann")
            .env("PGDATABASE", "postgres")
            .env("PGSYSCONFDIR", self.home.path().join("etc"));
        client
    }

    fn administer(&self, script: &str) {
        output_of(&mut self.administration(script));
    }

    /// PostgreSQL refuses to run as root.
    fn administration(&self, script: &str) -> Command {
        let as_its_owner = r#"
            [ "$(id -u)" = 0 ] || exec sh -c "$0"
            chown -R postgres . 2>/dev/null
            exec runuser -u postgres -- env PATH="$PATH" sh -c "$0""#;
        let mut shell = Command::new("sh");
        shell
            .args(["-c", as_its_owner, script])
            .current_dir(self.folder.path())
            .env("PATH", search_path());
        shell
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self
            .administration("pg_ctl -D data -m immediate stop")
            .output();
    }
}

/// Debian keeps PostgreSQL's programs off the path.
fn search_path() -> std::ffi::OsString {
    let versions = std::fs::read_dir("/usr/lib/postgresql")
        .into_iter()
        .flatten();
    let newest: Option<PathBuf> = versions
        .map(|entry| entry.unwrap().path().join("bin"))
        .max();

    let usual = std::env::var_os("PATH").unwrap();
    std::env::join_paths(newest.into_iter().chain(std::env::split_paths(&usual))).unwrap()
}
