//! `match` as a command.

use serde_json::json;

use crate::support::{Place, assert_fails, rows};

const EDGES: &str = "edge a r b; edge b r c; edge a r c 5; edge c s d 2; semiring tropical\n";

fn last(command: &str) -> serde_json::Value {
    Place::new().last(&format!("{EDGES}{command}"))
}

#[test]
fn a_row_has_its_variables_its_weight_and_its_paths() {
    let reply = last("match r+ from a to ?x and s from ?x with paths");
    let row = json!({"?x": "c", "weight": "4", "paths": [["a", "b", "c"], ["c", "d"]]});
    assert_eq!(reply["variables"], json!(["?x"]));
    assert_eq!(reply["rows"], json!([row]));
    assert_eq!(reply["total"], 1);
}

#[test]
fn programs_get_names_beside_ids() {
    let reply = last("node c name=Cork; match s from ?x to ?y with paths");
    let row = &reply["rows"][0];
    assert_eq!(rows(&reply, "?x ?x_name"), "c Cork");
    assert_eq!(row["?y_name"], json!(null));
    assert_eq!(row["path_names"], json!([["Cork", null]]));
}

#[test]
fn a_limit_keeps_the_total() {
    let patterns = "match r from ?x to ?y and _ from ?z";
    let first = last(&format!("{patterns} limit 1"));
    assert_eq!(rows(&first, "?x ?y ?z weight"), "a b a 2");
    assert_eq!(first["total"], 9);

    let none = last(&format!("{patterns} limit 0"));
    assert_eq!(none["rows"], json!([]));
    assert_eq!(none["total"], 9);
}

#[test]
fn named_queries_serve_and_the_current_query_stays() {
    let reply = last("let Far = r/r; match Far from ?x to c");
    assert_eq!(rows(&reply, "?x weight"), "a 2");
    assert_eq!(last("query s; match r from ?x; count")["total"], 1);
}

#[test]
fn mistakes_are_refused() {
    assert_fails(&last("match r from nowhere to ?x"), "nowhere");
    assert_fails(&last("match r from ?x with words"), "`paths`");
    assert_fails(&last("match r from ?x return"), "a variable");
}
