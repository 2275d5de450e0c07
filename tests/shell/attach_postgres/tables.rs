//! Which edges the rows of a table are.

use super::server::Server;
use crate::attached::{SeededEdge, assert_attached_equals_loaded, seeded_edges};
use crate::support::{Place, assert_fails, rows};

#[test]
#[ignore = "needs PostgreSQL"]
fn seeded_graphs_answer_the_same_attached_as_loaded() {
    let server = Server::start();
    for (seed, target_type) in [(1, "bigint"), (2, "numeric(9, 2)"), (3, "text")] {
        let mut csv = String::new();
        let mut sql = format!(
            "CREATE TABLE g{seed} (a int, label varchar(9), b {target_type}, cost numeric);"
        );
        for SeededEdge {
            source,
            label,
            target,
            weight,
        } in seeded_edges(seed)
        {
            csv += &format!("{source},r{label},{target},{weight}\n");
            sql += &format!(
                "INSERT INTO g{seed} VALUES ({source}, 'r{label}', {target}, {weight}.0);"
            );
        }
        server.sql(&sql);

        let place = Place::new().with("g.csv", csv);
        let attach = server.attach(&format!(" table=g{seed} source=a target=b weight=cost"));
        assert_attached_equals_loaded(&place, ["load g.csv", &attach], "", "r");
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn only_what_the_query_needs_is_fetched_and_only_once() {
    let server = Server::start();
    server.sql(
        "CREATE TABLE edges AS SELECT (n / 2)::text AS source, label, n::text AS target
         FROM generate_series(2, 4095) n, unnest(ARRAY['r', 's']) label",
    );

    let replies = server.replies(
        "",
        "count r+ from 1; info; why 2 2048; info; cache clear; info",
    );
    assert_eq!([&replies[0]["total"], &replies[1]["edges"]], [4094, 4094]);
    assert_eq!([&replies[1]["requests"], &replies[3]["requests"]], [14, 14]);
    assert_eq!(replies[5]["edges"], 0);

    assert_fails(&server.ask("", "ans r"), "fix an end");
    assert_fails(&server.ask("", "edge a r b"), "read-only");
    assert_fails(&server.ask("", "ans r from 0"), "no node `0`");
    let warning = &server.ask("", "ans t from 1")["warnings"][0];
    assert!(warning.as_str().unwrap().contains("no label `t`"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn odd_names_nulls_and_privileges_are_read_as_they_are_meant() {
    let server = Server::start();
    server.sql(
        r#"CREATE TABLE "e""; --" ("a""b" text, label text, target text);
           INSERT INTO "e""; --" VALUES ('O''Hare', 'it''s', '"); DROP'),
               ('"); DROP', NULL, '{x,\y}');
           CREATE TABLE tree (id int, parent int, "none" int, secret text);
           INSERT INTO tree VALUES (1, NULL, 7), (2, 1, 7), (3, 2, 7), (NULL, 3, 7);
           CREATE USER tom; GRANT SELECT (id, parent) ON tree TO tom"#,
    );

    let quoted = r#"table="e\"; --" source="a\"b""#;
    let reply = server.ask(quoted, "ans \"it's\"/edge from O'Hare");
    assert_eq!(rows(&reply, "target"), r"{x,\y}");

    let tree = "table=tree source=id target=parent weight=none label=none";
    let replies = server.replies(tree, "semiring tropical; ans edge+ from 3; ans edge+ to 1");
    assert_eq!(rows(&replies[1], "target weight"), "2 1; 1 2");
    assert_eq!(rows(&replies[2], "source weight"), "2 1; 3 2");

    let as_tom = server.attach(&format!("?user=tom {tree}\ncount edge+ from 3"));
    assert_eq!(server.home.last(&as_tom)["total"], 2);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn values_that_a_join_would_match_are_one_node() {
    let server = Server::start();
    server.sql(
        "CREATE SCHEMA aside; CREATE EXTENSION citext SCHEMA aside;
         CREATE DOMAIN mail AS aside.citext;
         CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level2',
             deterministic = false)",
    );
    let people = "('Ann', 'bob'), ('Bob', 'cy'), ('cY', 'di')";
    let numbers = "(10, 20.0), (20, 30.00), (30, 0.50)";
    let days = "('2020-01-01', '2020-01-02'), ('2020-01-02', '2020-01-03')";
    let spans = "('1 day', '48 hours'), ('2 days', '3 days')";

    // The types of the ends, the rows, a first node as it may be typed, and the nodes after it.
    let cases = [
        ["aside.citext", "aside.citext", people, "ANN", "Bob; cY; di"],
        ["mail", "mail", people, "Ann", "Bob; cY; di"],
        ["text COLLATE loose", "text", people, "ann", "Bob; cY; di"],
        ["text", "text", people, "Ann", "bob"],
        ["int", "numeric", numbers, "10", "0.5; 20; 30"],
        ["numeric", "numeric", numbers, "10.0", "0.5; 20; 30"],
        [
            "numeric(9, 1)",
            "numeric(9, 2)",
            numbers,
            "10.0",
            "0.5; 20; 30",
        ],
        [
            "numeric(9, 2)",
            "numeric(9, 2)",
            numbers,
            "10",
            "0.50; 20.00; 30.00",
        ],
        [
            "bigint",
            "float8",
            "(1, 1e15), (1e15, 2)",
            "1",
            "1000000000000000; 2",
        ],
        [
            "date",
            "timestamp",
            days,
            "\"2020-01-01 00:00:00\"",
            "2020-01-02 00:00:00; 2020-01-03 00:00:00",
        ],
        ["interval", "interval", spans, "\"1 day\"", "2 days; 3 days"],
    ];
    for [source, target, values, first, expected] in cases {
        server.sql(&format!(
            "DROP TABLE IF EXISTS edges; CREATE TABLE edges (source {source}, target {target});
             INSERT INTO edges VALUES {values}"
        ));
        let onward = rows(
            &server.ask("", &format!("ans edge+ from {first}")),
            "target",
        );
        let mut reached: Vec<&str> = onward.split("; ").collect();
        reached.sort_unstable();
        assert_eq!(reached.join("; "), expected, "{source} to {target}");

        for node in reached {
            let back = server.ask("", &format!("count ^edge+ from \"{node}\" to {first}"));
            assert_eq!(back["total"], 1, "{source} to {target}: {back}");
        }
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_label_with_two_spellings_is_not_passed_over() {
    let server = Server::start();
    server.sql(
        "CREATE EXTENSION citext; CREATE TABLE edges (source text, label citext, target text);
         INSERT INTO edges VALUES ('a', 'knows', 'b'), ('b', 'Knows', 'c')",
    );
    assert_fails(&server.ask("", "ans knows+ from a"), "`Knows`");
    assert_eq!(
        rows(&server.ask("", "ans (knows|Knows)+ from a"), "target"),
        "b; c"
    );
}
