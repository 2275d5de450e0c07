//! Lists the words of a sphere in order: a best-first search over prefixes, guided by its estimate.
//!
//! Each prefix is met once, so words are distinct without a determinized automaton. Equal keys fall
//! in alphabetical order. Where the estimate is exact, the next word costs one expansion a letter.

mod agenda;
mod prefix_tree;
mod search;

use agenda::ListingOrder;
use search::PrefixSearch;

use super::dfa::{AllWords, LazyDfa, Shadowing, WordsByStrength};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The first words of a language.
#[derive(Debug, Default)]
pub struct Listing {
    pub words: Vec<Word>,
    /// Whether the search ran out before the limit was reached or the words ended.
    pub cut_short: bool,
}

/// Rejects a prefix, given its letters from last to first.
pub type Veto<'a> = &'a dyn Fn(&mut dyn Iterator<Item = Letter>) -> bool;

/// Gives so many first words of a trim automaton, in the order of one semiring.
pub type ListWords = fn(&Automaton, Option<Veto<'_>>, usize, &Budget) -> Result<Listing>;

impl Listing {
    /// Runs a search that appends words. Unless it `is_direct`, which is to say that it takes
    /// polynomial time for each word, it is held to the time limit.
    pub(super) fn by(
        is_direct: bool,
        budget: &Budget,
        mut search: impl FnMut(&mut Vec<Word>, &Budget) -> Result<()>,
    ) -> Result<Self> {
        let mut words = Vec::new();
        let cut_short = if is_direct {
            search(&mut words, budget)?;
            false
        } else {
            budget.timed(|budget| search(&mut words, budget))?.is_none()
        };
        Ok(Self { words, cut_short })
    }
}

/// The [`ListWords`] of any semiring: strongest first if it is selective, and else shortest first.
pub fn list_in_generic_order<A: Algebra>(
    automaton: &Automaton,
    veto: Option<Veto<'_>>,
    limit: usize,
    budget: &Budget,
) -> Result<Listing> {
    Listing::by(veto.is_none(), budget, |words, budget| {
        if A::SELECTIVE {
            let dfa = WordsByStrength::<A>::new(automaton, budget)?;
            list(&dfa, veto, limit, words, budget)
        } else {
            let dfa = AllWords::new(automaton, budget)?;
            list(&dfa, veto, limit, words, budget)
        }
    })
}

/// Appends the sphere's first words until `words` holds `limit`.
///
/// What was found stays if the budget runs out.
pub fn list<B: LazyDfa>(
    dfa: &B,
    veto: Option<Veto<'_>>,
    limit: usize,
    words: &mut Vec<Word>,
    budget: &Budget,
) -> Result<()> {
    let wanted = limit.saturating_sub(words.len());
    PrefixSearch::new(dfa, ListingOrder::ByKey, wanted, veto).run(words, budget)
}

/// Any word of the sphere.
///
/// The search in order finds one soonest. Taking the smallest vectors first, which shadow the most,
/// proves soonest that there is none. So the two take turns.
pub(super) fn any_word<B: LazyDfa>(dfa: &B, budget: &Budget) -> Result<Option<Word>> {
    let mut steps = match dfa.shadowing() {
        Shadowing::Never => u64::MAX,
        _ => 50_000 + 4 * dfa.automaton().transitions().len() as u64,
    };
    let mut words = Vec::new();
    loop {
        for order in [ListingOrder::ByKey, ListingOrder::SmallestVector] {
            let search = PrefixSearch::new(dfa, order, 1, None);
            let finished = budget.attempt(steps, |budget| search.run(&mut words, budget))?;
            if finished.is_some() {
                return Ok(words.pop());
            }
        }
        // With no steps to blame, it was memory.
        steps = steps.checked_mul(8).ok_or_else(|| budget.out_of_memory())?;
    }
}
