//! Spheres and single stripes: the reasons of a pair whose weight lies on one side of K, or at it.

use super::{Pair, Reasons, SphereKind};
use crate::engine::reason::Radius;
use crate::engine::solver::Profile;
use crate::support::error::Result;
use crate::support::number::Number;
use crate::support::text::clipped;

/// The reasons of a pair that weigh at most, at least or exactly K.
#[derive(Debug, Clone)]
pub struct Sphere<'g> {
    pub(super) pair: Pair<'g>,
    pub(super) radius: Radius,
    description: String,
}

impl<'g> Pair<'g> {
    /// The sphere of radius `k`, which is text such as `"2.5"`, `"1e40"`, `"2/3"` or `"inf"`.
    pub fn sphere(&self, kind: SphereKind, k: &str) -> Result<Sphere<'g>> {
        let question = &self.question;
        let radius = Radius {
            kind,
            k: parse_radius(k)?,
        };
        let slicer = question.slicer()?;
        slicer.check(&radius, question.prepared.reading)?;
        Ok(Sphere {
            pair: self.clone(),
            radius,
            description: description(kind, k, &question.solver().profile),
        })
    }
}

impl<'g> Sphere<'g> {
    /// The pair whose reasons these are.
    pub fn pair(&self) -> &Pair<'g> {
        &self.pair
    }

    /// What it holds, in the semiring's terms: `words costing at most 5`.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Its first `limit` words, as [`Pair::reasons`] gives those of the whole pair.
    pub fn reasons(&self, limit: usize) -> Result<Reasons<'g>> {
        let automaton = &self.pair.product.automaton;
        let slicer = self.pair.question.slicer()?;
        let budget = self.pair.question.budget();
        let description = slicer.describe(automaton, &self.radius, &budget)?;
        let wanted = description.count.rows_for(limit)?;
        let listing = slicer.list(automaton, &self.radius, wanted, &budget)?;
        self.pair.reasons_from(description, listing, limit, &budget)
    }
}

/// Reads K, for which `true` is 1 and `false` 0.
pub(crate) fn parse_radius(text: &str) -> Result<Number> {
    match text.to_ascii_lowercase().as_str() {
        "true" => Ok(Number::ONE),
        "false" => Ok(Number::ZERO),
        _ => text.parse::<Number>().map_err(|error| error.within("K")),
    }
}

fn description(kind: SphereKind, k: &str, profile: &Profile) -> String {
    let relation = match (kind, profile.stripes_descend) {
        (SphereKind::Inner, false) | (SphereKind::Outer, true) => "at most",
        (SphereKind::Inner, true) | (SphereKind::Outer, false) => "at least",
        (SphereKind::Stripe, _) => "exactly",
    };
    (profile.sphere_phrase)(relation, &clipped(k, 40))
}
