//! The strongest paths from some nodes in a selective semiring, by Dijkstra's method. The tree
//! grows only as far as it is asked to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

use hashbrown::HashMap;

use crate::engine::algebra::{Algebra, Cost};
use crate::engine::answer::{Moves, Place, Reached};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A search that can be taken up again.
pub struct StrongestTree<'a, A: Algebra> {
    view: ProductView<'a>,
    /// For each place, one more than the position of its label; 0 if it has none.
    numbers: StateMap<u32>,
    labels: Vec<Label<A::Value>>,
    /// Among equals the earlier label goes first, which keeps paths short.
    queue: BinaryHeap<Reverse<(Cost<A>, usize)>>,
    /// For each node at which a match ends, the label of a strongest one.
    ends: HashMap<NodeId, usize>,
}

struct Label<Value> {
    place: Place,
    value: Value,
    parent: Option<usize>,
    is_settled: bool,
}

impl<'a, A: Algebra> StrongestTree<'a, A> {
    /// A tree of its roots alone.
    pub fn new(
        view: ProductView<'a>,
        roots: impl IntoIterator<Item = NodeId>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut tree = Self {
            view,
            numbers: StateMap::new(view.node_count(), view.query.len()),
            labels: Vec::new(),
            queue: BinaryHeap::new(),
            ends: HashMap::new(),
        };
        for root in roots {
            budget.spend(1)?;
            tree.offer(Place::start(root), A::one(), None);
            tree.numbers.adapt(budget)?;
        }
        Ok(tree)
    }

    /// The nodes of a strongest match, from `end` back to its root; empty if there is none.
    pub fn path_back_from(&mut self, end: NodeId, budget: &Budget) -> Result<Vec<NodeId>> {
        while !self.ends.contains_key(&end) && self.grow(budget)? {}

        let last = self.ends.get(&end).copied();
        let labels = std::iter::successors(last, |&label| self.labels[label].parent);
        Ok(labels.map(|label| self.labels[label].place.node).collect())
    }

    /// Appends each node at which a match ends, with the weight of a strongest, in no order.
    pub fn append_ends(mut self, ends: &mut Vec<Reached<A::Value>>, budget: &Budget) -> Result<()> {
        while self.grow(budget)? {}

        ends.extend(self.ends.iter().map(|(&node, &label)| Reached {
            node,
            value: self.labels[label].value.clone(),
        }));
        Ok(())
    }

    /// Takes one entry off the queue; false if there is none.
    fn grow(&mut self, budget: &Budget) -> Result<bool> {
        let Some(Reverse((Cost(value), label))) = self.queue.pop() else {
            return Ok(false);
        };
        if replace(&mut self.labels[label].is_settled, true) {
            return Ok(true); // A stronger way there was found after this one was queued.
        }

        let view = self.view;
        let place = self.labels[label].place;
        if view.query.accepts(place.node, place.state) {
            self.ends.entry(place.node).or_insert(label);
        }
        let work = view.each(place, |next, units| {
            let extended = A::times(&value, &view.reading.lift::<A>(units));
            self.offer(next, extended, Some(label));
        });

        budget.spend(work * A::effort(&value))?;
        self.numbers.adapt(budget)?;
        Ok(true)
    }

    fn offer(&mut self, place: Place, value: A::Value, parent: Option<usize>) {
        let number = self.numbers.slot(place.node, place.state);
        let known = (*number as usize).checked_sub(1);
        if known.is_some_and(|label| A::no_worse(&self.labels[label].value, &value)) {
            return;
        }

        let position = known.unwrap_or(self.labels.len());
        *number = position as u32 + 1;
        self.queue.push(Reverse((Cost(value.clone()), position)));
        let label = Label {
            place,
            value,
            parent,
            is_settled: false,
        };
        match known {
            Some(position) => self.labels[position] = label,
            None => self.labels.push(label),
        }
    }
}
