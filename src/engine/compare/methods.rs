//! The methods that can settle a claim, in the order they are tried, and what they keep between turns.

use super::inclusion::{Order, missing_word};
use super::linear::Linear;
use super::runs::{self, Pushed};
use super::{Established, Finding, cone, cycles, pumping, vector_pairs};
use crate::engine::algebra::{Multiplicity, Natural, Semiring, Tropical, with_algebra};
use crate::engine::automaton::{Automaton, State, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    SamePaths,
    Inclusion(Order),
    ShortWords,
    RunAntichains,
    SphereBySphere,
    NegativeCycle,
    VectorPairs,
    LinearEquality,
    Cone { from_the_end: bool },
    CappedCounts,
    Pumping,
}

impl Method {
    pub fn all_for(semiring: Semiring) -> Vec<Self> {
        let supports = [
            Self::Inclusion(Order::ShortestWord),
            Self::Inclusion(Order::SmallestSet),
        ];
        let (forwards, backwards) = (
            Self::Cone {
                from_the_end: false,
            },
            Self::Cone { from_the_end: true },
        );
        let weighted: &[Self] = match semiring {
            Semiring::Boolean => &[Self::ShortWords],
            Semiring::Fuzzy => &[Self::ShortWords, Self::RunAntichains, Self::SphereBySphere],
            Semiring::Tropical => &[
                Self::ShortWords,
                Self::NegativeCycle,
                Self::RunAntichains,
                Self::VectorPairs,
                Self::Pumping,
            ],
            Semiring::Multiplicity => &[
                Self::ShortWords,
                Self::LinearEquality,
                Self::CappedCounts,
                forwards,
                backwards,
                Self::Pumping,
            ],
        };
        [&[Self::SamePaths][..], &supports, weighted].concat()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::SamePaths => "path for path",
            Self::Inclusion(_) => "inclusion of the words, by antichains",
            Self::ShortWords => "search through the words",
            Self::RunAntichains => "antichains of costs against each run",
            Self::SphereBySphere => "inclusion sphere by sphere",
            Self::NegativeCycle => "paths and cycles of the cost difference",
            Self::VectorPairs => "search of rounded cost vectors",
            Self::LinearEquality => "equality by linear algebra",
            Self::Cone { .. } => "cone of difference vectors",
            Self::CappedCounts => "search of capped counts",
            Self::Pumping => "pumping a cycle",
        }
    }

    /// The breadth-first pass is there for its short witnesses; the other order proves faster.
    pub fn share(self, steps: u64, semiring: Semiring) -> u64 {
        match self {
            Self::Inclusion(Order::ShortestWord) => steps / 8,
            Self::ShortWords if semiring == Semiring::Boolean => steps / 8,
            Self::Inclusion(Order::SmallestSet) if semiring == Semiring::Boolean => {
                steps.saturating_mul(8)
            }
            _ => steps,
        }
    }
}

/// That `a` is the same as `b` or stronger. Both are trim and share their letters and units.
pub struct Claim<'a> {
    pub a: &'a Automaton,
    pub b: &'a Automaton,
    twins: &'a [Option<State>],
    pub established: Established,
    /// Whether A costs no more than B on every pair of runs, which with the supports is a proof.
    cheaper_on_shared_words: bool,
    pushed: Option<Pushed>,
    linear: Option<Linear>,
}

impl<'a> Claim<'a> {
    pub fn new(a: &'a Automaton, b: &'a Automaton, twins: &'a [Option<State>]) -> Self {
        Self {
            a,
            b,
            twins,
            established: Established::default(),
            cheaper_on_shared_words: false,
            pushed: None,
            linear: None,
        }
    }

    pub fn size(&self) -> usize {
        self.a.transitions().len() + self.b.transitions().len()
    }

    /// The word's weights in A and B, if it is weaker in A.
    pub fn refutation(&self, word: &[Letter], budget: &Budget) -> Result<Option<[Natural; 2]>> {
        let weights = [
            self.a.natural_weigh(word, budget)?,
            self.b.natural_weigh(word, budget)?,
        ];
        Ok((!self.a.semiring().no_worse(&weights[0], &weights[1])).then_some(weights))
    }

