//! The commands that set or show how later ones behave, and `echo`.

use super::{Cell, Column, Page, Tone};
use crate::library::{CacheUsage, Definitions, Limits, Prefixes, Semiring};
use crate::support::error::Result;
use crate::support::text::bytes;

/// Whether a command changed a setting, which needs no more than an echo, or asked for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    Changed,
    Asked,
}

impl Occasion {
    /// That of a command which sets `value` if it has one.
    pub fn of<T>(value: Option<T>) -> Self {
        match value {
            Some(_) => Self::Changed,
            None => Self::Asked,
        }
    }

    fn tone(self) -> Tone {
        match self {
            Self::Changed => Tone::Echo,
            Self::Asked => Tone::Verbatim,
        }
    }
}

/// `semiring`.
pub fn semiring(semiring: Semiring, occasion: Occasion, page: &mut Page<'_>) -> Result<()> {
    let text = format!("{semiring}: a pair's weight is {}.", semiring.meaning());
    page.say(occasion.tone(), &text)?;
    page.field("semiring", semiring.name())
}

/// `weights`.
pub fn weights(are_on: bool, occasion: Occasion, page: &mut Page<'_>) -> Result<()> {
    let text = if are_on {
        "Weights are on."
    } else {
        "Weights are off: every edge weighs 1."
    };
    page.say(occasion.tone(), text)?;
    page.field("weights", are_on)
}

/// `prefix` with a declaration.
pub fn prefix(name: &str, iri: &str, page: &mut Page<'_>) -> Result<()> {
    page.field("prefix", name)?;
    page.field("iri", iri)
}

/// `prefix` alone.
pub fn prefixes(prefixes: &Prefixes, page: &mut Page<'_>) -> Result<()> {
    let columns = [Column::new("prefix"), Column::named("iri", "IRI")];
    let rows = prefixes
        .iter()
        .map(|(name, iri)| [Cell::rich(format!("{name}:"), name), Cell::text(iri)]);
    page.rows(columns, prefixes.iter().count(), usize::MAX, rows)
}

/// `let` with a definition, whose name may hide a label of the current graph.
pub fn definition(name: &str, hides_label: bool, page: &mut Page<'_>) -> Result<()> {
    if hides_label {
        page.warn([format!(
            "`{name}` is also a label; write \"{name}\" for that"
        )]);
    }
    page.field("name", name)
}

/// `let` alone.
pub fn definitions(definitions: &Definitions, page: &mut Page<'_>) -> Result<()> {
    let texts = definitions.texts();
    let total = texts.len();
    let rows = texts.map(|(name, query)| [Cell::text(name), Cell::text(query)]);
    page.rows(["name", "query"].map(Column::new), total, usize::MAX, rows)
}

/// `query`.
pub fn query(text: &str, occasion: Occasion, page: &mut Page<'_>) -> Result<()> {
    if occasion == Occasion::Asked {
        page.say(Tone::Verbatim, text)?;
    }
    page.field("query", text)
}

/// `cache`, or with a change `cache clear`.
pub fn cache(
    usage: CacheUsage,
    capacity: usize,
    occasion: Occasion,
    page: &mut Page<'_>,
) -> Result<()> {
    let column = match occasion {
        Occasion::Changed => Column::for_programs,
        Occasion::Asked => Column::new,
    };
    if occasion == Occasion::Changed {
        page.say(Tone::Echo, "The cache is empty.")?;
    }

    let size = format!("{} of at most {}", bytes(usage.bytes), bytes(capacity));
    page.fact(column("products"), Cell::count(usage.products))?;
    page.fact(column("size"), Cell::rich(size, usage.bytes))?;
    page.fact(column("hits"), Cell::Integer(usage.hits))?;
    page.fact(column("misses"), Cell::Integer(usage.misses))
}

/// What `set` says of the output.
pub fn output(format: &str, rows: usize, timing: bool, page: &mut Page<'_>) -> Result<()> {
    let rows = match rows {
        usize::MAX => Cell::rich("all", ()),
        rows => Cell::count(rows),
    };
    let timing = Cell::rich(if timing { "on" } else { "off" }, timing);
    page.fact(Column::new("format"), Cell::text(format))?;
    page.fact(Column::new("rows"), rows)?;
    page.fact(Column::new("timing"), timing)
}

/// What `set` says of the limits.
pub fn limits(limits: &Limits, page: &mut Page<'_>) -> Result<()> {
    let seconds = limits.timeout().as_secs_f64();
    let memory = limits.memory();
    page.fact(
        Column::new("budget"),
        Cell::rich(format!("{seconds} s"), seconds),
    )?;
    page.fact(Column::new("memory"), Cell::rich(bytes(memory), memory))
}

/// `echo`.
pub fn echo(text: &str, page: &mut Page<'_>) -> Result<()> {
    page.say(Tone::Verbatim, text)?;
    page.field("text", text)
}
