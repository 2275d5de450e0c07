//! The paper's lazy product: the automaton of one pair's reasons.
//!
//! Two searches, one from each end, take turns until either has seen all that it can reach. The
//! other then keeps within that part, so the cost follows the smaller side.

mod construction;
mod reachability;

pub use construction::Product;
