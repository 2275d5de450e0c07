//! Numbers names in the order they come, and sorts them at the end.

use std::hash::BuildHasher;
use std::hint::black_box;
use std::marker::PhantomData;

use foldhash::quality::RandomState;
use rayon::prelude::*;

use super::{Bytes, Names};
use crate::support::error::{ErrorKind, Result};
use crate::support::id::Id;

/// A name of up to this many bytes is all in its slot, which saves a cache miss on each row of a
/// large file.
const MAX_INLINE_BYTES: usize = 8;
/// So many names have their slots fetched together, so that the cache misses overlap.
const BATCH: usize = 64;
/// Up to this many names a second thread costs more than it saves.
const MAX_SORTED_ALONE: usize = 10_000;

/// Distinct names, each with an id of kind `I`.
#[derive(Debug, Clone, Default)]
pub struct NameInterner<I = u32> {
    /// Open addressing, at most half full. It is our own so that a batch can fetch its slots ahead.
    table: Vec<InternerSlot>,
    hasher: RandomState,
    /// All names, one after another.
    text: Vec<u8>,
    /// Where each name ends in `text`.
    ends: Vec<u32>,
    ids: PhantomData<I>,
}

#[derive(Debug, Clone, Copy, Default)]
struct InternerSlot {
    /// The name itself, or the hash of a longer one.
    key: u64,
    /// The name's length plus one, and so zero in a free slot.
    size: u32,
    number: u32,
}

impl InternerSlot {
    #[inline]
    fn is_free(self) -> bool {
        self.size == 0
    }
}

/// What looking for a name in the table comes to.
enum ProbeResult {
    Found { number: u32 },
    Free { place: usize },
}

/// A name being sorted. Its first bytes decide most comparisons without a look at the text.
struct SortKey {
    head: u64,
    number: u32,
}

impl<I: Id + Sync> NameInterner<I> {
    /// How many names there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The name of `id`.
    pub fn get(&self, id: I) -> &str {
        std::str::from_utf8(self.bytes(id.number())).unwrap_or("\u{fffd}")
    }

