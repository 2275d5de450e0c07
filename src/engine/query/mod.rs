//! The query tree, its automaton, and the steps that the automaton allows in a graph.

mod automaton;
mod bind;
mod compile;
mod determinize;
mod labels;
pub mod parse;
mod product_view;
mod state_map;

use std::fmt;
use std::sync::Arc;

pub use automaton::{QueryAutomaton, QueryState, QueryTransition};
pub use bind::CompiledQuery;
pub use labels::LabelSet;
pub use parse::parse_query;
pub use product_view::{Letter, ProductView};
pub use state_map::StateMap;

use crate::engine::graph::Term;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{grouped, quoted, spell_label};

/// How deep brackets and operators may nest. It keeps every recursion over a query shallow.
pub const DEEPEST_NESTING: usize = 128;
/// How many steps a query may have once its repeats are written out.
pub const MAX_POSITIONS: u64 = 200_000;
/// How many labels and operators a query may have once its `let` names are written out.
const MAX_PARTS: usize = 1_000_000;

/// Looks up a `let` name.
type Definitions<'a> = &'a dyn Fn(&str) -> Option<Arc<Expr>>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Expr {
    /// One edge, forwards.
    Label(Term),
    /// One edge with any label but these; `true` marks a backward one. With none, any forward edge.
    Except(Vec<(Term, bool)>),
    /// With no parts, the empty word.
    Sequence(Vec<Expr>),
    Either(Vec<Expr>),
    Repeat {
        body: Box<Expr>,
        least: u64,
        most: Option<u64>,
    },
    Inverse(Box<Expr>),
}

impl Expr {
    /// The query with its `let` names written out, checked against the limits.
    pub fn expanded(&self, named: Definitions<'_>) -> Result<Self> {
        let expanded = self.substitute(Some(named), 0, &mut 0)?;
        if expanded.positions() > MAX_POSITIONS {
            let limit = grouped(MAX_POSITIONS);
            return Err(ErrorKind::Limit.error(format!(
                "with its repeats written out, the query passes the limit of {limit} steps"
            )));
        }
        Ok(expanded)
    }

    /// Without `named`, this is the body of an earlier `let`: its names are labels and its places are gone.
    fn substitute(
        &self,
        named: Option<Definitions<'_>>,
        depth: usize,
        parts: &mut usize,
    ) -> Result<Self> {
        *parts += if let Self::Except(members) = self {
            members.len() + 1
        } else {
            1
        };
        if depth > 4 * DEEPEST_NESTING + 4 {
            return Err(ErrorKind::Limit.error(format!(
                "the query nests too deep: the limit is {DEEPEST_NESTING} levels"
            )));
        }
        if *parts > MAX_PARTS {
            return Err(ErrorKind::Limit.error(format!(
                "the query passes the limit of {} parts",
                grouped(MAX_PARTS)
            )));
        }
        let definition = |term: &Term| {
            named
                .filter(|_| !term.quoted)
                .and_then(|named| named(&term.text))
        };
        let placed = |term: &Term| Term {
            span: named.map_or(0..0, |_| term.span.clone()),
            ..term.clone()
        };
        let mut inner = |part: &Self| part.substitute(named, depth + 1, parts);
        Ok(match self {
            Self::Label(term) => match definition(term) {
                Some(body) => body.substitute(None, depth, parts)?,
                None => Self::Label(placed(term)),
            },
            Self::Except(members) => {
                let mut labels = Vec::new();
                for (term, backward) in members {
                    match definition(term) {
                        None => labels.push((placed(term), *backward)),
                        Some(body)
                            if body
                                .substitute(None, depth, parts)?
                                .collect_labels(*backward, &mut labels) => {}
                        Some(_) => {
                            let message = format!(
                                "`!` takes labels, but `{}` names a longer query",
                                term.text
                            );
                            return Err(ErrorKind::Syntax.error(message).at(&term.span));
                        }
                    }
                }
                Self::Except(labels)
            }
            Self::Sequence(steps) => {
                Self::Sequence(steps.iter().map(inner).collect::<Result<_>>()?)
            }
            Self::Either(options) => {
                Self::Either(options.iter().map(inner).collect::<Result<_>>()?)
            }
            Self::Repeat { body, least, most } => Self::Repeat {
                body: Box::new(inner(body)?),
                least: *least,
                most: *most,
            },
            Self::Inverse(body) => Self::Inverse(Box::new(inner(body)?)),
        })
    }

    /// The query to keep for later commands, in which its places mean nothing.
    pub fn without_places(&self) -> Result<Self> {
        self.substitute(None, 0, &mut 0)
    }

