//! `attach postgres` against a real server, which each test starts on loopback.
//!
//! They need PostgreSQL's programs and `openssl`, so they run only with `cargo test -- --ignored`.

use std::process::Command;
use std::time::{Duration, Instant};

use crate::attached::{Dialogue, assert_attached_equals_loaded, free_port, seeded_edges};
use crate::support::{Place, assert_fails, rows};

const PASSWORD: &str = "s3cr;t@word";

struct Server {
    place: Place,
    port: u16,
}

impl Server {
    fn start() -> Self {
        let server = Self {
            place: Place::new().with("password", PASSWORD),
            port: free_port(),
        };
        let certificate = "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=localhost -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE";
        server.shell(&format!("initdb -N -D data -U ann -A scram-sha-256 -E UTF8 --pwfile password && {certificate} -keyout data/server.key -out data/server.crt && chmod 600 data/server.key"));
        server.resume();
        server
    }

    fn resume(&self) {
        self.shell(&format!(
            "pg_ctl -w -D data -l log -o '-p {} -h 127.0.0.1 -k \"\" -c ssl=on -c fsync=off' start",
            self.port
        ));
    }

    /// PostgreSQL refuses to run as root, and Debian keeps its programs off the path.
    fn shell(&self, script: &str) {
        let inner = format!(
            "PATH=$PATH:$(ls -d /usr/lib/postgresql/*/bin 2>/dev/null | tail -n 1); {script}"
        );
        let outer = r#"if [ "$(id -u)" = 0 ]; then chown -R postgres . && exec runuser -u postgres -- sh -c "$0"; else exec sh -c "$0"; fi"#;
        let output = Command::new("sh")
            .args(["-c", outer, &inner])
            .current_dir(self.place.path())
            .output()
            .unwrap();
        assert!(
            output.status.success() || std::thread::panicking(),
            "{script}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }

    fn client(&self) -> postgres::Client {
        postgres::Config::new()
            .host("127.0.0.1")
            .port(self.port)
            .user("ann")
            .password(PASSWORD)
            .dbname("postgres")
            .connect(postgres::NoTls)
            .unwrap()
    }

    fn attach(&self, options: &str) -> String {
        format!(
            "attach postgres postgres://ann:{PASSWORD}@127.0.0.1:{}/postgres{options}",
            self.port
        )
    }

    /// A chain a, b, c whose second step waits for as long as the returned client holds a lock.
    fn gated_chain(&self) -> (Dialogue, postgres::Client) {
        let mut client = self.client();
        client
            .batch_execute(
                "CREATE TABLE chain (source text, target text); INSERT INTO chain VALUES ('a', 'b'), ('b', 'c'), ('c', 'd');
                 CREATE FUNCTION gate(name text) RETURNS text STABLE LANGUAGE plpgsql AS
                   $$ BEGIN IF name = 'c' THEN PERFORM pg_advisory_xact_lock_shared(1); END IF; RETURN name; END $$;
                 CREATE VIEW edges AS SELECT source, gate(target) AS target FROM chain; SELECT pg_advisory_lock(1)",
            )
            .unwrap();
        let mut rpq = Dialogue::start(self.place.command());
        assert!(rpq.ask(&self.attach(""))["error"].is_null());
        rpq.send("ans edge+ from a");
        let began = Instant::now();
        while client
            .query("SELECT 1 FROM pg_locks WHERE NOT granted", &[])
            .unwrap()
            .is_empty()
        {
            assert!(
                began.elapsed() < Duration::from_secs(30),
                "the query never reached the gate"
            );
            std::thread::sleep(Duration::from_millis(10));
        }
        (rpq, client)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shell("pg_ctl -D data -m immediate stop");
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn seeded_graphs_answer_the_same_attached_as_loaded() {
    let server = Server::start();
    for seed in 1..4 {
        let listed = |row: &dyn Fn([u64; 4]) -> String| {
            seeded_edges(seed).into_iter().map(row).collect::<Vec<_>>()
        };
        let values =
            listed(&|[a, r, b, weight]| format!("({a}, 'r{r}', {b}, {weight}.0)")).join(",");
        server.client().batch_execute(&format!("CREATE TABLE g{seed} (a int, label varchar(9), b bigint, cost numeric); INSERT INTO g{seed} VALUES {values}")).unwrap();
        let place = Place::new().with(
            "g.csv",
            listed(&|[a, r, b, weight]| format!("{a},r{r},{b},{weight}\n")).concat(),
        );
        assert_attached_equals_loaded(
            &place,
            [
                "load g.csv",
                &server.attach(&format!(" table=g{seed} source=a target=b weight=cost")),
            ],
            "",
            "r",
        );
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn only_what_the_query_needs_is_fetched_and_only_once() {
    let server = Server::start();
    let tree = "CREATE TABLE edges AS SELECT (n / 2)::text AS source, label, n::text AS target FROM generate_series(2, 4095) n, unnest(ARRAY['r', 's']) label";
    server.client().batch_execute(tree).unwrap();
    let replies = server.place.replies(&format!("{}\ncount r+ from 1; info; why 2 2048; info; cache clear; info; ans r; edge a r b; ans r from 0; ans t from 1", server.attach("")));
    assert_eq!(
        [
            &replies[1]["total"],
            &replies[2]["edges"],
            &replies[2]["requests"],
            &replies[4]["requests"],
            &replies[6]["edges"]
        ],
        [4094, 4094, 14, 14, 0]
    );
    for (reply, part) in replies[7..]
        .iter()
        .zip(["fix an end", "read-only", "no node `0`"])
    {
        assert_fails(reply, part);
    }
    assert!(
        replies[10]["warnings"][0]
            .as_str()
            .unwrap()
            .contains("no label `t`")
    );
}

#[test]
#[ignore = "needs PostgreSQL"]
fn quotes_in_names_tables_and_columns_are_text() {
    let server = Server::start();
    let table = r#"CREATE TABLE "e""; --" ("a""b" text, label text, target text); INSERT INTO "e""; --" VALUES ('O''Hare', 'it''s', '"); DROP'), ('"); DROP', NULL, '{x,\y}')"#;
    server.client().batch_execute(table).unwrap();
    let script = format!(
        "{}\nans \"it's\"/edge from O'Hare",
        server.attach(r#" table="e\"; --" source="a\"b""#)
    );
    assert_eq!(rows(&server.place.last(&script), "target"), r"{x,\y}");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn tls_is_verified_as_asked_and_the_password_is_never_shown() {
    let server = Server::start();
    server.client().batch_execute("CREATE VIEW edges AS SELECT 'ssl' AS source, ssl::text AS target FROM pg_stat_ssl WHERE pid = pg_backend_pid()").unwrap();
    let ssl = |attach: String| {
        rows(
            &server.place.last(&format!("{attach}\nans edge from ssl")),
            "target",
        )
    };
    let verified = server.attach("?sslmode=verify-full&sslrootcert=data/server.crt");
    assert_eq!(
        [
            server.attach("?sslmode=disable"),
            server.attach("?sslmode=require"),
            verified.replace("127.0.0.1", "localhost")
        ]
        .map(ssl),
        ["false", "true", "true"]
    );
    for refused in [
        verified,
        server.attach("?sslmode=verify-ca"),
        server.attach("").replace("ann", "bob"),
        server.attach(" tabel=x"),
        server.attach("?nonsense"),
    ] {
        let outcome = server.place.run(&["--echo"], &refused);
        assert!(
            outcome.status == 1 && !(outcome.out + &outcome.err).contains("s3cr"),
            "{refused}"
        );
    }
    let mut command = server.place.command();
    command.env("PGPASSWORD", PASSWORD);
    assert!(
        Dialogue::start(command).ask(&server.attach("").replace(&format!(":{PASSWORD}"), ""))["error"]
            .is_null()
    );
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_command_reads_one_snapshot() {
    let server = Server::start();
    let (mut rpq, mut client) = server.gated_chain();
    client
        .batch_execute("DELETE FROM chain WHERE source = 'c'")
        .and(client.batch_execute("SELECT pg_advisory_unlock(1)"))
        .unwrap();
    assert_eq!(rows(&rpq.reply(), "target"), "b; c; d");
    rpq.ask("cache clear");
    assert_eq!(rows(&rpq.ask("ans edge+ from a"), "target"), "b; c");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_server_stopped_in_mid_query_is_an_error_and_the_next_command_reconnects() {
    let server = Server::start();
    let (mut rpq, _lock) = server.gated_chain();
    server.shell("pg_ctl -w -D data -m immediate stop");
    assert_fails(&rpq.reply(), "the connection failed");
    server.resume();
    assert_eq!(rows(&rpq.ask("ans edge+ from a"), "target"), "b; c; d");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_waiting_request_ends_on_ctrl_c_and_on_its_time_out() {
    let server = Server::start();
    let (mut rpq, _lock) = server.gated_chain();
    rpq.interrupt();
    assert_fails(&rpq.reply(), "interrupted");
    assert_fails(
        &server.place.last(&format!(
            "{}\nans edge+ from a",
            server.attach(" timeout=2")
        )),
        "timed out",
    );
}
