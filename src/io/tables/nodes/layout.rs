//! Works out a node table's separator, header and column of ids from its first rows.

use super::heading::{Heading, Mark};
use super::plan::{AttributeField, NodeColumns};
use super::write::is_saved_start;
use crate::io::reading::{Column, FileWarning, LoadOptions, Outcome, faulty};
use crate::io::tables::layout::{Head, Row, Sample, separator};
use crate::io::tables::write::unguarded;
use crate::support::error::ErrorKind;

/// The names of a column of ids, the earlier winning.
const ID_NAMES: [&str; 7] = [
    "id",
    "nodeid",
    "node",
    "vertexid",
    "vertex",
    "identifier",
    "curie",
];
/// How many rows a title above the header may have.
const MAX_TITLE_ROWS: usize = 20;

/// How a node table is to be read.
#[derive(Debug)]
pub struct NodeLayout {
    pub separator: u8,
    /// The cells of the header, if there is one.
    pub header: Option<Vec<String>>,
    /// Rows before this line are comments, a title or the header.
    pub first_line: u64,
    pub width: usize,
    pub id: usize,
    /// Neo4j's space of the ids.
    pub id_space: Option<String>,
    pub fields: Vec<AttributeField>,
    /// Whether it starts as the tables that `save` writes do.
    pub is_saved: bool,
    /// What was taken for what, in words.
    pub description: String,
    /// The headings of the columns that give nothing.
    pub unread: Vec<String>,
    /// Those of `id=`, `name=` and `kind=` that name no column here, each with its error.
    pub unmet: Vec<(&'static str, String)>,
    /// A column that has more of the graph's nodes than that of the ids.
    pub better_id: Option<String>,
    pub warnings: Vec<FileWarning>,
}

/// The first rows, seen as a table.
pub struct FirstRows<'a> {
    pub sample: &'a Sample<'a>,
    pub header: Option<&'a Row>,
    pub headings: Vec<Heading>,
    pub body: Vec<&'a Row>,
}

impl NodeLayout {
    /// The layout of a table that starts with `head`.
    pub fn detect(
        head: &Head<'_>,
        options: &LoadOptions,
        is_node: &dyn Fn(&str) -> bool,
    ) -> Outcome<Self> {
        // The separator that was given may be meant for the table of edges alone.
        let mut marks = Vec::from_iter(head.declared_separator());
        if marks.is_empty() {
            marks.extend(options.separator);
            marks.extend(separator::USUAL);
        }
        let sample = |mark| Sample::new(head, mark, options);
        let samples: Vec<Sample<'_>> = marks.into_iter().map(sample).collect();

        let start = FirstRows::find(&samples, is_node)?;
        let id = start.id_column(is_node).ok_or_else(|| {
            let top = start.header.or(start.body.first().copied());
            let shown = top.map(Row::shown).unwrap_or_default();
            let message = format!(
                "no column of {shown} is headed `id` or holds nodes of the graph; \
                 name the column of ids with id="
            );
            faulty(top.map_or(1, |row| row.line), message)
        })?;
        Ok(start.layout(id, is_saved_start(head.text), is_node))
    }
}

impl<'a> FirstRows<'a> {
    /// The column that an option asks for.
    pub fn column(&self, wanted: &Column) -> Option<usize> {
        let name = match wanted {
            Column::Named(name) => name,
            Column::Numbered(number) => {
                return number.checked_sub(1).filter(|&at| at < self.headings.len());
            }
            Column::None => return None,
        };
        let plain = Heading::new(name).plain;
        self.position(|heading| heading.text == *name)
            .or_else(|| self.position(|heading| heading.key == *name))
            .or_else(|| self.position(|heading| !plain.is_empty() && heading.plain == plain))
    }

    pub fn position(&self, is_wanted: impl Fn(&Heading) -> bool) -> Option<usize> {
        self.headings.iter().position(is_wanted)
    }

