//! Flags, scripts and exit codes.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Place, assert_fails, plain};

#[test]
fn the_exit_status_tells_success_failure_and_a_wrong_call() {
    let status = |arguments: &[&str]| Place::new().run(arguments, "").status;
    assert_eq!(status(&["-c", "edge a r b; quit; nonsense"]), 0);
    assert_eq!(status(&["-c", "nonsense"]), 1);
    assert_eq!(status(&["missing.rpq"]), 1);
    assert_eq!(status(&["--format", "xml"]), 2);
}

#[test]
fn a_script_stops_at_its_first_error_unless_told_to_go_on() {
    let script = "echo one\nnonsense\necho two";

    let stopped = Place::new().run(&[], script);
    assert_eq!(stopped.status, 1);
    assert_eq!(stopped.out, "one\n");
    assert!(stopped.err.contains("<stdin>:2:1"));

    let continued = Place::new().run(&["--keep-going"], script);
    assert_eq!(continued.status, 1);
    assert_eq!(continued.out, "one\ntwo\n");
}

#[test]
fn paths_in_a_script_are_relative_to_it() {
    let place = Place::new()
        .with("in/g.csv", "a,r,b")
        .with("in/deeper/s.rpq", "\u{feff}load ../g.csv\r\n")
        .with("in/t.rpq", "source deeper/s.rpq");

    let outcome = place.run(&["in/t.rpq", "--format", "csv", "-c", "ans r"], "");
    assert_eq!(outcome.out, "source,target,weight\na,b,true\n");
}

#[test]
fn a_sourced_script_that_fails_is_undone() {
    let place = Place::new().with("bad.rpq", "edge x r y; semiring fuzzy; nonsense");

    let outcome = place.run(&["-c", "edge a r b; source bad.rpq"], "");
    assert_eq!(outcome.status, 1);
    assert!(outcome.err.contains("bad.rpq:1:29"));
    assert!(outcome.err.contains("as it was before"));
}

#[test]
fn a_script_cannot_source_itself() {
    let place = Place::new().with("loop.rpq", "source loop.rpq");
    assert_fails(&place.replies("source loop.rpq")[0], "sources itself");
}

#[test]
fn step_shows_comments_as_narration() {
    let place = Place::new().with("s.rpq", "# First this.\necho hi");
    let outcome = place.run(&["--step", "s.rpq"], "\n");
    assert_eq!(outcome.out, "First this.\nrpq> echo hi\nhi\n");
}

#[test]
fn scripts_never_read_the_init_file() {
    let place = Place::new().with(".config/rpq/init.rpq", "semiring fuzzy");
    assert_eq!(place.last("semiring")["semiring"], "boolean");
}

#[test]
fn help_names_every_semiring_that_can_be_chosen() {
    let place = Place::new();
    let details = plain(&place.last("help semiring")["details"]);
    let refusal = plain(&place.last("semiring none")["error"]["message"]);

    let names = refusal.split(['(', ')']).nth(1).unwrap();
    for name in names.split(", ").chain(["counting"]) {
        assert!(details.contains(name), "{name}");
    }
}

#[test]
fn the_tutorial_runs_anywhere_and_leaves_the_session_alone() {
    let outcome = Place::new().run(&["-c", "new mine; tutorial; info"], "");
    assert_eq!(outcome.status, 0);
    assert!(outcome.out.contains("has stronger reasons"));
    assert!(outcome.out.contains("graph   mine"));
}

#[test]
fn timing_is_a_json_field_and_otherwise_stays_off_the_output() {
    let json = Place::new().run(&["--timing", "--format", "json"], "echo hi");
    let reply: serde_json::Value = serde_json::from_str(&json.out).unwrap();
    assert!(reply["elapsed_ms"].is_f64());

    let table = Place::new().run(&["--timing"], "echo hi");
    assert_eq!(table.out, "hi\n");
    assert!(table.err.contains(" ms)"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let link = |node| format!("n{node},r,n{}\n", node + 1);
    let chain: String = (0..2000).map(link).collect();
    let place = Place::new().with("g.csv", chain);

    for format in ["table", "json", "csv"] {
        let mut command = place.command();
        command.args(["g.csv", "--format", format, "-c", "ans r*"]);
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();

        let mut pipe = child.stdout.take().unwrap();
        pipe.read_exact(&mut [0; 5000]).unwrap();
        drop(pipe);

        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{format}");
        assert!(
            !String::from_utf8_lossy(&output.stderr).contains("error"),
            "{format}"
        );
    }
}
