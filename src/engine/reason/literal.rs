//! The paper's constructions, built as it writes them: the mask M_k, the product with it, and B^k.
//!
//! They are for showing and for checking the fast ones, so they have a size limit.

use super::band::{Bounds, with_band};
use super::census::{Explorer, SMALL_ALLOWANCE};
use super::sphere::Sphere;
use crate::engine::algebra::{Paper, Reading, Semiring};
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// M_k has about k²/2 transitions.
const LARGEST_MASK: u64 = 500;
/// B^k keeps a bit for each two of its k copies.
const MAX_COPIES: u64 = 8;
const LITERAL_STEPS: u64 = 400_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Construction {
    /// The product with M_k.
    Masked,
    /// Without the transitions above k.
    Thresholded,
    /// B^k.
    Copies,
    /// The deterministic automaton that the engine runs. `whole` is false if only its start was built.
    Deterministic { whole: bool },
}

/// An automaton with a name for each state.
#[derive(Debug)]
pub struct Diagram {
    pub automaton: Automaton,
    pub names: Vec<String>,
}

impl Diagram {
    fn trimmed<K>(
        (automaton, keys): (Automaton, Vec<K>),
        name: impl Fn(&K) -> String,
        budget: &Budget,
    ) -> Result<Self> {
        let (automaton, kept) = automaton.trimmed_pair(budget)?;
        Ok(Self {
            automaton,
            names: kept.iter().map(|&state| name(&keys[state])).collect(),
        })
    }
}

/// M_k. Its letters are the numbers 0 to k, and each weighs itself.
pub fn mask(k: u64) -> Result<Automaton> {
    if k > LARGEST_MASK {
        let advice = "spheres do not need it and take any k";
        return Err(ErrorKind::Limit.error(format!(
            "the mask is built in full up to a limit of k = {LARGEST_MASK}; {advice}"
        )));
    }
    let mut mask = Automaton::empty(Reading::new(Semiring::Tropical, true, 0));
    for spent in 0..=k {
        mask.push_state(
            true,
            (0..=k - spent).map(|n| Transition {
                letter: Letter(n as u32),
                target: State::new((spent + n) as u32),
                units: n,
            }),
        )?;
    }
    Ok(mask)
}

/// The automaton of a sphere: the paper's where it has one and that is small, else the engine's own.
pub fn sphere_construction(
    automaton: &Automaton,
    bounds: &Bounds,
    name: &dyn Fn(State) -> String,
    budget: &Budget,
) -> Result<(Construction, Diagram)> {
    let (least, most) = (bounds.least.saturated(), bounds.most.saturated());
    let literal = budget.attempt(LITERAL_STEPS, |budget| {
        Ok(match automaton.semiring() {
            _ if automaton.is_empty() => None,
            Semiring::Tropical if least == 0 && most <= LARGEST_MASK => {
                Some((Construction::Masked, masked(automaton, most, name, budget)?))
            }
            Semiring::Multiplicity if bounds.is_open() && (1..=MAX_COPIES).contains(&least) => {
                Some((
                    Construction::Copies,
                    copies(automaton, least as usize, name, budget)?,
                ))
            }
            _ => None,
        })
    })?;
    if let Some(literal) = literal.flatten() {
        return Ok(literal);
    }
    if automaton.semiring() == Semiring::Fuzzy && least == 0 {
        let (automaton, kept) = automaton.restricted_pair(budget, |_, step| step.units <= most)?;
        return Ok((
            Construction::Thresholded,
            Diagram {
                automaton,
                names: kept.into_iter().map(name).collect(),
            },
        ));
    }
    let Some(bounds) = &Sphere::new(automaton, bounds, budget)?.bounds else {
        let nothing = Diagram {
            automaton: Automaton::empty(automaton.reading),
            names: Vec::new(),
        };
        return Ok((Construction::Deterministic { whole: true }, nothing));
    };
    with_band!(automaton, bounds, budget, band => deterministic(&band, name, budget))
}

