//! The `.rpqg` snapshot: the indexed graph as it lies in memory, to be mapped rather than parsed.
//!
//! The layout is a promise to every stored file; `docs/formats.md` describes it.

use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use memmap2::Mmap;

use crate::engine::graph::{
    Adjacency, Bytes, IndexedGraph, Metadata, NameTable, Names, Packing, Prefixes,
};
use crate::support::budget::Budget;
use crate::support::decimal::MAX_PLACES;
use crate::support::error::{Error, ErrorKind, Result};

/// Like PNG's: a transfer that changes line ends or drops the high bit breaks it visibly.
const MAGIC: &[u8; 8] = b"\x89RPQG\r\n\x1a";
const VERSION: u32 = 1;
const SECTIONS: [&str; 9] = [
    "node offsets",
    "node names",
    "label offsets",
    "label names",
    "forward offsets",
    "forward edges",
    "backward offsets",
    "backward edges",
    "prefixes",
];
/// Where the section table starts, and the bytes of one entry: a length and a checksum.
const TABLE: usize = 20;
const ENTRY: usize = 12;
const HEADER: usize = TABLE + ENTRY * SECTIONS.len() + 4;
/// Sections are written and summed in pieces, so that Ctrl-C is heard.
const PIECE: usize = 8 << 20;

pub fn is_snapshot(head: &[u8]) -> bool {
    head.starts_with(&MAGIC[..5])
}

pub fn write(
    graph: &IndexedGraph,
    prefixes: &Prefixes,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let prefix_text: String = prefixes
        .iter()
        .map(|(prefix, iri)| format!("{prefix} {iri}\n"))
        .collect();
    let IndexedGraph {
        nodes,
        labels,
        forward,
        backward,
        metadata,
        ..
    } = graph;
    let sections: [&[u8]; 9] = [
        &nodes.offsets,
        &nodes.text,
        &labels.offsets,
        &labels.text,
        &forward.offsets,
        &forward.records,
        &backward.offsets,
        &backward.records,
        prefix_text.as_bytes(),
    ];
    let Packing {
        node_bits,
        key_bytes,
        weight_bytes,
    } = forward.packing;
    let mut header = [MAGIC.as_slice(), &VERSION.to_le_bytes()].concat();
    header.extend([
        node_bits,
        key_bytes,
        weight_bytes,
        metadata.places,
        metadata.has_infinite_weight.into(),
        metadata.keeps_duplicates.into(),
        0,
        0,
    ]);
    for section in sections {
        header.extend((section.len() as u64).to_le_bytes());
        header.extend(checksum(section, budget)?.to_le_bytes());
    }
    header.extend(crc32fast::hash(&header).to_le_bytes());
    for piece in [header.as_slice()]
        .into_iter()
        .chain(sections)
        .flat_map(|section| section.chunks(PIECE))
    {
        budget.check()?;
        out.write_all(piece)?;
    }
    Ok(())
}

