//! The paths themselves. With a letter of its own on each transition, paths are words and list like them.
//!
//! The product must come from an unambiguous query automaton, or a path would appear once for each run.

use super::band::Bounds;
use super::census::Count;
use super::sphere::Sphere;
use crate::engine::algebra::Natural;
use crate::engine::automaton::{Components, State, Transition, Word};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

#[derive(Debug)]
pub struct Path {
    pub word: Word,
    pub nodes: Vec<NodeId>,
    pub weight: Natural,
}

#[derive(Debug)]
pub struct Paths {
    pub count: Count,
    pub rows: Vec<Path>,
    pub cut_short: bool,
}

/// The first `limit` paths, and how many there are. With `simple`, only those that repeat no node.
pub fn paths(product: &Product, simple: bool, limit: usize, budget: &Budget) -> Result<Paths> {
    let (automaton, nodes) = (&product.automaton, &product.nodes);
    let target = automaton
        .states()
        .find(|&state| automaton.accepts(state))
        .map(|state| nodes[state]);
    let mut position = 0;
    let numbered = automaton.rewritten(automaton.reading, budget, |state, step| {
        position += 1;
        let (from, to) = (nodes[state], nodes[step.target]);
        let must_repeat = from == to || to == nodes[0] || Some(from) == target;
        (!simple || !must_repeat).then_some(Transition {
            letter: Letter(position - 1),
            ..step
        })
    })?;
    let (numbered, _) = numbered.trimmed_pair(budget)?;
    let step = |letter: Letter| automaton.transitions()[letter.0 as usize];
    let arrival = |letter: Letter| nodes[step(letter).target];

    let repeatable = if simple {
        repeatable_nodes(product, budget)?
    } else {
        Interner::default()
    };
    let repeats = |letters: &mut dyn Iterator<Item = Letter>| {
        let mut arrivals = letters.map(arrival);
        arrivals.next().is_some_and(|last| {
            repeatable.contains(&last) && arrivals.any(|earlier| earlier == last)
        })
    };
    let count = match repeatable.is_empty() {
        true => Count::Exact(numbered.count_runs(budget)?),
        false => count_simple(
            &numbered,
            |letter| repeatable.get_index_of(&arrival(letter)),
            repeatable.len(),
            budget,
        )?,
    };
    let wanted = count.rows_for(limit)?;
    let veto = (!repeatable.is_empty()).then_some(&repeats as _);
    let listing =
        Sphere::new(&numbered, &Bounds::ALL, budget)?.first_words_unless(veto, wanted, budget)?;
    let mut rows = Vec::new();
    for positions in &listing.words {
        let word = positions
            .iter()
            .map(|&letter| step(letter).letter)
            .collect();
        let nodes = [nodes[0]]
            .into_iter()
            .chain(positions.iter().map(|&letter| arrival(letter)))
            .collect();
        rows.push(Path {
            word,
            nodes,
            weight: numbered.natural_weigh(positions, budget)?,
        });
    }
    Ok(Paths {
        count: count.having_seen(rows.len(), rows.len() < limit && !listing.cut_short),
        rows,
        cut_short: listing.cut_short,
    })
}

/// The nodes that a path of this product could pass twice.
fn repeatable_nodes(product: &Product, budget: &Budget) -> Result<Interner<NodeId>> {
    let nodes: Interner<NodeId> = product.nodes.iter().copied().collect();
    let index: Vec<u32> = product
        .nodes
        .iter()
        .filter_map(|node| Some(nodes.get_index_of(node)? as u32))
        .collect();
    let mut onward = vec![Vec::new(); nodes.len()];
    for (state, step) in product.automaton.arcs() {
        budget.spend(1)?;
        onward[index[state] as usize].push(index[step.target]);
    }
    let components = Components::find(
        nodes.len(),
        |node| onward[node as usize].iter().copied(),
        budget,
    )?;
    Ok((0..nodes.len())
        .filter(|&node| components.on_cycle(node as u32))
        .map(|node| nodes[node])
        .collect())
}

/// Counting simple paths is #P-hard, so this walks them one by one for as long as the allowance lasts.
fn count_simple(
    automaton: &crate::engine::automaton::Automaton,
    slot: impl Fn(Letter) -> Option<usize>,
    slots: usize,
    budget: &Budget,
) -> Result<Count> {
    let mut count = 0;
    let finished = budget.attempt(4 * budget.extras_allowance(), |budget| {
        let mut on_path = vec![false; slots];
        let mut enter = |state: State, held: Option<usize>| {
            count += u64::from(automaton.accepts(state));
            (automaton.from(state).iter(), held)
        };
        let mut stack: Vec<_> = automaton
            .states()
            .take(1)
            .map(|start| enter(start, None))
            .collect();
        while let Some((onward, held)) = stack.last_mut() {
            budget.spend(1)?;
            match onward.next().map(|step| (step.target, slot(step.letter))) {
                Some((_, Some(node))) if on_path[node] => {}
                Some((state, node)) => {
                    node.into_iter().for_each(|node| on_path[node] = true);
                    stack.push(enter(state, node));
                }
                None => {
                    held.iter().for_each(|&node| on_path[node] = false);
                    stack.pop();
                }
            }
        }
        Ok(())
    })?;
    let least = Natural::Small(count);
    Ok(if finished.is_some() {
        Count::Exact(least)
    } else {
        Count::AtLeast {
            least,
            finite: true,
        }
    })
}
