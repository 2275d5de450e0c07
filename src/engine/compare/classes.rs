//! Groups languages that are equal, with as few whole comparisons as can be.
//!
//! Equal languages have the same first words, so only those with one fingerprint are compared. The
//! order is sifted the same way: a class is not above another if it is weaker on one of that one's
//! samples.

use hashbrown::HashMap;

use super::ranking::rank;
use super::rounds::settle;
use super::{Claim, Classes, Methods, Outcome};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, Word};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

const FINGERPRINT_WORDS: usize = 6;

/// Lists up to so many words of a language, the same ones for any two languages that are equal.
pub type FirstWords<'a> = &'a dyn Fn(&Automaton, usize, &Budget) -> Result<Vec<Word>>;

/// See [`Proofs::classes`](super::Proofs::classes).
pub(super) fn classify<A: Algebra>(
    languages: &[&Automaton],
    first_words: FirstWords<'_>,
    methods: fn() -> Methods<A>,
    budget: &Budget,
) -> Result<Classes> {
    let mut sorter = Sorter {
        classes: Vec::new(),
        words: Interner::default(),
        spare_steps: budget.extras_allowance().saturating_mul(40),
        methods,
        budget,
    };
    let mut members: Vec<Vec<usize>> = Vec::new();
    let mut by_fingerprint: HashMap<Vec<SampleWord<A::Value>>, Vec<usize>> = HashMap::new();

    for (number, &automaton) in languages.iter().enumerate() {
        // Grouping is the first half of the work, and ranking the second.
        budget.report_progress(number as u64, 2 * languages.len() as u64);
        let words = first_words(automaton, FINGERPRINT_WORDS, budget)?;
        let fingerprint = sorter.samples(automaton, words)?;
        let alike = by_fingerprint.entry(fingerprint.clone()).or_default();

        let class = sorter.place(automaton, fingerprint, alike)?;
        if class == members.len() {
            alike.push(class);
            members.push(Vec::new());
        }
        members[class].push(number);
    }

    rank(members, &mut |a, b| sorter.holds(a, b), budget)
}

struct Sorter<'a, A: Algebra> {
    classes: Vec<FormingClass<'a, A>>,
    /// The words of all samples.
    words: Interner<Word>,
    /// What the comparisons may take in all, beyond a glance at each. It follows the timeout.
    spare_steps: u64,
    methods: fn() -> Methods<A>,
    budget: &'a Budget,
}

struct FormingClass<'a, A: Algebra> {
    /// That of its first member.
    automaton: &'a Automaton,
    /// Its first words, and the witnesses found since.
    samples: Vec<SampleWord<A::Value>>,
    /// What the words of other classes' samples weigh here.
    weights: HashMap<usize, A::Value>,
}

/// A word of a class, by its number, and its weight there.
#[derive(Clone, PartialEq, Eq, Hash)]
struct SampleWord<Value> {
    word: usize,
    weight: Value,
}

impl<'a, A: Algebra> Sorter<'a, A> {
    fn samples(
        &mut self,
        language: &Automaton,
        words: Vec<Word>,
    ) -> Result<Vec<SampleWord<A::Value>>> {
        let mut samples = Vec::new();
        for word in words {
            let weight = language.weigh::<A>(&word, self.budget)?;
            samples.push(self.sample(word, weight));
        }
        Ok(samples)
    }

    fn sample(&mut self, word: Word, weight: A::Value) -> SampleWord<A::Value> {
        let (word, _) = self.words.insert_full(word);
        SampleWord { word, weight }
    }

    /// The class of a language: one of `alike` if it is proved equal to that, or else a new one.
    fn place(
        &mut self,
        automaton: &'a Automaton,
        samples: Vec<SampleWord<A::Value>>,
        alike: &[usize],
    ) -> Result<usize> {
        let newest = self.classes.len();
        self.classes.push(FormingClass {
            automaton,
            samples,
            weights: HashMap::new(),
        });

        for &other in alike {
            if self.passes_samples(other, newest)?
                && self.holds(newest, other)? == Some(true)
                && self.holds(other, newest)? == Some(true)
            {
                self.classes.pop();
                return Ok(other);
            }
        }
        Ok(newest)
    }

    /// Whether class `a` is the same as class `b` or stronger; `None` if that stays open.
    fn holds(&mut self, a: usize, b: usize) -> Result<Option<bool>> {
        if !self.passes_samples(a, b)? {
            return Ok(Some(false));
        }
        let Some(outcome) = self.compare(a, b)? else {
            return Ok(None);
        };

        let holds = outcome.holds();
        if let Outcome::Fails { word, weights, .. } = outcome {
            let [_, theirs] = weights;
            let witness = self.sample(word, theirs);
            self.classes[b].samples.push(witness);
        }
        Ok(holds)
    }

    /// One direction of a whole comparison; `None` if it ran out of its part of the spare steps.
    fn compare(&mut self, a: usize, b: usize) -> Result<Option<Outcome<A::Value>>> {
        let claim = Claim::new(self.classes[a].automaton, self.classes[b].automaton, &[]);
        let glance = 2_000 + 2 * claim.size();
        let allowance = glance + self.spare_steps / 64;

        let spent_before = self.budget.spent();
        let search = |budget: &Budget| settle([claim], self.methods, budget);
        let outcomes = self.budget.attempt(allowance, search)?;

        let overrun = (self.budget.spent() - spent_before).saturating_sub(glance);
        self.spare_steps = self.spare_steps.saturating_sub(overrun);
        Ok(outcomes.map(|[outcome]| outcome))
    }

    /// Whether no sample of class `b` is weaker in class `a`.
    fn passes_samples(&mut self, a: usize, b: usize) -> Result<bool> {
        for index in 0..self.classes[b].samples.len() {
            self.budget.spend(2)?;
            let ours = self.weigh(self.classes[b].samples[index].word, a)?;
            if !A::no_worse(&ours, &self.classes[b].samples[index].weight) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn weigh(&mut self, word: usize, class: usize) -> Result<A::Value> {
        let class = &mut self.classes[class];
        if let Some(known) = class.weights.get(&word) {
            return Ok(known.clone());
        }

        let weight = class.automaton.weigh::<A>(&self.words[word], self.budget)?;
        // Absent words are most of them, and as quick to weigh as to look up.
        if weight != A::zero() {
            class.weights.insert(word, weight.clone());
        }
        Ok(weight)
    }
}
