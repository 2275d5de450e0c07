//! `help`, from the catalog of commands.

use crate::library::{Semiring, Term};
use crate::shell::present::{Cell, Column, Report, Tone};
use crate::shell::syntax::{COMMANDS, CommandEntry, TOPICS, Topic, entry, help_subjects, topic};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, suggestion};

/// Explains a command or a topic, or else lists the commands.
pub fn show(subject: Option<&Term>, out: &mut dyn Report) -> Result<()> {
    match subject {
        Some(subject) => explain(subject, out),
        None if out.is_prose() => list_families(out),
        None => list_commands(out),
    }
}

fn explain(subject: &Term, out: &mut dyn Report) -> Result<()> {
    if let Some(entry) = entry(&subject.text) {
        return explain_command(entry, out);
    }
    if let Some(topic) = topic(&subject.text) {
        return explain_topic(topic, out);
    }

    let near = suggestion(&subject.text, help_subjects());
    let message = format!("there is no help on `{}`{near}", clipped(&subject.text, 40));
    Err(ErrorKind::Name.error(message).at(&subject.span))
}

fn explain_command(entry: &CommandEntry, out: &mut dyn Report) -> Result<()> {
    let details = match entry.name {
        "semiring" => semirings(),
        _ => entry.details.into(),
    };
    out.say(
        Tone::Headline,
        &format!("{}: {}.", entry.name, entry.summary),
    )?;
    out.say(Tone::Plain, &details)?;
    out.field("summary", entry.summary.into())?;
    out.field("details", details.into())?;
    out.fact(Column::new("usage"), Cell::text(entry.usage))?;
    out.fact(Column::new("example"), Cell::text(entry.example))
}

/// A sentence for each.
fn semirings() -> String {
    let mut sentences = Vec::new();
    for semiring in Semiring::ALL {
        let aliases = match semiring.aliases() {
            [] => String::new(),
            aliases => format!(" (or {})", aliases.join(", ")),
        };
        sentences.push(format!("{semiring}{aliases}: {}.", semiring.meaning()));
    }
    sentences.join(" ")
}

fn explain_topic(topic: &Topic, out: &mut dyn Report) -> Result<()> {
    out.say(Tone::Headline, topic.about)?;
    out.table(Some("rows"), &["form", "meaning"].map(Column::new))?;
    for &(form, meaning) in topic.rows {
        out.row(&[form, meaning].map(Cell::text))?;
    }
    Ok(())
}

fn list_families(out: &mut dyn Report) -> Result<()> {
    let name_width = COMMANDS
        .iter()
        .map(|entry| entry.name.len())
        .max()
        .unwrap_or(0);
    for family in COMMANDS.chunk_by(|a, b| a.family == b.family) {
        out.say(Tone::Headline, family[0].family)?;
        for entry in family {
            let name = format!("{:name_width$}", entry.name);
            out.fact(Column::for_people(&name), Cell::text(entry.summary))?;
        }
    }

    let topics = TOPICS.map(|topic| topic.name).join(", ");
    let note =
        format!("`help COMMAND` gives a command's form and an example. Other topics: {topics}.");
    out.say(Tone::Note, &note)
}

fn list_commands(out: &mut dyn Report) -> Result<()> {
    let columns = ["name", "usage", "summary", "example"].map(Column::new);
    out.table(Some("rows"), &columns)?;
    for entry in COMMANDS {
        out.row(&[entry.name, entry.usage, entry.summary, entry.example].map(Cell::text))?;
    }
    Ok(())
}
