//! Numbers names in the order they come, and sorts them at the end.

use std::hash::BuildHasher;
use std::marker::PhantomData;

use foldhash::quality::RandomState;

use rayon::prelude::*;

use super::{Bytes, Names};
use crate::support::error::{ErrorKind, Result};
use crate::support::id::Id;

#[derive(Debug, Clone, Default)]
pub struct NameInterner<I = u32> {
    /// Open addressing, at most half full. It is our own so that a batch can fetch its slots ahead.
    table: Vec<Slot>,
    hasher: RandomState,
    text: Vec<u8>,
    ends: Vec<u32>,
    ids: PhantomData<I>,
}

/// A name of up to eight bytes is all in its slot, which saves a cache miss on each row of a large file.
#[derive(Debug, Clone, Copy, Default)]
struct Slot {
    /// The name itself, or the hash of a longer one.
    key: u64,
    /// The name's length plus one, and so zero in a free slot.
    size: u32,
    id: u32,
}

impl<I: Id + Sync> NameInterner<I> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: I) -> &str {
        std::str::from_utf8(self.bytes(id.number())).unwrap_or("\u{fffd}")
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|id| self.get(I::from_number(id)))
    }

    pub fn find(&self, name: &str) -> Option<I> {
        (!self.table.is_empty())
            .then(|| self.probe(name.as_bytes(), self.key(name.as_bytes())).ok())
            .flatten()
            .map(I::from_number)
    }

    pub fn intern(&mut self, name: &str) -> Result<I> {
        self.make_room(1);
        self.intern_keyed(name, self.key(name.as_bytes()))
    }

    /// Interns many names, a few dozen at a time so that the cache misses of their slots overlap.
    pub fn intern_all<'a>(&mut self, names: impl Iterator<Item = &'a str>) -> Result<Vec<I>> {
        let keyed: Vec<(&str, u64)> = names
            .map(|name| (name, self.key(name.as_bytes())))
            .collect();
        let mut ids = Vec::with_capacity(keyed.len());
        for chunk in keyed.chunks(64) {
            self.make_room(chunk.len());
            std::hint::black_box(
                chunk
                    .iter()
                    .fold(0, |sum, &(_, key)| sum ^ self.table[self.home(key)].id),
            );
            for &(name, key) in chunk {
                ids.push(self.intern_keyed(name, key)?);
            }
        }
        Ok(ids)
    }

    /// The names in byte order, and for each id so far its rank. Names that `keep` rejects are left out.
    pub fn into_sorted(mut self, keep: impl Fn(I) -> bool) -> (Names<I>, Vec<u32>) {
        self.table = Vec::new();
        let head = |id: u32| leading_bytes(self.bytes(id)).swap_bytes();
        let mut order: Vec<(u64, u32)> = (0..self.len() as u32)
            .filter(|&id| keep(I::from_number(id)))
            .map(|id| (head(id), id))
            .collect();
        let by_name = |a: &(u64, u32), b: &(u64, u32)| {
            a.0.cmp(&b.0)
                .then_with(|| self.bytes(a.1).cmp(self.bytes(b.1)))
        };
        if order.len() > 10_000 {
            order.par_sort_unstable_by(by_name)
        } else {
            order.sort_unstable_by(by_name)
        }
        let (mut text, mut offsets, mut ranks) = (
            Vec::with_capacity(self.text.len()),
            vec![0],
            vec![0; self.len()],
        );
        for (rank, &(_, id)) in order.iter().enumerate() {
            text.extend_from_slice(self.bytes(id));
            offsets.push(text.len() as u32);
            ranks[id as usize] = rank as u32;
        }
        (
            Names::new(Bytes::from_offsets(&offsets), Bytes::Owned(text)),
            ranks,
        )
    }

    fn bytes(&self, id: u32) -> &[u8] {
        let start = id
            .checked_sub(1)
            .map_or(0, |before| self.ends[before as usize]);
        &self.text[start as usize..self.ends[id as usize] as usize]
    }

    #[inline]
    fn key(&self, name: &[u8]) -> u64 {
        if name.len() <= 8 {
            leading_bytes(name)
        } else {
            self.hasher.hash_one(name)
        }
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        self.hasher.hash_one(key) as usize & (self.table.len() - 1)
    }

    /// The name's id, or else the free slot where it belongs.
    #[inline(always)]
    fn probe(&self, name: &[u8], key: u64) -> Result<u32, usize> {
        let mut place = self.home(key);
        loop {
            let slot = self.table[place];
            if slot.key == key
                && slot.size as usize == name.len() + 1
                && (name.len() <= 8 || self.bytes(slot.id) == name)
            {
                return Ok(slot.id);
            }
            if slot.size == 0 {
                return Err(place);
            }
            place = (place + 1) & (self.table.len() - 1);
        }
    }

    #[inline(always)]
    fn intern_keyed(&mut self, name: &str, key: u64) -> Result<I> {
        self.probe(name.as_bytes(), key)
            .or_else(|place| {
                if self.text.len() + name.len() >= u32::MAX as usize {
                    return Err(ErrorKind::Limit.error("the names pass the limit of 4 GB in all"));
                }
                self.table[place] = Slot {
                    key,
                    size: name.len() as u32 + 1,
                    id: self.len() as u32,
                };
                self.text.extend_from_slice(name.as_bytes());
                self.ends.push(self.text.len() as u32);
                Ok(self.table[place].id)
            })
            .map(I::from_number)
    }

    fn make_room(&mut self, more: usize) {
        let needed = 2 * (self.len() + more);
        if needed > self.table.len() {
            for slot in std::mem::replace(
                &mut self.table,
                vec![Slot::default(); needed.next_power_of_two()],
            ) {
                if slot.size > 0 {
                    let mut place = self.home(slot.key);
                    while self.table[place].size > 0 {
                        place = (place + 1) & (self.table.len() - 1);
                    }
                    self.table[place] = slot;
                }
            }
        }
    }
}

/// Up to eight bytes as a little-endian number, by overlapping reads that need no loop.
#[inline]
fn leading_bytes(name: &[u8]) -> u64 {
    if let Some(head) = name.first_chunk() {
        u64::from_le_bytes(*head)
    } else if let (Some(head), Some(tail)) = (name.first_chunk(), name.last_chunk()) {
        u64::from(u32::from_le_bytes(*head))
            | u64::from(u32::from_le_bytes(*tail)) << (8 * (name.len() - 4))
    } else {
        name.iter()
            .rev()
            .fold(0, |key, &byte| key << 8 | u64::from(byte))
    }
}
