//! From a name as typed to a name of the graph: exact, `<IRI>`, `prefix:local`, a literal or a local name.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::{IndexedGraph, LabelId, NodeId};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, is_label_char, some_of, suggestion};

pub const RDF_TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

const WELL_KNOWN: [(&str, &str); 4] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Node,
    Label,
}

impl Role {
    pub fn noun(self) -> &'static str {
        if self == Self::Node { "node" } else { "label" }
    }
}

/// A name as it was typed.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Term {
    pub text: String,
    /// A quoted name is never a keyword or a `let` name.
    pub quoted: bool,
    /// Where it stands in the command being run; empty if it comes from an earlier one.
    pub span: Range<usize>,
}

impl Term {
    pub fn exact(text: &str) -> Self {
        Self {
            text: text.into(),
            quoted: true,
            span: 0..0,
        }
    }

    /// The IRI, when the name is written in angle brackets.
    pub fn iri(&self) -> Option<&str> {
        self.text
            .strip_prefix('<')?
            .strip_suffix('>')
            .filter(|_| !self.quoted)
    }

    /// The full names that this may stand for, the exact one first.
    pub fn readings(&self, role: Role, prefixes: &Prefixes) -> Vec<String> {
        let mut readings = vec![self.text.clone()];
        readings.extend(self.iri().map(str::to_owned));
        readings.extend(prefixes.expand(&self.text));
        if role == Role::Label && self.text == "a" && !self.quoted {
            readings.push(RDF_TYPE.into());
        }
        if role == Role::Node && self.quoted {
            readings.push(oxrdf::Literal::new_simple_literal(&self.text).to_string());
        }
        if let Some((value, datatype)) = self.text.rsplit_once("\"^^") {
            readings.extend(
                prefixes
                    .expand(datatype)
                    .map(|iri| format!("{value}\"^^<{iri}>")),
            );
        }
        readings
    }

    /// The name that this gives to something new.
    pub fn coined(&self, prefixes: &Prefixes) -> String {
        let declared = || {
            prefixes
                .expand_declared(&self.text)
                .filter(|_| !self.quoted)
        };
        self.iri()
            .filter(|iri| iri.contains(':'))
            .map(str::to_owned)
            .or_else(declared)
            .unwrap_or_else(|| self.text.clone())
    }

    pub fn ambiguous<'a>(&self, role: Role, iris: impl ExactSizeIterator<Item = &'a str>) -> Error {
        let choices = some_of(iris.map(|iri| format!("<{iri}>")), 4);
        let message = format!(
            "`{}` is the local name of several {}s; write one of {choices}",
            self.text,
            role.noun()
        );
        ErrorKind::Name.error(message).at(&self.span)
    }
}

/// The part of an IRI after its last `#` or `/`, or after the last `:` of a URN.
pub fn local_name(name: &str) -> Option<&str> {
    let is_iri = !name.starts_with('"') && (name.contains("://") || name.starts_with("urn:"));
    let start = name.rfind(['#', '/']).or_else(|| name.rfind(':'))? + 1;
    (is_iri && start < name.len()).then(|| &name[start..])
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Prefixes(BTreeMap<String, String>);

impl Prefixes {
    pub fn insert(&mut self, prefix: &str, iri: &str) {
        self.0.insert(prefix.into(), iri.into());
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|(prefix, iri)| (prefix.as_str(), iri.as_str()))
    }

    /// These prefixes, and `others` over them.
    pub fn overlaid(&self, others: &Self) -> Self {
        Self(self.0.clone().into_iter().chain(others.0.clone()).collect())
    }

    pub fn expand(&self, name: &str) -> Option<String> {
        let (prefix, local) = name.split_once(':')?;
        self.in_force()
            .find(|known| known.0 == prefix)
            .map(|(_, iri)| format!("{iri}{local}"))
    }

    fn expand_declared(&self, name: &str) -> Option<String> {
        let (prefix, local) = name.split_once(':')?;
        self.0.get(prefix).map(|iri| format!("{iri}{local}"))
    }

    /// `name` by its longest prefix, if it has one.
    pub fn shorten<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if !name.contains(':') {
            return name.into();
        }
        let fits = |local: &str| {
            !local.is_empty() && local.chars().all(|c| is_label_char(c) || ".%".contains(c))
        };
        let forms = self.in_force().filter_map(|(prefix, iri)| {
            Some((name.strip_prefix(iri).filter(|local| fits(local))?, prefix))
        });
        forms
            .min_by_key(|form| form.0.len())
            .map_or(name.into(), |(local, prefix)| {
                format!("{prefix}:{local}").into()
            })
    }

    fn in_force(&self) -> impl Iterator<Item = (&str, &str)> {
        self.iter().chain(
            WELL_KNOWN
                .into_iter()
                .filter(|known| !self.0.contains_key(known.0)),
        )
    }
}

impl IndexedGraph {
    /// `None` for an unknown name; an error for a local name that several IRIs share.
    pub fn resolve(&self, role: Role, term: &Term, prefixes: &Prefixes) -> Result<Option<u32>> {
        let names = self.names(role);
        if let Some(id) = term
            .readings(role, prefixes)
            .iter()
            .find_map(|name| names.find(name))
        {
            return Ok(Some(id));
        }
        let starting = names.with_local_name_starting(&term.text);
        match &starting
            [..starting.partition_point(|&id| local_name(names.get(id)) == Some(&term.text))]
        {
            [] => Ok(None),
            [id] => Ok(Some(*id)),
            several => Err(term.ambiguous(role, several.iter().map(|&id| names.get(id)))),
        }
    }

    /// The label that `term` names, if the graph has it.
    pub fn label(&self, term: &Term, prefixes: &Prefixes) -> Result<Option<LabelId>> {
        Ok(self.resolve(Role::Label, term, prefixes)?.map(LabelId::new))
    }

    pub fn node(&self, term: &Term, prefixes: &Prefixes) -> Result<NodeId> {
        let unknown = || {
            ErrorKind::Name
                .error(self.unknown(Role::Node, term, prefixes))
                .at(&term.span)
        };
        self.resolve(Role::Node, term, prefixes)?
            .map(NodeId::new)
            .ok_or_else(unknown)
    }

    /// Says that there is no such name, and which are near it.
    pub fn unknown(&self, role: Role, term: &Term, prefixes: &Prefixes) -> String {
        // Enough to find a slip in a large graph without keeping the user waiting.
        const NEIGHBOURS: u32 = 50_000;
        let (names, full) = (self.names(role), term.coined(prefixes));
        let middle = names.starting_with(&full).start;
        let first = middle
            .saturating_sub(NEIGHBOURS)
            .min((names.len() as u32).saturating_sub(2 * NEIGHBOURS));
        let ids = first..(names.len() as u32).min(first + 2 * NEIGHBOURS);
        let candidates = ids
            .map(|id| names.get(id))
            .map(|name| local_name(name).unwrap_or(name));
        let near = suggestion(local_name(&full).unwrap_or(&full), candidates);
        format!(
            "there is no {} `{}`{near}",
            role.noun(),
            clipped(&term.text, 80)
        )
    }
}
