//! Spheres, stripes, bounds and diagrams, always of the pair (0, 1).

use std::collections::{BTreeMap, BTreeSet};

use super::LONGEST;
use crate::engine::algebra::{Algebra, Cost, Domain};
use crate::engine::automaton::{Automaton, State, Word};
use crate::engine::product::Product;
use crate::engine::query::{Letter, parse_query};
use crate::engine::reason::{
    Boundedness, Bounds, Construction, Position, SphereKind, Spheres, Sublanguage, boundedness,
    describe_all, diagram, stripes,
};
use crate::support::budget::Budget;
use crate::support::number::Number;
use crate::testing::World;

const LISTED: usize = 8;
/// The steps after which a search in `real`, which need not end, is given up.
const STEPS_IF_UNDECIDABLE: u64 = 20_000;

/// Each sphere lists its first words in order, counts them, and has an expression for just them.
pub fn check_spheres<S: Spheres>(world: &World<S::Algebra>, choice: u8) {
    let product = world.product(0, 1);
    let known = world.words(0, 1, LONGEST);

    let [inner, outer, stripe] = slices::<S>(&product.automaton, &known, choice);
    for bounds in [inner, outer, stripe, Bounds::ALL] {
        let mut wanted = known.clone();
        wanted.retain(|_, weight| bounds.contains(weight));
        if_decidable::<S, _>(&product.automaton, |budget| {
            match Sublanguage::<S>::new(&product.automaton, bounds.clone(), budget)? {
                Some(sphere) => check_sphere(world, &product, &sphere, &bounds, &wanted, budget)?,
                None => assert!(wanted.is_empty(), "{bounds:?}"),
            }
            Ok(())
        });
    }
}

fn check_sphere<S: Spheres>(
    world: &World<S::Algebra>,
    product: &Product,
    sphere: &Sublanguage<'_, S>,
    bounds: &Bounds<S::Value>,
    wanted: &BTreeMap<Word, S::Value>,
    budget: &Budget,
) -> crate::Result<()> {
    let key = |word: &Word, weight: &S::Value| {
        let cost = S::Algebra::SELECTIVE.then(|| Cost::<S::Algebra>(weight.clone()));
        (cost, word.len(), word.clone())
    };
    let listing = sphere.first_words(None, LISTED, budget)?;
    assert!(!listing.cut_short);

    let mut keys = Vec::new();
    for word in &listing.words {
        let weight = product.automaton.weigh::<S::Algebra>(word, budget)?;
        assert!(bounds.contains(&weight));
        if word.len() <= LONGEST {
            assert_eq!(wanted[word], weight);
            check_strongest_run(world, product, word);
        }
        keys.push(key(word, &weight));
    }
    assert!(keys.is_sorted_by(|a, b| a < b));
    for (word, weight) in wanted {
        assert!(listing.words.contains(word) || keys[LISTED - 1] < key(word, weight));
    }

    let description = sphere.describe(100_000, budget)?;
    if let Some(count) = description.count.exact() {
        assert_eq!(count.saturated().min(LISTED as u64), keys.len() as u64);
    }
    if let Some(regex) = description.regex {
        let spell = |letter: Letter| letter.with_direction(world.graph.labels.get(letter.label()));
        let regex = parse_query(&regex.spelled(&spell))?;
        for path in (0..3).flat_map(|source| world.paths_from(source, 3)) {
            let is_wanted = wanted.contains_key(&path.word);
            assert_eq!(world.matches(&regex, &path.word), is_wanted, "{regex}");
        }
    }
    Ok(())
}

/// No path that spells the word is stronger than the one that is shown for it.
fn check_strongest_run<A: Algebra>(world: &World<A>, product: &Product, word: &Word) {
    let run = (product.automaton).strongest_run::<A>(word, &State::get, &Budget::default());
    let nodes = Vec::from_iter(run.unwrap().into_iter().map(|state| product.nodes[state]));

    let mut paths = world.paths(0, 1, word.len());
    paths.retain(|path| path.word == *word);
    let strongest = paths
        .iter()
        .map(|path| &path.weight)
        .max_by(|a, b| A::strength(a, b));
    assert!((paths.iter()).any(|path| path.nodes == nodes && Some(&path.weight) == strongest));
}

