//! The output formats. Each turns one command's report into text, escaping what is the user's.

mod csv;
mod dialect;
mod formats;
mod grid;
mod json;
mod markup;
mod paint;
mod readable;
mod records;
mod surface;
mod table;
#[cfg(test)]
mod tests;

pub use formats::renderer;
pub use paint::{Ink, Painter, wrapped};
pub use surface::{Surface, Trailer};
