//! The steps of a plan at work: the nodes that one variable can take, given those before it.

use std::ops::ControlFlow;

use super::lookup::{LinkLookup, read_adjacency};
use super::plan::{PlanStep, PlanSum, Reuse};
use super::shape::is_one_step;
use super::table::RowTable;
use super::{JoinPattern, JoinProblem, Scope, Variable};
use crate::engine::algebra::Algebra;
use crate::engine::answer::Searches;
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::memory;

/// Memos share this fraction of the free memory. Their tables may have as much again to spare.
const MEMO_SHARE: usize = 4;

/// Whether to go on, unless something failed.
pub type Flow = Result<ControlFlow<()>>;

/// Go on.
pub const MORE: Flow = Ok(ControlFlow::Continue(()));

/// What levels are built with.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub join: &'a JoinProblem<'a>,
    pub total: Total,
    /// What one lookup or factor may remember.
    memo_bytes: usize,
}

/// What a sum makes of the weights of its bindings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Total {
    Plus,
    Strongest,
}

/// A [`PlanStep`] with its lookups and memos.
pub struct Level<'a, A: Algebra> {
    variable: Variable,
    scope: &'a Scope,
    node_count: usize,
    lookups: Vec<LinkLookup<'a, A>>,
    factors: BoundFactors<'a, A>,
}

/// Weights that depend only on variables that are bound.
pub struct BoundFactors<'a, A: Algebra>(Vec<Factor<'a, A>>);

struct Factor<'a, A: Algebra> {
    source: FactorSource<'a, A>,
    memo: Option<RowTable<A>>,
    memo_bytes: usize,
}

