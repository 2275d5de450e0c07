//! Completion in a small graph.

use super::complete;
use crate::library::Semiring;

const SCRIPT: &str = "edge \"New York\" part-of Newark; edge Newark \"to\" <http://x.org/Nice>; \
    let Park = _; prefix x: <http://x.org/>; info; edge Nuuk r Nuuk";

/// Each line that Tab could make of `line`.
fn completed(line: &str) -> Vec<String> {
    completed_after(SCRIPT, line)
}

fn completed_after(script: &str, line: &str) -> Vec<String> {
    let (start, offers) = complete(line, &crate::testing::session(script).state);
    let kept = &line[..start];
    offers
        .iter()
        .map(|offer| format!("{kept}{offer}"))
        .collect()
}

#[test]
fn offers_follow_the_context() {
    let cases = [
        ("info; stri", "info; stripe | info; stripes"),
        ("why New", "why \"New York\" | why Newark"),
        ("compare (Newark,Nu", "compare (Newark,Nuuk"),
        ("why \"New Y", "why \"New York\""),
        ("ans (r|pa", "ans (r|part-of"),
        ("ans r/P", "ans r/Park"),
        ("query t", "query \"to\""),
        ("ans r f", "ans r from"),
        ("ans r from x:N", "ans r from x:Nice"),
        ("edges Ni", "edges Nice"),
        ("why a b in m", "why a b in main"),
        ("assert (a,b) w", "assert (a,b) weaker"),
        ("sphere outer 3 a Nu", "sphere outer 3 a Nuuk"),
        ("load g.csv header=y", "load g.csv header=yes"),
        ("load Cargo.t", "load Cargo.toml"),
        ("load \"sr", "load \"src/"),
    ];
    for (line, lines) in cases {
        assert_eq!(completed(line).join(" | "), lines);
    }
}

#[test]
fn every_semiring_is_offered() {
    let lines = completed("semiring ");
    for semiring in Semiring::ALL {
        assert!(lines.contains(&format!("semiring {semiring}")));
    }
}

#[test]
fn names_keys_and_kinds_are_offered_in_any_case_whether_or_not_they_are_indexed() {
    let script = "edge Compound::DB01156 binds Gene::1136; node Gene::1136 name=Ärger kind=Gene; \
        node Compound::DB01156 name=Bupropion kind=Compound origin=\"New York\"; \
        node Compost::X1 kind=Gene; node Compote::X2 kind=Gene";
    let cases = [
        ("why bup", "why Bupropion"),
        ("why är", "why Ärger"),
        ("why gene:", "why Gene::1136"),
        ("edges db011", "edges Compound::DB01156"),
        ("edges X", "edges X | edges Compost::X1 | edges Compote::X2"),
        ("ans binds/[ge", "ans binds/[Gene"),
        (
            "ans binds from [not (Gene or ori",
            "ans binds from [not (Gene or origin",
        ),
        ("ans [origin != n", "ans [origin != \"New York\""),
        ("ans [has(bi", "ans [has(binds"),
        ("ans [Gene]/bi", "ans [Gene]/binds"),
        ("node Bupropion or", "node Bupropion origin"),
        ("node Bupropion kind=c", "node Bupropion kind=Compound"),
        ("edge a r b un", "edge a r b undirected"),
    ];
    for script in [script.to_owned(), format!("{script}; info")] {
        for (line, lines) in cases {
            assert_eq!(completed_after(&script, line).join(" | "), lines);
        }
    }
}
