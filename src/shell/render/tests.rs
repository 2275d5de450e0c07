//! Long weights and fractions in each format.

use super::{Surface, Trailer, renderer};
use crate::shell::present::{Cell, Column};
use crate::shell::syntax::Style;

const WEIGHTS: [&str; 5] = [
    "1200",
    "0.5",
    "1000/3",
    "0.3333333333333333",
    "0.00000000000000002",
];

fn rendered(style: Style) -> String {
    let mut out = Vec::new();
    let mut side = Vec::new();
    let mut report = renderer(style, "ans", Surface::default(), &mut out, &mut side);

    report
        .table(Some("rows"), &[Column::new("weight")])
        .unwrap();
    for weight in WEIGHTS {
        report.row(&[Cell::Amount(weight.into())]).unwrap();
    }
    report.finish(Trailer::default()).unwrap();

    drop(report);
    String::from_utf8(out).unwrap()
}

#[test]
fn a_table_rounds_and_lines_up_the_units() {
    let expected = "\
╭─────────────────╮
│          weight │
╞═════════════════╡
│ 1,200           │
│     0.5         │
│  1000/3         │
│    ≈0.333333333 │
│     2e-17       │
╰─────────────────╯
";
    assert_eq!(rendered(Style::Table), expected);
}

#[test]
fn markup_marks_what_it_rounds() {
    assert!(rendered(Style::Markdown).contains("| 1000/3 |\n| ≈0.333333333 |\n"));
    assert!(rendered(Style::Latex).contains("1000/3 \\\\\n$\\approx$0.333333333 \\\\\n"));
}

#[test]
fn json_and_csv_stay_exact() {
    assert_eq!(
        rendered(Style::Csv),
        format!("weight\n{}\n", WEIGHTS.join("\n"))
    );

    let reply: serde_json::Value = serde_json::from_str(&rendered(Style::Json)).unwrap();
    for (row, weight) in WEIGHTS.into_iter().enumerate() {
        assert_eq!(reply["rows"][row]["weight"], weight);
    }
}
