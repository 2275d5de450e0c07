//! A block of bytes that is either on the heap or part of a mapped snapshot.

use std::ops::{Deref, Range};
use std::sync::Arc;

use memmap2::Mmap;

#[derive(Debug)]
pub enum Bytes {
    Owned(Vec<u8>),
    Mapped(Arc<Mmap>, Range<usize>),
}

impl Bytes {
    pub fn from_offsets(offsets: &[u32]) -> Self {
        Self::Owned(
            offsets
                .iter()
                .flat_map(|offset| offset.to_le_bytes())
                .collect(),
        )
    }

    /// The bytes as little-endian 32-bit numbers.
    pub fn offsets(&self) -> &[[u8; 4]] {
        self.as_chunks().0
    }

    /// Whether these are offsets that start at 0, never fall and stop at `end`.
    pub fn are_offsets_up_to(&self, end: usize) -> bool {
        let offsets = || {
            self.offsets()
                .iter()
                .map(|offset| u32::from_le_bytes(*offset) as usize)
        };
        self.len().is_multiple_of(4)
            && offsets().next() == Some(0)
            && offsets().next_back() == Some(end)
            && offsets().is_sorted()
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
pub fn span(offsets: &[[u8; 4]], index: u32) -> Range<usize> {
    let pair = &offsets[index as usize..index as usize + 2];
    u32::from_le_bytes(pair[0]) as usize..u32::from_le_bytes(pair[1]) as usize
}
