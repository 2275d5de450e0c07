//! Breadth-first search over words, with a vector for each side: exact, or rounded against the claim.

use hashbrown::HashMap;

use super::Finding;
use super::runs::{Pushed, round_against};
use crate::engine::algebra::{Algebra, Multiplicity, Natural, Paper, Semiring, Tropical};
use crate::engine::automaton::{Automaton, Entry, SearchTree, State, Vector, Word};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// How many earlier pairs with the same states of B a new one is held against.
const MAX_RIVALS: usize = 64;

/// Finds a shortest witness, or proves the claim if the pairs run out. `checked` is raised to the length reached.
pub fn exact<A: Paper>(
    a: &Automaton,
    b: &Automaton,
    checked: &mut usize,
    budget: &Budget,
) -> Result<Finding> {
    let mut overflowed = false;
    let mark = Natural::Small(crate::support::decimal::OVERFLOWED);
    let watch = |_: &mut Vector<A>, theirs: &mut Vector<A>| {
        overflowed |= A::SEMIRING == Semiring::Tropical
            && theirs.iter().any(|entry| A::to_natural(&entry.1) == mark);
    };
    Ok(
        match search::<A>(
            a,
            b,
            [a.start::<A>(), b.start::<A>()],
            watch,
            checked,
            budget,
        )? {
            Some(word) => Finding::Suspect(word),
            None if overflowed => Finding::Spent,
            None => Finding::Proved,
        },
    )
}

/// Both vectors less B's least cost; A's are rounded up and B's down. It wins on large graphs with few labels.
pub fn rounded_costs(pushed: &Pushed, cap: u64, budget: &Budget) -> Result<Option<Word>> {
    let round = |ours: &mut Vector<Tropical>, theirs: &mut Vector<Tropical>| {
        let paid = theirs.iter().map(|entry| entry.1 - cap).min().unwrap_or(0);
        round_against(ours, paid, cap);
        theirs
            .iter_mut()
            .for_each(|(_, cost)| *cost = (*cost - paid).min(2 * cap));
    };
    search::<Tropical>(
        &pushed.a,
        &pushed.b,
        [pushed.start(cap), vec![(State::START, cap)]],
        round,
        &mut 0,
        budget,
    )
}

/// A's counts stop at `cap` and B's past it become infinite. Once the cap passes the bound of either side, nothing is lost.
pub fn capped_counts(
    a: &Automaton,
    b: &Automaton,
    cap: &Natural,
    budget: &Budget,
) -> Result<Option<Word>> {
    let round = |ours: &mut Vector<Multiplicity>, theirs: &mut Vector<Multiplicity>| {
        ours.iter_mut()
            .filter(|entry| entry.1 > *cap)
            .for_each(|entry| entry.1 = cap.clone());
        theirs
            .iter_mut()
            .filter(|entry| entry.1 > *cap)
            .for_each(|entry| entry.1 = Natural::Infinite);
    };
    search::<Multiplicity>(
        a,
        b,
        [a.start::<Multiplicity>(), b.start::<Multiplicity>()],
        round,
        &mut 0,
        budget,
    )
}

fn search<A: Paper>(
    a: &Automaton,
    b: &Automaton,
    start: [Vector<A>; 2],
    mut round: impl FnMut(&mut Vector<A>, &mut Vector<A>),
    checked: &mut usize,
    budget: &Budget,
) -> Result<Option<Word>> {
    let refutes =
        |[ours, theirs]: &[Vector<A>; 2]| !A::no_worse(&a.value::<A>(ours), &b.value::<A>(theirs));
    if refutes(&start) {
        return Ok(Some(Vec::new()));
    }
    // A pair's number is its place in the tree, whose items are the lengths of the words.
    let (mut pairs, mut tree) = (Interner::from_iter([start]), SearchTree::new(0));
    let mut rivals: HashMap<Vec<State>, Vec<usize>> = HashMap::new();
    while let Some((index, &length)) = tree.advance() {
        *checked = (*checked).max(length + 1);
        for (letter, mut theirs) in b.successors::<A>(&pairs[index][1], budget)? {
            let mut ours = a.step::<A>(&pairs[index][0], letter, budget)?;
            round(&mut ours, &mut theirs);
            let pair = [ours, theirs];
            if refutes(&pair) {
                return Ok(Some([tree.word(index), vec![letter]].concat()));
            }
            let earlier = rivals
                .entry(pair[1].iter().map(|entry| entry.0).collect())
                .or_default();
            let recent = &earlier[earlier.len().saturating_sub(MAX_RIVALS)..];
            budget.spend(16 + 2 * recent.len())?;
            let is_harder = |&other: &usize| {
                covers::<A>(&pair[0], &pairs[other][0]) && covers::<A>(&pairs[other][1], &pair[1])
            };
            if !recent.iter().any(is_harder) && pairs.insert(pair) {
                earlier.push(tree.push(index, letter, length + 1));
            }
        }
    }
    Ok(None)
}

/// Whether `strong` is no worse than `weak` at every state.
fn covers<A: Paper>(strong: &[Entry<A>], weak: &[Entry<A>]) -> bool {
    let mut ours = strong.iter();
    weak.iter().all(|(state, value)| {
        ours.find(|entry| entry.0 >= *state)
            .is_some_and(|entry| entry.0 == *state && A::no_worse(&entry.1, value))
    })
}
