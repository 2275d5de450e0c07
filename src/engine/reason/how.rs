//! The provenance expression of a pair: sums, products and stars over its edges.
//!
//! The product must come from an unambiguous query automaton. Each path is then one term, and the
//! expression gives the pair's weight in every semiring.

use super::lineage::{UsedEdge, used_edges};
use crate::engine::automaton::{Regex, Shape, Transition};
use crate::engine::graph::LabelId;
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The most mentions of edges in an expression.
pub const MAX_EDGES_IN_HOW: usize = 10_000;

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
    let (edges, edge_of) = used_edges(product, budget)?;
    let mut numbers = edge_of.into_iter();
    let by_edge = automaton.rewritten(automaton.reading, budget, |_, step| {
        Some(Transition {
            letter: Letter::new(LabelId::new(numbers.next()?), step.letter.is_backward()),
            ..step
        })
    })?;
    let regex = budget
        .attempt(50_000_000, |budget| {
            by_edge.to_regex(MAX_EDGES_IN_HOW, budget)
        })?
        .flatten();
    Ok((regex.is_some() || automaton.is_empty()).then_some(Provenance { edges, regex }))
}

impl std::fmt::Display for Provenance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(
            &self
                .regex
                .as_ref()
                .map_or("0".into(), |regex| written(regex).0),
        )
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Atom,
}

fn written(regex: &Regex) -> (String, Binding) {
    match regex.shape() {
        Shape::Letter(letter) => (format!("e{}", letter.label().get() + 1), Binding::Atom),
        Shape::Sequence(parts) if parts.is_empty() => ("1".into(), Binding::Atom),
        Shape::Sequence(parts) => (
            parts
                .iter()
                .map(|part| bound(part, Binding::Product))
                .collect::<Vec<_>>()
                .join("·"),
            Binding::Product,
        ),
        Shape::Either(options) => (
            options
                .iter()
                .map(|option| written(option).0)
                .collect::<Vec<_>>()
                .join(" + "),
            Binding::Sum,
        ),
        Shape::Repeat(body, crate::engine::automaton::Turns { least, most }) => {
            let power = |n: u64| match n {
                0 => "1".into(),
                1 => bound(body, Binding::Product),
                _ => format!("{}^{n}", bound(body, Binding::Atom)),
            };
            match *most {
                None if *least == 0 => {
                    (format!("{}*", bound(body, Binding::Atom)), Binding::Product)
                }
                None => (
                    format!("{}·{}*", power(*least), bound(body, Binding::Atom)),
                    Binding::Product,
                ),
                Some(most) if most == *least => (power(most), Binding::Product),
                Some(most) => (
                    (*least..=most).map(power).collect::<Vec<_>>().join(" + "),
                    Binding::Sum,
                ),
            }
        }
    }
}

/// The text, in brackets if it binds less tightly than `needed`.
fn bound(regex: &Regex, needed: Binding) -> String {
    let (text, binding) = written(regex);
    if binding < needed {
        format!("({text})")
    } else {
        text
    }
}
