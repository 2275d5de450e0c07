//! One direction of a comparison, and what its methods have found out so far.

use std::marker::PhantomData;

use super::{Established, Finding};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, State, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// That `a` is the same as `b` or stronger. Both are trim, and share their letters and units.
///
/// The methods take the claim's part: *ours* is what A has, and *theirs* what B has.
pub struct Claim<'a, A> {
    pub a: &'a Automaton,
    pub b: &'a Automaton,
    /// For each state of B, the state of A at the same node and query state. It may be left empty.
    pub(super) twins: &'a [Option<State>],
    pub(super) established: Established,
    holds_on_shared_words: bool,
    algebra: PhantomData<A>,
}

impl<'a, A: Algebra> Claim<'a, A> {
    /// The word's weights in A and in B, if it is weaker in A.
    pub fn refutation(&self, word: &[Letter], budget: &Budget) -> Result<Option<[A::Value; 2]>> {
        let ours = self.a.weigh::<A>(word, budget)?;
        let theirs = self.b.weigh::<A>(word, budget)?;
        if A::no_worse(&ours, &theirs) {
            return Ok(None);
        }
        Ok(Some([ours, theirs]))
    }

    /// Whether the word is weaker in A than in B.
    pub fn is_refuted_by(&self, word: &[Letter], budget: &Budget) -> Result<bool> {
        Ok(self.refutation(word, budget)?.is_some())
    }

    /// Records half a proof: A has every word of B.
    pub fn prove_supports_included(&mut self) -> Finding {
        self.established.supports_included = true;
        self.join_halves()
    }

    /// Records the other half: no word that both have is weaker in A.
    pub fn prove_on_shared_words(&mut self) -> Finding {
        self.holds_on_shared_words = true;
        self.join_halves()
    }

    /// Runs a search that rounds against the claim, with one cap after another for as long as the
    /// words that it finds are spurious. A search that finds none is a proof.
    pub fn search_with_growing_cap<Cap>(
        &self,
        caps: impl Iterator<Item = Cap>,
        search: impl Fn(Cap) -> Result<Option<Word>>,
        budget: &Budget,
    ) -> Result<Finding> {
        for cap in caps {
            let Some(word) = search(cap)? else {
                return Ok(Finding::Proved);
            };
            if self.is_refuted_by(&word, budget)? {
                return Ok(Finding::Suspect(word));
            }
        }
        Ok(Finding::Spent)
    }

    pub(super) fn new(a: &'a Automaton, b: &'a Automaton, twins: &'a [Option<State>]) -> Self {
        Self {
            a,
            b,
            twins,
            established: Established::default(),
            holds_on_shared_words: false,
            algebra: PhantomData,
        }
    }

    /// The number of transitions on both sides.
    pub(super) fn size(&self) -> u64 {
        (self.a.transitions().len() + self.b.transitions().len()) as u64
    }

    fn join_halves(&self) -> Finding {
        if self.established.supports_included && self.holds_on_shared_words {
            Finding::Proved
        } else {
            Finding::Spent
        }
    }
}
