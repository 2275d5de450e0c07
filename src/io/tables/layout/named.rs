//! The columns of a table, by the names in its header.

use super::sample::Sample;
use super::table::Table;
use super::{Layout, first_row, guesses};
use crate::io::reading::{Amendment, Doubt, Outcome, Refusal, faulty, is_number};
use crate::io::tables::headers::vocabulary::{ALSO_NODES, CROSSED_DIRECTIONS, DIRECTIONS};
use crate::io::tables::headers::{self, ColumnPair};
use crate::io::tables::roles::{Columns, EdgePart, EndColumns};

/// The layout that the header and the options give.
pub fn layout(table: &Table<'_>) -> Outcome<Layout> {
    let mut columns = table.chosen_columns()?;
    let usual = usual_ends(table, columns)?;
    let Some(ends) = usual.or_else(|| paired_ends(table, columns)) else {
        return Err(unknown_header(table, columns));
    };
    columns = columns.with_ends(ends);

    let direction = direction_column(table).filter(|&column| !columns.uses(column));
    for role in [EdgePart::Label, EdgePart::Weight] {
        if table.is_open(role) {
            let is_free = |column| !columns.uses(column) && direction != Some(column);
            columns[role] = only(
                table,
                role,
                &headers::candidates(&table.names, role, is_free),
            )?;
        }
    }

    let mut doubts = Vec::new();
    if usual.is_some() {
        doubts.extend(doubt_header(table, ends));
    } else if direction.is_none() {
        columns = guesses::with_looser_names(table, columns);
        doubts.extend(doubt_ignored(table, columns));
    }
    Ok(Layout {
        direction,
        doubts,
        ..table.layout(columns, ends)
    })
}

/// The layout that a last comment gives whose names pair up, unless the order says as much.
pub fn under_comment(sample: &Sample<'_>) -> Option<Layout> {
    let table = Table::under(sample, sample.last_comment()?);
    if !first_row::has_header_pair(&table) {
        return None;
    }
    let layout = layout(&table).ok()?;
    let is_wide = table.width() > EdgePart::ALL.len();
    (is_wide || table.is_asked_by_name() || layout.ignored().count() == 0).then_some(layout)
}

/// The first pair of columns whose names and cells suit the ends, if possible one without gaps.
pub fn paired_ends(table: &Table<'_>, settled: Columns) -> Option<EndColumns> {
    let contents = |ends: EndColumns| ends.both().map(|end| &table.contents[end]);
    let holds_nodes = |pair: &ColumnPair| {
        let mut contents = contents(pair.ends).into_iter();
        !pair.is_description && !contents.any(|cells| cells.is_dates() || cells.is_measures())
    };

    let pairs = headers::pairs(&table.names).into_iter().filter(holds_nodes);
    let either_way = pairs.filter_map(|pair| {
        let mut ways = [pair.ends, pair.ends.reversed()].into_iter();
        ways.find(|&ends| settled.allow(ends))
    });
    either_way.min_by_key(|&ends| contents(ends).iter().any(|cells| cells.has_gaps))
}

/// The ends that the options or the usual names give.
fn usual_ends(table: &Table<'_>, settled: Columns) -> Outcome<Option<EndColumns>> {
    let rivals = |role: EdgePart| match settled[role] {
        Some(column) => vec![column],
        None => headers::candidates(&table.names, role, |column| {
            !settled.uses(column) && !is_span(table, column)
        }),
    };
    let sources = rivals(EdgePart::Source);
    let targets = rivals(EdgePart::Target);

    let mut readings = Vec::new();
    for &source in &sources[..sources.len().min(guesses::MAX_COLUMNS)] {
        let first_targets = targets.iter().take(guesses::MAX_COLUMNS);
        readings.extend(first_targets.map(|&target| EndColumns::new(source, target)));
    }
    if readings.iter().any(|&ends| are_partners(table, ends)) {
        readings.retain(|&ends| are_partners(table, ends));
    }

    match readings[..] {
        [] => Ok(None),
        [ends] => Ok(Some(better_partner(table, ends, settled).unwrap_or(ends))),
        _ => {
            readings.sort_by_key(|&ends| !table.links(ends));
            let option = |&ends: &EndColumns| table.amendment(Columns::default().with_ends(ends));
            let message = "several columns could be the source or the target";
            Err(Refusal::new(
                faulty(table.top.line, message),
                readings.iter().map(option),
            ))
        }
    }
}

/// Whether a column such as `from` or `start` says when, and other columns say who.
fn is_span(table: &Table<'_>, column: usize) -> bool {
    let cells = &table.contents[column];
    let is_start_or_end = matches!(table.names[column].plain.as_str(), "start" | "end");
    if cells.is_dates() {
        let is_other = |other: &usize| {
            let name = &table.names[*other];
            !table.contents[*other].is_dates()
                && !name.names(EdgePart::Label)
                && !name.names(EdgePart::Weight)
        };
        return (0..table.width()).filter(is_other).count() >= 2;
    }
    is_start_or_end
        && cells.is_numeric()
        && paired_ends(table, Columns::default()).is_some_and(|ends| !ends.both().contains(&column))
}