fn deterministic<B: super::band::Band>(
    band: &B,
    name: &dyn Fn(State) -> String,
    budget: &Budget,
) -> Result<(Construction, Diagram)> {
    let (mut explorer, reading) = (Explorer::new(band), band.automaton().reading);
    explorer.explore(SMALL_ALLOWANCE, false, budget)?;
    let entry = |(state, value): &(State, _)| match (
        B::Algebra::SEMIRING,
        reading.natural_weight(B::Algebra::to_natural(value)),
    ) {
        (Semiring::Boolean, _) | (_, Err(_)) => name(*state),
        (_, Ok(weight)) => format!("{}:{weight}", name(*state)),
    };
    let names: Vec<String> = explorer
        .vectors
        .iter()
        .map(|vector| {
            format!(
                "{{{}}}",
                crate::support::text::some_of(vector.iter().map(entry), 3)
            )
        })
        .collect();
    let (automaton, whole) = (explorer.automaton()?, explorer.is_complete());
    let diagram = if whole {
        Diagram::trimmed((automaton, names), String::clone, budget)?
    } else {
        Diagram { automaton, names }
    };
    Ok((Construction::Deterministic { whole }, diagram))
}

/// A × M_k.
fn masked(
    automaton: &Automaton,
    k: u64,
    name: &dyn Fn(State) -> String,
    budget: &Budget,
) -> Result<Diagram> {
    let mask = mask(k)?;
    let product = Automaton::explore_pairs(
        automaton.reading,
        (State::START, State::START),
        budget,
        |&(state, spent): &(State, State), found| {
            budget.spend(automaton.from(state).len())?;
            for step in automaton.from(state).iter().filter(|step| step.units <= k) {
                found.extend(
                    mask.on(spent, Letter(step.units as u32))
                        .iter()
                        .map(|paid| (step.letter, (step.target, paid.target), step.units)),
                );
            }
            Ok(automaton.accepts(state) && mask.accepts(spent))
        },
    )?;
    Diagram::trimmed(
        product,
        |&(state, spent)| format!("{} p{spent}", name(state)),
        budget,
    )
}

/// A transition of the paper's B: its source, which of A's transitions it copies, and which copy it is.
type CopyOfTransition = (State, usize, u64);

/// B^k: k runs side by side, with a bit for each two of them that have taken different transitions.
fn copies(
    automaton: &Automaton,
    k: usize,
    name: &dyn Fn(State) -> String,
    budget: &Budget,
) -> Result<Diagram> {
    let pairs: Vec<(usize, usize)> = (0..k)
        .flat_map(|i| (i + 1..k).map(move |j| (i, j)))
        .collect();
    let reading = Reading::new(Semiring::Boolean, false, 0);
    let product = Automaton::explore_pairs(
        reading,
        (vec![State::START; k], 0),
        budget,
        |(states, parted): &(Vec<State>, u32), found| {
            for letter in automaton
                .from(states[0])
                .chunk_by(|a, b| a.letter == b.letter)
                .map(|same| same[0].letter)
            {
                // More than k copies of a transition tell no more runs apart.
                let mut choices: Vec<Vec<(CopyOfTransition, State)>> = vec![Vec::new()];
                for &state in states {
                    let steps = automaton.on(state, letter).iter().enumerate();
                    let options: Vec<_> = steps
                        .flat_map(|(which, step)| {
                            (0..step.units.min(k as u64))
                                .map(move |copy| ((state, which, copy), step.target))
                        })
                        .collect();
                    budget.spend(k * choices.len() * options.len())?;
                    choices = choices
                        .iter()
                        .flat_map(|so_far| {
                            options
                                .iter()
                                .map(|option| [so_far.as_slice(), &[*option]].concat())
                        })
                        .collect();
                }
                for taken in choices {
                    let parting = pairs
                        .iter()
                        .enumerate()
                        .filter(|(_, (i, j))| taken[*i].0 != taken[*j].0)
                        .fold(0, |bits, (bit, _)| bits | 1 << bit);
                    found.push((
                        letter,
                        (taken.iter().map(|step| step.1).collect(), parted | parting),
                        1,
                    ));
                }
            }
            found.sort_unstable();
            found.dedup();
            Ok(parted.count_ones() as usize == pairs.len()
                && states.iter().all(|&state| automaton.accepts(state)))
        },
    )?;
    let state_name = |(states, parted): &(Vec<State>, u32)| {
        let apart = pairs
            .iter()
            .enumerate()
            .filter(|(bit, _)| parted >> bit & 1 == 1)
            .map(|(_, (i, j))| format!(" {}≠{}", i + 1, j + 1));
        format!(
            "({}){}",
            states
                .iter()
                .map(|&state| name(state))
                .collect::<Vec<_>>()
                .join(", "),
            apart.collect::<String>()
        )
    };
    Diagram::trimmed(product, state_name, budget)
}
