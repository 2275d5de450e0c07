//! Where statements come from: a file, a text or standard input, read a line at a time.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, Cursor, Read, stdin};
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_8, WINDOWS_1252};

use crate::support::error::{Error, ErrorKind, Result};

/// For a script file, and for a piped line.
const MAX_BYTES: u64 = 256 << 20;

/// Lines of commands, and where they came from.
pub struct Script {
    /// As errors name it; empty for what was typed.
    pub name: String,
    /// What its paths are relative to.
    pub folder: PathBuf,
    /// Whether someone has just typed it, and so can be asked a question.
    pub is_typed: bool,
    lines: Lines,
}

enum Lines {
    Text(Cursor<String>),
    /// It is locked only for a line at a time, since `--step` reads it too.
    StandardInput,
}

impl Script {
    /// A text with line ends of any kind.
    pub fn of_text(name: &str, text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self::new(name, Lines::Text(Cursor::new(text)))
    }

    /// What was entered at the prompt.
    pub fn typed(text: &str) -> Self {
        Self {
            is_typed: true,
            ..Self::of_text("", text)
        }
    }

    /// What is piped to the program.
    pub fn of_standard_input() -> Self {
        Self::new("<stdin>", Lines::StandardInput)
    }

    /// Reads the whole file at once.
    pub fn of_file(path: &Path) -> Result<Self> {
        let failed = |cause| Error::file("read", path, &cause);
        let file = File::open(path).map_err(failed)?;
        let mut bytes = Vec::new();
        file.take(MAX_BYTES)
            .read_to_end(&mut bytes)
            .map_err(failed)?;
        check_length(&bytes)?;

        Ok(Self {
            folder: path.parent().unwrap_or(Path::new("")).into(),
            ..Self::of_text(&path.to_string_lossy(), &decoded(&bytes))
        })
    }

    /// The next line without its end; `None` after the last.
    pub fn next_line(&mut self) -> Result<Option<String>> {
        let mut bytes = Vec::new();
        let length = match &mut self.lines {
            Lines::Text(text) => text.read_until(b'\n', &mut bytes)?,
            Lines::StandardInput => stdin()
                .lock()
                .take(MAX_BYTES)
                .read_until(b'\n', &mut bytes)?,
        };
        if length == 0 {
            return Ok(None);
        }
        check_length(&bytes)?;
        Ok(Some(decoded(&bytes).trim_end_matches(['\n', '\r']).into()))
    }

    fn new(name: &str, lines: Lines) -> Self {
        Self {
            name: name.into(),
            folder: PathBuf::new(),
            is_typed: false,
            lines,
        }
    }
}

fn check_length(bytes: &[u8]) -> Result<()> {
    if bytes.len() as u64 == MAX_BYTES {
        let message = "the script passes the limit of 256 MB for a file or a line";
        return Err(ErrorKind::Limit.error(message));
    }
    Ok(())
}

/// By its byte-order mark, or as UTF-8, or failing that as the code page that Windows editors use.
fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match std::str::from_utf8(bytes) {
        Ok(_) => UTF_8,
        Err(_) => WINDOWS_1252,
    };
    let (text, ..) = encoding.decode(bytes);
    text
}
