//! What a call that succeeded has to point out.

use std::fmt;

use super::{Definitions, Prefixes, Role, Term, Weight};
use crate::engine::graph::IndexedGraph;
use crate::engine::query::CompiledQuery;
use crate::engine::query::node_test::{Absence, kinds};
use crate::support::text::{clipped, counted, did_you_mean, nearest};

/// Looking for similar names takes a while, so only so many labels get a warning of their own.
const MAX_LABEL_WARNINGS: usize = 5;

/// Something that did not stop a call, but may make its result other than was meant.
///
/// It displays as a sentence.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// A query or word names a label that the graph lacks, and which so matches nothing.
    #[non_exhaustive]
    UnknownLabel {
        /// The label, as it was written.
        label: String,
        /// The nearest labels, or failing those the nearest named queries.
        similar: Vec<String>,
    },
    /// There are further unknown labels, after the five that have a warning each.
    #[non_exhaustive]
    MoreUnknownLabels {
        /// How many.
        count: usize,
    },
    /// A test names a kind that no node has.
    #[non_exhaustive]
    UnknownKind {
        /// The kind, as it was written.
        kind: String,
        /// The nearest kinds.
        similar: Vec<String>,
    },
    /// A test compares ids with one that no node has.
    #[non_exhaustive]
    UnknownId {
        /// The id, as it was written.
        id: String,
        /// The nearest ids.
        similar: Vec<String>,
    },
    /// A test compares names or kinds, and no node has any.
    #[non_exhaustive]
    NoValues {
        /// `name` or `kind`.
        key: String,
    },
    /// The weight of a new edge had more than nine decimal places.
    #[non_exhaustive]
    RoundedWeight {
        /// The weight that the edge got.
        weight: Weight,
    },
    /// Weights fetched from a database had more than nine decimal places.
    #[non_exhaustive]
    RoundedWeights {
        /// How many.
        count: usize,
    },
}

impl Warning {
    /// The warnings for what some tests name and `graph` lacks.
    pub(super) fn of_absences(
        absences: &[Absence],
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        definitions: &Definitions,
    ) -> Vec<Self> {
        let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
        let mut warnings = Vec::new();
        for absence in absences.iter().take(MAX_LABEL_WARNINGS) {
            let warning = match absence {
                Absence::Kind(term) => Self::UnknownKind {
                    kind: term.text.clone(),
                    similar: owned(nearest(&term.text, kinds(graph))),
                },
                Absence::Id(term) => Self::UnknownId {
                    id: term.text.clone(),
                    similar: owned(graph.similar_names(Role::Node, term, prefixes)),
                },
                Absence::Label(term) => Self::of_unknown_label(term, graph, prefixes, definitions),
                Absence::Values(key) => Self::NoValues { key: (*key).into() },
            };
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        warnings
    }

    /// The warnings for a query that was compiled for `graph`.
    pub(super) fn of_query(
        query: &CompiledQuery,
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        definitions: &Definitions,
    ) -> Vec<Self> {
        let mut warnings = Self::of_unknown_labels(&query.unknown, graph, prefixes, definitions);
        warnings.extend(Self::of_absences(
            &query.absences,
            graph,
            prefixes,
            definitions,
        ));
        warnings
    }

    /// The warnings for labels that `graph` lacks.
    pub(super) fn of_unknown_labels(
        labels: &[Term],
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        definitions: &Definitions,
    ) -> Vec<Self> {
        let mut warnings = Vec::new();
        for term in labels.iter().take(MAX_LABEL_WARNINGS) {
            warnings.push(Self::of_unknown_label(term, graph, prefixes, definitions));
        }

        if labels.len() > MAX_LABEL_WARNINGS {
            let count = labels.len() - MAX_LABEL_WARNINGS;
            warnings.push(Self::MoreUnknownLabels { count });
        }
        warnings
    }

    fn of_unknown_label(
        term: &Term,
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        definitions: &Definitions,
    ) -> Self {
        let mut similar = graph.similar_names(Role::Label, term, prefixes);
        if similar.is_empty() {
            let others = definitions.names().filter(|name| *name != term.text);
            similar = nearest(&term.text, others);
        }
        Self::UnknownLabel {
            label: term.text.clone(),
            similar: similar.into_iter().map(str::to_owned).collect(),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownLabel { label, similar } => {
                let label = clipped(label, 80);
                let advice = did_you_mean(similar);
                write!(
                    f,
                    "there is no label `{label}`, so it matches nothing{advice}"
                )
            }
            Self::UnknownKind { kind, similar } => {
                let kind = clipped(kind, 80);
                write!(f, "no node has the kind `{kind}`{}", did_you_mean(similar))
            }
            Self::UnknownId { id, similar } => {
                let id = clipped(id, 80);
                write!(f, "no node has the id `{id}`{}", did_you_mean(similar))
            }
            Self::NoValues { key } => {
                write!(f, "no node has a {key}, so every comparison of it is false")
            }
            Self::MoreUnknownLabels { count } => {
                let labels = counted(count, "unknown label");
                write!(f, "the query has {labels} besides")
            }
            Self::RoundedWeight { weight } => {
                write!(f, "rounded the weight to nine decimal places: {weight}")
            }
            Self::RoundedWeights { count } => {
                let weights = counted(count, "weight");
                write!(f, "rounded {weights} to nine decimal places")
            }
        }
    }
}
