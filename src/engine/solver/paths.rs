//! The first paths of a pair with their weights, sifted for the best or the distinct ones.

use hashbrown::HashSet;

use super::Solver;
use crate::engine::algebra::Weight;
use crate::engine::automaton::{State, Transition, Word};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::reason::{PathFilter, PathLanguage, Radius, RunListing, SphereKind, Tally};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// How many paths a sifting first asks for. It asks for four times as many until it has enough.
const FIRST_BATCH: usize = 16;

/// The first paths of a pair, and how many there are.
#[derive(Debug)]
pub struct PathListing {
    pub count: Tally,
    pub paths: Vec<WeighedPath>,
    /// Whether the search ran out before the limit was reached or the paths ended.
    pub cut_short: bool,
}

/// A path of the graph.
#[derive(Debug, Clone)]
pub struct WeighedPath {
    pub word: Word,
    pub nodes: Vec<NodeId>,
    pub weight: Weight,
}

impl Solver {
    /// The first `limit` paths that pass the filter. Each path must be one run of the product.
    pub fn paths(
        &self,
        product: &Product,
        filter: PathFilter,
        limit: usize,
        budget: &Budget,
    ) -> Result<PathListing> {
        let search = PathSearch {
            solver: self,
            product,
            filter,
            language: PathLanguage::new(product, filter, budget)?,
        };
        let mut listing = PathListing {
            count: search.count(budget)?,
            paths: Vec::new(),
            cut_short: false,
        };
        let wanted = listing.count.rows_for(limit)?;

        if search.needs_sifting() && listing.count.exact().is_none() {
            let finished = budget.timed(|budget| search.sift(wanted, &mut listing, budget))?;
            listing.cut_short |= finished.is_none();
        } else {
            // With their number known, the best paths are simply the first so many.
            search.list(wanted, &mut listing, budget)?;
        }

        let are_all = listing.paths.len() < limit && !listing.cut_short;
        listing.count = listing.count.having_seen(listing.paths.len(), are_all);
        listing.paths.truncate(limit);
        Ok(listing)
    }
}

struct PathSearch<'a> {
    solver: &'a Solver,
    product: &'a Product,
    filter: PathFilter,
    language: PathLanguage<'a>,
}

impl PathSearch<'_> {
    fn needs_sifting(&self) -> bool {
        self.filter.best || self.repeats_routes()
    }

    fn repeats_routes(&self) -> bool {
        self.filter.distinct && !self.language.is_distinct()
    }

    /// How many paths pass the filter, as far as that shows without listing them.
    fn count(&self, budget: &Budget) -> Result<Tally> {
        let unknown = Tally::AtLeast {
            least: Natural::ZERO,
            finite: !self.language.is_exact() || !self.language.automaton.has_cycle(budget)?,
        };
        if !self.needs_sifting() {
            return self.language.count(budget);
        }
        if self.repeats_routes() || !self.language.is_exact() {
            return Ok(unknown);
        }
        if !self.solver.profile.lists_by_weight {
            return self.language.count_shortest(budget);
        }

        // The best paths are the words of the first stripe.
        let automaton = &self.language.automaton;
        let best = (self.solver.total)(automaton, budget)?;
        let (Some(slicer), Some(k)) = ((self.solver.slicer)(automaton.reading), best.as_number())
        else {
            return Ok(unknown);
        };
        let first_stripe = Radius {
            kind: SphereKind::Inner,
            k: k.clone(),
        };
        Ok(slicer.describe(automaton, &first_stripe, budget)?.count)
    }

    /// Replaces the listing's paths with the first `limit` of the language.
    fn list(&self, limit: usize, listing: &mut PathListing, budget: &Budget) -> Result<()> {
        let RunListing { runs, cut_short } =
            self.language.list(limit, self.solver.list_words, budget)?;
        let paths = runs.iter().map(|run| self.weighed(run, budget));
        listing.paths = paths.collect::<Result<_>>()?;
        listing.cut_short = cut_short;
        Ok(())
    }

    /// Lists ever more paths, until more than `wanted` pass the filter or no other can.
    fn sift(&self, wanted: usize, listing: &mut PathListing, budget: &Budget) -> Result<()> {
        let mut batch = FIRST_BATCH;
        loop {
            self.list(batch, listing, budget)?;
            let paths = &mut listing.paths;
            if self.filter.best {
                paths.truncate(paths.partition_point(|path| self.ties(path, &paths[0])));
            }
            let are_all = paths.len() < batch;
            if self.repeats_routes() {
                let mut routes = HashSet::new();
                paths.retain(|path| routes.insert(path.nodes.clone()));
            }

            if are_all || paths.len() > wanted {
                if are_all && !listing.cut_short {
                    listing.count = Tally::Exact(Natural::Small(paths.len() as u64));
                }
                return Ok(());
            }
            batch = batch.saturating_mul(4);
        }
    }

    fn ties(&self, path: &WeighedPath, first: &WeighedPath) -> bool {
        if self.solver.profile.lists_by_weight {
            path.weight == first.weight
        } else {
            path.word.len() == first.word.len()
        }
    }

    fn weighed(&self, run: &[Transition], budget: &Budget) -> Result<WeighedPath> {
        let units = Vec::from_iter(run.iter().map(|step| step.units));
        let states = [State::START]
            .into_iter()
            .chain(run.iter().map(|step| step.target));
        let reading = self.product.automaton.reading;
        Ok(WeighedPath {
            word: run.iter().map(|step| step.letter).collect(),
            nodes: states.map(|state| self.product.nodes[state]).collect(),
            weight: self.solver.weigher.path(reading, &units, budget)?,
        })
    }
}
