//! The order in which to bind connected variables.
//!
//! From each possible start the most selective neighbour comes next, and the cheapest of those
//! orders wins. Near ties go to the earlier variable, so rows tend to be sorted by their columns.

use super::Variable;
use super::shape::JoinShape;
use super::variables::Variables;

/// The estimates are rough, so a later variable must look this many times better.
const CLEAR_ADVANTAGE: f64 = 2.0;
/// Starting at a variable that is not returned holds rows back until it is summed out.
const HELD_BACK_PENALTY: f64 = 8.0;

/// An order for a connected `component`. Each variable but the first has a neighbour before it, and
/// the first has one among the `known` if any does.
pub fn binding_order(
    shape: &JoinShape<'_>,
    component: Variables,
    known: Variables,
) -> Vec<Variable> {
    let anchored = shape.around(known) & component;
    let starts = if anchored.is_empty() {
        component
    } else {
        anchored
    };

    let candidates = starts.iter().map(|start| {
        let mut candidate = Candidate::new(shape, component, known);
        candidate.complete_from(start);

        let holds_back = (component & shape.returned).len() > 1 && !shape.returned.contains(start);
        let penalty = if holds_back { HELD_BACK_PENALTY } else { 1.0 };
        (candidate.order, penalty * candidate.cost)
    });
    clearly_least(candidates).unwrap_or_default()
}

/// An order being built, with what it would cost.
struct Candidate<'a> {
    shape: &'a JoinShape<'a>,
    known: Variables,
    chosen: Variables,
    left: Variables,
    order: Vec<Variable>,
    /// How many bindings of the chosen variables go on to the next step.
    rows: f64,
    cost: f64,
}

impl<'a> Candidate<'a> {
    fn new(shape: &'a JoinShape<'a>, component: Variables, known: Variables) -> Self {
        Self {
            shape,
            known,
            chosen: Variables::NONE,
            left: component,
            order: Vec::new(),
            rows: 1.0,
            cost: 0.0,
        }
    }

    fn complete_from(&mut self, start: Variable) {
        let mut next = Some(start);
        while let Some(variable) = next {
            self.bind(variable);
            let neighbours = self.shape.around(self.chosen) & self.left;
            next = clearly_least(neighbours.iter().map(|next| (next, self.fanout(next))));
        }
    }

    fn bind(&mut self, variable: Variable) {
        let shape = self.shape;
        for link in shape.links_to(variable, self.known | self.chosen) {
            let searches = self.rows.min(shape.sizes[link.near] as f64);
            self.cost += self.rows + searches * link.estimate.work;
        }
        let fanout = self.fanout(variable);
        self.cost += self.rows * fanout;

        let only = Variables::only(variable);
        self.order.push(variable);
        self.chosen = self.chosen | only;
        self.left = self.left - only;

        let needed = self.chosen & (shape.returned | shape.around(self.left));
        let growth = if needed.contains(variable) {
            fanout
        } else {
            fanout.min(1.0)
        };
        let sizes = needed.iter().map(|variable| shape.sizes[variable] as f64);
        self.rows = (self.rows * growth).min(sizes.product());
    }

    /// How many nodes `variable` would take for each binding of those before it.
    fn fanout(&self, variable: Variable) -> f64 {
        let size = (self.shape.sizes[variable] as f64).max(1.0);
        let links = self.shape.links_to(variable, self.known | self.chosen);
        let shares = links.map(|link| (link.estimate.fanout / size).min(1.0));
        size * shares.product::<f64>()
    }
}

/// The item of least cost, where a later one must have a clear advantage.
fn clearly_least<T>(costed: impl Iterator<Item = (T, f64)>) -> Option<T> {
    let least = costed.reduce(|(best, best_cost), (next, cost)| {
        if cost * CLEAR_ADVANTAGE < best_cost {
            (next, cost)
        } else {
            (best, best_cost)
        }
    });
    least.map(|(item, _)| item)
}
