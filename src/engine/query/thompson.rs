//! From the query tree to an automaton: Thompson's construction with shared ends, then ε-removal.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;

use super::direction::Direction;
use super::{Expr, LabelSet, QueryAutomaton, QueryState, QueryTransition};
use crate::engine::graph::{LabelId, Term};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::grouped;

/// Removing empty transitions can square their number, as in `(r?){5000}`.
const MAX_TRANSITIONS: usize = 2_000_000;

/// Gives each term of a query its label.
type Labelling<'a> = &'a dyn Fn(&Term) -> LabelId;

/// An automaton for an expanded query. It has states out of reach, and parallel transitions.
pub(super) fn construct(
    query: &Expr,
    label: Labelling<'_>,
    budget: &Budget,
) -> Result<QueryAutomaton> {
    let mut thompson = Thompson {
        label,
        states: Vec::new(),
        steps: HashMap::new(),
        budget,
    };
    let from = thompson.new_state();
    let to = thompson.new_state();
    thompson.connect(query, Direction::Forward, Gap { from, to })?;
    thompson.without_empty_transitions(to)
}

struct Thompson<'a> {
    label: Labelling<'a>,
    states: Vec<ThompsonState>,
    /// What each one-step subquery allows. By its address, so that the copies made by a repeat
    /// share their sets.
    steps: HashMap<*const Expr, Vec<(Direction, Arc<LabelSet>)>>,
    budget: &'a Budget,
}

#[derive(Default)]
struct ThompsonState {
    /// The targets of its empty transitions.
    skips: Vec<QueryState>,
    transitions: Vec<QueryTransition>,
}

/// Two states that a subquery is to join.
#[derive(Clone, Copy)]
struct Gap {
    from: QueryState,
    to: QueryState,
}

impl Thompson<'_> {
    fn new_state(&mut self) -> QueryState {
        let state = QueryState::from_index(self.states.len());
        self.states.push(ThompsonState::default());
        state
    }

    fn skip(&mut self, from: QueryState, to: QueryState) {
        self.states[from].skips.push(to);
    }

    /// Adds no transition into the gap's start or out of its end, which is what lets alternatives
    /// share them.
    fn connect(&mut self, query: &Expr, direction: Direction, gap: Gap) -> Result<()> {
        self.budget.spend(8)?;
        let is_known_step = self.steps.contains_key(&std::ptr::from_ref(query));
        match query {
            Expr::Inverse(body) => self.connect(body, direction.reversed(), gap)?,
            Expr::Either(options) if !is_known_step && !query.is_one_step() => {
                for option in options {
                    self.connect(option, direction, gap)?;
                }
            }
            Expr::Label(_) | Expr::Except(_) | Expr::Either(_) => {
                self.connect_step(query, direction, gap);
            }
            Expr::Sequence(parts) => self.connect_sequence(parts, direction, gap)?,
            Expr::Repeat { body, least, most } => match *most {
                Some(most) => self.connect_copies(body, *least..most, direction, gap)?,
                None => self.connect_loop(body, *least, direction, gap)?,
            },
        }
        Ok(())
    }

    /// Connects `from` to a new state, and gives that.
    fn append(
        &mut self,
        query: &Expr,
        direction: Direction,
        from: QueryState,
    ) -> Result<QueryState> {
        let to = self.new_state();
        self.connect(query, direction, Gap { from, to })?;
        Ok(to)
    }

    fn connect_step(&mut self, query: &Expr, direction: Direction, gap: Gap) {
        let allowed = self.steps.entry(query).or_insert_with(|| {
            let mut step = StepLabels::default();
            step.gather(query, direction, self.label);
            step.into_sets()
        });
        for (direction, labels) in allowed {
            self.states[gap.from].transitions.push(QueryTransition {
                target: gap.to,
                backward: direction.is_backward(),
                labels: Arc::clone(labels),
            });
        }
    }

    fn connect_sequence(&mut self, parts: &[Expr], direction: Direction, gap: Gap) -> Result<()> {
        let mut parts: Vec<&Expr> = parts.iter().collect();
        if direction.is_backward() {
            parts.reverse();
        }
        let Some(last) = parts.pop() else {
            self.skip(gap.from, gap.to);
            return Ok(());
        };

        let mut here = gap.from;
        for part in parts {
            here = self.append(part, direction, here)?;
        }
        self.connect(last, direction, Gap { from: here, ..gap })
    }

    /// A chain of copies of `body`. Those numbered in `optional` are its last, and may be left out.
    fn connect_copies(
        &mut self,
        body: &Expr,
        optional: Range<u64>,
        direction: Direction,
        gap: Gap,
    ) -> Result<()> {
        let mut here = gap.from;
        for copy in 0..optional.end {
            if optional.contains(&copy) {
                self.skip(here, gap.to);
            }
            here = self.append(body, direction, here)?;
        }
        self.skip(here, gap.to);
        Ok(())
    }

    /// At least `least` copies of `body`, the last of which loops.
    fn connect_loop(
        &mut self,
        body: &Expr,
        least: u64,
        direction: Direction,
        gap: Gap,
    ) -> Result<()> {
        let mut here = gap.from;
        for _ in 1..least {
            here = self.append(body, direction, here)?;
        }

        let entry = self.new_state();
        let exit = self.append(body, direction, entry)?;
        self.skip(here, entry);
        self.skip(exit, entry);
        self.skip(if least == 0 { entry } else { exit }, gap.to);
        Ok(())
    }

    /// Gives each state that a run can rest in the transitions of all that it can skip to.
    fn without_empty_transitions(&self, end: QueryState) -> Result<QueryAutomaton> {
        let mut automaton = QueryAutomaton::unconnected(self.states.len());
        let mut last_seen_from = vec![None; self.states.len()];
        let mut work = 0;
        for state in self.resting_states() {
            let mut stack = vec![state];
            while let Some(reached) = stack.pop() {
                if last_seen_from[reached].replace(state) == Some(state) {
                    continue;
                }
                let ThompsonState { skips, transitions } = &self.states[reached];
                automaton.accepting[state] |= reached == end;
                automaton.transitions[state].extend_from_slice(transitions);
                stack.extend(skips);

                work += transitions.len().max(1);
                self.budget.spend(transitions.len() + 1)?;
            }

            if work > MAX_TRANSITIONS {
                let limit = grouped(MAX_TRANSITIONS);
                return Err(ErrorKind::Limit.error(format!(
                    "the query's automaton passes the limit of {limit} transitions"
                )));
            }
        }
        Ok(automaton)
    }

    /// The start, and the states that a step enters.
    fn resting_states(&self) -> impl Iterator<Item = QueryState> {
        let mut is_resting = vec![false; self.states.len()];
        is_resting[QueryState::START] = true;
        for transition in self.states.iter().flat_map(|state| &state.transitions) {
            is_resting[transition.target] = true;
        }
        QueryState::all(self.states.len()).filter(move |&state| is_resting[state])
    }
}

