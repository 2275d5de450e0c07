//! The columns of a table by their order: source, label, target and weight.

use super::table::Table;
use super::{Layout, guesses};
use crate::io::reading::{Column, Doubt, Outcome, Refusal, faulty};
use crate::io::tables::roles::{Columns, EdgePart, EndColumns};

/// How far the cells speak against reading the columns in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Objection {
    None,
    Weak,
    Strong,
}

/// The layout that the order of the columns and the options give.
pub fn layout(table: &Table<'_>) -> Outcome<Layout> {
    let settled = table.chosen_columns()?;
    if let Some(ends) = settled.ends() {
        return Ok(table.layout(settled, ends));
    }
    let in_order = in_order(table, settled);
    let Some((columns, ends)) = in_order.and_then(|it| Some((it, it.ends()?))) else {
        return Err(unclear(table, settled));
    };

    let mut layout = table.layout(columns, ends);
    let readings = guesses::readings(table, settled);
    let likeliest = readings.first().and_then(Columns::ends);
    let Some(other) = likeliest.filter(|&other| other != ends) else {
        return Ok(layout);
    };
    match objection(table, columns, ends, other) {
        Objection::None => {}
        Objection::Weak => layout.doubts.push(Doubt {
            reason: format!(
                "columns {} and {} were read as the ends, but by their cells {} and {} may be",
                ends.source + 1,
                ends.target + 1,
                other.source + 1,
                other.target + 1
            ),
            amendments: vec![table.amendment(readings[0])],
        }),
        Objection::Strong => return Err(unclear(table, settled)),
    }
    Ok(layout)
}

/// Gives the open roles to the free columns, unless their cells make another order as likely.
fn in_order(table: &Table<'_>, settled: Columns) -> Option<Columns> {
    let is_free = |&column: &usize| {
        !settled.uses(column) && !table.is_index(column) && !guesses::is_filler(table, column)
    };
    let free: Vec<usize> = (0..table.width()).filter(is_free).collect();
    let mut open = EdgePart::ALL.to_vec();
    open.retain(|&role| table.is_open(role));

    // `weight=none` on `a,b,2` means to drop the numbers, not to make them the targets.
    let is_dropped = |role: &EdgePart| role.wanted(table.options()) == Some(&Column::None);
    let usual = usual_roles(table, &free);
    let drops_only = settled == Columns::default()
        && usual.is_some_and(|roles| roles.iter().any(is_dropped))
        && (free.len() > 3 || table.is_open(EdgePart::Weight) || meet(table, free[0], free[1]));

    let roles = if !drops_only && open.len() < EdgePart::ALL.len() && open.len() <= free.len() {
        &open[..]
    } else {
        usual?
    };
    let mut columns = settled;
    for (&role, &column) in roles.iter().zip(&free) {
        if open.contains(&role) {
            columns[role] = Some(column);
        } else if !is_dropped(&role) {
            return None;
        }
    }
    Some(columns)
}

/// The roles of two to four columns.
fn usual_roles(table: &Table<'_>, free: &[usize]) -> Option<&'static [EdgePart]> {
    use EdgePart::{Label, Source, Target, Weight};
    let cells = |column: usize| &table.contents[column];
    let (first, second, third) = match *free {
        [_, _] => return Some(&[Source, Target]),
        [first, second, third] | [first, second, third, _] => (first, second, third),
        _ => return None,
    };
    if cells(first).is_numeric() && cells(second).is_numeric() {
        return None;
    }

    let is_second_nodes = meet(table, first, second);
    let is_third_weights =
        cells(third).is_numeric() || (cells(third).is_mostly_numeric() && is_second_nodes);
    match *free {
        [_, _, _] if !cells(first).is_numeric() && is_third_weights => {
            Some(&[Source, Target, Weight])
        }
        // Nodes in the middle and none after: source, target, label is as likely.
        _ if is_second_nodes && !meet(table, first, third) => None,
        [_, _, _] => Some(&[Source, Label, Target]),
        [.., last] if cells(last).is_mostly_numeric() => Some(&[Source, Label, Target, Weight]),
        _ => None,
    }
}

fn meet(table: &Table<'_>, one: usize, other: usize) -> bool {
    table.contents[one].meets(&table.contents[other])
}

/// Weighs the `ends` that the order gives against the `other` that the cells suggest.
fn objection(
    table: &Table<'_>,
    columns: Columns,
    ends: EndColumns,
    other: EndColumns,
) -> Objection {
    if meet(table, ends.source, ends.target) || table.body.len() < 2 {
        return Objection::None;
    }
    let sources = &table.contents[ends.source];
    let targets = &table.contents[ends.target];
    let labels = columns.label.map(|column| &table.contents[column]);

    // `a 1 2 40`, as DIMACS marks its arcs, or `0,a,b`, as pandas numbers its rows.
    let is_marker = sources.is_constant() || sources.counts_rows();
    let has_numbered_ends =
        !sources.is_numeric() && targets.is_numeric() && labels.is_some_and(|it| it.is_numeric());
    let has_numbered_rows = sources.counts_rows()
        && !targets.is_numeric()
        && labels.is_some_and(|labels| !labels.repeats());
    let has_labels_last = table.body.len() > 3
        && labels.is_some_and(|labels| labels.distinct.len() >= 2 * targets.distinct.len())
        && targets.repeats();
    let has_no_targets = labels.is_some() && (targets.is_dates() || targets.is_measures());

    if table.links(other) || has_numbered_ends {
        if is_marker {
            Objection::Strong
        } else {
            Objection::Weak
        }
    } else if has_numbered_rows || has_labels_last || has_no_targets {
        Objection::Weak
    } else {
        Objection::None
    }
}

fn unclear(table: &Table<'_>, settled: Columns) -> Refusal {
    let line = table.top.line;
    if let Some(message) = guesses::not_an_edge_list(table) {
        return faulty(line, message).into();
    }
    let lack = match table.has_header() {
        true => "with no usual names",
        false => "with no header",
    };
    let shown = table.top.shown();
    let message = format!("{lack}, it is unclear which column is which in {shown}");

    let readings = guesses::readings(table, settled).into_iter();
    Refusal::new(
        faulty(line, message),
        readings.map(|columns| table.amendment(columns)),
    )
}
