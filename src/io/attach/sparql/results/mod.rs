//! The rows of a reply, from JSON or XML.
//!
//! The readers pass over what servers add to the formats, keep every literal to the byte, and
//! accept a reply only when they have seen its end.

mod json;
#[cfg(test)]
mod tests;
mod xml;

use std::io::Read;

use oxrdf::{Literal, NamedNode};

use crate::io::attach::remote;
use crate::support::budget::Budget;
use crate::support::error::{Error, Result};

/// The steps that reading one row counts for.
const STEPS_PER_ROW: usize = 64;

/// CSV and TSV are not here: they have no end mark, so a cut reply would pass for a whole one.
#[derive(Debug, Clone, Copy)]
pub enum Format {
    Json,
    Xml,
}

/// One row: the term that each variable is bound to.
#[derive(Debug, Default)]
pub struct Solution(Vec<(String, RdfTerm)>);

/// A term as the server wrote it. It is not validated, since real data has ill-formed IRIs.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RdfTerm {
    Iri(String),
    Blank(String),
    Literal {
        value: String,
        language: Option<String>,
        datatype: Option<String>,
    },
}

/// Why a reply gave no rows.
#[derive(Debug)]
pub enum Fault {
    /// It is cut off, or not of its format.
    Malformed(String),
    /// The budget ended the reading.
    Stopped(Error),
}

/// Reads a reply to its end.
pub fn read(format: Format, body: impl Read, budget: &Budget) -> Result<Vec<Solution>, Fault> {
    match format {
        Format::Json => json::read(body, budget),
        Format::Xml => xml::read(body, budget),
    }
}

impl Format {
    /// The format that a `Content-Type` names.
    pub fn of_media_type(media_type: &str) -> Option<Self> {
        let essence = media_type.split(';').next()?.trim().to_ascii_lowercase();
        let (_, subtype) = essence.split_once('/')?;
        match subtype.trim_start_matches("x-") {
            "sparql-results+json" | "json" => Some(Self::Json),
            "sparql-results+xml" | "xml" => Some(Self::Xml),
            _ => None,
        }
    }
}

impl Solution {
    /// The terms of these variables, which must all be bound.
    pub fn into_terms<const N: usize>(mut self, variables: [&str; N]) -> Result<[RdfTerm; N]> {
        let mut terms = Vec::new();
        for variable in variables {
            if let Some(place) = self.0.iter().position(|(bound, _)| bound == variable) {
                let (_, term) = self.0.swap_remove(place);
                terms.push(term);
            }
        }
        terms.try_into().map_err(|_| {
            remote(format!(
                "a row of the reply lacks ?{}",
                variables.join(" or ?")
            ))
        })
    }
}

impl RdfTerm {
    /// The name that a loaded RDF file would give this term.
    pub fn into_name(self) -> String {
        let (value, language, datatype) = match self {
            Self::Iri(iri) => return iri,
            Self::Blank(label) => return format!("_:{label}"),
            Self::Literal {
                value,
                language,
                datatype,
            } => (value, language, datatype),
        };

        let literal = match (language.filter(|tag| !tag.is_empty()), datatype) {
            (Some(tag), _) => {
                Literal::new_language_tagged_literal_unchecked(value, tag.to_ascii_lowercase())
            }
            (None, Some(iri)) => Literal::new_typed_literal(value, NamedNode::new_unchecked(iri)),
            (None, None) => Literal::new_simple_literal(value),
        };
        literal.to_string()
    }
}

/// What both formats say of a term.
#[derive(Default)]
struct TermParts {
    kind: String,
    value: String,
    language: Option<String>,
    datatype: Option<String>,
}

impl TermParts {
    fn into_term(self) -> Result<RdfTerm, Fault> {
        let Self {
            kind,
            value,
            language,
            datatype,
        } = self;
        match kind.as_str() {
            "bnode" => Ok(RdfTerm::Blank(value)),
            // Virtuoso at times passes its blank nodes off as IRIs.
            "uri" if value.starts_with("nodeID://") || value.starts_with("_:") => {
                Ok(RdfTerm::Blank(value))
            }
            "uri" if value.starts_with('"') => Err(malformed("an IRI starts with a quote")),
            "uri" => Ok(RdfTerm::Iri(value)),
            "literal" | "typed-literal" => Ok(RdfTerm::Literal {
                value,
                language,
                datatype,
            }),
            _ => Err(malformed(format!("a term is of the kind `{kind}`"))),
        }
    }
}

fn malformed(fault: impl ToString) -> Fault {
    Fault::Malformed(fault.to_string())
}
