//! A join as a graph of variables, in which each pattern can be followed from either end.

use super::estimate::SearchEstimate;
use super::variables::Variables;
use super::{JoinProblem, Scope, Variable};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// One search from a whole set pays unless some variable has this many times fewer nodes.
const MAX_POOL_RATIO: usize = 64;

/// What plans are made from.
pub struct JoinShape<'a> {
    pub join: &'a JoinProblem<'a>,
    /// Each pattern between two different variables, once from either end.
    pub links: Vec<PatternLink<'a>>,
    /// For each variable, how many nodes it may stand for.
    pub sizes: Vec<usize>,
    pub all: Variables,
    pub returned: Variables,
    /// The variables that stand for one given node.
    pub fixed: Variables,
    /// For each variable, the others that share a pattern with it.
    neighbours: Vec<Variables>,
}

/// A pattern as it is followed from one of its ends.
#[derive(Debug, Clone, Copy)]
pub struct PatternLink<'a> {
    /// Its paths lead from `near` to `far`.
    pub view: ProductView<'a>,
    pub near: Variable,
    pub far: Variable,
    pub estimate: SearchEstimate,
}

impl<'a> JoinShape<'a> {
    /// `inverses` are those of [`inverses`].
    pub fn new(
        join: &'a JoinProblem<'a>,
        inverses: &'a [QueryAutomaton],
        budget: &Budget,
    ) -> Result<Self> {
        let node_count = join.graph.nodes.len();
        let variables = Variable::all(join.scopes.len());
        let is_fixed = |&variable: &Variable| matches!(join.scopes[variable], Scope::One(_));
        let mut shape = Self {
            join,
            links: Vec::new(),
            sizes: Vec::from_iter(join.scopes.iter().map(|scope| scope.len(node_count))),
            all: variables.clone().collect(),
            returned: Variable::all(join.returned).collect(),
            fixed: variables.filter(is_fixed).collect(),
            neighbours: vec![Variables::NONE; join.scopes.len()],
        };

        for (pattern, inverse) in join.patterns.iter().zip(inverses) {
            if pattern.source != pattern.target {
                let backwards = pattern.view.under(inverse);
                shape.link(pattern.view, pattern.source, pattern.target, budget)?;
                shape.link(backwards, pattern.target, pattern.source, budget)?;
            }
        }
        Ok(shape)
    }

    /// A node for each variable, which is the right one for those that are fixed.
    pub fn first_binding(&self) -> Vec<NodeId> {
        let node = |scope: &Scope| match scope {
            Scope::One(node) => *node,
            Scope::All | Scope::Among(_) => NodeId::default(),
        };
        self.join.scopes.iter().map(node).collect()
    }

    /// The links that lead from some of `bound` to `variable`.
    pub fn links_to(
        &self,
        variable: Variable,
        bound: Variables,
    ) -> impl Iterator<Item = &PatternLink<'a>> {
        let links = self.links.iter();
        links.filter(move |link| link.far == variable && bound.contains(link.near))
    }

    /// The other variables that share a pattern with one of these.
    pub fn around(&self, variables: Variables) -> Variables {
        let each = variables.iter().map(|variable| self.neighbours[variable]);
        each.fold(Variables::NONE, |all, some| all | some) - variables
    }

    /// These variables, in the groups that patterns among them connect.
    pub fn components(&self, mut variables: Variables) -> Vec<Variables> {
        let mut components = Vec::new();
        while let Some(first) = variables.iter().next() {
            let mut component = Variables::only(first);
            while self.around(component).overlaps(variables) {
                component = component | (self.around(component) & variables);
            }
            components.push(component);
            variables = variables - component;
        }
        components
    }

    /// The loose ends that one search from all their nodes at once had better sum out. Only a
    /// selective semiring has such a search.
    pub fn poolable(&self) -> Variables {
        let least_size = self.sizes.iter().copied().min().unwrap_or(0);
        let is_loose = |variable: Variable| {
            let patterns = self.join.patterns.iter();
            let ends = patterns.flat_map(|pattern| [pattern.source, pattern.target]);
            let uses = ends.filter(|&end| end == variable).count();
            uses == 1 && !(self.returned | self.fixed).contains(variable)
        };

        let mut links = Vec::from_iter(&self.links);
        links.sort_by_key(|link| self.sizes[link.near]);
        let mut pooled = Variables::NONE;
        for link in links {
            if is_loose(link.near)
                && !(self.fixed | pooled).contains(link.far)
                && !is_one_step(link.view.query)
                && self.sizes[link.near] <= MAX_POOL_RATIO * least_size
            {
                pooled = pooled.with(link.near);
            }
        }
        pooled
    }

    fn link(
        &mut self,
        view: ProductView<'a>,
        near: Variable,
        far: Variable,
        budget: &Budget,
    ) -> Result<()> {
        self.neighbours[near] = self.neighbours[near].with(far);
        if self.fixed.contains(far) {
            return Ok(()); // It is never looked for.
        }

        let scopes = self.join.scopes;
        let estimate = SearchEstimate::sampled(view, &scopes[near], &scopes[far], budget)?;
        self.links.push(PatternLink {
            view,
            near,
            far,
            estimate,
        });
        Ok(())
    }
}

/// For each pattern, the automaton that follows it from its target.
pub fn inverses(join: &JoinProblem<'_>) -> Vec<QueryAutomaton> {
    let patterns = join.patterns.iter();
    Vec::from_iter(patterns.map(|pattern| pattern.view.query.inverse()))
}

/// Whether no match has more than one edge, so that the adjacency lists them all.
pub fn is_one_step(query: &QueryAutomaton) -> bool {
    let mut first_steps = query.from(QueryState::START).iter();
    first_steps.all(|step| query.from(step.target).is_empty())
}
