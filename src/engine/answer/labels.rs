//! The labels of Dijkstra's method on a product: costs in one word, or values of any size.

use super::{Place, PlaceTable};
use crate::engine::algebra::{Algebra, Cost, PackedCost};
use crate::engine::dijkstra::{Labels, RadixKey};
use crate::engine::query::ProductView;

/// Labels in `A` for the places of a product, at a cost that follows what a search touches.
pub trait ProductLabels<A: Algebra>: Labels<Cost<A>, Place> + Send {
    /// What the table holds for each place.
    type Cell: Copy + Default;

    fn new(view: ProductView<'_>) -> Self;

    fn table(&mut self) -> &mut PlaceTable<Self::Cell>;

    /// The label's value; zero if the place has none.
    fn value(&self, place: Place) -> A::Value;

    /// The cost of a way and one more step, neither of which weighs zero.
    fn extend(cost: &Cost<A>, step: A::Value) -> Cost<A>;

    /// Frees the label of a settled place whose value will not be read again.
    fn release(&mut self, _place: Place) {}

    /// Forgets everything, given the places that have labels.
    fn clear(&mut self, labelled: impl Iterator<Item = Place>);
}

/// Labels of one machine word.
pub struct PackedLabels {
    /// The complement of each key, so that an untouched zero reads as infinity.
    pub table: PlaceTable<u64>,
}

/// Labels in any semiring.
pub struct ValueLabels<A: Algebra> {
    /// Positions in `costs`, counted from 1.
    table: PlaceTable<u32>,
    costs: Vec<Cost<A>>,
}

impl PackedLabels {
    /// The key of the place's label; the greatest if it has none.
    #[inline(always)]
    pub fn key(&self, place: Place) -> u64 {
        !self.table.get(place)
    }
}

impl<Key: RadixKey> Labels<Key, Place> for PackedLabels {
    #[inline(always)]
    fn lower(&mut self, place: Place, offer: &Key) -> bool {
        let complement = self.table.slot(place);
        let is_less = offer.key() < !*complement;
        if is_less {
            *complement = !offer.key();
        }
        is_less
    }

    #[inline(always)]
    fn is_current(&self, place: Place, cost: &Key) -> bool {
        self.key(place) == cost.key()
    }
}

impl<A: PackedCost> ProductLabels<A> for PackedLabels {
    type Cell = u64;

    fn new(view: ProductView<'_>) -> Self {
        Self {
            table: PlaceTable::new(view),
        }
    }

    #[inline(always)]
    fn table(&mut self) -> &mut PlaceTable<u64> {
        &mut self.table
    }

    #[inline(always)]
    fn value(&self, place: Place) -> u64 {
        self.key(place)
    }

    #[inline(always)]
    fn extend(cost: &Cost<A>, step: u64) -> Cost<A> {
        Cost(A::extend(cost.0, step))
    }

    #[inline]
    fn clear(&mut self, labelled: impl Iterator<Item = Place>) {
        self.table.clear(labelled);
    }
}

impl<A: Algebra> ValueLabels<A> {
    #[inline]
    fn position(&self, place: Place) -> Option<usize> {
        (self.table.get(place) as usize).checked_sub(1)
    }
}

impl<A: Algebra> Labels<Cost<A>, Place> for ValueLabels<A> {
    #[inline]
    fn lower(&mut self, place: Place, offer: &Cost<A>) -> bool {
        match self.position(place) {
            Some(position) if self.costs[position] <= *offer => return false,
            Some(position) => self.costs[position] = offer.clone(),
            None => {
                self.costs.push(offer.clone());
                *self.table.slot(place) = self.costs.len() as u32;
            }
        }
        true
    }

    #[inline]
    fn is_current(&self, place: Place, cost: &Cost<A>) -> bool {
        self.position(place)
            .is_some_and(|position| self.costs[position] == *cost)
    }
}

impl<A: Algebra> ProductLabels<A> for ValueLabels<A> {
    type Cell = u32;

    fn new(view: ProductView<'_>) -> Self {
        Self {
            table: PlaceTable::new(view),
            costs: Vec::new(),
        }
    }

    fn table(&mut self) -> &mut PlaceTable<u32> {
        &mut self.table
    }

    fn value(&self, place: Place) -> A::Value {
        match self.position(place) {
            Some(position) => self.costs[position].0.clone(),
            None => A::zero(),
        }
    }

    #[inline]
    fn extend(cost: &Cost<A>, step: A::Value) -> Cost<A> {
        Cost(A::times(&cost.0, &step))
    }

    fn release(&mut self, place: Place) {
        // No offer beats one, and it is short, whereas the values along a chain may grow long.
        if let Some(position) = self.position(place) {
            self.costs[position] = Cost(A::one());
        }
    }

    fn clear(&mut self, labelled: impl Iterator<Item = Place>) {
        self.table.clear(labelled);
        self.costs.clear();
    }
}
