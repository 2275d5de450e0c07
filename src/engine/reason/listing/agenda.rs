//! What a listing has still to do, and in which order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::prefix_tree::{PrefixId, PrefixTree};
use crate::engine::reason::dfa::ListingKey;
use crate::support::budget::Budget;
use crate::support::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ListingOrder {
    /// The sphere's own, ties falling alphabetically.
    ByKey,
    /// For when any one word will do.
    SmallestVector,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Task {
    pub prefix: PrefixId,
    pub action: Action,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    /// The prefix is the next word.
    Report,
    Expand,
    /// The rest of an expansion whose words of one more letter are dealt with.
    ExpandRest,
}

pub struct Agenda<Rank> {
    order: ListingOrder,
    /// The key of the words that are being listed now.
    current: Option<ListingKey<Rank>>,
    /// The tasks for those words, the alphabetically first on top.
    due: Vec<Task>,
    by_key: BinaryHeap<Reverse<(ListingKey<Rank>, Task)>>,
    /// Here the rank is the size of the prefix's vector.
    by_size: BinaryHeap<Reverse<(ListingKey<usize>, Task)>>,
}

impl<Rank: Ord + Clone> Agenda<Rank> {
    /// An agenda that begins by expanding the empty word.
    pub fn new(order: ListingOrder) -> Self {
        let first = Task {
            prefix: PrefixId::ROOT,
            action: Action::Expand,
        };
        Self {
            order,
            current: None,
            due: vec![first],
            by_key: BinaryHeap::new(),
            by_size: BinaryHeap::new(),
        }
    }

    pub fn order(&self) -> ListingOrder {
        self.order
    }

    /// The key of the words that are being listed now, if they are listed by key.
    pub fn current(&self) -> Option<&ListingKey<Rank>> {
        self.current.as_ref()
    }

    /// `estimate` counts the letters after the task's prefix, whose vector has `size` entries.
    pub fn schedule(
        &mut self,
        task: Task,
        estimate: ListingKey<Rank>,
        size: usize,
        tree: &PrefixTree,
    ) {
        if self.order == ListingOrder::SmallestVector {
            let key = ListingKey {
                rank: size,
                letters: estimate.letters,
            };
            self.by_size.push(Reverse((key, task)));
            return;
        }

        let key = ListingKey {
            rank: estimate.rank,
            letters: estimate.letters.saturating_add(tree[task.prefix].length),
        };
        if self.current.as_ref().is_some_and(|current| key <= *current) {
            self.due.push(task);
        } else {
            self.by_key.push(Reverse((key, task)));
        }
    }

    pub fn next(&mut self, tree: &PrefixTree, budget: &Budget) -> Result<Option<Task>> {
        if self.due.is_empty() {
            match self.order {
                ListingOrder::ByKey => self.take_next_key(tree, budget)?,
                ListingOrder::SmallestVector => {
                    return Ok(self.by_size.pop().map(|Reverse((_, task))| task));
                }
            }
        }
        Ok(self.due.pop())
    }

    fn take_next_key(&mut self, tree: &PrefixTree, budget: &Budget) -> Result<()> {
        self.current = self.by_key.peek().map(|Reverse((key, _))| key.clone());
        while let Some(Reverse((key, task))) = self.by_key.peek()
            && Some(key) == self.current.as_ref()
        {
            budget.spend(8)?;
            self.due.push(*task);
            self.by_key.pop();
        }
        self.due
            .sort_unstable_by(|a, b| tree.compare(b.prefix, a.prefix));
        Ok(())
    }
}
