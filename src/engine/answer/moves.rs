//! The product of a graph and a query, as a search sees it.

use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryState, StateMap};

/// A state of the product.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub node: NodeId,
    pub state: QueryState,
}

/// The steps of a product, without their letters.
pub trait Moves: Sync {
    fn view(&self) -> &ProductView<'_>;

    /// Visits where each step from `place` leads, and its units. Gives the work done.
    fn each(&self, place: Place, visit: impl FnMut(Place, u64)) -> usize;
}

/// What a search from one node notes of each place, and of each node that it has reported.
pub struct PlaceTable<T> {
    pub cells: StateMap<T>,
    /// A row past the query's states, for the notes on nodes. With one accepting state a node is
    /// met there once, and none is needed.
    reported_row: Option<QueryState>,
}

impl Place {
    /// Where the paths from `node` begin.
    #[inline]
    pub fn start(node: NodeId) -> Self {
        Self {
            node,
            state: QueryState::START,
        }
    }
}

impl Moves for ProductView<'_> {
    #[inline(always)]
    fn view(&self) -> &ProductView<'_> {
        self
    }

    #[inline(always)]
    fn each(&self, place: Place, mut visit: impl FnMut(Place, u64)) -> usize {
        self.steps(place.node, place.state, |step| {
            let next = Place {
                node: step.node,
                state: step.state,
            };
            visit(next, step.units);
        })
    }
}

impl<T: Copy + Default> PlaceTable<T> {
    pub fn new(view: ProductView<'_>) -> Self {
        let states = view.query.len();
        let accepts_in_several = view.query.final_states().nth(1).is_some();
        let reported_row = accepts_in_several.then_some(QueryState::from_index(states));
        let rows = states + usize::from(accepts_in_several);
        Self {
            cells: StateMap::new(view.node_count(), rows),
            reported_row,
        }
    }

    #[inline]
    pub fn get(&self, place: Place) -> T {
        self.cells.get(place.node, place.state)
    }

    #[inline]
    pub fn slot(&mut self, place: Place) -> &mut T {
        self.cells.slot(place.node, place.state)
    }

    /// Whether a search may meet a node in more than one accepting state.
    pub fn may_report_twice(&self) -> bool {
        self.reported_row.is_some()
    }

    /// Where to note that `node` was reported; `None` if no node can be reported twice.
    #[inline]
    pub fn report_of(&self, node: NodeId) -> Option<Place> {
        self.reported_row.map(|state| Place { node, state })
    }

    /// Forgets everything, given the places that were touched.
    #[inline]
    pub fn clear(&mut self, touched: impl Iterator<Item = Place>) {
        let touched = touched.map(|place| (place.node, place.state));
        self.cells.clear(touched, self.reported_row);
    }
}
