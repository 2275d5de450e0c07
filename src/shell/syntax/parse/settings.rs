//! The arguments of `set` and `semiring`.

use std::str::FromStr;
use std::time::Duration;

use nom::bytes::complete::take_while1;
use nom::number::complete::double;

use super::pieces::{row_count, switch};
use crate::library::parse::Cursor;
use crate::library::parse::tokens::keyword;
use crate::library::{Semiring, Term};
use crate::shell::syntax::tokens::{node, word};
use crate::shell::syntax::{SETTINGS, Setting};
use crate::support::error::{Error, Result};
use crate::support::text::{is_label_char, suggestion};

const MAX_SECONDS: f64 = 1e7;
const MAX_BYTES: f64 = 1e15;
const KB: f64 = 1024.0;
const MB: f64 = 1024.0 * KB;
const GB: f64 = 1024.0 * MB;
const TB: f64 = 1024.0 * GB;

/// A semiring's name, if one is given.
pub fn semiring(cursor: &mut Cursor<'_>) -> Result<Option<Semiring>> {
    cursor.term(node).map(|name| named(&name)).transpose()
}

/// `NAME [=] VALUE`
pub fn setting(cursor: &mut Cursor<'_>) -> Result<Setting> {
    let comes_next = |name: &&'static str| cursor.take(keyword(name, is_label_char)).is_some();
    let Some(name) = SETTINGS.into_iter().find(comes_next) else {
        let near = suggestion(cursor.next_token(), SETTINGS);
        return Err(cursor.error(format!("the settings are {}{near}", SETTINGS.join(", "))));
    };
    cursor.mark('=');

    Ok(match name {
        "format" => Setting::Format(named(&cursor.expect(word, "a format")?)?),
        "rows" => Setting::Rows(row_count(cursor)?),
        "timing" => Setting::Timing(switch(cursor)?),
        "budget" => Setting::Budget(duration(cursor)?),
        _ => Setting::Memory(size(cursor)?),
    })
}

fn named<T: FromStr<Err = Error>>(name: &Term) -> Result<T> {
    T::from_str(&name.text).map_err(|error| error.at(&name.span))
}

fn duration(cursor: &mut Cursor<'_>) -> Result<Duration> {
    let start = *cursor;
    let seconds = amount(cursor, |unit| match unit {
        "" | "s" => Some(1.0),
        "ms" => Some(0.001),
        _ => None,
    });
    match seconds {
        Some(seconds @ 0.0..=MAX_SECONDS) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err(start.expected(&format!("seconds, from 0 to {MAX_SECONDS}"))),
    }
}

fn size(cursor: &mut Cursor<'_>) -> Result<usize> {
    let start = *cursor;
    let bytes = amount(cursor, |unit| match unit {
        "k" | "kb" => Some(KB),
        "" | "m" | "mb" | "mib" => Some(MB),
        "g" | "gb" | "gib" => Some(GB),
        "tb" => Some(TB),
        _ => None,
    });
    match bytes {
        Some(bytes @ MB..=MAX_BYTES) => Ok(bytes as usize),
        _ => Err(start.expected("a size from 1MB up, such as 512MB or 2GB")),
    }
}

/// A number, times the `factor` for the unit behind it. That is in lower case, and may be empty.
fn amount(cursor: &mut Cursor<'_>, factor: fn(&str) -> Option<f64>) -> Option<f64> {
    let number = cursor.take(double)?;
    let unit = cursor.take(take_while1(char::is_alphabetic)).unwrap_or("");
    Some(number * factor(&unit.to_ascii_lowercase())?)
}
