//! How names are written inside queries: in full, or shortened by their prefixes.

use std::borrow::Cow;

use super::Prefixes;
use crate::engine::query::Letter;
use crate::support::text::{is_label_char, spell_label};

/// The prefixes in force, and whether names are written with them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Spelling {
    pub prefixes: Prefixes,
    pub shortens: bool,
}

impl Spelling {
    /// The name of a node or label, with no quotes.
    #[inline]
    pub fn name<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if self.shortens {
            self.prefixes.shorten(name)
        } else {
            name.into()
        }
    }

    /// A label as it would be typed in a query.
    pub fn label(&self, name: &str) -> String {
        let short = self.name(name);
        let can_be_typed = short.chars().all(is_label_char);
        spell_label(if can_be_typed { &short } else { name }).into_owned()
    }

    /// A letter whose label has this name, as it would be typed in a query.
    pub(super) fn letter(&self, letter: Letter, name: &str) -> String {
        letter.with_direction(&self.label(name))
    }
}
