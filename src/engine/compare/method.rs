//! The ways to settle a claim, and the list in which a semiring names its own.

use std::cell::OnceCell;
use std::rc::Rc;

use super::antichains::Order;
use super::{Claim, Inclusion, PathForPath, Pumping, ShortWords};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::Word;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A way to prove or refute claims in `A`. One object serves one claim.
pub trait Method<A: Algebra> {
    /// What results call it.
    fn name(&self) -> &'static str;

    /// Takes one turn at a claim whose B has some word.
    ///
    /// `budget` runs out after `steps`, and the method then gets a longer turn in the next round.
    fn run(&mut self, claim: &mut Claim<'_, A>, steps: u64, budget: &Budget) -> Result<Finding>;
}

/// What a method came to. Whichever it is, the method gets no further turn.
#[derive(Debug)]
pub enum Finding {
    /// The claim holds.
    Proved,
    /// A word that may refute the claim.
    Suspect(Word),
    /// The method has nothing more to offer.
    Spent,
}

/// The methods for one claim, in the order of their turns: the cheapest first.
pub struct Methods<A: Algebra>(pub(super) Vec<ListedMethod<A>>);

/// How much of a round's allowance a method gets.
#[derive(Debug, Clone, Copy)]
pub enum Share {
    Eighth,
    Whole,
    Eightfold,
}

/// What several methods of one claim need, and the first to ask for it computes.
pub struct Shared<T>(Rc<OnceCell<T>>);

/// A method in a list.
pub(super) struct ListedMethod<A: Algebra> {
    pub method: Box<dyn Method<A>>,
    pub share: Share,
}

impl Finding {
    /// The end of a search that is sure to find a word if the claim fails.
    pub fn of_complete_search(found: Option<Word>) -> Self {
        found.map_or(Self::Proved, Self::Suspect)
    }
}

impl<A: Algebra> Methods<A> {
    /// No method at all.
    pub fn none() -> Self {
        Self(Vec::new())
    }

    /// How a list begins: with matching the paths, and with the words apart from their weights.
    pub fn opening() -> Self {
        // The breadth-first pass is there for its short witnesses; the other order proves faster.
        Self::none()
            .then(PathForPath)
            .then_with(Share::Eighth, Inclusion(Order::ShortestWord))
            .then(Inclusion(Order::SmallestSet))
    }

    /// All that is sound in every semiring. It decides every claim whose B has finitely many words.
    pub fn generic() -> Self {
        Self::opening().then(ShortWords).then(Pumping)
    }

    /// The list with one more method, which gets the whole allowance of each round.
    pub fn then(self, method: impl Method<A> + 'static) -> Self {
        self.then_with(Share::Whole, method)
    }

    /// The list with one more method.
    pub fn then_with(mut self, share: Share, method: impl Method<A> + 'static) -> Self {
        let method = Box::new(method);
        self.0.push(ListedMethod { method, share });
        self
    }
}

impl Share {
    pub(super) fn of(self, steps: u64) -> u64 {
        match self {
            Self::Eighth => steps / 8,
            Self::Whole => steps,
            Self::Eightfold => steps.saturating_mul(8),
        }
    }
}

impl<T> Shared<T> {
    /// The value, computed first if no method has done so yet.
    pub fn get_or_compute(&self, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(known) = self.0.get() {
            return Ok(known);
        }
        let computed = compute()?;
        Ok(self.0.get_or_init(|| computed))
    }
}

// Deriving these would ask them of `T` as well.

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}
