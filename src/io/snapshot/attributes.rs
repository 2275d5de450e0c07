//! The section of a snapshot that holds the nodes' attributes, a column after another.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use memmap2::Mmap;

use crate::engine::graph::{Attributes, Bytes, Column, Numbers, Texts};

/// The section, in pieces that follow each other.
pub fn pieces(attributes: &Attributes) -> Vec<Cow<'_, [u8]>> {
    let mut pieces = Vec::new();
    for column in attributes.columns() {
        let mut sizes = Vec::new();
        for size in [
            column.key.len(),
            column.owners.len,
            column.texts.bytes().len(),
        ] {
            sizes.extend((size as u64).to_le_bytes());
        }
        sizes.extend([column.owners.width as u8, column.codes.width as u8]);

        pieces.extend([
            Cow::Owned(sizes),
            Cow::Borrowed(column.key.as_bytes()),
            Cow::Borrowed(&*column.owners.bytes),
            Cow::Borrowed(&*column.codes.bytes),
            Cow::Borrowed(column.texts.bytes()),
        ]);
    }
    pieces
}

/// The attributes in this part of a mapped file; `None` unless they keep every invariant.
pub fn read(map: &Arc<Mmap>, section: Range<usize>, node_count: usize) -> Option<Attributes> {
    let mut reader = SectionReader { map, rest: section };
    let mut columns = Vec::new();
    while !reader.rest.is_empty() {
        columns.push(
            reader
                .column()
                .filter(|column| column.is_sound(node_count))?,
        );
    }
    Attributes::new(columns)
}

struct SectionReader<'a> {
    map: &'a Arc<Mmap>,
    rest: Range<usize>,
}

impl SectionReader<'_> {
    fn column(&mut self) -> Option<Column> {
        let key_bytes = self.size()?;
        let entries = self.size()?;
        let text_bytes = self.size()?;
        let [owner_width, code_width] = self.array()?;

        Some(Column {
            key: String::from_utf8(self.bytes(key_bytes)?.to_vec()).ok()?,
            owners: self.numbers(entries, owner_width.into())?,
            codes: self.numbers(entries, code_width.into())?,
            texts: Texts::read(self.bytes(text_bytes)?)?,
        })
    }

    fn numbers(&mut self, len: usize, width: usize) -> Option<Numbers> {
        let bytes = self.bytes(len.checked_mul(width)?)?;
        Some(Numbers { len, width, bytes })
    }

    fn size(&mut self) -> Option<usize> {
        u64::from_le_bytes(self.array()?).try_into().ok()
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes(N)?.first_chunk().copied()
    }

    fn bytes(&mut self, length: usize) -> Option<Bytes> {
        if length > self.rest.len() {
            return None;
        }
        let start = self.rest.start;
        self.rest.start += length;
        Some(Bytes::Mapped(self.map.clone(), start..self.rest.start))
    }
}
