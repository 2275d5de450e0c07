//! RDF in Turtle, N-Triples, N-Quads, TriG and RDF/XML. Each triple is an edge of weight 1.

mod naming;
mod xml_guard;

use std::cell::Cell;
use std::io::Read;
use std::path::Path;

use oxrdf::TermRef;
use oxrdfio::{RdfFormat, RdfParseError, RdfParser, RdfSyntaxError};
use xml_guard::XmlGuard;

use crate::io::reading::{Extent, Job, Outcome, faulty};
use crate::io::text::TextStream;
use crate::support::interner::Interner;

/// An IRI without its brackets; a literal or blank node as N-Triples writes it.
pub fn term_name(term: TermRef<'_>) -> String {
    match term {
        TermRef::NamedNode(iri) => iri.as_str().to_owned(),
        _ => term.to_string(),
    }
}

/// Reads a document in one of the syntaxes. One without triples is an empty graph.
pub(super) fn read(syntax: RdfFormat, text: &mut TextStream, job: &mut Job<'_>) -> Outcome<()> {
    let expansion = Cell::new(0);
    let fault = if syntax == RdfFormat::RdfXml {
        read_triples(syntax, XmlGuard::new(text, &expansion)?, &expansion, job)?
    } else {
        read_triples(syntax, &mut *text, &expansion, job)?
    };
    if let Some(fault) = fault {
        let line = match fault.location() {
            Some(place) => place.start.line + 1,
            None => text.line(),
        };
        let message = format!("this is not valid {}: {fault}", syntax.name());
        return Err(faulty(line, message).into());
    }

    let report = &mut job.report;
    report.read_as = syntax.name().into();
    report.took("source", "the subject");
    report.took("label", "the predicate");
    report.took("target", "the object");
    if job.builder.len() == 0 {
        report.notes.push("The file has no triples.".into());
    }
    if job.extent == Extent::Whole {
        naming::name_nodes(job)?;
    }
    Ok(())
}

/// Adds the triples up to the end or to a fault of syntax, and resets `expansion` after each.
fn read_triples(
    syntax: RdfFormat,
    input: impl Read,
    expansion: &Cell<usize>,
    job: &mut Job<'_>,
) -> Outcome<Option<RdfSyntaxError>> {
    let mut quads = parser(syntax, job.path).for_reader(input);
    let mut anonymous = Interner::default();
    let mut in_named_graphs = 0;

    for quad in quads.by_ref() {
        let quad = match quad {
            Ok(quad) => quad,
            Err(RdfParseError::Io(cause)) => return Err(cause.into()),
            Err(RdfParseError::Syntax(fault)) => return Ok(Some(fault)),
        };
        expansion.set(0);
        job.budget.spend(32)?;

        let source = node_name(quad.subject.as_ref().into(), &mut anonymous);
        let target = node_name(quad.object.as_ref(), &mut anonymous);
        job.add_triple(&source, quad.predicate.as_str(), &target)?;
        in_named_graphs += usize::from(!quad.graph_name.is_default_graph());
        if job.has_enough() {
            break;
        }
    }

    for (prefix, iri) in quads.prefixes() {
        job.builder.metadata.prefixes.insert(prefix, iri);
    }
    let outcome = "of named graphs joined the one graph";
    job.report.note_count(in_named_graphs, "triple", outcome);
    Ok(None)
}

/// The base holds only the file's name, so that a graph does not depend on the folder it lies in.
fn parser(syntax: RdfFormat, path: &Path) -> RdfParser {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.replace(|c: char| !c.is_alphanumeric() && !".-_".contains(c), "_");

    RdfParser::from_format(syntax)
        .with_base_iri(format!("file:///{name}"))
        .unwrap_or_else(|_| RdfParser::from_format(syntax))
}

/// The parser gives `[]` a random name; numbering those keeps the output the same on every run.
fn node_name(term: TermRef<'_>, anonymous: &mut Interner<String>) -> String {
    let TermRef::BlankNode(node) = term else {
        return term_name(term);
    };
    let is_random = node.as_str().len() > 24 && node.unique_id().is_some();
    if !is_random && !node.as_str().starts_with("anon") {
        return term_name(term);
    }

    let (number, _) = anonymous.insert_full(node.as_str().to_owned());
    format!("_:anon{}", number + 1)
}
