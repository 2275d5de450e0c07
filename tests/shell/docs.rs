//! The manual against the program.

use crate::support::{Place, ROOT, plain};

fn document(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{name}")).unwrap()
}

/// Runs an example on the tutorial's graph. `attach` has no server here, so it need only parse.
fn check(example: &str) {
    let tutorial = document("examples/tutorial.rpq");
    let setup: String = tutorial
        .lines()
        .filter(|line| line.starts_with("edge ") || *line == "new trips")
        .map(|line| format!("{line}\n"))
        .collect();
    let runnable = if example.starts_with("attach") {
        format!("{example} timeout=never")
    } else {
        example.into()
    };
    let outcome = Place::new()
        .with("more.rpq", "info")
        .run(&[], &format!("{setup}query _+\n{runnable}\n"));
    let is_expected = if example.starts_with("attach") {
        outcome.err.contains("`timeout=` takes") || outcome.err.contains("built without")
    } else {
        outcome.status == 0 && outcome.err.is_empty()
    };
    assert!(is_expected, "{example}: {}", outcome.err);
}

#[test]
fn each_command_has_help_and_an_example_that_runs_and_stands_in_the_grammar() {
    let (grammar, commands) = (
        document("grammar.md").replace("\\|", "|"),
        Place::new().last("help"),
    );
    for command in commands["rows"].as_array().unwrap() {
        let help = Place::new().last(&format!("help {}", plain(&command["name"])));
        let (usage, example) = (plain(&help["usage"]), plain(&help["example"]));
        assert!(
            grammar.contains(&format!("`{usage}`")) && grammar.contains(&format!("`{example}`")),
            "grammar.md lacks {usage} or {example}"
        );
        check(&example);
    }
}

#[test]
fn the_grammars_queries_parse() {
    let grammar = document("grammar.md");
    let section = grammar
        .split("\n## ")
        .find(|section| section.starts_with("Queries"))
        .unwrap();
    let examples: Vec<String> = section
        .lines()
        .filter_map(|line| {
            Some(
                line.strip_suffix("` |")?
                    .rsplit_once("| `")?
                    .1
                    .replace("\\|", "|"),
            )
        })
        .collect();
    assert!(examples.len() >= 8);
    examples
        .iter()
        .for_each(|query| check(&format!("let Ground = train|bus; ans {query}")));
}

#[test]
fn the_readmes_transcript_is_real_and_its_examples_are_all_listed() {
    let readme = document("README.md");
    let blocks = readme.split("```console\n").skip(1);
    let transcripts: Vec<&str> = blocks
        .map(|block| block.split("```").next().unwrap())
        .collect();
    let examples = ["medicines", "travel"];
    assert_eq!(transcripts.len(), examples.len());

    for (example, transcript) in examples.iter().zip(transcripts) {
        let script = format!("{ROOT}/examples/{example}.rpq");
        let replay = Place::new().run(&["--echo", &script], "").out;
        assert!(replay.contains(transcript), "{replay}");
    }

    for folder in ["examples", "examples/paper"] {
        let names = std::fs::read_dir(format!("{ROOT}/{folder}"))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names
            .filter(|name| name.ends_with(".rpq"))
            .for_each(|name| assert!(readme.contains(&name), "{name}"));
    }
}
