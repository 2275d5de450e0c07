//! What the database says of a table's columns.

use postgres_protocol::Oid;

use super::wire::{Connection, Field};
use crate::io::attach::waiting::Deadline;
use crate::support::error::Result;

/// Types that extensions add are numbered from here.
const FIRST_ADDED_TYPE: Oid = 16_384;
/// The version of PostgreSQL that brought collations under which different texts are equal.
const FIRST_WITH_LOOSE_COLLATIONS: u32 = 12;

/// A column's name and type.
#[derive(Debug)]
pub struct ColumnDefinition {
    pub name: String,
    pub kind: ColumnType,
}

/// A column's type, as far as it bears on which values are equal.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ColumnType {
    Integer,
    /// With its precision and scale, in PostgreSQL's encoding, if it has them.
    Numeric(Option<i32>),
    Real,
    DoublePrecision,
    Uuid,
    Date,
    Timestamp,
    TimestampWithZone,
    Interval,
    /// `citext`, with the schema that it is in, as SQL.
    Caseless(String),
    /// Text under a nondeterministic collation, with that collation as SQL.
    Collated(String),
    /// Anything else is compared as its text.
    Text,
}

/// The columns of a table or view, whose name is given as SQL.
pub fn definitions(
    table: &str,
    connection: &mut Connection,
    deadline: &Deadline<'_>,
) -> Result<Vec<ColumnDefinition>> {
    let fields = connection.describe(&format!("SELECT * FROM {table} LIMIT 0"), deadline)?;

    let mut citext_schemas = Vec::new();
    if fields.iter().any(|field| field.type_id >= FIRST_ADDED_TYPE) {
        let sql = "SELECT oid, typnamespace::regnamespace FROM pg_catalog.pg_type \
                   WHERE typname = 'citext'";
        citext_schemas = pairs(sql, connection, deadline)?;
    }

    let mut collations = Vec::new();
    if let Some(Field { table, .. }) = fields.first()
        && connection.major_version() >= FIRST_WITH_LOOSE_COLLATIONS
    {
        let sql = format!(
            "SELECT attname, collnamespace::regnamespace::text || '.' || quote_ident(collname) \
             FROM pg_catalog.pg_attribute JOIN pg_catalog.pg_collation c ON c.oid = attcollation \
             WHERE attrelid = {table}::oid AND NOT collisdeterministic"
        );
        collations = pairs(&sql, connection, deadline)?;
    }

    let define = |field: Field| {
        let schema = value_of(&field.type_id.to_string(), &citext_schemas);
        let collation = value_of(&field.name, &collations);
        let loose_kind = schema
            .map(ColumnType::Caseless)
            .or(collation.map(ColumnType::Collated));
        ColumnDefinition {
            kind: loose_kind.unwrap_or_else(|| built_in_kind(&field)),
            name: field.name,
        }
    };
    Ok(fields.into_iter().map(define).collect())
}

/// The numbers of built-in types are the same in every version.
fn built_in_kind(field: &Field) -> ColumnType {
    match field.type_id {
        20 | 21 | 23 => ColumnType::Integer,
        700 => ColumnType::Real,
        701 => ColumnType::DoublePrecision,
        1082 => ColumnType::Date,
        1114 => ColumnType::Timestamp,
        1184 => ColumnType::TimestampWithZone,
        1186 => ColumnType::Interval,
        1700 => ColumnType::Numeric(Some(field.type_modifier).filter(|&modifier| modifier >= 0)),
        2950 => ColumnType::Uuid,
        _ => ColumnType::Text,
    }
}

fn pairs(
    sql: &str,
    connection: &mut Connection,
    deadline: &Deadline<'_>,
) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    for row in connection.query(sql, &[], deadline)? {
        if let Ok([Some(key), Some(value)]) = <[_; 2]>::try_from(row) {
            pairs.push((key, value));
        }
    }
    Ok(pairs)
}

fn value_of(wanted: &str, pairs: &[(String, String)]) -> Option<String> {
    let (_, value) = pairs.iter().find(|(key, _)| key == wanted)?;
    Some(value.clone())
}
