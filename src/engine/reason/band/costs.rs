//! Tropical bands: the product with the paper's mask automaton, built lazily and pruned by cost-to-go.
//!
//! An entry (state, cost) of a vector is a state of that product, so k enters as a number and never as a table.

use hashbrown::HashSet;

use super::{Band, Bounds, Key, Shadowing};
use crate::engine::algebra::{PackedCost, Tropical};
use crate::engine::automaton::{Automaton, Ceilings, Entry, State, Vector};
use crate::support::budget::Budget;
use crate::support::decimal::{INFINITE, OVERFLOWED};
use crate::support::error::Result;

pub struct Costs<'a> {
    automaton: &'a Automaton,
    least: u64,
    /// `None` for an outer sphere, whose words then come by length: costs past `least` all look alike.
    most: Option<u64>,
    cheapest: &'a [(u64, u32)],
    letters_to_go: &'a [u32],
    /// Only with a lower bound.
    ceilings: Option<&'a Ceilings>,
    endings: Endings,
}

impl<'a> Costs<'a> {
    pub fn new(automaton: &'a Automaton, bounds: &Bounds, budget: &Budget) -> Result<Self> {
        let (least, most) = (
            bounds.least.saturated(),
            (!bounds.is_open()).then(|| bounds.most.saturated().min(OVERFLOWED)),
        );
        let cheapest = automaton.cost_to_go(budget)?;
        let cuts_below = cheapest.first().is_some_and(|best| best.0 < least);
        let ceilings = if cuts_below {
            Some(automaton.ceilings(budget)?)
        } else {
            None
        };
        let letters_to_go = if most.is_none() {
            automaton.letters_to_go(budget)?
        } else {
            &[]
        };
        let endings = match most {
            Some(most) if cuts_below => Endings::tabulate(automaton, most, budget)?,
            _ => Endings::default(),
        };
        Ok(Self {
            automaton,
            least,
            most,
            cheapest,
            letters_to_go,
            ceilings,
            endings,
        })
    }

    fn estimate_through(&self, state: State, spent: u64) -> Option<Key> {
        let (cheapest, letters) = self.cheapest[state];
        let lacking = self.least.saturating_sub(spent);
        let letters_to_cost = || {
            self.ceilings.map_or(Some(0), |ceilings| {
                ceilings.letters_needed(|bound| bound[state] >= lacking)
            })
        };
        let Some(most) = self.most else {
            return Some((0, letters_to_cost()?.max(self.letters_to_go[state])));
        };
        if cheapest >= lacking {
            return Some((Tropical::extend(spent, cheapest), letters));
        }
        let tabulated = self
            .endings
            .at_least(state, lacking)
            .map(|(cost, letters)| (Tropical::extend(spent, cost), letters));
        let longer = self
            .endings
            .untabulated_from
            .and_then(|letters| Some((self.least, letters_to_cost()?.max(letters))));
        tabulated
            .filter(|key| key.0 <= most)
            .into_iter()
            .chain(longer)
            .min()
    }
}

impl Band for Costs<'_> {
    type Algebra = Tropical;

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn clip(&self, vector: &mut Vector<Tropical>) {
        let at_best =
            |&(state, spent): &Entry<Tropical>| Tropical::extend(spent, self.cheapest[state].0);
        match self.most {
            Some(most) => vector.retain(|entry| at_best(entry) <= most),
            None => vector
                .iter_mut()
                .filter(|entry| at_best(entry) >= self.least)
                .for_each(|entry| entry.1 = self.least),
        }
    }

    fn rank(&self, value: &u64) -> Option<u64> {
        (*value >= self.least && *value != INFINITE).then(|| self.most.map_or(0, |_| *value))
    }

    fn estimate(&self, entries: &[Entry<Tropical>]) -> Option<Key> {
        entries
            .iter()
            .filter_map(|&(state, spent)| self.estimate_through(state, spent))
            .min()
    }

    fn shadowing(&self) -> Shadowing {
        match (self.ceilings, self.most) {
            (None, _) => Shadowing::Never,
            (_, None) => Shadowing::ByState,
            _ => Shadowing::ByStateAndWeight,
        }
    }
}

/// The exact costs at which each state can end, found backwards one letter at a time. They let a
/// search go straight to the words that cost at least k, without first passing all the cheaper ones.
#[derive(Default)]
struct Endings {
    /// For each state, (cost, fewest letters) by cost.
    costs: Vec<Vec<(u64, u32)>>,
    /// The length from which runs are missing, if the table grew too large to finish.
    untabulated_from: Option<u32>,
}

impl Endings {
    /// Tens of milliseconds, beside one pass over the automaton.
    const MAX_WORK: usize = 1_000_000;

    fn tabulate(automaton: &Automaton, most: u64, budget: &Budget) -> Result<Self> {
        let (incoming, so_far) = (automaton.incoming(budget)?, automaton.cost_so_far(budget)?);
        let mut endings = Self {
            costs: vec![Vec::new(); automaton.len()],
            untabulated_from: None,
        };
        let mut layer: Vec<(State, u64)> = automaton
            .states()
            .filter(|&state| automaton.accepts(state))
            .map(|state| (state, 0))
            .collect();
        let (mut seen, mut work, mut letters) =
            (layer.iter().copied().collect::<HashSet<_>>(), 0, 0);
        while !layer.is_empty() {
            layer
                .iter()
                .for_each(|&(state, cost)| endings.costs[state].push((cost, letters)));
            letters += 1;
            // Sorted, the costs of one state that still fit are a prefix, whichever arc leads to it.
            layer.sort_unstable();
            let mut fitting = Vec::new();
            for same in layer.chunk_by(|a, b| a.0 == b.0) {
                budget.spend(incoming.to(same[0].0).len() + 1)?;
                for &(source, units) in incoming.to(same[0].0) {
                    let before = Tropical::extend(so_far[source], units);
                    let count =
                        same.partition_point(|&(_, cost)| Tropical::extend(before, cost) <= most);
                    work += count + 1;
                    fitting.push((source, units, &same[..count]));
                }
            }
            if work > Self::MAX_WORK + automaton.transitions().len() {
                endings.untabulated_from = Some(letters);
                break;
            }
            let mut next = Vec::new();
            for (source, units, entries) in fitting {
                budget.spend(entries.len())?;
                next.extend(
                    entries
                        .iter()
                        .map(|&(_, cost)| (source, Tropical::extend(cost, units)))
                        .filter(|&entry| seen.insert(entry)),
                );
            }
            layer = next;
        }
        endings
            .costs
            .iter_mut()
            .for_each(|costs| costs.sort_unstable());
        Ok(endings)
    }

    fn at_least(&self, state: State, cost: u64) -> Option<(u64, u32)> {
        let costs = self.costs.get(state.index())?;
        costs
            .get(costs.partition_point(|ending| ending.0 < cost))
            .copied()
    }
}
