//! Tests on nodes, sets of nodes and `rank`, as they are typed.

use crate::support::{Place, assert_fails, plain, rows};

const STAFF: &str = r#"@prefix : <http://e/> .
    :lea a :Pilot ; :age 31 ; :born :Oslo ; :motto "Fly \"high\""@en .
    :tom a :Pilot , :Cook ; :age 9 ; :born :Rome .
    :Oslo :in :Norway ; :low -2.5 ."#;

const CHAIN: &str = "edge a r b 1; edge b r c 2; edge c within d 4; semiring tropical\n";

#[test]
fn rdf_gives_kinds_and_keys() {
    let place = Place::new().with("staff.ttl", STAFF);
    for (test, wanted) in [
        ("Pilot and not :Cook", "lea"),
        ("age>10", "lea"),
        ("kind!=Pilot", "tom"),
        ("low<-1", "Oslo"),
        ("born=Rome", "tom"),
        (r#"motto~"\"HIGH""#, "lea"),
        ("has(born/in* to Norway)", "lea"),
        ("has(^born/[Cook])", "Rome"),
        ("id=Oslo", "Oslo"),
    ] {
        let reply = place.last(&format!("load staff.ttl\nans [{test}]"));
        assert_eq!(rows(&reply, "source"), format!("http://e/{wanted}"));
    }

    let replies = place.replies("load staff.ttl\nans [agee>1]\nans [Pilott]");
    assert_fails(&replies[1], "`age`");
    assert!(plain(&replies[2]["warnings"]).contains("`Pilot`"));
}

#[test]
fn a_faulty_test_is_refused_at_its_place() {
    let too_deep = format!("ans [{}A]", "not ".repeat(100_000));
    for (command, message) in [
        ("ans [size==9]", "expected a value"),
        ("ans [A B]", "`and`, `or` or `]`"),
        ("ans r from [size>=]", "expected a value"),
        ("ans r to [A and ]", "expected a kind"),
        ("ans [A", "never closed"),
        ("ans r from (a b)", "`,` or `)`"),
        ("rank r within -1", "negative"),
        (&too_deep, "nests too deep"),
    ] {
        let reply = Place::new().last(&format!("{CHAIN}{command}"));
        assert_fails(&reply, message);
        assert!(reply["error"]["column"].is_number());
    }
}

#[test]
fn names_win_over_tests_and_keywords() {
    let script = format!("{CHAIN}edge [x] r a; edge [y r a\n");
    for (command, wanted) in [
        ("ans r from [x]", "[x] a"),
        ("ans r from [y limit 5", "[y a"),
        ("rank r/within", "b d"),
        ("rank r within within 6", "b d"),
        ("rank r+ within 1 from a", "a b"),
    ] {
        let reply = Place::new().last(&format!("{script}{command}"));
        assert_eq!(rows(&reply, "source target"), wanted);
    }
}

#[test]
fn the_cache_tells_tests_apart_and_a_stop_names_its_test() {
    let script = "let Out = r; query r/[has(Out)]; why a b; query r/[not has(Out)]; why a b";
    let reply = Place::new().last(&format!("{CHAIN}{script}"));
    assert_eq!(reply["cached"], false);
    assert!(reply.to_string().contains("[not has(r)]"));
}
