//! The paths of a product as a language: a word for each path, or for each sequence of nodes.

use super::repetition::Repeatable;
use super::{PathFilter, PathKind};
use crate::engine::algebra::Presence;
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::engine::reason::{ListWords, Tally, Veto};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// The paths of one kind between a pair.
pub struct PathLanguage<'a> {
    product: &'a Product,
    alphabet: Alphabet,
    /// Its words include some that repeat what they must not, unless [`Self::is_exact`].
    pub automaton: Automaton,
    repeatable: Repeatable,
}

/// The first paths, each as the transitions that it takes in the product.
#[derive(Debug)]
pub struct RunListing {
    pub runs: Vec<Vec<Transition>>,
    /// Whether the search ran out before the limit was reached or the paths ended.
    pub cut_short: bool,
}

/// What the letter of a transition is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Alphabet {
    /// Its position in the product.
    Transitions,
    /// The node that it reaches, so that the paths along parallel edges are one word.
    Nodes,
}

impl<'a> PathLanguage<'a> {
    pub fn new(product: &'a Product, filter: PathFilter, budget: &Budget) -> Result<Self> {
        // Whether a sequence of nodes is a trail depends on which of parallel edges it takes.
        let alphabet = if filter.distinct && filter.kind != PathKind::Trail {
            Alphabet::Nodes
        } else {
            Alphabet::Transitions
        };
        Ok(Self {
            product,
            alphabet,
            automaton: lettered(product, filter.kind, alphabet, budget)?,
            repeatable: Repeatable::of(product, filter.kind, alphabet, budget)?,
        })
    }

    /// Whether every word of the automaton is a path of the kind that was asked for.
    pub fn is_exact(&self) -> bool {
        self.repeatable.is_empty()
    }

    /// Whether no two of its words pass the same nodes in the same order.
    pub fn is_distinct(&self) -> bool {
        self.alphabet == Alphabet::Nodes
    }

    /// How many paths it has.
    pub fn count(&self, budget: &Budget) -> Result<Tally> {
        self.count_in(&self.automaton, budget)
    }

    /// How many of its paths have the fewest edges. It must be exact.
    pub fn count_shortest(&self, budget: &Budget) -> Result<Tally> {
        let to_go = self.automaton.letters_to_go(budget)?;
        let shortest =
            self.automaton
                .rewritten(self.automaton.reading, budget, |state, step| {
                    (to_go[step.target] < to_go[state]).then_some(step)
                })?;
        self.count_in(&shortest.trimmed(budget)?.automaton, budget)
    }

    /// The first `limit` paths, in the order in which `list_words` gives words.
    pub fn list(&self, limit: usize, list_words: ListWords, budget: &Budget) -> Result<RunListing> {
        let repeats = |letters_backwards: &mut dyn Iterator<Item = Letter>| {
            self.repeatable.is_repeated_by_last(letters_backwards)
        };
        let veto = (!self.is_exact()).then_some(&repeats as Veto<'_>);
        let listing = list_words(&self.automaton, veto, limit, budget)?;

        let transitions = self.product.automaton.transitions();
        let mut runs = Vec::new();
        for word in listing.words {
            let positions = match self.alphabet {
                Alphabet::Transitions => word,
                Alphabet::Nodes => self.first_path_along(&word, list_words, budget)?,
            };
            runs.push(
                positions
                    .iter()
                    .map(|letter| transitions[letter.0 as usize])
                    .collect(),
            );
        }
        Ok(RunListing {
            runs,
            cut_short: listing.cut_short,
        })
    }

    /// The positions of the first path that reaches these nodes in turn.
    fn first_path_along(
        &self,
        nodes: &[Letter],
        list_words: ListWords,
        budget: &Budget,
    ) -> Result<Vec<Letter>> {
        let automaton = &self.product.automaton;
        let expand = |&(state, passed): &(State, usize), found: &mut Vec<Transition<_>>| {
            let Some(&next) = nodes.get(passed) else {
                return Ok(automaton.accepts(state));
            };
            budget.spend(automaton.from(state).len())?;
            for (position, step) in automaton.positions(state).zip(automaton.from(state)) {
                if Alphabet::Nodes.letter(self.product, position) == next {
                    found.push(Transition {
                        letter: Alphabet::Transitions.letter(self.product, position),
                        ..step.to((step.target, passed + 1))
                    });
                }
            }
            Ok(false)
        };
        let along = Automaton::explore(automaton.reading, (State::START, 0), budget, expand)?;
        let mut first = list_words(&along.automaton.trimmed(budget)?.automaton, None, 1, budget)?;
        Ok(first.words.pop().unwrap_or_default())
    }

    fn count_in(&self, automaton: &Automaton, budget: &Budget) -> Result<Tally> {
        let is_infinite = self.is_exact() && automaton.has_cycle(budget)?;
        if is_infinite {
            return Ok(Tally::INFINITE);
        }
        if self.alphabet == Alphabet::Transitions || automaton.is_empty() {
            return self
                .repeatable
                .count_runs_without_repeats(automaton, budget);
        }

        // Several runs pass the same nodes, but only one does once they are merged.
        let allowance = budget.extras_allowance() + 64 * automaton.transitions().len() as u64;
        match budget.attempt(allowance, |budget| determinized(automaton, budget))? {
            Some(merged) => self.repeatable.count_runs_without_repeats(&merged, budget),
            None => Ok(Tally::AtLeast {
                least: Natural::ZERO,
                finite: true,
            }),
        }
    }
}

impl Alphabet {
    /// The letter of the transition at this position of the product.
    pub fn letter(self, product: &Product, position: usize) -> Letter {
        match self {
            Self::Transitions => Letter(position as u32),
            Self::Nodes => {
                let target = product.automaton.transitions()[position].target;
                Letter(product.nodes[target].get())
            }
        }
    }
}

/// The product over that alphabet, less the transitions that no path of that kind can take.
fn lettered(
    product: &Product,
    kind: PathKind,
    alphabet: Alphabet,
    budget: &Budget,
) -> Result<Automaton> {
    let automaton = &product.automaton;
    let node_of = |state: State| product.nodes[state];
    let source = automaton.start_state().map(node_of);
    let target = automaton.accepting_states().next().map(node_of);

    let mut positions = 0..;
    let lettered = automaton.rewritten(automaton.reading, budget, |state, step| {
        let letter = alphabet.letter(product, positions.next()?);
        let from = node_of(state);
        let to = node_of(step.target);
        let repeats_a_node = from == to || Some(to) == source || Some(from) == target;
        let is_wanted = kind != PathKind::Simple || !repeats_a_node;
        is_wanted.then_some(Transition { letter, ..step })
    })?;
    Ok(lettered.trimmed(budget)?.automaton)
}

/// The subset construction, weights aside.
fn determinized(automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
    let start = automaton.start::<Presence>();
    let subsets = Automaton::explore(automaton.reading, start, budget, |states, found| {
        for (letter, target) in automaton.successors::<Presence>(states, budget)? {
            found.push(Transition {
                letter,
                target,
                units: 1,
            });
        }
        Ok(automaton.value::<Presence>(states))
    })?;
    Ok(subsets.automaton)
}
