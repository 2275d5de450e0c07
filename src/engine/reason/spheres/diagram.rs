//! The automaton of a sphere, for showing: the paper's where it has one, and else the engine's own.

use super::{Bounds, Spheres, Sublanguage};
use crate::engine::algebra::{Algebra, Domain};
use crate::engine::automaton::{Automaton, Derived, Entry, State};
use crate::engine::reason::counting::{ExpansionOrder, SMALL_ALLOWANCE, SphereExplorer};
use crate::engine::reason::dfa::{AllWords, LazyDfa};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::text::some_of;

/// The steps that one of the paper's constructions may take before it counts as too large.
pub const LITERAL_STEPS: u64 = 400_000;
/// How many entries of a vector go into the name of its state.
const NAMED_ENTRIES: usize = 3;

/// Names a state of the product.
pub type StateNamer<'a> = &'a dyn Fn(State) -> String;

/// An automaton with a name for each state.
#[derive(Debug)]
pub struct Diagram {
    pub construction: Construction,
    pub automaton: Automaton,
    pub names: Vec<String>,
}

/// How a [`Diagram`] was made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Construction {
    /// The product with the paper's mask M_k.
    Masked { k: u64 },
    /// The product without the transitions past K.
    Thresholded,
    /// The paper's B^k.
    Copies { k: u64 },
    /// The deterministic automaton that the engine runs; unless `whole`, only its start.
    Deterministic { whole: bool },
    /// Nothing was built, since no word can lie within the bounds.
    Empty,
}

impl Diagram {
    /// The useful part of an automaton, each state named after what it stands for.
    pub fn trimmed<Origin>(
        construction: Construction,
        derived: Derived<Origin>,
        name: impl Fn(&Origin) -> String,
        budget: &Budget,
    ) -> Result<Self> {
        let useful = derived.automaton.trimmed(budget)?;
        let origins = useful.origins.iter().map(|&state| &derived.origins[state]);
        Ok(Self {
            construction,
            names: origins.map(name).collect(),
            automaton: useful.automaton,
        })
    }
}

/// The automaton of the words within `bounds`.
pub fn diagram<S: Spheres>(
    automaton: &Automaton,
    bounds: Bounds<S::Value>,
    name: StateNamer<'_>,
    budget: &Budget,
) -> Result<Diagram> {
    let bounds = Sublanguage::<S>::closed(bounds);
    if let Some(literal) = S::literal_diagram(automaton, &bounds, name, budget)? {
        return Ok(literal);
    }
    match Sublanguage::<S>::new(automaton, bounds, budget)? {
        None => Ok(Diagram {
            construction: Construction::Empty,
            automaton: Automaton::empty(automaton.reading),
            names: Vec::new(),
        }),
        Some(sphere) if sphere.bounds.is_all() => {
            deterministic(&AllWords::new(automaton, budget)?, name, budget)
        }
        Some(sphere) => deterministic(&S::dfa(&sphere, budget)?, name, budget),
    }
}

fn deterministic<B: LazyDfa>(dfa: &B, name: StateNamer<'_>, budget: &Budget) -> Result<Diagram> {
    let mut explorer = SphereExplorer::new(dfa, ExpansionOrder::BroadFirst);
    explorer.explore(SMALL_ALLOWANCE, budget)?;

    let reading = dfa.automaton().reading;
    let entry_name = |(state, value): &Entry<B::Algebra>| match reading.weight::<B::Algebra>(value)
    {
        Ok(weight) if B::Algebra::DOMAIN != Domain::Unweighted => {
            format!("{}:{weight}", name(*state))
        }
        _ => name(*state),
    };
    let mut names = Vec::new();
    for vector in &explorer.vectors {
        let entries = some_of(vector.iter().map(entry_name), NAMED_ENTRIES);
        names.push(format!("{{{entries}}}"));
    }

    let whole = explorer.is_complete();
    let construction = Construction::Deterministic { whole };
    let automaton = explorer.automaton()?;
    if !whole {
        // Trimming would leave little, since the states that accept may lie further on.
        return Ok(Diagram {
            construction,
            automaton,
            names,
        });
    }
    let origins = names;
    Diagram::trimmed(
        construction,
        Derived { automaton, origins },
        String::clone,
        budget,
    )
}
