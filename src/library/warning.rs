//! What a call that succeeded has to point out.

use std::fmt;

use super::{Definitions, Prefixes, Role, Term, Weight};
use crate::engine::graph::IndexedGraph;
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
    /// The warnings for labels that `graph` lacks.
    pub(super) fn of_unknown_labels(
        labels: &[Term],
        graph: &IndexedGraph,
        prefixes: &Prefixes,
        definitions: &Definitions,
    ) -> Vec<Self> {
        let mut warnings = Vec::new();
        for term in labels.iter().take(MAX_LABEL_WARNINGS) {
            let mut similar = graph.similar_names(Role::Label, term, prefixes);
            if similar.is_empty() {
                let others = definitions.names().filter(|name| *name != term.text);
                similar = nearest(&term.text, others);
            }
            warnings.push(Self::UnknownLabel {
                label: term.text.clone(),
                similar: similar.into_iter().map(str::to_owned).collect(),
            });
        }

        if labels.len() > MAX_LABEL_WARNINGS {
            let count = labels.len() - MAX_LABEL_WARNINGS;
            warnings.push(Self::MoreUnknownLabels { count });
        }
        warnings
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
