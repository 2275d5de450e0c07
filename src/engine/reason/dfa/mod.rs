//! The words whose weight lies between two bounds, as a deterministic automaton built on demand.
//!
//! Its states are weight vectors of the product, *clipped* so that as few as possible occur. A
//! stripe has such an automaton too, and so has the whole language. Listing and counting work on any.

mod all_words;
mod strongest_first;

pub use all_words::AllWords;
pub use strongest_first::WordsByStrength;

use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, Entry, Vector};

/// Some of an automaton's words, here called its sphere, and an order among them.
pub trait LazyDfa {
    /// The semiring of its vectors.
    type Algebra: Algebra;
    /// What orders words before their length does; `()` where they go by length alone.
    type Rank: Ord + Clone;

    fn automaton(&self) -> &Automaton;

    /// Forgets what cannot affect whether, and where in the order, an extension lies in the sphere.
    fn clip(&self, _vector: &mut Vector<Self::Algebra>) {}

    /// The rank of a word with this clipped value; `None` outside the sphere.
    fn rank(&self, value: &<Self::Algebra as Algebra>::Value) -> Option<Self::Rank>;

    /// A lower bound on the rank and the further letters of any extension in the sphere through
    /// these entries; `None` if there is no such extension.
    fn estimate(&self, entries: &[Entry<Self::Algebra>]) -> Option<ListingKey<Self::Rank>>;

    fn shadowing(&self) -> Shadowing {
        Shadowing::Never
    }

    /// The clipped vector of the empty word.
    fn start(&self) -> Vector<Self::Algebra> {
        let mut start = self.automaton().start::<Self::Algebra>();
        self.clip(&mut start);
        start
    }

    /// The rank of a word that ends with this clipped vector; `None` outside the sphere.
    fn rank_of(&self, vector: &[Entry<Self::Algebra>]) -> Option<Self::Rank> {
        self.rank(&self.automaton().value::<Self::Algebra>(vector))
    }
}

/// Words are listed by this.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct ListingKey<Rank> {
    pub rank: Rank,
    pub letters: u32,
}

impl ListingKey<()> {
    /// The key in a sphere that goes by length alone.
    pub fn of_length(letters: u32) -> Self {
        Self { rank: (), letters }
    }
}

/// When one prefix makes another needless, in a sphere that cuts off the strongest words.
///
/// A prefix that reaches fewer states, none more strongly, keeps in the sphere every ending that the
/// other keeps through a shared state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shadowing {
    Never,
    /// The shared state may have any weight, since no word is too weak for the sphere.
    ByState,
    ByStateAndWeight,
}
