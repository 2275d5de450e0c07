//! The search over prefixes.

use hashbrown::HashMap;

use super::Veto;
use super::agenda::{Action, Agenda, ListingOrder, Task};
use super::prefix_tree::{PrefixId, PrefixTree};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Entry, State, Vector, Word};
use crate::engine::reason::dfa::{LazyDfa, ListingKey, Shadowing};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// How many earlier prefixes are kept for each state to shadow later ones.
const MAX_SHADOWS: usize = 400;

/// A state, and its value where that must be shared too.
type SharedEntry<B> = (State, Option<<<B as LazyDfa>::Algebra as Algebra>::Value>);

pub struct PrefixSearch<'a, B: LazyDfa> {
    dfa: &'a B,
    wanted: usize,
    veto: Option<Veto<'a>>,
    tree: PrefixTree,
    agenda: Agenda<B::Rank>,
    /// The vectors of the expanded prefixes. The others are cheaper to compute again than to keep.
    vectors: Interner<Vector<B::Algebra>>,
    visits: Vec<Visits>,
    /// The expanded prefixes that may shadow later ones, under the entries that they could share.
    shadows: HashMap<SharedEntry<B>, Vec<PrefixId>>,
}

/// The prefixes that were expanded with one vector.
#[derive(Debug, Clone, Copy, Default)]
struct Visits {
    count: usize,
    longest: u32,
}

impl<'a, B: LazyDfa> PrefixSearch<'a, B> {
    pub fn new(dfa: &'a B, order: ListingOrder, wanted: usize, veto: Option<Veto<'a>>) -> Self {
        Self {
            dfa,
            wanted,
            veto,
            tree: PrefixTree::new(),
            agenda: Agenda::new(order),
            vectors: Interner::default(),
            visits: Vec::new(),
            shadows: HashMap::new(),
        }
    }

    /// Appends the words that are wanted, or all if there are fewer.
    pub fn run(mut self, words: &mut Vec<Word>, budget: &Budget) -> Result<()> {
        let outcome = self.work_through_agenda(words, budget);
        if budget.check_interrupt().is_err() {
            // Freeing millions of vectors takes a second, and the caller is waiting to go on.
            let bulk = (self.vectors, self.shadows);
            let _ = std::thread::Builder::new().spawn(move || drop(bulk));
        }
        outcome
    }

    fn work_through_agenda(&mut self, words: &mut Vec<Word>, budget: &Budget) -> Result<()> {
        let limit = words.len().saturating_add(self.wanted);
        while words.len() < limit
            && let Some(Task { prefix, action }) = self.agenda.next(&self.tree, budget)?
        {
            match action {
                Action::Report => words.push(self.tree.word(prefix)),
                Action::Expand => self.expand(prefix, budget)?,
                Action::ExpandRest => self.branch(prefix, true, budget)?,
            }
        }
        Ok(())
    }

    fn expand(&mut self, prefix: PrefixId, budget: &Budget) -> Result<()> {
        let node = self.tree[prefix];
        if let Some(veto) = self.veto
            && veto(&mut self.tree.letters_backwards(prefix))
        {
            return budget.spend(node.length as usize);
        }
        let vector = self.compute_vector(prefix, budget)?;
        if self.is_needless(prefix, &vector, budget)? {
            return Ok(());
        }
        let own_rank = self.dfa.rank_of(&vector).filter(|_| !node.is_reported);
        self.keep(prefix, vector);

        // When only words of one more letter are due, they need just the transitions that accept.
        match self.agenda.current() {
            Some(due) if self.veto.is_none() && due.letters == node.length + 1 => {
                let rest = ListingKey {
                    rank: due.rank.clone(),
                    letters: 2,
                };
                self.end_with_one_letter(prefix, budget)?;
                self.schedule(prefix, Action::ExpandRest, rest, 0);
            }
            _ => self.branch(prefix, false, budget)?,
        }
        if let Some(rank) = own_rank {
            self.schedule_report(prefix, rank);
        }
        Ok(())
    }

    /// Schedules the words of one more letter.
    fn end_with_one_letter(&mut self, prefix: PrefixId, budget: &Budget) -> Result<()> {
        let automaton = self.dfa.automaton();
        let accepts = |state: State| automaton.accepts(state);
        let endings =
            automaton.successors_among::<B::Algebra>(self.vector_of(prefix), accepts, budget)?;
        for (letter, mut ending) in endings.into_iter().rev() {
            self.dfa.clip(&mut ending);
            if let Some(rank) = self.dfa.rank_of(&ending) {
                let word = self.tree.add(prefix, letter, true);
                self.schedule_report(word, rank);
            }
        }
        Ok(())
    }

