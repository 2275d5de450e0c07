//! The modes of `paths`.

use crate::semirings::{reply, weights};

const EDGES: &str = "a r b 1; a s b 2; b r a 1; b r c 1; a r c 2; c r c 0";

fn ask(command: &str) -> serde_json::Value {
    reply(EDGES, &format!("semiring tropical; query _+; {command}"))
}

#[test]
fn the_modes_combine_in_any_order() {
    let cases = [
        ("simple", "2 2 3"),
        ("simple distinct", "2 2"),
        ("best simple", "2 2"),
        ("trail best", "2 2 2 2"),
        ("distinct trail", "2 2 2 2 4 4 5 5"),
    ];
    for (modes, wanted) in cases {
        let found = ask(&format!("paths a c limit all {modes}"));
        assert_eq!(weights(&found).join(" "), wanted, "{modes}");
        assert_eq!(
            found["paths"],
            wanted.split(' ').count().to_string(),
            "{modes}"
        );
    }
}

#[test]
fn infinitely_many_best_paths_are_counted_and_not_listed_whole() {
    assert_eq!(ask("paths a c best")["paths"], "inf");
    assert_eq!(ask("paths a c best limit all")["error"]["kind"], "limit");
    assert_eq!(ask("semiring multiplicity; paths a c best")["paths"], "1");
}

#[test]
fn nodes_that_are_spelled_like_modes_win() {
    assert_eq!(ask("why a c; paths trail best")["paths"], "4");
    assert_eq!(ask("why a c; paths trail")["target"], "c");
    assert_eq!(
        ask("why a c; edge trail r best; paths trail best")["target"],
        "best"
    );
}
