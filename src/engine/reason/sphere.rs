//! A sphere, a stripe or the whole of a reason language: its first words, their number and an expression.

use super::band::{Bounds, Clearances, Costs, with_band};
use super::census::{Count, SMALL_ALLOWANCE, census};
use super::listing::{Veto, any_word, list};
use crate::engine::algebra::{Natural, PackedCost, Reading, Semiring, Tropical};
use crate::engine::automaton::{Automaton, Regex, Word};
use crate::support::budget::Budget;
use crate::support::decimal::OVERFLOWED;
use crate::support::error::Result;

/// An expression with more letters than this is too long to read.
const MAX_REGEX_LETTERS: usize = 48;

#[derive(Debug, Default)]
pub struct Listing {
    pub words: Vec<Word>,
    /// Whether the time ran out before the limit was reached or the words ended.
    pub cut_short: bool,
}

/// The words of a trim automaton whose weight lies within bounds.
#[derive(Debug)]
pub struct Sphere<'a> {
    automaton: &'a Automaton,
    /// Bounds that cut nothing off are widened to 0 and infinity. `None` when no word can lie within.
    pub(super) bounds: Option<Bounds>,
}

impl<'a> Sphere<'a> {
    pub fn new(automaton: &'a Automaton, bounds: &Bounds, budget: &Budget) -> Result<Self> {
        let nothing = Self {
            automaton,
            bounds: None,
        };
        if automaton.is_empty() {
            return Ok(nothing);
        }
        let lightest = if automaton.semiring().smaller_is_stronger() {
            automaton.total(budget)?
        } else {
            Natural::ONE
        };
        let heaviest = match automaton.semiring() {
            _ if *bounds == Bounds::ALL => None,
            Semiring::Boolean => Some(1),
            Semiring::Fuzzy => automaton.clearances(budget)?.last().copied(),
            Semiring::Tropical => {
                Some(automaton.ceilings(budget)?.greatest().unwrap_or(OVERFLOWED))
            }
            Semiring::Multiplicity => automaton.ceilings(budget)?.greatest(),
        };
        let heaviest = heaviest.map_or(Natural::Infinite, Natural::Small);
        if bounds.least == Natural::Infinite
            || bounds.least.clone().max(lightest.clone())
                > bounds.most.clone().min(heaviest.clone())
        {
            return Ok(nothing);
        }
        let least = if bounds.least <= lightest {
            Natural::ZERO
        } else {
            bounds.least.clone()
        };
        let most = if bounds.most >= heaviest {
            Natural::Infinite
        } else {
            bounds.most.clone()
        };
        Ok(Self {
            automaton,
            bounds: Some(Bounds { least, most }),
        })
    }

    /// The first words in order. Only a search that may be exponential is held to the time budget.
    pub fn first_words(&self, limit: usize, budget: &Budget) -> Result<Listing> {
        self.first_words_unless(None, limit, budget)
    }

    pub(super) fn first_words_unless(
        &self,
        veto: Option<Veto<'_>>,
        limit: usize,
        budget: &Budget,
    ) -> Result<Listing> {
        let (mut words, Some(bounds)) = (Vec::new(), &self.bounds) else {
            return Ok(Listing::default());
        };
        let is_direct = bounds.least == Natural::ZERO
            && (bounds.is_open() || self.automaton.semiring().is_idempotent())
            && veto.is_none();
        let mut search = |budget: &Budget| match self.automaton.semiring() {
            Semiring::Tropical => self.list_by_cost(bounds, limit, veto, &mut words, budget),
            Semiring::Fuzzy => self.list_by_clearance(bounds, limit, veto, &mut words, budget),
            _ => {
                with_band!(self.automaton, bounds, budget, band => list(&band, limit, veto, &mut words, budget))
            }
        };
        let cut_short = if is_direct {
            search(budget).map(|()| false)?
        } else {
            budget.timed(search)?.is_none()
        };
        Ok(Listing { words, cut_short })
    }

    /// Some word, with its weight.
    pub(super) fn any_word(&self, budget: &Budget) -> Result<Option<(Word, Natural)>> {
        let Some(bounds) = &self.bounds else {
            return Ok(None);
        };
        let word = with_band!(self.automaton, bounds, budget, band => any_word(&band, budget)?);
        word.map(|word| {
            self.automaton
                .natural_weigh(&word, budget)
                .map(|weight| (word, weight))
        })
        .transpose()
    }

