//! What can be said of a semiring without computing in it.

use std::any::TypeId;

use crate::engine::algebra::{Algebra, Domain};

/// A semiring's properties, and its own words for its results.
#[derive(Clone, Copy)]
pub struct Profile {
    /// Tells apart two semirings, even of one name.
    pub id: TypeId,
    pub name: &'static str,
    /// Other names that it goes by.
    pub aliases: &'static [&'static str],
    /// What the weight of a pair stands for.
    pub meaning: &'static str,
    /// Words a sphere, given a relation such as "at most" and the text of K.
    pub sphere_phrase: fn(&str, &str) -> String,
    /// Whether its stripes go from the greatest weight down, so that an inner sphere holds the
    /// words that weigh at least K, and the bound is the least weight.
    pub stripes_descend: bool,
    /// Whether it reads the weights of edges at all.
    pub is_weighted: bool,
    /// Whether words and paths are listed strongest first, rather than shortest first.
    pub lists_by_weight: bool,
    pub is_idempotent: bool,
}

impl Profile {
    /// All that the trait tells.
    pub const fn of<A: Algebra>() -> Self {
        Self {
            id: TypeId::of::<A>(),
            name: A::NAME,
            aliases: &[],
            meaning: "the plus, over the paths, of the times of their edges",
            sphere_phrase: |relation, k| format!("words weighing {relation} {k}"),
            stripes_descend: false,
            is_weighted: !matches!(A::DOMAIN, Domain::Unweighted),
            lists_by_weight: A::SELECTIVE && !matches!(A::DOMAIN, Domain::Unweighted),
            is_idempotent: A::IDEMPOTENT,
        }
    }
}
