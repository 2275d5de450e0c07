//! The names of a graph's nodes or labels, in byte order; a name's id is its rank.

use std::marker::PhantomData;
use std::ops::{Deref, Range};
use std::sync::OnceLock;

use super::bytes::{Bytes, read_offset, span};
use super::local_name;
use crate::support::id::Id;

/// A [`NameTable`] whose names are those of one kind of id.
#[derive(Debug, Default)]
pub struct Names<I> {
    table: NameTable,
    ids: PhantomData<I>,
}

impl<I: Id> Names<I> {
    /// The names that `offsets` cut `text` into. Check those from a file with
    /// [`NameTable::is_sound`].
    pub fn new(offsets: Bytes, text: Bytes) -> Self {
        Self {
            table: NameTable::new(offsets, text),
            ids: PhantomData,
        }
    }

    /// The name of `id`, without the cost of checking its encoding.
    #[inline]
    pub fn bytes(&self, id: I) -> &[u8] {
        self.table.bytes(id.number())
    }

    /// The name of `id`.
    pub fn get(&self, id: I) -> &str {
        self.table.get(id.number())
    }

    /// The id of exactly this name.
    pub fn find(&self, name: &str) -> Option<I> {
        self.table.find(name).map(I::from_number)
    }
}

impl<I> Deref for Names<I> {
    type Target = NameTable;

    #[inline]
    fn deref(&self) -> &NameTable {
        &self.table
    }
}

/// Sorted names, found by rank or by text.
#[derive(Debug)]
pub struct NameTable {
    /// Where each name starts in `text`, and then where the last one ends.
    pub offsets: Bytes,
    /// All names, one after another.
    pub text: Bytes,
    /// The IRIs among the names, by local name; sorted when a name is first not found as typed.
    by_local_name: OnceLock<Vec<u32>>,
}

impl Default for NameTable {
    fn default() -> Self {
        Self::new(Bytes::from_offsets(&[0]), Bytes::Owned(Vec::new()))
    }
}

impl NameTable {
    fn new(offsets: Bytes, text: Bytes) -> Self {
        Self {
            offsets,
            text,
            by_local_name: OnceLock::new(),
        }
    }

    /// Whether bytes from a file keep every promise that the other methods rely on.
    pub fn is_sound(&self) -> bool {
        let Ok(text) = std::str::from_utf8(&self.text) else {
            return false;
        };
        let mut cuts = self.offsets.offsets().iter().map(read_offset);
        self.offsets.are_offsets_up_to(text.len())
            && cuts.all(|cut| text.is_char_boundary(cut))
            && (1..self.len() as u32).all(|rank| self.bytes(rank - 1) < self.bytes(rank))
    }

    /// How many names there are.
    pub fn len(&self) -> usize {
        self.offsets.len() / 4 - 1
    }

    /// How many bytes it holds.
    pub fn size(&self) -> usize {
        self.offsets.len() + self.text.len()
    }

    /// The name of this rank.
    pub fn get(&self, rank: u32) -> &str {
        std::str::from_utf8(self.bytes(rank)).unwrap_or("\u{fffd}")
    }

    /// All names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as u32).map(|rank| self.get(rank))
    }

    /// [`Self::iter`] for a pass over all names, whose encoding it checks in one go.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let text = std::str::from_utf8(&self.text).unwrap_or_default();
        let offsets = self.offsets.offsets();
        (0..self.len() as u32).filter_map(move |rank| text.get(span(offsets, rank)))
    }

    /// The rank of exactly this name.
    pub fn find(&self, name: &str) -> Option<u32> {
        let rank = self.partition_point(|known| known < name.as_bytes());
        let is_there = (rank as usize) < self.len() && self.bytes(rank) == name.as_bytes();
        is_there.then_some(rank)
    }

    /// The ranks of the names that start with `prefix`.
    pub fn starting_with(&self, prefix: &str) -> Range<u32> {
        let prefix = prefix.as_bytes();
        let start = self.partition_point(|name| name < prefix);
        let end = self.partition_point(|name| name < prefix || name.starts_with(prefix));
        start..end
    }

    /// The ranks of the IRIs whose local name starts with `prefix`, exact matches first.
    pub fn with_local_name_starting(&self, prefix: &str) -> &[u32] {
        let local = |rank: u32| local_name(self.get(rank)).unwrap_or_default();
        let iris = self.by_local_name.get_or_init(|| self.sort_by_local_name());

        let start = iris.partition_point(|&rank| local(rank) < prefix);
        let count = iris[start..].partition_point(|&rank| local(rank).starts_with(prefix));
        &iris[start..start + count]
    }

    #[inline]
    fn bytes(&self, rank: u32) -> &[u8] {
        &self.text[span(self.offsets.offsets(), rank)]
    }

    fn sort_by_local_name(&self) -> Vec<u32> {
        let may_have_iris = memchr::memchr(b':', &self.text).is_some();
        if !may_have_iris {
            return Vec::new();
        }
        let mut iris: Vec<(&str, u32)> = (0..)
            .zip(self.iter())
            .filter_map(|(rank, name)| Some((local_name(name)?, rank)))
            .collect();
        iris.sort_unstable();
        iris.into_iter().map(|(_, rank)| rank).collect()
    }

    /// The first rank whose name `is_before` does not hold of.
    fn partition_point(&self, is_before: impl Fn(&[u8]) -> bool) -> u32 {
        let mut low = 0;
        let mut high = self.len() as u32;
        while low < high {
            let middle = low.midpoint(high);
            if is_before(self.bytes(middle)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}
