//! How an edge is packed into a record that is as narrow as the graph allows.
//!
//! A record is a key (the label above the far node) and then the weight plus one, so that `inf` is
//! 0. A million nodes, 16 labels and weights up to 254 take four bytes an edge.

use super::{LabelId, NodeId};

/// The bytes after the last record, which let it be read eight bytes at a time.
pub(super) const PADDING: usize = 8;

/// The widths of a record's parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Packing {
    /// The low bits of the key, which hold the far node.
    pub node_bits: u8,
    /// The bytes that hold the far node and the label.
    pub key_bytes: u8,
    /// The bytes that hold the weight.
    pub weight_bytes: u8,
}

impl Packing {
    /// The narrowest packing for so many nodes and labels, and for such weights.
    pub fn fitting(nodes: usize, labels: usize, greatest_finite_units: u64) -> Self {
        let node_bits = bits_to_hold(nodes.saturating_sub(1) as u64);
        let label_bits = bits_to_hold(labels.saturating_sub(1) as u64);
        let weight_bits = bits_to_hold(greatest_finite_units + 1);
        Self {
            node_bits,
            key_bytes: (node_bits + label_bits).div_ceil(8),
            weight_bytes: weight_bits.div_ceil(8),
        }
    }

    /// Whether widths from a file are ones that records can be read by.
    pub(super) fn is_sound(self) -> bool {
        (1..=32).contains(&self.node_bits)
            && (1..=8).contains(&self.key_bytes)
            && (1..=8).contains(&self.weight_bytes)
    }

    /// The bytes of one record.
    #[inline]
    pub(super) fn stride(self) -> usize {
        usize::from(self.key_bytes) + usize::from(self.weight_bytes)
    }

    /// The bits that a weight takes, at the low end of a word.
    #[inline]
    pub(super) fn weight_mask(self) -> u64 {
        low_bits(8 * self.weight_bytes)
    }

    /// Writes the record at position `at`.
    pub(super) fn write(self, records: &mut [u8], at: usize, key: u64, units: u64) {
        let weight = u128::from(units.wrapping_add(1));
        let record = u128::from(key) | weight << (8 * self.key_bytes);

        let place = &mut records[at * self.stride()..][..self.stride()];
        match place.len() {
            // Two overlapping fixed-size writes beat a copy of variable length.
            length @ 4..=8 => {
                let head = record as u32;
                let tail = (record >> (8 * (length - 4))) as u32;
                place[..4].copy_from_slice(&head.to_le_bytes());
                place[length - 4..].copy_from_slice(&tail.to_le_bytes());
            }
            length => place.copy_from_slice(&record.to_le_bytes()[..length]),
        }
    }
}

/// The key of a record. Keys sort by label, then by far node.
#[inline]
pub(super) fn key(label: LabelId, far: NodeId, node_bits: u32) -> u64 {
    u64::from(label.get()) << node_bits | u64::from(far.get())
}

/// A word whose lowest `count` bits are set, from 1 to 64 of them.
#[inline]
pub(super) fn low_bits(count: u8) -> u64 {
    u64::MAX >> (64 - count)
}

/// At least one.
fn bits_to_hold(greatest: u64) -> u8 {
    (u64::BITS - greatest.leading_zeros()).max(1) as u8
}
