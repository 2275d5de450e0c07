//! What Tab offers: `words` finds the one being typed, `context` what may stand there, and
//! `offers` the names that fit.

mod attributes;
mod context;
mod offers;
#[cfg(test)]
mod tests;
mod words;

pub use offers::complete;
