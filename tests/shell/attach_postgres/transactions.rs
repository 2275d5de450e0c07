//! What a command sees, and what becomes of it, when things happen while it runs.

use std::io::Write;
use std::process::{Child, Stdio};

use super::certificates;
use super::server::Server;
use crate::attached::{Dialogue, wait_until};
use crate::support::{assert_fails, rows};

/// A chain a, b, c, d whose second edge cannot be read while the gate is shut.
const CHAIN: &str = "
    CREATE TABLE chain (source text, target text);
    INSERT INTO chain VALUES ('a', 'b'), ('b', 'c'), ('c', 'd');
    CREATE FUNCTION gate(name text) RETURNS text STABLE LANGUAGE plpgsql AS $$ BEGIN
        IF name = 'c' THEN PERFORM pg_advisory_xact_lock_shared(1); END IF;
        RETURN name;
    END $$;
    CREATE VIEW edges AS SELECT source,
        CASE WHEN source = 'b' THEN gate(target) ELSE target END AS target FROM chain;
";

/// A session that holds the lock, until it is dropped.
struct ShutGate(Child);

impl ShutGate {
    fn new(server: &Server) -> Self {
        server.sql(CHAIN);
        let mut psql = server.owners_psql();
        psql.stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let mut gate = Self(psql.spawn().unwrap());

        writeln!(
            gate.0.stdin.as_mut().unwrap(),
            "SELECT pg_advisory_lock(1);"
        )
        .unwrap();
        wait_until("the gate is shut", || locks(server, "granted") == 1);
        gate
    }
}

impl Drop for ShutGate {
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}

fn locks(server: &Server, condition: &str) -> usize {
    let sql = format!("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND {condition}");
    server.sql(&sql).parse().unwrap()
}

/// An `rpq` whose question has come to the gate.
fn waiting_at_gate(server: &Server) -> Dialogue {
    let mut rpq = Dialogue::start(server.rpq());
    rpq.run(&server.attach(""));
    rpq.send("ans edge+ from a");
    wait_until("the query is at the gate", || {
        locks(server, "NOT granted") == 1
    });
    rpq
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_command_reads_one_snapshot() {
    let server = Server::start();
    let gate = ShutGate::new(&server);
    let mut rpq = waiting_at_gate(&server);

    server.sql("DELETE FROM chain WHERE source = 'c'");
    drop(gate);
    assert_eq!(rows(&rpq.reply(), "target"), "b; c; d");

    rpq.run("cache clear");
    assert_eq!(rows(&rpq.ask("ans edge+ from a"), "target"), "b; c");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_server_stopped_in_mid_query_is_an_error_and_the_next_command_reconnects() {
    let server = Server::start();
    let _gate = ShutGate::new(&server);
    let mut rpq = waiting_at_gate(&server);

    server.crash();
    assert_fails(&rpq.reply(), "the connection failed");
    server.resume("");
    assert_eq!(rows(&rpq.ask("ans edge+ from a"), "target"), "b; c; d");

    server.crash();
    server.resume("");
    rpq.run("cache clear");
    assert_eq!(rows(&rpq.ask("ans edge+ from a"), "target"), "b; c; d");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_server_has_stopped_by_the_time_that_ctrl_c_or_a_timeout_is_reported() {
    let server = Server::start();
    certificates::make(&server.home);
    server.restart_with_tls("server.crt", "server.key", "");
    let _gate = ShutGate::new(&server);

    let mut rpq = waiting_at_gate(&server);
    rpq.interrupt();
    assert_fails(&rpq.reply(), "interrupted");
    drop(rpq);
    assert_eq!(locks(&server, "NOT granted"), 0);

    let script = server.attach("?sslmode=disable timeout=2\nans edge+ from a");
    assert_fails(&server.home.last(&script), "timed out");
    assert_eq!(locks(&server, "NOT granted"), 0);
}
