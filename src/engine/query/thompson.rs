//! From the query tree to an automaton: Thompson's construction with shared ends, then ε-removal.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;

use super::direction::Direction;
use super::guard::Combiner;
use super::{Expr, Guard, LabelSet, QueryAutomaton, QueryState, QueryTransition, Test};
use crate::engine::graph::{LabelId, Term};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::grouped;

/// Removing empty transitions can square their number, as in `(r?){5000}`.
const MAX_TRANSITIONS: usize = 2_000_000;

/// Gives each term of a query its label.
type Labelling<'a> = &'a dyn Fn(&Term) -> LabelId;

/// The guard of each test of a query, by its address. A test that is not here always passes.
pub(super) type Guards = HashMap<*const Test, Guard>;

/// An automaton for an expanded query. It has states out of reach, and parallel transitions.
pub(super) fn construct(
    query: &Expr,
    label: Labelling<'_>,
    guards: &Guards,
    budget: &Budget,
) -> Result<QueryAutomaton> {
    let mut thompson = Thompson {
        label,
        guards,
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
    guards: &'a Guards,
    states: Vec<ThompsonState>,
    /// What each one-step subquery allows. By its address, so that the copies made by a repeat
    /// share their sets.
    steps: HashMap<*const Expr, Vec<(Direction, Arc<LabelSet>)>>,
    budget: &'a Budget,
}

#[derive(Default)]
struct ThompsonState {
    skips: Vec<Skip>,
    transitions: Vec<QueryTransition>,
}

/// An empty transition, and the nodes at which it may be taken.
struct Skip {
    target: QueryState,
    guard: Guard,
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
        self.skip_at(Guard::OPEN, from, to);
    }

    fn skip_at(&mut self, guard: Guard, from: QueryState, target: QueryState) {
        self.states[from].skips.push(Skip { target, guard });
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
            Expr::Test(test) => {
                let guard = self.guards.get(&std::ptr::from_ref::<Test>(test));
                self.skip_at(guard.cloned().unwrap_or_default(), gap.from, gap.to);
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
            let step = QueryTransition::new(gap.to, direction.is_backward(), Arc::clone(labels));
            self.states[gap.from].transitions.push(step);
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
        let mut reach = vec![None; self.states.len()];
        let mut combiner = Combiner::new(self.budget);
        let mut work = 0;
        for state in self.resting_states() {
            for Skip { target, guard } in self.closure(state, &mut reach, &mut combiner)? {
                let transitions = &self.states[target].transitions;
                let guarded = |step: &QueryTransition| step.clone().guarded_by(guard.clone());
                automaton.transitions[state].extend(transitions.iter().map(guarded));
                if target == end {
                    automaton.endings[state] = Some(guard);
                }

                work += transitions.len().max(1);
                self.budget.spend(transitions.len())?;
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

    /// The states that `start` can skip to, each with the nodes at which it can. `reach` has a
    /// place for each state, and is left empty.
    fn closure(
        &self,
        start: QueryState,
        reach: &mut [Option<Guard>],
        combiner: &mut Combiner<'_>,
    ) -> Result<Vec<Skip>> {
        let mut reached = Vec::new();
        let mut stack = vec![Skip {
            target: start,
            guard: Guard::OPEN,
        }];
        while let Some(Skip { target, guard }) = stack.pop() {
            self.budget.spend(1)?;
            if reach[target].is_none() {
                reached.push(target);
            }
            if !combiner.widen(&mut reach[target], &guard)? {
                continue;
            }

            let guard = reach[target].as_ref().unwrap_or(&guard);
            for skip in &self.states[target].skips {
                stack.push(Skip {
                    target: skip.target,
                    guard: combiner.and(guard, &skip.guard)?,
                });
            }
        }

        let with_guard = |target: QueryState| {
            let guard = reach[target].take()?;
            Some(Skip { target, guard })
        };
        Ok(reached.into_iter().filter_map(with_guard).collect())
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
            Expr::Sequence(_) | Expr::Repeat { .. } | Expr::Test(_) => {}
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
