//! `ans` and `count`.

use super::{Cell, Column, Page, Tone, cells};
use crate::library::{AnswerCount, Question, Selection, Weight};
use crate::support::error::Result;
use crate::support::text::counted;

/// Streams the answers into a table, and says how many there are.
pub fn list(selection: &Selection<'_>, limit: Option<usize>, page: &mut Page<'_>) -> Result<()> {
    let limit = page.row_limit(limit);
    let mut total = table(selection, limit, page)?;

    // Someone at a screen wants to know how many there are, if that is quick to find out.
    if total.is_none() && page.is_on_screen() {
        page.say(Tone::Note, "")?; // Ends the table, so that it can be read meanwhile.
        total = selection.total_in_time()?;
    }
    page.field("total", total)?;

    let is_one_pair = selection.source().is_some() && selection.target().is_some();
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
    }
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

/// Writes up to `limit` rows, and gives the number of all answers if that came to light.
fn table(selection: &Selection<'_>, limit: usize, page: &mut Page<'_>) -> Result<Option<u64>> {
    let spelling = selection.question().spelling();
    page.table(
        Some("rows"),
        &["source", "target", "weight"].map(Column::new),
    )?;

    // Rows in a run share their weight, so its text is written once and into one buffer.
    let mut last_weight = None;
    let mut weight_text = String::new();
    selection.stream(limit, |answer| {
        if last_weight.as_ref() != Some(&answer.weight) {
            answer.weight.write_over(&mut weight_text);
            last_weight = Some(answer.weight);
        }
        page.row(&[
            cells::name(spelling, answer.source),
            cells::name(spelling, answer.target),
            Cell::Amount(weight_text.as_str().into()),
        ])
    })
}
