//! Cells and columns as people read them, in tables, Markdown and LaTeX.

use std::borrow::Cow;

use crate::shell::present::{Cell, Column};
use crate::support::rounding::for_reading;
use crate::support::text::{grouped, printable};

/// A column that has a heading, and so is shown to people.
pub struct Shown {
    /// Its place among a row's cells.
    pub place: usize,
    pub heading: String,
}

/// The columns that people see.
pub fn shown(columns: &[Column<'_>]) -> Vec<Shown> {
    let mut shown = Vec::new();
    for (place, column) in columns.iter().enumerate() {
        if let Some(heading) = column.heading {
            let heading = heading.into();
            shown.push(Shown { place, heading });
        }
    }
    shown
}

/// With its digits grouped or rounded, and nothing that a terminal would act on.
#[inline]
pub fn readable<'c>(cell: &'c Cell<'_>) -> Cow<'c, str> {
    match cell {
        Cell::Amount(amount) => for_reading(amount),
        Cell::Integer(number) => grouped(number).into(),
        Cell::Text(text) => printable(text),
        Cell::Rich { text, .. } | Cell::Unknown(text) => printable(text),
    }
}

/// Whether the cell's column is aligned to the right.
#[inline]
pub fn is_number(cell: &Cell<'_>) -> bool {
    matches!(cell, Cell::Amount(_) | Cell::Integer(_) | Cell::Unknown(_))
}
