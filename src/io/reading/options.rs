//! What a caller can say about how a file is to be read.

use std::fmt;
use std::path::PathBuf;

use encoding_rs::Encoding;

use super::{FileFormat, WeightFactor};
use crate::engine::query::Test;
use crate::engine::query::parse::{self, Cursor};
use crate::support::decimal::Decimal;
use crate::support::error::{ErrorKind, Result};

/// The options that a node table heeds, whatever the format of the edges.
const NODE_TABLE_OPTIONS: [&str; 7] = [
    "id",
    "name",
    "kind",
    "encoding",
    "separator",
    "decimal",
    "comments",
];

/// How to read a file. Whatever is left unsaid is worked out from the file itself.
///
/// An option that the file's format does not take makes the load fail.
///
/// ```
/// use rpq::{Column, LoadOptions};
///
/// let mut options = LoadOptions::new()
///     .source("caller")
///     .target(2)
///     .weight(Column::None)
///     .separator(';')?;
/// options.set("encoding", "windows-1250")?;
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct LoadOptions {
    pub(in crate::io) source: Option<Column>,
    pub(in crate::io) label: Option<Column>,
    pub(in crate::io) target: Option<Column>,
    pub(in crate::io) weight: Option<Column>,
    pub(in crate::io) node: Option<String>,
    pub(in crate::io) format: Option<FileFormat>,
    pub(in crate::io) encoding: Option<&'static Encoding>,
    pub(in crate::io) separator: Option<u8>,
    pub(in crate::io) header: Option<bool>,
    pub(in crate::io) decimal: Option<DecimalMark>,
    pub(in crate::io) comments: Option<bool>,
    pub(in crate::io) undirected: bool,
    pub(in crate::io) duplicates: bool,
    pub(in crate::io) id: Option<Column>,
    pub(in crate::io) name: Option<Column>,
    pub(in crate::io) kind: Option<Column>,
    pub(in crate::io) labelled: Option<String>,
    pub(in crate::io) scale: Option<WeightFactor>,
    /// The test that a table's rows must pass.
    pub(crate) filter: Option<Test>,
    /// The node tables.
    pub(crate) nodes: Vec<PathBuf>,
    /// The command as it was typed, which advice extends into the line that settles a doubt.
    pub(crate) command: String,
}

/// A column of a table, or an attribute of GraphML.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// The one of this name; failing an exact match, case and punctuation do not count.
    Named(String),
    /// The one at this place, counted from 1.
    Numbered(usize),
    /// None, even if the file has one that would serve.
    None,
}

