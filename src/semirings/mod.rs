//! The built-in semirings, a folder each: the instance, and the methods that only it has.
//!
//! To add one, give its folder a `SOLVER` and list it here. Nothing else names a semiring.

pub mod boolean;
pub mod fuzzy;
pub mod multiplicity;
pub mod real;
pub mod tropical;
pub mod viterbi;
pub mod widest;

mod names;
mod registry;
#[cfg(test)]
mod tests;

registry::registry! {
    Boolean in boolean: "Is there a path?",
    Tropical in tropical: "The cost of the cheapest path.",
    Fuzzy in fuzzy: "The lowest clearance: the least, over the paths, of a path's greatest weight.",
    Multiplicity in multiplicity: "The number of paths, an edge of weight n counting n times.",
    Viterbi in viterbi: "The reliability of the most reliable path: weights from 0 to 1 multiply.",
    Widest in widest: "The capacity of the widest path: the greatest, over the paths, of a least weight.",
    Real in real: "The sum of the products along all paths, such as a share owned through holdings.",
}
