//! Short names for the beginnings of IRIs.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::support::text::is_label_char;

/// In force without being declared.
const WELL_KNOWN: [(&str, &str); 4] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// The declared prefixes, each with its IRI.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Prefixes(BTreeMap<String, String>);

impl Prefixes {
    /// Declares `prefix`, in place of any earlier declaration.
    pub fn insert(&mut self, prefix: &str, iri: &str) {
        self.0.insert(prefix.into(), iri.into());
    }

    /// The declared prefixes in order, each with its IRI.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|(prefix, iri)| (prefix.as_str(), iri.as_str()))
    }

    /// These prefixes, and `others` over them.
    pub fn overlaid(&self, others: &Self) -> Self {
        let mut both = self.clone();
        for (prefix, iri) in others.iter() {
            both.insert(prefix, iri);
        }
        both
    }

    /// The IRI that `prefix:local` stands for, by a declared or a well-known prefix.
    pub fn expand(&self, name: &str) -> Option<String> {
        let (prefix, local) = name.split_once(':')?;
        let (_, iri) = self.in_force().find(|&(known, _)| known == prefix)?;
        Some(format!("{iri}{local}"))
    }

    /// The IRI that `prefix:local` stands for, by a declared prefix only.
    pub(super) fn expand_declared(&self, name: &str) -> Option<String> {
        let (prefix, local) = name.split_once(':')?;
        let iri = self.0.get(prefix)?;
        Some(format!("{iri}{local}"))
    }

    /// `name` by its longest prefix, if it has one.
    pub fn shorten<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if !name.contains(':') {
            return name.into();
        }
        let shortest = self
            .in_force()
            .filter_map(|(prefix, iri)| Some((prefix, name.strip_prefix(iri)?)))
            .filter(|(_, local)| can_follow_prefix(local))
            .min_by_key(|(_, local)| local.len());
        match shortest {
            Some((prefix, local)) => format!("{prefix}:{local}").into(),
            None => name.into(),
        }
    }

    fn in_force(&self) -> impl Iterator<Item = (&str, &str)> {
        let undeclared = WELL_KNOWN
            .into_iter()
            .filter(|&(prefix, _)| !self.0.contains_key(prefix));
        self.iter().chain(undeclared)
    }
}

fn can_follow_prefix(local: &str) -> bool {
    !local.is_empty() && local.chars().all(|c| is_label_char(c) || ".%".contains(c))
}
