//! The readers of graph formats, one each, and telling which of them a file needs.
//!
//! A new format is a variant of [`FileFormat`] with its names, a reader, and an arm in [`read`].

pub mod detection;
mod graphml;
pub mod rdf;
mod sif;

use oxrdfio::RdfFormat;

use crate::io::reading::{FileFormat, Job, Outcome};
use crate::io::tables;
use crate::io::text::TextStream;
use crate::support::error::ErrorKind;

/// Reads a text of the given format into the job.
pub fn read(format: FileFormat, text: &mut TextStream, job: &mut Job<'_>) -> Outcome<()> {
    match format {
        FileFormat::Table => tables::read(text, job),
        FileFormat::Sif => sif::read(text, job),
        FileFormat::GraphMl => graphml::read(text, job),
        FileFormat::Turtle => rdf::read(RdfFormat::Turtle, text, job),
        FileFormat::NTriples => rdf::read(RdfFormat::NTriples, text, job),
        FileFormat::NQuads => rdf::read(RdfFormat::NQuads, text, job),
        FileFormat::TriG => rdf::read(RdfFormat::TriG, text, job),
        FileFormat::RdfXml => rdf::read(RdfFormat::RdfXml, text, job),
        FileFormat::Snapshot => Err(ErrorKind::Input.error("a snapshot is not text").into()),
    }
}
