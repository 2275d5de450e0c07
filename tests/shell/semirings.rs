//! Known answers in the semirings of decimal weights.

use serde_json::Value;

use crate::support::Place;

/// The reply to the last command, after `edge` commands for "a r b 0.5; ...".
pub fn reply(edges: &str, commands: &str) -> Value {
    let edges: String = edges
        .split(';')
        .map(|edge| format!("edge {edge}\n"))
        .collect();
    let outcome = Place::new().run(&["--format", "json"], &(edges + commands));
    serde_json::from_str(outcome.out.lines().last().unwrap()).unwrap()
}

pub fn weights(reply: &Value) -> Vec<&str> {
    let rows = reply["rows"].as_array().unwrap();
    rows.iter()
        .map(|row| row["weight"].as_str().unwrap())
        .collect()
}

const RING: &str = "a r b 0.9; b r c 0.9; a r c 0.8; c r a 1";
const HOLDINGS: &str = "p owns a 0.5; a owns b 0.5; b owns a 0.5; x owns x 1; x owns y 0.1";

#[test]
fn viterbi_goes_from_the_most_reliable_down() {
    let ask = |command: &str| reply(RING, &format!("semiring reliability; query r+; {command}"));
    assert_eq!(weights(&ask("why a c limit 3")), ["0.81", "0.8", "0.6561"]);
    assert_eq!(
        weights(&ask("stripes a c limit 4")),
        ["0.81", "0.8", "0.6561", "0.648"]
    );
    assert_eq!(ask("sphere inner 0.8 a c")["words"], "2");
    assert_eq!(ask("sphere inner 0.800001 a c")["words"], "1");
    assert_eq!(ask("sphere inner 2 a c")["words"], "0");
    assert_eq!(ask("sphere inner 0 a c")["words"], "inf");
    assert_eq!(
        weights(&ask("sphere outer 0.8 a c limit 2")),
        ["0.8", "0.6561"]
    );
    assert_eq!(ask("bounded a c")["bounded"], false);
    assert_eq!(ask("query r{1,4}; bounded a c")["bound"], "0.64");
}

#[test]
fn viterbi_tells_apart_what_no_float_can() {
    // The two products agree in their first seventeen digits.
    let edges = "a r x 0.999999999; x r b 0.999999999; a s b 0.999999998";
    let stripes = reply(edges, "semiring viterbi; query _+; stripes a b");
    assert_eq!(weights(&stripes), ["0.999999998000000001", "0.999999998"]);
}

#[test]
fn a_weight_that_a_semiring_cannot_take_names_its_edge() {
    let cases = [
        ("viterbi", "1.5", "weights from 0 to 1"),
        ("viterbi", "inf", "weights from 0 to 1"),
        ("real", "inf", "finite weights"),
    ];
    for (semiring, weight, domain) in cases {
        let edges = format!("a r b 0.5; b s c {weight}");
        let error = &reply(&edges, &format!("semiring {semiring}; ans r"))["error"];
        let wanted = format!("{semiring} takes {domain}, but the edge `b s c` weighs {weight}");
        assert!(
            error["message"].as_str().unwrap().starts_with(&wanted),
            "{error}"
        );
    }
}

#[test]
fn real_sums_cycles_exactly() {
    let ask = |command: &str| reply(HOLDINGS, &format!("semiring real; query owns+; {command}"));
    assert_eq!(weights(&ask("ans from p")), ["2/3", "1/3"]);
    assert_eq!(weights(&ask("ans from x to y")), ["inf"]);
    assert_eq!(ask("why p a")["weight"], "2/3");
    assert_eq!(weights(&ask("sphere outer 0.1 p a")), ["0.5", "0.125"]);
    assert_eq!(ask("sphere inner 1/8 p a")["words"], "inf");
    assert_eq!(ask("bounded p a")["bound"], "0.5");
    assert_eq!(ask("bounded x y")["bound"], "0.1");
    assert_eq!(ask("edge x owns x 0.5; bounded x y")["bounded"], false);

    let stripes = ask("stripes p a");
    assert_eq!(
        (weights(&stripes).len(), &stripes["more"]),
        (0, &Value::Bool(true))
    );
}

#[test]
fn real_solves_a_large_component() {
    // Each of 60 companies passes on half of what it gets, so all of them together get twice 1.
    let holding = |n: usize| {
        format!(
            "n{n} r n{} 0.3; n{n} r n{} 0.2; n{n} s all 1",
            (n + 1) % 60,
            (7 * n + 3) % 60
        )
    };
    let edges = Vec::from_iter((0..60).map(holding)).join(";");
    assert_eq!(
        weights(&reply(&edges, "semiring real; ans r*/s from n0")),
        ["2"]
    );
}

#[test]
fn widest_goes_from_the_widest_down() {
    let edges = "a r b 5; b r c 2.5; a s c inf; a t c 1; a u c 0";
    let ask = |command: &str| reply(edges, &format!("semiring bottleneck; query _*; {command}"));
    assert_eq!(weights(&ask("ans from a")), ["inf", "inf", "5"]);
    assert_eq!(weights(&ask("stripes a c")), ["inf", "2.5", "1"]);
    assert_eq!(weights(&ask("sphere inner 1.01 a c")), ["inf", "2.5"]);
    assert_eq!(weights(&ask("sphere inner 1e30 a c")), ["inf"]);
    assert_eq!(weights(&ask("sphere outer 2.59 a c")), ["2.5", "1"]);
    assert_eq!(ask("sphere inner 0 a c")["words"], "3");
    assert_eq!(ask("sphere outer 0.001 a c")["words"], "0");
    assert_eq!(ask("bounded a c")["bound"], "1");
    assert_eq!(weights(&ask("weights off; ans _ from a")), ["1", "1"]);

    let other_scale = "new wider from main; edge a t c 70.25; compare (a,c) in wider (a,c) in main";
    let comparison = ask(other_scale);
    assert_eq!(comparison["verdict"], "stronger");
    assert_eq!(comparison["backward"]["witness"]["left"], "70.25");
    assert_eq!(comparison["backward"]["witness"]["right"], "1");
}
