//! A list of texts that takes little more room than the texts do.

use crate::engine::graph::Bytes;

/// Ends each text. UTF-8 never uses this byte.
const END: u8 = 0xff;
/// The start of one text in so many is noted, and the others are found from there.
const STRIDE: usize = 16;

/// Texts, found by position.
#[derive(Debug)]
pub struct Texts {
    bytes: Bytes,
    starts: Vec<usize>,
    len: usize,
}

impl Texts {
    /// The texts in `bytes`, each followed by the byte 255; `None` if they hold anything else.
    pub fn read(bytes: Bytes) -> Option<Self> {
        let is_ended = bytes.last().is_none_or(|&last| last == END);
        let is_text = split(&bytes).all(|text| std::str::from_utf8(text).is_ok());
        (is_ended && is_text).then(|| Self::index(bytes))
    }

    /// What [`Self::read`] reads.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many texts there are.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// How many bytes it holds.
    pub(super) fn size(&self) -> usize {
        self.bytes.len() + size_of_val(self.starts.as_slice())
    }

    /// The text at a position.
    pub(super) fn get(&self, at: u32) -> &str {
        let at = at as usize;
        let from_noted = &self.bytes[self.starts[at / STRIDE]..];
        split(from_noted).nth(at % STRIDE).map_or("", as_text)
    }

    /// All texts, in order.
    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        split(&self.bytes).map(as_text)
    }

    fn index(bytes: Bytes) -> Self {
        let mut starts = vec![0];
        let mut len = 0_usize;
        for end in memchr::memchr_iter(END, &bytes) {
            len += 1;
            if len.is_multiple_of(STRIDE) {
                starts.push(end + 1);
            }
        }
        starts.shrink_to_fit();
        Self { bytes, starts, len }
    }
}

/// [`Texts`] being written.
#[derive(Debug, Default)]
pub(super) struct TextsBuilder {
    bytes: Vec<u8>,
    len: u32,
}

impl TextsBuilder {
    /// Adds a text, which must be UTF-8, and gives its position.
    pub fn push(&mut self, text: &[u8]) -> u32 {
        self.bytes.extend_from_slice(text);
        self.bytes.push(END);
        self.len += 1;
        self.len - 1
    }

    /// The texts.
    pub fn finish(mut self) -> Texts {
        self.bytes.shrink_to_fit();
        Texts::index(Bytes::Owned(self.bytes))
    }
}

fn split(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(END, bytes).map(move |end| {
        let text = &bytes[start..end];
        start = end + 1;
        text
    })
}

fn as_text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap_or("\u{fffd}")
}
