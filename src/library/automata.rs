//! The automata behind the results, to list or to draw: of a query, a pair, a sphere and the mask.

use super::{Pair, Question, Sphere, Weight};
use crate::engine::automaton::{Automaton, State};
use crate::engine::graph::LabelId;
use crate::engine::query::{Letter, QueryState};
use crate::engine::reason::{Construction, Diagram};
use crate::semirings::tropical::mask;
use crate::support::error::Result;

/// An automaton whose states and transitions are put into words only when asked for, as it may be
/// huge. The states are numbered from 0, which is the start.
///
/// The methods that take a state panic if it is not below [`Self::state_count`].
#[derive(Debug)]
pub struct AutomatonView<'g>(ViewedAutomaton<'g>);

/// A transition of an [`AutomatonView`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrow {
    /// What it reads, as a query: `r`, `^r` or `!(r|s)`. In the mask this is a cost.
    pub label: String,
    /// Its weight, if the automaton has weights.
    pub weight: Option<Weight>,
    /// The state that it leads to.
    pub target: usize,
}

#[derive(Debug)]
enum ViewedAutomaton<'g> {
    Query(Question<'g>),
    Product(Pair<'g>),
    Sphere {
        question: Question<'g>,
        diagram: Diagram,
        construction: String,
        is_whole: bool,
        has_weights: bool,
    },
    Mask(Automaton),
}

impl<'g> Question<'g> {
    /// The automaton of the query. Its states are named `q0`, `q1` and so on, and one that is
    /// final only at the nodes that pass a test `q1[test]`.
    pub fn automaton(&self) -> AutomatonView<'g> {
        AutomatonView(ViewedAutomaton::Query(self.clone()))
    }
}

impl<'g> Pair<'g> {
    /// The product, trimmed to the states on matching paths. They are named `node·q1`.
    pub fn automaton(&self) -> AutomatonView<'g> {
        AutomatonView(ViewedAutomaton::Product(self.clone()))
    }

    fn state_name(&self, state: State) -> String {
        let node = self.question.node_name(self.product.nodes[state]);
        let node = self.question.spelling().node(node);
        format!("{node}·q{}", self.product.query_states[state])
    }
}

impl<'g> Sphere<'g> {
    /// An automaton of the sphere's words: the paper's where it has one and that is small, and
    /// otherwise the one that the engine runs.
    pub fn automaton(&self) -> Result<AutomatonView<'g>> {
        let pair = &self.pair;
        let name = |state| pair.state_name(state);
        let budget = pair.question.budget();
        let slicer = pair.question.slicer()?;
        let diagram = slicer.diagram(&pair.product.automaton, &self.radius, &name, &budget)?;

        let construction = diagram.construction;
        let has_weights = match construction {
            Construction::Masked { .. } | Construction::Thresholded | Construction::Empty => {
                pair.question.is_weighted()
            }
            Construction::Copies { .. } | Construction::Deterministic { .. } => false,
        };
        Ok(AutomatonView(ViewedAutomaton::Sphere {
            question: pair.question.clone(),
            diagram,
            construction: self.in_words(construction),
            is_whole: construction != Construction::Deterministic { whole: false },
            has_weights,
        }))
    }

    fn in_words(&self, construction: Construction) -> String {
        match construction {
            Construction::Masked { k } => format!("the product with the mask M_{k}"),
            Construction::Thresholded if self.pair.question.stripes_descend() => {
                "the product without its lighter transitions".into()
            }
            Construction::Thresholded => "the product without its heavier transitions".into(),
            Construction::Copies { k } => {
                format!("B^{k}, where i≠j says that runs i and j have parted")
            }
            Construction::Deterministic { .. } | Construction::Empty => {
                "deterministic, on capped vectors of the product's states".into()
            }
        }
    }
}

