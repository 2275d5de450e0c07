//! How the keys and values of attributes are read, whatever the format.

use std::borrow::Cow;

use super::{DecimalMark, is_missing, is_number};
use crate::engine::graph::{KIND_KEY, NAME_KEY};

/// The names of what gives a node's kinds, the earlier winning.
pub const KIND_NAMES: [&str; 3] = ["kind", "category", "type"];
/// What stands between a node's kinds.
pub const KIND_SEPARATORS: [char; 2] = [';', '|'];

/// The key of an attribute that is not the node's id, name or kind, though it may be called so.
pub fn free_key(key: &str) -> Cow<'_, str> {
    match key {
        "id" | NAME_KEY | KIND_KEY => format!("other_{key}").into(),
        _ => key.into(),
    }
}

/// The values of a list. As Neptune has it, `\;` is a semicolon within a value.
pub fn parts<'a>(list: &'a str, separators: &'a [char]) -> impl Iterator<Item = Cow<'a, str>> {
    let mut before = ' ';
    let ends_part = move |c: char| {
        let is_escaped = std::mem::replace(&mut before, c) == '\\' && c == ';';
        separators.contains(&c) && !is_escaped
    };
    let parts = list.split(ends_part).map(str::trim);

    parts.filter(|part| !part.is_empty()).map(|part| {
        if part.contains(';') {
            part.replace("\\;", ";").into()
        } else {
            part.into()
        }
    })
}

/// Whether a cell is what stands for no value in a column of numbers.
#[inline]
pub fn is_missing_number(cell: &str) -> bool {
    is_missing(cell) || matches!(cell, "NaN" | "nan" | "n/a" | "N/A" | "#N/A" | "null")
}

/// The decimal mark of a number, if it can have no other: `2,5` and `1.250,000`, but not `1,250`.
pub fn sure_mark(number: &str) -> Option<DecimalMark> {
    let (whole, fraction) = number.rsplit_once(['.', ','])?;
    let last = match number.as_bytes()[whole.len()] {
        b'.' => DecimalMark::Point,
        _ => DecimalMark::Comma,
    };
    if whole.contains(last.as_char()) {
        return Some(last.other());
    }

    let lead = whole.trim_start_matches(['-', '−', '+']);
    let may_group = fraction.len() == 3 && (1..=3).contains(&lead.len()) && !lead.starts_with('0');
    (!may_group).then_some(last)
}

/// A number with a decimal point and without grouping. Other text stays as it is.
pub fn with_plain_point(text: &str, mark: DecimalMark) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_ascii_digit() || c == '-';
    if text.chars().all(is_plain) || !is_number(text) || sure_mark(text) == Some(mark.other()) {
        return text.into();
    }

    let is_grouper = |c: char| c == mark.other().as_char() || super::weights::GROUPERS.contains(&c);
    let ungrouped = text.replace(is_grouper, "");
    ungrouped.replace(',', ".").into()
}
