//! What commands answer and how they change the session.

use serde_json::json;

use crate::support::{Place, assert_fails, plain, rows};

const DETOUR: &str = "edge a r c 10; edge a r b 2; edge b r c 3; semiring tropical; query r+\n";

fn last(script: &str) -> serde_json::Value {
    Place::new().last(script)
}

#[test]
fn no_edit_reload_or_setting_gets_a_stale_product() {
    let script = "why a c; why; remove b r c; why; edge b r c 1; why; weights off; why; weights on; semiring fuzzy; why; query r; why; load g.csv as main; why; cache clear; why";
    let replies = Place::new()
        .with("g.csv", "a,r,c,7")
        .replies(&format!("{DETOUR}{script}"));
    let seen: Vec<String> = replies
        .iter()
        .filter(|reply| reply["command"] == "why")
        .map(|why| format!("{} {}", plain(&why["weight"]), why["cached"]))
        .collect();
    assert_eq!(
        seen.join(", "),
        "5 false, 5 true, 10 false, 3 false, 1 false, 2 false, 10 false, 7 false, 7 false"
    );
}

#[test]
fn a_failed_command_changes_neither_the_query_nor_the_last_pair() {
    let replies = Place::new().replies(&format!("{DETOUR}why a c\nans s from nobody\nassert no answer a b\nedge a r x 0.000000001; edge a r y 1e18\nwhy"));
    assert_eq!(
        replies
            .iter()
            .filter(|reply| !reply["error"].is_null())
            .count(),
        3
    );
    assert_eq!(rows(replies.last().unwrap(), "word weight"), "r/r 5; r 10");
}

#[test]
fn a_copy_is_edited_apart_and_keeps_its_nodes() {
    let replies = Place::new().replies(&format!(
        "{DETOUR}new cut from main; remove a r b; remove b r c; why a b; why a b in main; drop cut; info"
    ));
    assert_eq!(
        [
            &replies[8]["weight"],
            &replies[9]["weight"],
            &replies[11]["graph"]
        ],
        ["inf", "2", "main"]
    );
}

#[test]
fn edges_are_a_set_and_differing_weights_are_parallel() {
    let graph = "edge a r b 2; edge a r b 2.0; edge a r b 3; info; edge a r b 3; edge a r b 4; remove a r b 2; semiring multiplicity\n";
    assert_eq!(rows(&last(&format!("{graph}ans r")), "weight"), "7");
    assert_eq!(
        rows(&last(&format!("{graph}weights off; ans r")), "weight"),
        "2"
    );
    assert_fails(
        &last(&format!("{graph}remove a r b 2")),
        "no such edge of weight 2",
    );
}

#[test]
fn an_overflow_is_an_error_only_where_it_would_be_shown() {
    let graph = "edge a r b 1e19; edge b r c 1e19; edge c r d 1; edge a r d 5; semiring tropical; query r+\n";
    assert_fails(&last(&format!("{graph}ans from a")), "overflows");
    assert_fails(&last(&format!("{graph}bounded a d")), "overflows");
    assert_eq!(
        rows(&last(&format!("{graph}ans from a to d")), "weight"),
        "5"
    );
}

#[test]
fn counting_refuses_fractions_and_takes_any_size() {
    assert_fails(
        &last("edge a r b 0.5; semiring multiplicity; ans r"),
        "`a r b` weighs 0.5; `weights off`",
    );
    let graph = "edge a r a 1000000; semiring multiplicity; query r*\n";
    assert_eq!(
        rows(
            &last(&format!("{graph}sphere outer 1e40 a a limit 1")),
            "weight"
        ),
        format!("1{}", "0".repeat(42))
    );
    assert_eq!(
        rows(
            &last("edge a r a; edge a s a; semiring multiplicity; ans (r|s)*/r/(r|s){40}"),
            "weight"
        ),
        "inf"
    );
}

#[test]
fn a_limit_that_cuts_the_work_short_leaves_the_total_open() {
    assert_eq!(
        [1, 3].map(|limit| last(&format!("{DETOUR}ans limit {limit}"))["total"].clone()),
        [json!(null), json!(3)]
    );
    assert_eq!(
        last(&format!("{DETOUR}count s")),
        json!({"command": "count", "total": 0, "min": null, "max": null, "warnings": ["there is no label `s`, so it matches nothing; did you mean `r`?"]})
    );
}

#[test]
fn a_non_answer_says_where_the_paths_stop_and_what_was_needed() {
    let reply = last("edge a r b; edge b s c; edge x t y; query r/s/(t|^u); why a y");
    assert_eq!(
        reply["stops"],
        json!([{"node": "c", "word": ["r", "s"], "path": ["a", "b", "c"], "needed": ["^u", "t"]}])
    );
}

#[test]
fn limit_governs_the_stops_and_what_it_leaves_out_is_counted() {
    let edges: String = (0..8).map(|n| format!("edge a r x{n}; ")).collect();
    let stops = |limit: &str| {
        let reply = last(&format!("{edges}edge b s c; query r/s; why a c {limit}"));
        let listed = reply["stops"].as_array().unwrap().len();
        (listed, reply["stops_left_out"].as_u64())
    };
    assert_eq!(stops(""), (5, Some(3)));
    assert_eq!(stops("limit 0"), (0, Some(8)));
    assert_eq!(stops("limit 7"), (7, Some(1)));
    assert_eq!(stops("limit all"), (8, None));
}

