//! Loading a graph from a path, and saving one to a path.

mod advice;
mod atomic;
mod id_spaces;
mod loading;
mod lookalikes;
mod merging;
mod node_tables;
#[cfg(test)]
mod node_tests;
mod opening;
mod saving;
#[cfg(test)]
mod tests;

pub use atomic::write_atomically;
pub use loading::{load, load_into};
pub use saving::{can_save_to, node_table_beside, save};
