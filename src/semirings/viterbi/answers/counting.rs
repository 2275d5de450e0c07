//! Fast path for counting all pairs: lanes of logarithms, and exact searches for the two extremes.
//!
//! Sums of logarithms never underflow, so the lanes say exactly which pairs are answers, and roughly
//! what each source's weakest weighs. Only the sources that come near the weakest of all are then
//! searched exactly.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::guided::Guided;
use crate::engine::algebra::{Algebra, Cost};
use crate::engine::answer::{
    Blocks, Collector, Lanes, Merged, Method, Moves, Place, ProductLabels, Search, ValueLabels,
    Wanted,
};
use crate::engine::dijkstra::{Dijkstra, Entry, HeapQueue};
use crate::engine::graph::NodeId;
use crate::semirings::viterbi::Viterbi;
use crate::semirings::viterbi::algebra::Reliability;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A lane holds the bits of a float, and [`Lanes::UNREACHED`] reads as nearly 2. Logarithms are
/// scaled by this, so that no sum gets there.
const SHRINKING: f64 = 1e-12;

/// With a greater relative error, the lanes would rule out too few sources.
const MAX_ERROR: f64 = 0.05;

/// Counts the answers of blocks of sources. It cannot list them.
pub struct LogarithmLanes {
    lanes: Lanes,
    /// A bound on the relative error of any path's cost.
    error: f64,
    weakest: Mutex<Vec<Weakest>>,
}

/// Roughly what the weakest answer of a source costs.
struct Weakest {
    source: NodeId,
    cost: f64,
}

impl LogarithmLanes {
    /// `None` if paths may be too long for floats of 32 bits.
    pub fn build(merged: &Merged<'_>, budget: &Budget) -> Result<Option<Self>> {
        let units_of_one = merged.view().reading.scale.units_of_one();
        let cost_of = |units: u64| {
            // -ln(weight), in a form that keeps its digits where the weight is near 1.
            let odds_against = (units_of_one - units) as f64 / units as f64;
            let cost = (odds_against.ln_1p() * SHRINKING) as f32;
            u64::from(cost.to_bits())
        };
        let lanes = Lanes::build(merged, &cost_of, budget)?;

        // A best path repeats no state, and each of its steps rounds by half an epsilon.
        let error = (lanes.state_count() + 2) as f64 * f64::from(f32::EPSILON);
        Ok((error <= MAX_ERROR).then(|| Self {
            lanes,
            error,
            weakest: Mutex::default(),
        }))
    }

    /// The sources that may have the weakest answer of all; none if every answer weighs 1.
    fn candidates(&self) -> Vec<NodeId> {
        let weakest = self.weakest();
        let greatest_cost = weakest.iter().map(|each| each.cost).fold(0.0, f64::max);
        let threshold = greatest_cost * (1.0 - 2.0 * self.error);

        let near = weakest.iter().filter(|each| each.cost > threshold);
        near.map(|each| each.source).collect()
    }

    fn weakest(&self) -> MutexGuard<'_, Vec<Weakest>> {
        self.weakest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Blocks<Viterbi> for LogarithmLanes {
    fn method(&self) -> Method {
        "lanes of logarithms"
    }

    fn search(
        &self,
        sources: Range<u32>,
        collector: &mut Collector<Viterbi>,
        budget: &Budget,
    ) -> Result<()> {
        let count = self.lanes.count(sources.clone(), add_floats, budget)?;
        collector.add_to_total(count.answers);

        let mut weakest = self.weakest();
        for (source, bits) in sources.zip(count.greatest) {
            weakest.push(Weakest {
                source: NodeId::new(source),
                cost: float(bits).into(),
            });
        }
        Ok(())
    }

    fn conclude(
        &self,
        merged: &Merged<'_>,
        collector: &mut Collector<Viterbi>,
        budget: &Budget,
    ) -> Result<()> {
        if let Some(strongest) = strongest_of_all(merged, budget)? {
            collector.widen_range(strongest);
        }

        let candidates = self.candidates();
        let share = candidates.len().div_ceil(rayon::current_num_threads());
        let limits = budget.limits();
        let counts: Vec<_> = candidates
            .par_chunks(share.max(1))
            .map(|sources| count_exactly(merged, sources, &limits.budget()))
            .collect();
        for count in counts {
            collector.widen_range_to(count?);
        }
        Ok(())
    }
}

#[inline(always)]
fn float(bits: i32) -> f32 {
    f32::from_bits(bits.cast_unsigned())
}

/// Floats that are not negative sort as their bits do, so only their sum needs saying.
#[inline(always)]
fn add_floats(cost: i32, step: i32) -> i32 {
    (float(cost) + float(step)).to_bits().cast_signed()
}

fn count_exactly(
    merged: &Merged<'_>,
    sources: &[NodeId],
    budget: &Budget,
) -> Result<Collector<Viterbi>> {
    let view = *merged.view();
    let mut count = Collector::new(Wanted::Count, view.reading);
    let mut search = Guided::new(view);
    search.prepare_for_reuse(view, budget)?;
    for &source in sources {
        search.run(merged, source, &mut count, budget)?;
    }
    Ok(count)
}

/// The weight of the strongest answer: the first that one search from all nodes at once finds.
fn strongest_of_all(merged: &Merged<'_>, budget: &Budget) -> Result<Option<Reliability>> {
    let view = *merged.view();
    let mut search = Dijkstra {
        labels: ValueLabels::<Viterbi>::new(view),
        queue: HeapQueue::default(),
    };
    for source in NodeId::all(view.node_count()) {
        search.offer(Place::start(source), Cost(Viterbi::one()));
    }

    while let Some(Entry { cost, place }) = search.settle() {
        if view.query.accepts(place.node, place.state) {
            return Ok(Some(cost.0));
        }
        let work = merged.each(place, |next, units| {
            let step = view.reading.lift::<Viterbi>(units);
            search.offer(next, ValueLabels::extend(&cost, step));
        });
        budget.spend(work * Viterbi::effort(&cost.0))?;
        search.labels.table().cells.adapt(budget)?;
    }
    Ok(None)
}
