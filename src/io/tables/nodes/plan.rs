//! Which columns of a node table give names, kinds and attributes, and how their cells are read.

use super::heading::{Heading, Mark};
use super::layout::FirstRows;
use crate::engine::graph::{KIND_KEY, NAME_KEY};
use crate::io::reading::{
    Column, DecimalMark, FileWarning, KIND_NAMES, KIND_SEPARATORS, free_key, is_missing_number,
    is_number, sure_mark,
};
use crate::io::tables::layout::Row;
use crate::support::text::{clipped, some_of, suggestion};

/// The names of a column of names, the earlier winning. Gephi's is `Label`.
const NAME_NAMES: [&str; 5] = ["name", "nodename", "displayname", "label", "title"];
/// The columns in which KGX lists several values.
const KGX_LISTS: &str = "xref synonym synonyms provided_by same_as equivalent_identifiers subsets \
    publications knowledge_source in_taxon";

/// One column as the values of one key.
#[derive(Debug)]
pub struct AttributeField {
    pub column: usize,
    pub key: String,
    pub form: CellForm,
    /// Whether a bare `NA` or `nan` is a missing value, and not Namibia or a name.
    pub lacks_na: bool,
}

/// What a cell holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellForm {
    Text,
    /// Values with any of these marks between them.
    List(&'static [char]),
    /// A number with this decimal mark, and perhaps with its thousands grouped.
    Number(DecimalMark),
}

/// The roles of a table's columns.
pub struct NodeColumns<'a> {
    start: &'a FirstRows<'a>,
    id: usize,
    names: Vec<usize>,
    kinds: Vec<usize>,
}

impl<'a> NodeColumns<'a> {
    pub fn new(start: &'a FirstRows<'a>, id: usize) -> Self {
        let options = start.sample.options;
        let mut plan = Self {
            start,
            id,
            names: Vec::new(),
            kinds: Vec::new(),
        };

        plan.kinds = plan.asked_for(&options.kind).unwrap_or_else(|| {
            let marked = plan.columns(|heading| heading.mark == Mark::Kinds);
            if marked.is_empty() {
                plan.first_named(&KIND_NAMES)
            } else {
                marked
            }
        });
        plan.names = plan
            .asked_for(&options.name)
            .unwrap_or_else(|| plan.first_named(&NAME_NAMES));
        plan
    }

    /// All that is read of a row, besides its id.
    pub fn fields(&self) -> Vec<AttributeField> {
        let mut fields = Vec::new();
        let mut add = |column: usize, key: &str, form: CellForm| {
            fields.push(AttributeField {
                column,
                key: key.into(),
                form,
                lacks_na: self.lacks_na(column),
            });
        };

        for &column in &self.names {
            let is_list = self.heading(column).mark == Mark::List;
            let form = if is_list {
                self.form(column)
            } else {
                CellForm::Text
            };
            add(column, NAME_KEY, form);
        }
        for &column in &self.kinds {
            add(column, KIND_KEY, self.form(column));
        }
        for column in self.attributes() {
            let key = free_key(&self.heading(column).key);
            add(column, &key, self.form(column));
        }
        fields
    }

    /// `ids from Id (column 1); names from Label (column 2)`
    pub fn description(&self) -> String {
        let described = |column: usize| match self.start.header {
            Some(_) => {
                let text = clipped(&self.heading(column).text, 40);
                format!("{text} (column {})", column + 1)
            }
            None => format!("column {}", column + 1),
        };

        let mut parts = vec![format!("ids from {}", described(self.id))];
        for (role, columns) in [("names", &self.names), ("kinds", &self.kinds)] {
            if let Some(&column) = columns.first() {
                parts.push(format!("{role} from {}", described(column)));
            }
        }
        let key = |column| clipped(&free_key(&self.heading(column).key), 40).into();
        let keys: Vec<String> = self.attributes().map(key).collect();
        if !keys.is_empty() {
            parts.push(format!("attributes {}", some_of(keys.iter(), 8)));
        }
        parts.join("; ")
    }

    /// The columns with text of which nothing is kept.
    pub fn unread(&self) -> Vec<String> {
        let is_unread = |&column: &usize| {
            !self.has_role(column)
                && !self.is_attribute(column)
                && self.start.cells(column).next().is_some()
        };
        let described = |column: usize| match self.heading(column).text.as_str() {
            "" => format!("column {}", column + 1),
            text => text.into(),
        };
        self.all().filter(is_unread).map(described).collect()
    }

    /// The options that name no column, each with the error that says so.
    pub fn unmet(&self) -> Vec<(&'static str, String)> {
        let options = self.start.sample.options;
        let asked = [
            ("id", &options.id),
            ("name", &options.name),
            ("kind", &options.kind),
        ];

        let mut unmet = Vec::new();
        for (option, wanted) in asked {
            if let Some(wanted) = wanted
                && (*wanted != Column::None || option == "id")
                && self.start.column(wanted).is_none()
            {
                let keys = self.start.headings.iter().map(|it| it.text.as_str());
                let known = some_of(keys.clone().map(|key| clipped(key, 30)), 12);
                let near = suggestion(&wanted.to_string(), keys);
                let error =
                    format!("there is no column `{wanted}` for {option}=: it has {known}{near}");
                unmet.push((option, error));
            }
        }
        unmet
    }

