//! The automata that `show` lists and `draw` draws.

use super::phrases::{pair_name, setting};
use super::{Cell, Column, Page, Tone};
use crate::library::{AutomatonView, Pair, Question, Sphere};
use crate::support::error::Result;
use crate::support::text::{clipped, some_of};

/// An automaton with its title.
pub struct Figure<'g> {
    pub(super) title: String,
    pub(super) automaton: AutomatonView<'g>,
    /// For a figure of a pair, whether its product was cached.
    is_cached: Option<bool>,
}

impl<'g> Figure<'g> {
    /// The automaton of the query.
    pub fn of_query(question: &Question<'g>) -> Self {
        Self {
            title: format!("The automaton of {}", clipped(&question.query(), 80)),
            automaton: question.automaton(),
            is_cached: None,
        }
    }

    /// The product of a pair.
    pub fn of_product(pair: &Pair<'g>) -> Self {
        let setting = setting(pair.question());
        Self {
            title: format!("The product for {} {setting}", pair_name(pair)),
            automaton: pair.automaton(),
            is_cached: Some(pair.is_cached()),
        }
    }

    /// The automaton of a sphere.
    pub fn of_sphere(sphere: &Sphere<'g>) -> Result<Self> {
        let automaton = sphere.automaton()?;
        let title = format!(
            "For {}, the {}: {}",
            pair_name(sphere.pair()),
            sphere.description(),
            automaton.construction().unwrap_or_default()
        );
        Ok(Self {
            title,
            automaton,
            is_cached: Some(sphere.pair().is_cached()),
        })
    }

    /// The mask M_k.
    pub fn of_mask(k: u64) -> Result<Self> {
        Ok(Self {
            title: format!(
                "The mask M_{k}: state p_i has spent i, and reads the cost of the next edge"
            ),
            automaton: AutomatonView::mask(k)?,
            is_cached: None,
        })
    }

    /// Lists the states and the transitions.
    pub fn show(&self, limit: Option<usize>, page: &mut Page<'_>) -> Result<()> {
        page.say(Tone::Headline, &format!("{}.", self.title))?;
        if let Some(is_cached) = self.is_cached {
            page.field("cached", is_cached)?;
        }
        page.field("whole", self.automaton.is_whole())?;

        states(&self.automaton, page)?;
        transitions(&self.automaton, page.row_limit(limit), page)?;

        if !self.automaton.is_whole() {
            page.warn([
                "the automaton is too large to build whole, so this is the part near its start",
            ]);
        }
        Ok(())
    }
}

fn states(automaton: &AutomatonView<'_>, page: &mut Page<'_>) -> Result<()> {
    let count = automaton.state_count();
    page.fact(Column::new("states"), Cell::count(count))?;
    if count == 0 {
        return Ok(());
    }

    let finals = (0..count).filter(|&state| automaton.is_final(state));
    let finals: Vec<String> = finals.map(|state| automaton.state_name(state)).collect();
    page.fact(Column::new("start"), Cell::text(automaton.state_name(0)))?;
    page.fact(
        Column::new("final"),
        Cell::rich(some_of(finals.iter(), 8), finals),
    )
}

fn transitions(automaton: &AutomatonView<'_>, limit: usize, page: &mut Page<'_>) -> Result<()> {
    let mut columns = vec![Column::new("from"), Column::new("label")];
    if automaton.has_weights() {
        columns.push(Column::new("weight"));
    }
    columns.push(Column::new("to"));
    page.table(Some("rows"), &columns)?;

    let mut room = limit;
    for state in 0..automaton.state_count() {
        if room == 0 {
            break;
        }
        let from = automaton.state_name(state);
        for arrow in automaton.arrows_from(state)?.into_iter().take(room) {
            let mut row = vec![Cell::text(&from), Cell::text(arrow.label)];
            if let Some(weight) = arrow.weight {
                row.push(Cell::amount(weight));
            }
            row.push(Cell::text(automaton.state_name(arrow.target)));
            page.row(&row)?;
            room -= 1;
        }
    }
    page.close_rows(automaton.transition_count(), limit)
}
