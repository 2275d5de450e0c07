//! How a column's values become names, and names are looked up in it.
//!
//! Two values are one node when a join in SQL would match them, though their texts may differ:
//! `2` and `2.0`, or `Ann` and `ann` in `citext`. Each such node must get one name.

use super::catalog::{ColumnDefinition, ColumnType};

/// A column of node or label names.
#[derive(Debug)]
pub struct NameColumn {
    /// The column's name, as SQL.
    pub identifier: String,
    /// The SQL for a value's name.
    pub name: String,
    /// The SQL that names are compared with. It is the bare column wherever an index can serve.
    operand: String,
    comparison: Equality,
}

#[derive(Debug)]
enum Equality {
    Text,
    Integer,
    Numeric,
    Uuid,
    /// By `citext`, which lies in this schema.
    Caseless(String),
    /// By the collation that the operand names.
    Collated,
}

impl NameColumn {
    /// A column that is compared only with itself.
    pub fn alone(definition: &ColumnDefinition) -> Self {
        let mut column = Self::joined(definition, &definition.kind);
        // With nothing to join, a value keeps the text that it has.
        column.name = format!("{}::text", column.identifier);
        if matches!(column.comparison, Equality::Text) {
            column.operand = column.name.clone();
        }
        column
    }

    /// One end of the edges, where the other end is of the kind `other`.
    pub fn joined(definition: &ColumnDefinition, other: &ColumnType) -> Self {
        use ColumnType::*;
        let identifier = quoted(&definition.name);
        let text = format!("{identifier}::text");
        let is_other_a_number = matches!(other, Integer | Numeric(_) | Real | DoublePrecision);
        let is_same_kind = definition.kind == *other;

        let column = |name: &str, operand: &str, comparison| Self {
            identifier: identifier.clone(),
            name: name.into(),
            operand: operand.into(),
            comparison,
        };
        let by_value = |comparison| column(&text, &identifier, comparison);
        let by_number = |number: &str| column(&without_zeros(number), number, Equality::Numeric);
        let by_name = |name: &str| column(name, name, Equality::Text);

        match (&definition.kind, other) {
            (Caseless(schema), Caseless(_)) => by_value(Equality::Caseless(schema.clone())),
            (Collated(collation), _) | (_, Collated(collation)) => column(
                &text,
                &format!("{text} COLLATE {collation}"),
                Equality::Collated,
            ),
            (Integer, _) => by_value(Equality::Integer),
            (Uuid, _) => by_value(Equality::Uuid),
            (Numeric(Some(_)), _) if is_same_kind => by_value(Equality::Numeric),
            (Numeric(_), _) if is_other_a_number => by_number(&identifier),
            // A direct cast would keep only fifteen digits.
            (Real | DoublePrecision, _) if is_other_a_number && !is_same_kind => {
                by_number(&format!("{text}::numeric"))
            }
            (Date, Timestamp) => by_name(&format!("{identifier}::timestamp::text")),
            (Date | Timestamp, TimestampWithZone) => {
                by_name(&format!("{identifier}::timestamptz::text"))
            }
            (Interval, Interval) => by_name(&format!("justify_interval({identifier})::text")),
            _ => by_name(&text),
        }
    }

    /// The condition that a value equals one of the names in a parameter.
    pub fn is_among(&self, parameter: &str) -> String {
        let Self { operand, .. } = self;
        format!(
            "{operand} {} ANY({parameter}::{}[])",
            self.operator(),
            self.compared_type()
        )
    }

    /// The condition that a value's name is, byte for byte, none of those in a parameter.
    pub fn is_spelled_as_none_of(&self, parameter: &str) -> String {
        match self.comparison {
            Equality::Collated => format!("{} COLLATE \"C\" <> ALL({parameter})", self.name),
            _ => format!("{} <> ALL({parameter})", self.name),
        }
    }

    /// Whether a name can be cast for comparing. One that cannot matches nothing.
    pub fn can_hold(&self, name: &str) -> bool {
        match self.comparison {
            Equality::Integer => name
                .parse::<i64>()
                .is_ok_and(|number| number.to_string() == name),
            Equality::Numeric => is_numeral(name),
            Equality::Uuid => is_uuid(name),
            _ => !name.contains('\0'),
        }
    }

    /// Where equal values have no one text, the statement that gives for each name in `$1` the
    /// first, by bytes, of its spellings in this column and `other`.
    pub fn first_spellings(&self, other: &Self, table: &str) -> Option<String> {
        if !matches!(self.comparison, Equality::Caseless(_) | Equality::Collated) {
            return None;
        }
        Some(format!(
            "SELECT asked, min(spelling::text COLLATE \"C\") FROM unnest($1) AS asked \
             JOIN (SELECT {} AS spelling FROM {table} UNION ALL SELECT {} FROM {table}) AS ends \
             ON spelling {} asked::{} GROUP BY asked",
            self.operand,
            other.operand,
            self.operator(),
            self.compared_type(),
        ))
    }

    /// Were citext's schema off the search path, a bare `=` would compare exact texts.
    fn operator(&self) -> String {
        match &self.comparison {
            Equality::Caseless(schema) => format!("OPERATOR({schema}.=)"),
            _ => "=".into(),
        }
    }

    fn compared_type(&self) -> String {
        match &self.comparison {
            Equality::Text | Equality::Collated => "text".into(),
            Equality::Integer => "int8".into(),
            Equality::Numeric => "numeric".into(),
            Equality::Uuid => "uuid".into(),
            Equality::Caseless(schema) => format!("{schema}.citext"),
        }
    }
}

/// An identifier as SQL.
pub fn quoted(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\""))
}

/// The SQL for a number's text without the zeros that end its fraction.
fn without_zeros(number: &str) -> String {
    let text = format!("{number}::text");
    format!("CASE WHEN {text} LIKE '%.%' THEN rtrim(rtrim({text}, '0'), '.') ELSE {text} END")
}

fn is_numeral(name: &str) -> bool {
    let unsigned = name.strip_prefix('-').unwrap_or(name);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    (is_digits(whole) && is_digits(fraction)) || name == "NaN" || unsigned == "Infinity"
}

fn is_uuid(name: &str) -> bool {
    let is_digit_or_dash = |byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f' | b'-');
    name.split('-').map(str::len).eq([8, 4, 4, 4, 12]) && name.bytes().all(is_digit_or_dash)
}
