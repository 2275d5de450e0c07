//! What the methods of this folder need of a semiring.

use super::Fuzzy;
use crate::engine::algebra::{PackedCost, Scale};
use crate::engine::reason::Position;
use crate::support::decimal::{INFINITE, OVERFLOWED};
use crate::support::number::Number;

/// A semiring of costs whose times is max, so that a path weighs as much as its worst edge.
pub trait Bottleneck: PackedCost {
    /// Where a user's K lies among the costs.
    fn locate(k: &Number, scale: Scale) -> Position<u64>;
}

impl Bottleneck for Fuzzy {
    fn locate(k: &Number, scale: Scale) -> Position<u64> {
        if k.is_infinite() {
            return Position::At(INFINITE);
        }
        let floor = k.floor_at(scale.places.into());
        Position::from_floor(floor.units.saturated().min(OVERFLOWED), floor.is_exact)
    }
}
