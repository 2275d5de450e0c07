//! Containment in `tropical` and `fuzzy` by setting each run of B against the vector of all A's runs.
//!
//! As in [`super::inclusion`], each state of B keeps only the vectors that are worst for A.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::inclusion::{Order, missing_word};
use crate::engine::algebra::{Fuzzy, PackedCost, PaperCost, Tropical};
use crate::engine::automaton::{Automaton, SearchTree, State, Transition, Vector, Word};
use crate::support::budget::Budget;
use crate::support::decimal::INFINITE;
use crate::support::error::Result;

/// While weights, distances and caps stay below this, no sum in these searches can overflow.
pub const HEADROOM: u64 = 1 << 60;

pub fn has_headroom(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<bool> {
    for automaton in [a, b] {
        let mut values = automaton
            .cost_to_go(budget)?
            .iter()
            .map(|best| best.0)
            .chain(automaton.transitions().iter().map(|step| step.units));
        if values.any(|value| value >= HEADROOM) {
            return Ok(false);
        }
    }
    Ok(!a.is_empty())
}

/// Two tropical automata with each cost paid as early as possible, so that every state can end for free.
/// A lead of one side is then a real lead, and rounding it loses the least.
pub struct Pushed {
    pub a: Automaton,
    pub b: Automaton,
    /// What each side's cheapest word costs.
    totals: [u64; 2],
    pub least_step: u64,
}

impl Pushed {
    pub fn new(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Self> {
        let push = |automaton: &Automaton| {
            let to_go = automaton.cost_to_go(budget)?;
            let pushed = automaton.rewritten(automaton.reading, budget, |state, step| {
                Some(Transition {
                    units: step.units + to_go[step.target].0 - to_go[state].0,
                    ..step
                })
            })?;
            Ok::<_, crate::support::error::Error>((pushed, to_go[0].0))
        };
        let ((a, a_total), (b, b_total)) = (push(a)?, push(b)?);
        let least_step = a
            .transitions()
            .iter()
            .chain(b.transitions())
            .map(|step| step.units)
            .filter(|&units| units > 0)
            .min();
        Ok(Self {
            a,
            b,
            totals: [a_total, b_total],
            least_step: least_step.unwrap_or(1),
        })
    }

    /// A's first vector. In these searches `cap` stands for "level with B".
    pub fn start(&self, cap: u64) -> Vector<Tropical> {
        let mut start = vec![(State::START, cap + self.totals[0])];
        round_against(&mut start, self.totals[1], cap);
        start
    }
}

/// Takes B's step off A's costs, then forgets a lead past `cap` and drops a run that trails by more.
pub fn round_against(costs: &mut Vector<Tropical>, paid_by_b: u64, cap: u64) {
    costs.retain_mut(|(_, cost)| {
        *cost = cost.saturating_sub(paid_by_b);
        *cost <= 2 * cap
    });
}

/// A word that may cost more in A than in B; `None` proves that there is none.
pub fn tropical(pushed: &Pushed, cap: u64, budget: &Budget) -> Result<Option<Word>> {
    let advance = |_: u64, units: u64, costs: &mut Vector<Tropical>| {
        round_against(costs, units, cap);
        0
    };
    search::<Tropical>(
        &pushed.a,
        &pushed.b,
        pushed.start(cap),
        cap,
        advance,
        budget,
    )
}

/// A word that weighs more in A than in B. Fuzzy vectors are finitely many, so this always ends.
pub fn fuzzy(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Option<Word>> {
    let advance = |floor: u64, units: u64, costs: &mut Vector<Fuzzy>| {
        costs
            .iter_mut()
            .for_each(|(_, cost)| *cost = floor.max(units).max(*cost));
        floor.max(units)
    };
    search::<Fuzzy>(a, b, a.start::<Fuzzy>(), 0, advance, budget)
}

/// The paper's Theorem 1 for `fuzzy`. One inclusion covers a whole range of weights when it can.
pub fn sphere_by_sphere(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Option<Word>> {
    let sphere = |automaton: &Automaton, k: u64| {
        automaton
            .restricted_pair(budget, |_, step| step.units <= k)
            .map(|part| part.0)
    };
    let mut ranges = vec![b.clearances(budget)?];
    while let Some(range) = ranges.pop() {
        let (Some(&low), Some(&high)) = (range.first(), range.last()) else {
            continue;
        };
        if let Some(word) = missing_word(
            &sphere(a, low)?,
            &sphere(b, high)?,
            Order::SmallestSet,
            budget,
        )? {
            if range.len() == 1
                || a.natural_weigh(&word, budget)? > b.natural_weigh(&word, budget)?
            {
                return Ok(Some(word));
            }
            ranges.extend([&range[range.len() / 2..], &range[..range.len() / 2]]);
        }
    }
    Ok(None)
}

struct Contest<A: PaperCost> {
    state: State,
    /// In `fuzzy`, what B's run weighs so far; A gains nothing by being below it.
    floor: u64,
    costs: Vector<A>,
}

impl<A: PaperCost> Contest<A> {
    /// Whether every ending that refutes the claim after `other` also does after this.
    fn is_harder_than(&self, other: &Self) -> bool {
        let mut theirs = other.costs.iter();
        self.floor <= other.floor
            && self.costs.len() <= other.costs.len()
            && self.costs.iter().all(|&(state, cost)| {
                theirs
                    .find(|entry| entry.0 >= state)
                    .is_some_and(|entry| entry.0 == state && entry.1 <= cost.max(other.floor))
            })
    }
}

/// `level` is the cost in a vector that ties with B's run. `advance` accounts for a step of B and gives the new floor.
fn search<A: PaperCost>(
    a: &Automaton,
    b: &Automaton,
    start: Vector<A>,
    level: u64,
    advance: impl Fn(u64, u64, &mut Vector<A>) -> u64,
    budget: &Budget,
) -> Result<Option<Word>> {
    let (a_to_go, b_to_go) = (a.cost_to_go(budget)?, b.cost_to_go(budget)?);
    let mut tree = SearchTree::new(Contest::<A> {
        state: State::START,
        floor: 0,
        costs: start,
    });
    let (mut queue, mut superseded) = (BinaryHeap::from([Reverse((0, 0, 0))]), vec![false]);
    let mut antichains: Vec<Vec<(u64, usize)>> = vec![Vec::new(); b.len()];
    // Refuted if B's run ends here and A's cannot match it, or if B's best ending beats any that A could have.
    let refuting_ending = |contest: &Contest<A>| -> Result<Option<Word>> {
        let (state, to_beat) = (contest.state, contest.floor.max(level));
        let at_best = contest
            .costs
            .iter()
            .map(|&(state, cost)| A::extend(cost, a_to_go[state].0))
            .min()
            .unwrap_or(INFINITE);
        let is_refuted = at_best > A::extend(to_beat, b_to_go[state].0)
            || (b.accepts(state) && a.value::<A>(&contest.costs) > to_beat);
        is_refuted
            .then(|| b.ending(state, true, budget))
            .transpose()
    };
    if let Some(word) = refuting_ending(&tree[0])? {
        return Ok(Some(word));
    }
    while let Some(Reverse((.., index))) = queue.pop() {
        if superseded[index] {
            continue;
        }
        for same in b
            .from(tree[index].state)
            .chunk_by(|x, y| x.letter == y.letter)
        {
            let stepped = a.step::<A>(&tree[index].costs, same[0].letter, budget)?;
            for step in same {
                let mut costs = stepped.clone();
                let contest = Contest::<A> {
                    state: step.target,
                    floor: advance(tree[index].floor, step.units, &mut costs),
                    costs,
                };
                if let Some(ending) = refuting_ending(&contest)? {
                    return Ok(Some([tree.word(index), vec![step.letter], ending].concat()));
                }
                let signature = contest
                    .costs
                    .iter()
                    .fold(0u64, |bits, entry| bits | 1 << (entry.0.get() % 64));
                let antichain = &mut antichains[step.target];
                budget.spend(4 + antichain.len() + 2 * contest.costs.len())?;
                if antichain.iter().any(|&(known, other)| {
                    known & !signature == 0 && tree[other].is_harder_than(&contest)
                }) {
                    continue;
                }
                antichain.retain(|&(known, other)| {
                    superseded[other] =
                        signature & !known == 0 && contest.is_harder_than(&tree[other]);
                    !superseded[other]
                });
                let (floor, size) = (contest.floor, contest.costs.len());
                let place = tree.push(index, step.letter, contest);
                antichain.push((signature, place));
                superseded.push(false);
                queue.push(Reverse((floor, size, place)));
            }
        }
    }
    Ok(None)
}
