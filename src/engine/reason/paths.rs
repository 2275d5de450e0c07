//! The paths themselves. With a letter of its own on each transition, paths are words and list like them.
//!
//! The product must come from an unambiguous query automaton, or a path would appear once for each run.

use std::slice::Iter;

use super::listing::{ListWords, Veto};
use super::tally::Tally;
use crate::engine::automaton::{Automaton, Components, State, Transition};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;
use crate::support::number::Natural;

/// Which paths are asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathKind {
    /// Every path, however often it passes a node or an edge.
    All,
    /// Those that repeat no node.
    Simple,
}

/// The first paths of a pair, and how many there are.
#[derive(Debug)]
pub struct PathListing {
    pub count: Tally,
    /// Each as the transitions that it takes in the product.
    pub runs: Vec<Vec<Transition>>,
    /// Whether the search ran out before the limit was reached or the paths ended.
    pub cut_short: bool,
}

/// The first `limit` paths, in the order in which `list_words` gives words.
pub fn paths(
    product: &Product,
    kind: PathKind,
    limit: usize,
    list_words: ListWords,
    budget: &Budget,
) -> Result<PathListing> {
    let lettered = with_a_letter_each(product, kind, budget)?;
    let transition = |letter: Letter| product.automaton.transitions()[letter.0 as usize];

    let repeatable = match kind {
        PathKind::All => Interner::default(),
        PathKind::Simple => repeatable_nodes(product, budget)?,
    };
    // Where a transition arrives, by the node's number among the repeatable ones.
    let arrival =
        |letter: Letter| repeatable.get_index_of(&product.nodes[transition(letter).target]);
    let repeats = |letters_backwards: &mut dyn Iterator<Item = Letter>| {
        let mut arrivals = letters_backwards.map(arrival);
        let last = arrivals.next().flatten();
        last.is_some() && arrivals.any(|earlier| earlier == last)
    };
    let veto = (!repeatable.is_empty()).then_some(&repeats as Veto<'_>);

    let count = match veto {
        None => Tally::Exact(lettered.count_runs(budget)?),
        Some(_) => count_simple(&lettered, &arrival, repeatable.len(), budget)?,
    };
    let listing = list_words(&lettered, veto, count.rows_for(limit)?, budget)?;
    let runs: Vec<Vec<Transition>> = (listing.words.into_iter())
        .map(|word| word.into_iter().map(transition).collect())
        .collect();

    let are_all = runs.len() < limit && !listing.cut_short;
    Ok(PathListing {
        count: count.having_seen(runs.len(), are_all),
        runs,
        cut_short: listing.cut_short,
    })
}

/// The product with each transition's position as its letter, less those that no wanted path takes.
fn with_a_letter_each(product: &Product, kind: PathKind, budget: &Budget) -> Result<Automaton> {
    let automaton = &product.automaton;
    let node_of = |state: State| product.nodes[state];
    let source = automaton.start_state().map(node_of);
    let target = automaton.accepting_states().next().map(node_of);

    let mut positions = 0..;
    let lettered = automaton.rewritten(automaton.reading, budget, |state, step| {
        let letter = Letter(positions.next()?);
        let from = node_of(state);
        let to = node_of(step.target);
        let must_repeat = from == to || Some(to) == source || Some(from) == target;
        let is_wanted = kind == PathKind::All || !must_repeat;
        is_wanted.then_some(Transition { letter, ..step })
    })?;
    Ok(lettered.trimmed(budget)?.automaton)
}

/// The nodes that a path of this product could pass twice.
fn repeatable_nodes(product: &Product, budget: &Budget) -> Result<Interner<NodeId>> {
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

    let on_cycles = (0u32..)
        .zip(nodes)
        .filter(|&(vertex, _)| components.on_cycle(vertex));
    Ok(on_cycles.map(|(_, node)| node).collect())
}

/// A state on the path that is being walked.
struct Frame<'a> {
    untried: Iter<'a, Transition>,
    /// The repeatable node that it holds, if any.
    node: Option<usize>,
}

/// Counting simple paths is #P-hard, so this walks them one by one while the allowance lasts.
fn count_simple(
    automaton: &Automaton,
    arrival: &dyn Fn(Letter) -> Option<usize>,
    repeatable_nodes: usize,
    budget: &Budget,
) -> Result<Tally> {
    let mut count = 0;
    let mut enter = |state: State, node: Option<usize>| {
        count += u64::from(automaton.accepts(state));
        let untried = automaton.from(state).iter();
        Frame { untried, node }
    };

    let finished = budget.attempt(4 * budget.extras_allowance(), |budget| {
        let mut is_on_path = vec![false; repeatable_nodes];
        let mut stack = Vec::from_iter(automaton.start_state().map(|start| enter(start, None)));
        while let Some(frame) = stack.last_mut() {
            budget.spend(1)?;
            let Some(step) = frame.untried.next() else {
                if let Some(node) = frame.node {
                    is_on_path[node] = false;
                }
                stack.pop();
                continue;
            };
            let node = arrival(step.letter);
            if let Some(node) = node
                && std::mem::replace(&mut is_on_path[node], true)
            {
                continue;
            }
            stack.push(enter(step.target, node));
        }
        Ok(())
    })?;

    let least = Natural::Small(count);
    Ok(match finished {
        Some(()) => Tally::Exact(least),
        None => Tally::AtLeast {
            least,
            finite: true,
        },
    })
}
