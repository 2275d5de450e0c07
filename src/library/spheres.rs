//! Spheres and single stripes: the reasons of a pair whose weight lies on one side of K, or at it.

use num_bigint::BigUint;

use super::{Pair, Reasons, Semiring};
use crate::engine::algebra::{Natural, Reading};
use crate::engine::reason::Bounds;
use crate::support::decimal::{Dropped, Numeral, OVERFLOWED};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, counted, grouped};

/// Which words a [`Sphere`] of radius K holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum SphereKind {
    /// Those that weigh at most K.
    Inner,
    /// Those that weigh at least K.
    Outer,
    /// Those that weigh exactly K.
    Stripe,
}

/// The reasons of a pair that weigh at most, at least or exactly K.
#[derive(Debug, Clone)]
pub struct Sphere<'g> {
    pub(super) pair: Pair<'g>,
    pub(super) bounds: Bounds,
    description: String,
}

impl<'g> Pair<'g> {
    /// The sphere of radius `k`, which is text such as `"2.5"`, `"1e40"` or `"inf"`.
    pub fn sphere(&self, kind: SphereKind, k: &str) -> Result<Sphere<'g>> {
        let reading = self.question.prepared.reading;
        Ok(Sphere {
            pair: self.clone(),
            bounds: bounds(kind, parse_radius(k)?, reading)?,
            description: description(kind, k, reading.semiring),
        })
    }
}

impl<'g> Sphere<'g> {
    /// The pair whose reasons these are.
    pub fn pair(&self) -> &Pair<'g> {
        &self.pair
    }

    /// What it holds, in the semiring's terms: `words costing at most 5`.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Its first `limit` words, as [`Pair::reasons`] gives those of the whole pair.
    pub fn reasons(&self, limit: usize) -> Result<Reasons<'g>> {
        self.pair.reasons_within(&self.bounds, limit)
    }
}

/// Reads K, for which `true` is 1 and `false` 0. It is `None` for `inf`.
pub(crate) fn parse_radius(text: &str) -> Result<Option<Numeral>> {
    let number = match text.to_ascii_lowercase().as_str() {
        "true" => "1",
        "false" => "0",
        _ => text,
    };
    Numeral::parse(number).map_err(|error| error.within("K"))
}

/// K in the units of the graph. A K between two units is rounded inwards, so its stripe is empty.
fn bounds(kind: SphereKind, k: Option<Numeral>, reading: Reading) -> Result<Bounds> {
    let mut floor = Natural::Infinite;
    let mut ceiling = Natural::Infinite;
    if let Some(k) = k {
        let (digits, dropped) = k.shifted(reading.scale.places);
        floor = Natural::from(digits.parse::<BigUint>().unwrap_or_default());
        ceiling = match dropped {
            Dropped::Nothing => floor.clone(),
            _ => floor.next(),
        };
        if reading.semiring == Semiring::Tropical && ceiling.saturated() >= OVERFLOWED {
            return Err(ErrorKind::Weight.error(
                "K overflows: the limit is 19 digits, decimal places included; \
                 `inf` takes in everything",
            ));
        }
    }

    Ok(match kind {
        SphereKind::Inner => Bounds::at_most(floor),
        SphereKind::Outer => Bounds::at_least(ceiling),
        SphereKind::Stripe => Bounds {
            least: ceiling,
            most: floor,
        },
    })
}

fn description(kind: SphereKind, k: &str, semiring: Semiring) -> String {
    let k = clipped(k, 40);
    let relation = match kind {
        SphereKind::Inner => "at most",
        SphereKind::Outer => "at least",
        SphereKind::Stripe => "exactly",
    };
    match semiring {
        Semiring::Boolean => format!("words weighing {relation} {k}, where each weighs true, or 1"),
        Semiring::Tropical => format!("words costing {relation} {}", grouped(k)),
        Semiring::Fuzzy => format!("words needing a clearance of {relation} {}", grouped(k)),
        Semiring::Multiplicity => format!("words spelled by {relation} {}", counted(k, "path")),
    }
}
