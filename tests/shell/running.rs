//! Flags, scripts and exit codes.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Place, assert_fails};

#[test]
fn the_exit_status_tells_success_failure_and_a_wrong_call() {
    let status = |arguments: &[&str]| Place::new().run(arguments, "").status;
    assert_eq!(
        [
            status(&["-c", "edge a r b; quit; nonsense"]),
            status(&["-c", "nonsense"]),
            status(&["missing.rpq"]),
            status(&["--format", "xml"])
        ],
        [0, 1, 1, 2]
    );
}

#[test]
fn a_script_stops_at_its_first_error_unless_told_to_go_on() {
    let [stopped, continued] = [&[][..], &["--keep-going"]]
        .map(|flags| Place::new().run(flags, "echo one\nnonsense\necho two"));
    assert_eq!(
        [
            (stopped.status, stopped.out.as_str()),
            (continued.status, &continued.out)
        ],
        [(1, "one\n"), (1, "one\ntwo\n")]
    );
    assert!(stopped.err.contains("<stdin>:2:1"));
}

#[test]
fn paths_in_a_script_are_relative_to_it() {
    let place = Place::new()
        .with("in/g.csv", "a,r,b")
        .with("in/deeper/s.rpq", "\u{feff}load ../g.csv\r\n")
        .with("in/t.rpq", "source deeper/s.rpq");
    assert_eq!(
        place
            .run(&["in/t.rpq", "--format", "csv", "-c", "ans r"], "")
            .out,
        "source,target,weight\na,b,true\n"
    );
}

#[test]
fn a_sourced_script_that_fails_is_undone_and_cannot_source_itself() {
    let place = Place::new()
        .with("bad.rpq", "edge x r y; semiring fuzzy; nonsense")
        .with("loop.rpq", "source loop.rpq");
    let outcome = place.run(&["-c", "edge a r b; source bad.rpq"], "");
    assert!(
        outcome.status == 1
            && outcome.err.contains("bad.rpq:1:29")
            && outcome.err.contains("as it was before")
    );
    assert_fails(&place.replies("source loop.rpq")[0], "sources itself");
}

#[test]
fn step_shows_comments_as_narration() {
    assert_eq!(
        Place::new()
            .with("s.rpq", "# First this.\necho hi")
            .run(&["--step", "s.rpq"], "\n")
            .out,
        "First this.\nrpq> echo hi\nhi\n"
    );
}

#[test]
fn scripts_never_read_the_init_file() {
    assert_eq!(
        Place::new()
            .with(".config/rpq/init.rpq", "semiring fuzzy")
            .last("semiring")["semiring"],
        "boolean"
    );
}

#[test]
fn the_tutorial_runs_anywhere_and_leaves_the_session_alone() {
    let outcome = Place::new().run(&["-c", "new mine; tutorial; info"], "");
    assert!(
        outcome.status == 0
            && outcome.out.contains("has stronger reasons")
            && outcome.out.contains("graph   mine"),
        "{}",
        outcome.out
    );
}

#[test]
fn timing_is_a_json_field_and_otherwise_stays_off_the_output() {
    let [json, table] = ["json", "table"]
        .map(|format| Place::new().run(&["--timing", "--format", format], "echo hi"));
    assert!(serde_json::from_str::<serde_json::Value>(&json.out).unwrap()["elapsed_ms"].is_f64());
    assert!(table.out == "hi\n" && table.err.contains(" ms)"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let place = Place::new().with(
        "g.csv",
        (0..2000)
            .map(|node| format!("n{node},r,n{}\n", node + 1))
            .collect::<String>(),
    );
    for format in ["table", "json", "csv"] {
        let mut child = place
            .command()
            .args(["g.csv", "--format", format, "-c", "ans r*"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 5000])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("error"),
            "{format}"
        );
    }
}
