//! Oxigraph and Virtuoso, each serving one Turtle file on loopback.

use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::attached::{free_port, output_of, wait_until};
use crate::support::Place;

/// The most rows that Virtuoso sends in one reply.
pub const VIRTUOSO_CAP: usize = 50;

/// A server whose graph is also in `g.ttl`, with the prefix `x:`.
pub struct Server {
    pub place: Place,
    port: u16,
    path: &'static str,
    launch: Command,
    process: Option<Child>,
}

impl Server {
    pub fn oxigraph(turtle: &str) -> Self {
        let mut server = Self::new("oxigraph", "query", turtle);
        let load = ["load", "--location", "store", "--file", "g.ttl"];
        output_of(
            Command::new("oxigraph")
                .args(load)
                .current_dir(server.place.path()),
        );

        let address = format!("127.0.0.1:{}", server.port);
        server
            .launch
            .args(["serve", "--location", "store", "--bind", &address]);
        server.resume();
        server
    }

    pub fn virtuoso(turtle: &str) -> Self {
        let mut server = Self::new("virtuoso-t", "sparql", turtle);
        let sql_address = format!("127.0.0.1:{}", free_port());
        let settings = format!(
            "[Database]\nDatabaseFile = g.db\nErrorLogFile = log\nTransactionFile = g.trx\n\
             [Parameters]\nServerPort = {sql_address}\nDisableUnixSocket = 1\nDirsAllowed = .\n\
             [HTTPServer]\nServerPort = 127.0.0.1:{}\nServerThreads = 4\n\
             [SPARQL]\nResultSetMaxRows = {VIRTUOSO_CAP}\n",
            server.port
        );
        std::fs::write(server.place.path().join("virtuoso.ini"), settings).unwrap();

        server.launch.arg("+foreground");
        server.resume();
        wait_until("Virtuoso takes SQL", || {
            TcpStream::connect(&sql_address).is_ok()
        });

        // A new database has this account.
        let load = "exec=DB.DBA.TTLP(file_to_string_output('g.ttl'), '', 'http://x/g');";
        let report = output_of(Command::new("isql-vt").args([&sql_address, "dba", "dba", load]));
        assert!(report.contains("Done."), "{report}");
        server
    }

    pub fn resume(&mut self) {
        self.process = Some(self.launch.spawn().unwrap());
        wait_until("the server listens", || {
            TcpStream::connect(("127.0.0.1", self.port)).is_ok()
        });
    }

    pub fn stop(&mut self) {
        if let Some(mut process) = self.process.take() {
            let _ = process.kill();
            let _ = process.wait();
        }
    }

    /// The commands that attach this server.
    pub fn attach(&self) -> String {
        format!(
            "prefix x: <http://x/>\nattach sparql http://127.0.0.1:{}/{}",
            self.port, self.path
        )
    }

    /// The reply to one command that follows `attach`.
    pub fn ask(&self, command: &str) -> Value {
        self.place.last(&format!("{}\n{command}", self.attach()))
    }

    fn new(program: &str, path: &'static str, turtle: &str) -> Self {
        let place = Place::new().with("g.ttl", format!("@prefix x: <http://x/> .\n{turtle}"));
        let mut launch = Command::new(program);
        launch
            .current_dir(place.path())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        Self {
            place,
            port: free_port(),
            path,
            launch,
            process: None,
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop();
    }
}
