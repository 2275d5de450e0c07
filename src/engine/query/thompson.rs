//! From the query tree to its automaton: Thompson's construction with shared ends, then ε-removal.

use std::sync::Arc;

use hashbrown::HashMap;

use super::automaton::QueryTransition;
use super::{Expr, LabelSet, QueryAutomaton, QueryState};
use crate::engine::graph::{LabelId, Term};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::grouped;

/// Removing empty transitions can square their number, as in `(r?){5000}`.
const MAX_TRANSITIONS: usize = 2_000_000;

impl QueryAutomaton {
    /// The automaton of an expanded query. With `unambiguous` no word has two runs, as counting needs.
    pub fn compile(
        query: &Expr,
        label: &dyn Fn(&Term) -> LabelId,
        unambiguous: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let mut thompson = Thompson {
            label,
            states: Vec::new(),
            letters: HashMap::new(),
            budget,
        };
        let (start, end) = (thompson.state(), thompson.state());
        thompson.connect(query, false, start, end)?;
        let automaton = thompson.without_empty_transitions(end)?.reduced();
        if unambiguous {
            automaton.unambiguous(budget)
        } else {
            automaton.deterministic_if_no_larger(budget)
        }
    }
}

#[derive(Default)]
struct ThompsonState {
    empty: Vec<QueryState>,
    transitions: Vec<QueryTransition>,
}

/// The labels that one step allows, in each direction that it allows.
type Letters = Vec<(bool, Arc<LabelSet>)>;

struct Thompson<'a> {
    label: &'a dyn Fn(&Term) -> LabelId,
    states: Vec<ThompsonState>,
    /// By the address of the subquery, so that the copies made by a repeat share their sets.
    letters: HashMap<*const Expr, Letters>,
    budget: &'a Budget,
}

impl Thompson<'_> {
    fn state(&mut self) -> QueryState {
        self.states.push(ThompsonState::default());
        QueryState::from_index(self.states.len() - 1)
    }

    fn skip(&mut self, from: QueryState, to: QueryState) {
        self.states[from].empty.push(to);
    }

    /// Adds no transition into `from` or out of `to`, which is what lets alternatives share them.
    fn connect(
        &mut self,
        query: &Expr,
        inverted: bool,
        from: QueryState,
        to: QueryState,
    ) -> Result<()> {
        self.budget.spend(8)?;
        match query {
            _ if self.letters.contains_key(&std::ptr::from_ref(query)) || query.is_one_step() => {
                self.step(query, inverted, from, to)
            }
            Expr::Inverse(body) => self.connect(body, !inverted, from, to)?,
            Expr::Either(options) => options
                .iter()
                .try_for_each(|option| self.connect(option, inverted, from, to))?,
            Expr::Sequence(parts) if !parts.is_empty() => {
                let mut here = from;
                for index in 0..parts.len() {
                    let next = if index + 1 == parts.len() {
                        to
                    } else {
                        self.state()
                    };
                    self.connect(
                        &parts[if inverted {
                            parts.len() - 1 - index
                        } else {
                            index
                        }],
                        inverted,
                        here,
                        next,
                    )?;
                    here = next;
                }
            }
            Expr::Repeat { body, least, most } => {
                let mut here = from;
                for done in 0..most.unwrap_or(least.saturating_sub(1)) {
                    if done >= *least {
                        self.skip(here, to);
                    }
                    let next = self.state();
                    self.connect(body, inverted, here, next)?;
                    here = next;
                }
                if most.is_none() {
                    let (entry, exit) = (self.state(), self.state());
                    self.connect(body, inverted, entry, exit)?;
                    self.skip(here, entry);
                    self.skip(exit, entry);
                    here = if *least == 0 { entry } else { exit };
                }
                self.skip(here, to);
            }
            _ => self.skip(from, to),
        }
        Ok(())
    }

    fn step(&mut self, query: &Expr, inverted: bool, from: QueryState, target: QueryState) {
        let letters = self.letters.entry(query).or_insert_with(|| {
            let mut ranges = [Vec::new(), Vec::new()];
            gather(query, inverted, self.label, &mut ranges);
            let directions = [false, true]
                .into_iter()
                .zip(ranges)
                .filter(|(_, ranges)| !ranges.is_empty());
            directions
                .map(|(backward, ranges)| (backward, Arc::new(LabelSet::from_ranges(ranges))))
                .collect()
        });
        let transitions = letters.iter().map(|(backward, labels)| QueryTransition {
            target,
            backward: *backward,
            labels: labels.clone(),
        });
        self.states[from].transitions.extend(transitions);
    }

    fn without_empty_transitions(&self, end: QueryState) -> Result<QueryAutomaton> {
        let count = self.states.len();
        let mut automaton = QueryAutomaton {
            transitions: vec![Vec::new(); count],
            accepting: vec![false; count],
        };
        let mut entered = vec![false; count];
        entered[0] = true;
        for transition in self.states.iter().flat_map(|state| &state.transitions) {
            entered[transition.target] = true;
        }
        let (mut seen_by, mut work) = (vec![usize::MAX; count], 0);
        for state in (0..count).filter(|&state| entered[state]) {
            let mut stack = vec![QueryState::from_index(state)];
            while let Some(reached) = stack.pop() {
                if std::mem::replace(&mut seen_by[reached], state) != state {
                    let ThompsonState { empty, transitions } = &self.states[reached];
                    automaton.accepting[state] |= reached == end;
                    automaton.transitions[state].extend_from_slice(transitions);
                    stack.extend(empty);
                    work += transitions.len().max(1);
                    self.budget.spend(transitions.len() + 1)?;
                }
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
}

/// Adds the labels of a one-step query to the ranges of their direction.
fn gather(
    query: &Expr,
    inverted: bool,
    label: &dyn Fn(&Term) -> LabelId,
    ranges: &mut [Vec<std::ops::Range<u32>>; 2],
) {
    match query {
        Expr::Label(term) => {
            ranges[usize::from(inverted)].push(label(term).get()..label(term).get() + 1)
        }
        Expr::Inverse(body) => gather(body, !inverted, label, ranges),
        Expr::Either(options) => options
            .iter()
            .for_each(|option| gather(option, inverted, label, ranges)),
        Expr::Except(members) => {
            for backward in [false, true] {
                let excluded: Vec<_> = members
                    .iter()
                    .filter(|member| member.1 == backward)
                    .map(|member| label(&member.0))
                    .collect();
                // As in SPARQL, a direction takes part only if the set names a label in it.
                if !excluded.is_empty() || (members.is_empty() && !backward) {
                    ranges[usize::from(backward != inverted)]
                        .extend(LabelSet::of(excluded).complement().ranges());
                }
            }
        }
        Expr::Sequence(_) | Expr::Repeat { .. } => {}
    }
}
