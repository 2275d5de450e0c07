//! Which columns of a table make its edges, and the statements that read them.

use super::catalog::ColumnDefinition;
use super::column::{NameColumn, quoted};
use crate::engine::graph::DEFAULT_LABEL;
use crate::io::attach::options::Options;
use crate::io::attach::store::{EdgeEnd, WantedLabels};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{some_of, suggestion};

/// A table and the four roles of its columns.
pub struct EdgeColumns {
    /// The table's name, as SQL.
    pub table: String,
    pub source: NameColumn,
    pub target: NameColumn,
    pub label: Option<NameColumn>,
    pub weight: Option<NameColumn>,
}

impl EdgeColumns {
    /// Gives the roles to the columns that the options name, or that are named after them.
    pub fn new(table: &str, columns: &[ColumnDefinition], options: &Options) -> Result<Self> {
        let required = |role: &str| {
            let name = options.get(role).unwrap_or(role);
            named(name, columns).ok_or_else(|| missing(table, name, role, columns))
        };
        let optional = |role: &str| match options.get(role) {
            Some(name) if name.eq_ignore_ascii_case("none") => Ok(None),
            Some(_) => required(role).map(Some),
            None => Ok(named(role, columns)),
        };

        let source = required("source")?;
        let target = required("target")?;
        Ok(Self {
            table: quoted_table(table),
            source: NameColumn::joined(source, &target.kind),
            target: NameColumn::joined(target, &source.kind),
            label: optional("label")?.map(NameColumn::alone),
            weight: optional("weight")?.map(NameColumn::alone),
        })
    }

    /// The roles, written as options.
    pub fn describe(&self) -> String {
        let identifier = |column: &Option<NameColumn>| match column {
            Some(column) => column.identifier.clone(),
            None => "none".into(),
        };
        format!(
            "source={} label={} target={} weight={}",
            self.source.identifier,
            identifier(&self.label),
            self.target.identifier,
            identifier(&self.weight),
        )
    }

    /// The column of one end.
    pub fn end(&self, end: EdgeEnd) -> &NameColumn {
        match end {
            EdgeEnd::Source => &self.source,
            EdgeEnd::Target => &self.target,
        }
    }

    /// The statement for the name of any one value of a column that is among the names in `$1`.
    pub fn select_one(&self, column: &NameColumn) -> String {
        let condition = column.is_among("$1");
        format!(
            "SELECT {} FROM {} WHERE {condition} LIMIT 1",
            column.name, self.table
        )
    }

    /// The statement for the source, label, target and weight of the edges that have an end in `$1`
    /// and one of the labels, whose names are `$2`.
    pub fn select_edges(&self, end: EdgeEnd, labels: &WantedLabels<'_>) -> String {
        let name = |column: &Option<NameColumn>| match column {
            Some(column) => column.name.clone(),
            None => "NULL::text".into(),
        };
        // A row that lacks an end, such as the root of a tree with no parent, is no edge.
        format!(
            "SELECT {}, {}, {}, {} FROM {} WHERE {} AND {} IS NOT NULL AND ({})",
            self.source.name,
            name(&self.label),
            self.target.name,
            name(&self.weight),
            self.table,
            self.end(end).is_among("$1"),
            self.end(end.opposite()).identifier,
            self.label_condition(labels),
        )
    }

    /// A row without a label has the default one.
    fn label_condition(&self, labels: &WantedLabels<'_>) -> String {
        let wants_unlabelled = labels.includes(DEFAULT_LABEL);
        let Some(label) = &self.label else {
            return wants_unlabelled.to_string();
        };

        let condition = match labels {
            WantedLabels::Only(_) => label.is_among("$2"),
            WantedLabels::AllBut(_) => label.is_spelled_as_none_of("$2"),
        };
        if wants_unlabelled {
            format!("{condition} OR {} IS NULL", label.identifier)
        } else {
            format!("{condition} AND {} IS NOT NULL", label.identifier)
        }
    }
}

/// `table` or `schema.table` as SQL.
pub fn quoted_table(name: &str) -> String {
    match name.split_once('.') {
        Some((schema, table)) => format!("{}.{}", quoted(schema), quoted(table)),
        None => quoted(name),
    }
}

/// The column of that name, or failing that, of that name in another case.
fn named<'a>(name: &str, columns: &'a [ColumnDefinition]) -> Option<&'a ColumnDefinition> {
    let exact = columns.iter().find(|column| column.name == name);
    exact.or_else(|| {
        columns
            .iter()
            .find(|column| column.name.eq_ignore_ascii_case(name))
    })
}

fn missing(table: &str, name: &str, role: &str, columns: &[ColumnDefinition]) -> Error {
    let names = || columns.iter().map(|column| column.name.as_str());
    ErrorKind::Name.error(format!(
        "the table {table} has no column `{name}`; name one of {} with {role}={}",
        some_of(names(), 20),
        suggestion(name, names())
    ))
}
