//! Dijkstra's method, over any places and costs, with a choice of tables and queues.

mod heap;
mod radix;
mod search;

pub use heap::HeapQueue;
pub use radix::{RadixKey, RadixQueue};
pub use search::{Dijkstra, Entry, Labels, Queue};
