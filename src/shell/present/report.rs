//! How a command hands over its result. Each output format is one implementation of [`Report`].
//!
//! Rows are passed one at a time, so ten million answers never stand in memory.

use std::borrow::Cow;

use serde_json::Value;

use crate::support::error::Result;

/// What a sentence is for, which decides the formats that show it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    /// The result in plain words.
    Headline,
    /// A sentence that goes with the result.
    Plain,
    /// Text that is itself the result, as with `echo`; even CSV shows it.
    Verbatim,
    /// A remark on the result, such as what was left out.
    Note,
    /// What was done to a file or graph. It is always shown, but kept out of CSV and the like.
    Status,
    /// A confirmation, shown only at the prompt.
    Echo,
}

/// A column of a table or a single fact. With no heading it is for JSON alone, and with no key
/// for people alone.
#[derive(Debug, Clone, Copy)]
pub struct Column<'a> {
    pub key: Option<&'a str>,
    pub heading: Option<&'a str>,
}

impl<'a> Column<'a> {
    /// One name for both people and programs.
    pub const fn new(name: &'a str) -> Self {
        Self::named(name, name)
    }

    /// A key for programs, and a heading for people.
    pub const fn named(key: &'a str, heading: &'a str) -> Self {
        Self {
            key: Some(key),
            heading: Some(heading),
        }
    }

    /// For people alone.
    pub const fn for_people(heading: &'a str) -> Self {
        Self {
            key: None,
            heading: Some(heading),
        }
    }

    /// For JSON alone.
    pub const fn for_programs(key: &'a str) -> Self {
        Self {
            key: Some(key),
            heading: None,
        }
    }
}

/// One value of a row or a fact.
#[derive(Debug, Clone)]
pub enum Cell<'a> {
    /// May be the user's, so each format escapes it.
    Text(Cow<'a, str>),
    /// An exact weight or count: a string in JSON.
    Amount(Cow<'a, str>),
    Integer(u64),
    /// Something that reads one way and is another in JSON.
    Rich {
        text: String,
        json: Value,
    },
    /// A count that is not known, with what is; `null` in JSON.
    Unknown(String),
}

impl<'a> Cell<'a> {
    /// A [`Self::Text`].
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    /// A [`Self::Amount`].
    pub fn amount(amount: impl ToString) -> Self {
        Self::Amount(amount.to_string().into())
    }

    /// A [`Self::Integer`].
    pub fn count(count: usize) -> Self {
        Self::Integer(count as u64)
    }

    /// A [`Self::Rich`].
    pub fn rich(text: impl Into<String>, json: impl Into<Value>) -> Self {
        Self::Rich {
            text: text.into(),
            json: json.into(),
        }
    }

    /// Nothing to read, and `null` in JSON.
    pub fn null() -> Self {
        Self::rich("", Value::Null)
    }

    /// `yes`, `no` or `unknown`.
    pub fn truth(truth: Option<bool>) -> Self {
        let text = match truth {
            Some(true) => "yes",
            Some(false) => "no",
            None => "unknown",
        };
        Self::rich(text, truth)
    }

    /// The same to read, with another value for programs.
    pub fn with_json(&self, json: Value) -> Cell<'static> {
        Cell::rich(self.plain(), json)
    }

    /// The text, with no escapes or digit groups.
    pub fn plain(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) | Self::Amount(text) => text.as_ref().into(),
            Self::Integer(number) => number.to_string().into(),
            Self::Rich { text, .. } | Self::Unknown(text) => text.into(),
        }
    }
}

/// Takes a result piece by piece, and writes what its format shows of it.
pub trait Report {
    /// Whether people read it: names are then shortened by prefix, and illustrations are worth
    /// computing.
    fn is_prose(&self) -> bool;

    /// Whether it goes to a terminal, where long tables are cut.
    fn is_on_screen(&self) -> bool {
        false
    }

    /// Writes a sentence, if the format shows that tone.
    fn say(&mut self, tone: Tone, text: &str) -> Result<()>;

    /// Writes one named value.
    fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()>;

    /// Starts a table, which `key` names in JSON. It lasts until anything but a row comes.
    fn table(&mut self, key: Option<&'static str>, columns: &[Column<'_>]) -> Result<()>;

    /// Adds a row to the table that was last started.
    fn row(&mut self, cells: &[Cell<'_>]) -> Result<()>;

    /// A fact for programs alone.
    fn field(&mut self, key: &'static str, value: Value) -> Result<()> {
        self.fact(Column::for_programs(key), Cell::rich("", value))
    }
}
