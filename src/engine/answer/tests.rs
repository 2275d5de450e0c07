//! The plain searches against path enumeration, and each fast path against the plain searches.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::bit_parallel::Condensed;
use super::cost_lanes::CostLanes;
use super::merged::Merged;
use super::*;
use crate::engine::algebra::{Fuzzy, Natural, Semiring, Tropical};
use crate::testing::{World, edges, queries, seeded, semirings};

type Table = BTreeMap<(NodeId, NodeId), Natural>;

fn table(rows: Vec<Answer>) -> Table {
    let (count, table) = (
        rows.len(),
        rows.into_iter()
            .map(|row| ((row.source, row.target), row.weight))
            .collect::<Table>(),
    );
    assert_eq!(table.len(), count, "a pair came twice");
    table
}

fn from_each_node(world: &World, mut search: impl FnMut(NodeId, &mut Rows)) -> Table {
    let mut rows = Rows::default();
    NodeId::all(world.graph.nodes.len()).for_each(|source| search(source, &mut rows));
    table(rows.0)
}

fn searched(world: &World, moves: &impl Moves, is_prepared: bool) -> Table {
    let budget = Budget::default();
    with_algebra!(world.reading.semiring, A => {
        let mut search = <<A as Searchable>::Search as Search<A>>::new(moves);
        if is_prepared {
            Search::<A>::prepare_for_reuse(&mut search, moves, &budget).unwrap();
        }
        from_each_node(world, |source, rows| {
            Search::<A>::run(&mut search, moves, source, &budget, |target, value| rows.add(source, target, A::to_natural(&value))).unwrap();
        })
    })
}

fn plain(world: &World) -> Table {
    searched(world, &world.view(), false)
}

fn asked(world: &World, source: Option<NodeId>, target: Option<NodeId>) -> Vec<Answer> {
    let mut all = Vec::new();
    let mut take = |Rows(rows)| {
        all.extend(rows);
        Ok(true)
    };
    answers(
        world.view(),
        Ends { source, target },
        &Budget::default(),
        &mut take,
    )
    .unwrap();
    all
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn answers_are_the_sums_over_their_paths(edges in edges(4, 6), query in queries(), semiring in semirings()) {
        let world = World::new(&edges, &query, semiring);
        let enumerated = world.summed((0..4).flat_map(|source| world.paths_from(source, 5)).map(|path| ((path.nodes[0], path.nodes[path.word.len()]), path.weight)));
        let found = plain(&world);
        for (pair, weight) in &enumerated {
            prop_assert!(semiring.no_worse(&found[pair], weight));
        }
        // Where the product is too small to have longer paths, or needs none, the enumeration is complete.
        for (&(source, target), weight) in &found {
            let automaton = world.product(source, target).automaton;
            let has_cycle = automaton.has_cycle(&Budget::default()).unwrap();
            if has_cycle && !semiring.is_idempotent() {
                prop_assert_eq!(weight, &Natural::Infinite);
            } else if automaton.len() <= 6 {
                prop_assert_eq!(Some(weight), enumerated.get(&(source, target)));
            }
        }
    }

    #[test]
    fn every_way_of_fixing_the_ends_agrees(edges in edges(7, 16), query in queries(), semiring in semirings()) {
        let world = World::new(&edges, &query, semiring);
        let (wanted, nodes) = (plain(&world), || NodeId::all(world.graph.nodes.len()).map(Some));
        prop_assert_eq!(&table(asked(&world, None, None)), &wanted);
        prop_assert_eq!(&table(nodes().flat_map(|source| asked(&world, source, None)).collect()), &wanted);
        prop_assert_eq!(&table(nodes().flat_map(|target| asked(&world, None, target)).collect()), &wanted);
        prop_assert_eq!(&table(nodes().flat_map(|source| nodes().map(move |target| (source, target))).flat_map(|ends| asked(&world, ends.0, ends.1)).collect()), &wanted);
    }

    #[test]
    fn the_fast_paths_agree_with_the_plain_search(
        mut edges in prop_oneof![edges(30, 120), edges(3, 120)],
        scale in prop::sample::select(&[1, 100, 70_000, 1 << 40][..]),
        query in queries(),
        semiring in semirings(),
    ) {
        for (index, edge) in edges.iter_mut().enumerate() {
            edge.3 = if index % 17 == 16 && semiring.is_idempotent() { u64::MAX } else { edge.3 * scale + index as u64 % 5 / 3 * index as u64 };
        }
        let (world, budget) = (World::new(&edges, &query, semiring), Budget::default());
        let (wanted, merged) = (plain(&world), Merged::build(world.view(), &budget).unwrap());
        prop_assert_eq!(&searched(&world, &merged, true), &wanted, "merged and layered");

        let (mut blocks, sources) = (Rows::default(), 0..world.graph.nodes.len() as u32);
        let swept = from_each_node(&world, |source, rows| {
            let (mut sweep, mut add) = (Sweep::new(world.view()), |target, cost| rows.add(source, target, Natural::Small(cost)));
            sweep.is_large = source.get() % 2 == 0;
 match semiring { Semiring::Boolean => sweep.reach(source, &budget, |target| add(target, 1)).unwrap(),
                Semiring::Tropical => sweep.cheapest::<Tropical>(source, &budget, add).unwrap(),
                Semiring::Fuzzy => sweep.cheapest::<Fuzzy>(source, &budget, add).unwrap(),
                Semiring::Multiplicity => {}
            }
        });
        if semiring == Semiring::Boolean {
            Condensed::build(&merged, &budget).unwrap().search(sources, &mut blocks, &budget).unwrap();
            prop_assert_eq!(&table(blocks.0), &wanted, "bit-parallel");
        } else if semiring.is_idempotent() && let Some(lanes) = CostLanes::build(&merged, semiring, &budget).unwrap() {
            lanes.search(sources, &mut blocks, &budget).unwrap();
            prop_assert_eq!(&table(blocks.0), &wanted, "cost lanes");
        }
        prop_assert!(!semiring.is_idempotent() || swept == wanted, "sweep");
    }
}

#[test]
fn all_pairs_of_a_larger_graph_come_in_order_with_any_number_of_threads() {
    let edges: Vec<_> = (0..2400u32)
        .map(|index| {
            (
                index % 600,
                ["r", "s", "t"][index as usize % 7 % 3],
                index * index % 599,
                u64::from(index % 13),
            )
        })
        .collect();
    for semiring in Semiring::ALL {
        let world = World::new(&edges, "(r|s|^t)+/t?", semiring);
        let [one, three] = [1, 3].map(|threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| asked(&world, None, None))
        });
        assert!(one == three && one.len() > 10_000, "{semiring}");
        assert!(one.is_sorted_by(|a, b| a.source < b.source
            || (a.source == b.source && semiring.no_worse(&a.weight, &b.weight))));
        assert!(table(one) == plain(&world), "{semiring}");
    }
}
