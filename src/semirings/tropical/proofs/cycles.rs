//! Containment through A × B weighted B − A, by Bellman and Ford's method; polynomial.
//!
//! With no negative run, each run of A costs at most each run of B on the same word. A negative
//! path or cycle is a witness when A is unambiguous, and is worth a try otherwise.

use std::collections::VecDeque;
use std::iter::successors;
use std::mem::replace;

use super::Subtractive;
use crate::engine::automaton::{Automaton, State, Transition, Word};
use crate::engine::compare::{Claim, Finding, Method};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The longest witness that is written out.
const MAX_WITNESS_LETTERS: usize = 2_000_000;
/// The exact crossing of a longer witness is not worth the time to find.
const MAX_BISECTED_TURNS: usize = 50_000;
/// By how much of itself an estimate of the turns may fall short, being made in floats.
const ROUNDING_ALLOWANCE: f64 = 1e-9;

/// Decides a claim on the words that both sides have, if A spells each by one run.
pub struct NegativeCycle;

impl<A: Subtractive> Method<A> for NegativeCycle {
    fn name(&self) -> &'static str {
        "paths and cycles of the cost difference"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let difference = Difference::new(claim, budget)?;
        match difference.find_deficit(budget)? {
            None => Ok(claim.prove_on_shared_words()),
            Some(Deficit::Path(word)) => Ok(Finding::Suspect(word)),
            Some(Deficit::Cycle(cycle)) => difference.lasso(&cycle, budget)?.pump(claim, budget),
        }
    }
}

/// The pairs of a run of A and a run of B on one word.
struct Difference<A: Subtractive> {
    /// Each transition has the number of its balance in place of its units.
    product: Automaton,
    /// What B pays beyond A.
    balances: Vec<A::Balance>,
}

/// A way on which B pays less than A.
enum Deficit {
    Path(Word),
    Cycle(Cycle),
}

struct Cycle {
    entry: State,
    steps: Vec<Transition>,
}

/// The last transition of the best way known to a state.
#[derive(Clone, Copy)]
struct Link {
    source: State,
    step: Transition,
}

/// The words `before turn^n after`.
struct CycleLasso {
    before: Word,
    turn: Word,
    after: Word,
    /// If more turns than this refute the claim, then so do these, or they are too many to write.
    max_turns: usize,
}

impl<A: Subtractive> Difference<A> {
    fn new(claim: &Claim<'_, A>, budget: &Budget) -> Result<Self> {
        let Claim { a, b, .. } = *claim;
        let mut balances = Vec::new();

        let start = (State::START, State::START);
        let pairs = Automaton::explore(a.reading, start, budget, |&(ours, theirs), found| {
            for (their_step, their_cost) in cheapest_of_parallel::<A>(b, b.from(theirs)) {
                let our_steps = a.on(ours, their_step.letter);
                budget.spend(our_steps.len() + 1)?;
                for (our_step, our_cost) in cheapest_of_parallel::<A>(a, our_steps) {
                    found.push(Transition {
                        letter: our_step.letter,
                        target: (our_step.target, their_step.target),
                        units: balances.len() as u64,
                    });
                    balances.push(A::balance(&their_cost, &our_cost, budget)?);
                }
            }
            Ok(a.accepts(ours) && b.accepts(theirs))
        })?;

        let product = pairs.automaton.trimmed(budget)?.automaton;
        Ok(Self { product, balances })
    }

    fn balance(&self, step: &Transition) -> &A::Balance {
        &self.balances[step.units as usize]
    }

    /// Bellman and Ford's method with a queue. Every so often it looks for a cycle among its links.
    fn find_deficit(&self, budget: &Budget) -> Result<Option<Deficit>> {
        let product = &self.product;
        let Some(start) = product.start_state() else {
            return Ok(None);
        };
        let mut best: Vec<Option<A::Balance>> = vec![None; product.len()];
        let mut links: Vec<Option<Link>> = vec![None; product.len()];
        let mut queue = VecDeque::from([start]);
        let mut is_queued = vec![false; product.len()];
        let mut improvements = 0usize;
        best[start] = Some(A::EVEN);

        while let Some(source) = queue.pop_front() {
            is_queued[source] = false;
            budget.spend(2 * product.from(source).len() + 1)?;
            for &step in product.from(source) {
                let Some(so_far) = &best[source] else { break };
                let offer = A::add(so_far, self.balance(&step), budget)?;
                if matches!(&best[step.target], Some(known) if *known <= offer) {
                    continue;
                }

                best[step.target] = Some(offer);
                links[step.target] = Some(Link { source, step });
                if !replace(&mut is_queued[step.target], true) {
                    queue.push_back(step.target);
                }

                improvements += 1;
                if improvements.is_multiple_of(product.len())
                    && let Some(cycle) = cycle_among(&links)
                {
                    return Ok(Some(Deficit::Cycle(cycle)));
                }
            }
        }

        let is_negative = |&state: &State| matches!(&best[state], Some(sum) if *sum < A::EVEN);
        let end = product.accepting_states().find(is_negative);
        Ok(end.map(|end| Deficit::Path(word_to(end, &links))))
    }