    /// One for each column of numbers that tests would compare as text.
    pub fn warnings(&self) -> Vec<FileWarning> {
        let warning = |column: usize| {
            let example = self.marked_number(column)?;
            (self.form(column) == CellForm::Text).then(|| FileWarning::NumbersKeptAsText {
                key: self.heading(column).key.clone(),
                example: example.into(),
            })
        };
        self.attributes().filter_map(warning).collect()
    }

    fn heading(&self, column: usize) -> &Heading {
        &self.start.headings[column]
    }

    fn all(&self) -> std::ops::Range<usize> {
        0..self.start.headings.len()
    }

    fn columns(&self, is_wanted: impl Fn(&Heading) -> bool) -> Vec<usize> {
        let is_wanted = |&column: &usize| is_wanted(self.heading(column));
        self.all().filter(is_wanted).collect()
    }

    /// `None` if the option leaves the choice open, or is meant for another table.
    fn asked_for(&self, wanted: &Option<Column>) -> Option<Vec<usize>> {
        match wanted.as_ref()? {
            Column::None => Some(Vec::new()),
            wanted => Some(vec![self.start.column(wanted)?]),
        }
    }

    /// The free columns that have the first of these names to occur.
    fn first_named(&self, names: &[&str]) -> Vec<usize> {
        for name in names {
            let mut columns = self.columns(|it| it.plain == *name && it.mark != Mark::Ignored);
            columns.retain(|&column| !self.has_role(column));
            if let Some(&first) = columns.first() {
                columns.retain(|&column| self.heading(column).key == self.heading(first).key);
                return columns;
            }
        }
        Vec::new()
    }

    fn has_role(&self, column: usize) -> bool {
        column == self.id || self.names.contains(&column) || self.kinds.contains(&column)
    }

    fn attributes(&self) -> impl Iterator<Item = usize> {
        self.all().filter(|&column| self.is_attribute(column))
    }

    /// A column with a role stays an attribute too, unless its heading only names that role.
    fn is_attribute(&self, column: usize) -> bool {
        let heading = self.heading(column);
        let is_index = heading.plain == "unnamed0";
        if heading.key.is_empty() || heading.mark == Mark::Ignored || is_index {
            return false;
        }
        if column == self.id {
            let is_chosen = heading.is_id() || self.start.sample.options.id.is_some();
            return is_chosen && !matches!(heading.plain.as_str(), "id" | "name" | "kind");
        }
        let is_name = self.names.contains(&column) && matches!(&*heading.plain, "name" | "label");
        let is_kind = self.kinds.contains(&column) && heading.plain == "kind";
        !is_name && !is_kind
    }

    fn form(&self, column: usize) -> CellForm {
        let heading = self.heading(column);
        let is_kgx = || {
            self.kinds
                .iter()
                .any(|&it| self.heading(it).text == "category")
        };

        if self.kinds.contains(&column) && heading.text != "kind:string" {
            CellForm::List(&KIND_SEPARATORS)
        } else if heading.mark == Mark::List {
            CellForm::List(&[';'])
        } else if KGX_LISTS.split(' ').any(|key| key == heading.text) && is_kgx() {
            CellForm::List(&['|'])
        } else {
            self.decimal_mark(column)
                .map_or(CellForm::Text, CellForm::Number)
        }
    }

    /// Among commas or tabs `1,2` may well be a list, so only semicolons or the user settle it.
    fn decimal_mark(&self, column: usize) -> Option<DecimalMark> {
        if !self.is_numeric(column) || column == self.id {
            return None;
        }
        let sample = self.start.sample;
        let mut marks = self.start.cells(column).filter_map(sure_mark);
        let shown = marks.next().filter(|&mark| marks.all(|it| it == mark));
        let is_grouped = || self.marked_number(column).is_some();

        sample.options.decimal.or(match shown {
            Some(DecimalMark::Comma) if sample.separator == b';' => shown,
            Some(DecimalMark::Point) if is_grouped() => shown,
            _ => None,
        })
    }

    /// The first cell with a comma, in a column of numbers.
    fn marked_number(&self, column: usize) -> Option<&str> {
        let marked = self.start.cells(column).find(|cell| cell.contains(','))?;
        self.is_numeric(column).then_some(marked)
    }

    fn is_numeric(&self, column: usize) -> bool {
        if self.heading(column).text.ends_with(":string") {
            return false;
        }
        let mut values = self
            .start
            .cells(column)
            .filter(|cell| !is_missing_number(cell));
        values.clone().next().is_some() && values.all(is_number)
    }

    /// R quotes all text, so there a bare `NA` is none.
    fn lacks_na(&self, column: usize) -> bool {
        let is_quoted = |row: &&Row| row.quoted.iter().all(|&it| it);
        self.start.header.filter(is_quoted).is_some() || self.is_numeric(column)
    }
}
