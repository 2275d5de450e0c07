//! The paths behind a row: a strongest binding of the other variables, and under it a strongest
//! path for each pattern.

use super::level::{BoundFactors, Setup, Total};
use super::path::strongest_path;
use super::plan::{Plan, PlanSum};
use super::shape::JoinShape;
use super::tree::StrongestTree;
use super::variables::Variables;
use super::{JoinPattern, Variable};
use crate::engine::algebra::Algebra;
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::QueryAutomaton;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Finds the paths of one row after another, and keeps what the next may share.
pub struct Witnesses<'a, A: Algebra> {
    groups: Vec<Group<'a, A>>,
    binding: Vec<NodeId>,
    is_first_row: bool,
    tracers: Vec<Tracer<'a, A>>,
    /// For each pattern, its path in the last row.
    paths: Vec<Vec<NodeId>>,
}

/// Connected variables that are not returned.
struct Group<'a, A: Algebra> {
    sum: BoundFactors<'a, A>,
    /// The returned variables that their strongest binding depends on.
    context: Vec<Variable>,
}

/// Finds the paths of one pattern.
struct Tracer<'a, A: Algebra> {
    pattern: JoinPattern<'a>,
    /// The automaton for searching from the target, if that changes less often than the source.
    inverse: Option<&'a QueryAutomaton>,
    /// The last search, and its root.
    tree: Option<(NodeId, StrongestTree<'a, A>)>,
}

impl<'a, A: Algebra> Witnesses<'a, A> {
    /// For rows that bind their variables in this `order`.
    pub fn new(
        shape: &'a JoinShape<'a>,
        inverses: &'a [QueryAutomaton],
        order: &[Variable],
        budget: &Budget,
    ) -> Self {
        let rank = |variable: Variable| order.iter().position(|&other| other == variable);
        let patterns = &shape.join.patterns;
        let tracer = |(&pattern, inverse): (&JoinPattern<'a>, &'a QueryAutomaton)| Tracer {
            pattern,
            inverse: (rank(pattern.target) < rank(pattern.source)).then_some(inverse),
            tree: None,
        };

        let setup = Setup::new(shape.join, Total::Strongest, budget);
        let group = |sum: PlanSum<'a>| Group {
            sum: BoundFactors::new(&[], std::slice::from_ref(&sum), setup),
            context: sum.context,
        };
        let sums = Plan::within_a_row(shape).sums;
        Self {
            groups: sums.into_iter().map(group).collect(),
            is_first_row: true,
            binding: shape.first_binding(),
            tracers: patterns.iter().zip(inverses).map(tracer).collect(),
            paths: vec![Vec::new(); patterns.len()],
        }
    }

    /// A path for each pattern, for the row that has these nodes.
    pub fn paths(&mut self, returned: &[NodeId], budget: &Budget) -> Result<&[Vec<NodeId>]> {
        let changed: Variables = Variable::all(returned.len())
            .filter(|&variable| self.binding[variable] != returned[variable])
            .collect();
        self.binding[..returned.len()].copy_from_slice(returned);

        for group in &mut self.groups {
            let is_stale = group
                .context
                .iter()
                .any(|&variable| changed.contains(variable));
            if is_stale || self.is_first_row {
                group.sum.bind_strongest(&mut self.binding, budget)?;
            }
        }
        self.is_first_row = false;

        for (tracer, path) in self.tracers.iter_mut().zip(&mut self.paths) {
            let source = self.binding[tracer.pattern.source];
            let target = self.binding[tracer.pattern.target];
            if path.first() != Some(&source) || path.last() != Some(&target) {
                *path = tracer.path(source, target, budget)?;
            }
            budget.spend(path.len())?;
        }
        Ok(&self.paths)
    }
}

impl<A: Algebra> Tracer<'_, A> {
    fn path(&mut self, source: NodeId, target: NodeId, budget: &Budget) -> Result<Vec<NodeId>> {
        if !A::SELECTIVE {
            let product = Product::build(self.pattern.view, source, target, budget)?;
            return strongest_path::<A>(&product, budget);
        }
        if self.inverse.is_some() {
            return self.path_back(source, target, budget);
        }
        let mut path = self.path_back(target, source, budget)?;
        path.reverse();
        Ok(path)
    }

    /// The path from `end` back to `root`, in the tree of that root.
    fn path_back(&mut self, end: NodeId, root: NodeId, budget: &Budget) -> Result<Vec<NodeId>> {
        let view = self.pattern.view;
        let view = view.under(self.inverse.unwrap_or(view.query));
        let mut tree = match self.tree.take() {
            Some((last_root, tree)) if last_root == root => tree,
            _ => StrongestTree::new(view, [root], budget)?,
        };

        let path = tree.path_back_from(end, budget)?;
        self.tree = Some((root, tree));
        Ok(path)
    }
}
