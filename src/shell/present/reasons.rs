//! `why`, `assert answer`, `sphere` and `weight`: a pair's words, or where its paths stop.

use serde_json::Value;

use super::phrases::{pair_name, ran_out, setting};
use super::{Cell, Column, Page, Tone, cells};
use crate::library::{Count, Exhausted, Pair, Reasons, Sphere, Stops, Weighing, Weight};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, counted};

/// The columns of a listing of words or paths.
pub(super) const WORD_COLUMNS: [Column<'static>; 3] = [
    Column::new("word"),
    Column::new("weight"),
    Column::new("path"),
];

/// Why a pair is an answer.
pub fn answer(
    pair: &Pair<'_>,
    weight: &Weight,
    reasons: &Reasons<'_>,
    page: &mut Page<'_>,
) -> Result<()> {
    page.headline(pair, "an answer.")?;
    page.fact(Column::new("weight"), Cell::amount(weight))?;
    words(pair, reasons, page)
}

/// Why a pair is no answer. It has the fields of an answer too, with no words in them.
pub fn non_answer(
    pair: &Pair<'_>,
    weight: &Weight,
    stops: &Stops<'_>,
    page: &mut Page<'_>,
) -> Result<()> {
    page.headline(pair, "no answer.")?;
    page.field("weight", weight.to_string())?;
    page.field("words", "0")?;
    page.field("regex", Value::Null)?;
    page.table(Some("rows"), &WORD_COLUMNS)?;

    page.say(Tone::Plain, &how_far(pair, stops))?;
    stop_table(pair, stops, page)
}

/// The words of a sphere.
pub fn sphere(sphere: &Sphere<'_>, reasons: &Reasons<'_>, page: &mut Page<'_>) -> Result<()> {
    page.headline(sphere.pair(), &format!("{}.", sphere.description()))?;
    words(sphere.pair(), reasons, page)
}

/// The weight of one word.
pub fn weighing(pair: &Pair<'_>, weighing: &Weighing<'_>, page: &mut Page<'_>) -> Result<()> {
    page.warn(&weighing.warnings);

    let word = clipped(&weighing.word, 60);
    let article = if weighing.path.is_some() { "a" } else { "no" };
    page.headline(pair, &format!("{word} is {article} reason."))?;
    page.fact(Column::new("weight"), Cell::amount(&weighing.weight))?;
    if let Some(path) = &weighing.path {
        let path = cells::path(pair.question().spelling(), path);
        page.fact(Column::new("path"), path)?;
    }
    Ok(())
}

/// The field that an `assert` about a pair starts with.
pub fn is_answer(pair: &Pair<'_>, page: &mut Page<'_>) -> Result<()> {
    page.field("answer", pair.is_answer())
}

/// An `assert` about a pair that holds.
pub fn confirmation(pair: &Pair<'_>, page: &mut Page<'_>) -> Result<()> {
    page.identify(pair)?;
    page.say(Tone::Headline, &format!("✓ {}.", finding(pair)))
}

/// The error of an `assert` that claimed the opposite of what the pair is.
pub fn refutation(pair: &Pair<'_>) -> Error {
    let claimed = if pair.is_answer() { "no" } else { "an" };
    ErrorKind::Assertion.error(format!("asserted {claimed} answer, but {}", finding(pair)))
}

/// The number of words or paths, and what is known of it if it is unknown.
pub(super) fn count_fact(key: &'static str, count: &Count, page: &mut Page<'_>) -> Result<()> {
    if let Some(exact) = count.exact() {
        return page.fact(Column::new(key), Cell::amount(exact));
    }
    page.fact(Column::new(key), Cell::Unknown(count.to_string()))?;
    page.field("at_least", count.at_least().to_string())?;
    page.field("finite", count.is_finite())
}

/// How a listing of words or paths ended.
pub(super) struct ListingEnd<'a> {
    pub noun: &'a str,
    pub shown: usize,
    pub count: &'a Count,
    pub stopped_by: Option<Exhausted>,
}