    /// `steps` is the allowance of this turn.
    pub fn run(&mut self, method: Method, steps: u64, budget: &Budget) -> Result<Finding> {
        let (a, b, semiring) = (self.a, self.b, self.a.semiring());
        let settled = |suspect: Option<Word>| suspect.map_or(Finding::Proved, Finding::Suspect);
        Ok(match method {
            _ if b.is_empty() => Finding::Proved,
            Method::SamePaths if self.matches_path_for_path(budget)? => Finding::Proved,
            Method::SamePaths => Finding::Spent,
            Method::Inclusion(_) if self.established.supports_included => Finding::Spent,
            Method::Inclusion(order) => match missing_word(a, b, order, budget)? {
                Some(word) => Finding::Suspect(word),
                None if semiring == Semiring::Boolean || self.cheaper_on_shared_words => {
                    Finding::Proved
                }
                None => {
                    self.established.supports_included = true;
                    Finding::Spent
                }
            },
            // The searches below compare sums that must not have stopped at the overflow mark.
            _ if semiring == Semiring::Tropical && !runs::has_headroom(a, b, budget)? => {
                Finding::Spent
            }
            Method::ShortWords => {
                let checked = &mut self.established.no_witness_below;
                with_algebra!(semiring, A => vector_pairs::exact::<A>(a, b, checked, budget)?)
            }
            Method::RunAntichains if semiring == Semiring::Fuzzy => {
                settled(runs::fuzzy(a, b, budget)?)
            }
            Method::SphereBySphere => settled(runs::sphere_by_sphere(a, b, budget)?),
            Method::NegativeCycle => match cycles::search(self, budget)? {
                Finding::Proved if !self.established.supports_included => {
                    self.cheaper_on_shared_words = true;
                    Finding::Spent
                }
                finding => finding,
            },
            Method::RunAntichains | Method::VectorPairs => {
                if self.pushed.is_none() {
                    self.pushed = Some(Pushed::new(a, b, budget)?);
                }
                let Some(pushed) = &self.pushed else {
                    return Ok(Finding::Spent);
                };
                let search = if method == Method::RunAntichains {
                    runs::tropical
                } else {
                    vector_pairs::rounded_costs
                };
                self.with_growing_cap(Natural::Small(pushed.least_step), budget, |cap| {
                    search(pushed, cap.saturated(), budget)
                })?
            }
            Method::CappedCounts => self.with_growing_cap(Natural::Small(2), budget, |cap| {
                vector_pairs::capped_counts(a, b, cap, budget)
            })?,
            Method::LinearEquality | Method::Cone { .. } => {
                if self.linear.is_none() {
                    self.linear = Some(Linear::difference(a, b, budget)?);
                }
                let Some(linear) = &self.linear else {
                    return Ok(Finding::Spent);
                };
                match method {
                    Method::Cone {
                        from_the_end: false,
                    } => settled(cone::negative_word(linear, steps, budget)?),
                    Method::Cone { from_the_end: true } => settled(
                        cone::negative_word(&linear.reversed(), steps, budget)?
                            .map(|word| word.into_iter().rev().collect()),
                    ),
                    _ => settled(linear.nonzero_word(budget)?),
                }
            }
            Method::Pumping if semiring == Semiring::Tropical => {
                pumping::search::<Tropical>(a, b, steps, budget)?
            }
            Method::Pumping => pumping::search::<Multiplicity>(a, b, steps, budget)?,
        })
    }

    /// Runs a search that rounds against the claim, doubling its cap for as long as its witnesses are spurious.
    fn with_growing_cap(
        &self,
        mut cap: Natural,
        budget: &Budget,
        search: impl Fn(&Natural) -> Result<Option<Word>>,
    ) -> Result<Finding> {
        while self.a.semiring() != Semiring::Tropical || cap.saturated() < runs::HEADROOM {
            match search(&cap)? {
                None => return Ok(Finding::Proved),
                Some(word) if self.refutation(&word, budget)?.is_some() => {
                    return Ok(Finding::Suspect(word));
                }
                Some(_) => cap = cap.plus(&cap),
            }
        }
        Ok(Finding::Spent)
    }

    /// Whether each run of B is a run of A, state for twin state, and no weaker there.
    /// It settles a pair against itself, and a graph against one with fewer edges, in linear time.
    fn matches_path_for_path(&self, budget: &Budget) -> Result<bool> {
        let (a, b) = (self.a, self.b);
        let Some(twins) = self
            .twins
            .iter()
            .copied()
            .collect::<Option<Vec<State>>>()
            .filter(|twins| twins.first() == Some(&State::START))
        else {
            return Ok(false);
        };
        for (state, &twin) in b.states().zip(&twins) {
            budget.spend(b.from(state).len() + 1)?;
            let covers = |same: &[crate::engine::automaton::Transition]| {
                let (letter, target) = (same[0].letter, twins[same[0].target]);
                let all = a.from(twin);
                let first =
                    all.partition_point(|step| (step.letter, step.target) < (letter, target));
                let ours = &all[first
                    ..first
                        + all[first..].partition_point(|step| {
                            (step.letter, step.target) == (letter, target)
                        })];
                with_algebra!(a.semiring(), A => {
                    use crate::engine::algebra::Algebra;
                    let [ours, theirs] = [ours, same].map(|steps| steps.iter().fold(A::zero(), |sum, step| A::plus(&sum, &a.reading.lift::<A>(step.units))));
                    A::no_worse(&ours, &theirs)
                })
            };
            if (b.accepts(state) && !a.accepts(twin))
                || !b
                    .from(state)
                    .chunk_by(|x, y| (x.letter, x.target) == (y.letter, y.target))
                    .all(covers)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
