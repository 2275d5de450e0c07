//! Each format and picture, with names that try to be more than text.

use quick_xml::events::Event;

use crate::support::{Place, assert_fails};

const HOSTILE: &str = r#"
    edge "=1+1" "a|b_c" "<b>&\"x\"\\N" 1234.5
    edge "\u{1b}[2J\u{9b}" r "$\\input{x}%" 2
    semiring tropical
"#;

/// A script that joins `a` to each of `count` nodes.
fn star(count: usize) -> String {
    (0..count)
        .map(|node| format!("edge a r n{node}\n"))
        .collect()
}

/// Reads the whole file, so it also sees that the XML is well formed.
fn count_rectangles(svg: &str) -> u64 {
    let mut reader = quick_xml::Reader::from_str(svg);
    let mut count = 0;
    loop {
        match reader.read_event().unwrap() {
            Event::Eof => return count,
            Event::Empty(element) if element.name().into_inner() == "rect" => count += 1,
            _ => {}
        }
    }
}

#[test]
fn every_format_keeps_names_as_text() {
    let script = format!(r#"{HOSTILE}ans _; count; why "=1+1" "<b>&\"x\"\\N""#);
    for format in ["table", "json", "csv", "markdown", "latex"] {
        let shown = Place::new().run(&["--format", format], &script).out;
        assert!(!shown.contains(['\u{1b}', '\u{9b}']), "{format}");
        insta::assert_snapshot!(format, shown);
    }
}

#[test]
fn colour_is_for_terminals_unless_forced() {
    let has_colour = |flags: &[&str]| {
        let outcome = Place::new().run(flags, "edge a r b; ans r");
        outcome.out.contains('\u{1b}')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&["--color", "always"]));
    assert!(!has_colour(&["--color", "always", "--format", "json"]));
}

#[test]
fn a_long_table_streams_every_row() {
    let out = Place::new().run(&[], &format!("{}ans r", star(1500))).out;

    let rows = out.lines().filter(|line| line.starts_with("a "));
    assert_eq!(rows.count(), 1500);
    assert!(out.ends_with("1,500 answers.\n"));
}

#[test]
fn pictures_are_well_formed_and_escaped() {
    let place = Place::new();
    let subjects = [
        "graph",
        "graph a b",
        "lineage a b",
        "query",
        "product a b",
        "product b a",
        "sphere 3 a b",
        "stripe 2 a b",
        "mask 3",
        "classes",
    ];
    for subject in subjects {
        let drawn = place.last(&format!(
            "{HOSTILE}edge a r a; edge a s b; query _+; draw {subject} p.dot; draw {subject} p.svg"
        ));
        let svg = place.read("p.svg");

        assert!(
            count_rectangles(&svg) > drawn["nodes"].as_u64().unwrap(),
            "{subject}"
        );
        for unwanted in ["<b>", "NaN", "\u{1b}"] {
            assert!(!svg.contains(unwanted), "{subject}: {unwanted}");
        }
    }

    place.last(&format!("{HOSTILE}draw graph g.dot"));
    assert!(place.read("g.dot").contains(r#"label="<b>&amp;\"x\"\\N""#));
}

#[test]
fn a_picture_too_large_to_read_is_refused_with_advice() {
    let graph = Place::new().last(&format!("{}draw graph g.svg", star(100)));
    assert_fails(&graph, "draw lineage");

    let mask = Place::new().last("draw mask 18446744073709551615 m.svg");
    assert_fails(&mask, "smaller K");
}
