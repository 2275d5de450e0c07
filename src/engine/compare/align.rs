//! Puts the products of two pairs, perhaps of different graphs, on one alphabet and one unit.

use hashbrown::HashMap;

use crate::engine::algebra::Reading;
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::graph::{IndexedGraph, LabelId};
use crate::engine::product::Product;
use crate::engine::query::{Letter, QueryState};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;

#[derive(Debug, Clone, Copy)]
pub struct Side<'a> {
    pub graph: &'a IndexedGraph,
    pub product: &'a Product,
}

/// Labels are matched by name and weights by value. States keep their numbers.
#[derive(Debug)]
pub struct Aligned<'a> {
    pub sides: [Side<'a>; 2],
    /// Both automata and the labels of both graphs, sorted; `None` when the graph is one and the same.
    translated: Option<([Automaton; 2], Vec<&'a str>)>,
    /// For each state of a side, the other side's state with the same node and query state.
    pub(super) twins: [Vec<Option<State>>; 2],
}

impl<'a> Aligned<'a> {
    pub fn new(sides: [Side<'a>; 2], budget: &Budget) -> Result<Self> {
        let [left, right] = sides;
        let mut translated = None;
        if left.graph.version != right.graph.version {
            let mut labels: Vec<&str> = left
                .graph
                .labels
                .iter()
                .chain(right.graph.labels.iter())
                .collect();
            labels.sort();
            labels.dedup();
            let places = left
                .product
                .automaton
                .reading
                .scale
                .places
                .max(right.product.automaton.reading.scale.places);
            translated = Some((
                [
                    translate(left, &labels, places, budget)?,
                    translate(right, &labels, places, budget)?,
                ],
                labels,
            ));
        }
        Ok(Self {
            sides,
            translated,
            twins: [twins(left, right, budget)?, twins(right, left, budget)?],
        })
    }

    pub fn automata(&self) -> [&Automaton; 2] {
        match &self.translated {
            Some((automata, _)) => automata.each_ref(),
            None => self.sides.map(|side| &side.product.automaton),
        }
    }

    pub fn reading(&self) -> Reading {
        self.automata()[0].reading
    }

    pub fn label(&self, letter: Letter) -> &'a str {
        self.translated.as_ref().map_or_else(
            || self.sides[0].graph.labels.get(letter.label()),
            |(_, labels)| labels[letter.label()],
        )
    }
}

fn translate(side: Side<'_>, labels: &[&str], places: u8, budget: &Budget) -> Result<Automaton> {
    let (automaton, reading) = (&side.product.automaton, side.product.automaton.reading);
    let renamed: Vec<u32> = side
        .graph
        .labels
        .iter()
        .map(|name| labels.partition_point(|&other| other < name) as u32)
        .collect();
    let rescaled = |units: u64| {
        Decimal {
            units,
            places: reading.scale.places,
        }
        .units_at(places)
    };
    rescaled(
        automaton
            .transitions()
            .iter()
            .map(|step| step.units)
            .max()
            .unwrap_or(0),
    )?;
    automaton.rewritten(
        reading.rescaled(crate::engine::algebra::Scale::with_places(places)),
        budget,
        |_, step| {
            let letter = Letter::new(
                LabelId::new(renamed[step.letter.label()]),
                step.letter.is_backward(),
            );
            Some(Transition {
                letter,
                units: rescaled(step.units).ok()?,
                ..step
            })
        },
    )
}

/// Empty unless both start at the same node, since nothing else could match path for path.
fn twins(of: Side<'_>, among: Side<'_>, budget: &Budget) -> Result<Vec<Option<State>>> {
    fn places<'a>(side: Side<'a>) -> impl Iterator<Item = (&'a [u8], QueryState)> {
        side.product
            .nodes
            .iter()
            .zip(&side.product.query_states)
            .map(move |(&node, &state)| (side.graph.nodes.bytes(node), state))
    }
    if places(of).next() != places(among).next() {
        return Ok(Vec::new());
    }
    let mut states = HashMap::new();
    for (state, place) in (0..).zip(places(among)) {
        budget.spend(4)?;
        states.insert(place, State::new(state));
    }
    places(of)
        .map(|place| budget.spend(4).map(|()| states.get(&place).copied()))
        .collect()
}
