//! The start of a snapshot: its version, how its edges are packed, and the table of its sections.

use std::ops::Range;

use crate::engine::graph::Packing;
use crate::support::error::{Error, ErrorKind, Result};

/// Like PNG's: a transfer that changes line ends or drops the high bit breaks it visibly.
const MAGIC: &[u8; 8] = b"\x89RPQG\r\n\x1a";
/// The part of the magic that such a transfer of line ends leaves alone.
const SIGNATURE_BYTES: usize = 5;
const VERSION: u32 = 2;
/// The size of the header without its entries, its own checksum included.
const FIXED_BYTES: usize = 24;
const ENTRY_BYTES: usize = 12;

/// What the header says.
#[derive(Debug)]
pub struct Header {
    pub packing: Packing,
    pub places: u8,
    pub has_infinite_weight: bool,
    pub keeps_duplicates: bool,
    /// One for each section that the file's version has, in order.
    pub entries: Vec<SectionEntry>,
}

/// What the header says of one section.
#[derive(Debug, Clone, Copy, Default)]
pub struct SectionEntry {
    pub length: usize,
    pub checksum: u32,
}

/// The parts that follow the header, in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    NodeOffsets,
    NodeNames,
    LabelOffsets,
    LabelNames,
    ForwardOffsets,
    ForwardEdges,
    BackwardOffsets,
    BackwardEdges,
    Prefixes,
    /// From version 2 on.
    Attributes,
}

/// Whether a file that starts with `head` is a snapshot, whole or not.
pub fn is_snapshot(head: &[u8]) -> bool {
    head.starts_with(&MAGIC[..SIGNATURE_BYTES])
}

/// The error for a snapshot that is in some `state`.
pub fn refused(state: &str) -> Error {
    ErrorKind::Input.error(format!("this snapshot is {state}"))
}

impl Header {
    /// Reads the header of a whole file, and checks that the sections fill the rest exactly.
    pub fn read(file: &[u8]) -> Result<Self> {
        if !file.starts_with(&MAGIC[..file.len().min(MAGIC.len())]) {
            return Err(ErrorKind::Input.error(
                "this is not an rpq snapshot, or a damaged one: it does not start like one",
            ));
        }
        let mut rest = file.get(MAGIC.len()..).ok_or_else(truncated)?;
        let version = u32::from_le_bytes(take(&mut rest)?);
        if version > VERSION {
            return Err(refused(&format!(
                "of format version {version}, newer than the version {VERSION} that this rpq \
                 reads; upgrade rpq"
            )));
        }

        let header = Self::read_fields(&mut rest, version)?;
        let summed = &file[..file.len() - rest.len()];
        let checksum = u32::from_le_bytes(take(&mut rest)?);
        if checksum != crc32fast::hash(summed) || version == 0 {
            return Err(refused("damaged: the checksum of its header is wrong"));
        }

        for entry in &header.entries {
            rest = rest.get(entry.length..).ok_or_else(truncated)?;
        }
        if !rest.is_empty() {
            return Err(refused("damaged: there are bytes after its end"));
        }
        Ok(header)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(VERSION.to_le_bytes());
        bytes.extend([
            self.packing.node_bits,
            self.packing.key_bytes,
            self.packing.weight_bytes,
            self.places,
            self.has_infinite_weight.into(),
            self.keeps_duplicates.into(),
            0,
            0,
        ]);
        for entry in &self.entries {
            bytes.extend((entry.length as u64).to_le_bytes());
            bytes.extend(entry.checksum.to_le_bytes());
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// A section that the file's version lacks is empty.
    pub fn entry(&self, section: Section) -> SectionEntry {
        self.entries
            .get(section as usize)
            .copied()
            .unwrap_or_default()
    }

    /// Where a section lies in the file.
    pub fn range(&self, section: Section) -> Range<usize> {
        let earlier = &self.entries[..section as usize];
        let header_bytes = FIXED_BYTES + ENTRY_BYTES * self.entries.len();
        let start = header_bytes + earlier.iter().map(|entry| entry.length).sum::<usize>();
        start..start + self.entry(section).length
    }

    fn read_fields(rest: &mut &[u8], version: u32) -> Result<Self> {
        let [node_bits, key_bytes, weight_bytes] = take(rest)?;
        let [places, has_infinite_weight, keeps_duplicates, _, _] = take(rest)?;

        let mut entries = Vec::new();
        for section in Section::ALL {
            if section == Section::Attributes && version < 2 {
                break;
            }
            let length = u64::from_le_bytes(take(rest)?);
            entries.push(SectionEntry {
                length: length.try_into().unwrap_or(usize::MAX),
                checksum: u32::from_le_bytes(take(rest)?),
            });
        }

        Ok(Self {
            packing: Packing {
                node_bits,
                key_bytes,
                weight_bytes,
            },
            places,
            has_infinite_weight: has_infinite_weight != 0,
            keeps_duplicates: keeps_duplicates != 0,
            entries,
        })
    }
}

impl Section {
    pub const ALL: [Self; 10] = [
        Self::NodeOffsets,
        Self::NodeNames,
        Self::LabelOffsets,
        Self::LabelNames,
        Self::ForwardOffsets,
        Self::ForwardEdges,
        Self::BackwardOffsets,
        Self::BackwardEdges,
        Self::Prefixes,
        Self::Attributes,
    ];
    /// The sections that one of two threads checks.
    pub const FORWARD_HALF: [Self; 4] = [
        Self::ForwardOffsets,
        Self::ForwardEdges,
        Self::Prefixes,
        Self::Attributes,
    ];
    /// The sections that the other checks.
    pub const BACKWARD_HALF: [Self; 6] = [
        Self::NodeOffsets,
        Self::NodeNames,
        Self::LabelOffsets,
        Self::LabelNames,
        Self::BackwardOffsets,
        Self::BackwardEdges,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::NodeOffsets => "node offsets",
            Self::NodeNames => "node names",
            Self::LabelOffsets => "label offsets",
            Self::LabelNames => "label names",
            Self::ForwardOffsets => "forward offsets",
            Self::ForwardEdges => "forward edges",
            Self::BackwardOffsets => "backward offsets",
            Self::BackwardEdges => "backward edges",
            Self::Prefixes => "prefixes",
            Self::Attributes => "attributes",
        }
    }
}

/// Takes the next bytes off `rest`.
fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N]> {
    let (taken, after) = rest.split_first_chunk().ok_or_else(truncated)?;
    *rest = after;
    Ok(*taken)
}

fn truncated() -> Error {
    refused("truncated: it ends before its content does")
}