#[test]
fn k_may_be_a_decimal_between_weights_but_not_negative() {
    let graph = "edge a r a 0.25; edge a s b 20000; semiring tropical; query r*/s; why a b\n";
    assert_eq!(
        last(&format!("{graph}sphere inner 20000.6"))["regex"],
        "r{0,2}/s"
    );
    assert_eq!(
        rows(
            &last(&format!("{graph}sphere outer 21000.01 limit 1")),
            "weight"
        ),
        "21000.25"
    );
    assert_eq!(last(&format!("{graph}stripe 20000.251"))["words"], "0");
    assert_fails(&last(&format!("{graph}stripe -2")), "negative");
}

#[test]
fn rows_come_although_counting_runs_out() {
    let reply = last("edge a r a; edge a s a; query (r|s){0,30}/r/(r|s){30}; why a a limit 2");
    assert_eq!(
        (
            &reply["words"],
            &reply["finite"],
            reply["rows"].as_array().unwrap().len()
        ),
        (&json!(null), &json!(true), 2)
    );
}

#[test]
fn all_of_infinitely_many_is_refused() {
    for command in ["why", "paths"] {
        assert_fails(
            &last(&format!("edge a r a; query r*; {command} a a limit all")),
            "infinitely many",
        );
    }
}

#[test]
fn with_no_time_a_comparison_is_unknown_and_an_assertion_fails() {
    let reply = last(&format!("{DETOUR}set budget 0; assert (a,c) equal (a,b)"));
    assert_eq!(
        (&reply["verdict"], &reply["forward"]["holds"]),
        (&json!("unknown"), &json!(null))
    );
    assert_fails(&reply, "undecided");
}

#[test]
fn angle_brackets_are_part_of_a_name_that_is_no_iri() {
    assert_eq!(
        rows(&last("edge <b> r <urn:x>; ans r from <b>"), "source target"),
        "<b> urn:x"
    );
}

#[test]
fn one_path_for_each_word_is_seen_without_determinizing() {
    let setup = "edge a r a; edge a s a; semiring multiplicity; query (r|s)*/r/(r|s){40}\n";
    assert_eq!(
        (
            &last(&format!("{setup}bounded a a"))["bound"],
            &last(&format!("{setup}stripes a a"))["more"]
        ),
        (&json!("1"), &json!(false))
    );
}

#[test]
fn graphs_are_compared_by_label_name_and_decimal_value() {
    let graphs = "new g; edge a r b 0.5; edge b r c 1.5; edge x A y; new h; edge a r m 2; edge m r c 0; semiring tropical; query _+\n";
    assert_eq!(
        last(&format!("{graphs}compare (a,c) in g (a,c) in h"))["verdict"],
        "equal"
    );
    assert_fails(
        &last(&format!("{graphs}assert (a,b) in g equal (a,m) in h")),
        "r weighs 0.5 on the left and 2 on the right",
    );
}

#[test]
fn a_witness_may_be_thousands_of_letters_long() {
    let reply = last(
        "edge a r a; edge a r b; edge b r b; edge c r d 3000; edge d r d; semiring multiplicity; query _*; compare (a,b) (c,d)",
    );
    assert_eq!(
        [
            &reply["backward"]["witness"]["left"],
            &reply["backward"]["witness"]["right"]
        ],
        ["3001", "3000"]
    );
}

#[test]
fn a_hundred_thousand_edits_and_a_word_that_long() {
    let edges: String = (0..100_000)
        .map(|node| format!("edge n{node} r n{}\n", node + 1))
        .collect();
    let out = Place::new()
        .run(
            &[],
            &format!("{edges}query r*\nwhy n0 n100000\nlineage limit 1"),
        )
        .out;
    assert!(
        out.contains("regex   r{100000}") && out.contains("100,000 of them critical"),
        "{out}"
    );
}

#[test]
fn passing_the_memory_limit_ends_the_command_and_not_the_session() {
    let edges: String = (0..400)
        .map(|node| format!("edge n{} r n{}\n", node % 20, node / 20))
        .collect();
    let replies = Place::new().replies(&format!(
        "{edges}set memory 20MB\nquery r{{50000}}\nwhy n0 n1\ncount r"
    ));
    assert_eq!(
        (&replies[402]["error"]["kind"], &replies[403]["total"]),
        (&json!("memory"), &json!(400))
    );
}

#[test]
fn a_search_that_stops_names_the_limit_that_stopped_it() {
    let warning = |limits: &str| {
        let graph = "edge a r a; edge a s b; semiring tropical; query r*/s";
        let reply = last(&format!("{graph}; {limits}; sphere outer 1e9 a b limit 1"));
        assert_eq!(reply["cut_short"], true);
        plain(&reply["warnings"][0])
    };

    assert_eq!(
        warning("set budget 600; set memory 4MB"),
        "the search ran out of memory after 0 words, and there may be more; \
         `set memory SIZE` allows a larger search"
    );
    assert_eq!(
        warning("set budget 0"),
        "the search ran out after 0 words, and there may be more; \
         `set budget SECONDS` allows a longer search"
    );
}

#[test]
fn the_automaton_of_an_empty_sphere_keeps_its_column_of_weights() {
    let script = format!("{DETOUR}show sphere outer 99 a c");
    let csv = Place::new().run(&["--format", "csv"], &script).out;
    assert_eq!(csv.trim_end(), "from,label,weight,to");
}
