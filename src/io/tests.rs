//! Readers on hostile bytes, and writers against readers.

use proptest::prelude::*;

use super::*;
use crate::support::decimal::Decimal;
use crate::testing::seeded;

const ENDINGS: [&str; 10] = [
    "csv", "txt", "sif", "ttl", "nt", "nq", "trig", "rdf", "graphml", "rpqg",
];
const SAMPLES: [&str; 5] = [
    "sep=;\n# note\nSource;Type;Target;Weight\n\"a\"\"b\";Undirected;é;2,5\r\n",
    "a r b c\nd\n",
    "@prefix x: <http://x/> .\nx:a x:r [ x:s \"é\"@fr ], (1 2.5) .\n",
    "<?xml version='1.0'?><!DOCTYPE r [<!ENTITY x \"http://x/\">]><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:x='&x;'><x:A rdf:about='&x;a'><x:r>é</x:r></x:A></rdf:RDF>",
    "<graphml><key id='w' for='edge' attr.name='weight'><default>2</default></key><graph><node id='a'/><edge source='a' target='é'><data key='w'>1&#46;5</data></edge></graph></graphml>",
];

fn load_bytes(bytes: &[u8], ending: &str) -> Result<IndexedGraph> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("g.{ending}"));
    std::fs::write(&path, bytes).unwrap();
    load(&path, &LoadOptions::default(), &Budget::default()).map(|loaded| loaded.graph)
}

fn saved(graph: &IndexedGraph, ending: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("g.{ending}"));
    save(graph, &Prefixes::default(), &path, &Budget::default()).unwrap();
    std::fs::read(path).unwrap()
}

fn listed(graph: &IndexedGraph) -> Vec<[String; 4]> {
    let row = |edge: crate::engine::graph::Edge| {
        [
            graph.nodes.get(edge.source),
            graph.labels.get(edge.label),
            graph.nodes.get(edge.target),
            &graph.weight(edge).to_string(),
        ]
        .map(String::from)
    };
    graph.edges().map(row).collect()
}

fn graphs() -> impl Strategy<Value = IndexedGraph> {
    let name = || {
        prop_oneof![
            "[ab1=+@#%'\" ,;|\t\n\r\u{feff}\u{a0}é\u{1b}-]{0,4}",
            "source|label|target|weight|sep=;|007|1e5"
        ]
    };
    let weight = prop_oneof![
        (0..3000u64, 0..5u8),
        Just((u64::MAX, 0)),
        Just((1 << 40, 0))
    ];
    (
        prop::collection::vec((name(), name(), name(), weight, 1..3), 0..6),
        any::<bool>(),
    )
        .prop_map(|(rows, keeps_duplicates)| {
            let mut builder = Builder::default();
            builder.metadata.keeps_duplicates = keeps_duplicates;
            for (source, label, target, (units, places), copies) in rows {
                (0..copies).for_each(|_| {
                    builder
                        .add(
                            [&source, &label, &target],
                            Decimal::new(units, places),
                            false,
                        )
                        .unwrap()
                });
            }
            builder.finish(&Budget::default()).unwrap()
        })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_bytes_give_a_sound_graph_or_an_error(
        start in prop_oneof![prop::sample::select(&SAMPLES[..]).prop_map(Vec::from), "[ab1,;\t\"#\r\n é.]{0,40}".prop_map(Vec::from), any::<Vec<u8>>()],
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop::option::of(any::<u8>())), 0..4),
    ) {
        let mut bytes = start;
        for (place, byte) in changes {
            let at = place.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + 1), byte);
        }
        for ending in ENDINGS {
            match load_bytes(&bytes, ending) {
                Ok(graph) => prop_assert!(graph.nodes.is_sound() && graph.forward.is_sound(graph.nodes.len(), graph.labels.len())),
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
            prop_assert_eq!(listed(&load_bytes(&bytes, ending).unwrap()), listed(&graph), "{}", String::from_utf8_lossy(&bytes));
        }
        let table = saved(&graph, "csv");
        for record in csv::ReaderBuilder::new().flexible(true).from_reader(table.as_slice()).into_records() {
            prop_assert!(record.unwrap().iter().all(|cell| !cell.starts_with(['=', '+', '-', '@', '\t', '\r'])));
        }
    }
}

#[test]
fn a_snapshot_with_any_byte_changed_or_cut_off_is_refused() {
    let whole = saved(&load_bytes(b"a,r,b,2.5\nb,s,c,1\n", "csv").unwrap(), "rpqg");
    for at in 0..whole.len() {
        let mut changed = whole.clone();
        changed[at] ^= 4;
        let message = load_bytes(&changed, "rpqg").unwrap_err().to_string();
        assert!(
            message.contains(if (8..12).contains(&at) {
                "newer"
            } else {
                "damaged"
            }),
            "byte {at}: {message}"
        );
        assert!(
            load_bytes(&whole[..at], "rpqg")
                .unwrap_err()
                .to_string()
                .contains("truncated")
        );
    }
}

#[test]
fn records_that_straddle_blocks_are_read_whole() {
    let rows: String = (0..40_000)
        .map(|row| format!("\"né\r\n{row}\",r,{row},{}\r\n", row % 7))
        .collect();
    let graph = load_bytes(
        format!("source,label,target,weight\r\n{rows}").as_bytes(),
        "csv",
    )
    .unwrap();
    assert!(
        graph.edge_count() == 40_000
            && listed(&graph)
                .iter()
                .all(|row| row[0] == format!("né\r\n{}", row[2]))
    );
    let error = load_bytes(
        format!("source,label,target,weight\r\n{rows}a,r,b,far\r\n").as_bytes(),
        "csv",
    )
    .unwrap_err();
    assert!(error.to_string().contains("line 80002"), "{error}");
}
