//! Tells a text's encoding, and decodes it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::line_ends;
use crate::io::reading::{Amendment, Outcome, Refusal, faulty};
use crate::support::error::{Error, ErrorKind, Result};

/// Found as UTF-8 among other bytes, these are no accident.
const COMMON_ACCENTS: [char; 8] = ['é', 'ü', 'ö', 'ä', 'è', 'á', 'ñ', 'ç'];

/// The decoding of one text, block by block.
pub struct Decoding {
    /// `None` while the text is all ASCII and nothing has declared an encoding.
    decoder: Option<Decoder>,
    is_guessed: bool,
}

/// Some bytes of a text, which end on a whole character.
pub struct Block<'a> {
    pub bytes: &'a [u8],
    pub first_line: u64,
    pub is_last: bool,
}

impl Decoding {
    /// Starts on a text that begins with `head`, whose encoding the user may have `named`.
    pub fn new(head: &[u8], named: Option<&'static Encoding>) -> Result<Self> {
        if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
            let message = "this is UTF-32, which rpq does not read; save it as UTF-8";
            return Err(ErrorKind::Input.error(message));
        }
        let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
        let encoding = marked
            .or(named)
            .or_else(|| unmarked_utf16(head))
            .or_else(|| declared_in_xml(head));

        Ok(Self {
            decoder: encoding.map(Encoding::new_decoder_with_bom_removal),
            is_guessed: false,
        })
    }

    /// The name of the encoding.
    pub fn name(&self) -> &'static str {
        let encoding = self.decoder.as_ref().map_or(UTF_8, Decoder::encoding);
        encoding.name()
    }

    /// Whether the text was taken for Windows-1252 by its look alone.
    pub fn is_guessed(&self) -> bool {
        self.is_guessed
    }

    /// Decodes the next block into `text`, which must be empty.
    pub fn decode(&mut self, block: &Block<'_>, text: &mut String) -> Outcome<()> {
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            None if block.bytes.is_ascii() => {
                text.push_str(std::str::from_utf8(block.bytes).unwrap_or_default());
                return Ok(());
            }
            undecided => {
                let encoding = by_look(block)?;
                self.is_guessed = encoding != UTF_8;
                undecided.insert(encoding.new_decoder_without_bom_handling())
            }
        };

        text.reserve(3 * block.bytes.len() + 16);
        let encoding = decoder.encoding();
        match decoder.decode_to_string_without_replacement(block.bytes, text, block.is_last) {
            (DecoderResult::InputEmpty, _) => Ok(()),
            _ => {
                let line = block.first_line + line_ends(text.as_bytes());
                Err(undecodable(line, encoding).into())
            }
        }
    }
}

/// The first character past ASCII decides. If the rest then disagrees, that is an error later.
fn by_look(block: &Block<'_>) -> Outcome<&'static Encoding> {
    let bytes = block.bytes;
    let (ascii, rest) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
    let line = block.first_line + line_ends(ascii);
    let has_utf8_accents = || {
        let mut chunks = rest.utf8_chunks();
        chunks.any(|chunk| chunk.valid().contains(COMMON_ACCENTS))
    };
    // A character or two of an East Asian code page can pass for UTF-8.
    let valid = Encoding::utf8_valid_up_to(rest);
    let breaks_in_first_word = valid < rest.len() && !rest[..valid].iter().any(u8::is_ascii);

    if valid > 0 && !breaks_in_first_word {
        return Ok(UTF_8);
    }
    if has_utf8_accents() {
        return Err(undecodable(line, UTF_8).into());
    }
    if looks_western(bytes) {
        return Ok(WINDOWS_1252);
    }

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, block.is_last);
    let likeliest = detector.guess(None, Utf8Detection::Deny);
    let message = "the text is neither UTF-8 nor, by its look, Western, so name its encoding";
    Err(Refusal::new(
        faulty(line, message),
        [Amendment::of("encoding", likeliest.name().to_lowercase())],
    ))
}

fn undecodable(line: u64, encoding: &'static Encoding) -> Error {
    let message = format!(
        "these bytes are not {}, as other text in the file is; \
         save all of it in one encoding, or name the right one with encoding=",
        encoding.name()
    );
    faulty(line, message)
}

/// In Windows-1252 the bytes past ASCII are mostly single accented letters. Other scripts make runs
/// of them.
fn looks_western(bytes: &[u8]) -> bool {
    let is_symbol = |byte: &u8| (0xa1..0xc0).contains(byte);
    let mut past_ascii = 0;
    let mut in_odd_runs = 0;
    for run in bytes.split(u8::is_ascii) {
        past_ascii += run.len();
        if run.len() > 2 || (run.len() == 2 && run.iter().all(is_symbol)) {
            in_odd_runs += run.len();
        }
    }
    2 * in_odd_runs <= past_ascii
}

/// Text that is mostly Latin has a zero in every other byte of UTF-16.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |start: usize| {
        let every_other = head.iter().skip(start).step_by(2);
        every_other.filter(|&&byte| byte == 0).count()
    };
    let alternate = |many: usize, few: usize| many > head.len() / 8 && few <= head.len() / 64;

    let even = zeros_from(0);
    let odd = zeros_from(1);
    if alternate(odd, even) {
        Some(UTF_16LE)
    } else if alternate(even, odd) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// A declaration that can be read as ASCII cannot be right about UTF-16, and UTF-8 is found anyway.
fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
    let declaration = head.split("?>").next()?;
    let (_, value) = declaration.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;

    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}
