//! How far a pattern leads from a node, judged by short searches from a fixed sample.

use hashbrown::HashSet;

use super::Scope;
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

const MAX_SAMPLES: usize = 256;
/// A search that takes more steps is given up, and taken to be a wide one.
const MAX_STEPS_EACH: usize = 512;
const MAX_STEPS_IN_ALL: usize = 8192;
/// The share of the graph that a wide search is taken to reach.
const WIDE_SHARE: f64 = 0.25;
/// Multiples of it spread evenly over any range, however few are taken.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// What a search from one node finds and costs, on average.
#[derive(Debug, Clone, Copy)]
pub struct SearchEstimate {
    /// The nodes that it finds; never quite zero.
    pub fanout: f64,
    /// The steps that it takes.
    pub work: f64,
}

impl SearchEstimate {
    /// For searches from the nodes of `near` to those of `far`.
    pub fn sampled(
        view: ProductView<'_>,
        near: &Scope,
        far: &Scope,
        budget: &Budget,
    ) -> Result<Self> {
        let mut trial = EstimateTrial {
            view,
            far,
            seen: HashSet::new(),
            pending: Vec::new(),
            steps: 0,
        };
        // Half a find stands for whatever the sample missed.
        let mut fanout = 0.5;
        let mut work = 0.0;
        let mut samples: f64 = 0.0;
        for node in sample(near, view.node_count()) {
            let one = trial.search_from(node);
            fanout += one.fanout;
            work += one.work;
            samples += 1.0;
            if trial.steps > MAX_STEPS_IN_ALL {
                break;
            }
        }
        budget.spend(trial.steps)?;

        Ok(Self {
            fanout: fanout / samples.max(1.0),
            work: work / samples.max(1.0),
        })
    }
}

struct EstimateTrial<'a> {
    view: ProductView<'a>,
    far: &'a Scope,
    seen: HashSet<(NodeId, QueryState)>,
    pending: Vec<(NodeId, QueryState)>,
    /// Those of all searches so far.
    steps: usize,
}

impl EstimateTrial<'_> {
    fn search_from(&mut self, source: NodeId) -> SearchEstimate {
        self.seen.clear();
        self.pending.clear();
        self.pending.push((source, QueryState::START));

        let mut found = 0;
        let mut steps = 0;
        while steps < MAX_STEPS_EACH
            && let Some((node, state)) = self.pending.pop()
        {
            found += usize::from(self.view.query.accepts(node, state) && self.far.admits(node));
            steps += self.view.steps(node, state, |step| {
                let next = (step.node, step.state);
                if self.seen.len() < MAX_STEPS_EACH && self.seen.insert(next) {
                    self.pending.push(next);
                }
            });
        }
        self.steps += steps;

        let mut estimate = SearchEstimate {
            fanout: found as f64,
            work: steps as f64,
        };
        if !self.pending.is_empty() {
            self.extrapolate(&mut estimate);
        }
        estimate
    }

    /// Guesses at the rest of a search that was given up.
    fn extrapolate(&self, estimate: &mut SearchEstimate) {
        let node_count = self.view.node_count();
        let far_size = self.far.len(node_count) as f64;
        let goes_on = |&(_, state): &(NodeId, QueryState)| !self.view.query.from(state).is_empty();
        if self.pending.iter().any(goes_on) {
            estimate.fanout += WIDE_SHARE * far_size;
            estimate.work += WIDE_SHARE * self.view.graph.edge_count() as f64;
        } else {
            estimate.fanout += estimate.work * far_size / node_count as f64;
        }
    }
}

/// Some nodes of a scope, of which any first few are spread over all of it.
fn sample(scope: &Scope, node_count: usize) -> Vec<NodeId> {
    let size = scope.len(node_count);
    if size <= MAX_SAMPLES {
        return scope.nodes(node_count).collect();
    }

    let fractions = (1..=MAX_SAMPLES).map(|index| (index as f64 * GOLDEN_RATIO).fract());
    let positions = fractions.map(|fraction| (fraction * size as f64) as usize);
    if matches!(scope, Scope::All) {
        return positions.map(NodeId::from_index).collect();
    }
    let members = Vec::from_iter(scope.nodes(node_count));
    positions.map(|position| members[position]).collect()
}
