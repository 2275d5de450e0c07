//! Writing out the named queries within a query, and the limits on what that may come to.

use std::sync::Arc;

use super::direction::Direction;
use super::{Expr, MAX_NESTING, NodeTerms, Test};
use crate::engine::graph::Term;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::grouped;

/// How many steps a query may have once its repeats are written out.
pub(super) const MAX_POSITIONS: u64 = 200_000;
/// How many labels and operators a query may have once its names are written out.
const MAX_PARTS: usize = 1_000_000;
/// One level of brackets can hold a choice of sequences of inverses of repeats.
const MAX_TREE_DEPTH: usize = 4 * (MAX_NESTING + 1);
/// A `has` counts as two levels, as its two brackets do.
const HAS_DEPTH: usize = 8;

/// Looks up the query that a name stands for.
type Definitions<'a> = &'a dyn Fn(&str) -> Option<Arc<Expr>>;

impl Expr {
    /// The query with its names written out, checked against the limits.
    pub fn expanded(&self, named: Definitions<'_>) -> Result<Self> {
        let expanded = Expansion::default().copy(self, Origin::Typed(named), 0)?;
        check_positions(&expanded)?;
        Ok(expanded)
    }

    /// The query to keep for later, when the text that its places point into is gone.
    pub fn without_places(&self) -> Result<Self> {
        Expansion::default().copy(self, Origin::Kept, 0)
    }
}

impl Test {
    /// As [`Expr::expanded`], for the queries within the test.
    pub fn expanded(&self, named: Definitions<'_>) -> Result<Self> {
        Expansion::default().copy_test(self, Origin::Typed(named), 0)
    }

    /// As [`Expr::without_places`].
    pub fn without_places(&self) -> Result<Self> {
        Expansion::default().copy_test(self, Origin::Kept, 0)
    }
}

impl NodeTerms {
    /// As [`Expr::expanded`], for the queries within a test.
    pub fn expanded(&self, named: Definitions<'_>) -> Result<Self> {
        Ok(match self {
            Self::Passing(test) => Self::Passing(test.expanded(named)?),
            Self::NameOrTest(name, Ok(test)) => {
                Self::NameOrTest(name.clone(), test.expanded(named))
            }
            _ => self.clone(),
        })
    }
}

/// Where a part of a query comes from.
#[derive(Clone, Copy)]
enum Origin<'a> {
    /// The text being read: its terms have places, and may be names of queries.
    Typed(Definitions<'a>),
    /// An earlier definition: its terms are all labels, and their places mean nothing.
    Kept,
}

impl Origin<'_> {
    fn definition(self, term: &Term) -> Option<Arc<Expr>> {
        match self {
            Self::Typed(named) if !term.quoted => named(&term.text),
            _ => None,
        }
    }

    fn term(self, term: &Term) -> Term {
        match self {
            Self::Typed(_) => term.clone(),
            Self::Kept => Term {
                span: 0..0,
                ..term.clone()
            },
        }
    }
}

/// Copies a query, and counts its parts as it goes so as to stop at the limit.
#[derive(Default)]
struct Expansion {
    parts: usize,
}

impl Expansion {
    fn copy(&mut self, query: &Expr, origin: Origin<'_>, depth: usize) -> Result<Expr> {
        let parts = match query {
            Expr::Except(members) => members.len() + 1,
            _ => 1,
        };
        self.count(parts, depth)?;

        let mut inner = |part: &Expr| self.copy(part, origin, depth + 1);
        Ok(match query {
            Expr::Label(term) => match origin.definition(term) {
                Some(body) => self.copy(&body, Origin::Kept, depth)?,
                None => Expr::Label(origin.term(term)),
            },
            Expr::Except(members) => self.copy_exceptions(members, origin, depth)?,
            Expr::Sequence(steps) => {
                Expr::Sequence(steps.iter().map(inner).collect::<Result<_>>()?)
            }
            Expr::Either(options) => {
                Expr::Either(options.iter().map(inner).collect::<Result<_>>()?)
            }
            Expr::Repeat { body, least, most } => Expr::Repeat {
                body: Box::new(inner(body)?),
                least: *least,
                most: *most,
            },
            Expr::Inverse(body) => Expr::Inverse(Box::new(inner(body)?)),
            Expr::Test(test) => Expr::Test(Box::new(self.copy_test(test, origin, depth)?)),
        })
    }

