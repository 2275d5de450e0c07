//! Which variable is bound when, and where those that are not returned are summed out.
//!
//! One that leads to no returned variable goes into a [`PlanSum`], which yields a factor and no rows.
//! One that lies between returned variables is bound in a [`Stage`], after which rows are merged.

use std::mem::take;

use super::order::binding_order;
use super::shape::{JoinShape, PatternLink, is_one_step};
use super::variables::Variables;
use super::{JoinPattern, Variable};

/// The rows of a join are the combinations of those of its parts, times the factors.
pub struct Plan<'a> {
    /// The patterns that have both ends known from the start.
    pub checks: Vec<JoinPattern<'a>>,
    pub sums: Vec<PlanSum<'a>>,
    /// The first has the most variables.
    pub parts: Vec<Part<'a>>,
    /// All variables: the known ones, then the others roughly as they are bound.
    pub order: Vec<Variable>,
}

/// Connected variables, some of which are returned.
pub struct Part<'a> {
    /// Returned variables. The stages are run for one binding of them at a time.
    pub head: Vec<PlanStep<'a>>,
    pub stages: Vec<Stage<'a>>,
    /// Returned variables again, whose rows stream.
    pub tail: Vec<PlanStep<'a>>,
    pub returned: Vec<Variable>,
}

/// Steps after which the rows that agree on the kept variables become one.
pub struct Stage<'a> {
    pub steps: Vec<PlanStep<'a>>,
    pub kept: Vec<Variable>,
}

/// The binding of one variable.
pub struct PlanStep<'a> {
    pub variable: Variable,
    /// It takes the nodes that all of these lead to, or with none every node of its scope.
    pub probes: Vec<Probe<'a>>,
    /// The patterns that have it at both ends.
    pub loops: Vec<JoinPattern<'a>>,
    /// The sums whose last neighbour it is.
    pub sums: Vec<PlanSum<'a>>,
}

/// A link, and how a step comes by its searches.
pub struct Probe<'a> {
    pub link: PatternLink<'a>,
    pub reuse: Reuse,
}

/// How often something is needed for the same nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reuse {
    /// Only several times running.
    Consecutive,
    /// At any time, so it is worth remembering.
    Scattered,
    /// Always: one search starts from all nodes of the near end, and sums that end out.
    Pooled,
}

/// The plus over all bindings of some connected variables, none of which is returned.
pub struct PlanSum<'a> {
    /// The first of them; the others are in its sums.
    pub step: PlanStep<'a>,
    /// The bound variables that it depends on.
    pub context: Vec<Variable>,
    pub reuse: Reuse,
}

impl<'a> Plan<'a> {
    /// The plan for all rows. The `pooled` variables are some of [`JoinShape::poolable`].
    pub fn for_rows(shape: &'a JoinShape<'a>, pooled: Variables) -> Self {
        Planner::new(shape, pooled, Variables::NONE).plan()
    }

    /// The plan for the other variables once a row has bound those that are returned. It has no
    /// parts.
    pub fn within_a_row(shape: &'a JoinShape<'a>) -> Self {
        Planner::new(shape, Variables::NONE, shape.returned).plan()
    }
}

struct Planner<'a> {
    shape: &'a JoinShape<'a>,
    pooled: Variables,
    /// The variables that need no step and never change.
    constant: Variables,
    /// Those, and the ones that are bound anew before each run of the plan.
    known: Variables,
    order: Vec<Variable>,
}

impl<'a> Planner<'a> {
    fn new(shape: &'a JoinShape<'a>, pooled: Variables, given: Variables) -> Self {
        let constant = shape.fixed | pooled;
        let known = constant | given;
        let mut order = Vec::from_iter(known.iter());
        for component in shape.components(shape.all - known) {
            order.extend(binding_order(shape, component, known));
        }
        Self {
            shape,
            pooled,
            constant,
            known,
            order,
        }
    }

    fn plan(self) -> Plan<'a> {
        let shape = self.shape;
        let mut left = shape.all - self.known;
        let sums = self.detach_sums(&mut left, self.known);

        let mut components = shape.components(left);
        components.sort_by_key(|component| std::cmp::Reverse(component.len()));
        let parts = components.into_iter().map(|component| self.part(component));

        let is_known = |pattern: &&JoinPattern<'a>| {
            self.known.contains(pattern.source) && self.known.contains(pattern.target)
        };
        let checks = shape.join.patterns.iter().filter(is_known);
        Plan {
            checks: checks.copied().collect(),
            sums,
            parts: parts.collect(),
            order: self.order,
        }
    }

    fn part(&self, component: Variables) -> Part<'a> {
        let returned = self.shape.returned;
        let mut part = Part {
            head: Vec::new(),
            stages: Vec::new(),
            tail: Vec::new(),
            returned: (component & returned).iter().collect(),
        };

        let mut left = component;
        let mut bound = self.known;
        let mut live: Vec<Variable> = Vec::new();
        while let Some(variable) = self.first_of(left) {
            let step = self.step(variable, &mut left, bound);
            bound = bound.with(variable);
            if live.is_empty() && returned.contains(variable) {
                part.head.push(step);
                continue;
            }

            part.tail.push(step);
            live.push(variable);
            let needed = returned | self.shape.around(left);
            if live.iter().any(|&variable| !needed.contains(variable)) {
                live.retain(|&variable| needed.contains(variable));
                part.stages.push(Stage {
                    steps: take(&mut part.tail),
                    kept: live.clone(),
                });
            }
        }
        part
    }

    /// Takes `variable` out of `left`, and with it whatever its step sums out.
    fn step(&self, variable: Variable, left: &mut Variables, bound: Variables) -> PlanStep<'a> {
        let probe = |&link: &PatternLink<'a>| Probe {
            link,
            reuse: self.reuse_of_searches(link.near, bound),
        };
        let mut probes = Vec::from_iter(self.shape.links_to(variable, bound).map(probe));
        // An empty adjacency list spares the searches after it.
        probes.sort_by_key(|probe| !is_one_step(probe.link.view.query));

        let patterns = self.shape.join.patterns.iter().copied();
        let loops = patterns.filter(|pattern| [pattern.source, pattern.target] == [variable; 2]);

        *left = *left - Variables::only(variable);
        PlanStep {
            variable,
            probes,
            loops: loops.collect(),
            sums: self.detach_sums(left, bound.with(variable)),
        }
    }

    /// Takes out of `left` the components that have no returned variable.
    fn detach_sums(&self, left: &mut Variables, bound: Variables) -> Vec<PlanSum<'a>> {
        let mut sums = Vec::new();
        for mut component in self.shape.components(*left) {
            if !component.overlaps(self.shape.returned)
                && let Some(first) = self.first_of(component)
            {
                *left = *left - component;
                let context = self.shape.around(component) - self.constant;
                let reuse = if context == bound - self.constant {
                    Reuse::Consecutive
                } else {
                    Reuse::Scattered
                };
                sums.push(PlanSum {
                    step: self.step(first, &mut component, bound),
                    context: context.iter().collect(),
                    reuse,
                });
            }
        }
        sums
    }

    fn reuse_of_searches(&self, near: Variable, bound: Variables) -> Reuse {
        let is_outermost =
            self.known == self.constant && self.first_of(bound - self.constant) == Some(near);
        if self.pooled.contains(near) {
            Reuse::Pooled
        } else if is_outermost || self.constant.contains(near) {
            Reuse::Consecutive
        } else {
            Reuse::Scattered
        }
    }

    fn first_of(&self, variables: Variables) -> Option<Variable> {
        let mut order = self.order.iter().copied();
        order.find(|&variable| variables.contains(variable))
    }
}
