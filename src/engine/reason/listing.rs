//! Lists the words of a band in order: a best-first search over prefixes, guided by the band's estimate.
//!
//! Each prefix is met once, so words are distinct without a determinized automaton. Equal keys fall in
//! alphabetical order. Where the estimate is exact, the next word costs one expansion for each letter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::band::{Band, Key, Shadowing};
use super::prefix_tree::PrefixTree;
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Entry, State, Vector, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// Rejects a prefix, given its letters from last to first.
pub type Veto<'a> = &'a dyn Fn(&mut dyn Iterator<Item = Letter>) -> bool;

/// How many earlier prefixes are kept for each state to shadow later ones.
const MAX_SHADOWS: usize = 400;

/// Appends the band's first words until `words` holds `limit`. What was found stays if the budget runs out.
pub fn list<B: Band>(
    band: &B,
    limit: usize,
    veto: Option<Veto<'_>>,
    words: &mut Vec<Word>,
    budget: &Budget,
) -> Result<()> {
    Search::new(band, limit.saturating_sub(words.len()), veto).run(words, budget)
}

/// Any word of the band. The search in order finds one soonest; taking the smallest vectors first, which
/// shadow the most, proves soonest that there is none. They take turns.
pub fn any_word<B: Band>(band: &B, budget: &Budget) -> Result<Option<Word>> {
    let mut steps = if band.shadowing() == Shadowing::Never {
        u64::MAX
    } else {
        50_000 + 4 * band.automaton().transitions().len() as u64
    };
    let mut words = Vec::new();
    loop {
        for is_in_order in [true, false] {
            if budget
                .attempt(steps, |budget| {
                    Search {
                        is_in_order,
                        ..Search::new(band, 1, None)
                    }
                    .run(&mut words, budget)
                })?
                .is_some()
            {
                return Ok(words.pop());
            }
        }
        // With no steps to blame, it was memory.
        steps = steps.checked_mul(8).ok_or_else(|| budget.out_of_memory())?;
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Report,
    Expand,
    /// The rest of an expansion whose words of one more letter are dealt with.
    ExpandRest,
}

type Value<B> = <<B as Band>::Algebra as Algebra>::Value;

struct Search<'a, B: Band> {
    band: &'a B,
    wanted: usize,
    veto: Option<Veto<'a>>,
    /// False when any one word will do.
    is_in_order: bool,
    tree: PrefixTree,
    /// The vectors of the expanded prefixes. The others are cheaper to compute again than to keep.
    vectors: Interner<Vector<B::Algebra>>,
    /// For each vector, how many prefixes were expanded with it and the length of the longest.
    visits: Vec<(usize, u32)>,
    shadows: HashMap<(State, Option<Value<B>>), Vec<u32>>,
    later: BinaryHeap<Reverse<(Key, u32, Task)>>,
    /// The tasks whose key is `key`, the alphabetically first on top.
    tied: Vec<(u32, Task)>,
    key: Key,
}

impl<'a, B: Band> Search<'a, B> {
    fn new(band: &'a B, wanted: usize, veto: Option<Veto<'a>>) -> Self {
        Self {
            band,
            wanted,
            veto,
            is_in_order: true,
            tree: PrefixTree::new(),
            vectors: Interner::default(),
            visits: Vec::new(),
            shadows: HashMap::new(),
            later: BinaryHeap::new(),
            tied: vec![(0, Task::Expand)],
            key: (0, 0),
        }
    }

    fn run(mut self, words: &mut Vec<Word>, budget: &Budget) -> Result<()> {
        let outcome = self.work_through(words, budget);
        if budget.check_interrupt().is_err() {
            // Freeing millions of vectors takes a second, and the user is waiting for the prompt.
            let bulk = (self.vectors, self.shadows);
            let _ = std::thread::Builder::new().spawn(move || drop(bulk));
        }
        outcome
    }

    fn work_through(&mut self, words: &mut Vec<Word>, budget: &Budget) -> Result<()> {
        let limit = words.len().saturating_add(self.wanted);
        while words.len() < limit {
            let Some((prefix, task)) = self.next_task(budget)? else {
                break;
            };
            match task {
                Task::Report => words.push(self.tree.word(prefix)),
                Task::Expand => self.expand(prefix, budget)?,
                Task::ExpandRest => self.branch(prefix, true, budget)?,
            }
        }
        Ok(())
    }

    fn next_task(&mut self, budget: &Budget) -> Result<Option<(u32, Task)>> {
        if !self.is_in_order {
            return Ok(self.tied.pop().or_else(|| {
                self.later
                    .pop()
                    .map(|Reverse((_, prefix, task))| (prefix, task))
            }));
        }
        if self.tied.is_empty() {
            let Some(&Reverse((key, ..))) = self.later.peek() else {
                return Ok(None);
            };
            self.key = key;
            while let Some(&Reverse((_, prefix, task))) =
                self.later.peek().filter(|next| next.0.0 == key)
            {
                budget.spend(8)?;
                self.later.pop();
                self.tied.push((prefix, task));
            }
            self.tied
                .sort_unstable_by(|a, b| self.tree.compare(b.0, a.0));
        }
        Ok(self.tied.pop())
    }

    fn schedule(&mut self, prefix: u32, (rank, letters): Key, task: Task) {
        if !self.is_in_order {
            return self.later.push(Reverse(((rank, letters), prefix, task)));
        }
        let key = (
            rank,
            letters.saturating_add(self.tree.nodes[prefix as usize].length),
        );
        if key <= self.key {
            self.tied.push((prefix, task))
        } else {
            self.later.push(Reverse((key, prefix, task)))
        }
    }

