//! Keeps paths from repeating a node or an edge.

use std::mem::replace;
use std::slice::Iter;

use super::PathKind;
use super::language::Alphabet;
use crate::engine::automaton::{Automaton, Components, State, Transition};
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::engine::reason::Tally;
use crate::engine::reason::lineage::EdgeUses;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;
use crate::support::number::Natural;

/// The nodes or edges that a path could take twice and must not, each known by a number.
#[derive(Debug, Default)]
pub struct Repeatable {
    /// For each letter, the one that its transitions take, if any.
    by_letter: Vec<Option<u32>>,
    /// More than any of the numbers, or 0 if there are none.
    count: usize,
}

/// A state on the path that is being walked.
struct Frame<'a> {
    untried: Iter<'a, Transition>,
    /// What the step to it took.
    taken: Option<usize>,
}

impl Repeatable {
    pub fn of(
        product: &Product,
        kind: PathKind,
        alphabet: Alphabet,
        budget: &Budget,
    ) -> Result<Self> {
        let by_position = match kind {
            PathKind::All => Vec::new(),
            PathKind::Simple => nodes_on_cycles(product, budget)?,
            PathKind::Trail => edges_met_twice(product, budget)?,
        };

        let mut repeatable = Self::default();
        for (position, taken) in by_position.into_iter().enumerate() {
            let Some(taken) = taken else { continue };
            let letter = alphabet.letter(product, position).0 as usize;
            if repeatable.by_letter.len() <= letter {
                repeatable.by_letter.resize(letter + 1, None);
            }
            repeatable.by_letter[letter] = Some(taken);
            repeatable.count = repeatable.count.max(taken as usize + 1);
        }
        Ok(repeatable)
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether the last letter of a word takes what an earlier one took.
    pub fn is_repeated_by_last(&self, letters_backwards: impl Iterator<Item = Letter>) -> bool {
        let mut taken = letters_backwards.map(|letter| self.taken_by(letter));
        let last = taken.next().flatten();
        last.is_some() && taken.any(|earlier| earlier == last)
    }

    /// Counting such paths is #P-hard, so this walks them one by one while the allowance lasts.
    pub fn count_runs_without_repeats(
        &self,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<Tally> {
        if self.is_empty() {
            return automaton.count_runs(budget).map(Tally::Exact);
        }

        let mut count = 0;
        let allowance = 4 * budget.extras_allowance();
        let finished =
            budget.attempt(allowance, |budget| self.walk(automaton, &mut count, budget))?;
        let least = Natural::Small(count);
        Ok(match finished {
            Some(()) => Tally::Exact(least),
            None => Tally::AtLeast {
                least,
                finite: true,
            },
        })
    }

    fn taken_by(&self, letter: Letter) -> Option<usize> {
        let taken = *self.by_letter.get(letter.0 as usize)?;
        taken.map(|number| number as usize)
    }

    /// Depth first, adding to `count` at each accepting state.
    fn walk(&self, automaton: &Automaton, count: &mut u64, budget: &Budget) -> Result<()> {
        let mut enter = |state: State, taken: Option<usize>| {
            *count += u64::from(automaton.accepts(state));
            let untried = automaton.from(state).iter();
            Frame { untried, taken }
        };
        let mut is_on_path = vec![false; self.count];
        let mut stack = Vec::from_iter(automaton.start_state().map(|start| enter(start, None)));

        while let Some(frame) = stack.last_mut() {
            budget.spend(1)?;
            let Some(step) = frame.untried.next() else {
                if let Some(taken) = frame.taken {
                    is_on_path[taken] = false;
                }
                stack.pop();
                continue;
            };
            let taken = self.taken_by(step.letter);
            let is_repeat = taken.is_some_and(|taken| replace(&mut is_on_path[taken], true));
            if !is_repeat {
                stack.push(enter(step.target, taken));
            }
        }
        Ok(())
    }
}

/// For each transition, the number of the node that it reaches, if a path could come there twice.
fn nodes_on_cycles(product: &Product, budget: &Budget) -> Result<Vec<Option<u32>>> {
    let mut nodes = Interner::default();
    let mut vertex_of = Vec::with_capacity(product.nodes.len());
    for &node in &product.nodes {
        let (vertex, _) = nodes.insert_full(node);
        vertex_of.push(vertex as u32);
    }

    let mut onward = vec![Vec::new(); nodes.len()];
    for (state, step) in product.automaton.arcs() {
        budget.spend(1)?;
        onward[vertex_of[state] as usize].push(vertex_of[step.target]);
    }
    let successors = |vertex: u32| onward[vertex as usize].iter().copied();
    let components = Components::find(nodes.len(), successors, budget)?;

    let reached = |step: &Transition| {
        let vertex = vertex_of[step.target];
        components.on_cycle(vertex).then_some(vertex)
    };
    Ok(product
        .automaton
        .transitions()
        .iter()
        .map(reached)
        .collect())
}

/// For each transition, the number of its edge, if a path could take that twice: the transition
/// lies on a cycle, or another stands for the same edge.
fn edges_met_twice(product: &Product, budget: &Budget) -> Result<Vec<Option<u32>>> {
    let EdgeUses { edges, edge_at } = EdgeUses::of(product, budget)?;
    let components = product.automaton.components(budget)?;
    let mut uses = vec![0u32; edges.len()];
    for &edge in &edge_at {
        uses[edge as usize] += 1;
    }

    let arcs = product.automaton.arcs().zip(edge_at);
    let repeatable = arcs.map(|((state, step), edge)| {
        let is_repeatable = uses[edge as usize] > 1 || components.together(state, step.target);
        is_repeatable.then_some(edge)
    });
    Ok(repeatable.collect())
}
