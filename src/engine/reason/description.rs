//! A set of words in brief: how many they are, and a short expression for them.

use super::counting::{SMALL_ALLOWANCE, count_words};
use super::dfa::{AllWords, LazyDfa};
use super::tally::Tally;
use crate::engine::algebra::{Presence, Reading};
use crate::engine::automaton::{Automaton, Regex};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// An expression with more letters than this is too long to read.
const MAX_REGEX_LETTERS: usize = 48;

/// What could be said of some words within an allowance of steps.
#[derive(Debug)]
pub struct Description {
    pub count: Tally,
    pub regex: Option<Regex>,
}

impl Description {
    /// That of no words.
    pub const EMPTY: Self = Self {
        count: Tally::ZERO,
        regex: None,
    };
}

/// Describes all the words of a trim automaton.
pub fn describe_all(automaton: &Automaton, allowance: u64, budget: &Budget) -> Result<Description> {
    if automaton.is_empty() {
        return Ok(Description::EMPTY);
    }
    let is_finite = Some(!automaton.has_cycle(budget)?);
    let dfa = AllWords::new(automaton, budget)?;
    let described = describe_dfa(&dfa, is_finite, allowance, budget)?;

    // The automaton as it stands may give a shorter expression than its deterministic one.
    let candidates = [described.regex, short_regex(automaton, budget)?];
    let shortest = (candidates.into_iter().flatten()).min_by_key(|regex| (regex.size, regex.depth));
    Ok(Description {
        count: described.count,
        regex: shortest,
    })
}

/// Describes a sphere, given whether it is already known to be finite or infinite.
pub(super) fn describe_dfa<B: LazyDfa>(
    dfa: &B,
    is_finite: Option<bool>,
    allowance: u64,
    budget: &Budget,
) -> Result<Description> {
    let allowance = match is_finite {
        // Only the expression is left to find.
        Some(false) => SMALL_ALLOWANCE,
        _ => allowance.max(a_few_passes(dfa.automaton(), allowance)),
    };
    let counted = count_words(dfa, allowance, budget)?;

    let count = match (counted.count, is_finite) {
        (_, Some(false)) => Tally::INFINITE,
        (Tally::AtLeast { least, .. }, Some(finite)) => Tally::AtLeast { least, finite },
        (count, _) => count,
    };
    let regex = match &counted.automaton {
        Some(deterministic) => short_regex(deterministic, budget)?,
        None => None,
    };
    Ok(Description { count, regex })
}

/// A long chain is as easy to count as to read, so an allowance is stretched to cover one.
fn a_few_passes(automaton: &Automaton, allowance: u64) -> u64 {
    let passes = 48 * automaton.transitions().len() as u64;
    passes.min(4 * allowance.min(2_000_000))
}

fn short_regex(automaton: &Automaton, budget: &Budget) -> Result<Option<Regex>> {
    // A large automaton has a short expression only if it is little more than a chain.
    let transitions = automaton.transitions().len() as u64;
    let is_like_a_chain = transitions <= 2 * automaton.len() as u64;
    if transitions > 1_000_000 || (transitions > 5_000 && !is_like_a_chain) {
        return Ok(None);
    }

    let merged = budget.attempt(5 * SMALL_ALLOWANCE, |budget| {
        automaton
            .rewritten(Reading::UNWEIGHTED, budget, |_, step| Some(step))?
            .quotient::<Presence>(budget)
    })?;
    let smallest = merged.as_ref().unwrap_or(automaton);
    let regex = budget.attempt(SMALL_ALLOWANCE + 60 * transitions, |budget| {
        smallest.to_regex(MAX_REGEX_LETTERS, budget)
    })?;
    Ok(regex.flatten())
}
