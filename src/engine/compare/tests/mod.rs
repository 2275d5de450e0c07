//! Comparisons in every semiring, held against enumeration and against each other.
//!
//! Searches are limited in steps, so no result depends on the clock.

mod decimals;
mod graphs;
mod laws;
mod methods;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::rounds::Trial;
use super::{Claim, Methods, Outcome, Prover, Verdict};
use crate::engine::algebra::{Algebra, Reading, Scale};
use crate::engine::automaton::{Automaton, Transition, Word};
use crate::engine::graph::LabelId;
use crate::engine::query::Letter;
use crate::semirings::{boolean, fuzzy, multiplicity, real, tropical, viterbi};
use crate::support::budget::{Budget, Limits};
use crate::testing::seeded;

/// The allowance of each round that a claim gets.
const ROUNDS: [u64; 3] = [3_000, 30_000, 300_000];
/// The node at which every language ends. Each begins at node 0.
const END: u32 = 1;

/// Runs a function of one [`Setting`] in every semiring.
macro_rules! in_every_semiring {
    ($check:ident) => {
        $check(&super::BOOLEAN);
        $check(&super::FUZZY);
        $check(&super::TROPICAL);
        $check(&super::MULTIPLICITY);
        $check(&super::VITERBI);
        $check(&super::REAL);
    };
}
use in_every_semiring;

/// A semiring, and the weights that its random graphs have.
struct Setting<A: Algebra> {
    prover: Prover<A>,
    /// The units of each grade of edge.
    units: [u64; 4],
    places: u8,
}

const BOOLEAN: Setting<boolean::Boolean> = Setting::whole(boolean::PROOFS);
const FUZZY: Setting<fuzzy::Fuzzy> = Setting::whole(fuzzy::proofs());
const TROPICAL: Setting<tropical::Tropical> = Setting::whole(tropical::proofs());
const MULTIPLICITY: Setting<multiplicity::Multiplicity> = Setting::whole(multiplicity::proofs());
/// These are not the powers of one number, and yet 0.6 × 0.6 = 0.9 × 0.4.
const VITERBI: Setting<viterbi::Viterbi> = Setting::tenths(viterbi::PROOFS, [10, 9, 6, 4]);
const REAL: Setting<real::Real> = Setting::tenths(real::PROOFS, [5, 10, 15, 20]);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    source: u32,
    label: u32,
    target: u32,
    grade: usize,
}

impl<A: Algebra> Setting<A> {
    const fn whole(prover: Prover<A>) -> Self {
        Self {
            prover,
            units: [0, 1, 2, 3],
            places: 0,
        }
    }

    const fn tenths(prover: Prover<A>, units: [u64; 4]) -> Self {
        Self {
            prover,
            units,
            places: 1,
        }
    }

    fn reading(&self) -> Reading {
        Reading::weighted::<A>(Scale::with_places(self.places))
    }

    /// The words from node 0 to [`END`].
    fn language(&self, edges: &[Edge]) -> Automaton {
        let reading = self.reading();
        let budget = Budget::default();
        let reached = Automaton::explore(reading, 0, &budget, |&node, found| {
            for edge in edges.iter().filter(|edge| edge.source == node) {
                let step = |units| Transition {
                    letter: edge.letter(),
                    target: edge.target,
                    units,
                };
                found.extend(reading.edge(self.units[edge.grade]).map(step));
            }
            Ok(node == END)
        });
        let trimmed = reached.unwrap().automaton.trimmed(&budget);
        trimmed.unwrap().automaton
    }

    /// The same words, up to a length, by following the edges and with no automaton.
    fn words(&self, edges: &[Edge], longest: usize) -> BTreeMap<Word, A::Value> {
        let mut words = BTreeMap::new();
        let mut walks = BTreeMap::from([((Word::new(), 0), A::one())]);
        for _ in 0..longest {
            let mut longer = BTreeMap::new();
            for ((word, node), value) in &walks {
                for edge in edges.iter().filter(|edge| edge.source == *node) {
                    let word = [&word[..], &[edge.letter()]].concat();
                    let weight = self.reading().lift::<A>(self.units[edge.grade]);
                    let sum = longer.entry((word, edge.target)).or_insert_with(A::zero);
                    *sum = A::plus(sum, &A::times(value, &weight));
                }
            }
            walks = longer;

            let ended = walks.iter().filter(|((_, node), _)| *node == END);
            words.extend(ended.map(|((word, _), value)| (word.clone(), value.clone())));
        }
        words.retain(|_, value| *value != A::zero());
        words
    }

    /// Whether no word up to a length is weaker in `a` than in `b`.
    fn holds_up_to(&self, longest: usize, a: &[Edge], b: &[Edge]) -> bool {
        let ours = self.words(a, longest);
        self.words(b, longest).iter().all(|(word, theirs)| {
            let weight = ours.get(word);
            weight.is_some_and(|ours| A::no_worse(ours, theirs))
        })
    }

