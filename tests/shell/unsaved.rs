//! What a script is told when `save` destroys something, and the mark on edited graphs.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::json;

use crate::support::{Place, assert_fails, plain};

const CLEAN: &str = "source,label,target\na,r,b\n";
const OPERATORS: &str = "source,label,target,operator\na,r,b,SNCF\n";

/// The warnings of a script's last command; `null` if it has none.
fn warnings(place: &Place, script: &str) -> String {
    let reply = place.last(script);
    assert!(reply["error"].is_null(), "{reply}");
    plain(&reply["warnings"])
}

#[test]
fn saving_over_a_loaded_file_names_each_kind_of_loss() {
    let cases = [
        (OPERATORS, "what `load` did not read: operator"),
        (
            "# From the 2024 timetable\nsource,label,target\na,r,b\n",
            "1 skipped row (comments, titles or blank lines)",
        ),
        ("source,label,target\na,r,b\na,r,b\n", "1 repeated row"),
        (
            "source,label,target,weight\na,r,b,0.12345678912\n",
            "the last digits of 1 rounded weight",
        ),
    ];
    for (content, loss) in cases {
        let place = Place::new().with("g.csv", content);
        let told = warnings(&place, "load g.csv; save g.csv");
        assert_eq!(told, format!("saving over g.csv lost {loss}"));
    }
}

#[test]
fn the_file_is_known_by_any_path_and_from_any_graph() {
    let scripts = [
        "load g.csv; save ./in/../g.csv",
        "load g.csv; new copy from g; drop g; save g.csv",
        "load g.csv; save other.csv; save g.csv",
        "load g.csv; load g.csv as labelled label=operator; use g; save g.csv",
        "load g.csv; new other; edge x r y; save g.csv",
        #[cfg(unix)]
        "load g.csv; save link.csv",
        #[cfg(unix)]
        "load link.csv; save g.csv",
    ];
    for script in scripts {
        let place = Place::new().with("g.csv", OPERATORS).with("in/empty", "");
        #[cfg(unix)]
        std::os::unix::fs::symlink("g.csv", place.path().join("link.csv")).unwrap();

        assert!(warnings(&place, script).contains("operator"), "{script}");
    }
}

#[test]
fn saving_another_graph_over_the_file_names_the_one_it_held() {
    let place = Place::new().with("g.csv", CLEAN);
    let told = warnings(&place, "load g.csv; new other; edge x r y; save g.csv");
    assert_eq!(told, "saving over g.csv lost the graph g that it held");
}

#[test]
fn a_save_that_loses_nothing_gives_no_warning() {
    let cases = [
        (CLEAN, "load g.csv; edge b r c; save g.csv"),
        (CLEAN, "load g.csv; new copy from g; save g.csv"),
        (OPERATORS, "load g.csv; save other.csv"),
        (OPERATORS, "load g.csv; save g.csv; edge b r c; save g.csv"),
        (
            OPERATORS,
            "load g.csv; save g.rpqg; load g.rpqg; save g.rpqg",
        ),
        (
            "a,r,b\na,r,b\n",
            "load g.csv duplicates; save h.csv; load h.csv; save h.csv",
        ),
    ];
    for (content, script) in cases {
        let place = Place::new().with("g.csv", content);
        assert_eq!(warnings(&place, script), "null", "{script}");
    }
}

#[test]
fn changes_by_another_program_count_as_a_loss() {
    let place = Place::new().with("g.csv", CLEAN);
    let mut command = place.command();
    command.args(["--format", "json"]).stdin(Stdio::piped());
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();

    writeln!(input, "load g.csv").unwrap();
    replies.next().unwrap().unwrap();
    std::fs::write(place.path().join("g.csv"), format!("{CLEAN}b,r,c\n")).unwrap();
    writeln!(input, "save g.csv").unwrap();
    drop(input);

    assert!(
        replies
            .next()
            .unwrap()
            .unwrap()
            .contains("the changes made to it")
    );
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_read_only_file_is_refused_and_its_graph_stays_marked() {
    let place = Place::new().with("g.csv", OPERATORS);
    let path = place.path().join("g.csv");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();

    let replies = place.replies("load g.csv; edge b r c; save g.csv; graphs");

    assert_fails(&replies[2], "read-only");
    assert!(replies[2]["warnings"].is_null());
    assert_eq!(replies[3]["edited"], json!(["g"]));
    assert_eq!(place.read("g.csv"), OPERATORS);
}

#[test]
fn graphs_lists_those_with_unsaved_edits() {
    let cases = [
        ("edge a r b", ""),
        ("edge b r c; count r", "g"),
        ("remove a r b", "g"),
        ("edge b r c; new copy from g; save h.csv", "g"),
        ("edge b r c; new copy from g; drop g; new g", "copy"),
        ("edge b r c; load g.csv", ""),
    ];
    for (edits, edited) in cases {
        let place = Place::new().with("g.csv", CLEAN);
        let reply = place.last(&format!("load g.csv; {edits}; graphs"));
        assert_eq!(plain(&reply["edited"]), edited, "{edits}");
    }
}

#[test]
fn the_mark_adds_no_column_to_csv() {
    let outcome = Place::new().run(&["--format", "csv"], "edge a r b; graphs");
    assert_eq!(
        outcome.out,
        "graph,nodes,edges,labels,kind,current\nmain,2,1,1,held,true\n"
    );
}
