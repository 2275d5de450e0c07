//! Turns a stream of bytes into checked UTF-8, a block at a time. Every text reader reads through it, so
//! encodings, the size limits and Ctrl-C are dealt with here alone.

use std::fs::File;
use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{LoadOptions, Stream, faulty};
use crate::support::budget::Limits;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::bytes;

const BLOCK: u64 = 256 << 10;

/// The longest line or record: a sixteenth of the memory limit, and at most 256 MB.
pub fn longest_line(limits: &Limits) -> usize {
    (limits.memory / 16).min(256 << 20)
}

/// Counts the bytes of a file for the progress bar.
pub struct Progress {
    file: File,
    limits: Limits,
    read: u64,
    size: u64,
}

impl Progress {
    pub fn new(file: File, limits: &Limits) -> Self {
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self {
            file,
            limits: limits.clone(),
            read: 0,
            size,
        }
    }
}

impl Read for Progress {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.read += count as u64;
        self.limits.budget().report_progress(self.read, self.size);
        Ok(count)
    }
}

pub struct TextStream {
    stream: Stream,
    limits: Limits,
    /// `None` while the text is all ASCII and nothing has declared an encoding.
    decoder: Option<Decoder>,
    guessed: bool,
    advice: String,
    raw: Vec<u8>,
    block: String,
    /// How much of `block` has been handed on.
    taken: usize,
    /// How far into `block` its lines have been counted, and how many that gave.
    counted: (usize, u64),
    ended: bool,
    lines_before: u64,
    line_length: usize,
    /// What decompression may still yield.
    room: u64,
}

