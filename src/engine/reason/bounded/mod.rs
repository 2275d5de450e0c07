//! Whether the weights of a language have a greatest value, and which.

mod ambiguity;
mod leung;
mod pattern;

use hashbrown::HashSet;
use num_bigint::BigUint;

pub use pattern::Pattern;

use super::band::Bounds;
use super::sphere::Sphere;
use crate::engine::algebra::{Natural, Semiring};
use crate::engine::automaton::{Automaton, State, Transition, Word};
use crate::support::budget::Budget;
use crate::support::error::Result;

#[derive(Debug)]
pub enum Boundedness {
    /// There are no words.
    Empty,
    /// `exact` is false if the time ran out, and the word is only the heaviest found.
    Bounded {
        heaviest: (Word, Natural),
        exact: bool,
        method: &'static str,
    },
    Unbounded {
        pattern: Pattern,
        method: &'static str,
    },
    /// The time ran out.
    Unknown { heaviest: (Word, Natural) },
}

/// How the question was settled, with a pumping pattern if the language is unbounded.
type Finding = (&'static str, Option<Pattern>);

pub fn boundedness(automaton: &Automaton, budget: &Budget) -> Result<Boundedness> {
    let Some(mut heaviest) = Sphere::new(automaton, &Bounds::ALL, budget)?.any_word(budget)? else {
        return Ok(Boundedness::Empty);
    };
    // The shortcuts take linear time, so a large graph must not lose them to the clock.
    let mut finding = match automaton.semiring() {
        Semiring::Boolean => Some(("every word weighs true", None)),
        Semiring::Fuzzy => Some(("a word weighs as much as one of its edges", None)),
        _ if !automaton.has_cycle(budget)? => Some(("there are finitely many words", None)),
        Semiring::Tropical => tropical_shortcuts(automaton, budget)?,
        Semiring::Multiplicity => ambiguity::doubled_transition(automaton, budget)?,
    };
    let exact = budget.timed(|budget| {
        if finding.is_none() {
            finding = Some(match automaton.semiring() {
                Semiring::Tropical => limitedness(automaton, &mut heaviest, budget)?,
                _ => ambiguity::weber_seidl(automaton, budget)?,
            });
        }
        if let Some((_, None)) = finding {
            climb(automaton, &mut heaviest, budget)
        } else {
            Ok(())
        }
    })?;
    Ok(match finding {
        Some((method, Some(pattern))) => Boundedness::Unbounded { pattern, method },
        Some((method, None)) => Boundedness::Bounded {
            heaviest,
            exact: exact.is_some(),
            method,
        },
        None => Boundedness::Unknown { heaviest },
    })
}

/// Improves `heaviest` until no word is heavier; it ends exactly when the language is bounded.
/// Bold probes, which double or bisect, take turns with asking for any heavier word at all.
fn climb(automaton: &Automaton, heaviest: &mut (Word, Natural), budget: &Budget) -> Result<()> {
    let mut out_of_reach: Option<BigUint> = None;
    for bold in [false, true].into_iter().cycle() {
        let next = heaviest.1.next();
        let target = match (next.to_big(), &out_of_reach) {
            (Some(next), Some(above)) if bold => (next + above) >> 1u8,
            (Some(next), None) if bold => next << 1u8,
            (next, _) => next.unwrap_or_default(),
        };
        let least = Natural::from(target.clone()).max(next.clone());
        match Sphere::new(automaton, &Bounds::at_least(least.clone()), budget)?.any_word(budget)? {
            Some(heavier) => *heaviest = heavier,
            None if least == next => break,
            None => out_of_reach = Some(target),
        }
    }
    Ok(())
}

fn tropical_shortcuts(automaton: &Automaton, budget: &Budget) -> Result<Option<Finding>> {
    let (components, free) = (
        automaton.components(budget)?,
        automaton.free_components(budget)?,
    );
    let costly = || {
        automaton
            .arcs()
            .filter(|(state, step)| step.units > 0 && components.together(*state, step.target))
    };
    if costly().next().is_none() {
        return Ok(Some(("no cycle costs anything", None)));
    }
    let on_free_cycles = automaton
        .arcs()
        .filter(|(state, step)| step.units == 0 && free.together(*state, step.target));
    let free_letters: HashSet<_> = on_free_cycles.map(|(_, step)| step.letter).collect();
    let Some((state, step)) = costly().find(|(_, step)| !free_letters.contains(&step.letter))
    else {
        return Ok(None);
    };
    let method = if free_letters.is_empty() {
        "no cycle is free"
    } else {
        "a cycle uses a label that no free cycle has"
    };
    Ok(Some((
        method,
        Some(Pattern::lasso(lasso(automaton, state, step, budget)?)),
    )))
}

/// Leung's algorithm always decides but may be exponential. Climbing, which proves only boundedness,
/// and trying single cycles, which proves only the opposite, take turns with it.
fn limitedness(
    automaton: &Automaton,
    heaviest: &mut (Word, Natural),
    budget: &Budget,
) -> Result<Finding> {
    let components = automaton.components(budget)?;
    let mut cycles = automaton
        .arcs()
        .filter(|(state, step)| step.units > 0 && components.together(*state, step.target));
    let mut steps = 50_000;
    loop {
        let end = budget.spent().saturating_add(steps);
        while let Some((state, step)) = (budget.spent() < end).then(|| cycles.next()).flatten() {
            let words = lasso(automaton, state, step, budget)?;
            if budget.attempt(steps, |budget| pumps_up(automaton, &words, budget))? == Some(true) {
                return Ok((
                    "no free cycle can follow the pattern",
                    Some(Pattern::lasso(words)),
                ));
            }
        }
        if let Some(pattern) = budget.attempt(4 * steps, |budget| {
            leung::unlimited_pattern(&automaton.own_quotient(budget)?, budget)
        })? {
            return Ok(("Leung's algorithm", pattern));
        }
        if budget
            .attempt(steps, |budget| climb(automaton, heaviest, budget))?
            .is_some()
        {
            return Ok(("a complete search finds no heavier word", None));
        }
        steps = steps.saturating_mul(3);
    }
}

/// Whether `u v^n w` grows without bound: it does when no run on those words can loop for free.
fn pumps_up(
    automaton: &Automaton,
    [before, turn, after]: &[Word; 3],
    budget: &Budget,
) -> Result<bool> {
    let letters = [before.as_slice(), turn, after].concat();
    let (product, _) = Automaton::explore_pairs(
        automaton.reading,
        (State::START, 0),
        budget,
        |&(state, at): &(State, usize), found| {
            let again = (at == before.len() + turn.len()).then_some(before.len());
            for at in [at]
                .into_iter()
                .chain(again)
                .filter(|&at| at < letters.len())
            {
                found.extend(
                    automaton
                        .on(state, letters[at])
                        .iter()
                        .map(|step| (step.letter, (step.target, at + 1), step.units)),
                );
            }
            Ok(at == letters.len() && automaton.accepts(state))
        },
    )?;
    Ok(!product
        .trimmed_pair(budget)?
        .0
        .free_components(budget)?
        .has_cycle())
}

/// Words u, v and w such that v is a cycle from `state` that starts with `step`, and `u v^n w` is accepted.
fn lasso(
    automaton: &Automaton,
    state: State,
    step: Transition,
    budget: &Budget,
) -> Result<[Word; 3]> {
    let back = automaton
        .shortest_word(step.target, state, budget)?
        .unwrap_or_default();
    around(
        automaton,
        state,
        [vec![step.letter], back].concat(),
        state,
        budget,
    )
}

/// `turn`, between a shortest word to `entry` and a shortest one from `exit` to acceptance.
fn around(
    automaton: &Automaton,
    entry: State,
    turn: Word,
    exit: State,
    budget: &Budget,
) -> Result<[Word; 3]> {
    let before = automaton.shortest_word(State::START, entry, budget)?;
    Ok([
        before.unwrap_or_default(),
        turn,
        automaton.ending(exit, false, budget)?,
    ])
}
