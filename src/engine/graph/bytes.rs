//! A block of bytes that is either on the heap or part of a mapped snapshot.

use std::ops::{Deref, Range};
use std::sync::Arc;

use memmap2::Mmap;

/// Bytes that never change.
#[derive(Debug)]
pub enum Bytes {
    /// On the heap.
    Owned(Vec<u8>),
    /// This range of a mapped file.
    Mapped(Arc<Mmap>, Range<usize>),
}

impl Bytes {
    /// The offsets as little-endian 32-bit numbers.
    pub fn from_offsets(offsets: &[u32]) -> Self {
        let bytes = offsets.iter().flat_map(|offset| offset.to_le_bytes());
        Self::Owned(bytes.collect())
    }

    /// The bytes as little-endian 32-bit numbers.
    pub fn offsets(&self) -> &[[u8; 4]] {
        self.as_chunks().0
    }

    /// Whether these are offsets that start at 0, never fall and stop at `end`.
    pub fn are_offsets_up_to(&self, end: usize) -> bool {
        let offsets = self.offsets();
        self.len().is_multiple_of(4)
            && offsets.first().map(read_offset) == Some(0)
            && offsets.last().map(read_offset) == Some(end)
            && offsets.iter().map(read_offset).is_sorted()
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Owned(bytes) => bytes,
            Self::Mapped(map, range) => &map[range.clone()],
        }
    }
}

/// The range from offset `index` to the next.
#[inline]
pub(super) fn span(offsets: &[[u8; 4]], index: u32) -> Range<usize> {
    let pair = &offsets[index as usize..index as usize + 2];
    read_offset(&pair[0])..read_offset(&pair[1])
}

/// One of [`Bytes::offsets`] as a number.
#[inline]
pub(super) fn read_offset(offset: &[u8; 4]) -> usize {
    u32::from_le_bytes(*offset) as usize
}
