//! A test, and the nodes after `from` and `to`, as they were typed.

use super::Operator;
use crate::engine::graph::Term;
use crate::engine::query::Expr;
use crate::support::error::Error;

/// What stands between square brackets. A node passes it or does not.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Test {
    /// The node has this kind.
    Kind(Term),
    /// Some value that the node has for a key stands in a relation to the operand.
    Comparison {
        key: Term,
        operator: Operator,
        operand: Term,
    },
    /// A path that matches the query leaves the node, and ends at the target if there is one.
    Has {
        query: Box<Expr>,
        target: Option<Term>,
    },
    /// The node fails the test.
    Not(Box<Test>),
    /// It passes each of two or more.
    All(Vec<Test>),
    /// It passes at least one of two or more.
    Any(Vec<Test>),
}

/// The nodes at one end of a question.
#[derive(Debug, Clone)]
pub enum NodeTerms {
    /// One node.
    One(Term),
    /// Some nodes in round brackets.
    List(Vec<Term>),
    /// The nodes that pass a test.
    Passing(Test),
    /// Text such as `[x]`: the node of that name if the graph has one, and otherwise a test, which
    /// may be ill-formed.
    NameOrTest(Term, Result<Test, Error>),
}

impl Test {
    /// The kinds, comparisons and `has` that the test is made of, in order.
    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Kind(_) | Self::Comparison { .. } | Self::Has { .. } => vec![self],
            Self::Not(test) => test.leaves(),
            Self::All(tests) | Self::Any(tests) => tests.iter().flat_map(Self::leaves).collect(),
        }
    }
}
