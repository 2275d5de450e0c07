//! The antichain search (De Wulf, Doyen, Henzinger and Raskin, 2006); exponential at worst.
//!
//! It follows each run of B, and sets against it A's *position*: all that A's runs have come to on
//! the same word. Each state of B keeps only the positions that are hardest for A, since whatever
//! refutes the claim after an easier one does so after a harder one too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::automaton::{Automaton, SearchTree, State, Transition, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How A answers a run of B.
pub trait Defence {
    /// What A's runs have come to, beside one run of B.
    type Position;

    /// The position after A has read one more letter, and B has yet to move.
    fn read(
        &mut self,
        position: &Self::Position,
        letter: Letter,
        budget: &Budget,
    ) -> Result<Self::Position>;

    /// The position once B has read that letter too, by `step`.
    fn after(
        &self,
        position: &Self::Position,
        step: &Transition,
        budget: &Budget,
    ) -> Result<Self::Position>;

    /// A word from `state` of B that A cannot match. There must be one if the empty word is such.
    fn refuting_ending(
        &self,
        position: &Self::Position,
        state: State,
        budget: &Budget,
    ) -> Result<Option<Word>>;

    /// Whether every ending that A cannot match from `other`, it cannot match from `position`.
    fn is_as_hard(&self, position: &Self::Position, other: &Self::Position) -> bool;

    /// The states of A in a position. Only one with a subset of them can be as hard.
    fn outline(&self, position: &Self::Position) -> Outline;

    /// The steps that it takes to hold a position against so many others.
    fn effort(&self, position: &Self::Position, rivals: usize) -> usize;

    /// In [`Order::SmallestSet`], a lower rank goes first, whatever the sizes.
    fn rank(&self, _position: &Self::Position) -> u64 {
        0
    }
}

/// Which position is expanded next. Each order finds witnesses that the other is slow to reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    ShortestWord,
    SmallestSet,
}

/// Enough of a set of states to rule out most subset tests at once.
#[derive(Debug, Clone, Copy)]
#[repr(Rust, packed(4))]
pub struct Outline {
    /// A bit for each state, modulo 64.
    signature: u64,
    size: u32,
}

/// A word of `b` that the defence cannot match from `start`; `None` if there is no such word.
///
/// `b` must have some word.
pub fn search<D: Defence>(
    b: &Automaton,
    mut defence: D,
    start: D::Position,
    order: Order,
    budget: &Budget,
) -> Result<Option<Word>> {
    if let Some(word) = defence.refuting_ending(&start, State::START, budget)? {
        return Ok(Some(word));
    }

    let mut frontier = Frontier::new(b, start, order);
    while let Some(index) = frontier.pop() {
        for steps in b.by_letter(frontier.tree[index].state) {
            let letter = steps[0].letter;
            let read = defence.read(&frontier.tree[index].position, letter, budget)?;

            for step in steps {
                let position = defence.after(&read, step, budget)?;
                if let Some(ending) = defence.refuting_ending(&position, step.target, budget)? {
                    let word = [frontier.tree.word(index), vec![letter], ending].concat();
                    return Ok(Some(word));
                }
                frontier.offer(&defence, index, step, position, budget)?;
            }
        }
    }
    Ok(None)
}

impl Outline {
    /// The outline of some distinct states.
    pub fn of(states: impl ExactSizeIterator<Item = State>) -> Self {
        let size = states.len() as u32;
        let signature = states.fold(0, |bits, state| bits | 1 << (state.get() % 64));
        Self { signature, size }
    }

    #[inline]
    fn may_be_within(self, other: Self) -> bool {
        self.signature & !other.signature == 0 && self.size <= other.size
    }
}

/// All that the search has kept, and what of it is yet to be expanded.
struct Frontier<Position> {
    tree: SearchTree<Contest<Position>>,
    /// For each state of B, its hardest positions.
    antichains: Vec<Vec<Rival>>,
    queue: BinaryHeap<Reverse<Turn>>,
    /// For each place in the tree, whether a harder position was found later.
    is_superseded: Vec<bool>,
    order: Order,
}

/// Where a run of B is, and A's position beside it.
struct Contest<Position> {
    state: State,
    position: Position,
}

/// A member of an antichain.
struct Rival {
    outline: Outline,
    place: u32,
}

/// A place in the tree, sorted by when it is to be expanded.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    rank: u64,
    size: u32,
    place: u32,
}

impl<Position> Frontier<Position> {
    fn new(b: &Automaton, start: Position, order: Order) -> Self {
        let root = Contest {
            state: State::START,
            position: start,
        };
        Self {
            tree: SearchTree::new(root),
            antichains: b.states().map(|_| Vec::new()).collect(),
            queue: BinaryHeap::from([Reverse(Turn::default())]),
            is_superseded: vec![false],
            order,
        }
    }

    /// The next place in the tree to expand.
    fn pop(&mut self) -> Option<usize> {
        loop {
            let Reverse(turn) = self.queue.pop()?;
            let place = turn.place as usize;
            // Breadth-first, an easier position is still expanded: it came by a shorter word.
            if self.order == Order::ShortestWord || !self.is_superseded[place] {
                return Some(place);
            }
        }
    }

    /// Keeps the position that `step` leads to from `parent`, unless one as hard is known.
    #[inline]
    fn offer<D: Defence<Position = Position>>(
        &mut self,
        defence: &D,
        parent: usize,
        step: &Transition,
        position: Position,
        budget: &Budget,
    ) -> Result<()> {
        let outline = defence.outline(&position);
        let antichain = &mut self.antichains[step.target];
        let position_of = |rival: &Rival| &self.tree[rival.place as usize].position;
        budget.spend(defence.effort(&position, antichain.len()))?;

        let is_as_hard = |rival: &Rival| {
            rival.outline.may_be_within(outline)
                && defence.is_as_hard(position_of(rival), &position)
        };
        if antichain.iter().any(is_as_hard) {
            return Ok(());
        }

        antichain.retain(|rival| {
            let is_easier = outline.may_be_within(rival.outline)
                && defence.is_as_hard(&position, position_of(rival));
            if is_easier {
                self.is_superseded[rival.place as usize] = true;
            }
            !is_easier
        });

        let (rank, size) = match self.order {
            Order::ShortestWord => (0, 0),
            Order::SmallestSet => (defence.rank(&position), outline.size),
        };
        let state = step.target;
        let contest = Contest { state, position };
        let place = self.tree.push(parent, step.letter, contest) as u32;
        antichain.push(Rival { outline, place });
        self.is_superseded.push(false);
        self.queue.push(Reverse(Turn { rank, size, place }));
        Ok(())
    }
}