enum FactorSource<'a, A: Algebra> {
    /// A one-step pattern with both ends bound.
    Edges(JoinPattern<'a>),
    /// Any other pattern with both ends bound.
    Pair(Searches<'a, A>, [Variable; 2]),
    Sum(Level<'a, A>, Total),
}

impl<'a> Setup<'a> {
    pub fn new(join: &'a JoinProblem<'a>, total: Total, budget: &Budget) -> Self {
        let free = budget.limits().memory.saturating_sub(memory::held());
        // Rows and their paths each have a memo for every pattern and every variable, at most.
        let memos = 2 * (join.patterns.len() + join.scopes.len());
        Self {
            join,
            total,
            memo_bytes: free / MEMO_SHARE / memos,
        }
    }
}

impl<'a, A: Algebra> Level<'a, A> {
    pub fn new(step: &PlanStep<'a>, setup: Setup<'a>) -> Self {
        let join = setup.join;
        let lookup = |probe| LinkLookup::new(join, probe, setup.memo_bytes);
        Self {
            variable: step.variable,
            scope: &join.scopes[step.variable],
            node_count: join.graph.nodes.len(),
            lookups: step.probes.iter().map(lookup).collect(),
            factors: BoundFactors::new(&step.loops, &step.sums, setup),
        }
    }

    /// Binds the variable to each of its nodes in order, until `visit` breaks. That gets `weight`
    /// times the weights of the patterns and sums that the variable completes.
    #[inline]
    pub fn each(
        &mut self,
        binding: &mut [NodeId],
        weight: &A::Value,
        budget: &Budget,
        mut visit: impl FnMut(&mut [NodeId], A::Value) -> Flow,
    ) -> Flow {
        for lookup in &mut self.lookups {
            lookup.open(binding, budget)?;
            if lookup.list().is_empty() {
                return MORE;
            }
        }

        let variable = self.variable;
        let factors = &mut self.factors;
        let mut offer = |node: NodeId, weight: A::Value| {
            budget.spend(A::effort(&weight))?;
            binding[variable] = node;
            match factors.times(weight, binding, budget)? {
                Some(weight) => visit(binding, weight),
                None => MORE,
            }
        };

        match &mut self.lookups[..] {
            [] => {
                for node in self.scope.nodes(self.node_count) {
                    if offer(node, weight.clone())?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
            [only] => {
                for entry in only.list() {
                    if offer(entry.node, A::times(weight, &entry.value))?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
            several => {
                let mut least = NodeId::new(0);
                while let Some(node) = next_common(several, least, budget)? {
                    let mut product = A::times(weight, several[0].value());
                    for lookup in &several[1..] {
                        product = A::times(&product, lookup.value());
                    }
                    if offer(node, product)?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                    least = NodeId::new(node.get() + 1);
                }
            }
        }
        MORE
    }

    /// The total over the variable's nodes; zero if it has none.
    fn total(&mut self, total: Total, binding: &mut [NodeId], budget: &Budget) -> Result<A::Value> {
        let mut sum = A::zero();
        let _ = self.each(binding, &A::one(), budget, |_, weight| {
            match total {
                Total::Plus => sum = A::plus(&sum, &weight),
                Total::Strongest if A::no_worse(&sum, &weight) => {}
                Total::Strongest => sum = weight,
            }
            Ok(unless_unbeatable::<A>(&sum))
        })?;
        Ok(sum)
    }

    /// Binds the variable, and those of its sums, as the first of their strongest bindings does.
    fn bind_strongest(&mut self, binding: &mut [NodeId], budget: &Budget) -> Result<()> {
        let variable = self.variable;
        let mut best = A::zero();
        let mut best_node = binding[variable];
        let _ = self.each(binding, &A::one(), budget, |binding, weight| {
            if !A::no_worse(&best, &weight) {
                best = weight;
                best_node = binding[variable];
            }
            Ok(unless_unbeatable::<A>(&best))
        })?;

        binding[variable] = best_node;
        self.factors.bind_strongest(binding, budget)
    }
}

impl<'a, A: Algebra> BoundFactors<'a, A> {
    /// The weights of patterns that have both ends bound, and of sums.
    pub fn new(pairs: &[JoinPattern<'a>], sums: &[PlanSum<'a>], setup: Setup<'a>) -> Self {
        let mut factors = Vec::new();
        for pattern in pairs {
            let ends = [pattern.source, pattern.target];
            let source = if is_one_step(pattern.view.query) {
                FactorSource::Edges(*pattern)
            } else {
                FactorSource::Pair(Searches::new(setup.join.answers, pattern.view), ends)
            };
            factors.push(Factor {
                memo: matches!(source, FactorSource::Pair(..)).then(|| RowTable::new(ends.into())),
                source,
                memo_bytes: setup.memo_bytes,
            });
        }
        for sum in sums {
            let is_reused = sum.reuse == Reuse::Scattered;
            factors.push(Factor {
                source: FactorSource::Sum(Level::new(&sum.step, setup), setup.total),
                memo: is_reused.then(|| RowTable::new(sum.context.clone())),
                memo_bytes: setup.memo_bytes,
            });
        }
        Self(factors)
    }

    /// `weight` times all factors; `None` if one is zero.
    #[inline]
    pub fn times(
        &mut self,
        mut weight: A::Value,
        binding: &mut [NodeId],
        budget: &Budget,
    ) -> Result<Option<A::Value>> {
        for factor in &mut self.0 {
            let value = factor.value(binding, budget)?;
            if value == A::zero() {
                return Ok(None);
            }
            weight = A::times(&weight, &value);
        }
        Ok(Some(weight))
    }

    /// Binds the variables of the sums as a strongest binding does. There must be one, and the
    /// factors must have been built with [`Total::Strongest`].
    pub fn bind_strongest(&mut self, binding: &mut [NodeId], budget: &Budget) -> Result<()> {
        for factor in &mut self.0 {
            if let FactorSource::Sum(level, _) = &mut factor.source {
                level.bind_strongest(binding, budget)?;
            }
        }
        Ok(())
    }
}

impl<A: Algebra> Factor<'_, A> {
    fn value(&mut self, binding: &mut [NodeId], budget: &Budget) -> Result<A::Value> {
        if let Some(known) = self.memo.as_ref().and_then(|memo| memo.get(binding)) {
            return Ok(known.clone());
        }

        let value = match &mut self.source {
            FactorSource::Edges(pattern) => plus_of_edges::<A>(pattern, binding, budget)?,
            FactorSource::Pair(searches, [source, target]) => {
                searches.between(binding[*source], binding[*target], budget)?
            }
            FactorSource::Sum(level, total) => level.total(*total, binding, budget)?,
        };
        if let Some(memo) = &mut self.memo {
            if memo.bytes() > self.memo_bytes {
                memo.clear();
            }
            memo.add(binding, value.clone(), budget)?;
        }
        Ok(value)
    }
}

fn plus_of_edges<A: Algebra>(
    pattern: &JoinPattern<'_>,
    binding: &[NodeId],
    budget: &Budget,
) -> Result<A::Value> {
    let mut sum = A::zero();
    let work = read_adjacency::<A>(&pattern.view, binding[pattern.source], |edge| {
        if edge.node == binding[pattern.target] {
            sum = A::plus(&sum, &edge.value);
        }
    });
    budget.spend(work)?;
    Ok(sum)
}

/// The first node from `least` on that all lists have, with each of them left at it. The lists take
/// turns to leap to the greatest node seen (Veldhuizen 2014).
#[inline]
fn next_common<A: Algebra>(
    lookups: &mut [LinkLookup<'_, A>],
    mut least: NodeId,
    budget: &Budget,
) -> Result<Option<NodeId>> {
    let count = lookups.len();
    let mut agreed = 0;
    loop {
        budget.spend(count)?;
        for lookup in &mut *lookups {
            let Some(node) = lookup.seek(least) else {
                return Ok(None);
            };
            agreed = if node == least { agreed + 1 } else { 1 };
            least = node;
            if agreed == count {
                return Ok(Some(node));
            }
        }
    }
}

/// Breaks at a total that no further binding can improve.
#[inline]
fn unless_unbeatable<A: Algebra>(total: &A::Value) -> ControlFlow<()> {
    if A::SELECTIVE && *total == A::one() {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}