/// Whether two names go together, as `from` does with `to` and not with `target`.
fn are_partners(table: &Table<'_>, ends: EndColumns) -> bool {
    let [source, target] = ends.both().map(|end| &table.names[end]);
    let is_pair = |pair: &ColumnPair| pair.ends == EndColumns::new(0, 1);
    let pairs = headers::pairs(&[source.clone(), target.clone()]);

    (DIRECTIONS.pairs(&source.plain, &target.plain) || pairs.iter().any(is_pair))
        && !CROSSED_DIRECTIONS.pairs(&source.plain, &target.plain)
}

/// In `origin, destination, source` the last is a citation, since the second has its own partner.
fn better_partner(table: &Table<'_>, ends: EndColumns, settled: Columns) -> Option<EndColumns> {
    if are_partners(table, ends) {
        return None;
    }
    let others =
        (0..table.width().min(guesses::MAX_COLUMNS)).filter(|it| !ends.both().contains(it));
    let swaps = others.flat_map(|it| {
        [
            EndColumns::new(it, ends.target),
            EndColumns::new(ends.source, it),
        ]
    });
    let merit = |ends: EndColumns| (table.links(ends), ends.source + 1 == ends.target);

    swaps
        .filter(|&other| settled.allow(other) && are_partners(table, other))
        .find(|&other| merit(other) > merit(ends))
}

/// The one candidate for a role, if there is any.
fn only(table: &Table<'_>, role: EdgePart, candidates: &[usize]) -> Outcome<Option<usize>> {
    let [one, other, ..] = *candidates else {
        return Ok(candidates.first().copied());
    };
    let message = format!(
        "both `{}` and `{}` could be the {}",
        table.names[one].text,
        table.names[other].text,
        role.name()
    );

    let suits = |&&column: &&usize| {
        let cells = &table.contents[column];
        role != EdgePart::Weight || cells.cells.is_empty() || cells.is_weights()
    };
    let option = |&column: &usize| Amendment::of(role.name(), table.option_for(column));
    let mut amendments: Vec<Amendment> = candidates.iter().filter(suits).map(option).collect();
    if amendments.is_empty() {
        amendments.push(Amendment::of(role.name(), "none"));
    }
    Err(Refusal::new(faulty(table.top.line, message), amendments))
}

fn direction_column(table: &Table<'_>) -> Option<usize> {
    let is_direction = |cell: &str| {
        let mut words = ["directed", "undirected", "mixed", "mutual"].iter();
        words.any(|word| cell.eq_ignore_ascii_case(word))
    };
    let column = table.names.iter().position(|name| name.plain == "type")?;
    table.contents[column].all(is_direction).then_some(column)
}

/// `start, end` is a header, but perhaps not above rows that have those very nodes.
fn doubt_header(table: &Table<'_>, ends: EndColumns) -> Option<Doubt> {
    let names = ends.both().map(|end| &table.names[end]);
    let is_node = |text: &str| {
        let mut contents = ends.both().into_iter().map(|end| &table.contents[end]);
        contents.any(|cells| cells.distinct.contains(text))
    };
    let could_be_edge = table.options().header.is_none()
        && !table.is_asked_by_name()
        && !table.top.is_comment
        && names.iter().all(|name| name.is_in(ALSO_NODES))
        && table.names.iter().filter(|it| it.names_any_role()).count() == 2
        && names.iter().any(|name| is_node(&name.text));

    could_be_edge.then(|| Doubt {
        reason: format!(
            "line {} ({}) was read as the header, but may be an edge",
            table.top.line,
            table.top.shown()
        ),
        amendments: vec![Amendment::of("header", "no")],
    })
}

/// Beside ends that only pair up, a column of an unknown name may be the label or the weight.
fn doubt_ignored(table: &Table<'_>, columns: Columns) -> Option<Doubt> {
    let spare = guesses::spare_columns(table, columns);
    let uses: Vec<String> = EdgePart::ALL
        .iter()
        .filter_map(|&role| {
            let name = &table.names[spare[role]?].text;
            Some(format!("`{name}` may be the {}", role.name()))
        })
        .collect();

    (!uses.is_empty()).then(|| Doubt {
        reason: format!("of the ignored columns, {}", uses.join(" and ")),
        amendments: vec![table.amendment(spare)],
    })
}

fn unknown_header(table: &Table<'_>, settled: Columns) -> Refusal {
    let line = table.top.line;
    let shown = table.top.shown();
    if let Some(message) = guesses::not_an_edge_list(table) {
        return faulty(line, message).into();
    }

    let is_undeclared = table.options().header.is_none() && !table.is_asked_by_name();
    let has_number = table.top.cells.iter().any(|cell| is_number(cell));
    if is_undeclared && has_number && !first_row::has_default_names(table) {
        let message = format!(
            "the first row ({shown}) has both numbers and a word above numbers, so it is neither \
             clearly an edge nor a header; name the columns with source= and target= if it is one"
        );
        return Refusal::new(faulty(line, message), [Amendment::of("header", "no")]);
    }

    let mut message =
        format!("the header ({shown}) does not say which columns are the source and the target");
    if is_undeclared {
        message += " (header=no makes it an edge)";
    }
    let readings = guesses::readings(table, settled).into_iter();
    Refusal::new(
        faulty(line, message),
        readings.map(|columns| table.amendment(columns)),
    )
}
