//! Turns bytes into checked UTF-8. Every reader of text reads through here, so encodings, the
//! size limits and Ctrl-C are dealt with once.

mod decoding;
mod stream;

pub use stream::{ByteStream, Compression, TextStream, over_limit};

/// How many lines end in `text`. LF, CRLF and a bare CR each count once.
pub fn line_ends(text: &[u8]) -> u64 {
    let feeds = memchr::memchr_iter(b'\n', text);
    let returns = memchr::memchr_iter(b'\r', text);
    let bare_returns = returns.filter(|&at| text.get(at + 1) != Some(&b'\n'));
    (feeds.count() + bare_returns.count()) as u64
}