impl AutomatonView<'_> {
    /// The paper's mask M_k, for k up to 500: state `p`i has spent i, and reads the next cost.
    pub fn mask(k: u64) -> Result<Self> {
        Ok(Self(ViewedAutomaton::Mask(mask(k)?)))
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        match self.shape() {
            AutomatonKind::Query(question) => question.prepared.automaton.len(),
            AutomatonKind::Weighted(automaton) => automaton.len(),
        }
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        match self.shape() {
            AutomatonKind::Query(question) => {
                let by_state = &question.prepared.automaton.transitions;
                by_state.iter().map(Vec::len).sum()
            }
            AutomatonKind::Weighted(automaton) => automaton.transitions().len(),
        }
    }

    /// Whether its transitions have weights.
    pub fn has_weights(&self) -> bool {
        self.weighing_question().is_some()
    }

    /// False if it is too large to build, and this is the part near its start.
    pub fn is_whole(&self) -> bool {
        match &self.0 {
            ViewedAutomaton::Sphere { is_whole, .. } => *is_whole,
            _ => true,
        }
    }

    /// For the automaton of a sphere, how it was built.
    pub fn construction(&self) -> Option<&str> {
        match &self.0 {
            ViewedAutomaton::Sphere { construction, .. } => Some(construction),
            _ => None,
        }
    }

    /// Whether a word may end in `state`.
    pub fn is_final(&self, state: usize) -> bool {
        match self.shape() {
            AutomatonKind::Query(question) => {
                let state = QueryState::from_index(state);
                question.prepared.automaton.ending(state).is_some()
            }
            AutomatonKind::Weighted(automaton) => automaton.accepts(State::from_index(state)),
        }
    }

    /// A name that says what `state` stands for.
    pub fn state_name(&self, state: usize) -> String {
        match &self.0 {
            ViewedAutomaton::Query(question) => {
                match question
                    .prepared
                    .automaton
                    .ending(QueryState::from_index(state))
                {
                    Some(guard) if !guard.is_open() => format!("q{state}[{guard}]"),
                    _ => format!("q{state}"),
                }
            }
            ViewedAutomaton::Product(pair) => pair.state_name(State::from_index(state)),
            ViewedAutomaton::Sphere { diagram, .. } => diagram.names[state].clone(),
            ViewedAutomaton::Mask(_) => format!("p{state}"),
        }
    }

    /// The transitions that leave `state`.
    pub fn arrows_from(&self, state: usize) -> Result<Vec<Arrow>> {
        let automaton = match self.shape() {
            AutomatonKind::Query(question) => return Ok(query_arrows(question, state)),
            AutomatonKind::Weighted(automaton) => automaton,
        };

        let mut arrows = Vec::new();
        for step in automaton.from(State::from_index(state)) {
            let weight = match self.weighing_question() {
                Some(question) => Some(question.edge_weight(step.units)?),
                None => None,
            };
            arrows.push(Arrow {
                label: self.spell(step.letter),
                weight,
                target: step.target.index(),
            });
        }
        Ok(arrows)
    }

    fn shape(&self) -> AutomatonKind<'_> {
        match &self.0 {
            ViewedAutomaton::Query(question) => AutomatonKind::Query(question),
            ViewedAutomaton::Product(pair) => AutomatonKind::Weighted(&pair.product.automaton),
            ViewedAutomaton::Sphere { diagram, .. } => AutomatonKind::Weighted(&diagram.automaton),
            ViewedAutomaton::Mask(automaton) => AutomatonKind::Weighted(automaton),
        }
    }

    /// The question that reads the transitions' weights, if they have any.
    fn weighing_question(&self) -> Option<&Question<'_>> {
        match &self.0 {
            ViewedAutomaton::Product(pair) if pair.question.is_weighted() => Some(&pair.question),
            ViewedAutomaton::Sphere {
                question,
                has_weights: true,
                ..
            } => Some(question),
            _ => None,
        }
    }

    fn spell(&self, letter: Letter) -> String {
        match &self.0 {
            ViewedAutomaton::Product(pair) => pair.question.spell_letter(letter),
            ViewedAutomaton::Query(question) | ViewedAutomaton::Sphere { question, .. } => {
                question.spell_letter(letter)
            }
            ViewedAutomaton::Mask(_) => letter.0.to_string(),
        }
    }
}

/// The two kinds of automaton that the engine has.
enum AutomatonKind<'a> {
    Query(&'a Question<'a>),
    Weighted(&'a Automaton),
}

fn query_arrows(question: &Question<'_>, state: usize) -> Vec<Arrow> {
    // A label that the graph lacks is written as the query writes it.
    let spell = |label: LabelId| {
        let unknown = label.index().checked_sub(question.graph.labels.len());
        match unknown.map(|index| &question.prepared.unknown_labels[index]) {
            Some(term) if !term.quoted => term.text.clone(),
            _ => question.spelling().label(question.label_name(label)),
        }
    };

    let steps = question
        .prepared
        .automaton
        .from(QueryState::from_index(state));
    let arrows = steps.iter().map(|step| Arrow {
        label: step.spelled(spell),
        weight: None,
        target: step.target.index(),
    });
    arrows.collect()
}
