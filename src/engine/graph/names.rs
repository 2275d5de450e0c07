//! The names of a graph's nodes or labels, in byte order; a name's id is its rank.

use std::marker::PhantomData;
use std::ops::{Deref, Range};
use std::sync::OnceLock;

use super::bytes::{Bytes, span};
use super::local_name;
use crate::support::id::Id;

/// A [`NameTable`] whose names are those of one kind of id.
#[derive(Debug, Default)]
pub struct Names<I> {
    table: NameTable,
    ids: PhantomData<I>,
}

impl<I: Id> Names<I> {
    pub fn new(offsets: Bytes, text: Bytes) -> Self {
        Self {
            table: NameTable::new(offsets, text),
            ids: PhantomData,
        }
    }

    #[inline]
    pub fn bytes(&self, id: I) -> &[u8] {
        self.table.bytes(id.number())
    }

    pub fn get(&self, id: I) -> &str {
        self.table.get(id.number())
    }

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
    pub offsets: Bytes,
    pub text: Bytes,
    /// The IRIs among the names, sorted by local name; made when a name is first not found as typed.
    by_local_name: OnceLock<Vec<u32>>,
}

impl Default for NameTable {
    fn default() -> Self {
        Self::new(Bytes::from_offsets(&[0]), Bytes::Owned(Vec::new()))
    }
}

impl NameTable {
    pub fn new(offsets: Bytes, text: Bytes) -> Self {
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
        self.offsets.are_offsets_up_to(text.len())
            && self
                .offsets
                .offsets()
                .iter()
                .all(|offset| text.is_char_boundary(u32::from_le_bytes(*offset) as usize))
            && (1..self.len() as u32).all(|id| self.bytes(id - 1) < self.bytes(id))
    }

    pub fn len(&self) -> usize {
        self.offsets.len() / 4 - 1
    }

    pub fn size(&self) -> usize {
        self.offsets.len() + self.text.len()
    }

    #[inline]
    pub fn bytes(&self, id: u32) -> &[u8] {
        &self.text[span(self.offsets.offsets(), id)]
    }

    pub fn get(&self, id: u32) -> &str {
        std::str::from_utf8(self.bytes(id)).unwrap_or("\u{fffd}")
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as u32).map(|id| self.get(id))
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let id = self.partition_point(|known| known < name.as_bytes());
        ((id as usize) < self.len() && self.bytes(id) == name.as_bytes()).then_some(id)
    }

    pub fn starting_with(&self, prefix: &str) -> Range<u32> {
        let prefix = prefix.as_bytes();
        self.partition_point(|name| name < prefix)
            ..self.partition_point(|name| name < prefix || name.starts_with(prefix))
    }

    /// The IRIs whose local name starts with `prefix`, exact matches first.
    pub fn with_local_name_starting(&self, prefix: &str) -> &[u32] {
        let local = |id: &u32| local_name(self.get(*id));
        let sorted = self.by_local_name.get_or_init(|| {
            let has_iris = memchr::memchr(b':', &self.text).is_some();
            let ids = 0..if has_iris { self.len() as u32 } else { 0 };
            let mut iris: Vec<(&str, u32)> = ids.filter_map(|id| Some((local(&id)?, id))).collect();
            iris.sort_unstable();
            iris.into_iter().map(|(_, id)| id).collect()
        });
        let rest = &sorted[sorted.partition_point(|id| local(id) < Some(prefix))..];
        &rest[..rest.partition_point(|id| local(id).is_some_and(|name| name.starts_with(prefix)))]
    }

    fn partition_point(&self, before: impl Fn(&[u8]) -> bool) -> u32 {
        let (mut low, mut high) = (0, self.len() as u32);
        while low < high {
            let middle = low + (high - low) / 2;
            if before(self.bytes(middle)) {
                low = middle + 1
            } else {
                high = middle
            }
        }
        low
    }
}
