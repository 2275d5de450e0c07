//! Files as people have them.

use std::io::Write;

use crate::support::{Place, ROOT, assert_fails, rows};

const CLEAN: &str = "source,label,target,weight\nZürich,r,NA,2.5\nNA,s,007,1000\n";
const EDGES: &str = "NA s 007 1000; Zürich r NA 2.5";

fn edges(name: &str, content: impl AsRef<[u8]>, options: &str) -> String {
    rows(
        &Place::new()
            .with(name, content)
            .last(&format!("load {name} {options}\nedges")),
        "source label target weight",
    )
}

#[track_caller]
fn refused(name: &str, content: impl AsRef<[u8]>, part: &str) {
    assert_fails(
        &Place::new()
            .with(name, content)
            .last(&format!("set memory 16MB\nload {name}")),
        part,
    );
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn ordinary_tables_read_like_the_clean_one() {
    let body = CLEAN.split_once('\n').unwrap().1;
    let utf16 = |text: String| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let forms: [Vec<u8>; 17] = [
        format!("\u{feff}# exported \"today\n{CLEAN}\n,,,\n# the end").into(),
        utf16(format!(
            "\u{feff}{}",
            CLEAN.replace(',', "\t").replace('\n', "\r\n")
        )),
        utf16(CLEAN.into()),
        encoding_rs::WINDOWS_1252
            .encode(&CLEAN.replace(',', ";").replace('.', ","))
            .0
            .into(),
        CLEAN.replace('\n', "\r").into(),
        format!("sep=|\n{}", CLEAN.replace(',', "|")).into(),
        CLEAN.replace(',', "   ").into(),
        format!("Routes from Zürich to the sea\n\n{CLEAN}").into(),
        "Cost (EUR) , note , \"To\" , From , Relation\n \
         \"2,5\" , \"a, \"\"b\"\"\" , NA , Zürich , r\n1e3,,007,NA,s"
            .into(),
        body.into(),
        format!(":START_ID(City),:TYPE,:END_ID(City),weight:float\n{body}").into(),
        format!("#subject,predicate,object,distance_km\n{body}").into(),
        "subject,object,relation,predicate,weight\n\
         Zürich,NA,x,r,2.50\nNA,007,x,s,\"1,000.0\""
            .into(),
        "Source,Target,Type,Label,Weight\n\
         Zürich,NA,Directed,r,2.5\nNA,007,Directed,s,1000.0"
            .into(),
        [CLEAN, CLEAN].concat().into(),
        gzipped(CLEAN.as_bytes()),
        [
            gzipped(&CLEAN.as_bytes()[..30]),
            gzipped(&CLEAN.as_bytes()[30..]),
        ]
        .concat(),
    ];
    for form in forms {
        assert_eq!(
            edges("g.csv", &form, ""),
            EDGES,
            "{}",
            String::from_utf8_lossy(&form)
        );
    }
}

#[test]
fn other_shapes_and_options() {
    let cases = [
        ("g.txt", "# FromNodeId\tToNodeId\n1\t2\n", "", "1 edge 2 1"),
        ("g.txt", "% sym unweighted\n% 1 2\n1 2\n", "", "1 edge 2 1"),
        ("g.txt", "a b 2\nb c 0.5\n", "", "a edge b 2; b edge c 0.5"),
        (
            "g.tsv",
            "1\tnear\t2\nx\tname\t\"chat\"@fr\n",
            "",
            "1 near 2 1; x name \"chat\"@fr 1",
        ),
        (
            "g.csv",
            "New York,Los Angeles\n",
            "undirected",
            "Los Angeles edge New York 1; New York edge Los Angeles 1",
        ),
        (
            "g.csv",
            "Source,Target,Type\na,b,Undirected\nb,c,Directed\n",
            "",
            "a edge b 1; b edge a 1; b edge c 1",
        ),
        ("g.csv", "a,r,b\na,r,b\n", "duplicates", "a r b 1; a r b 1"),
        (
            "g.csv",
            "1,2,3\n",
            "source=2 target=1 weight=3",
            "2 edge 1 3",
        ),
        (
            "g.csv",
            "who,how,whom,weight\na,r,b,9\n",
            "source=who label=2 target=WHOM weight=none",
            "a r b 1",
        ),
        (
            "g.csv",
            "source,label,target\n",
            "header=no",
            "source label target 1",
        ),
        (
            "g.csv",
            "source,target\n#tag,b\n",
            "comments=no",
            "#tag edge b 1",
        ),
        (
            "g.csv",
            "source;target;weight\na;b;1,250\n",
            "decimal=point",
            "a edge b 1250",
        ),
        ("g.dat", "a:b\n", "separator=: format=csv", "a edge b 1"),
        ("g.sif", "a pp b c\nd\n", "", "a pp b 1; a pp c 1"),
    ];
    for (name, content, options, wanted) in cases {
        assert_eq!(edges(name, content, options), wanted, "{content}");
    }
}

#[test]
fn load_says_what_it_took_merged_and_skipped() {
    let out = Place::new()
        .with("g.csv", "Title\nfrom,airline,to,cost\na,x,b,1\na,y,b,1\n\n")
        .run(&["g.csv"], "")
        .out;
    for part in [
        "source    from (column 1)",
        "ignored   airline (column 2)",
        "1 repeated row merged, 2 rows skipped",
        "label=airline",
    ] {
        assert!(out.contains(part), "{out}");
    }
}

#[test]
fn a_doubt_shows_the_line_that_settles_it() {
    refused(
        "g.csv",
        "1,2,3\n2,3,4\n",
        "`load g.csv source=1 target=2 weight=3`",
    );
    refused(
        "g.csv",
        "a,b,knows\nb,c,likes\n",
        "`load g.csv source=1 target=2 label=3`",
    );
    refused(
        "g.csv",
        "who,how,whom,much\na,r,b,1\n",
        "`load g.csv source=who label=how target=whom weight=much`",
    );
    refused(
        "g.csv",
        "source,target,cost,distance\na,b,1,2\n",
        "`load g.csv weight=distance`",
    );
    refused(
        "g.csv",
        "source;target;weight\na;b;1,250\n",
        "`load g.csv decimal=comma`",
    );
    refused(
        "g.csv",
        "source;target;weight\na;b;1.250\nb;c;2,5\n",
        "`1.250`",
    );
    refused(
        "g.csv",
        encoding_rs::WINDOWS_1251.encode("Москва,Тверь").0,
        "`load g.csv encoding=windows-1251`",
    );
    refused(
        "g.csv",
        "person,friend\na,b\nb,c\nc,d\nd,a\na,c\n",
        "`load g.csv source=person target=friend`",
    );
    refused(
        "g.csv",
        "source,target\n#tag,b\n",
        "`load g.csv comments=no`",
    );
    refused("g.csv", b"source,target\n\xc3\xa9,b\n\xe9,c\n", "line 3");
}

#[test]
fn faults_name_the_file_line_and_value() {
    for (row, part) in [
        ("x,r", "`x,r` is a short row"),
        ("x,r,y,-1", "the weight `-1` is negative"),
        ("x,r,y,far", "the weight `far`"),
        ("x,r,y,2,5", "`x,r,y,2,5` has 5 cells"),
        (",r,y,1", "`,r,y,1` has no source"),
        ("\"x,r,y,1\nz,r,y,1", "a quote opens"),
    ] {
        refused(
            "g.csv",
            format!("{CLEAN}{row}\n"),
            &format!("g.csv: line 4: {part}"),
        );
    }
    refused("g.csv", "\n# nothing\n", "empty");
    refused("g.xlsx", b"PK\x03\x04", "export it as CSV");
    refused("g.ttl", "<a> <b> <c> .\n<a> <b> .\n", "line 2");
    refused("g.csv.gz", &gzipped(CLEAN.as_bytes())[..40], "g.csv.gz");
}

#[test]
fn sizes_have_limits_that_follow_the_memory_setting() {
    refused(
        "g.csv",
        format!("a,{}", "b".repeat(2 << 20)),
        "line 1 passes the limit of 1 MB",
    );
    let comments = gzipped(format!("#{}\n", "-".repeat(100_000)).repeat(100).as_bytes());
    refused(
        "g.csv.gz",
        [gzipped(CLEAN.repeat(3).as_bytes()), comments.repeat(30)].concat(),
        "16 times the memory limit",
    );
}

#[test]
fn rdf_in_each_syntax_gives_the_same_graph() {
    let triple =
        "<http://x.org/a> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://x.org/B>";
    let xml = r#"<!DOCTYPE r [<!ENTITY x "http://x.org/">]>
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="&x;">
        <x:B rdf:about="&x;a"/></rdf:RDF>"#;
    let turtle = "@prefix x: <http://x.org/> . x:a a x:B .";
    for (name, content) in [
        ("g.nt", &*format!("{triple} .")),
        ("g.nq", &format!("{triple} <http://x.org/g> .")),
        ("g.trig", &format!("{{ {triple} }}")),
        ("g.ttl", turtle),
        ("g.txt", turtle),
        ("g.xml", xml),
    ] {
        assert_eq!(
            rows(
                &Place::new()
                    .with(name, content)
                    .last(&format!("load {name}; ans a from a")),
                "source target"
            ),
            "http://x.org/a http://x.org/B",
            "{name}"
        );
    }
}

#[test]
fn rdf_terms_are_typed_in_full_by_prefix_or_by_local_name() {
    let place = Place::new().with(
        "g.ttl",
        "@prefix x: <http://x.org/> . @prefix y: <http://y.org#> . \
         x:n x:p y:n, \"chat\"@fr, \"plain\", 7, [] .",
    );
    let total = |ends: &str| place.last(&format!("load g.ttl; count p {ends}"))["total"].clone();
    assert_eq!(
        [
            "from x:n",
            "to <http://y.org#n>",
            "to \"chat\"@fr",
            "to \"plain\"",
            "to \"7\"^^xsd:integer",
            "to _:anon1"
        ]
        .map(total),
        [5, 1, 1, 1, 1, 1]
    );
    assert_fails(
        &place.last("load g.ttl; count p from n"),
        "<http://x.org/n>, <http://y.org#n>",
    );
    assert!(
        place
            .run(&["g.ttl", "-c", "ans p"], "")
            .out
            .contains("│ x:n    │ y:n ")
    );
}

#[test]
fn xml_entities_are_neither_fetched_nor_expanded_without_bound() {
    let laughs: String = (1..12)
        .map(|level| {
            format!(
                "<!ENTITY e{level} \"{}\">",
                format!("&e{};", level - 1).repeat(10)
            )
        })
        .collect();
    let rdf = |entities: &str| {
        format!(
            "<!DOCTYPE r [{entities}]>\
             <rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\
             <rdf:Description><rdf:value>&e11;</rdf:value></rdf:Description></rdf:RDF>"
        )
    };
    refused(
        "g.rdf",
        rdf(&format!("<!ENTITY e0 \"ha\">{laughs}")),
        "the limit is 2048 bytes",
    );
    refused(
        "g.rdf",
        rdf("<!ENTITY e11 SYSTEM \"g.rdf\">"),
        "not valid RDF/XML",
    );
    refused(
        "g.graphml",
        format!(
            "<!DOCTYPE g [<!ENTITY e0 \"ha\">{laughs}]>\
             <graphml><graph><node id='a'><data key='k'>&e11;</data></node></graph></graphml>"
        ),
        "never expanded",
    );
}

#[test]
fn graphml_takes_names_labels_weights_and_directions_from_attributes() {
    let document = "<graphml><key id='n' for='node' attr.name='city'/>\
        <key id='k' for='edge' attr.name='kind'><default>road</default></key>\
        <key id='w' for='edge' attr.name='weight'/>\
        <graph edgedefault='undirected'>\
        <edge source='1' target='2'><data key='w'>2.5</data></edge>\
        <edge source='2' target='2' directed='true'><data key='k'>R&amp;D</data></edge>\
        <node id='1'><data key='n'>Bern</data></node>\
        <node id='2'><data key='n'><![CDATA[Thun]]></data></node></graph></graphml>";
    assert_eq!(
        edges("g.graphml", document, ""),
        "1 edge 2 2.5; 2 edge 1 2.5; 2 edge 2 1"
    );
    assert_eq!(
        edges("g.graphml", document, "node=city label=kind weight=none"),
        "Bern road Thun 1; Thun R&D Thun 1; Thun road Bern 1"
    );
    assert_fails(
        &Place::new()
            .with("g.graphml", document.replace("Thun", "Bern"))
            .last("load g.graphml node=city"),
        "both be named `Bern`",
    );
}

#[test]
fn a_version_1_snapshot_opens_whole() {
    let replies = Place::new().replies(&format!(
        "load \"{ROOT}/tests/fixtures/version-1.rpqg\"; edges; nodes; ans x:r from x:a"
    ));
    assert_eq!(
        rows(&replies[1], "source label target weight"),
        "Zürich s http://x.org/a inf; http://x.org/a http://x.org/r Zürich 2.5; \
         http://x.org/a http://x.org/r Zürich 70000"
    );
    assert_eq!(
        (rows(&replies[2], "node"), &replies[3]["total"]),
        ("Zürich; alone; http://x.org/a".into(), &1.into())
    );
}

#[test]
fn a_snapshot_can_be_saved_over_while_it_is_open() {
    let reply = Place::new().last(
        "edge a r b; save g.rpqg; load g.rpqg; new h from g; edge b r c; \
         save g.rpqg; load g.rpqg as k; use g; ans r+",
    );
    assert_eq!(rows(&reply, "source target"), "a b");
}
