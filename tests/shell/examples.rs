//! Every example script is a snapshot. After a wanted change, `INSTA_UPDATE=always cargo test` rewrites them.

use std::path::Path;

use crate::support::{Place, ROOT};

#[test]
fn each_example_prints_what_it_did() {
    let folders = ["examples", "examples/paper"].map(|folder| Path::new(ROOT).join(folder));
    let scripts = folders
        .iter()
        .flat_map(|folder| folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    for script in scripts.filter(|path| path.extension().is_some_and(|ending| ending == "rpq")) {
        let outcome = Place::new().run(&["--echo", script.to_str().unwrap()], "");
        assert_eq!(outcome.status, 0, "{}: {}", script.display(), outcome.err);
        // How far a search that runs out gets depends on the machine.
        let stable = |line: &&str| {
            !script.ends_with("decidability.rpq") || !line.starts_with(['╭', '╞', '╰', '│'])
        };
        let text = outcome
            .out
            .lines()
            .filter(stable)
            .chain(outcome.err.lines())
            .collect::<Vec<_>>()
            .join("\n");
        insta::assert_snapshot!(script.file_stem().unwrap().to_str().unwrap(), text);
    }
}

#[test]
fn errors_show_their_place_and_what_was_meant() {
    let script = "ans r\nedge Zürich road Bern 2.5\nwyh a b\nwhy Zürich Bern\nans rood from Zurich\nans rood\nans road/.*\nans (road|\n  road{3,1})\n\
        semiring tropcial\nsemiring counting; count road\nsphere -1\nedge a r b far\nuse mian\nload nothing.csv\nwhy \"Bern\nans (road";
    insta::assert_snapshot!(
        Place::new()
            .with("s.rpq", script)
            .run(&["--keep-going", "s.rpq"], "")
            .err
    );
}
