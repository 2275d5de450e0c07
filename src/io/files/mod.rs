//! Loading a graph from a path, and saving one to a path.

mod advice;
mod atomic;
mod loading;
mod lookalikes;
mod opening;
mod saving;
#[cfg(test)]
mod tests;

pub use atomic::write_atomically;
pub use loading::load;
pub use saving::{can_save_to, save};
