//! `bounded`.

use serde_json::{Value, json};

use super::phrases::ran_out;
use super::{Cell, Column, Page, cells};
use crate::library::{Bound, Growth, Pair, Reason};
use crate::support::error::Result;
use crate::support::rounding::for_reading;

/// The words for the direction in which the bound lies.
struct Sense {
    beyond: &'static str,
    no_nearer: &'static str,
    run_away: &'static str,
    furthest_found: &'static str,
}

const RISING: Sense = Sense {
    beyond: "more",
    no_nearer: "at least",
    run_away: "grow without end",
    furthest_found: "heaviest found",
};

const FALLING: Sense = Sense {
    beyond: "less",
    no_nearer: "at most",
    run_away: "come ever closer to 0",
    furthest_found: "weakest found",
};

/// Whether a pair's weights are bounded, with the word or the pattern that shows it.
pub fn bound(pair: &Pair<'_>, bound: &Bound<'_>, page: &mut Page<'_>) -> Result<()> {
    let sense = if pair.question().stripes_descend() {
        &FALLING
    } else {
        &RISING
    };
    page.headline(pair, &finding(bound, sense))?;
    page.fact(Column::new("bounded"), Cell::truth(bound.is_bounded()))?;
    match bound {
        Bound::Exact { heaviest, .. } => {
            page.fact(Column::new("bound"), Cell::amount(&heaviest.weight))?;
        }
        _ => page.field("bound", Value::Null)?,
    }

    if let Bound::AtLeast { stopped_by, .. } | Bound::Unknown { stopped_by, .. } = *bound {
        page.warn_of_stop(&format!("the search {}", ran_out(stopped_by)), stopped_by);
    }
    match bound {
        Bound::NoWords => {
            page.field("witness", Value::Null)?;
            because("there are no words", page)
        }
        Bound::Exact { heaviest, method } => {
            witness(pair, heaviest, "reached by", page)?;
            because(method, page)
        }
        Bound::AtLeast {
            heaviest, method, ..
        } => {
            witness(pair, heaviest, sense.furthest_found, page)?;
            because(method, page)
        }
        Bound::Unknown { heaviest, .. } => witness(pair, heaviest, sense.furthest_found, page),
        Bound::Unbounded { growth, method } => {
            pattern(growth, page)?;
            because(method, page)?;
            examples(pair, growth, page)
        }
    }
}

fn finding(bound: &Bound<'_>, sense: &Sense) -> String {
    match bound {
        Bound::NoWords => "no answer, so there is nothing to bound.".into(),
        Bound::Exact { heaviest, .. } => {
            format!(
                "bounded; no word weighs {} than {}.",
                sense.beyond,
                readable(heaviest)
            )
        }
        Bound::AtLeast {
            heaviest,
            stopped_by,
            ..
        } => format!(
            "bounded; the bound is {} {}, and the search for it {}.",
            sense.no_nearer,
            readable(heaviest),
            ran_out(*stopped_by)
        ),
        Bound::Unbounded { .. } => {
            format!("unbounded; the weights of this pattern {}.", sense.run_away)
        }
        Bound::Unknown {
            heaviest,
            stopped_by,
        } => format!(
            "unknown; the search {}, and some word weighs {}.",
            ran_out(*stopped_by),
            readable(heaviest)
        ),
    }
}

fn readable(word: &Reason<'_>) -> String {
    for_reading(&word.weight.to_string()).into_owned()
}

fn because(method: &str, page: &mut Page<'_>) -> Result<()> {
    page.fact(Column::named("method", "because"), Cell::text(method))
}

fn witness(pair: &Pair<'_>, word: &Reason<'_>, heading: &str, page: &mut Page<'_>) -> Result<()> {
    let spelling = pair.question().spelling();
    let mut json = json!({"word": word.word, "weight": word.weight.to_string(), "path": word.path});
    cells::add_path_names(&mut json, spelling, &word.path);
    let cell = cells::word(spelling, &word.letters).with_json(json);
    page.fact(Column::named("witness", heading), cell)?;
    page.fact(
        Column::for_people("path"),
        cells::path(spelling, &word.path),
    )
}

fn pattern(growth: &Growth<'_>, page: &mut Page<'_>) -> Result<()> {
    let examples = growth.examples.iter();
    let words: Value = examples
        .clone()
        .map(|example| cells::word_json(&example.word))
        .collect();
    let weights: Value = examples.map(|example| example.weight.to_string()).collect();

    let json = json!({"pattern": growth.pattern, "words": words, "weights": weights});
    page.fact(
        Column::named("witness", "pattern"),
        Cell::rich(&growth.pattern, json),
    )
}

fn examples(pair: &Pair<'_>, growth: &Growth<'_>, page: &mut Page<'_>) -> Result<()> {
    page.table(None, &["n", "word", "weight"].map(Column::for_people))?;
    for (n, example) in (1..).zip(&growth.examples) {
        page.row(&[
            Cell::Integer(n),
            cells::word(pair.question().spelling(), &example.word),
            Cell::amount(&example.weight),
        ])?;
    }
    Ok(())
}