    /// A word of the least weight that occurs, with that weight.
    pub(super) fn lightest_word(&self, budget: &Budget) -> Result<Option<(Word, Natural)>> {
        let Some(bounds) = &self.bounds else {
            return Ok(None);
        };
        if self.automaton.semiring() == Semiring::Tropical {
            let mut words = Vec::new();
            self.list_by_cost(bounds, 1, None, &mut words, budget)?;
            return words
                .pop()
                .map(|word| {
                    self.automaton
                        .natural_weigh(&word, budget)
                        .map(|weight| (word, weight))
                })
                .transpose();
        }
        // Probes take turns: a widening window from below, then everything under the best word so far.
        let (mut least, mut most, mut best) = (bounds.least.clone(), bounds.most.clone(), None);
        let mut width = Natural::ZERO;
        for from_below in [true, false].into_iter().cycle() {
            if least > most || least == Natural::Infinite {
                break;
            }
            let end = if from_below {
                self.weight_after(&least, &width, budget)?.min(most.clone())
            } else {
                most.clone()
            };
            match Self::new(
                self.automaton,
                &Bounds {
                    least: least.clone(),
                    most: end.clone(),
                },
                budget,
            )?
            .any_word(budget)?
            {
                Some(found) if found.1 <= self.weight_after(&least, &Natural::ZERO, budget)? => {
                    return Ok(Some(found));
                }
                Some(found) => {
                    if from_below {
                        width = Natural::ZERO;
                    }
                    (most, best) = (found.1.previous(), Some(found));
                }
                None => (least, width) = (end.next(), width.plus(&width).next()),
            }
        }
        Ok(best)
    }

    /// The number of words and a short expression for them, within `allowance` steps.
    pub fn describe(&self, allowance: u64, budget: &Budget) -> Result<(Count, Option<Regex>)> {
        let (automaton, Some(bounds)) = (self.automaton, &self.bounds) else {
            return Ok((Count::Exact(Natural::ZERO), None));
        };
        if automaton.semiring() == Semiring::Fuzzy
            && bounds.least == Natural::ZERO
            && !bounds.is_open()
        {
            let (within, _) = automaton.restricted_pair(budget, |_, transition| {
                transition.units <= bounds.most.saturated()
            })?;
            return Sphere::new(&within, &Bounds::ALL, budget)?.describe(allowance, budget);
        }
        let finite = self.is_finite(bounds, budget)?;
        // A long chain is as easy to count as to read, so a few passes over the automaton are always allowed.
        let passes = allowance
            .min(2_000_000)
            .saturating_mul(4)
            .min(48 * automaton.transitions().len() as u64);
        let allowance = if finite == Some(false) {
            SMALL_ALLOWANCE
        } else {
            allowance.max(passes)
        };
        let (count, deterministic) =
            with_band!(automaton, bounds, budget, band => census(&band, allowance, budget)?);
        let mut regexes = Vec::new();
        for source in deterministic
            .iter()
            .chain((*bounds == Bounds::ALL).then_some(automaton))
        {
            regexes.extend(short_regex(source, budget)?);
        }
        let count = match (count, finite) {
            (_, Some(false)) => Count::INFINITE,
            (Count::AtLeast { least, .. }, Some(true)) => Count::AtLeast {
                least,
                finite: true,
            },
            (count, _) => count,
        };
        Ok((
            count,
            regexes
                .into_iter()
                .min_by_key(|regex| (regex.size, regex.depth)),
        ))
    }

    /// What the cycles alone tell.
    fn is_finite(&self, bounds: &Bounds, budget: &Budget) -> Result<Option<bool>> {
        let automaton = self.automaton;
        if !automaton.has_cycle(budget)? || *bounds == Bounds::ALL {
            return Ok(Some(!automaton.has_cycle(budget)?));
        }
        if automaton.semiring() != Semiring::Tropical {
            return Ok(None);
        }
        // Infinitely many words cost at most k exactly when a free cycle lies on a run that cheap.
        let (free, before, after) = (
            automaton.free_components(budget)?,
            automaton.cost_so_far(budget)?,
            automaton.cost_to_go(budget)?,
        );
        let on_free_cycle = automaton
            .states()
            .filter(|&state| free.on_cycle(state.get()));
        let endless_from = on_free_cycle
            .map(|state| Natural::Small(Tropical::extend(before[state], after[state].0)))
            .min();
        Ok(match endless_from {
            Some(weight) if weight < bounds.least => None,
            Some(weight) if weight <= bounds.most => Some(false),
            _ => Some(!bounds.is_open()),
        })
    }