impl ListingEnd<'_> {
    /// Says what follows the rows, or that the search for them ran out.
    pub fn present(&self, page: &mut Page<'_>) -> Result<()> {
        let shown = counted(self.shown, self.noun);
        if let Some(cause) = self.stopped_by {
            let stop = ran_out(cause);
            let warning = format!("the search {stop} after {shown}, and there may be more");
            page.warn_of_stop(&warning, cause);
            return page.field("cut_short", true);
        }

        match self.count.to_u64() {
            Some(total) => page.left_out(total - self.shown as u64),
            None => page.say(
                Tone::Note,
                &format!("The first {shown}; add `limit N` to see more."),
            ),
        }
    }
}

fn finding(pair: &Pair<'_>) -> String {
    let article = if pair.is_answer() { "an" } else { "no" };
    format!(
        "{} is {article} answer {}",
        pair_name(pair),
        setting(pair.question())
    )
}

fn words(pair: &Pair<'_>, reasons: &Reasons<'_>, page: &mut Page<'_>) -> Result<()> {
    count_fact("words", &reasons.count, page)?;
    match cells::regex(reasons.regex.as_deref()) {
        Some(regex) => page.fact(Column::new("regex"), regex)?,
        None => page.field("regex", Value::Null)?,
    }

    let spelling = pair.question().spelling();
    page.table(Some("rows"), &WORD_COLUMNS)?;
    for reason in reasons.iter() {
        let reason = reason?;
        page.row(&[
            cells::word(spelling, &reason.letters),
            Cell::amount(&reason.weight),
            cells::path(spelling, &reason.path),
        ])?;
    }

    let end = ListingEnd {
        noun: "word",
        shown: reasons.len(),
        count: &reasons.count,
        stopped_by: reasons.stopped_by,
    };
    end.present(page)
}

/// The sentences before the table of stops.
fn how_far(pair: &Pair<'_>, stops: &Stops<'_>) -> String {
    let spelling = pair.question().spelling();
    let from = spelling.node(pair.source());
    let to = spelling.node(pair.target());

    let reach = match stops.matched_nodes {
        0 if stops.is_exhaustive => format!("No path from {from} matches the whole query."),
        0 => format!("No path from {from} that matches the query ends at {to}."),
        others => {
            let at_least = if stops.is_exhaustive { "" } else { "at least " };
            let nodes = counted(others, "node");
            format!(
                "Paths from {from} that match the query end at {at_least}{nodes}, but not at {to}."
            )
        }
    };
    if stops.are_dead_ends {
        format!("{reach} They stop here:")
    } else {
        format!("{reach} They go round in circles; the furthest are:")
    }
}

fn stop_table(pair: &Pair<'_>, stops: &Stops<'_>, page: &mut Page<'_>) -> Result<()> {
    let spelling = pair.question().spelling();
    let columns = [
        Column::named("node", "at"),
        Column::named("word", "after"),
        Column::new("path"),
        Column::named("needed", "needed next"),
    ];
    page.table(Some("stops"), &columns)?;

    for stop in &stops.stops {
        let needed = if stop.needed.is_empty() {
            format!("nothing, but this is not {}", spelling.node(pair.target()))
        } else {
            clipped(&stop.needed.join("|"), 120).into()
        };
        let row = [
            cells::node(spelling, stop.node),
            cells::word(spelling, &stop.word),
            cells::path(spelling, &stop.path),
            Cell::rich(needed, stop.needed.as_slice()),
        ];
        page.long_row(&row, stop.path.len())?;
    }

    let left_out = stops.total - stops.stops.len();
    if left_out == 0 {
        return Ok(());
    }
    let at_least = if stops.is_exhaustive { "" } else { "At least " };
    let note = format!(
        "{at_least}{} left out; add `limit N` or `limit all` to see more.",
        counted(left_out, "stop")
    );
    page.field("stops_left_out", left_out)?;
    page.say(Tone::Note, &note)
}
