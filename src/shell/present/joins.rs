//! `match`.

use serde_json::Value;

use super::{Cell, Column, Page, Tone, cells};
use crate::library::{Join, Match, Spelling, Weight};
use crate::support::error::Result;
use crate::support::text::grouped;

/// Streams the rows into a table, and says how many there are.
pub fn list(join: &Join<'_>, limit: Option<usize>, page: &mut Page<'_>) -> Result<()> {
    let limit = page.row_limit(limit);
    page.field("variables", join.variables())?;
    let mut total = table(join, limit, page)?;

    // Someone at a screen wants to know how many there are, if that is quick to find out.
    if total.is_none() && page.is_on_screen() {
        page.say(Tone::Note, "")?; // Ends the table, so that it can be read meanwhile.
        total = join.total_in_time()?;
    }
    page.field("total", total)?;

    match total {
        Some(0) => page.say(Tone::Note, "No matches."),
        Some(total) => {
            let noun = if total == 1 { "match" } else { "matches" };
            page.say(Tone::Note, &format!("{} {noun}.", grouped(total)))?;
            page.left_out(total.saturating_sub(limit as u64))
        }
        None => page.say(
            Tone::Note,
            "More rows may follow; `limit all` shows them, and `limit 0` counts them.",
        ),
    }
}

/// Writes up to `limit` rows, and gives the number of all if that came to light.
fn table(join: &Join<'_>, limit: usize, page: &mut Page<'_>) -> Result<Option<u64>> {
    let variables = join.variables().iter();
    let mut columns = Vec::from_iter(variables.map(|name| Column::new(name)));
    columns.push(Column::new("weight"));
    if join.has_paths() {
        columns.push(Column::new("paths"));
    }
    let has_names = join.spelling().named.is_some() && !page.is_prose();
    let name_keys = if has_names {
        name_keys(join)
    } else {
        Vec::new()
    };
    columns.extend(name_keys.iter().map(|key| Column::for_programs(key)));
    page.table(Some("rows"), &columns)?;
    if limit == 0 {
        return join.count().map(Some);
    }

    let mut line = Line {
        spelling: join.spelling(),
        cells: vec![Cell::null(); columns.len()],
        nodes: vec![None; join.variables().len()],
        weight: None,
        first_name: has_names.then_some(columns.len() - name_keys.len()),
    };
    join.stream(limit, |row| {
        line.update(row);
        let length = row.paths.iter().map(Vec::len).sum();
        page.long_row(&line.cells, length)
    })
}

/// The keys under which programs get names: `?x_name` for each variable, and `path_names`.
fn name_keys(join: &Join<'_>) -> Vec<String> {
    let mut keys = Vec::new();
    for variable in join.variables() {
        let mut key = format!("{variable}_name");
        while join.variables().contains(&key) || keys.contains(&key) {
            key.push('_');
        }
        keys.push(key);
    }
    if join.has_paths() {
        keys.push("path_names".into());
    }
    keys
}

/// The cells of the last row. The next has most of them too, so only the others are made anew.
struct Line<'a, 'g> {
    spelling: &'a Spelling,
    cells: Vec<Cell<'a>>,
    nodes: Vec<Option<&'g str>>,
    weight: Option<Weight>,
    /// Where the columns of [`name_keys`] start, if there are any.
    first_name: Option<usize>,
}

impl<'a, 'g: 'a> Line<'a, 'g> {
    fn update(&mut self, row: &Match<'g>) {
        for (column, &node) in row.nodes.iter().enumerate() {
            let last = self.nodes[column].replace(node);
            if !last.is_some_and(|last| std::ptr::eq(last, node)) {
                self.cells[column] = cells::node(self.spelling, node);
                if let Some(first) = self.first_name {
                    let name = self.spelling.name_of(node);
                    self.cells[first + column] = name.map_or_else(Cell::null, Cell::text);
                }
            }
        }

        let after_nodes = row.nodes.len();
        if self.weight.as_ref() != Some(&row.weight) {
            match &mut self.cells[after_nodes] {
                Cell::Amount(text) => row.weight.write_over(text.to_mut()),
                cell => *cell = Cell::amount(&row.weight),
            }
            self.weight = Some(row.weight.clone());
        }
        if !row.paths.is_empty() {
            self.cells[after_nodes + 1] = paths(self.spelling, &row.paths);
            if let Some(first) = self.first_name {
                self.cells[first + after_nodes] = path_names(self.spelling, &row.paths);
            }
        }
    }
}

/// The paths with semicolons between them, and a list of lists in JSON.
fn paths(spelling: &Spelling, paths: &[Vec<&str>]) -> Cell<'static> {
    let text = |path: &Vec<&str>| cells::path(spelling, path).plain().into_owned();
    let texts = Vec::from_iter(paths.iter().map(text));
    let json = Value::from_iter(paths.iter().map(Vec::as_slice));
    Cell::rich(texts.join("; "), json)
}

/// As [`paths`], by names. In text the id stands in for a missing one.
fn path_names(spelling: &Spelling, paths: &[Vec<&str>]) -> Cell<'static> {
    let mut texts = Vec::new();
    let mut lists = Vec::new();
    for path in paths {
        let shown = path.iter().map(|&id| spelling.name_of(id).unwrap_or(id));
        texts.push(Vec::from_iter(shown).join(" → "));
        lists.push(Value::from_iter(path.iter().map(|id| spelling.name_of(id))));
    }
    Cell::rich(texts.join("; "), lists)
}
