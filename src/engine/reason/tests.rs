//! Words, spheres, paths and edges against path enumeration, and the paper's constructions against ours.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::stripes::Stripes;
use super::*;
use crate::engine::algebra::{Algebra, Multiplicity, Natural, Paper, Semiring, with_algebra};
use crate::engine::automaton::{Automaton, Word};
use crate::engine::graph::NodeId;
use crate::engine::query::parse_query;
use crate::support::budget::Budget;
use crate::testing::{World, edges, queries, seeded, semirings};

const LONGEST: usize = 5;

fn slices(k: u64) -> [Bounds; 3] {
    [
        Bounds::at_most(Natural::Small(k)),
        Bounds::at_least(Natural::Small(k)),
        Bounds::exactly(Natural::Small(k)),
    ]
}

/// The words of up to [`LONGEST`] letters that an automaton accepts, weights aside.
fn short_words(automaton: &Automaton) -> BTreeSet<Word> {
    let (mut runs, mut words) = (
        automaton
            .states()
            .take(1)
            .map(|start| (Word::new(), start))
            .collect::<BTreeSet<_>>(),
        BTreeSet::new(),
    );
    for _ in 0..=LONGEST {
        words.extend(
            runs.iter()
                .filter(|run| automaton.accepts(run.1))
                .map(|run| run.0.clone()),
        );
        runs = runs
            .iter()
            .flat_map(|(word, state)| {
                automaton
                    .from(*state)
                    .iter()
                    .map(|step| ([&word[..], &[step.letter]].concat(), step.target))
            })
            .collect();
    }
    words
}

/// Evaluates the printed form of `how`, so that the printing is tested too.
struct Evaluator<'a> {
    text: std::iter::Peekable<std::str::Chars<'a>>,
    edges: &'a [UsedEdge],
}

