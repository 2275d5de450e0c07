//! A text that is decoded and checked a block at a time.

use std::io::{self, BufRead, Read};

use encoding_rs::Encoding;

use super::decoding::{Block, Decoding};
use super::line_ends;
use crate::io::reading::{Outcome, faulty};
use crate::support::budget::Limits;
use crate::support::error::{Error, ErrorKind, Remedy, Result};
use crate::support::text;

const BLOCK_BYTES: u64 = 256 << 10;
/// How far a block may run on to end on a whole character.
const MAX_OVERRUN: usize = 64;
const MAX_LINE_BYTES: usize = 256 << 20;
/// A line may take this part of the memory limit, and a file may unpack to this many times it.
const MEMORY_RATIO: usize = 16;

/// The bytes of a file, unpacked.
pub type ByteStream = Box<dyn Read + Send>;

/// How the bytes were packed in their file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    None,
    Gzip,
}

/// Checked UTF-8, to be taken by the block or through [`BufRead`].
pub struct TextStream {
    bytes: ByteStream,
    limits: Limits,
    decoding: Decoding,
    /// How many more bytes may come; only unpacking sets a limit.
    room: usize,
    has_ended: bool,
    raw: Vec<u8>,
    block: String,
    /// How much of `block` has been handed on.
    taken: usize,
    /// How much of `block` has had its lines counted.
    counted: usize,
    /// The line on which `counted` lies.
    line: u64,
    /// The bytes so far of the line that `block` ends in.
    open_line_bytes: usize,
}

impl TextStream {
    /// `head` is a copy of the first of the `bytes`.
    pub fn new(
        bytes: ByteStream,
        head: &[u8],
        encoding: Option<&'static Encoding>,
        compression: Compression,
        limits: &Limits,
    ) -> Result<Self> {
        let room = match compression {
            Compression::None => usize::MAX,
            Compression::Gzip => limits.memory.saturating_mul(MEMORY_RATIO),
        };
        Ok(Self {
            bytes,
            limits: limits.clone(),
            decoding: Decoding::new(head, encoding)?,
            room,
            has_ended: false,
            raw: Vec::new(),
            block: String::new(),
            taken: 0,
            counted: 0,
            line: 1,
            open_line_bytes: 0,
        })
    }

    pub fn decoding(&self) -> &Decoding {
        &self.decoding
    }

    /// The most bytes that a line or a record may have.
    pub fn max_line_bytes(&self) -> usize {
        (self.limits.memory / MEMORY_RATIO).min(MAX_LINE_BYTES)
    }

    /// The line that reading has reached.
    pub fn line(&mut self) -> u64 {
        self.line += line_ends(&self.block.as_bytes()[self.counted..self.taken]);
        self.counted = self.taken;
        self.line
    }

    /// The text that comes next, without taking it: at first a large part of the file.
    pub fn head(&mut self) -> Outcome<&str> {
        self.refill()?;
        Ok(self.block.get(self.taken..).unwrap_or(""))
    }

    /// What is decoded but not yet taken.
    pub fn unread(&self) -> &[u8] {
        &self.block.as_bytes()[self.taken..]
    }

    /// Appends blocks until `text` has more than doubled, and says whether the text has ended.
    ///
    /// Doubling keeps one very long record from being searched over and over.
    pub fn extend(&mut self, text: &mut String) -> Outcome<bool> {
        let doubled = 2 * text.len();
        while text.len() <= doubled {
            match self.head()? {
                "" => return Ok(true),
                block => text.push_str(block),
            }
            self.taken = self.block.len();
        }
        Ok(false)
    }

    fn refill(&mut self) -> Outcome<()> {
        while self.taken == self.block.len() && !self.has_ended {
            self.limits.budget().check()?;
            let first_line = self.line();
            self.taken = 0;
            self.counted = 0;
            self.block.clear();

            self.read_raw()?;
            let block = Block {
                bytes: &self.raw,
                first_line,
                is_last: self.has_ended,
            };
            self.decoding.decode(&block, &mut self.block)?;

            if first_line == 1 {
                refuse_binary(self.block.as_bytes())?;
            }
            self.check_line_length()?;
        }
        Ok(())
    }

    fn read_raw(&mut self) -> Result<()> {
        self.raw.clear();
        self.read_more(BLOCK_BYTES)?;

        // End on a whole character, and not between CR and LF, so that a block can be judged alone.
        let is_boundary = |byte: &u8| byte.is_ascii() && *byte != b'\r';
        for _ in 0..MAX_OVERRUN {
            if self.has_ended || self.raw.last().is_some_and(is_boundary) {
                break;
            }
            self.read_more(1)?;
        }

        self.room = self.room.checked_sub(self.raw.len()).ok_or_else(|| {
            let limit = text::bytes(self.limits.memory.saturating_mul(MEMORY_RATIO));
            over_limit(format!(
                "decompressed, it passes the limit of {limit}, \
                 which is {MEMORY_RATIO} times the memory limit"
            ))
        })?;
        Ok(())
    }

    fn read_more(&mut self, wanted: u64) -> io::Result<()> {
        let read = (&mut self.bytes).take(wanted).read_to_end(&mut self.raw)?;
        self.has_ended = (read as u64) < wanted;
        Ok(())
    }

    /// A line within one block is short enough, so only the one that runs into it is measured.
    fn check_line_length(&mut self) -> Result<()> {
        let block = self.block.as_bytes();
        let first_end = memchr::memchr2(b'\n', b'\r', block).unwrap_or(block.len());
        if self.open_line_bytes + first_end > self.max_line_bytes() {
            return Err(over_limit(format!(
                "line {} passes the limit of {}, which follows the memory limit",
                self.line,
                text::bytes(self.max_line_bytes())
            )));
        }

        self.open_line_bytes = match memchr::memrchr2(b'\n', b'\r', block) {
            Some(last_end) => block.len() - last_end - 1,
            None => self.open_line_bytes + block.len(),
        };
        Ok(())
    }
}

impl Read for TextStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for TextStream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.refill()?;
        Ok(self.unread())
    }

    fn consume(&mut self, count: usize) {
        self.taken += count;
    }
}

/// The error for passing a limit that follows the memory limit.
pub fn over_limit(message: String) -> Error {
    ErrorKind::Limit
        .error(message)
        .with_remedy(Remedy::RaiseMemory)
}

fn refuse_binary(start: &[u8]) -> Result<()> {
    let zeros = memchr::memchr_iter(0, start).count();
    match memchr::memchr(0, start) {
        Some(first) if zeros > start.len() / 16 => Err(faulty(
            line_ends(&start[..first]) + 1,
            "this is binary data, not text; export the graph as CSV",
        )),
        _ => Ok(()),
    }
}