/// The mark before a weight's decimal places. The other one groups thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl LoadOptions {
    /// Options that leave everything to be worked out.
    pub fn new() -> Self {
        Self::default()
    }

    /// The column of a table that holds the edges' sources.
    pub fn source(mut self, column: impl Into<Column>) -> Self {
        self.source = Some(column.into());
        self
    }

    /// The column or attribute that holds the labels. With none, every edge is labelled `edge`.
    pub fn label(mut self, column: impl Into<Column>) -> Self {
        self.label = Some(column.into());
        self
    }

    /// The column of a table that holds the edges' targets.
    pub fn target(mut self, column: impl Into<Column>) -> Self {
        self.target = Some(column.into());
        self
    }

    /// The column or attribute that holds the weights. With none, every edge weighs 1.
    pub fn weight(mut self, column: impl Into<Column>) -> Self {
        self.weight = Some(column.into());
        self
    }

    /// The GraphML attribute that names the nodes, in place of their ids.
    pub fn node(mut self, attribute: impl Into<String>) -> Self {
        self.node = Some(attribute.into());
        self
    }

    /// The format, whatever the file's ending and content suggest.
    pub fn format(mut self, format: FileFormat) -> Self {
        self.format = Some(format);
        self
    }

    /// The encoding of the text, such as `windows-1250` or `shift_jis`. A byte-order mark wins.
    ///
    /// # Errors
    /// If no encoding has that name.
    pub fn encoding(mut self, name: &str) -> Result<Self> {
        self.set("encoding", name)?;
        Ok(self)
    }

    /// What stands between a table's cells. A space stands for any run of spaces and tabs.
    ///
    /// # Errors
    /// Unless it is a tab, a space, or an ASCII punctuation mark other than `"`.
    pub fn separator(mut self, separator: char) -> Result<Self> {
        self.set("separator", separator.to_string().as_str())?;
        Ok(self)
    }

    /// Whether the first row names the columns.
    pub fn header(mut self, has_header: bool) -> Self {
        self.header = Some(has_header);
        self
    }

    /// The decimal mark of the weights.
    pub fn decimal(mut self, mark: DecimalMark) -> Self {
        self.decimal = Some(mark);
        self
    }

    /// Whether a row of a table that starts with `#` is a comment.
    pub fn comments(mut self, has_comments: bool) -> Self {
        self.comments = Some(has_comments);
        self
    }

    /// Whether to add each edge both ways.
    pub fn undirected(mut self, is_undirected: bool) -> Self {
        self.undirected = is_undirected;
        self
    }

    /// Whether to keep equal rows as parallel edges, rather than merge them.
    pub fn duplicates(mut self, keeps_duplicates: bool) -> Self {
        self.duplicates = keeps_duplicates;
        self
    }

    /// Also reads a table of nodes, with their names, kinds and other attributes. It may be
    /// called once for each of several tables.
    pub fn nodes(mut self, path: impl Into<PathBuf>) -> Self {
        self.nodes.push(path.into());
        self
    }

    /// The column of a node table that holds the ids.
    pub fn id(mut self, column: impl Into<Column>) -> Self {
        self.id = Some(column.into());
        self
    }

    /// The column of a node table that holds the names. Without such a table, it is an attribute
    /// of GraphML or a predicate of RDF.
    pub fn name(mut self, column: impl Into<Column>) -> Self {
        self.name = Some(column.into());
        self
    }

    /// As [`Self::name`], for the kinds.
    pub fn kind(mut self, column: impl Into<Column>) -> Self {
        self.kind = Some(column.into());
        self
    }

    /// Gives every edge of the file this label.
    pub fn labelled(mut self, label: impl Into<String>) -> Self {
        self.labelled = Some(label.into());
        self
    }

    /// Multiplies every weight, exactly and before any rounding, by a number such as `"0.001"`.
    ///
    /// # Errors
    /// Unless it is a finite number above zero.
    pub fn scale(mut self, factor: &str) -> Result<Self> {
        self.set("scale", factor)?;
        Ok(self)
    }

    /// Keeps only the rows of a table whose columns pass a test, such as `[score>=700]`.
    ///
    /// # Errors
    /// If that is no test in square brackets.
    pub fn filter(mut self, test: &str) -> Result<Self> {
        let mut cursor = Cursor::new(test);
        self.filter = Some(parse::test(&mut cursor)?);
        if !cursor.is_at_end() {
            return Err(cursor.expected("the end of the test"));
        }
        Ok(self)
    }

    /// What `name=` picks in the file itself, which is nothing beside a node table.
    pub(in crate::io) fn own_name(&self) -> Option<&Column> {
        self.name.as_ref().filter(|_| self.nodes.is_empty())
    }

    /// The same for `kind=`.
    pub(in crate::io) fn own_kind(&self) -> Option<&Column> {
        self.kind.as_ref().filter(|_| self.nodes.is_empty())
    }

    /// The weight of an edge for which the file has none.
    #[inline]
    pub(in crate::io) fn unit_weight(&self) -> Result<Decimal> {
        self.scale
            .as_ref()
            .map_or(Ok(Decimal::ONE), WeightFactor::of_one)
    }

    /// Refuses an option that the format would ignore, which would misread the user in silence.
    pub(in crate::io) fn check_apply_to(&self, format: FileFormat) -> Result<()> {
        if self.labelled.is_some() && self.label.as_ref().is_some_and(|it| *it != Column::None) {
            let message = "`label=` takes labels from the file and `labelled=` gives one to all \
                           edges; leave one out";
            return Err(ErrorKind::Usage.error(message));
        }

        if self.filter.is_some() && format != FileFormat::Table {
            let message = format!(
                "`where` chooses a table's rows, and this is {}",
                format.noun()
            );
            return Err(ErrorKind::Usage.error(message));
        }

        for (option, _) in self.given() {
            let is_for_nodes = !self.nodes.is_empty() && NODE_TABLE_OPTIONS.contains(&option);
            if !is_for_nodes && !format.takes(option) {
                let mut message = format!("`{option}=` does not apply to {}", format.noun());
                if matches!(option, "id" | "name" | "kind") {
                    message += "; it picks a column of the table that nodes= names";
                }
                return Err(ErrorKind::Usage.error(message));
            }
        }
        Ok(())
    }
}

impl From<&str> for Column {
    fn from(name: &str) -> Self {
        Self::Named(name.into())
    }
}

impl From<String> for Column {
    fn from(name: String) -> Self {
        Self::Named(name)
    }
}

impl From<usize> for Column {
    fn from(number: usize) -> Self {
        Self::Numbered(number)
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => f.write_str(name),
            Self::Numbered(number) => write!(f, "{number}"),
            Self::None => f.write_str("none"),
        }
    }
}