    /// Takes an open range in widening windows, since only a closed one has finitely many vectors.
    fn list_by_cost(
        &self,
        bounds: &Bounds,
        limit: usize,
        veto: Option<Veto<'_>>,
        words: &mut Vec<Word>,
        budget: &Budget,
    ) -> Result<()> {
        let (automaton, last) = (self.automaton, bounds.most.saturated().min(OVERFLOWED));
        let (mut least, cheapest) = (
            bounds.least.saturated(),
            automaton.total(budget)?.saturated(),
        );
        if least == 0 && veto.is_none() && automaton.is_large() {
            // Vectors fill up with dear runs unless they are clipped, and the first words are mostly cheap.
            for slack in (0..6)
                .rev()
                .map(|halvings| cheapest >> halvings)
                .filter(|slack| cheapest.saturating_add(*slack) < last)
            {
                list(
                    &Costs::new(
                        automaton,
                        &Bounds::at_most(Natural::Small(cheapest + slack)),
                        budget,
                    )?,
                    limit,
                    None,
                    words,
                    budget,
                )?;
                if words.len() >= limit {
                    return Ok(());
                }
                words.clear();
            }
        }
        let mut width = if least == 0 {
            u64::MAX
        } else {
            (least - cheapest) / 64
        };
        let mut occurring = 0;
        loop {
            let most = least.saturating_add(width).min(last);
            let window = Bounds {
                least: Natural::Small(least),
                most: Natural::Small(most),
            };
            list(
                &Costs::new(automaton, &window, budget)?,
                limit,
                veto,
                words,
                budget,
            )?;
            if words.len() >= limit || most == last {
                return Ok(());
            }
            if occurring <= most {
                let beyond = Self::new(
                    automaton,
                    &Bounds::at_least(Natural::Small(most + 1)),
                    budget,
                )?
                .any_word(budget)?;
                let Some((_, weight)) = beyond else {
                    return Ok(());
                };
                occurring = weight.saturated();
            }
            (least, width) = (most + 1, width.saturating_mul(4).saturating_add(3));
        }
    }

    /// Stripe by stripe: the fewest letters to go depend on how high a run may climb.
    fn list_by_clearance(
        &self,
        bounds: &Bounds,
        limit: usize,
        veto: Option<Veto<'_>>,
        words: &mut Vec<Word>,
        budget: &Budget,
    ) -> Result<()> {
        let mut rest = bounds.clone();
        while words.len() < limit {
            let next = match veto {
                None => Self::new(self.automaton, &rest, budget)?
                    .lightest_word(budget)?
                    .map(|found| found.1),
                Some(_) => Some(self.weight_after(&rest.least, &Natural::ZERO, budget)?)
                    .filter(|weight| *weight != Natural::Infinite),
            };
            let Some(weight) = next else { break };
            let stripe = Self::new(self.automaton, &Bounds::exactly(weight.clone()), budget)?
                .bounds
                .unwrap_or(Bounds::exactly(weight.clone()));
            list(
                &Clearances::new(self.automaton, &stripe, budget)?,
                limit,
                veto,
                words,
                budget,
            )?;
            rest.least = weight.next();
        }
        Ok(())
    }

    /// The weight `skipped` places after the first one from `least` on that a word could have.
    fn weight_after(&self, least: &Natural, skipped: &Natural, budget: &Budget) -> Result<Natural> {
        if self.automaton.semiring() != Semiring::Fuzzy {
            return Ok(least.max(&Natural::ONE).plus(skipped));
        }
        let weights = self.automaton.clearances(budget)?;
        let index = weights
            .partition_point(|&weight| weight < least.saturated())
            .saturating_add(skipped.saturated() as usize);
        Ok(weights
            .get(index)
            .map_or(Natural::Infinite, |&weight| Natural::Small(weight)))
    }
}

fn short_regex(automaton: &Automaton, budget: &Budget) -> Result<Option<Regex>> {
    let transitions = automaton.transitions().len() as u64;
    // A large automaton has a short expression only if it is little more than a chain.
    if transitions > 1_000_000 || (transitions > 5_000 && transitions > 2 * automaton.len() as u64)
    {
        return Ok(None);
    }
    let merged = budget.attempt(5 * SMALL_ALLOWANCE, |budget| {
        automaton
            .rewritten(
                Reading::new(Semiring::Boolean, false, 0),
                budget,
                |_, transition| Some(transition),
            )?
            .own_quotient(budget)
    })?;
    let eliminate = |budget: &Budget| {
        merged
            .as_ref()
            .unwrap_or(automaton)
            .to_regex(MAX_REGEX_LETTERS, budget)
    };
    Ok(budget
        .attempt(SMALL_ALLOWANCE + 60 * transitions, eliminate)?
        .flatten())
}
