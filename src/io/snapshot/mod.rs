//! The `.rpqg` snapshot: the indexed graph as it lies in memory, to be mapped rather than parsed.
//!
//! The layout is a promise to every stored file; `docs/formats.md` describes it.

mod attributes;
mod header;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fs::File;
use std::io::Write;
use std::ops::Deref;
use std::sync::Arc;

pub use header::is_snapshot;
use header::{Header, Section, SectionEntry, refused};
use memmap2::Mmap;

use crate::engine::graph::{Adjacency, Bytes, IndexedGraph, Metadata, NameTable, Names, Prefixes};
use crate::support::budget::{Budget, Limits};
use crate::support::decimal::MAX_PLACES;
use crate::support::error::{Error, Result};

/// Sections are written and summed in pieces, so that Ctrl-C is heard.
const PIECE_BYTES: usize = 8 << 20;

/// Writes the graph with the given prefixes in place of its own.
pub fn write(
    graph: &IndexedGraph,
    prefixes: &Prefixes,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    let prefix_lines: String = prefixes
        .iter()
        .map(|(prefix, iri)| format!("{prefix} {iri}\n"))
        .collect();
    let contents = Section::ALL.map(|section| {
        let whole: &[u8] = match section {
            Section::NodeOffsets => &graph.nodes.offsets,
            Section::NodeNames => &graph.nodes.text,
            Section::LabelOffsets => &graph.labels.offsets,
            Section::LabelNames => &graph.labels.text,
            Section::ForwardOffsets => &graph.forward.offsets,
            Section::ForwardEdges => &graph.forward.records,
            Section::BackwardOffsets => &graph.backward.offsets,
            Section::BackwardEdges => &graph.backward.records,
            Section::Prefixes => prefix_lines.as_bytes(),
            Section::Attributes => return attributes::pieces(&graph.attributes),
        };
        vec![Cow::Borrowed(whole)]
    });

    let mut header = Header {
        packing: graph.forward.packing,
        places: graph.metadata.places,
        has_infinite_weight: graph.metadata.has_infinite_weight,
        keeps_duplicates: graph.metadata.keeps_duplicates,
        entries: Vec::new(),
    };
    for content in &contents {
        header.entries.push(SectionEntry {
            length: content.iter().map(|part| part.len()).sum(),
            checksum: checksum(content, budget)?,
        });
    }

    out.write_all(&header.to_bytes())?;
    for piece in contents
        .iter()
        .flatten()
        .flat_map(|it| it.chunks(PIECE_BYTES))
    {
        budget.check()?;
        out.write_all(piece)?;
    }
    Ok(())
}

/// Maps a snapshot. It checks every byte and every invariant before it trusts any.
pub fn open(file: &File, budget: &Budget) -> Result<IndexedGraph> {
    if file.metadata()?.len() == 0 {
        return Err(refused("truncated: the file is empty"));
    }
    // SAFETY: rpq replaces snapshots by renaming and never writes into one. Another program that
    // did would break any reader of mapped files, as the manual warns.
    let map = Arc::new(unsafe { Mmap::map(file) }?);
    let header = Header::read(&map)?;
    let mapped = Mapped { map, header };

    let nodes = Names::new(
        mapped.bytes(Section::NodeOffsets),
        mapped.bytes(Section::NodeNames),
    );
    let labels = Names::new(
        mapped.bytes(Section::LabelOffsets),
        mapped.bytes(Section::LabelNames),
    );
    let forward = mapped.adjacency(Section::ForwardOffsets, Section::ForwardEdges);
    let backward = mapped.adjacency(Section::BackwardOffsets, Section::BackwardEdges);

    // Each thread sums the edges that it goes on to check, and they share out the names.
    let limits = budget.limits();
    let (forward_half, backward_half) = rayon::join(
        || mapped.verify(&Section::FORWARD_HALF, &forward, &nodes, limits),
        || mapped.verify(&Section::BACKWARD_HALF, &backward, &labels, limits),
    );
    forward_half?;
    backward_half?;

    let metadata = mapped.metadata()?;
    let edges = [forward, backward];
    let mut graph = IndexedGraph::assemble(nodes, labels, edges, metadata);

    let section = mapped.header.range(Section::Attributes);
    let attributes = attributes::read(&mapped.map, section, graph.nodes.len());
    graph.attributes = attributes.ok_or_else(unsound)?;
    budget.check()?;
    Ok(graph)
}

/// A mapped file whose header has been checked.
struct Mapped {
    map: Arc<Mmap>,
    header: Header,
}

impl Mapped {
    fn bytes(&self, section: Section) -> Bytes {
        Bytes::Mapped(self.map.clone(), self.header.range(section))
    }

    fn adjacency(&self, offsets: Section, edges: Section) -> Adjacency {
        Adjacency {
            packing: self.header.packing,
            offsets: self.bytes(offsets),
            records: self.bytes(edges),
        }
    }

    /// Checks the sums of some sections, and then the invariants of some edges and names.
    fn verify(
        &self,
        sections: &[Section],
        edges: &Adjacency,
        names: &NameTable,
        limits: &Limits,
    ) -> Result<()> {
        for &section in sections {
            let sum = checksum(&[self.bytes(section)], &limits.budget())?;
            if sum != self.header.entry(section).checksum {
                let state = format!("damaged: the checksum of its {} is wrong", section.name());
                return Err(refused(&state));
            }
        }

        let node_count = self.count(Section::NodeOffsets)?;
        let label_count = self.count(Section::LabelOffsets)?;
        if !names.is_sound() || !edges.is_sound(node_count, label_count) {
            return Err(unsound());
        }
        Ok(())
    }

    /// How many names a section of offsets delimits.
    fn count(&self, offsets: Section) -> Result<usize> {
        let offset_count = self.header.entry(offsets).length / size_of::<u32>();
        offset_count.checked_sub(1).ok_or_else(unsound)
    }

    fn metadata(&self) -> Result<Metadata> {
        if self.header.places > MAX_PLACES {
            return Err(unsound());
        }
        let mut metadata = Metadata {
            places: self.header.places,
            has_infinite_weight: self.header.has_infinite_weight,
            keeps_duplicates: self.header.keeps_duplicates,
            ..Metadata::default()
        };

        let prefixes = self.bytes(Section::Prefixes);
        let prefixes = std::str::from_utf8(&prefixes).map_err(|_| unsound())?;
        for (prefix, iri) in prefixes.lines().filter_map(|line| line.split_once(' ')) {
            metadata.prefixes.insert(prefix, iri);
        }
        Ok(metadata)
    }
}

fn checksum(content: &[impl Deref<Target = [u8]>], budget: &Budget) -> Result<u32> {
    let mut hasher = crc32fast::Hasher::new();
    for piece in content.iter().flat_map(|part| part.chunks(PIECE_BYTES)) {
        budget.check()?;
        hasher.update(piece);
    }
    Ok(hasher.finalize())
}

fn unsound() -> Error {
    refused("damaged: its parts do not fit together")
}
