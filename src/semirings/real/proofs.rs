//! Comparisons in `real`: those of `multiplicity`, with each weight taken as a count of units.

use super::Real;
use crate::engine::compare::Prover;
use crate::semirings::multiplicity::{self, Counting};

/// Decides equality, and every claim whose weaker side has finitely many words.
pub const PROOFS: Prover<Real> = multiplicity::proofs();

impl Counting for Real {}
