//! Strongly connected components, by Tarjan's method with an explicit stack; linear.

use super::analyses::remembered;
use super::{Automaton, State, Transition};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::id::Id;

/// The component of a vertex that is still on Tarjan's stack, or not yet met.
const OPEN: u32 = u32::MAX;

/// The components of any directed graph whose vertices are numbered from 0.
///
/// They are numbered sinks first: no arc leads to a higher number.
#[derive(Debug)]
pub struct Components {
    /// For each vertex, its component.
    pub of: Vec<u32>,
    /// For each component, whether it holds a cycle.
    pub cyclic: Vec<bool>,
    /// The vertices, by ascending component.
    pub order: Vec<u32>,
}

/// A vertex whose successors are being visited.
struct Visit<Successors> {
    vertex: usize,
    /// The earliest entry that the vertex is known to reach.
    low_link: u32,
    successors: Successors,
}

impl Components {
    pub fn find<Successors: Iterator<Item = u32>>(
        count: usize,
        successors: impl Fn(u32) -> Successors,
        budget: &Budget,
    ) -> Result<Self> {
        budget.reserve(20 * count)?;
        let mut found = Self {
            of: vec![OPEN; count],
            cyclic: Vec::new(),
            order: Vec::with_capacity(count),
        };
        let mut stack = Vec::new();
        // A vertex's entry is its place on the stack counted from 1; 0 until it is met.
        let mut entry = vec![0u32; count];
        let mut is_returned_to = vec![false; count];
        let mut visits: Vec<Visit<Successors>> = Vec::new();

        for root in 0..count as u32 {
            let mut entering = (entry[root as usize] == 0).then_some(root);
            loop {
                budget.spend(1)?;
                if let Some(vertex) = entering.take() {
                    stack.push(vertex);
                    entry[vertex as usize] = stack.len() as u32;
                    visits.push(Visit {
                        vertex: vertex as usize,
                        low_link: stack.len() as u32,
                        successors: successors(vertex),
                    });
                }
                let Some(visit) = visits.last_mut() else {
                    break;
                };

                if let Some(next) = visit.successors.next() {
                    if entry[next as usize] == 0 {
                        entering = Some(next);
                    } else if found.of[next as usize] == OPEN {
                        visit.low_link = visit.low_link.min(entry[next as usize]);
                        is_returned_to[next as usize] = true;
                    }
                    continue;
                }

                let Visit {
                    vertex, low_link, ..
                } = *visit;
                visits.pop();
                if low_link == entry[vertex] {
                    found.close(stack.drain(low_link as usize - 1..), is_returned_to[vertex]);
                } else if let Some(caller) = visits.last_mut() {
                    caller.low_link = caller.low_link.min(low_link);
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

    /// Whether two vertices share a component, so that an arc between them lies on a cycle.
    pub fn together<Vertex: Id>(&self, a: Vertex, b: Vertex) -> bool {
        self.of[a.number() as usize] == self.of[b.number() as usize]
    }

    /// The vertices of each component, sinks first.
    pub fn members(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        self.order.chunk_by(|&a, &b| self.together(a, b))
    }

    fn close(&mut self, members: impl Iterator<Item = u32>, is_cyclic: bool) {
        for member in members {
            self.of[member as usize] = self.cyclic.len() as u32;
            self.order.push(member);
        }
        self.cyclic.push(is_cyclic);
    }
}

impl Automaton {
    /// Its strongly connected components, whose vertices are its states.
    pub fn components(&self, budget: &Budget) -> Result<&Components> {
        remembered(&self.analyses.components, || {
            self.components_among(|_| true, budget)
        })
    }

    /// The components that some of its transitions form.
    pub fn components_among(
        &self,
        counts: impl Fn(&Transition) -> bool,
        budget: &Budget,
    ) -> Result<Components> {
        let successors = |vertex: u32| {
            let steps = self.from(State::new(vertex)).iter();
            steps
                .filter(|step| counts(step))
                .map(|step| step.target.get())
        };
        Components::find(self.len(), successors, budget)
    }

    /// For a trim automaton, whether its language is infinite.
    pub fn has_cycle(&self, budget: &Budget) -> Result<bool> {
        Ok(self.components(budget)?.has_cycle())
    }
}
