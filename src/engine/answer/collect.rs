//! What becomes of the answers: rows to show, or only their number and range.

use crate::engine::algebra::{Natural, Semiring};
use crate::engine::graph::NodeId;

pub trait Collector: Default + Send {
    /// Whether its memory grows with the answers, so that batches must stay small.
    const KEEPS_ROWS: bool;

    fn add(&mut self, source: NodeId, target: NodeId, weight: Natural);

    /// Adds, with weight true, each pair of `first + i` and a target, where bit `i` of `sources` is set.
    fn add_all(&mut self, first: NodeId, sources: &[u64], targets: &[NodeId]);

    fn rows_kept(&self) -> usize;

    /// Called once a batch is whole, on the thread that made it.
    fn finish(&mut self, _semiring: Semiring) {}
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Answer {
    pub source: NodeId,
    pub target: NodeId,
    pub weight: Natural,
}

/// By source, then strongest first, then by target.
#[derive(Debug, Default)]
pub struct Rows(pub Vec<Answer>);

impl Collector for Rows {
    const KEEPS_ROWS: bool = true;

    #[inline]
    fn add(&mut self, source: NodeId, target: NodeId, weight: Natural) {
        self.0.push(Answer {
            source,
            target,
            weight,
        });
    }

    fn add_all(&mut self, first: NodeId, sources: &[u64], targets: &[NodeId]) {
        for (word, mut bits) in (0..).zip(sources.iter().copied()) {
            while bits != 0 {
                let source = NodeId::new(first.get() + 64 * word + bits.trailing_zeros());
                self.0.extend(targets.iter().map(|&target| Answer {
                    source,
                    target,
                    weight: Natural::ONE,
                }));
                bits &= bits - 1;
            }
        }
    }

    fn rows_kept(&self) -> usize {
        self.0.len()
    }

    fn finish(&mut self, semiring: Semiring) {
        // Searches leave long sorted runs, which the stable sort merges in linear time.
        self.0.sort_by_key(|answer| answer.source);
        for same in self.0.chunk_by_mut(|a, b| a.source == b.source) {
            match semiring {
                Semiring::Boolean => same.sort_by_key(|answer| answer.target),
                Semiring::Multiplicity => {
                    same.sort_unstable_by(|a, b| (&b.weight, a.target).cmp(&(&a.weight, b.target)))
                }
                _ => same.sort_by_key(|answer| (answer.weight.saturated(), answer.target)),
            }
        }
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub total: u64,
    /// The least and the greatest weight.
    pub range: Option<(Natural, Natural)>,
}

impl Summary {
    pub fn absorb(&mut self, other: Self) {
        self.total += other.total;
        other
            .range
            .into_iter()
            .flat_map(<[Natural; 2]>::from)
            .for_each(|weight| self.widen(weight));
    }

    #[inline(always)]
    fn widen(&mut self, weight: Natural) {
        match (&mut self.range, &weight) {
            (Some((Natural::Small(least), Natural::Small(most))), Natural::Small(weight)) => {
                (*least, *most) = (*weight.min(least), *weight.max(most));
            }
            _ => self.widen_slowly(weight),
        }
    }

    #[cold]
    fn widen_slowly(&mut self, weight: Natural) {
        let (least, most) = self
            .range
            .take()
            .unwrap_or_else(|| (weight.clone(), weight.clone()));
        self.range = Some((least.min(weight.clone()), most.max(weight)));
    }
}

impl Collector for Summary {
    const KEEPS_ROWS: bool = false;

    #[inline(always)]
    fn add(&mut self, _source: NodeId, _target: NodeId, weight: Natural) {
        self.total += 1;
        self.widen(weight);
    }

    fn add_all(&mut self, _first: NodeId, sources: &[u64], targets: &[NodeId]) {
        let pairs = sources
            .iter()
            .map(|bits| u64::from(bits.count_ones()))
            .sum::<u64>()
            * targets.len() as u64;
        self.total += pairs;
        if pairs > 0 {
            self.widen(Natural::ONE);
        }
    }

    fn rows_kept(&self) -> usize {
        0
    }
}