    fn expand(&mut self, prefix: u32, budget: &Budget) -> Result<()> {
        let (band, automaton, node) = (
            self.band,
            self.band.automaton(),
            self.tree.nodes[prefix as usize],
        );
        if let Some(veto) = self.veto {
            let mut letters = self.tree.letters_backwards(prefix);
            if veto(&mut letters) {
                return budget.spend(node.length as usize);
            }
        }
        let mut vector = match prefix {
            0 => automaton.start::<B::Algebra>(),
            _ => automaton.step::<B::Algebra>(
                &self.vectors[self.tree.nodes[node.parent as usize].vector as usize],
                node.letter,
                budget,
            )?,
        };
        band.clip(&mut vector);
        let Some(vector) = self.admit(prefix, vector, budget)? else {
            return Ok(());
        };
        let rank = band
            .rank(&automaton.value::<B::Algebra>(&self.vectors[vector]))
            .filter(|_| !node.is_reported);
        if self.is_in_order && self.veto.is_none() && self.key.1 == node.length + 1 {
            // Only words of one more letter are due now, and they need just the transitions that accept.
            let endings = automaton.successors_among::<B::Algebra>(
                &self.vectors[vector],
                |state| automaton.accepts(state),
                budget,
            )?;
            for (letter, mut ending) in endings.into_iter().rev() {
                band.clip(&mut ending);
                if let Some(rank) = band.rank(&automaton.value::<B::Algebra>(&ending)) {
                    let word = self.tree.add(prefix, letter, true);
                    self.schedule(word, (rank, 0), Task::Report);
                }
            }
            self.schedule(prefix, (self.key.0, 2), Task::ExpandRest);
        } else {
            self.branch(prefix, false, budget)?;
        }
        if let Some(rank) = rank {
            self.schedule(prefix, (rank, 0), Task::Report);
        }
        Ok(())
    }

    /// Schedules the prefixes of one more letter. `are_reported` says that as words they are dealt with.
    fn branch(&mut self, prefix: u32, are_reported: bool, budget: &Budget) -> Result<()> {
        let vector = &self.vectors[self.tree.nodes[prefix as usize].vector as usize];
        for (letter, mut next) in self
            .band
            .automaton()
            .successors::<B::Algebra>(vector, budget)?
            .into_iter()
            .rev()
        {
            self.band.clip(&mut next);
            if let Some(estimate) = self.band.estimate(&next) {
                let child = self.tree.add(prefix, letter, are_reported);
                self.schedule(
                    child,
                    if self.is_in_order {
                        estimate
                    } else {
                        (next.len() as u64, estimate.1)
                    },
                    Task::Expand,
                );
            }
        }
        Ok(())
    }

    /// Numbers the vector, unless enough earlier prefixes supply better words than any this one could.
    /// That is what ends a search for a few words, or none, in an infinite language.
    fn admit(
        &mut self,
        prefix: u32,
        vector: Vector<B::Algebra>,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        let length = self.tree.nodes[prefix as usize].length;
        let earlier = self
            .vectors
            .get_index_of(&vector)
            .map(|known| self.visits[known]);
        if self.veto.is_none() {
            if earlier.is_some_and(|(count, longest)| {
                count >= self.wanted && (longest <= length || !self.is_in_order)
            }) {
                return Ok(None);
            }
            if self.band.shadowing() != Shadowing::Never
                && self.wanted <= MAX_SHADOWS
                && !self.cast_shadows(prefix, &vector, budget)?
            {
                return Ok(None);
            }
        }
        let index = self.vectors.insert_full(vector).0;
        self.visits.resize(self.vectors.len(), (0, 0));
        self.visits[index] = (self.visits[index].0 + 1, self.visits[index].1.max(length));
        self.tree.nodes[prefix as usize].vector = index as u32;
        Ok(Some(index))
    }

    /// Registers the prefix under each promising entry that is not yet in shadow; false if there is none.
    fn cast_shadows(
        &mut self,
        prefix: u32,
        vector: &[Entry<B::Algebra>],
        budget: &Budget,
    ) -> Result<bool> {
        let mut is_needed = false;
        for entry in vector
            .iter()
            .filter(|entry| self.band.estimate(std::slice::from_ref(entry)).is_some())
        {
            let weight =
                (self.band.shadowing() == Shadowing::ByStateAndWeight).then(|| entry.1.clone());
            let earlier = self.shadows.entry((entry.0, weight)).or_default();
            budget.spend(4 + earlier.len())?;
            let shadows = |&&other: &&u32| {
                let theirs = &self.vectors[self.tree.nodes[other as usize].vector as usize];
                let no_cheaper = |their: &Entry<B::Algebra>| {
                    vector
                        .binary_search_by_key(&their.0, |our| our.0)
                        .is_ok_and(|at| vector[at].1 <= their.1)
                };
                theirs.len() <= vector.len()
                    && theirs.iter().all(no_cheaper)
                    && (!self.is_in_order || self.tree.precedes(other, prefix))
            };
            if earlier.iter().filter(shadows).take(self.wanted).count() < self.wanted {
                is_needed = true;
                if earlier.len() < MAX_SHADOWS {
                    earlier.push(prefix);
                }
            }
        }
        Ok(is_needed)
    }
}