impl TextStream {
    pub fn new(
        stream: Stream,
        head: &[u8],
        options: &LoadOptions,
        is_compressed: bool,
        limits: &Limits,
    ) -> Result<Self> {
        if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
            return Err(
                ErrorKind::Input.error("this is UTF-32, which rpq does not read; save it as UTF-8")
            );
        }
        let marked = Encoding::for_bom(head).map(|found| found.0);
        let encoding = marked
            .or(options.encoding)
            .or_else(|| unmarked_utf16(head))
            .or_else(|| declared_in_xml(head));
        Ok(Self {
            stream,
            limits: limits.clone(),
            decoder: encoding.map(Encoding::new_decoder_with_bom_removal),
            guessed: false,
            advice: options.line_with("encoding=windows-1252"),
            raw: Vec::new(),
            block: String::new(),
            taken: 0,
            counted: (0, 0),
            ended: false,
            lines_before: 0,
            line_length: 0,
            room: if is_compressed {
                (limits.memory as u64).saturating_mul(16)
            } else {
                u64::MAX
            },
        })
    }

    pub fn encoding_name(&self) -> &'static str {
        self.decoder
            .as_ref()
            .map_or(UTF_8, Decoder::encoding)
            .name()
    }

    pub fn was_guessed(&self) -> bool {
        self.guessed
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The line that reading has reached.
    pub fn line(&mut self) -> u64 {
        let (counted, lines) = self.counted;
        self.counted = (
            self.taken,
            lines + line_ends(&self.block.as_bytes()[counted..self.taken]),
        );
        self.lines_before + self.counted.1 + 1
    }

    /// The text that comes next, without taking it: at first a large part of the file. Empty at the end.
    pub fn head(&mut self) -> Result<&str> {
        self.refill()?;
        Ok(self.block.get(self.taken..).unwrap_or(""))
    }

    /// Appends the next block; false at the end.
    pub fn append_to(&mut self, text: &mut String) -> Result<bool> {
        text.push_str(self.head()?);
        Ok(std::mem::replace(&mut self.taken, self.block.len()) < self.block.len())
    }

    fn refill(&mut self) -> Result<()> {
        while self.taken == self.block.len() && !self.ended {
            self.limits.budget().check()?;
            self.lines_before += line_ends(self.block.as_bytes());
            (self.taken, self.counted) = (0, (0, 0));
            self.block.clear();
            self.read_block()?;
            self.decode()?;
            self.check_block()?;
        }
        Ok(())
    }

    fn read_block(&mut self) -> Result<()> {
        self.raw.clear();
        self.ended = (self
            .stream
            .by_ref()
            .take(BLOCK)
            .read_to_end(&mut self.raw)? as u64)
            < BLOCK;
        // End on a whole character, and not between CR and LF, so that each block can be judged alone.
        for _ in 0..64 {
            if self.ended
                || self
                    .raw
                    .last()
                    .is_some_and(|&byte| byte.is_ascii() && byte != b'\r')
            {
                break;
            }
            self.ended = self.stream.by_ref().take(1).read_to_end(&mut self.raw)? == 0;
        }
        self.room = self
            .room
            .checked_sub(self.raw.len() as u64)
            .ok_or_else(|| {
                let limit = bytes(self.limits.memory.saturating_mul(16));
                ErrorKind::Limit.error(format!(
                    "decompressed, it passes the limit of {limit}, which is 16 times `set memory`"
                ))
            })?;
        Ok(())
    }

    fn decode(&mut self) -> Result<()> {
        if self.decoder.is_none() {
            let ascii = Encoding::ascii_valid_up_to(&self.raw);
            if ascii == self.raw.len() {
                self.block
                    .push_str(std::str::from_utf8(&self.raw).unwrap_or(""));
                return Ok(());
            }
            // The first character past ASCII decides; if the rest then disagrees, that is an error below.
            self.guessed = Encoding::utf8_valid_up_to(&self.raw[ascii..]) == 0;
            if self.guessed
                && self.raw.utf8_chunks().any(|chunk| {
                    chunk
                        .valid()
                        .contains(['é', 'ü', 'ö', 'ä', 'è', 'á', 'ñ', 'ç'])
                })
            {
                return Err(self.undecodable(line_ends(&self.raw[..ascii]), UTF_8));
            }
            if self.guessed && !looks_western(&self.raw) {
                let message = format!(
                    "the text is neither UTF-8 nor, by its look, Western; name its encoding, as in {}",
                    self.advice.replace("windows-1252", "windows-1251")
                );
                return Err(faulty(
                    self.lines_before + line_ends(&self.raw[..ascii]) + 1,
                    message,
                ));
            }
            self.decoder = Some(
                if self.guessed { WINDOWS_1252 } else { UTF_8 }.new_decoder_without_bom_handling(),
            );
        }
        let Some(decoder) = &mut self.decoder else {
            return Ok(());
        };
        self.block.reserve(3 * self.raw.len() + 16);
        let encoding = decoder.encoding();
        match decoder
            .decode_to_string_without_replacement(&self.raw, &mut self.block, self.ended)
            .0
        {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(self.undecodable(line_ends(self.block.as_bytes()), encoding)),
        }
    }

    fn undecodable(
        &self,
        lines_into_block: u64,
        encoding: &'static Encoding,
    ) -> crate::support::error::Error {
        let message = format!(
            "these bytes are not {}, as other text in the file is; name the encoding, as in {}",
            encoding.name(),
            self.advice
        );
        faulty(self.lines_before + lines_into_block + 1, message)
    }

    fn check_block(&mut self) -> Result<()> {
        let block = self.block.as_bytes();
        if let Some(at) = memchr::memchr(0, block).filter(|_| {
            self.lines_before == 0 && memchr::memchr_iter(0, block).count() > block.len() / 16
        }) {
            return Err(faulty(
                line_ends(&block[..at]) + 1,
                "this is binary data, not text; export the graph as CSV",
            ));
        }
        let (first, last) = (
            memchr::memchr2(b'\n', b'\r', block),
            memchr::memrchr2(b'\n', b'\r', block),
        );
        if self.line_length + first.unwrap_or(block.len()) > longest_line(&self.limits) {
            let limit = bytes(longest_line(&self.limits));
            return Err(ErrorKind::Limit.error(format!(
                "line {} passes the limit of {limit}, which follows `set memory`",
                self.lines_before + 1
            )));
        }
        self.line_length = last.map_or(self.line_length + block.len(), |at| block.len() - at - 1);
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
        Ok(&self.block.as_bytes()[self.taken..])
    }

    fn consume(&mut self, count: usize) {
        self.taken += count;
    }
}

/// LF, CRLF and a bare CR each count once.
pub fn line_ends(text: &[u8]) -> u64 {
    let bare_returns = memchr::memchr_iter(b'\r', text)
        .filter(|&at| text.get(at + 1) != Some(&b'\n'))
        .count();
    (memchr::memchr_iter(b'\n', text).count() + bare_returns) as u64
}

/// In Windows-1252 the bytes past ASCII are mostly single accented letters. Other scripts make runs of them.
fn looks_western(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_odd = |run: &&[u8]| {
        run.len() > 2 || (run.len() == 2 && run.iter().all(|byte| (0xa1..0xc0).contains(byte)))
    };
    2 * runs().filter(is_odd).map(<[u8]>::len).sum::<usize>() <= runs().map(<[u8]>::len).sum()
}

/// Text that is mostly Latin has a zero in every other byte of UTF-16.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity: usize| {
        head.iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(parity, _)| zeros(parity) > head.len() / 8 && zeros(1 - parity) <= head.len() / 64)
        .map(|found| found.1)
}

/// A declaration that can be read as ASCII cannot be right about UTF-16, and UTF-8 is found anyway.
fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
    let label = head
        .split("?>")
        .next()?
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}
