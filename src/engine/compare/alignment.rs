//! Puts the products of two pairs, perhaps of different graphs, on one alphabet and one unit.

use super::twins::find_twins;
use crate::engine::algebra::{Reading, Scale};
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::graph::{IndexedGraph, LabelId};
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::decimal::{Decimal, INFINITE};
use crate::support::error::Result;

/// The product of one pair, and the graph that it is of.
#[derive(Debug, Clone, Copy)]
pub struct Side<'a> {
    pub graph: &'a IndexedGraph,
    pub product: &'a Product,
}

/// Two sides whose labels are matched by name and weights by value. States keep their numbers.
#[derive(Debug)]
pub struct Aligned<'a> {
    sides: [Side<'a>; 2],
    /// `None` when the graph is one and the same.
    translation: Option<Translation<'a>>,
    /// For each state of a side, the other side's state with the same node and query state.
    pub(super) twins: [Vec<Option<State>>; 2],
}

#[derive(Debug)]
struct Translation<'a> {
    automata: [Automaton; 2],
    /// The labels of both graphs, sorted.
    labels: Vec<&'a str>,
}

impl<'a> Aligned<'a> {
    /// Both sides must be read in one semiring, with weights on for both or for neither.
    pub fn new(sides: [Side<'a>; 2], budget: &Budget) -> Result<Self> {
        let [left, right] = sides;
        let translation = if left.graph.version == right.graph.version {
            None
        } else {
            Some(Translation::new(left, right, budget)?)
        };
        let twins = [
            find_twins(left, right, budget)?,
            find_twins(right, left, budget)?,
        ];
        Ok(Self {
            sides,
            translation,
            twins,
        })
    }

    /// The left automaton and the right one.
    pub fn automata(&self) -> [&Automaton; 2] {
        match &self.translation {
            Some(translation) => translation.automata.each_ref(),
            None => self.sides.map(|side| &side.product.automaton),
        }
    }

    /// How the units of both automata are read.
    pub fn reading(&self) -> Reading {
        let [left, _] = self.automata();
        left.reading
    }

    /// The label of a letter of either automaton.
    pub fn label(&self, letter: Letter) -> &'a str {
        let [left, _] = self.sides;
        match &self.translation {
            Some(translation) => translation.labels[letter.label()],
            None => left.graph.labels.get(letter.label()),
        }
    }
}

impl<'a> Translation<'a> {
    fn new(left: Side<'a>, right: Side<'a>, budget: &Budget) -> Result<Self> {
        let mut labels: Vec<&str> = left.graph.labels.iter().collect();
        labels.extend(right.graph.labels.iter());
        labels.sort_unstable();
        labels.dedup();

        let scale = left.scale().joined(right.scale());
        let automata = [
            left.translated(&labels, scale, budget)?,
            right.translated(&labels, scale, budget)?,
        ];
        Ok(Self { automata, labels })
    }
}

impl Side<'_> {
    fn scale(self) -> Scale {
        self.product.automaton.reading.scale
    }

    /// The automaton on more labels, and at a scale that is no coarser.
    fn translated(self, labels: &[&str], scale: Scale, budget: &Budget) -> Result<Automaton> {
        let automaton = &self.product.automaton;
        let new_id = |name| LabelId::from_index(labels.partition_point(|&other| other < name));
        let new_ids: Vec<LabelId> = self.graph.labels.iter().map(new_id).collect();

        let places = self.scale().places;
        let rescaled = |units: u64| Decimal { units, places }.units_at(scale.places);

        // If the greatest finite weight fits then all do, and no transition is dropped below.
        let all_units = automaton.transitions().iter().map(|step| step.units);
        if let Some(greatest) = all_units.filter(|&units| units != INFINITE).max() {
            rescaled(greatest)?;
        }

        automaton.rewritten(automaton.reading.rescaled(scale), budget, |_, step| {
            Some(Transition {
                letter: Letter::new(new_ids[step.letter.label()], step.letter.is_backward()),
                target: step.target,
                units: rescaled(step.units).ok()?,
            })
        })
    }
}