    /// One direction, by all the semiring's methods.
    fn outcome(&self, a: &Automaton, b: &Automaton) -> Outcome<A::Value> {
        try_methods(Claim::new(a, b, &[]), (self.prover.methods)(), &ROUNDS)
    }

    /// With no twins, so that the general methods must do the work.
    fn verdict(&self, left: &[Edge], right: &[Edge]) -> Verdict {
        let left = self.language(left);
        let right = self.language(right);
        Verdict::of(&[self.outcome(&left, &right), self.outcome(&right, &left)])
    }
}

impl Edge {
    fn letter(self) -> Letter {
        Letter::new(LabelId::new(self.label), false)
    }
}

fn try_methods<A: Algebra>(
    claim: Claim<'_, A>,
    methods: Methods<A>,
    rounds: &[u64],
) -> Outcome<A::Value> {
    let mut trial = Trial::new(claim, methods);
    for &allowance in rounds {
        trial.play_round(allowance, &Budget::default()).unwrap();
    }
    trial.outcome()
}

/// Runs whole comparisons, which fail the test if they pass a number of steps.
fn within_steps<T>(work: impl FnOnce(&Budget) -> crate::Result<T>) -> T {
    let mut limits = Limits::default();
    limits.timeout = Duration::from_secs(3600);
    let result = limits.budget().attempt(20_000_000, work);
    result.unwrap().expect("the steps should suffice")
}

/// Edges written as `source label target grade`, with semicolons between them.
fn parse(text: &str) -> Vec<Edge> {
    let edge = |text: &str| {
        let fields: Vec<&str> = text.split_whitespace().collect();
        Edge {
            source: fields[0].parse().unwrap(),
            label: "rst".find(fields[1]).unwrap() as u32,
            target: fields[2].parse().unwrap(),
            grade: fields[3].parse().unwrap(),
        }
    };
    text.split(';').map(edge).collect()
}

/// So many values of a strategy. They are drawn here so that a test can count what it has seen.
fn samples<S: Strategy>(count: u32, strategy: S) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(count));
    let draw = |_| strategy.new_tree(&mut runner).unwrap().current();
    (0..count).map(draw).collect()
}

fn graphs() -> impl Strategy<Value = Vec<Edge>> {
    let parts = (0..4u32, 0..2u32, 0..4u32, 0..4usize);
    let edge = parts.prop_map(|(source, label, target, grade)| Edge {
        source,
        label,
        target,
        grade,
    });
    prop::collection::btree_set(edge, 4..10).prop_map(Vec::from_iter)
}

/// A graph and a split copy with up to two edges regraded, so that claims hold or nearly do.
fn near_copies() -> impl Strategy<Value = [Vec<Edge>; 2]> {
    let changes = prop::collection::vec((any::<prop::sample::Index>(), 0..4usize), 0..3);
    (graphs(), any::<u16>(), changes).prop_map(|(edges, moved, changes)| {
        let mut copy = split(&edges, moved);
        for (place, grade) in changes {
            place.get_mut(&mut copy).grade = grade;
        }
        [edges, copy]
    })
}

/// Near copies, and graphs that have nothing to do with each other.
fn rivals() -> impl Strategy<Value = [Vec<Edge>; 2]> {
    prop_oneof![3 => near_copies(), 1 => [graphs(), graphs()]]
}

/// Node 2 gives the incoming edges that `moved` picks to a new node with the same outgoing ones.
/// That changes the weight of no word.
fn split(edges: &[Edge], moved: u16) -> Vec<Edge> {
    const NEW_NODE: u32 = 9;

    let mut result = BTreeSet::new();
    for (index, mut edge) in edges.iter().copied().enumerate() {
        if edge.target == 2 && moved >> index & 1 == 1 {
            edge.target = NEW_NODE;
        }
        result.insert(edge);
        if edge.source == 2 {
            edge.source = NEW_NODE;
            result.insert(edge);
        }
    }
    Vec::from_iter(result)
}

/// The edges that lead on towards [`END`], so that no word has more than three letters.
fn without_cycles(edges: &[Edge]) -> Vec<Edge> {
    let stage = |node: u32| match node {
        0 => 0,
        3 => 2,
        END => 3,
        _ => 1,
    };
    let leads_on = |edge: &Edge| stage(edge.source) < stage(edge.target);
    edges.iter().copied().filter(leads_on).collect()
}

/// Fails unless each of the four definite verdicts is among these.
fn assert_varied(verdicts: &[Verdict], semiring: &str) {
    for verdict in Verdict::ALL {
        let is_seen = verdicts.contains(&verdict);
        assert!(
            is_seen || verdict == Verdict::Unknown,
            "{semiring} was never {verdict}"
        );
    }
}
