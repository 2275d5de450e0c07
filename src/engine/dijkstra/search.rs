//! The search itself (Dijkstra, 1959), with stale entries skipped rather than removed.

use crate::support::id::Id;

/// A search that its caller advances: [`settle`](Self::settle) a place, then
/// [`offer`](Self::offer) its neighbours, at no less than its own cost.
pub struct Dijkstra<L, Q> {
    pub labels: L,
    pub queue: Q,
}

/// A place, and the cost of some way to it.
#[derive(Debug, Clone, Copy)]
pub struct Entry<Cost, Place> {
    pub cost: Cost,
    pub place: Place,
}

/// The least cost found so far for each place.
pub trait Labels<Cost, Place> {
    /// Keeps `offer` if it is less than the place's label, and says whether it was.
    fn lower(&mut self, place: Place, offer: &Cost) -> bool;

    /// Whether a cost that was once the place's label still is.
    fn is_current(&self, place: Place, cost: &Cost) -> bool;
}

/// The entries that wait to be settled.
pub trait Queue {
    type Cost;
    type Place: Copy;

    /// `entry` must cost no less than the last one popped.
    fn push(&mut self, entry: Entry<Self::Cost, Self::Place>);

    /// Takes an entry of the least cost.
    fn pop(&mut self) -> Option<Entry<Self::Cost, Self::Place>>;

    /// Forgets all entries, and takes any cost again.
    fn clear(&mut self);
}

impl<L: Labels<Q::Cost, Q::Place>, Q: Queue> Dijkstra<L, Q> {
    /// Tells of a way to `place`; true if it is the cheapest so far.
    #[inline(always)]
    pub fn offer(&mut self, place: Q::Place, cost: Q::Cost) -> bool {
        let is_cheapest = self.labels.lower(place, &cost);
        if is_cheapest {
            self.queue.push(Entry { cost, place });
        }
        is_cheapest
    }

    /// The cheapest place not yet settled, with its least cost.
    #[inline(always)]
    pub fn settle(&mut self) -> Option<Entry<Q::Cost, Q::Place>> {
        loop {
            let entry = self.queue.pop()?;
            // Otherwise a cheaper way there was found after this one was queued.
            if self.labels.is_current(entry.place, &entry.cost) {
                return Some(entry);
            }
        }
    }
}

/// A label for each id, all of which begin at a cost that stands for infinity.
impl<Cost: Ord + Clone, Place: Id> Labels<Cost, Place> for Vec<Cost> {
    #[inline]
    fn lower(&mut self, place: Place, offer: &Cost) -> bool {
        let label = &mut self[place.number() as usize];
        let is_less = *offer < *label;
        if is_less {
            *label = offer.clone();
        }
        is_less
    }

    #[inline]
    fn is_current(&self, place: Place, cost: &Cost) -> bool {
        self[place.number() as usize] == *cost
    }
}
