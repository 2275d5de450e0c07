//! A sphere, a stripe or the whole of a reason language: its first words, and its description.

use std::ops::Bound::{Excluded, Included, Unbounded};

use super::{Bounds, Spheres};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, Word};
use crate::engine::reason::description::{Description, describe_all, describe_dfa};
use crate::engine::reason::dfa::AllWords;
use crate::engine::reason::listing::{Listing, Veto, any_word, list};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// The words of a trim automaton whose weight lies within bounds.
pub struct Sublanguage<'a, S: Spheres> {
    pub automaton: &'a Automaton,
    /// Only those that cut something off, and in a discrete semiring inclusive ones.
    pub bounds: Bounds<S::Value>,
}

/// A word with its whole weight.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WeighedWord<Value> {
    pub word: Word,
    pub weight: Value,
}

/// The [`ListWords`](crate::engine::reason::ListWords) of a semiring that has spheres.
pub fn list_all<S: Spheres>(
    automaton: &Automaton,
    veto: Option<Veto<'_>>,
    limit: usize,
    budget: &Budget,
) -> Result<Listing> {
    match Sublanguage::<S>::new(automaton, Bounds::ALL, budget)? {
        Some(all) => all.first_words(veto, limit, budget),
        None => Ok(Listing::default()),
    }
}

impl<'a, S: Spheres> Sublanguage<'a, S> {
    /// `None` where it is plain that no word lies within the bounds.
    pub fn new(
        automaton: &'a Automaton,
        bounds: Bounds<S::Value>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        if automaton.is_empty() {
            return Ok(None);
        }
        if bounds.is_all() {
            return Ok(Some(Self { automaton, bounds }));
        }
        let bounds = Self::closed(bounds).within(&S::span(automaton, budget)?);
        Ok(bounds.map(|bounds| Self { automaton, bounds }))
    }

    /// The same values between inclusive bounds, where the semiring is discrete.
    pub fn closed(mut bounds: Bounds<S::Value>) -> Bounds<S::Value> {
        if let Excluded(least) = &bounds.least
            && let Some(next) = S::next(least)
        {
            bounds.least = Included(next);
        }
        if let Excluded(most) = &bounds.most
            && let Some(previous) = S::previous(most)
        {
            bounds.most = Included(previous);
        }
        bounds
    }

    /// Some word of an automaton that lies within bounds.
    pub fn any_word_within(
        automaton: &Automaton,
        bounds: Bounds<S::Value>,
        budget: &Budget,
    ) -> Result<Option<WeighedWord<S::Value>>> {
        let Some(sphere) = Sublanguage::<S>::new(automaton, bounds, budget)? else {
            return Ok(None);
        };
        let word = if sphere.bounds.is_all() {
            any_word(&AllWords::new(automaton, budget)?, budget)?
        } else {
            any_word(&S::dfa(&sphere, budget)?, budget)?
        };
        word.map(|word| sphere.weighed(word, budget)).transpose()
    }

    /// A word of the least weight that occurs within bounds.
    pub fn lightest_word_within(
        automaton: &Automaton,
        bounds: Bounds<S::Value>,
        budget: &Budget,
    ) -> Result<Option<WeighedWord<S::Value>>> {
        match Sublanguage::<S>::new(automaton, bounds, budget)? {
            Some(sphere) => S::lightest_word(&sphere, budget),
            None => Ok(None),
        }
    }

    /// The first words in order. Only a search that may be exponential is held to the time limit.
    pub fn first_words(
        &self,
        veto: Option<Veto<'_>>,
        limit: usize,
        budget: &Budget,
    ) -> Result<Listing> {
        // In a selective semiring one strong run puts a word in an inner sphere, whatever its others.
        let is_inner = self.bounds.least == Unbounded;
        let has_no_dead_ends = self.bounds.is_all() || (is_inner && S::Algebra::SELECTIVE);
        Listing::by(
            has_no_dead_ends && veto.is_none(),
            budget,
            |words, budget| S::list(self, veto, limit, words, budget),
        )
    }

    /// The number of words and a short expression for them, within `allowance` steps.
    pub fn describe(&self, allowance: u64, budget: &Budget) -> Result<Description> {
        if self.bounds.is_all() {
            return describe_all(self.automaton, allowance, budget);
        }
        if S::INNER_SPHERES_ARE_SMALL
            && let (Unbounded, Included(k)) = (&self.bounds.least, &self.bounds.most)
            && let Some(inner) = S::inner_sphere(self.automaton, k, budget)?
        {
            return describe_all(&inner, allowance, budget);
        }

        let is_finite = if self.automaton.has_cycle(budget)? {
            S::is_finite(self, budget)?
        } else {
            Some(true)
        };
        describe_dfa(&S::dfa(self, budget)?, is_finite, allowance, budget)
    }

    /// The word with its weight in this sphere's automaton.
    pub fn weighed(&self, word: Word, budget: &Budget) -> Result<WeighedWord<S::Value>> {
        let weight = self.automaton.weigh::<S::Algebra>(&word, budget)?;
        Ok(WeighedWord { word, weight })
    }

    pub(super) fn list_by_length(
        &self,
        veto: Option<Veto<'_>>,
        limit: usize,
        words: &mut Vec<Word>,
        budget: &Budget,
    ) -> Result<()> {
        if self.bounds.is_all() {
            let dfa = AllWords::new(self.automaton, budget)?;
            list(&dfa, veto, limit, words, budget)
        } else {
            list(&S::dfa(self, budget)?, veto, limit, words, budget)
        }
    }

    /// Two kinds of probe take turns: a widening window from below, and everything under the
    /// lightest word so far.
    pub(super) fn probe_for_lightest_word(
        &self,
        budget: &Budget,
    ) -> Result<Option<WeighedWord<S::Value>>> {
        let nth_weight = |rest: &Bounds<S::Value>, skipped: &Natural| {
            S::nth_weight(self.automaton, rest.least.as_ref(), skipped, budget)
        };
        let mut rest = self.bounds.clone();
        let mut lightest = None;
        let mut width = Natural::ZERO;

        for from_below in [true, false].into_iter().cycle() {
            let mut window = rest.clone();
            if from_below
                && let Some(end) = nth_weight(&rest, &width)?
                && rest.has_room_for(&end)
            {
                window.most = Included(end);
            }

            match Self::any_word_within(self.automaton, window.clone(), budget)? {
                Some(found)
                    if nth_weight(&rest, &Natural::ZERO)?.as_ref() == Some(&found.weight) =>
                {
                    return Ok(Some(found));
                }
                Some(found) => {
                    if from_below {
                        width = Natural::ZERO;
                    }
                    rest.most = Excluded(found.weight.clone());
                    lightest = Some(found);
                }
                None => match window.most {
                    Included(end) if window.most != rest.most => {
                        rest.least = Excluded(end);
                        width = width.plus(&width).next();
                    }
                    _ => break,
                },
            }
            rest = Self::closed(rest);
        }
        Ok(lightest)
    }
}
