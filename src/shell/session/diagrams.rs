//! The automata that `show` and `draw` present, in one form for both.

use super::question::{Reasons, Runs};
use super::{Run, Session};
use crate::engine::automaton::{Automaton, State};
use crate::engine::graph::LabelId;
use crate::engine::graph::Prefixes;
use crate::engine::query::{CompiledQuery, Letter, QueryState};
use crate::engine::reason::{Construction, Diagram, mask, sphere_construction};
use crate::shell::syntax::{Pair, Slice};
use crate::support::error::Result;

/// An automaton whose states and transitions are put into words only when asked for, as it may be huge.
pub(super) struct Figure {
    pub title: String,
    pub accepting: Vec<bool>,
    pub transitions: usize,
    pub has_weights: bool,
    /// False if only the part near the start was built.
    pub is_whole: bool,
    /// For a figure of a pair, whether its product was cached.
    pub cached: Option<bool>,
    pub name: Box<dyn Fn(State) -> String>,
    pub leaving: Box<dyn Fn(State) -> Vec<Move>>,
}

pub(super) struct Move {
    pub label: String,
    pub weight: String,
    pub target: State,
}

impl Figure {
    fn of<T: 'static>(
        title: String,
        owner: T,
        automaton: fn(&T) -> &Automaton,
        name: fn(&T, State) -> String,
        letter: fn(&T, Letter) -> String,
    ) -> Self {
        let (owner, shape) = (std::rc::Rc::new(owner), automaton);
        let (for_names, automaton) = (owner.clone(), shape(&owner));
        Self {
            title,
            accepting: automaton
                .states()
                .map(|state| automaton.accepts(state))
                .collect(),
            transitions: automaton.transitions().len(),
            has_weights: automaton.semiring() != crate::Semiring::Boolean,
            is_whole: true,
            cached: None,
            name: Box::new(move |state| name(&for_names, state)),
            leaving: Box::new(move |state| {
                let steps = shape(&owner).from(state).iter();
                steps
                    .map(|step| Move {
                        label: letter(&owner, step.letter),
                        weight: shape(&owner).reading.edge_text(step.units),
                        target: step.target,
                    })
                    .collect()
            }),
        }
    }

    pub fn of_mask(k: u64) -> Result<Self> {
        let title =
            format!("The mask M_{k}: state p_i has spent i, and reads the cost of the next edge");
        Ok(Self {
            has_weights: false,
            ..Self::of(
                title,
                mask(k)?,
                |mask| mask,
                |_, state| format!("p{state}"),
                |_, cost| cost.0.to_string(),
            )
        })
    }
}

impl Reasons {
    fn state_name(&self, state: State) -> String {
        format!(
            "{}·q{}",
            self.question.speller.node_name(self.product.nodes[state]),
            self.product.query_states[state]
        )
    }
}

impl Session {
    pub(super) fn query_figure(&mut self, run: &Run<'_>) -> Result<Figure> {
        let query = self.current_query()?;
        // With no graph every label is unknown, and is named as the query names it.
        let mut speller = self.speller(Default::default(), run);
        let CompiledQuery { automaton, unknown } = CompiledQuery::new(
            &query,
            &speller.graph,
            &Prefixes::default(),
            !self.state.semiring.is_idempotent(),
            run.budget,
        )?;
        speller.unknown_labels = unknown;
        let label = move |label: LabelId| match &speller.unknown_labels[label] {
            term if term.quoted => speller.typed_label(&term.text),
            term => term.text.clone(),
        };
        Ok(Figure {
            title: format!(
                "The automaton of {}",
                crate::support::text::clipped(&query.to_string(), 80)
            ),
            accepting: automaton.accepting.clone(),
            transitions: automaton.transitions.iter().map(Vec::len).sum(),
            has_weights: false,
            is_whole: true,
            cached: None,
            name: Box::new(|state| format!("q{state}")),
            leaving: Box::new(move |state| {
                automaton
                    .from(QueryState::new(state.get()))
                    .iter()
                    .map(|step| Move {
                        label: step.spelled(&label),
                        weight: "1".into(),
                        target: State::new(step.target.get()),
                    })
                    .collect()
            }),
        })
    }

    pub(super) fn product_figure(&mut self, pair: Option<Pair>, run: &Run<'_>) -> Result<Figure> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let (title, cached) = (
            format!(
                "The product for {} {}",
                reasons.name(),
                reasons.question.setting()
            ),
            Some(reasons.cached),
        );
        let figure = Figure::of(
            title,
            reasons,
            |reasons| &reasons.product.automaton,
            Reasons::state_name,
            |reasons, letter| reasons.question.speller.letter(letter),
        );
        Ok(Figure { cached, ..figure })
    }

    pub(super) fn sphere_figure(
        &mut self,
        slice: &Slice,
        pair: Option<Pair>,
        run: &Run<'_>,
    ) -> Result<Figure> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let (reading, name) = (reasons.question.reading, |state: State| {
            reasons.state_name(state)
        });
        let bounds = slice.bounds(reading)?;
        let (construction, diagram) =
            sphere_construction(&reasons.product.automaton, &bounds, &name, run.budget)?;
        let how = match construction {
            Construction::Masked => format!("the product with the mask M_{}", bounds.most),
            Construction::Thresholded => "the product without its heavier transitions".into(),
            Construction::Copies => {
                format!(
                    "B^{}, where i≠j says that runs i and j have parted",
                    bounds.least
                )
            }
            Construction::Deterministic { .. } => {
                "deterministic, on capped vectors of the product's states".into()
            }
        };
        let (title, cached) = (
            format!(
                "For {}, the {}: {how}",
                reasons.name(),
                slice.in_words(reading.semiring)
            ),
            Some(reasons.cached),
        );
        let name = |(_, diagram): &(Reasons, Diagram), state: State| diagram.names[state].clone();
        let figure = Figure::of(
            title,
            (reasons, diagram),
            |both| &both.1.automaton,
            name,
            |both, letter| both.0.question.speller.letter(letter),
        );
        Ok(Figure {
            is_whole: construction != Construction::Deterministic { whole: false },
            cached,
            ..figure
        })
    }
}
