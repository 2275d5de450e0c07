//! RDF in Turtle, N-Triples, N-Quads, TriG and RDF/XML. Each triple is an edge of weight 1.

use std::cell::Cell;
use std::io::{self, Read};
use std::path::Path;

use hashbrown::HashMap;
use oxrdf::TermRef;
use oxrdfio::{RdfFormat, RdfParseError, RdfParser};

use crate::io::text_stream::{TextStream, longest_line};
use crate::io::{Job, faulty};
use crate::support::decimal::Decimal;
use crate::support::error::{ErrorKind, Result};
use crate::support::interner::Interner;
use crate::support::text::counted;

/// Ontologies use entities to shorten IRIs, and nothing honest needs more than this.
const LONGEST_ENTITY: usize = 2048;

/// An IRI without its brackets; a literal or blank node as N-Triples writes it.
pub fn term_name(term: TermRef<'_>) -> String {
    if let TermRef::NamedNode(iri) = term {
        iri.as_str().to_owned()
    } else {
        term.to_string()
    }
}

pub(in crate::io) fn read(
    text: &mut TextStream,
    syntax: RdfFormat,
    path: &Path,
    job: &mut Job<'_>,
) -> Result<()> {
    if text.head()?.trim().is_empty() {
        return Err(ErrorKind::Input.error("the file is empty"));
    }
    let (declared, entity_size) = if syntax == RdfFormat::RdfXml {
        check_entities(text.head()?)?
    } else {
        (0, 0)
    };
    let expanded = Cell::new(0);
    let guard = XmlGuard {
        is_xml: syntax == RdfFormat::RdfXml,
        text: &mut *text,
        declared,
        entity_size,
        expanded: &expanded,
        recent: Vec::new(),
    };
    // The base holds only the file's name, so that a graph does not depend on the folder it lies in.
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(|c: char| !c.is_alphanumeric() && !".-_".contains(c), "_");
    let parser = RdfParser::from_format(syntax);
    let mut quads = parser
        .clone()
        .with_base_iri(format!("file:///{name}"))
        .unwrap_or(parser)
        .for_reader(guard);
    let (mut anonymous, mut in_named_graphs) = (Interner::<String>::default(), 0);
    // The parser gives `[]` a random name; numbering those keeps the output the same on every run.
    let mut name_of = |term: TermRef<'_>| match term {
        TermRef::BlankNode(node)
            if (node.as_str().len() > 24 && node.unique_id().is_some())
                || node.as_str().starts_with("anon") =>
        {
            format!(
                "_:anon{}",
                anonymous.insert_full(node.as_str().to_owned()).0 + 1
            )
        }
        _ => term_name(term),
    };
    while let Some(quad) = quads.next() {
        let quad = match quad {
            Ok(quad) => quad,
            Err(RdfParseError::Io(cause)) => return Err(cause.into()),
            Err(RdfParseError::Syntax(fault)) => {
                drop(quads);
                let line = fault
                    .location()
                    .map_or(text.line(), |place| place.start.line + 1);
                return Err(faulty(
                    line,
                    format!("this is not valid {}: {fault}", syntax.name()),
                ));
            }
        };
        expanded.set(0);
        job.budget.spend(32)?;
        in_named_graphs += usize::from(!quad.graph_name.is_default_graph());
        let (source, target) = (
            name_of(quad.subject.as_ref().into()),
            name_of(quad.object.as_ref()),
        );
        job.builder.add(
            [&source, quad.predicate.as_str(), &target],
            Decimal::ONE,
            job.options.undirected,
        )?;
    }
    quads
        .prefixes()
        .for_each(|(prefix, iri)| job.builder.metadata.prefixes.insert(prefix, iri));
    job.report.read_as = syntax.name().into();
    job.report.took("source", "the subject");
    job.report.took("label", "the predicate");
    job.report.took("target", "the object");
    if in_named_graphs > 0 {
        job.report.notes.push(format!(
            "{} of named graphs joined the one graph.",
            counted(in_named_graphs, "triple")
        ));
    }
    Ok(())
}

/// How many entities the head of a document declares, and the size of the largest once expanded.
fn check_entities(head: &str) -> Result<(usize, usize)> {
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    let declarations: Vec<&str> = head.split("<!ENTITY").skip(1).collect();
    let mut largest = 0;
    for declaration in &declarations {
        let name = declaration
            .trim_start()
            .trim_start_matches('%')
            .split_whitespace()
            .next()
            .unwrap_or("");
        // A value that runs past the head cannot be measured.
        let mut parts = declaration.split('"');
        let value = parts.nth(1).filter(|_| parts.next().is_some());
        let size = value.map(|value| {
            value.len()
                + value
                    .split('&')
                    .skip(1)
                    .filter_map(|reference| sizes.get(reference.split(';').next()?))
                    .sum::<usize>()
        });
        let Some(size) = size.filter(|&size| size <= LONGEST_ENTITY) else {
            let message = format!(
                "the XML entity `{name}` is not a short text in double quotes: the limit is {LONGEST_ENTITY} bytes, expanded"
            );
            return Err(ErrorKind::Limit.error(message));
        };
        sizes.insert(name, size);
        largest = largest.max(size);
    }
    Ok((declarations.len(), largest))
}

/// Keeps the RDF/XML parser, which expands entities as it meets them, within bounds.
struct XmlGuard<'a> {
    is_xml: bool,
    text: &'a mut TextStream,
    /// The declarations that were checked and are still to come.
    declared: usize,
    entity_size: usize,
    /// At most what the references since the last triple expand to.
    expanded: &'a Cell<usize>,
    recent: Vec<u8>,
}

impl Read for XmlGuard<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const DECLARATION: &[u8] = b"<!ENTITY";
        let count = self.text.read(buffer)?;
        if self.is_xml {
            self.recent
                .drain(..self.recent.len().saturating_sub(DECLARATION.len() - 1));
            self.recent.extend_from_slice(&buffer[..count]);
            let unchecked =
                || ErrorKind::Limit.error("XML entities must be declared at the start of the file");
            self.declared = self
                .declared
                .checked_sub(memchr::memmem::find_iter(&self.recent, DECLARATION).count())
                .ok_or_else(unchecked)?;
            self.expanded.set(
                self.expanded.get()
                    + self.entity_size * memchr::memchr_iter(b'&', &buffer[..count]).count(),
            );
            if self.expanded.get() > longest_line(self.text.limits()) {
                return Err(ErrorKind::Limit.error("the XML entities of one value expand past the limit for a line, which follows `set memory`").into());
            }
        }
        Ok(count)
    }
}
