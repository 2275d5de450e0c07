//! The test of `where`, put to the columns of a table.

use std::borrow::Cow;

use super::SplitRecord;
use crate::engine::graph::Term;
use crate::engine::query::{Condition, Operator, Test};
use crate::io::reading::{
    Amendment, DecimalMark, LoadOptions, Outcome, Refusal, faulty, is_missing_number, is_number,
    sure_mark, with_plain_point,
};
use crate::io::tables::layout::{Layout, find_column};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, counted, some_of, suggestion};

/// A test whose keys have been found among the columns.
#[derive(Debug)]
pub enum Filter<'a> {
    Comparison(ColumnCondition<'a>),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

/// A condition on one column.
#[derive(Debug)]
pub struct ColumnCondition<'a> {
    column: usize,
    condition: Condition<'a>,
    /// Whether the cells are compared with a number, and so are read as weights would be.
    is_numeric: bool,
    decimal: Option<DecimalMark>,
}

impl<'a> Filter<'a> {
    /// The filter that the options ask for, if any.
    pub fn of(options: &'a LoadOptions, layout: &Layout) -> Result<Option<Self>> {
        let filter = |test| Self::new(test, layout, options.decimal);
        options.filter.as_ref().map(filter).transpose()
    }

    pub(super) fn passes(&self, row: SplitRecord<'_>) -> Outcome<bool> {
        match self {
            Self::Comparison(comparison) => comparison.holds(row),
            Self::Not(filter) => Ok(!filter.passes(row)?),
            Self::All(filters) => Ok(!Self::some_gives(false, filters, row)?),
            Self::Any(filters) => Self::some_gives(true, filters, row),
        }
    }

    fn some_gives(verdict: bool, filters: &[Self], row: SplitRecord<'_>) -> Outcome<bool> {
        for filter in filters {
            if filter.passes(row)? == verdict {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn new(test: &'a Test, layout: &Layout, decimal: Option<DecimalMark>) -> Result<Self> {
        let each = |tests: &'a [Test]| -> Result<Vec<Self>> {
            let filter = |test| Self::new(test, layout, decimal);
            tests.iter().map(filter).collect()
        };
        Ok(match test {
            Test::Comparison {
                key,
                operator,
                operand,
            } => {
                let column = column_of(key, layout)?;
                // As in any test, ids are text: `007` is not `7`.
                let is_id = layout.ends.both().contains(&column);
                let is_equality = matches!(operator, Operator::Equal | Operator::Unequal);
                let is_text = (is_id && is_equality) || *operator == Operator::Contains;
                Self::Comparison(ColumnCondition {
                    column,
                    condition: if is_text {
                        Condition::on_text(*operator, &operand.text)
                    } else {
                        Condition::new(*operator, &operand.text)
                    },
                    is_numeric: !is_text && is_number(&operand.text),
                    decimal,
                })
            }
            Test::Not(test) => Self::Not(Box::new(Self::new(test, layout, decimal)?)),
            Test::All(tests) => Self::All(each(tests)?),
            Test::Any(tests) => Self::Any(each(tests)?),
            Test::Kind(_) | Test::Has { .. } => {
                return Err(ErrorKind::Usage.error(
                    "`where` compares a row's columns, as in [score>=700]; \
                     a row has no kinds and no paths",
                ));
            }
        })
    }
}

impl ColumnCondition<'_> {
    fn holds(&self, row: SplitRecord<'_>) -> Outcome<bool> {
        let cell = row.cell(self.column);
        if cell.is_empty() {
            return Ok(false);
        }
        if !self.is_numeric || cell.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(self.condition.holds(cell));
        }
        if is_missing_number(cell) {
            return Ok(false);
        }
        Ok(self.condition.holds(&self.plain(cell, row.record.line)?))
    }

    /// The cell with a decimal point, if it is a number.
    fn plain<'t>(&self, cell: &'t str, line: u64) -> Outcome<Cow<'t, str>> {
        if let Some(mark) = self.decimal.or_else(|| sure_mark(cell)) {
            return Ok(with_plain_point(cell, mark));
        }
        if cell.contains(',') && is_number(cell) {
            let cell = clipped(cell, 40);
            let message = format!("`{cell}` could have a decimal mark or a thousands separator");
            let marks = ["point", "comma"].map(|mark| Amendment::of("decimal", mark));
            return Err(Refusal::new(faulty(line, message), marks));
        }
        Ok(with_plain_point(cell, DecimalMark::Point))
    }
}

/// The column of this name, or else of this number.
fn column_of(key: &Term, layout: &Layout) -> Result<usize> {
    let names = layout.header.as_deref().unwrap_or_default();
    let number = key.text.parse::<usize>().ok();
    let numbered = number.filter(|number| (1..=layout.width).contains(number));
    if let Some(column) = find_column(names, &key.text).or(numbered.map(|number| number - 1)) {
        return Ok(column);
    }

    let known = if names.is_empty() {
        let columns = counted(layout.width, "column");
        format!("the table has {columns} and no header, so give a column's number")
    } else {
        let names = names.iter().map(|name| name.text.as_str());
        let listed = some_of(names.clone().map(|name| clipped(name, 30)), 12);
        format!("the header has {listed}{}", suggestion(&key.text, names))
    };
    let key = clipped(&key.text, 40);
    Err(ErrorKind::Input.error(format!("there is no column `{key}` for `where`: {known}")))
}
