//! Reading a graph's weights in a semiring.

use super::{Edge, IndexedGraph};
use crate::engine::algebra::{Algebra, Domain, Reading, Scale};
use crate::support::decimal::INFINITE;
use crate::support::error::{Error, ErrorKind, Remedy, Result};

impl IndexedGraph {
    /// How `A` reads this graph; an error that names an edge if it cannot take every weight.
    pub fn reading_in<A: Algebra>(&self, weights_on: bool) -> Result<Reading> {
        if !weights_on || A::DOMAIN == Domain::Unweighted {
            return Ok(Reading::UNWEIGHTED);
        }
        match self.edge_outside(A::DOMAIN) {
            Some(edge) => Err(self.unfit(edge, A::NAME, A::DOMAIN)),
            None => Ok(Reading::weighted::<A>(self.scale())),
        }
    }

    /// The units of the heaviest finite edge, or 0.
    ///
    /// On a graph from a snapshot, the first call passes over all edges.
    pub fn greatest_finite_units(&self) -> u64 {
        *self.greatest_finite_units.get_or_init(|| {
            let units = self.edges().map(|edge| edge.units);
            units.filter(|&units| units != INFINITE).max().unwrap_or(0)
        })
    }

    fn scale(&self) -> Scale {
        Scale::with_places(self.metadata.places)
    }

    fn edge_outside(&self, domain: Domain) -> Option<Edge> {
        // What is known of the weights spares most questions a pass over the edges.
        let are_finite = !self.metadata.has_infinite_weight;
        let all_fit = match domain {
            Domain::Unweighted | Domain::Any => true,
            Domain::Finite => are_finite,
            Domain::Whole => are_finite && self.metadata.places == 0,
            Domain::UnitInterval => {
                are_finite && self.greatest_finite_units() <= self.scale().units_of_one()
            }
        };
        if all_fit {
            return None;
        }
        self.edges()
            .find(|edge| !domain.contains(self.scale().edge(edge.units)))
    }

    fn unfit(&self, edge: Edge, semiring: &str, domain: Domain) -> Error {
        let message = format!(
            "{semiring} takes {domain}, but the edge `{}` weighs {}",
            self.spell(edge),
            self.weight(edge)
        );
        ErrorKind::Weight
            .error(message)
            .with_remedy(Remedy::IgnoreWeights)
    }
}
