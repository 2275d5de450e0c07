//! Readers on hostile bytes, and writers against readers.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{load, save};
use crate::engine::graph::{Builder, Edge, IndexedGraph, Prefixes};
use crate::io::reading::{Column, LoadOptions};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::testing::seeded;

const ENDINGS: [&str; 10] = [
    "csv", "txt", "sif", "ttl", "nt", "nq", "trig", "rdf", "graphml", "rpqg",
];
const SAMPLES: [&str; 8] = [
    "sep=;\n# note\nSource;Type;Target;Weight\n\"a\"\"b\";Undirected;é;2,5\r\n",
    "\"from\" \"to\"\n\"1\" \"a\" NA\n\"to\" \"from\"\n\"2\" \"b\" \"c\"\n",
    ",gene_A,gene_B,x\n0,a,b,1\n1,b,c,2\n",
    ":START_ID(A),:END_ID(B)\n1,2\n",
    "a r b c\nd\n",
    "@prefix x: <http://x/> .\nx:a x:r [ x:s \"é\"@fr ], (1 2.5) .\n",
    "<?xml version='1.0'?><!DOCTYPE r [<!ENTITY x \"http://x/\">]>\
     <rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:x='&x;'>\
     <x:A rdf:about='&x;a'><x:r>é</x:r></x:A></rdf:RDF>",
    "<graphml><key id='w' for='edge' attr.name='weight'><default>2</default></key><graph>\
     <node id='a'/><edge source='a' target='é'><data key='w'>1&#46;5</data></edge></graph>\
     </graphml>",
];

fn load_with(bytes: &[u8], ending: &str, options: &LoadOptions) -> Result<IndexedGraph> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("g.{ending}"));
    std::fs::write(&path, bytes).unwrap();
    Ok(load(&path, options, &Budget::default())?.graph)
}

fn load_bytes(bytes: &[u8], ending: &str) -> Result<IndexedGraph> {
    load_with(bytes, ending, &LoadOptions::new())
}

fn saved(graph: &IndexedGraph, ending: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("g.{ending}"));
    save(graph, &Prefixes::default(), &path, &Budget::default()).unwrap();
    std::fs::read(path).unwrap()
}

fn listed(graph: &IndexedGraph) -> Vec<[String; 4]> {
    let row = |edge: Edge| {
        [
            graph.nodes.get(edge.source).into(),
            graph.labels.get(edge.label).into(),
            graph.nodes.get(edge.target).into(),
            graph.weight(edge).to_string(),
        ]
    };
    graph.edges().map(row).collect()
}

/// Small graphs whose names are hard to write in a table.
fn graphs() -> impl Strategy<Value = IndexedGraph> {
    let name = || {
        prop_oneof![
            "[ab1=+@#%'\" ,;|\t\n\r\u{feff}\u{a0}é\u{1b}-]{0,4}",
            "source|label|target|weight|sep=;|007|1e5|NA|NULL|from|to"
        ]
    };
    let weight = prop_oneof![
        (0..3000u64, 0..5u8),
        Just((u64::MAX, 0)),
        Just((1 << 40, 0))
    ];
    let rows = prop::collection::vec(([name(), name(), name()], weight, 1..3), 0..6);

    (rows, any::<bool>()).prop_map(|(rows, keeps_duplicates)| {
        let mut builder = Builder::default();
        builder.metadata.keeps_duplicates = keeps_duplicates;
        for (names, (units, places), copies) in rows {
            for _ in 0..copies {
                let names = names.each_ref().map(String::as_str);
                let weight = Decimal::new(units, places);
                builder.add(names, weight, false).unwrap();
            }
        }
        builder.finish(&Budget::default()).unwrap()
    })
}

/// Samples, table-like text and plain noise, with a few bytes changed or removed.
fn damaged_files() -> impl Strategy<Value = Vec<u8>> {
    let start = prop_oneof![
        select(&SAMPLES[..]).prop_map(Vec::from),
        "[ab1,;\t\"#\r\n é.]{0,40}".prop_map(Vec::from),
        "((from|to|id|x1|x2|NA|0|1|-2|a|)[,,,\n]){0,16}".prop_map(Vec::from),
        any::<Vec<u8>>()
    ];
    let changes = prop::collection::vec(any::<(Index, Option<u8>)>(), 0..4);

    (start, changes).prop_map(|(mut bytes, changes)| {
        for (place, byte) in changes {
            let at = place.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + 1), byte);
        }
        bytes
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_bytes_give_a_sound_graph_or_an_error(bytes in damaged_files()) {
        for ending in ENDINGS {
            match load_bytes(&bytes, ending) {
                Ok(graph) => {
                    prop_assert!(graph.nodes.is_sound());
                    prop_assert!(graph.forward.is_sound(graph.nodes.len(), graph.labels.len()));
                }
                Err(error) => prop_assert!(error.to_string().contains("g.")),
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_saved_loads_back_the_same(graph in graphs()) {
        for ending in ["csv", "tsv", "rpqg"] {
            let bytes = saved(&graph, ending);
            let again = load_bytes(&bytes, ending).unwrap();
            prop_assert_eq!(listed(&again), listed(&graph), "{}", String::from_utf8_lossy(&bytes));
        }
    }

    #[test]
    fn no_saved_cell_is_a_formula(graph in graphs()) {
        let table = saved(&graph, "csv");
        let reader = csv::ReaderBuilder::new().flexible(true).from_reader(table.as_slice());
        for record in reader.into_records() {
            for cell in &record.unwrap() {
                prop_assert!(!cell.starts_with(['=', '+', '-', '@', '\t', '\r']));
            }
        }
    }
}

#[test]
fn records_that_straddle_blocks_are_read_whole() {
    let mut table = String::from("source,label,target,weight\r\n");
    for row in 0..40_000 {
        table += &format!("\"né\r\n{row}\",r,{row},{}\r\n", row % 7);
    }

    let graph = load_bytes(table.as_bytes(), "csv").unwrap();
    assert_eq!(graph.edge_count(), 40_000);
    for [source, _, target, _] in listed(&graph) {
        assert_eq!(source, format!("né\r\n{target}"));
    }

    table += "a,r,b,far\r\n";
    let error = load_bytes(table.as_bytes(), "csv").unwrap_err();
    assert!(error.to_string().contains("line 80002"), "{error}");
}

#[test]
fn typed_options_read_a_file_and_stand_in_the_advice() {
    let table = b"x:y:z\na:b:-1\n";
    let options = LoadOptions::new().source("y").target(1).weight(3);
    let options = options.separator(':').unwrap();

    let error = load_with(table, "csv", &options).unwrap_err().to_string();
    let advice = "g.csv source=y target=1 weight=3 separator=: weight=none`";
    assert!(error.contains(advice), "{error}");

    let graph = load_with(table, "csv", &options.weight(Column::None)).unwrap();
    assert_eq!(listed(&graph), [["b", "edge", "a", "1"]]);
}