/// The ranges of labels that a one-step query allows in each direction.
#[derive(Default)]
struct StepLabels {
    forward: Vec<Range<u32>>,
    backward: Vec<Range<u32>>,
}

impl StepLabels {
    fn gather(&mut self, query: &Expr, direction: Direction, label: Labelling<'_>) {
        match query {
            Expr::Label(term) => {
                let number = label(term).get();
                self.ranges(direction).push(number..number + 1);
            }
            Expr::Inverse(body) => self.gather(body, direction.reversed(), label),
            Expr::Either(options) => {
                for option in options {
                    self.gather(option, direction, label);
                }
            }
            Expr::Except(members) if members.is_empty() => self.allow_all_but(&[], direction),
            Expr::Except(members) => {
                for (is_marked, way) in [(false, direction), (true, direction.reversed())] {
                    let excluded: Vec<LabelId> = members
                        .iter()
                        .filter(|&&(_, backward)| backward == is_marked)
                        .map(|(term, _)| label(term))
                        .collect();
                    // As in SPARQL, a direction takes part only if the set names a label in it.
                    if !excluded.is_empty() {
                        self.allow_all_but(&excluded, way);
                    }
                }
            }
            Expr::Sequence(_) | Expr::Repeat { .. } => {}
        }
    }

    fn allow_all_but(&mut self, excluded: &[LabelId], direction: Direction) {
        let allowed = LabelSet::of(excluded.iter().copied()).complement();
        self.ranges(direction).extend(allowed.ranges());
    }

    fn ranges(&mut self, direction: Direction) -> &mut Vec<Range<u32>> {
        match direction {
            Direction::Forward => &mut self.forward,
            Direction::Backward => &mut self.backward,
        }
    }

    /// A set for each direction that allows any label.
    fn into_sets(self) -> Vec<(Direction, Arc<LabelSet>)> {
        Direction::BOTH
            .into_iter()
            .zip([self.forward, self.backward])
            .filter(|(_, ranges)| !ranges.is_empty())
            .map(|(direction, ranges)| (direction, Arc::new(LabelSet::from_ranges(ranges))))
            .collect()
    }
}
