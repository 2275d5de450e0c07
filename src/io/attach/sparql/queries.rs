//! The text of the queries. A name gets into one only as a valid IRI or an escaped literal.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};

use crate::engine::graph::Role;
use crate::io::attach::remote;
use crate::io::attach::store::{EdgeEnd, WantedLabels};
use crate::support::error::Result;
use crate::support::text::clipped;

/// A query that any endpoint can answer at once.
pub const PROBE: &str = "SELECT ?s WHERE { ?s ?p ?o } LIMIT 1";

/// Gives a row if the name occurs in that role; `None` if it cannot.
pub fn occurrence(name: &str, role: Role) -> Option<String> {
    let pattern = match (role, iri(name)) {
        (_, Some(iri)) => occurs(&iri, role),
        (Role::Node, None) => {
            let as_object = |literal: &String| format!("{{ ?s ?p {literal} }}");
            let patterns: Vec<String> = literal_forms(name)?.iter().map(as_object).collect();
            patterns.join(" UNION ")
        }
        (Role::Label, None) => return None,
    };
    Some(format!("SELECT * WHERE {{ {pattern} }} LIMIT 1"))
}

/// Gives as `?x` a few IRIs in that role that end in a local name.
pub fn with_local_name(local: &str, role: Role) -> String {
    let ends_after = |mark| format!("STRENDS(STR(?x), {})", string(&format!("{mark}{local}")));
    format!(
        "SELECT DISTINCT ?x WHERE {{ {} FILTER(isIRI(?x) && ({})) }} LIMIT 8",
        occurs("?x", role),
        ['/', '#', ':'].map(ends_after).join(" || ")
    )
}

/// Gives as `?s ?p ?o` the triples with one of `nodes` at that end and one of the labels; `None`
/// if there can be none.
pub fn triples(nodes: &[&str], end: EdgeEnd, labels: &WantedLabels<'_>) -> Result<Option<String>> {
    let terms = terms(nodes, end)?;
    let predicates: Vec<String> = labels
        .listed()
        .iter()
        .filter_map(|name| iri(name))
        .collect();

    let pattern = match labels {
        _ if terms.is_empty() => return Ok(None),
        WantedLabels::Only(_) if predicates.is_empty() => return Ok(None),
        WantedLabels::Only(_) => format!("VALUES ?p {{ {} }} ?s ?p ?o", predicates.join(" ")),
        WantedLabels::AllBut(_) if predicates.is_empty() => "?s ?p ?o".into(),
        WantedLabels::AllBut(_) => {
            format!("?s ?p ?o FILTER(?p NOT IN ({}))", predicates.join(", "))
        }
    };
    let variable = match end {
        EdgeEnd::Source => "?s",
        EdgeEnd::Target => "?o",
    };
    Ok(Some(format!(
        "SELECT DISTINCT ?s ?p ?o WHERE {{ VALUES {variable} {{ {} }} {pattern} }}",
        terms.join(" ")
    )))
}

/// Gives as `?n` the number of rows of another query.
pub fn count(select: &str) -> String {
    format!("SELECT (COUNT(*) AS ?n) WHERE {{ {select} }}")
}

/// Gives one page of a query for triples.
pub fn page(select: &str, size: usize, offset: usize) -> String {
    format!("{select} ORDER BY ?s ?p ?o LIMIT {size} OFFSET {offset}")
}

fn occurs(term: &str, role: Role) -> String {
    match role {
        Role::Node => format!("{{ {term} ?p ?o }} UNION {{ ?s ?p {term} }}"),
        Role::Label => format!("?s {term} ?o"),
    }
}

fn terms(nodes: &[&str], end: EdgeEnd) -> Result<Vec<String>> {
    let mut terms = Vec::new();
    for name in nodes {
        // No edge leaves a literal.
        if end == EdgeEnd::Source && name.starts_with('"') {
            continue;
        }
        let Some(forms) = iri(name)
            .map(|iri| vec![iri])
            .or_else(|| literal_forms(name))
        else {
            let name = clipped(name, 200);
            return Err(remote(format!(
                "`{name}` cannot be written in a SPARQL query"
            )));
        };
        terms.extend(forms);
    }
    Ok(terms)
}

fn iri(name: &str) -> Option<String> {
    Some(NamedNode::new(name).ok()?.to_string())
}

/// The ways to write a literal. Virtuoso tells `"a"` from `"a"^^xsd:string`, which are one term.
fn literal_forms(name: &str) -> Option<Vec<String>> {
    if !name.starts_with('"') {
        return None;
    }
    let literal: Literal = name.parse().ok()?;
    let value = string(literal.value());
    let typed = format!("{value}^^{}", literal.datatype());

    Some(match literal.language() {
        Some(language) => vec![format!("{value}@{language}")],
        None if literal.datatype() == xsd::STRING => vec![value, typed],
        None => vec![typed],
    })
}

/// SPARQL reads `\u` escapes before it reads strings, so a `u` after a backslash is itself escaped.
fn string(text: &str) -> String {
    let escaped = text
        .replace('\\', "\\\\")
        .replace("\\u", "\\\\u0075")
        .replace("\\U", "\\\\u0055")
        .replace('"', "\\\"")
        .replace('\n', "\\n")
        .replace('\r', "\\r");
    format!("\"{escaped}\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_cannot_break_out_of_a_query() {
        assert_eq!(occurrence("http://x/> } DROP ALL #", Role::Node), None);
        assert_eq!(string("a\" } \\u0022\n"), r#""a\" } \\\u00750022\n""#);
    }
}
