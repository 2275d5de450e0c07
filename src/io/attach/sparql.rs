//! The default graph of a SPARQL endpoint.
//!
//! The protocol has no way to say that a reply was capped, so each batch is counted first, and paged if
//! fewer rows come.

use std::collections::BTreeSet;

use oxrdf::{Literal, NamedNode, Term as RdfTerm};
use sparesults::QuerySolution;

use super::sparql_http::{Service, remote};
use super::{FetchedEdge, Labels, Options, Store};
use crate::engine::graph::{Role, local_name};
use crate::io::rdf::term_name;
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::support::text::grouped;

pub struct Endpoint(Service);

impl Endpoint {
    pub fn open(url: &str, options: &Options, budget: &Budget) -> Result<Self> {
        let mut service = Service::new(url, options)?;
        service.select("SELECT ?s WHERE { ?s ?p ?o } LIMIT 1", budget)?;
        Ok(Self(service))
    }

    fn triples(&mut self, query: &str, budget: &Budget) -> Result<Vec<[String; 3]>> {
        self.0
            .select(query, budget)?
            .iter()
            .map(|row| Ok([name(row, "s")?, name(row, "p")?, name(row, "o")?]))
            .collect()
    }
}

impl Store for Endpoint {
    fn describe(&self) -> String {
        format!("the SPARQL endpoint {}", self.0.describe())
    }

    fn batch_size(&self) -> usize {
        1000
    }

    fn requests(&self) -> u64 {
        self.0.requests
    }

    fn find(
        &mut self,
        role: Role,
        names: &[String],
        local: &str,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        let occurs = |term: &str| match role {
            Role::Node if term.starts_with('"') => format!("?s ?p {term}"),
            Role::Node => format!("{{ {term} ?p ?o }} UNION {{ ?s ?p {term} }}"),
            Role::Label => format!("?s {term} ?o"),
        };
        for (name, term) in names.iter().filter_map(|name| {
            Some((
                name,
                written(name).filter(|term| role == Role::Node || term.starts_with('<'))?,
            ))
        }) {
            if !self
                .0
                .select(
                    &format!("SELECT * WHERE {{ {} }} LIMIT 1", occurs(&term)),
                    budget,
                )?
                .is_empty()
            {
                return Ok(vec![name.clone()]);
            }
        }
        if local.contains([':', '/', '#', '"']) {
            return Ok(Vec::new());
        }
        let endings = ['/', '#', ':']
            .map(|mark| format!("STRENDS(STR(?x), {})", string(&format!("{mark}{local}"))))
            .join(" || ");
        let rows = self.0.select(
            &format!(
                "SELECT DISTINCT ?x WHERE {{ {} FILTER(isIRI(?x) && ({endings})) }} LIMIT 8",
                occurs("?x")
            ),
            budget,
        )?;
        let found = rows
            .iter()
            .map(|row| name(row, "x"))
            .collect::<Result<BTreeSet<_>>>()?;
        Ok(found
            .into_iter()
            .filter(|iri| local_name(iri) == Some(local))
            .collect())
    }

    fn edges(
        &mut self,
        nodes: &[&str],
        backward: bool,
        labels: &Labels<'_>,
        budget: &Budget,
    ) -> Result<Vec<FetchedEdge>> {
        // No edge leaves a literal.
        let asked = nodes
            .iter()
            .filter(|name| backward || !name.starts_with('"'));
        let terms = asked
            .map(|name| {
                written(name)
                    .ok_or_else(|| remote(format!("`{name}` cannot be written in a SPARQL query")))
            })
            .collect::<Result<Vec<_>>>()?;
        let predicates: Vec<String> = labels
            .names
            .iter()
            .filter_map(|name| written(name))
            .filter(|term| term.starts_with('<'))
            .collect();
        if terms.is_empty() || (predicates.is_empty() && !labels.excluded) {
            return Ok(Vec::new());
        }
        let pattern = match labels.excluded {
            false => format!("VALUES ?p {{ {} }} ?s ?p ?o", predicates.join(" ")),
            true if predicates.is_empty() => "?s ?p ?o".into(),
            true => format!("?s ?p ?o FILTER(?p NOT IN ({}))", predicates.join(", ")),
        };
        let select = format!(
            "SELECT DISTINCT ?s ?p ?o WHERE {{ VALUES {} {{ {} }} {pattern} }}",
            if backward { "?o" } else { "?s" },
            terms.join(" ")
        );
        let counted = self.0.select(
            &format!("SELECT (COUNT(*) AS ?n) WHERE {{ {select} }}"),
            budget,
        )?;
        let expected = match counted.first().map(|row| row.get("n")) {
            Some(Some(RdfTerm::Literal(count))) => count.value().parse::<usize>().ok(),
            _ => None,
        };
        let expected = expected.ok_or_else(|| {
            remote("the endpoint did not count the edges, so a whole reply cannot be told from a capped one")
        })?;
        let mut triples: BTreeSet<[String; 3]> = if expected == 0 {
            BTreeSet::new()
        } else {
            self.triples(&select, budget)?.into_iter().collect()
        };
        let cap = triples.len();
        if cap > 0 && cap < expected {
            triples.clear();
            for offset in (0..expected).step_by(cap) {
                let page = self.triples(
                    &format!("{select} ORDER BY ?s ?p ?o LIMIT {cap} OFFSET {offset}"),
                    budget,
                )?;
                if page.iter().flatten().any(|name| name.starts_with("_:")) {
                    return Err(remote(
                        "the endpoint caps its replies, and blank nodes cannot be told apart across pages",
                    ));
                }
                triples.extend(page);
                if triples.len() < expected.min(offset + cap) {
                    break;
                }
            }
        }
        if triples.len() != expected {
            let (expected, came) = (grouped(expected), grouped(triples.len()));
            return Err(remote(format!(
                "the endpoint counts {expected} edges but sends {came}, even in pages: it caps its replies, or its data is changing"
            )));
        }
        Ok(triples
            .into_iter()
            .map(|names| FetchedEdge {
                names,
                weight: Decimal::ONE,
                rounded: false,
            })
            .collect())
    }

    fn is_rdf(&self) -> bool {
        true
    }
}

fn name(row: &QuerySolution, variable: &str) -> Result<String> {
    row.get(variable)
        .map(|term| term_name(term.as_ref()))
        .ok_or_else(|| remote(format!("a row of the reply lacks ?{variable}")))
}

/// A name as a term of a query; `None` if it is neither a valid IRI nor a literal.
fn written(name: &str) -> Option<String> {
    if !name.starts_with('"') {
        return NamedNode::new(name).ok().map(|iri| iri.to_string());
    }
    let literal: Literal = name.parse().ok()?;
    Some(match literal.language() {
        Some(language) => format!("{}@{language}", string(literal.value())),
        None if literal.datatype() == oxrdf::vocab::xsd::STRING => string(literal.value()),
        None => format!("{}^^{}", string(literal.value()), literal.datatype()),
    })
}

/// SPARQL reads `\u` escapes before it reads strings, so a `u` that follows a backslash is itself escaped.
fn string(text: &str) -> String {
    let escaped = text
        .replace('\\', "\\\\")
        .replace("\\u", "\\\\u0075")
        .replace("\\U", "\\\\u0055");
    format!(
        "\"{}\"",
        escaped
            .replace('"', "\\\"")
            .replace('\n', "\\n")
            .replace('\r', "\\r")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_cannot_break_out_of_a_query() {
        assert_eq!(written("http://x/> } DROP ALL #"), None);
        assert_eq!(string("a\" } \\u0022\n"), r#""a\" } \\\u00750022\n""#);
    }
}
