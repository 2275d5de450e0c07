//! `classes`. People number the classes from 1.

use serde_json::{Value, json};

use super::phrases::{ends_name, setting};
use super::{Cell, Column, Page, Tone};
use crate::library::{Class, Classification, Selection};
use crate::support::error::Result;
use crate::support::text::{counted, some_of};

/// A row for each class, the stronger first.
pub fn list(
    selection: &Selection<'_>,
    found: &Classification<'_>,
    limit: Option<usize>,
    page: &mut Page<'_>,
) -> Result<()> {
    warn_of_undecided(found, page);

    let answer_count: usize = found.classes.iter().map(|class| class.pairs.len()).sum();
    let headline = format!(
        "{} in {} of equal reasons {}, the stronger first.",
        counted(answer_count, "answer"),
        counted(found.classes.len(), "class"),
        setting(selection.question())
    );
    page.say(Tone::Headline, &headline)?;

    let members_heading = match (selection.source(), selection.target()) {
        (Some(_), None) => "targets",
        (None, Some(_)) => "sources",
        _ => "pairs",
    };
    let columns = [
        Column::new("class"),
        Column::new("size"),
        Column::named("pairs", members_heading),
        Column::new("weight"),
        Column::named("stronger_than", "directly above"),
    ];
    let rows = found.classes.iter().enumerate().map(|(index, class)| {
        let directly_below = some_of(numbers(&found.directly_below(index)).into_iter(), 6);
        [
            Cell::count(index + 1),
            Cell::count(class.pairs.len()),
            Cell::rich(members(selection, class, 5), json!(class.pairs)),
            Cell::amount(&class.weight),
            Cell::rich(directly_below, numbers(&class.stronger_than)),
        ]
    });
    page.rows(columns, found.classes.len(), page.row_limit(limit), rows)?;

    let undecided = found.undecided.iter().map(|(a, b)| json!([a + 1, b + 1]));
    page.field("undecided", undecided.collect::<Value>())
}

/// Warns of the classes whose order is open, if there are any.
pub(super) fn warn_of_undecided(found: &Classification<'_>, page: &mut Page<'_>) {
    let Some(cause) = found.stopped_by else {
        return;
    };
    let claims = found.undecided.iter();
    let open = some_of(claims.map(|(a, b)| format!("{} ≽ {}", a + 1, b + 1)), 8);
    let warning = format!("undecided between classes, which therefore stay apart: {open}");
    page.warn_of_stop(&warning, cause);
}

/// The first few pairs of a class; with one end fixed, only their other ends.
pub(super) fn members(selection: &Selection<'_>, class: &Class<'_>, most: usize) -> String {
    let spelling = selection.question().spelling();
    let name = |&(source, target): &(&str, &str)| match (selection.source(), selection.target()) {
        (Some(_), None) => spelling.node(target).into_owned(),
        (None, Some(_)) => spelling.node(source).into_owned(),
        _ => ends_name(spelling, source, target),
    };
    some_of(class.pairs.iter().map(name), most)
}

fn numbers(indices: &[usize]) -> Vec<usize> {
    indices.iter().map(|index| index + 1).collect()
}