impl Evaluator<'_> {
    fn takes(&mut self, mark: char) -> bool {
        self.text.next_if_eq(&mark).is_some()
    }

    fn number(&mut self) -> usize {
        std::iter::from_fn(|| self.text.next_if(char::is_ascii_digit))
            .collect::<String>()
            .parse()
            .unwrap()
    }

    fn sum<A: Paper>(&mut self, star: &dyn Fn() -> A::Value) -> A::Value {
        let (mut sum, mut product) = (A::zero(), A::one());
        loop {
            let atom = match self.text.next().unwrap() {
                '(' => (self.sum::<A>(star), self.takes(')')).0,
                'e' => crate::engine::algebra::Reading::UNWEIGHTED
                    .lift::<A>(self.edges[self.number() - 1].units),
                digit => [A::zero(), A::one()][usize::from(digit == '1')].clone(),
            };
            let power = if self.takes('^') { self.number() } else { 1 };
            product = if self.takes('*') {
                A::times(&product, &star())
            } else {
                (0..power).fold(product, |product, _| A::times(&product, &atom))
            };
            if !self.takes('·') {
                (sum, product) = (A::plus(&sum, &product), A::one());
                if !self.takes('+') {
                    return sum;
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn spheres_list_their_first_words_in_order(edges in edges(3, 7), query in queries(), semiring in semirings(), k in 0..6u64) {
        let (world, budget) = (World::new(&edges, &query, semiring), Budget::default());
        let (product, known) = (world.product(0, 1), world.words(0, 1, LONGEST));
        for bounds in slices(k).into_iter().chain([Bounds::ALL]) {
            let sphere = Sphere::new(&product.automaton, &bounds, &budget).unwrap();
            let (listing, (count, regex)) = (sphere.first_words(8, &budget).unwrap(), sphere.describe(1_000_000, &budget).unwrap());
            let key = |word: &Word, weight: &Natural| (if semiring.smaller_is_stronger() { weight.clone() } else { Natural::ZERO }, word.len(), word.clone());
            let mut keys = Vec::new();
            for word in &listing.words {
                let weight = product.automaton.natural_weigh(word, &budget).unwrap();
                prop_assert!(bounds.contains(&weight) && (word.len() > LONGEST || known[word] == weight));
                prop_assert_eq!(product.path(word, &budget).unwrap().len(), word.len() + 1);
                keys.push(key(word, &weight));
            }
            prop_assert!(!listing.cut_short && keys.is_sorted_by(|a, b| a < b));
            for (word, weight) in known.iter().filter(|known| bounds.contains(known.1)) {
                prop_assert!(listing.words.contains(word) || (keys.len() == 8 && keys[7] < key(word, weight)));
            }
            prop_assert!(count.exact().is_none_or(|count| count.saturated().min(8) == keys.len() as u64));
            if let Some(regex) = regex {
                let regex = parse_query(&regex.spelled(&|letter| letter.with_direction(world.graph.labels.get(letter.label())))).unwrap();
                for word in (0..3).flat_map(|source| world.paths_from(source, 4)).map(|path| path.word) {
                    prop_assert_eq!(world.matches(&regex, &word), known.get(&word).is_some_and(|weight| bounds.contains(weight)), "{}", &regex);
                }
            }
        }
    }

    #[test]
    fn the_papers_constructions_and_equalities_hold(edges in edges(3, 6), query in queries(), semiring in semirings(), k in 1..4u64) {
        let (world, budget) = (World::new(&edges, &query, semiring), Budget::default());
        let (automaton, known) = (world.product(0, 1).automaton, world.words(0, 1, LONGEST));
        let built = |bounds: &Bounds| sphere_construction(&automaton, bounds, &|_| String::new(), &budget).unwrap();
        let [inner, outer, stripe] = slices(k).map(|bounds| {
            let (construction, diagram) = built(&bounds);
            let wanted: BTreeSet<Word> = known.iter().filter(|known| bounds.contains(known.1)).map(|known| known.0.clone()).collect();
            assert!(construction == Construction::Deterministic { whole: false } || short_words(&diagram.automaton) == wanted, "{construction:?}");
            // The literal automaton has as many words as the engine's own.
            let count = |automaton: &Automaton, bounds: &Bounds| Sphere::new(automaton, bounds, &budget).unwrap().describe(5_000_000, &budget).unwrap().0;
            assert!(matches!(construction, Construction::Deterministic { .. }) || count(&diagram.automaton, &Bounds::ALL) == count(&automaton, &bounds));
            (construction != Construction::Deterministic { whole: false }).then(|| short_words(&diagram.automaton))
        });
        if let (Some(inner), Some(outer), Some(stripe)) = (inner, outer, stripe) {
            let all = short_words(&automaton);
            prop_assert_eq!(&(&(&all - &inner) | &stripe), &outer, "equality (1)");
            prop_assert_eq!(&(&(&all - &outer) | &stripe), &inner, "equality (2)");
        }
    }

    #[test]
    fn stripes_skip_no_weight_and_bounds_are_reached(edges in edges(3, 8), query in queries(), semiring in semirings()) {
        let (world, budget) = (World::new(&edges, &query, semiring), Budget::default());
        let (automaton, known) = (world.product(0, 1).automaton, world.words(0, 1, LONGEST));
        let Stripes { rows, more, .. } = stripes(&automaton, 4, 1_000_000, &budget).unwrap();
        prop_assert!(rows.is_sorted_by(|a, b| a.weight < b.weight) && rows.iter().all(|row| automaton.natural_weigh(&row.example, &budget).unwrap() == row.weight));
        for weight in known.values() {
            prop_assert!(rows.iter().any(|row| row.weight == *weight) || (more == Some(true) && rows[3].weight < *weight));
        }
        match boundedness(&automaton, &budget).unwrap() {
            Boundedness::Empty => prop_assert!(known.is_empty()),
            Boundedness::Bounded { heaviest: (word, bound), exact, .. } => {
                prop_assert!(exact && automaton.natural_weigh(&word, &budget).unwrap() == bound && known.values().all(|weight| *weight <= bound));
            }
            Boundedness::Unbounded { pattern, .. } => {
                let [few, many] = [1, 40].map(|n| automaton.natural_weigh(&pattern.word(n), &budget).unwrap());
                prop_assert!(more == Some(true) && few < many && many != Natural::Infinite);
            }
            Boundedness::Unknown { .. } => prop_assert!(false, "undecided"),
        }
    }

    #[test]
    fn paths_are_those_that_enumeration_finds(edges in edges(4, 7), query in queries(), semiring in semirings(), simple: bool) {
        let (world, budget) = (World::new(&edges, &query, semiring).unambiguous(), Budget::default());
        let repeats = |nodes: &[NodeId]| nodes.iter().collect::<BTreeSet<_>>().len() < nodes.len();
        let mut known: Vec<_> = world.paths_from(0, LONGEST).into_iter().filter(|path| path.nodes.last() == Some(&NodeId::new(1)) && !(simple && repeats(&path.nodes))).collect();
        let key = |weight: &Natural, length: usize| (if semiring.smaller_is_stronger() { weight.clone() } else { Natural::ZERO }, length);
        let (found, total) = (paths(&world.product(0, 1), simple, 12, &budget).unwrap(), Natural::Small(known.len() as u64));
        prop_assert!(found.rows.is_sorted_by_key(|path| key(&path.weight, path.word.len())));
        prop_assert!(found.count.exact() == Some(&total) || (!simple && found.count.exact() > Some(&total)));
        for path in found.rows.iter().filter(|path| path.word.len() <= LONGEST) {
            known.swap_remove(known.iter().position(|other| (&other.word, &other.nodes, &other.weight) == (&path.word, &path.nodes, &path.weight)).unwrap());
        }
        prop_assert!(known.iter().all(|left| found.rows.get(11).is_some_and(|last| key(&last.weight, last.word.len()) <= key(&left.weight, left.word.len()))));
    }

    #[test]
    fn how_evaluates_to_the_pairs_weight(edges in edges(4, 8), query in queries(), semiring in semirings()) {
        let (product, budget) = (World::new(&edges, &query, semiring).unambiguous().product(0, 1), Budget::default());
        let Some(expression) = provenance(&product, &budget).unwrap() else { return Ok(()) };
        let text = expression.to_string().replace(' ', "");
        let mut evaluator = Evaluator { text: text.chars().peekable(), edges: &expression.edges };
        let value = match semiring {
            Semiring::Multiplicity => evaluator.sum::<Multiplicity>(&|| Natural::Infinite),
            _ => with_algebra!(semiring, A => A::to_natural(&evaluator.sum::<A>(&A::one))),
        };
        prop_assert_eq!((value, evaluator.text.next()), (product.automaton.total(&budget).unwrap(), None), "{}", &text);
    }

    #[test]
    fn an_edge_is_critical_when_its_removal_ends_the_answer(edges in edges(4, 7), query in queries()) {
        let world = World::new(&edges, &query, Semiring::Tropical);
        let used = lineage(&world.product(0, 1), &Budget::default()).unwrap();
        for (edge, is_critical) in &used {
            let gone = (edge.source.get(), world.graph.labels.get(edge.label), edge.target.get(), edge.units);
            let rest: Vec<_> = edges.iter().copied().filter(|other| *other != gone).collect();
            prop_assert_eq!(World::new(&rest, &query, Semiring::Tropical).product(0, 1).automaton.is_empty(), *is_critical);
        }
        let only: Vec<_> = used.iter().map(|(edge, _)| (edge.source.get(), world.graph.labels.get(edge.label), edge.target.get(), edge.units)).collect();
        let [before, after] = [&world, &World::new(&only, &query, Semiring::Tropical)].map(|world| world.words(0, 1, 4).into_values().collect::<Vec<_>>());
        prop_assert_eq!(before, after);
    }
}

#[test]
fn leung_finds_a_nested_pattern_where_no_single_cycle_grows() {
    // A word costs the lesser of its number of s and its shortest block of r, so only (r^n s)^n is costly.
    let blocks = [
        (0, "t", 2, 0),
        (2, "r", 2, 0),
        (2, "s", 2, 0),
        (2, "s", 3, 0),
        (3, "r", 3, 1),
        (3, "s", 4, 0),
        (4, "r", 4, 0),
        (4, "s", 4, 0),
        (4, "t", 1, 0),
    ];
    let count = [
        (0, "t", 5, 0),
        (5, "r", 5, 0),
        (5, "s", 5, 1),
        (5, "t", 1, 0),
    ];
    let (automaton, budget) = (
        World::new(&[&blocks[..], &count].concat(), "_*", Semiring::Tropical)
            .product(0, 1)
            .automaton,
        Budget::default(),
    );
    let Boundedness::Unbounded { pattern, method } = boundedness(&automaton, &budget).unwrap()
    else {
        panic!("bounded")
    };
    assert_eq!(method, "Leung's algorithm");
    assert!(automaton.natural_weigh(&pattern.word(20), &budget).unwrap() >= Natural::Small(19));
}

#[test]
fn the_mask_has_a_transition_for_each_cost_that_fits() {
    let arcs: Vec<_> = mask(2)
        .unwrap()
        .arcs()
        .map(|(state, step)| (state.get(), step.units, step.target.get()))
        .collect();
    assert_eq!(
        arcs,
        [
            (0, 0, 0),
            (0, 1, 1),
            (0, 2, 2),
            (1, 0, 1),
            (1, 1, 2),
            (2, 0, 2)
        ]
    );
}
