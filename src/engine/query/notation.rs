//! Queries and their parts as text that the parser reads back.

use std::fmt;

use super::{Expr, QueryTransition};
use crate::engine::graph::{LabelId, Term};
use crate::support::text::{quoted, spell_label};

/// The shortest way to write a repeat from `least` to `most` times.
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

impl QueryTransition {
    /// The labels, after any test, as a query would write them.
    pub fn spelled(&self, name: impl Fn(LabelId) -> String) -> String {
        let (labels, are_excluded) = self.labels.listed();
        let names: Vec<String> = labels.into_iter().map(name).collect();
        let set = match names.len() {
            _ if are_excluded => any_except(&names),
            2.. if self.backward || !self.leaving.is_open() => format!("({})", names.join("|")),
            _ => names.join("|"),
        };

        let step = marked(set, self.backward);
        if self.leaving.is_open() {
            step
        } else {
            format!("[{}]/{step}", self.leaving)
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label(term) => f.write_str(&as_typed(term)),
            Self::Except(members) => {
                let names: Vec<String> = members
                    .iter()
                    .map(|(term, backward)| marked(as_typed(term), *backward))
                    .collect();
                f.write_str(&any_except(&names))
            }
            Self::Sequence(parts) if parts.is_empty() => f.write_str("()"),
            Self::Sequence(parts) => write_joined(parts, "/", Precedence::Sequence, f),
            Self::Either(options) => write_joined(options, "|", Precedence::Choice, f),
            Self::Test(test) => write!(f, "[{test}]"),
            Self::Inverse(body) => {
                f.write_str("^")?;
                write_operand(body, Precedence::Repeat, f)
            }
            Self::Repeat { body, least, most } => {
                write_operand(body, Precedence::Atom, f)?;
                f.write_str(&repeat_suffix(*least, *most))
            }
        }
    }
}

/// How tightly a query holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Choice,
    Sequence,
    Inverse,
    Repeat,
    Atom,
}

impl Precedence {
    fn of(query: &Expr) -> Self {
        match query {
            Expr::Either(_) => Self::Choice,
            Expr::Sequence(parts) if !parts.is_empty() => Self::Sequence,
            Expr::Inverse(_) => Self::Inverse,
            Expr::Repeat { .. } => Self::Repeat,
            Expr::Sequence(_) | Expr::Label(_) | Expr::Except(_) | Expr::Test(_) => Self::Atom,
        }
    }
}

/// Writes the query, in brackets if it holds together less tightly than `needed`.
fn write_operand(query: &Expr, needed: Precedence, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if Precedence::of(query) < needed {
        write!(f, "({query})")
    } else {
        write!(f, "{query}")
    }
}

fn write_joined(
    parts: &[Expr],
    operator: &str,
    needed: Precedence,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            f.write_str(operator)?;
        }
        write_operand(part, needed, f)?;
    }
    Ok(())
}

/// The term, in quotes if it had them and needs them.
fn as_typed(term: &Term) -> String {
    if term.quoted && spell_label(&term.text) != term.text {
        quoted(&term.text)
    } else {
        term.text.clone()
    }
}

fn any_except(names: &[String]) -> String {
    match names {
        [] => "_".into(),
        [only] => format!("!{only}"),
        _ => format!("!({})", names.join("|")),
    }
}

fn marked(step: String, backward: bool) -> String {
    if backward { format!("^{step}") } else { step }
}
