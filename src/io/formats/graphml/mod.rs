//! GraphML. The document's own entities are never expanded, and nothing is fetched.

mod attributes;
mod datum;
mod document;
mod findings;
mod node_values;

use document::Document;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::io::reading::{Job, Outcome, Refusal};
use crate::io::text::TextStream;
use crate::support::error::{Error, ErrorKind, Result};

/// Reads every graph of a document into one.
pub fn read(text: &mut TextStream, job: &mut Job<'_>) -> Outcome<()> {
    let mut document = Document::new(job);
    let mut reader = Reader::from_reader(text);
    reader.config_mut().expand_empty_elements = true;
    let mut scratch = Vec::new();

    while !document.has_enough() {
        scratch.clear();
        let event = reader.read_event_into(&mut scratch);
        let line = reader.get_mut().line();

        let handled = match event {
            Ok(Event::Eof) if document.is_whole() => break,
            Ok(event) => handle(event, line, &mut document),
            Err(quick_xml::Error::Io(cause)) => {
                return Err(Refusal::inside(&cause).unwrap_or_else(|| malformed(cause).into()));
            }
            Err(fault) => Err(malformed(fault).into()),
        };
        if let Err(mut refusal) = handled {
            refusal.error = refusal.error.within(format!("line {line}"));
            return Err(refusal);
        }
    }
    document.finish()
}

fn handle(event: Event<'_>, line: u64, document: &mut Document<'_, '_>) -> Outcome<()> {
    match event {
        Event::Start(element) => document.start(&element)?,
        Event::End(_) => document.end(line)?,
        Event::Text(text) => document.text(&text.xml10_content())?,
        Event::CData(text) => document.text(&text.xml10_content())?,
        Event::GeneralRef(name) => document.text(&resolved(&name.xml10_content())?)?,
        Event::Eof => return Err(document.why_not_whole().into()),
        _ => {}
    }
    Ok(())
}

/// The text that a reference to one of XML's own entities stands for.
fn resolved(name: &str) -> Result<String> {
    let reference = format!("&{name};");
    match quick_xml::escape::unescape(&reference) {
        Ok(text) => Ok(text.into()),
        Err(_) => Err(ErrorKind::Input.error(format!(
            "the entity {reference} is not one of XML's own, and others are never expanded"
        ))),
    }
}

/// The value of an element's XML attribute.
fn optional(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let Some(found) = element.try_get_attribute(name).map_err(malformed)? else {
        return Ok(None);
    };
    let value = found.normalized_value(XmlVersion::Implicit1_0);
    Ok(Some(value.map_err(malformed)?.into()))
}

fn required(element: &BytesStart<'_>, name: &str) -> Result<String> {
    optional(element, name)?.ok_or_else(|| malformed(format!("an element lacks its `{name}`")))
}

fn malformed(fault: impl std::fmt::Display) -> Error {
    ErrorKind::Input.error(format!("this is not valid GraphML: {fault}"))
}
