//! Each format and picture, with names that try to be more than text.

use crate::support::{Place, assert_fails};

const HOSTILE: &str = r#"edge "=1+1" "a|b_c" "<b>&\"x\"\\N" 1234.5; edge "\u{1b}[2J\u{9b}" r "$\\input{x}%" 2; semiring tropical; "#;

fn shown(format: &str) -> String {
    Place::new()
        .run(
            &["--format", format],
            &format!("{HOSTILE}ans _; count; why \"=1+1\" \"<b>&\\\"x\\\"\\\\N\""),
        )
        .out
}

#[test]
fn every_format_keeps_names_as_text() {
    for format in ["table", "json", "csv", "markdown", "latex"] {
        assert!(!shown(format).contains(['\u{1b}', '\u{9b}']), "{format}");
        insta::assert_snapshot!(format, shown(format));
    }
}

#[test]
fn colour_is_for_terminals_unless_forced() {
    let has_colour = |flags: &[&str]| {
        Place::new()
            .run(flags, "edge a r b; ans r")
            .out
            .contains('\u{1b}')
    };
    assert_eq!(
        [
            has_colour(&[]),
            has_colour(&["--color", "always"]),
            has_colour(&["--color", "always", "--format", "json"])
        ],
        [false, true, false]
    );
}

#[test]
fn a_long_table_streams_every_row() {
    let script: String = (0..1500)
        .map(|node| format!("edge a r n{node}\n"))
        .collect();
    let out = Place::new().run(&[], &format!("{script}ans r")).out;
    assert!(
        out.lines().filter(|line| line.starts_with("a ")).count() == 1500
            && out.ends_with("1,500 answers.\n")
    );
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
        let (mut reader, mut boxes) = (quick_xml::Reader::from_str(&svg), 0);
        loop {
            match reader.read_event().unwrap() {
                quick_xml::events::Event::Eof => break,
                quick_xml::events::Event::Empty(element)
                    if element.name().into_inner() == "rect" =>
                {
                    boxes += 1
                }
                _ => {}
            }
        }
        assert!(
            boxes > drawn["nodes"].as_u64().unwrap()
                && !svg.contains("<b>")
                && !svg.contains("NaN")
                && !svg.contains('\u{1b}'),
            "{subject}"
        );
    }
    place.last(&format!("{HOSTILE}draw graph g.dot"));
    assert!(place.read("g.dot").contains(r#"label="<b>&amp;\"x\"\\N""#));
}

#[test]
fn a_picture_too_large_to_read_is_refused_with_advice() {
    let script: String = (0..100).map(|node| format!("edge a r n{node}\n")).collect();
    assert_fails(
        &Place::new().last(&format!("{script}draw graph g.svg")),
        "draw lineage",
    );
    assert_fails(
        &Place::new().last("draw mask 18446744073709551615 m.svg"),
        "smaller K",
    );
}
