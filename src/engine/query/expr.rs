//! The query as a tree.

use super::Test;
use crate::engine::graph::Term;

/// How deep brackets and operators may nest. It keeps every recursion over a query shallow.
pub const MAX_NESTING: usize = 128;

/// A regular expression over labels, which are still names as they were typed.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Expr {
    /// One edge, forwards.
    Label(Term),
    /// One edge with any label but these; `true` marks a backward one. With none, any forward edge.
    Except(Vec<(Term, bool)>),
    /// Each part in turn. With no parts, the empty word.
    Sequence(Vec<Expr>),
    /// Any one of the options.
    Either(Vec<Expr>),
    /// The body several times over.
    Repeat {
        /// What is repeated.
        body: Box<Expr>,
        /// How often at least.
        least: u64,
        /// How often at most; `None` for any number of times.
        most: Option<u64>,
    },
    /// The body from its end to its start, against the edges.
    Inverse(Box<Expr>),
    /// No edge, at a node that passes the test.
    Test(Box<Test>),
}

impl Expr {
    /// The labels that the query names, in order, with repetitions. Those of its tests are not
    /// among them.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Label(term) => vec![term],
            Self::Except(members) => members.iter().map(|(term, _)| term).collect(),
            Self::Sequence(parts) | Self::Either(parts) => {
                parts.iter().flat_map(Self::terms).collect()
            }
            Self::Repeat { body, .. } | Self::Inverse(body) => body.terms(),
            Self::Test(_) => Vec::new(),
        }
    }

    /// The tests of the query, in order, without those nested in them.
    pub fn tests(&self) -> Vec<&Test> {
        match self {
            Self::Label(_) | Self::Except(_) => Vec::new(),
            Self::Sequence(parts) | Self::Either(parts) => {
                parts.iter().flat_map(Self::tests).collect()
            }
            Self::Repeat { body, .. } | Self::Inverse(body) => body.tests(),
            Self::Test(test) => vec![test],
        }
    }

    /// The letters of a query that is a single word such as `r/^s/t{3}`; `true` marks a backward
    /// one.
    pub fn as_word(&self) -> Option<Vec<(&Term, bool)>> {
        match self {
            Self::Label(term) => Some(vec![(term, false)]),
            Self::Sequence(parts) => {
                let mut word = Vec::new();
                for part in parts {
                    word.extend(part.as_word()?);
                }
                Some(word)
            }
            Self::Repeat { body, least, most } if Some(*least) == *most => {
                Some(body.as_word()?.repeat(*least as usize))
            }
            Self::Inverse(body) => {
                let letters = body.as_word()?.into_iter().rev();
                Some(letters.map(|(term, backward)| (term, !backward)).collect())
            }
            Self::Except(_) | Self::Either(_) | Self::Repeat { .. } | Self::Test(_) => None,
        }
    }

    /// Whether the query is a choice of single edges, and so one transition in each direction.
    pub(super) fn is_one_step(&self) -> bool {
        match self {
            Self::Label(_) | Self::Except(_) => true,
            Self::Inverse(body) => body.is_one_step(),
            Self::Either(options) => options.iter().all(Self::is_one_step),
            Self::Sequence(_) | Self::Repeat { .. } | Self::Test(_) => false,
        }
    }
}
