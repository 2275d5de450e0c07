//! A semiring defined outside the crate: the cheapest trip, and of those the one with fewest legs.
//!
//! Run it with `cargo run --example semiring`.

use std::cmp::Ordering;

use rpq::{Algebra, EdgeWeight, Graph, Number, PathKind, Result, Scale, Weight};

/// What a trip takes. The derived order looks at the fare first, and at the legs in a tie.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Trip {
    fare: Number,
    legs: u64,
}

impl Trip {
    /// A trip that cannot be paid is no trip, however many legs it has.
    fn new(fare: Number, legs: u64) -> Self {
        let legs = if fare.is_infinite() { 0 } else { legs };
        Self { fare, legs }
    }
}

/// Plus picks the better of two trips, and times takes one after the other.
pub struct FareThenLegs;

impl Algebra for FareThenLegs {
    type Value = Trip;

    const NAME: &'static str = "fare-then-legs";
    const SELECTIVE: bool = true;

    fn zero() -> Trip {
        Trip::new(Number::INFINITY, 0)
    }

    fn one() -> Trip {
        Trip::new(Number::ZERO, 0)
    }

    fn plus(a: &Trip, b: &Trip) -> Trip {
        a.min(b).clone()
    }

    fn times(a: &Trip, b: &Trip) -> Trip {
        Trip::new(&a.fare + &b.fare, a.legs + b.legs)
    }

    fn star(_round_trip: &Trip) -> Trip {
        Self::one()
    }

    fn strength(a: &Trip, b: &Trip) -> Ordering {
        b.cmp(a)
    }

    fn edge(weight: EdgeWeight) -> Trip {
        Trip::new(weight.number(), 1)
    }

    fn weight(trip: &Trip, _scale: Scale) -> Result<Weight> {
        Ok(Weight::tuple([trip.fare.clone(), trip.legs.into()]))
    }
}

/// A line for each answer from Oslo, and for each reason and path from Oslo to Rome.
pub fn report() -> Result<Vec<String>> {
    let graph = Graph::from_edges([
        ("Oslo", "air", "Rome", "120"),
        ("Oslo", "rail", "Berlin", "70.5"),
        ("Berlin", "air", "Rome", "49.5"),
        ("Berlin", "rail", "Milan", "30"),
        ("Milan", "rail", "Rome", "15"),
    ])?;
    let question = graph.ask_in::<FareThenLegs>("(air|rail)+")?;
    let pair = question.pair("Oslo", "Rome")?;

    let mut lines = Vec::new();
    for answer in question.answers(Some("Oslo"), None)? {
        lines.push(format!("to {}: {}", answer.target, answer.weight));
    }
    for reason in pair.why(10)?.reasons {
        lines.push(format!("by {}: {}", reason.letters, reason.weight));
    }
    for path in pair.paths(PathKind::All, 2)?.iter() {
        lines.push(format!("via {}: {}", path.nodes.join(" → "), path.weight));
    }
    Ok(lines)
}

fn main() -> Result<()> {
    println!("{}", report()?.join("\n"));
    Ok(())
}
