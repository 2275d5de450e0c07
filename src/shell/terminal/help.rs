//! `help`, from the table of commands.

use crate::engine::graph::Term;
use crate::shell::session::{Cell, Column, Report, Tone};
use crate::shell::syntax::{COMMANDS, TOPICS, entry};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, suggestion};

pub fn show(topic: Option<&Term>, out: &mut dyn Report) -> Result<()> {
    let Some(topic) = topic else {
        return overview(out);
    };
    if let Some(entry) = entry(&topic.text) {
        out.say(
            Tone::Headline,
            &format!("{}: {}.", entry.name, entry.summary),
        )?;
        out.say(Tone::Plain, entry.details)?;
        out.field("summary", entry.summary.into())?;
        out.field("details", entry.details.into())?;
        out.fact(Column::new("usage"), Cell::text(entry.usage))?;
        return out.fact(Column::new("example"), Cell::text(entry.example));
    }
    let Some((_, about, rows)) = TOPICS
        .iter()
        .find(|known| known.0.eq_ignore_ascii_case(&topic.text))
    else {
        let near = suggestion(
            &topic.text,
            COMMANDS
                .iter()
                .map(|entry| entry.name)
                .chain(TOPICS.map(|topic| topic.0)),
        );
        return Err(ErrorKind::Name
            .error(format!(
                "there is no help on `{}`{near}",
                clipped(&topic.text, 40)
            ))
            .at(&topic.span));
    };
    out.say(Tone::Headline, about)?;
    out.table(Some("rows"), &["form", "meaning"].map(Column::new))?;
    rows.iter()
        .try_for_each(|row| out.row(&row.map(Cell::text)))
}

fn overview(out: &mut dyn Report) -> Result<()> {
    if !out.is_prose() {
        out.table(
            Some("rows"),
            &["name", "usage", "summary", "example"].map(Column::new),
        )?;
        return COMMANDS.iter().try_for_each(|entry| {
            out.row(&[entry.name, entry.usage, entry.summary, entry.example].map(Cell::text))
        });
    }
    for family in COMMANDS.chunk_by(|a, b| a.family == b.family) {
        out.say(Tone::Headline, family[0].family)?;
        for entry in family {
            out.fact(
                Column::for_people(&format!("{:8}", entry.name)),
                Cell::text(entry.summary),
            )?;
        }
    }
    out.say(
        Tone::Note,
        &format!(
            "`help COMMAND` gives a command's form and an example. Other topics: {}.",
            TOPICS.map(|topic| topic.0).join(", ")
        ),
    )
}