/// Checks every byte and every invariant before it trusts any.
pub fn open(file: &File, budget: &Budget) -> Result<IndexedGraph> {
    if file.metadata()?.len() == 0 {
        return Err(refused("truncated: the file is empty"));
    }
    // SAFETY: rpq replaces snapshots by renaming and never writes into one. Another program that did
    // would break any reader of mapped files, as the manual warns.
    let map = Arc::new(unsafe { Mmap::map(file) }?);
    let sections = read_header(&map)?;
    let [
        node_bits,
        key_bytes,
        weight_bytes,
        places,
        has_infinite_weight,
        keeps_duplicates,
    ] = std::array::from_fn(|index| map[12 + index]);
    let bytes = |index: usize| Bytes::Mapped(map.clone(), sections[index].0.clone());
    let (nodes, labels) = (
        Names::new(bytes(0), bytes(1)),
        Names::new(bytes(2), bytes(3)),
    );
    let [forward, backward] = [4, 6].map(|index| Adjacency {
        packing: Packing {
            node_bits,
            key_bytes,
            weight_bytes,
        },
        offsets: bytes(index),
        records: bytes(index + 1),
    });

    let limits = budget.limits();
    let verify = |indices: &[usize], adjacency: &Adjacency, names: &NameTable| {
        for &index in indices {
            if checksum(&map[sections[index].0.clone()], &limits.budget())? != sections[index].1 {
                return Err(refused(&format!(
                    "damaged: the checksum of its {} is wrong",
                    SECTIONS[index]
                )));
            }
        }
        let counts = (nodes.offsets.len() / 4)
            .checked_sub(1)
            .zip((labels.offsets.len() / 4).checked_sub(1));
        Ok(counts
            .is_some_and(|(nodes, labels)| names.is_sound() && adjacency.is_sound(nodes, labels)))
    };
    let (first, second) = rayon::join(
        || verify(&[4, 5, 8], &forward, &nodes),
        || verify(&[0, 1, 2, 3, 6, 7], &backward, &labels),
    );
    let prefix_text = std::str::from_utf8(&map[sections[8].0.clone()]);
    let (true, true, Ok(prefix_text), 0..=MAX_PLACES) = (first?, second?, prefix_text, places)
    else {
        return Err(refused("damaged: its parts do not fit together"));
    };
    let mut metadata = Metadata {
        places,
        has_infinite_weight: has_infinite_weight != 0,
        keeps_duplicates: keeps_duplicates != 0,
        ..Metadata::default()
    };
    prefix_text
        .lines()
        .filter_map(|line| line.split_once(' '))
        .for_each(|(prefix, iri)| metadata.prefixes.insert(prefix, iri));
    Ok(IndexedGraph::assemble(
        nodes,
        labels,
        [forward, backward],
        metadata,
    ))
}

/// Where each section lies, and its checksum.
fn read_header(file: &[u8]) -> Result<Vec<(Range<usize>, u32)>> {
    let number = |at: usize, size: usize| {
        file.get(at..at + size).map(|bytes| {
            bytes
                .iter()
                .rev()
                .fold(0u64, |number, &byte| number << 8 | u64::from(byte))
        })
    };
    let truncated = || refused("truncated: it ends before its content does");
    if !file.starts_with(&MAGIC[..file.len().min(MAGIC.len())]) {
        return Err(ErrorKind::Input
            .error("this is not an rpq snapshot, or a damaged one: it does not start like one"));
    }
    let version = number(8, 4).ok_or_else(truncated)?;
    if version > u64::from(VERSION) {
        return Err(refused(&format!(
            "of format version {version}, newer than the version {VERSION} that this rpq reads; upgrade rpq"
        )));
    }
    if number(HEADER - 4, 4).ok_or_else(truncated)?
        != u64::from(crc32fast::hash(&file[..HEADER - 4]))
        || version == 0
    {
        return Err(refused("damaged: the checksum of its header is wrong"));
    }
    let (mut sections, mut start) = (Vec::new(), HEADER);
    for entry in (0..SECTIONS.len()).map(|index| TABLE + ENTRY * index) {
        let end = number(entry, 8)
            .and_then(|length| start.checked_add(length.try_into().ok()?))
            .filter(|&end| end <= file.len())
            .ok_or_else(truncated)?;
        sections.push((
            start..end,
            number(entry + 8, 4).ok_or_else(truncated)? as u32,
        ));
        start = end;
    }
    if start == file.len() {
        Ok(sections)
    } else {
        Err(refused("damaged: there are bytes after its end"))
    }
}

fn checksum(section: &[u8], budget: &Budget) -> Result<u32> {
    let mut hasher = crc32fast::Hasher::new();
    section
        .chunks(PIECE)
        .try_for_each(|piece| budget.check().map(|()| hasher.update(piece)))?;
    Ok(hasher.finalize())
}

fn refused(state: &str) -> Error {
    ErrorKind::Input.error(format!("this snapshot is {state}"))
}
