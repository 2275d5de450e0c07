//! How a reader says that a file could be read in another way.
//!
//! It names only the options that would settle the matter. Trying them, and wording the `load`
//! lines, is left to whoever opened the file.

use std::{fmt, io};

use super::LoadOptions;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::spell_node;

/// What a reader returns.
pub type Outcome<T> = Result<T, Refusal>;

/// Why a file was not read, and the ways on, the likeliest first.
#[derive(Debug, Clone)]
pub struct Refusal {
    pub error: Error,
    pub amendments: Vec<Amendment>,
}

/// Why a file that was read may mean something else, and how to read it so.
#[derive(Debug)]
pub struct Doubt {
    pub reason: String,
    pub amendments: Vec<Amendment>,
}

/// Options to add to a load. It is displayed as it would be typed.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Amendment {
    options: Vec<(&'static str, String)>,
}

/// An error in a file's content.
pub fn faulty(line: u64, message: impl fmt::Display) -> Error {
    ErrorKind::Input.error(format!("line {line}: {message}"))
}

impl Refusal {
    pub fn new(error: Error, amendments: impl IntoIterator<Item = Amendment>) -> Self {
        let amendments = amendments.into_iter().collect();
        Self { error, amendments }
    }

    /// The refusal that passed through a foreign parser inside `cause`, if one did.
    pub fn inside(cause: &io::Error) -> Option<Self> {
        cause.get_ref()?.downcast_ref::<Self>().cloned()
    }
}

impl Amendment {
    /// One option with its value.
    pub fn of(option: &'static str, value: impl ToString) -> Self {
        Self::default().with(option, value)
    }

    /// These options and one more, which replaces any of its name.
    pub fn with(mut self, option: &'static str, value: impl ToString) -> Self {
        self.options.retain(|(name, _)| *name != option);
        self.options.push((option, value.to_string()));
        self
    }

    /// These options, and `more` over them.
    pub fn followed_by(&self, more: &Self) -> Self {
        let mut all = self.clone();
        for (option, value) in &more.options {
            all = all.with(option, value);
        }
        all
    }

    /// The options that typing this after `options` would give.
    pub fn applied_to(&self, options: &LoadOptions) -> Result<LoadOptions> {
        let mut amended = options.clone();
        for (option, value) in &self.options {
            amended.set(option, value.as_str())?;
        }
        Ok(amended)
    }
}

impl fmt::Display for Amendment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let typed = |(option, value): &(&str, String)| match value.as_str() {
            // Keywords elsewhere in the language, but plain words after `=`.
            "from" | "to" => format!("{option}={value}"),
            _ => format!("{option}={}", spell_node(value)),
        };
        let options: Vec<String> = self.options.iter().map(typed).collect();
        f.write_str(&options.join(" "))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for Refusal {}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::new(error, [])
    }
}

impl From<io::Error> for Refusal {
    fn from(cause: io::Error) -> Self {
        Self::inside(&cause).unwrap_or_else(|| Error::from(cause).into())
    }
}

impl From<Refusal> for io::Error {
    fn from(refusal: Refusal) -> Self {
        Self::other(refusal)
    }
}