    /// The shortest way through a negative cycle.
    fn lasso(&self, cycle: &Cycle, budget: &Budget) -> Result<CycleLasso> {
        let product = &self.product;
        let before = product.shortest_word(State::START, cycle.entry, budget)?;
        let before = before.unwrap_or_default();
        let turn: Word = cycle.steps.iter().map(|step| step.letter).collect();
        let after = product.shortest_ending(cycle.entry, budget)?;

        let mut loss = A::EVEN;
        for step in &cycle.steps {
            loss = A::add(&loss, self.balance(step), budget)?;
        }

        // The turns must lose more than A can have gained on the way in and out.
        let extremes = [self.balances.iter().min(), self.balances.iter().max()];
        let magnitudes = extremes.into_iter().flatten().map(A::magnitude);
        let widest = magnitudes.fold(0.0, f64::max);
        let greatest_lead = (before.len() + after.len()) as f64 * widest;
        let enough = greatest_lead / A::magnitude(&loss) * (1.0 + ROUNDING_ALLOWANCE) + 1.0;
        Ok(CycleLasso {
            max_turns: (enough as usize).min(MAX_WITNESS_LETTERS / turn.len()),
            before,
            turn,
            after,
        })
    }
}

impl CycleLasso {
    /// A word with few turns that refutes the claim, by doubling and then bisecting.
    fn pump<A: Subtractive>(&self, claim: &Claim<'_, A>, budget: &Budget) -> Result<Finding> {
        let refutes = |turns: usize| claim.is_refuted_by(&self.word(turns), budget);
        let mut too_few = 0;
        let mut turns = 1;

        while !refutes(turns)? {
            if turns >= self.max_turns {
                return Ok(Finding::Spent);
            }
            too_few = turns;
            turns = (2 * turns).min(self.max_turns);
        }

        while turns - too_few > 1 && turns < MAX_BISECTED_TURNS {
            let middle = (too_few + turns) / 2;
            if refutes(middle)? {
                turns = middle;
            } else {
                too_few = middle;
            }
        }
        Ok(Finding::Suspect(self.word(turns)))
    }

    fn word(&self, turns: usize) -> Word {
        [&self.before[..], &self.turn.repeat(turns), &self.after].concat()
    }
}

/// One transition for each letter and target among some of a state's, with the least cost of any.
fn cheapest_of_parallel<'a, A: Subtractive>(
    automaton: &'a Automaton,
    steps: &'a [Transition],
) -> impl Iterator<Item = (Transition, A::Value)> {
    let groups = steps.chunk_by(|a, b| a.letter == b.letter && a.target == b.target);
    groups.map(|group| {
        let costs = group.iter().map(|step| automaton.lift::<A>(step.units));
        (group[0], costs.min().unwrap_or_else(A::zero))
    })
}

/// The letters along the links from the start to a state. The links must hold no cycle.
fn word_to(end: State, links: &[Option<Link>]) -> Word {
    let way_back = successors(links[end], |link| links[link.source]).take(links.len());
    let mut word: Word = way_back.map(|link| link.step.letter).collect();
    word.reverse();
    word
}

/// A cycle among the links. It is always negative.
fn cycle_among(links: &[Option<Link>]) -> Option<Cycle> {
    let mut met_from: Vec<Option<State>> = vec![None; links.len()];
    for origin in State::all(links.len()) {
        let mut here = Some(origin);
        while let Some(state) = here {
            match met_from[state] {
                None => met_from[state] = Some(origin),
                Some(earlier) if earlier == origin => return Some(cycle_at(state, links)),
                Some(_) => break,
            }
            here = links[state].map(|link| link.source);
        }
    }
    None
}

/// The links that lead from a state back to it.
fn cycle_at(entry: State, links: &[Option<Link>]) -> Cycle {
    let earlier = |link: &Link| links[link.source].filter(|_| link.source != entry);
    let way_back = successors(links[entry], earlier);
    let mut steps: Vec<Transition> = way_back.map(|link| link.step).collect();
    steps.reverse();
    Cycle { entry, steps }
}