    /// All names, in the order in which they came.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|number| self.get(I::from_number(number)))
    }

    /// The id of exactly this name.
    pub fn find(&self, name: &str) -> Option<I> {
        if self.table.is_empty() {
            return None;
        }
        match self.probe(name.as_bytes(), self.key(name.as_bytes())) {
            ProbeResult::Found { number } => Some(I::from_number(number)),
            ProbeResult::Free { .. } => None,
        }
    }

    /// The id of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> Result<I> {
        self.make_room(1);
        self.intern_keyed(name, self.key(name.as_bytes()))
    }

    /// The ids of many names. On a large table this is much quicker than one at a time.
    pub fn intern_all<'a>(&mut self, names: impl Iterator<Item = &'a str>) -> Result<Vec<I>> {
        let keyed: Vec<(&str, u64)> = names
            .map(|name| (name, self.key(name.as_bytes())))
            .collect();

        let mut ids = Vec::with_capacity(keyed.len());
        for batch in keyed.chunks(BATCH) {
            self.make_room(batch.len());
            let slots = batch.iter().map(|&(_, key)| self.table[self.home(key)]);
            black_box(slots.fold(0, |sum, slot| sum ^ slot.number));

            for &(name, key) in batch {
                ids.push(self.intern_keyed(name, key)?);
            }
        }
        Ok(ids)
    }

    /// The names that `keep` allows in byte order, and for each id so far its rank among them.
    pub fn into_sorted(mut self, keep: impl Fn(I) -> bool) -> (Names<I>, Vec<u32>) {
        // Freed first, since this is where loading takes the most memory.
        self.table = Vec::new();
        let order = self.byte_order(keep);

        let mut text = Vec::with_capacity(self.text.len());
        let mut offsets = vec![0];
        let mut ranks = vec![0; self.len()];
        for (rank, name) in (0..).zip(&order) {
            text.extend_from_slice(self.bytes(name.number));
            offsets.push(text.len() as u32);
            ranks[name.number as usize] = rank;
        }
        let names = Names::new(Bytes::from_offsets(&offsets), Bytes::Owned(text));
        (names, ranks)
    }

    fn byte_order(&self, keep: impl Fn(I) -> bool) -> Vec<SortKey> {
        let mut order: Vec<SortKey> = (0..self.len() as u32)
            .filter(|&number| keep(I::from_number(number)))
            .map(|number| SortKey {
                head: leading_bytes(self.bytes(number)).swap_bytes(),
                number,
            })
            .collect();

        let by_name = |a: &SortKey, b: &SortKey| {
            let by_head = a.head.cmp(&b.head);
            by_head.then_with(|| self.bytes(a.number).cmp(self.bytes(b.number)))
        };
        if order.len() > MAX_SORTED_ALONE {
            order.par_sort_unstable_by(by_name);
        } else {
            order.sort_unstable_by(by_name);
        }
        order
    }

    /// The name with this number, without the cost of checking its encoding.
    pub(super) fn bytes(&self, number: u32) -> &[u8] {
        let index = number as usize;
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.text[start as usize..self.ends[index] as usize]
    }

    #[inline]
    fn key(&self, name: &[u8]) -> u64 {
        if name.len() <= MAX_INLINE_BYTES {
            leading_bytes(name)
        } else {
            self.hasher.hash_one(name)
        }
    }

    /// The first place to try for a key.
    #[inline]
    fn home(&self, key: u64) -> usize {
        self.hasher.hash_one(key) as usize & (self.table.len() - 1)
    }

    /// The next place to try.
    #[inline]
    fn after(&self, place: usize) -> usize {
        (place + 1) & (self.table.len() - 1)
    }

    #[inline(always)]
    fn probe(&self, name: &[u8], key: u64) -> ProbeResult {
        let mut place = self.home(key);
        loop {
            let slot = self.table[place];
            let number = slot.number;
            if slot.key == key
                && slot.size as usize == name.len() + 1
                && (name.len() <= MAX_INLINE_BYTES || self.bytes(number) == name)
            {
                return ProbeResult::Found { number };
            }
            if slot.is_free() {
                return ProbeResult::Free { place };
            }
            place = self.after(place);
        }
    }

    #[inline(always)]
    fn intern_keyed(&mut self, name: &str, key: u64) -> Result<I> {
        let number = match self.probe(name.as_bytes(), key) {
            ProbeResult::Found { number } => number,
            ProbeResult::Free { place } => self.insert(name, key, place)?,
        };
        Ok(I::from_number(number))
    }

    #[inline]
    fn insert(&mut self, name: &str, key: u64, place: usize) -> Result<u32> {
        if self.text.len() + name.len() >= u32::MAX as usize {
            return Err(ErrorKind::Limit.error("the names pass the limit of 4 GB in all"));
        }
        let number = self.len() as u32;
        let size = name.len() as u32 + 1;
        self.table[place] = InternerSlot { key, size, number };
        self.text.extend_from_slice(name.as_bytes());
        self.ends.push(self.text.len() as u32);
        Ok(number)
    }

    fn make_room(&mut self, more: usize) {
        let needed = 2 * (self.len() + more);
        if needed <= self.table.len() {
            return;
        }

        let larger = vec![InternerSlot::default(); needed.next_power_of_two()];
        let smaller = std::mem::replace(&mut self.table, larger);
        for slot in smaller.into_iter().filter(|slot| !slot.is_free()) {
            let mut place = self.home(slot.key);
            while !self.table[place].is_free() {
                place = self.after(place);
            }
            self.table[place] = slot;
        }
    }
}

/// Up to eight bytes as a little-endian number, by overlapping reads that need no loop.
#[inline]
fn leading_bytes(name: &[u8]) -> u64 {
    if let Some(head) = name.first_chunk() {
        return u64::from_le_bytes(*head);
    }
    if let (Some(head), Some(tail)) = (name.first_chunk(), name.last_chunk()) {
        let head = u64::from(u32::from_le_bytes(*head));
        let tail = u64::from(u32::from_le_bytes(*tail));
        return head | tail << (8 * (name.len() - 4));
    }
    let from_last = name.iter().rev();
    from_last.fold(0, |key, &byte| key << 8 | u64::from(byte))
}
