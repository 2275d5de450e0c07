//! Where a pattern leads from a bound node: a list of nodes in order, each with the pair's weight.

use std::ops::Range;

use hashbrown::HashMap;

use super::plan::{Probe, Reuse};
use super::shape::is_one_step;
use super::table::heap_bytes;
use super::tree::StrongestTree;
use super::{JoinProblem, Scope, Variable};
use crate::engine::algebra::Algebra;
use crate::engine::answer::{Reached, Searches};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A list that took fewer steps is quicker to make again than to remember.
const MIN_STEPS_TO_REMEMBER: u64 = 24;
/// The entries that a seek reads one by one before it starts to gallop.
const SHORT_SEEK: usize = 8;
/// What the place of one remembered list takes.
const BYTES_PER_LIST: usize = 48;

/// One link of a plan, with the lists that it has made.
pub struct LinkLookup<'a, A: Algebra> {
    view: ProductView<'a>,
    near: Variable,
    far_scope: &'a Scope,
    method: LookupMethod<'a, A>,
    /// The remembered lists one after another, and then perhaps one that is not remembered.
    entries: Vec<Reached<A::Value>>,
    memo: Option<Memo>,
    /// The node that the current list is for.
    node: Option<NodeId>,
    current: Range<usize>,
    /// The first entry of the current list that no seek has passed.
    position: usize,
}

enum LookupMethod<'a, A: Algebra> {
    Adjacency,
    Search(Searches<'a, A>),
    /// One search from all these nodes.
    Pool(&'a Scope),
}

#[derive(Default)]
struct Memo {
    lists: HashMap<NodeId, Range<usize>>,
    /// Where the last of them ends.
    end: usize,
    bytes: usize,
    max_bytes: usize,
}

impl<'a, A: Algebra> LinkLookup<'a, A> {
    /// It remembers lists of up to `max_bytes` in all, and then starts afresh.
    pub fn new(join: &'a JoinProblem<'a>, probe: &Probe<'a>, max_bytes: usize) -> Self {
        let link = &probe.link;
        let method = if probe.reuse == Reuse::Pooled {
            LookupMethod::Pool(&join.scopes[link.near])
        } else if is_one_step(link.view.query) {
            LookupMethod::Adjacency
        } else {
            LookupMethod::Search(Searches::new(join.answers, link.view))
        };
        let memo = Memo {
            max_bytes,
            ..Memo::default()
        };
        Self {
            view: link.view,
            near: link.near,
            far_scope: &join.scopes[link.far],
            method,
            entries: Vec::new(),
            memo: (probe.reuse == Reuse::Scattered).then_some(memo),
            node: None,
            current: 0..0,
            position: 0,
        }
    }

    /// Makes the list for `binding` the current one, with no entry passed.
    #[inline]
    pub fn open(&mut self, binding: &[NodeId], budget: &Budget) -> Result<()> {
        let node = binding[self.near];
        if self.node != Some(node) {
            self.current = self.list_for(node, budget)?;
            self.node = Some(node);
        }
        self.position = self.current.start;
        Ok(())
    }

    /// The current list.
    #[inline]
    pub fn list(&self) -> &[Reached<A::Value>] {
        &self.entries[self.current.clone()]
    }

    /// Passes the entries before `node`, and gives the node of the next if there is one.
    #[inline]
    pub fn seek(&mut self, node: NodeId) -> Option<NodeId> {
        let rest = &self.entries[self.position..self.current.end];
        let passed = match rest.first_chunk::<SHORT_SEEK>() {
            Some(first) if first[SHORT_SEEK - 1].node < node => gallop(rest, node),
            Some(first) => first.iter().filter(|entry| entry.node < node).count(),
            None => rest.iter().filter(|entry| entry.node < node).count(),
        };
        self.position += passed;
        Some(rest.get(passed)?.node)
    }

    /// The value of the entry that the last seek found.
    #[inline]
    pub fn value(&self) -> &A::Value {
        &self.entries[self.position].value
    }

    fn list_for(&mut self, node: NodeId, budget: &Budget) -> Result<Range<usize>> {
        let mut start = 0;
        if let Some(memo) = &mut self.memo {
            if let Some(list) = memo.lists.get(&node) {
                return Ok(list.clone());
            }
            memo.make_room();
            start = memo.end;
        }

        let spent_before = budget.spent();
        self.entries.truncate(start);
        self.append_unsorted(node, budget)?;
        self.tidy_from(start);

        let list = start..self.entries.len();
        if let Some(memo) = &mut self.memo
            && budget.spent() - spent_before >= MIN_STEPS_TO_REMEMBER
        {
            let entries = &self.entries[start..];
            let values = entries.iter().map(|entry| heap_bytes::<A>(&entry.value));
            memo.bytes += BYTES_PER_LIST + size_of_val(entries) + values.sum::<usize>();
            memo.lists.insert(node, list.clone());
            memo.end = list.end;
        }
        Ok(list)
    }

    #[inline]
    fn append_unsorted(&mut self, node: NodeId, budget: &Budget) -> Result<()> {
        let view = &self.view;
        match &mut self.method {
            LookupMethod::Adjacency => {
                let work = read_adjacency::<A>(view, node, |entry| self.entries.push(entry));
                budget.spend(work)
            }
            LookupMethod::Search(searches) => searches.from(node, &mut self.entries, budget),
            LookupMethod::Pool(sources) => {
                let sources = sources.nodes(view.node_count());
                let tree = StrongestTree::<A>::new(*view, sources, budget)?;
                tree.append_ends(&mut self.entries, budget)
            }
        }
    }

    /// Sorts the last list, merges its entries for one node, and drops those out of scope.
    #[inline]
    fn tidy_from(&mut self, start: usize) {
        let list = &mut self.entries[start..];
        let is_tidy = list.is_sorted_by(|a, b| a.node < b.node);
        if is_tidy && matches!(self.far_scope, Scope::All) {
            return;
        }
        list.sort_unstable_by_key(|entry| entry.node);

        let mut kept = 0;
        for at in 0..list.len() {
            if kept > 0 && list[kept - 1].node == list[at].node {
                list[kept - 1].value = A::plus(&list[kept - 1].value, &list[at].value);
            } else if self.far_scope.admits(list[at].node) {
                list.swap(kept, at);
                kept += 1;
            }
        }
        self.entries.truncate(start + kept);
    }
}

impl Memo {
    fn make_room(&mut self) {
        if self.bytes > self.max_bytes {
            self.lists.clear();
            self.end = 0;
            self.bytes = 0;
        }
    }
}

/// Visits the end and the weight of each match of a one-step query; gives the work done.
#[inline]
pub fn read_adjacency<A: Algebra>(
    view: &ProductView<'_>,
    node: NodeId,
    mut visit: impl FnMut(Reached<A::Value>),
) -> usize {
    if view.query.accepts(node, QueryState::START) {
        let value = A::one();
        visit(Reached { node, value });
    }
    view.steps(node, QueryState::START, |step| {
        if view.query.accepts(step.node, step.state) {
            visit(Reached {
                node: step.node,
                value: view.reading.lift::<A>(step.units),
            });
        }
    })
}

/// How many entries come before `node`, in time logarithmic in that number.
fn gallop<Value>(entries: &[Reached<Value>], node: NodeId) -> usize {
    let mut end = 2 * SHORT_SEEK;
    while end < entries.len() && entries[end].node < node {
        end *= 2;
    }
    let start = end / 2;
    let window = &entries[start..end.min(entries.len())];
    start + window.partition_point(|entry| entry.node < node)
}
