//! Groups languages that are equal, and orders the groups by strength.
//!
//! Equal languages have the same first words, so only those with one fingerprint are compared. The order
//! is sifted the same way: a class is no stronger than another if it is weaker on one of that one's samples.

use hashbrown::HashMap;

use super::{Outcome, contains};
use crate::engine::algebra::Natural;
use crate::engine::automaton::{Automaton, Word};
use crate::engine::reason::{Bounds, Sphere};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

const FINGERPRINT_WORDS: usize = 6;

/// Classes are numbered so that a stronger one comes before a weaker.
#[derive(Debug, Default)]
pub struct Classes {
    /// For each class, the numbers of its languages.
    pub members: Vec<Vec<usize>>,
    /// For each class, all those that it is proved the same as or stronger than.
    pub stronger_than: Vec<Vec<usize>>,
    /// Pairs (a, b) for which it is open whether a is the same as b or stronger. Such classes are never merged.
    pub undecided: Vec<(usize, usize)>,
}

/// The automata must be of one graph, and not empty.
pub fn classes(languages: &[&Automaton], budget: &Budget) -> Result<Classes> {
    let mut sorter = Sorter {
        classes: Vec::new(),
        words: Interner::default(),
        spare_steps: 40 * budget.extras_allowance(),
        budget,
    };
    let mut by_fingerprint: HashMap<Vec<(usize, Natural)>, Vec<usize>> = HashMap::new();
    for (number, &automaton) in languages.iter().enumerate() {
        budget.report_progress(number as u64, 2 * languages.len() as u64);
        let mut samples = Vec::new();
        for word in Sphere::new(automaton, &Bounds::ALL, budget)?
            .first_words(FINGERPRINT_WORDS, budget)?
            .words
        {
            let weight = automaton.natural_weigh(&word, budget)?;
            samples.push((sorter.words.insert_full(word).0, weight));
        }
        let (alike, newest) = (
            by_fingerprint.entry(samples.clone()).or_default(),
            sorter.classes.len(),
        );
        sorter.classes.push(Class {
            automaton,
            members: vec![number],
            samples,
            weights: HashMap::new(),
        });
        let mut equal = None;
        for &other in alike.iter() {
            if sorter.passes_samples(other, newest)?
                && sorter.holds(newest, other)? == Some(true)
                && sorter.holds(other, newest)? == Some(true)
            {
                equal = Some(other);
                break;
            }
        }
        match equal {
            Some(other) => {
                sorter.classes.pop();
                sorter.classes[other].members.push(number);
            }
            None => alike.push(newest),
        }
    }
    sorter.order()
}

struct Class<'a> {
    automaton: &'a Automaton,
    members: Vec<usize>,
    /// Some of its words, by number, with their weights: its first ones, and witnesses found since.
    samples: Vec<(usize, Natural)>,
    /// What other classes' samples weigh here.
    weights: HashMap<usize, Natural>,
}

struct Sorter<'a> {
    classes: Vec<Class<'a>>,
    words: Interner<Word>,
    /// What the comparisons may take in all, beyond a glance at each. It follows `set budget`.
    spare_steps: u64,
    budget: &'a Budget,
}

impl Sorter<'_> {
    fn passes_samples(&mut self, a: usize, b: usize) -> Result<bool> {
        let automaton = self.classes[a].automaton;
        for index in 0..self.classes[b].samples.len() {
            self.budget.spend(2)?;
            let (word, theirs) = self.classes[b].samples[index].clone();
            let ours = match self.classes[a].weights.get(&word) {
                Some(known) => known.clone(),
                None => automaton.natural_weigh(&self.words[word], self.budget)?,
            };
            // Absent words are most of them, and as quick to weigh as to look up.
            if ours != automaton.semiring().zero() {
                self.classes[a].weights.insert(word, ours.clone());
            }
            if !automaton.semiring().no_worse(&ours, &theirs) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether class `a` is the same as class `b` or stronger.
    fn holds(&mut self, a: usize, b: usize) -> Result<Option<bool>> {
        if !self.passes_samples(a, b)? {
            return Ok(Some(false));
        }
        let (ours, theirs, before) = (
            self.classes[a].automaton,
            self.classes[b].automaton,
            self.budget.spent(),
        );
        let size = (ours.transitions().len() + theirs.transitions().len()) as u64;
        let glance = 2_000 + 2 * size;
        let outcome = self
            .budget
            .attempt(glance + self.spare_steps / 64, |budget| {
                contains(ours, theirs, budget)
            })?;
        self.spare_steps = self
            .spare_steps
            .saturating_sub((self.budget.spent() - before).saturating_sub(glance));
        if let Some(Outcome::Fails {
            word,
            weights: [_, weight],
            ..
        }) = &outcome
        {
            self.classes[b]
                .samples
                .push((self.words.insert_full(word.clone()).0, weight.clone()));
        }
        Ok(outcome.and_then(|outcome| outcome.holds()))
    }

    fn order(mut self) -> Result<Classes> {
        let count = self.classes.len();
        let (mut below, mut undecided) = (Vec::<Vec<usize>>::new(), Vec::new());
        for a in 0..count {
            self.budget
                .report_progress((count + a) as u64, 2 * count as u64);
            let mut is_below = vec![false; count];
            for b in (0..count).filter(|&b| b != a) {
                match if is_below[b] {
                    Some(true)
                } else {
                    self.holds(a, b)?
                } {
                    Some(true) if !is_below[b] => below
                        .get(b)
                        .into_iter()
                        .flatten()
                        .chain([&b])
                        .for_each(|&lower| is_below[lower] = true),
                    Some(_) => {}
                    None => undecided.push((a, b)),
                }
            }
            below.push((0..count).filter(|&b| is_below[b] && b != a).collect());
        }
        undecided.retain(|(a, b)| below[*a].binary_search(b).is_err());
        // Two classes proved equal only now, with more steps or samples, are neither above the other.
        let mutual: Vec<(usize, usize)> = (0..count)
            .flat_map(|a| below[a].iter().map(move |&b| (a, b)))
            .filter(|&(a, b)| below[b].binary_search(&a).is_ok())
            .collect();
        for &(a, b) in &mutual {
            below[a].retain(|&other| other != b);
        }
        undecided.extend(mutual);

        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&class| std::cmp::Reverse(below[class].len()));
        let mut rank = vec![0; count];
        order
            .iter()
            .enumerate()
            .for_each(|(place, &class)| rank[class] = place);
        let ranked = |classes: &[usize]| {
            std::collections::BTreeSet::from_iter(classes.iter().map(|&class| rank[class]))
                .into_iter()
                .collect()
        };
        Ok(Classes {
            members: order
                .iter()
                .map(|&class| std::mem::take(&mut self.classes[class].members))
                .collect(),
            stronger_than: order.iter().map(|&class| ranked(&below[class])).collect(),
            undecided: undecided
                .into_iter()
                .map(|(a, b)| (rank[a], rank[b]))
                .collect(),
        })
    }
}
