//! Damaged snapshots, with checksums that show it and with checksums that do not.

use std::io::Write;

use super::header::{Header, Section};
use super::{open, write};
use crate::engine::graph::{Builder, IndexedGraph, Prefixes};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;

/// Three nodes and three labels, so that two bits can name a fourth of either.
fn snapshot() -> Vec<u8> {
    let mut builder = Builder::default();
    for names in [["a", "r", "b"], ["a", "s", "é"], ["b", "t", "é"]] {
        builder.add(names, Decimal::new(25, 1), false).unwrap();
    }
    for [id, key, value] in [
        ["a", "k", "x"],
        ["a", "k", "y"],
        ["é", "k", "x"],
        ["a", "n", "é"],
    ] {
        let node = builder.nodes.intern(id).unwrap();
        builder.attributes.add(node, key, value).unwrap();
    }
    let graph = builder.finish(&Budget::default()).unwrap();
    let mut prefixes = Prefixes::default();
    prefixes.insert("x", "http://x/");

    let mut bytes = Vec::new();
    write(&graph, &prefixes, &mut bytes, &Budget::default()).unwrap();
    bytes
}

fn opened(bytes: &[u8]) -> Result<IndexedGraph> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes).unwrap();
    open(&file, &Budget::default())
}

/// The snapshot with its header and one section changed, and all checksums made right again.
fn forged(section: Section, change: impl FnOnce(&mut Header, &mut Vec<u8>)) -> Vec<u8> {
    let whole = snapshot();
    let mut header = Header::read(&whole).unwrap();
    let mut contents = Section::ALL.map(|section| whole[header.range(section)].to_vec());
    change(&mut header, &mut contents[section as usize]);

    for (entry, content) in header.entries.iter_mut().zip(&contents) {
        entry.length = content.len();
        entry.checksum = crc32fast::hash(content);
    }
    [header.to_bytes(), contents.concat()].concat()
}

#[test]
fn any_byte_changed_or_cut_off_is_refused() {
    let whole = snapshot();
    for at in 0..whole.len() {
        let mut changed = whole.clone();
        changed[at] ^= 4;
        let is_version = (8..12).contains(&at);
        let wanted = if is_version { "newer" } else { "damaged" };

        let message = opened(&changed).unwrap_err().to_string();
        assert!(message.contains(wanted), "byte {at}: {message}");
        let message = opened(&whole[..at]).unwrap_err().to_string();
        assert!(message.contains("truncated"), "{at} bytes: {message}");
    }
}

#[test]
fn each_broken_invariant_is_refused_though_the_checksums_are_right() {
    use Section::*;
    type Change = fn(&mut Header, &mut Vec<u8>);
    #[rustfmt::skip]
    let cases: [(&str, Section, Change); 27] = [
        ("names out of order", NodeNames, |_, names| names.swap(0, 1)),
        ("a name twice", LabelNames, |_, names| names[1] = names[0]),
        ("a name that is not UTF-8", NodeNames, |_, names| names[3] = 0xff),
        ("an offset within a character", NodeOffsets, |_, offsets| offsets[8] = 3),
        ("an offset past the names", LabelOffsets, |_, offsets| offsets[12] = 9),
        ("no offsets", NodeOffsets, |_, offsets| offsets.clear()),
        ("offsets that fall", ForwardOffsets, |_, offsets| offsets[8] = 1),
        ("a node without offsets", BackwardOffsets, |_, offsets| drop(offsets.drain(..4))),
        ("an edge to no node", ForwardEdges, |_, edges| edges[0] |= 0b11),
        ("an edge with no label", BackwardEdges, |_, edges| edges[0] |= 0b1100),
        ("edges out of order", ForwardEdges, |_, edges| edges.swap(0, 2)),
        ("half an edge", ForwardEdges, |_, edges| edges.push(0)),
        ("no padding", BackwardEdges, |_, edges| edges.truncate(6)),
        ("prefixes that are not UTF-8", Prefixes, |_, prefixes| prefixes[0] = 0xff),
        ("a key that is not UTF-8", Attributes, |_, columns| columns[26] = 0xff),
        ("a key twice", Attributes, |_, columns| columns[26] = b'n'),
        ("attributes of no node", Attributes, |_, columns| columns[29] = 3),
        ("attributes out of order", Attributes, |_, columns| columns[27] = 1),
        ("a code of no value", Attributes, |_, columns| columns[30] = 2),
        ("a value that is not UTF-8", Attributes, |_, columns| columns[33] = 0xc3),
        ("a value without its end", Attributes, |_, columns| columns[36] = b'z'),
        ("more entries than bytes", Attributes, |_, columns| columns[8..16].fill(0xff)),
        ("more entries than values", Attributes, |_, columns| columns[45..49].fill(0xff)),
        ("half a column", Attributes, |_, columns| columns.push(0)),
        ("ten decimal places", Prefixes, |header, _| header.places = 10),
        ("keys of nine bytes", Prefixes, |header, _| header.packing.key_bytes = 9),
        ("nodes of no bits", Prefixes, |header, _| header.packing.node_bits = 0),
    ];

    assert_eq!(forged(Prefixes, |_, _| {}), snapshot());
    assert_eq!(opened(&snapshot()).unwrap().edge_count(), 3);
    for (fault, section, change) in cases {
        let message = opened(&forged(section, change)).expect_err(fault);
        assert!(
            message.to_string().contains("do not fit together"),
            "{fault}: {message}"
        );
    }
}