    /// False unless the query is a choice of single labels.
    fn collect_labels(&self, backward: bool, labels: &mut Vec<(Term, bool)>) -> bool {
        match self {
            Self::Label(term) => {
                labels.push((term.clone(), backward));
                true
            }
            Self::Inverse(body) => body.collect_labels(!backward, labels),
            Self::Either(options) => options
                .iter()
                .all(|option| option.collect_labels(backward, labels)),
            _ => false,
        }
    }

    /// The labels that the query names, in order, with repetitions.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Label(term) => vec![term],
            Self::Except(members) => members.iter().map(|member| &member.0).collect(),
            Self::Sequence(parts) | Self::Either(parts) => {
                parts.iter().flat_map(Self::terms).collect()
            }
            Self::Repeat { body, .. } | Self::Inverse(body) => body.terms(),
        }
    }

    /// The letters of a query that is a single word such as `r/^s/t{3}`.
    pub fn as_word(&self) -> Option<Vec<(&Term, bool)>> {
        match self {
            Self::Label(term) => Some(vec![(term, false)]),
            Self::Sequence(parts) => Some(
                parts
                    .iter()
                    .map(Self::as_word)
                    .collect::<Option<Vec<_>>>()?
                    .concat(),
            ),
            Self::Repeat { body, least, most } if Some(*least) == *most => {
                Some(body.as_word()?.repeat(*least as usize))
            }
            Self::Inverse(body) => Some(
                body.as_word()?
                    .into_iter()
                    .rev()
                    .map(|(term, backward)| (term, !backward))
                    .collect(),
            ),
            _ => None,
        }
    }

    fn is_one_step(&self) -> bool {
        match self {
            Self::Label(_) | Self::Except(_) => true,
            Self::Inverse(body) => body.is_one_step(),
            Self::Either(options) => options.iter().all(Self::is_one_step),
            Self::Sequence(_) | Self::Repeat { .. } => false,
        }
    }

    /// A choice of single labels counts once, since it becomes one transition.
    fn positions(&self) -> u64 {
        match self {
            _ if self.is_one_step() => 1,
            Self::Sequence(parts) | Self::Either(parts) => parts
                .iter()
                .map(Self::positions)
                .fold(0, u64::saturating_add)
                .max(1),
            Self::Repeat { body, least, most } => body
                .positions()
                .saturating_mul(most.unwrap_or(*least).max(1)),
            Self::Inverse(body) => body.positions(),
            Self::Label(_) | Self::Except(_) => 1,
        }
    }

    /// Writes the query, in brackets if it binds less tightly than `needed`.
    fn write(&self, needed: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let binding = match self {
            Self::Either(_) => 0,
            Self::Sequence(parts) if !parts.is_empty() => 1,
            Self::Inverse(_) => 2,
            Self::Repeat { .. } => 3,
            _ => 4,
        };
        if binding < needed {
            return write!(f, "({self})");
        }
        let spell = |term: &Term| match term.quoted {
            true if spell_label(&term.text) != term.text => quoted(&term.text),
            _ => term.text.clone(),
        };
        match self {
            Self::Label(term) => f.write_str(&spell(term)),
            Self::Except(members) => {
                let members: Vec<_> = members
                    .iter()
                    .map(|(term, backward)| {
                        format!("{}{}", if *backward { "^" } else { "" }, spell(term))
                    })
                    .collect();
                match members.as_slice() {
                    [] => f.write_str("_"),
                    [only] => write!(f, "!{only}"),
                    _ => write!(f, "!({})", members.join("|")),
                }
            }
            Self::Sequence(parts) if parts.is_empty() => f.write_str("()"),
            Self::Sequence(parts) | Self::Either(parts) => {
                parts.iter().enumerate().try_for_each(|(index, part)| {
                    f.write_str(if index == 0 {
                        ""
                    } else {
                        ["|", "/"][usize::from(binding)]
                    })?;
                    part.write(binding, f)
                })
            }
            Self::Inverse(body) => f.write_str("^").and_then(|()| body.write(3, f)),
            Self::Repeat { body, least, most } => body
                .write(4, f)
                .and_then(|()| f.write_str(&repeat_suffix(*least, *most))),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(0, f)
    }
}

pub fn repeat_suffix(least: u64, most: Option<u64>) -> String {
    match (least, most) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{least},}}"),
        (_, Some(most)) if most == least => format!("{{{least}}}"),
        (_, Some(most)) => format!("{{{least},{most}}}"),
    }
}