    /// The cells of a column that have text.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.body.iter().map(move |row| row.cell(column));
        cells.filter(|cell| !cell.is_empty())
    }

    fn find(samples: &'a [Sample<'a>], is_node: &dyn Fn(&str) -> bool) -> Outcome<Self> {
        // Split at a wrong mark, a later row or a title's words can look like a header.
        let usual = samples.iter().filter_map(Self::under_usual_header);
        let rank = |start: &Self| {
            (
                start.sample.separator == b' ',
                start.header.map(|row| row.line),
            )
        };
        if let Some(start) = usual.min_by_key(rank) {
            return Ok(start);
        }

        // Spaces are within names unless what they split off are nodes.
        let is_apt = |sample: &&Sample<'_>| {
            let starts_with_node = |row: &Row| is_node(row.cell(0));
            let is_split = sample.data().next().is_some_and(|row| row.filled() > 1);
            sample.separator != b' ' || (is_split && sample.data().any(starts_with_node))
        };
        let apt = samples.iter().filter(is_apt).rev();
        let best = apt.max_by_key(|sample| separator::fit(sample));
        let top = best.and_then(|sample| {
            let is_no_title = |row: &&Row| row.filled() > 1 || sample.usual_width == 1;
            sample.data().find(is_no_title)
        });
        let (Some(sample), Some(top)) = (best, top) else {
            let error = ErrorKind::Input.error("the file is empty: it has no rows");
            return Err(error.into());
        };

        let headed = Self::under(sample, top);
        let id = headed.id_column(is_node).unwrap_or(0);
        let is_named = |wanted: &Option<Column>| matches!(wanted, Some(Column::Named(_)));
        let options = sample.options;
        let is_asked_by_name = [&options.id, &options.name, &options.kind].map(is_named);
        let is_header = is_asked_by_name.contains(&true) || !is_node(top.cell(id));
        Ok(if is_header {
            headed
        } else {
            Self::from_row(sample, top)
        })
    }

    /// The table under the first row that names a column of ids, if only a title is above it.
    fn under_usual_header(sample: &'a Sample<'a>) -> Option<Self> {
        let names_ids = |row: &&'a Row| {
            let is_split = row.cells.len() > 1 && row.cells.len() + 1 >= sample.usual_width;
            let is_even = sample.separator != b' ' || row.cells.len() == sample.usual_width;
            is_split && is_even && Self::under(sample, row).named_id().is_some()
        };
        let is_below_title = |header: &&Row| {
            let mut above = sample.data().take_while(|row| row.line < header.line);
            above.all(|row| row.filled() < header.filled())
        };

        let mut first_rows = sample.data().take(MAX_TITLE_ROWS).filter(is_below_title);
        let header = first_rows
            .find(names_ids)
            .or_else(|| sample.last_comment().filter(names_ids))?;
        Some(Self::under(sample, header))
    }

    fn under(sample: &'a Sample<'a>, header: &'a Row) -> Self {
        let is_below = |row: &&Row| row.line > header.line && row.cells != header.cells;
        let body: Vec<&Row> = sample.data().filter(is_below).collect();

        let mut names: Vec<&str> = header.cells.iter().map(|cell| unguarded(cell)).collect();
        if header.is_comment {
            names[0] = names[0].trim_start_matches(['#', '%', ' ']);
        }
        // R writes a quoted name before each row, and nothing for them in the header.
        let has_row_name = |row: &&Row| row.cells.len() == names.len() + 1 && row.quoted[0];
        if header.quoted[0] && !body.is_empty() && body.iter().all(has_row_name) {
            names.insert(0, "");
        }

        Self {
            sample,
            header: Some(header),
            headings: names.into_iter().map(Heading::new).collect(),
            body,
        }
    }

    fn from_row(sample: &'a Sample<'a>, first: &'a Row) -> Self {
        Self {
            sample,
            header: None,
            headings: (0..sample.usual_width).map(Heading::numbered).collect(),
            body: sample.data().filter(|row| row.line >= first.line).collect(),
        }
    }

    fn id_column(&self, is_node: &dyn Fn(&str) -> bool) -> Option<usize> {
        let wanted = self.sample.options.id.as_ref();
        let only = (self.headings.len() == 1).then_some(0);
        wanted
            .and_then(|wanted| self.column(wanted))
            .or_else(|| self.named_id())
            .or_else(|| self.most_nodes(is_node))
            .or(only)
    }

    fn named_id(&self) -> Option<usize> {
        if let Some(wanted @ Column::Named(_)) = &self.sample.options.id
            && let Some(column) = self.column(wanted)
        {
            return Some(column);
        }
        let named = |name: &&str| self.position(|heading| heading.plain == *name);
        self.position(Heading::is_id)
            .or_else(|| ID_NAMES.iter().find_map(named))
    }

    /// The first of the columns that hold the most distinct nodes of the graph, if any holds one.
    fn most_nodes(&self, is_node: &dyn Fn(&str) -> bool) -> Option<usize> {
        let columns = (0..self.headings.len()).rev();
        let best = columns.max_by_key(|&column| self.count_nodes(column, is_node))?;
        (self.count_nodes(best, is_node) > 0).then_some(best)
    }

    fn count_nodes(&self, column: usize, is_node: &dyn Fn(&str) -> bool) -> usize {
        let mut nodes: Vec<&str> = self.cells(column).filter(|cell| is_node(cell)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes.len()
    }

    fn layout(&self, id: usize, is_saved: bool, is_node: &dyn Fn(&str) -> bool) -> NodeLayout {
        let plan = NodeColumns::new(self, id);
        let is_better =
            |&other: &usize| self.count_nodes(other, is_node) > self.count_nodes(id, is_node);
        let better_id = self.most_nodes(is_node).filter(is_better);

        NodeLayout {
            separator: self.sample.separator,
            header: self.header.map(|row| row.cells.clone()),
            first_line: match self.header {
                Some(header) => header.line + 1,
                None => self.body.first().map_or(1, |row| row.line),
            },
            width: self.headings.len(),
            id,
            id_space: match &self.headings[id].mark {
                Mark::Id { space } => space.clone(),
                _ => None,
            },
            is_saved,
            description: plan.description(),
            unread: plan.unread(),
            unmet: plan.unmet(),
            better_id: better_id.map(|column| match self.header {
                Some(_) if !self.headings[column].key.is_empty() => {
                    self.headings[column].key.clone()
                }
                _ => (column + 1).to_string(),
            }),
            warnings: plan.warnings(),
            fields: plan.fields(),
        }
    }
}
