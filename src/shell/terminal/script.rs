//! Where statements come from: a file, a text or standard input, read a line at a time.

use std::io::{BufRead, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_8, WINDOWS_1252};

use crate::support::error::{Error, ErrorKind, Result};

/// The most bytes of a script file, and of a piped line.
const LONGEST: u64 = 256 << 20;

pub struct Script {
    /// As errors name it; empty for what was typed.
    pub name: String,
    /// What its paths are relative to.
    pub folder: PathBuf,
    /// `None` for standard input, which is locked only for a line at a time.
    text: Option<Cursor<String>>,
}

impl Script {
    pub fn of_text(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            folder: PathBuf::new(),
            text: Some(Cursor::new(text.replace("\r\n", "\n").replace('\r', "\n"))),
        }
    }

    pub fn of_standard_input() -> Self {
        Self {
            name: "<stdin>".into(),
            folder: PathBuf::new(),
            text: None,
        }
    }

    pub fn of_file(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(LONGEST).read_to_end(&mut bytes))
            .map_err(|cause| Error::file("read", path, &cause))?;
        check_length(&bytes)?;
        Ok(Self {
            folder: path.parent().unwrap_or(Path::new("")).into(),
            ..Self::of_text(&path.to_string_lossy(), &decoded(&bytes))
        })
    }

    pub fn next_line(&mut self) -> Result<Option<String>> {
        let mut bytes = Vec::new();
        match &mut self.text {
            Some(text) => text.read_until(b'\n', &mut bytes)?,
            None => std::io::stdin()
                .lock()
                .take(LONGEST)
                .read_until(b'\n', &mut bytes)?,
        };
        check_length(&bytes)?;
        Ok((!bytes.is_empty()).then(|| decoded(&bytes).trim_end_matches(['\n', '\r']).to_owned()))
    }
}

fn check_length(bytes: &[u8]) -> Result<()> {
    if bytes.len() as u64 == LONGEST {
        Err(ErrorKind::Limit.error("the script passes the limit of 256 MB for a file or a line"))
    } else {
        Ok(())
    }
}

/// By its byte-order mark, or as UTF-8, or failing that as the code page that Windows editors use.
fn decoded(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
    .decode(bytes)
    .0
}
