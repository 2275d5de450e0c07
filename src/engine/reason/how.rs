//! The provenance expression of a pair: sums, products and stars over its edges.
//!
//! The product must come from an unambiguous query automaton. Each path is then one term, and the
//! expression gives the pair's weight in every semiring.

use std::fmt;

use super::lineage::{EdgeUses, UsedEdge};
use crate::engine::automaton::{Outermost, Regex, Transition, Turns};
use crate::engine::graph::LabelId;
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The most mentions of edges in an expression.
pub const MAX_EDGES_IN_HOW: usize = 10_000;
/// Enough for any expression within that limit.
const MAX_STEPS: u64 = 50_000_000;

/// An expression, which displays as in `e1·e2* + e3`, and the edges that it names.
#[derive(Debug)]
pub struct Provenance {
    /// Edge `i` is written `e{i + 1}`.
    pub edges: Vec<UsedEdge>,
    /// Its letters' labels are the numbers of edges. `None` for a pair that is no answer.
    pub regex: Option<Regex>,
}

/// `None` if the expression passes [`MAX_EDGES_IN_HOW`].
pub fn provenance(product: &Product, budget: &Budget) -> Result<Option<Provenance>> {
    let automaton = &product.automaton;
    if automaton.transitions().len() > 4 * MAX_EDGES_IN_HOW {
        return Ok(None);
    }

    let EdgeUses { edges, edge_at } = EdgeUses::of(product, budget)?;
    let mut numbers = edge_at.into_iter().map(LabelId::new);
    let by_edge = automaton.rewritten(automaton.reading, budget, |_, step| {
        let letter = Letter::new(numbers.next()?, step.letter.is_backward());
        Some(Transition { letter, ..step })
    })?;

    let eliminate = |budget: &Budget| by_edge.to_regex(MAX_EDGES_IN_HOW, budget);
    let regex = budget.attempt(MAX_STEPS, eliminate)?.flatten();
    let is_whole = regex.is_some() || automaton.is_empty();
    Ok(is_whole.then_some(Provenance { edges, regex }))
}

impl fmt::Display for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.regex {
            Some(regex) => f.write_str(&written(regex, Binding::Sum)),
            None => f.write_str("0"),
        }
    }
}

/// How tightly the text of an expression holds together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Atom,
}

/// The text, in brackets if it binds less tightly than `needed`.
fn written(regex: &Regex, needed: Binding) -> String {
    let joined = |parts: &[Regex], binding: Binding, sign: &str| {
        let texts = Vec::from_iter(parts.iter().map(|part| written(part, binding)));
        (texts.join(sign), binding)
    };
    let (text, binding) = match regex.shape() {
        Outermost::Letter(letter) => (edge_name(*letter), Binding::Atom),
        Outermost::Sequence(parts) if parts.is_empty() => ("1".into(), Binding::Atom),
        Outermost::Sequence(parts) => joined(parts, Binding::Product, "·"),
        Outermost::Either(options) => joined(options, Binding::Sum, " + "),
        Outermost::Repeat(body, turns) => written_repeat(body, *turns),
    };
    if binding < needed {
        format!("({text})")
    } else {
        text
    }
}

fn written_repeat(body: &Regex, Turns { least, most }: Turns) -> (String, Binding) {
    let atom = || written(body, Binding::Atom);
    let power = |exponent: u64| match exponent {
        0 => "1".into(),
        1 => written(body, Binding::Product),
        _ => format!("{}^{exponent}", atom()),
    };
    match most {
        None if least == 0 => (format!("{}*", atom()), Binding::Product),
        None => (format!("{}·{}*", power(least), atom()), Binding::Product),
        Some(most) if most == least => (power(most), Binding::Product),
        Some(most) => {
            let powers = Vec::from_iter((least..=most).map(power));
            (powers.join(" + "), Binding::Sum)
        }
    }
}

fn edge_name(letter: Letter) -> String {
    format!("e{}", letter.label().get() + 1)
}