    /// Schedules the prefixes of one more letter. `are_reported` says that as words they are dealt with.
    fn branch(&mut self, prefix: PrefixId, are_reported: bool, budget: &Budget) -> Result<()> {
        let automaton = self.dfa.automaton();
        let successors = automaton.successors::<B::Algebra>(self.vector_of(prefix), budget)?;
        for (letter, mut next) in successors.into_iter().rev() {
            self.dfa.clip(&mut next);
            if let Some(estimate) = self.dfa.estimate(&next) {
                let child = self.tree.add(prefix, letter, are_reported);
                self.schedule(child, Action::Expand, estimate, next.len());
            }
        }
        Ok(())
    }

    fn schedule_report(&mut self, word: PrefixId, rank: B::Rank) {
        self.schedule(word, Action::Report, ListingKey { rank, letters: 0 }, 0);
    }

    fn schedule(
        &mut self,
        prefix: PrefixId,
        action: Action,
        estimate: ListingKey<B::Rank>,
        size: usize,
    ) {
        let task = Task { prefix, action };
        self.agenda.schedule(task, estimate, size, &self.tree);
    }

    fn compute_vector(&self, prefix: PrefixId, budget: &Budget) -> Result<Vector<B::Algebra>> {
        if prefix == PrefixId::ROOT {
            return Ok(self.dfa.start());
        }
        let node = self.tree[prefix];
        let before = self.vector_of(node.parent);
        let mut vector = (self.dfa.automaton()).step::<B::Algebra>(before, node.letter, budget)?;
        self.dfa.clip(&mut vector);
        Ok(vector)
    }

    /// The vector of a prefix that was expanded.
    fn vector_of(&self, prefix: PrefixId) -> &[Entry<B::Algebra>] {
        &self.vectors[self.tree[prefix].vector as usize]
    }

    fn keep(&mut self, prefix: PrefixId, vector: Vector<B::Algebra>) {
        let (index, _) = self.vectors.insert_full(vector);
        self.tree[prefix].vector = index as u32;
        self.visits.resize(self.vectors.len(), Visits::default());
        let visits = &mut self.visits[index];
        visits.count += 1;
        visits.longest = visits.longest.max(self.tree[prefix].length);
    }

    /// Whether enough earlier prefixes supply better words than any that this one could.
    /// That is what ends a search for a few words, or none, in an infinite language.
    fn is_needless(
        &mut self,
        prefix: PrefixId,
        vector: &Vector<B::Algebra>,
        budget: &Budget,
    ) -> Result<bool> {
        // A veto may reject the words of those earlier prefixes and spare the words of this one.
        if self.veto.is_some() {
            return Ok(false);
        }
        if let Some(index) = self.vectors.get_index_of(vector) {
            let earlier = self.visits[index];
            let are_no_longer = earlier.longest <= self.tree[prefix].length;
            if earlier.count >= self.wanted && (are_no_longer || !self.is_in_order()) {
                return Ok(true);
            }
        }
        if self.dfa.shadowing() == Shadowing::Never || self.wanted > MAX_SHADOWS {
            return Ok(false);
        }
        Ok(!self.cast_shadows(prefix, vector, budget)?)
    }

    /// Registers the prefix under each promising entry that is not yet in shadow; false if none is.
    fn cast_shadows(
        &mut self,
        prefix: PrefixId,
        vector: &[Entry<B::Algebra>],
        budget: &Budget,
    ) -> Result<bool> {
        let mut is_needed = false;
        for entry in vector {
            if self.dfa.estimate(std::slice::from_ref(entry)).is_none() {
                continue;
            }
            let (state, value) = entry;
            let shares_value = self.dfa.shadowing() == Shadowing::ByStateAndWeight;
            let shared = (*state, shares_value.then(|| value.clone()));

            let earlier = self.shadows.get(&shared).map_or(&[][..], Vec::as_slice);
            budget.spend(4 + earlier.len())?;
            let shadowing =
                (earlier.iter()).filter(|&&other| self.overshadows(other, prefix, vector));
            if shadowing.take(self.wanted).count() < self.wanted {
                is_needed = true;
                if earlier.len() < MAX_SHADOWS {
                    self.shadows.entry(shared).or_default().push(prefix);
                }
            }
        }
        Ok(is_needed)
    }

    /// Whether `earlier` reaches only states of `vector`, none more strongly, and comes first.
    fn overshadows(
        &self,
        earlier: PrefixId,
        prefix: PrefixId,
        vector: &[Entry<B::Algebra>],
    ) -> bool {
        let is_matched = |(state, theirs): &Entry<B::Algebra>| {
            let place = vector.binary_search_by_key(state, |(state, _)| *state);
            place.is_ok_and(|place| {
                let (_, ours) = &vector[place];
                B::Algebra::no_worse(ours, theirs)
            })
        };
        let their_vector = self.vector_of(earlier);
        their_vector.len() <= vector.len()
            && their_vector.iter().all(is_matched)
            && (!self.is_in_order() || self.tree.precedes(earlier, prefix))
    }

    fn is_in_order(&self) -> bool {
        self.agenda.order() == ListingOrder::ByKey
    }
}
