//! `stripes`.

use super::phrases::{raise_limit, ran_out};
use super::{Cell, Column, Page, Tone, cells};
use crate::library::{Count, Pair, Stripes};
use crate::support::error::Result;

/// The characters of the longest bar.
const BAR_WIDTH: usize = 12;

/// A row for each stripe, with a bar for its number of words.
pub fn list(pair: &Pair<'_>, found: &Stripes<'_>, page: &mut Page<'_>) -> Result<()> {
    let what = if pair.is_answer() {
        "the words by weight."
    } else {
        "no answer, so no stripes."
    };
    page.headline(pair, what)?;
    table(pair, found, page)?;
    page.field("more", found.more)?;

    if let Some(cause) = found.counting_stopped_by {
        let note = format!(
            "≥ marks an unknown count, with the words found before counting {}; {}.",
            ran_out(cause),
            raise_limit(cause)
        );
        page.say(Tone::Note, &note)?;
    }
    if let Some(cause) = found.stopped_by {
        let stop = ran_out(cause);
        let warning = format!("the search for the next stripe {stop}, so more may follow");
        page.warn_of_stop(&warning, cause);
    }
    match found.more {
        Some(true) if found.has_no_first => page.say(
            Tone::Plain,
            "The weights of these infinitely many words come ever closer to 0, so no stripe is \
             the first; `sphere outer K` lists the words from some weight on.",
        ),
        Some(true) => page.say(
            Tone::Note,
            "More stripes follow; add `limit N` to see them.",
        ),
        Some(false) if found.stripes.is_empty() => page.say(Tone::Note, ""),
        Some(false) => page.say(Tone::Note, "There are no more stripes."),
        None => Ok(()),
    }
}

fn table(pair: &Pair<'_>, found: &Stripes<'_>, page: &mut Page<'_>) -> Result<()> {
    let columns = [
        Column::new("weight"),
        Column::new("words"),
        Column::for_people(""),
        Column::named("inner", "inner sphere"),
        Column::new("example"),
        Column::for_programs("regex"),
    ];
    page.table(Some("rows"), &columns)?;

    let counts = found.stripes.iter().map(|stripe| &stripe.count);
    let finite = counts.filter(|count| count.is_finite() != Some(false));
    let largest = finite.map(size).fold(1, u64::max);
    for stripe in &found.stripes {
        page.row(&[
            Cell::amount(&stripe.weight),
            cells::brief_count(&stripe.count),
            Cell::text(bar(&stripe.count, largest)),
            cells::brief_count(&stripe.inner_count),
            cells::word(pair.question().spelling(), &stripe.example),
            cells::regex(stripe.regex.as_deref()).unwrap_or(Cell::null()),
        ])?;
    }
    Ok(())
}

/// Solid for an exact count, shaded for a lower bound, and with an arrow for an infinite one.
fn bar(count: &Count, largest: u64) -> String {
    if count.is_finite() == Some(false) {
        return "█".repeat(BAR_WIDTH) + "▶";
    }
    let share = size(count) as f64 / largest as f64;
    let block = if count.exact().is_some() {
        "█"
    } else {
        "░"
    };
    block.repeat((share * BAR_WIDTH as f64).ceil() as usize)
}

/// What a count is known to reach, as far as bars tell sizes apart.
fn size(count: &Count) -> u64 {
    count.at_least().to_u64().unwrap_or(u64::MAX)
}
