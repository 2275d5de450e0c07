//! `ans`, `rank` and `count`.

use super::{Cell, Column, Page, Tone, cells};
use crate::library::{Answer, AnswerCount, Question, Ranking, Selection, Spelling, Weight};
use crate::support::error::Result;
use crate::support::text::{clipped, counted};

/// Streams the answers into a table, and says how many there are.
pub fn list(selection: &Selection<'_>, limit: Option<usize>, page: &mut Page<'_>) -> Result<()> {
    let limit = page.row_limit(limit);
    let mut table = AnswerTable::begin(selection, page)?;
    let mut total = selection.stream(limit, |answer| table.row(answer, page))?;

    // Someone at a screen wants to know how many there are, if that is quick to find out.
    if total.is_none() && page.is_on_screen() {
        page.say(Tone::Note, "")?; // Ends the table, so that it can be read meanwhile.
        total = selection.total_in_time()?;
    }
    page.field("total", total)?;

    let is_one_pair = selection.source().is_some() && selection.target().is_some();
    let is_cut_short = total.is_none_or(|total| total > limit as u64);
    let could_pass_for_ranking =
        is_cut_short && selection.source().is_none() && selection.question().is_weighted();

    match total {
        Some(0) if is_one_pair => {
            page.say(Tone::Note, "No answer; `why` shows where the paths stop.")
        }
        Some(0) => page.say(Tone::Note, "No answers."),
        Some(total) => {
            page.say(Tone::Note, &format!("{}.", counted(total, "answer")))?;
            page.left_out(total.saturating_sub(limit as u64))
        }
        None => page.say(
            Tone::Note,
            "More rows follow; `limit all` shows them, and `count` counts them.",
        ),
    }?;
    if could_pass_for_ranking {
        page.say(
            Tone::Note,
            "The rows go by source; `rank` gives the strongest of all.",
        )?;
    }
    Ok(())
}

/// The strongest answers, and whether others follow. `within` is K as it was typed.
pub fn ranking(
    selection: &Selection<'_>,
    ranking: Ranking<'_>,
    within: Option<&str>,
    page: &mut Page<'_>,
) -> Result<()> {
    let shown = ranking.answers.len();
    let mut table = AnswerTable::begin(selection, page)?;
    for answer in ranking.answers {
        table.row(answer, page)?;
    }
    page.field("total", ranking.is_complete.then_some(shown))?;

    let answers = counted(shown, "answer");
    let within = within.map_or(String::new(), |k| format!(" within {}", clipped(k, 40)));
    let note = if !ranking.is_complete {
        format!("The strongest {answers}{within}; add `limit N` or `limit all` to see more.")
    } else if shown == 0 {
        format!("No answers{within}.")
    } else {
        format!("{answers}{within}, strongest first.")
    };
    page.say(Tone::Note, &note)
}

/// The number of answers, and the range of their weights.
pub fn count(question: &Question<'_>, count: &AnswerCount, page: &mut Page<'_>) -> Result<()> {
    page.fact(
        Column::named("total", "answers"),
        Cell::Integer(count.total),
    )?;

    let least = count.weights.as_ref().map(|range| range.start());
    let most = count.weights.as_ref().map(|range| range.end());
    let ends = [
        ("min", "least weight", least),
        ("max", "greatest weight", most),
    ];
    for (key, heading, weight) in ends {
        match weight {
            Some(weight) if question.is_weighted() => {
                page.fact(Column::named(key, heading), Cell::amount(weight))?;
            }
            _ => page.field(key, weight.map(Weight::to_string))?,
        }
    }
    Ok(())
}

/// A table of answers being written.
struct AnswerTable<'a> {
    spelling: &'a Spelling,
    /// Rows in a run share their weight, so its text is written once and into one buffer.
    last_weight: Option<Weight>,
    weight_text: String,
}

impl<'a> AnswerTable<'a> {
    fn begin(selection: &'a Selection<'_>, page: &mut Page<'_>) -> Result<Self> {
        page.table(
            Some("rows"),
            &["source", "target", "weight"].map(Column::new),
        )?;
        Ok(Self {
            spelling: selection.question().spelling(),
            last_weight: None,
            weight_text: String::new(),
        })
    }

    #[inline]
    fn row(&mut self, answer: Answer<'_>, page: &mut Page<'_>) -> Result<()> {
        if self.last_weight.as_ref() != Some(&answer.weight) {
            answer.weight.write_over(&mut self.weight_text);
            self.last_weight = Some(answer.weight);
        }
        page.row(&[
            cells::node(self.spelling, answer.source),
            cells::node(self.spelling, answer.target),
            Cell::Amount(self.weight_text.as_str().into()),
        ])
    }
}