    fn copy_test(&mut self, test: &Test, origin: Origin<'_>, depth: usize) -> Result<Test> {
        self.count(1, depth)?;

        let mut inner = |part: &Test| self.copy_test(part, origin, depth + 1);
        Ok(match test {
            Test::Kind(kind) => Test::Kind(origin.term(kind)),
            Test::Comparison {
                key,
                operator,
                operand,
            } => Test::Comparison {
                key: origin.term(key),
                operator: *operator,
                operand: origin.term(operand),
            },
            Test::Has { query, target } => {
                let query = Box::new(self.copy(query, origin, depth + HAS_DEPTH)?);
                check_positions(&query)?;
                let target = target.as_ref().map(|target| origin.term(target));
                Test::Has { query, target }
            }
            Test::Not(test) => Test::Not(Box::new(inner(test)?)),
            Test::All(tests) => Test::All(tests.iter().map(inner).collect::<Result<_>>()?),
            Test::Any(tests) => Test::Any(tests.iter().map(inner).collect::<Result<_>>()?),
        })
    }

    fn copy_exceptions(
        &mut self,
        members: &[(Term, bool)],
        origin: Origin<'_>,
        depth: usize,
    ) -> Result<Expr> {
        let mut labels = Vec::new();
        for (term, backward) in members {
            let Some(body) = origin.definition(term) else {
                labels.push((origin.term(term), *backward));
                continue;
            };

            let body = self.copy(&body, Origin::Kept, depth)?;
            let direction = if *backward {
                Direction::Backward
            } else {
                Direction::Forward
            };
            if !collect_labels(&body, direction, &mut labels) {
                let message = format!("`!` takes labels, but `{}` names a longer query", term.text);
                return Err(ErrorKind::Syntax.error(message).at(&term.span));
            }
        }
        Ok(Expr::Except(labels))
    }

    fn count(&mut self, parts: usize, depth: usize) -> Result<()> {
        if depth > MAX_TREE_DEPTH {
            let message = format!("the query nests too deep: the limit is {MAX_NESTING} levels");
            return Err(ErrorKind::Limit.error(message));
        }

        self.parts += parts;
        if self.parts > MAX_PARTS {
            let message = format!("the query passes the limit of {} parts", grouped(MAX_PARTS));
            return Err(ErrorKind::Limit.error(message));
        }
        Ok(())
    }
}

/// Adds the labels of a choice of single labels; false for any other query.
fn collect_labels(query: &Expr, direction: Direction, labels: &mut Vec<(Term, bool)>) -> bool {
    match query {
        Expr::Label(term) => {
            labels.push((term.clone(), direction.is_backward()));
            true
        }
        Expr::Inverse(body) => collect_labels(body, direction.reversed(), labels),
        Expr::Either(options) => options
            .iter()
            .all(|option| collect_labels(option, direction, labels)),
        _ => false,
    }
}

fn check_positions(query: &Expr) -> Result<()> {
    if positions(query) > MAX_POSITIONS {
        let limit = grouped(MAX_POSITIONS);
        return Err(ErrorKind::Limit.error(format!(
            "with its repeats written out, the query passes the limit of {limit} steps"
        )));
    }
    Ok(())
}

/// The steps of the query with its repeats written out. A choice of single labels counts once,
/// since it becomes one transition.
fn positions(query: &Expr) -> u64 {
    match query {
        Expr::Label(_) | Expr::Except(_) | Expr::Test(_) => 1,
        Expr::Either(_) if query.is_one_step() => 1,
        Expr::Sequence(parts) | Expr::Either(parts) => {
            let sum = parts.iter().map(positions).fold(0, u64::saturating_add);
            sum.max(1)
        }
        Expr::Repeat { body, least, most } => {
            let copies = most.unwrap_or(*least).max(1);
            positions(body).saturating_mul(copies)
        }
        Expr::Inverse(body) => positions(body),
    }
}