/// Each diagram, the paper's or the engine's, accepts the words of its sphere.
pub fn check_diagrams<S: Spheres>(world: &World<S::Algebra>, choice: u8) {
    let budget = Budget::default();
    let automaton = world.product(0, 1).automaton;
    let known = world.words(0, 1, LONGEST);

    for bounds in slices::<S>(&automaton, &known, choice) {
        let shown = diagram::<S>(&automaton, bounds.clone(), &|_| String::new(), &budget).unwrap();
        let within = known.iter().filter(|(_, weight)| bounds.contains(weight));
        let wanted: BTreeSet<Word> = within.map(|(word, _)| word.clone()).collect();
        let accepted = short_words(&shown.automaton);

        match shown.construction {
            Construction::Deterministic { whole: false } => assert!(accepted.is_subset(&wanted)),
            Construction::Deterministic { whole: true } => assert_eq!(accepted, wanted),
            _ => {
                assert_eq!(accepted, wanted, "{:?}", shown.construction);
                // The paper's automaton has as many words as the engine's own.
                let literal = describe_all(&shown.automaton, 5_000_000, &budget).unwrap();
                match Sublanguage::<S>::new(&automaton, bounds, &budget).unwrap() {
                    Some(own) => {
                        assert_eq!(
                            own.describe(5_000_000, &budget).unwrap().count,
                            literal.count
                        );
                    }
                    None => assert!(shown.automaton.is_empty()),
                }
            }
        }
    }
}

/// The stripes pass over no weight, and a bound is reached and never passed.
pub fn check_stripes_and_bounds<S: Spheres>(world: &World<S::Algebra>) {
    let automaton = world.product(0, 1).automaton;
    let known = world.words(0, 1, LONGEST);
    let weigh = |word: &Word| {
        automaton
            .weigh::<S::Algebra>(word, &Budget::default())
            .unwrap()
    };

    if_decidable::<S, _>(&automaton, |budget| {
        let found = stripes::<S>(&automaton, 4, 100_000, budget)?;
        assert!(found.rows.is_sorted_by(|a, b| a.weight < b.weight));
        assert!(
            found
                .rows
                .iter()
                .all(|row| weigh(&row.example) == row.weight)
        );
        for weight in known.values().filter(|_| !found.has_no_first) {
            let is_listed = found.rows.iter().any(|row| row.weight == *weight);
            assert!(is_listed || (found.more == Some(true) && found.rows[3].weight < *weight));
        }
        Ok(())
    });

    if_decidable::<S, _>(&automaton, |budget| {
        match boundedness::<S>(&automaton, budget)? {
            Boundedness::Empty => assert!(known.is_empty()),
            Boundedness::Bounded {
                heaviest, exact, ..
            } => {
                assert!(exact && weigh(&heaviest.word) == heaviest.weight);
                assert!(known.values().all(|weight| *weight <= heaviest.weight));
            }
            Boundedness::Unbounded { pattern, .. } => {
                let many = weigh(&pattern.word(40));
                assert!(weigh(&pattern.word(1)) < many && many != S::Algebra::zero());
            }
            Boundedness::Unknown { .. } => panic!("undecided"),
        }
        Ok(())
    });
}

/// The inner sphere, outer sphere and stripe of a K: often a word's weight, and else any.
fn slices<S: Spheres>(
    automaton: &Automaton,
    known: &BTreeMap<Word, S::Value>,
    choice: u8,
) -> [Bounds<S::Value>; 3] {
    let choice = u64::from(choice);
    let k = match known.values().nth(choice as usize % 8) {
        Some(weight) => Position::At(weight.clone()),
        None => S::locate(
            &Number::from_units(choice / 8 * 15, 2),
            automaton.reading.scale,
        )
        .unwrap(),
    };
    [SphereKind::Inner, SphereKind::Outer, SphereKind::Stripe]
        .map(|kind| Bounds::of_sphere(kind, k.clone()))
}

/// Runs a check, which must end unless it is about infinitely many real weights.
fn if_decidable<S: Spheres, Check: FnOnce(&Budget) -> crate::Result<()>>(
    automaton: &Automaton,
    check: Check,
) {
    let budget = Budget::default();
    if S::Algebra::DOMAIN == Domain::Finite && automaton.has_cycle(&budget).unwrap() {
        budget.attempt(STEPS_IF_UNDECIDABLE, check).unwrap();
    } else {
        check(&budget).unwrap();
    }
}

/// The words of up to [`LONGEST`] letters that an automaton accepts, weights aside.
fn short_words(automaton: &Automaton) -> BTreeSet<Word> {
    let mut words = BTreeSet::new();
    let mut runs = BTreeSet::from_iter(automaton.start_state().map(|start| (Word::new(), start)));
    for _ in 0..=LONGEST {
        let mut longer = BTreeSet::new();
        for (word, state) in runs {
            for step in automaton.from(state) {
                longer.insert(([&word[..], &[step.letter]].concat(), step.target));
            }
            if automaton.accepts(state) {
                words.insert(word);
            }
        }
        runs = longer;
    }
    words
}
