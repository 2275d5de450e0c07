//! The exact costs at which each state can end, found backwards one letter at a time.
//!
//! They let a search go straight to the words that cost at least k, without first passing all the
//! cheaper ones.

use std::hash::Hash;

use hashbrown::HashSet;

use crate::engine::automaton::{Automaton, Distance, Entry, State};
use crate::engine::reason::Bounds;
use crate::semirings::tropical::Additive;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Tens of milliseconds, beside one pass over the automaton.
const MAX_WORK: usize = 1_000_000;

pub struct Endings<Value> {
    /// For each state, by cost, each with its fewest letters.
    by_state: Vec<Vec<Distance<Value>>>,
    /// The length from which runs are missing, if the table grew too large to finish.
    pub untabulated_from: Option<u32>,
}

/// A transition, and those endings of its target that a word can still afford after it.
struct Extension<'a, A: Additive> {
    source: State,
    cost: A::Value,
    endings: &'a [Entry<A>],
}

impl<Value: Ord + Clone + Hash> Endings<Value> {
    /// The table of a sphere that needs none.
    pub const NONE: Self = Self {
        by_state: Vec::new(),
        untabulated_from: None,
    };

    /// The endings of the runs for which `bounds` has room.
    pub fn tabulate<A: Additive<Value = Value>>(
        automaton: &Automaton,
        bounds: &Bounds<Value>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut table = Self {
            by_state: vec![Vec::new(); automaton.len()],
            untabulated_from: None,
        };
        let accepting = automaton.accepting_states();
        let mut layer: Vec<Entry<A>> = accepting.map(|state| (state, A::one())).collect();
        let mut seen: HashSet<Entry<A>> = layer.iter().cloned().collect();
        let mut letters = 0;
        let mut work = 0;

        while !layer.is_empty() {
            for (state, cost) in layer.iter().cloned() {
                table.by_state[state].push(Distance { cost, letters });
            }
            letters += 1;

            layer.sort_unstable();
            let extensions = extensions::<A>(automaton, &layer, bounds, budget)?;
            work += extensions.iter().map(Extension::work).sum::<usize>();
            if work > MAX_WORK + automaton.transitions().len() {
                table.untabulated_from = Some(letters);
                break;
            }

            let mut next = Vec::new();
            for extension in extensions {
                budget.spend(extension.work())?;
                for (_, rest) in extension.endings {
                    let entry = (extension.source, A::times(&extension.cost, rest));
                    if seen.insert(entry.clone()) {
                        next.push(entry);
                    }
                }
            }
            layer = next;
        }

        for endings in &mut table.by_state {
            endings.sort_unstable_by(|a, b| a.cost.cmp(&b.cost));
        }
        Ok(table)
    }

    /// The cheapest ending of a state that is dear enough.
    pub fn first(
        &self,
        state: State,
        is_dear_enough: impl Fn(&Value) -> bool,
    ) -> Option<&Distance<Value>> {
        let endings = self.by_state.get(state.index())?;
        endings.get(endings.partition_point(|ending| !is_dear_enough(&ending.cost)))
    }
}

impl<A: Additive> Extension<'_, A> {
    fn work(&self) -> usize {
        let effort = self.endings.last().map_or(1, |(_, cost)| A::effort(cost));
        1 + self.endings.len() * effort
    }
}

/// The ways to put one letter before the endings of a sorted layer.
fn extensions<'a, A: Additive>(
    automaton: &Automaton,
    layer: &'a [Entry<A>],
    bounds: &Bounds<A::Value>,
    budget: &Budget,
) -> Result<Vec<Extension<'a, A>>> {
    let incoming = automaton.incoming(budget)?;
    let so_far = automaton.costs_so_far::<A>(budget)?;

    let mut extensions = Vec::new();
    for endings in layer.chunk_by(|(a, _), (b, _)| a == b) {
        let (state, _) = endings[0];
        budget.spend(incoming.to(state).len() + 1)?;
        for &(source, units) in incoming.to(state) {
            let cost = automaton.lift::<A>(units);
            let before = A::times(&so_far[source].cost, &cost);
            let affordable =
                endings.partition_point(|(_, rest)| bounds.has_room_for(&A::times(&before, rest)));
            extensions.push(Extension {
                source,
                cost,
                endings: &endings[..affordable],
            });
        }
    }
    Ok(extensions)
}
