//! Gets from a file's bytes to its text and its format, through any compression.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::io::formats::{self, detection};
use crate::io::reading::{FileFormat, FileWarning, Job, LoadOptions, Outcome};
use crate::io::snapshot;
use crate::io::text::{ByteStream, Compression, TextStream};
use crate::support::budget::{Budget, Limits};
use crate::support::error::ErrorKind;

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
/// Enough for any signature, and for the declaration of an XML file.
const HEAD_BYTES: u64 = 1024;

/// What a file holds.
pub enum Content {
    Snapshot,
    Text(Box<TextFile>),
}

/// A text that is ready to be read.
pub struct TextFile {
    text: TextStream,
    format: FileFormat,
    compression: Compression,
}

/// Looks at the start of a file. It never seeks, so a pipe will do.
pub fn open(file: &File, path: &Path, options: &LoadOptions, budget: &Budget) -> Outcome<Content> {
    let content = identify(file, path, options.format, options, budget)?;
    options.check_apply_to(content.format())?;
    Ok(content)
}

/// The text of a file that has to be a table.
pub fn open_table(
    file: &File,
    path: &Path,
    options: &LoadOptions,
    budget: &Budget,
) -> Outcome<TextStream> {
    match identify(file, path, None, options, budget)? {
        Content::Text(file) if file.format == FileFormat::Table => Ok(file.text),
        other => {
            let noun = other.format().noun();
            let message = format!("nodes= takes a table, and this is {noun}; add it with `into`");
            Err(ErrorKind::Input.error(message).into())
        }
    }
}

fn identify(
    file: &File,
    path: &Path,
    given: Option<FileFormat>,
    options: &LoadOptions,
    budget: &Budget,
) -> Outcome<Content> {
    let named = given.or_else(|| detection::by_ending(path));
    let mut bytes: ByteStream = Box::new(ByteCounter::new(file.try_clone()?, budget.limits()));
    let mut head = peek(&mut bytes)?;
    if snapshot::is_snapshot(&head) || named == Some(FileFormat::Snapshot) {
        return Ok(Content::Snapshot);
    }

    let mut compression = Compression::None;
    if head.starts_with(GZIP_MAGIC) {
        compression = Compression::Gzip;
        bytes = Box::new(MultiGzDecoder::new(BufReader::new(bytes)));
        head = peek(&mut bytes)?;
    }
    detection::refuse_foreign_file(path, &head, named)?;

    let mut text = TextStream::new(bytes, &head, options.encoding, compression, budget.limits())?;
    let format = match given {
        Some(format) => format,
        None => detection::by_content(text.head()?, named)?,
    };
    Ok(Content::Text(Box::new(TextFile {
        text,
        format,
        compression,
    })))
}

impl Content {
    pub fn format(&self) -> FileFormat {
        match self {
            Self::Snapshot => FileFormat::Snapshot,
            Self::Text(file) => file.format,
        }
    }
}

impl TextFile {
    /// Hands the text to the reader of its format.
    pub fn read_into(mut self, job: &mut Job<'_>) -> Outcome<()> {
        formats::read(self.format, &mut self.text, job)?;
        job.report_overrides();

        let report = &mut job.report;
        report.read_as += ", ";
        report.read_as += self.text.decoding().name();
        if self.compression == Compression::Gzip {
            report.read_as += ", gzipped";
        }
        if self.text.decoding().is_guessed() {
            report.warnings.push(FileWarning::GuessedEncoding);
        }
        Ok(())
    }
}

/// The first bytes of a stream, which still starts with them afterwards.
fn peek(bytes: &mut ByteStream) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    bytes.take(HEAD_BYTES).read_to_end(&mut head)?;

    let rest = std::mem::replace(bytes, Box::new(io::empty()));
    *bytes = Box::new(Cursor::new(head.clone()).chain(rest));
    Ok(head)
}

/// Counts the bytes of a file for the progress bar.
struct ByteCounter {
    file: File,
    limits: Limits,
    read: u64,
    size: u64,
}

impl ByteCounter {
    fn new(file: File, limits: &Limits) -> Self {
        Self {
            size: file.metadata().map_or(0, |metadata| metadata.len()),
            file,
            limits: limits.clone(),
            read: 0,
        }
    }
}

impl Read for ByteCounter {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.read += count as u64;
        self.limits.budget().report_progress(self.read, self.size);
        Ok(count)
    }
}
