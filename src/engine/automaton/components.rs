//! Strongly connected components, by Tarjan's method with an explicit stack.

use super::{Automaton, State, remembered};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::id::Id;

/// Components are numbered sinks first: no arc leads to a higher number.
#[derive(Debug)]
pub struct Components {
    pub of: Vec<u32>,
    /// For each component, whether it holds a cycle.
    pub cyclic: Vec<bool>,
    /// The vertices, by ascending component.
    pub order: Vec<u32>,
}

impl Components {
    pub fn find<I: Iterator<Item = u32>>(
        count: usize,
        successors: impl Fn(u32) -> I,
        budget: &Budget,
    ) -> Result<Self> {
        const OPEN: u32 = u32::MAX;
        budget.reserve(20 * count)?;
        let mut found = Self {
            of: vec![OPEN; count],
            cyclic: Vec::new(),
            order: Vec::with_capacity(count),
        };
        // A vertex's entry is its place on `pending` counted from 1; 0 until it is met.
        let (mut entry, mut looped) = (vec![0u32; count], vec![false; count]);
        let (mut pending, mut calls) = (Vec::new(), Vec::<(u32, u32, I)>::new());
        for root in 0..count as u32 {
            let mut entering = (entry[root as usize] == 0).then_some(root);
            loop {
                budget.spend(1)?;
                if let Some(vertex) = entering.take() {
                    pending.push(vertex);
                    entry[vertex as usize] = pending.len() as u32;
                    calls.push((vertex, pending.len() as u32, successors(vertex)));
                }
                let Some((vertex, lowest, onward)) = calls.last_mut() else {
                    break;
                };
                match onward.next() {
                    Some(next) if entry[next as usize] == 0 => entering = Some(next),
                    Some(next) if found.of[next as usize] == OPEN => {
                        *lowest = entry[next as usize].min(*lowest);
                        looped[next as usize] = true;
                    }
                    Some(_) => {}
                    None => {
                        let (vertex, lowest) = (*vertex as usize, *lowest);
                        calls.pop();
                        if lowest == entry[vertex] {
                            for member in pending.drain(lowest as usize - 1..) {
                                found.of[member as usize] = found.cyclic.len() as u32;
                                found.order.push(member);
                            }
                            found.cyclic.push(looped[vertex]);
                        } else if let Some(caller) = calls.last_mut() {
                            caller.1 = caller.1.min(lowest);
                        }
                    }
                }
            }
        }
        Ok(found)
    }

    pub fn has_cycle(&self) -> bool {
        self.cyclic.contains(&true)
    }

    pub fn on_cycle(&self, vertex: impl Id) -> bool {
        self.cyclic[self.of[vertex.number() as usize] as usize]
    }

    /// An arc between two such vertices lies on a cycle.
    pub fn together<I: Id>(&self, a: I, b: I) -> bool {
        self.of[a.number() as usize] == self.of[b.number() as usize]
    }
}

impl Automaton {
    pub fn components(&self, budget: &Budget) -> Result<&Components> {
        let targets = |state| {
            self.from(State::new(state))
                .iter()
                .map(|transition| transition.target.get())
        };
        remembered(&self.analyses.components, || {
            Components::find(self.len(), targets, budget)
        })
    }

    /// The components of the transitions that weigh nothing.
    pub fn free_components(&self, budget: &Budget) -> Result<Components> {
        let free = |state| {
            self.from(State::new(state))
                .iter()
                .filter(|transition| transition.units == 0)
                .map(|transition| transition.target.get())
        };
        Components::find(self.len(), free, budget)
    }

    /// For a trim automaton, whether its language is infinite.
    pub fn has_cycle(&self, budget: &Budget) -> Result<bool> {
        Ok(self.components(budget)?.has_cycle())
    }
}
