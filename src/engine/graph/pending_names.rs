//! The names that edits have brought and the indexed graph does not have yet.

use hashbrown::HashMap;

use super::resolution::alias;
use super::{NameInterner, NameTable};
use crate::support::error::Result;

/// New names, numbered on from those of an indexed table, which each method is given.
#[derive(Debug, Clone, Default)]
pub(super) struct PendingNames {
    names: NameInterner,
    by_alias: HashMap<String, Vec<u32>>,
}

impl PendingNames {
    /// The new names alone, numbered from 0.
    pub fn names(&self) -> &NameInterner {
        &self.names
    }

    /// The name, indexed or new, with this number.
    pub fn get<'a>(&'a self, indexed: &'a NameTable, id: u32) -> &'a str {
        match id.checked_sub(indexed.len() as u32) {
            Some(own) => self.names.get(own),
            None => indexed.get(id),
        }
    }

    /// The number of a name, indexed or new.
    pub fn find(&self, indexed: &NameTable, name: &str) -> Option<u32> {
        match self.names.find(name) {
            Some(own) => Some(indexed.len() as u32 + own),
            None => indexed.find(name),
        }
    }

    /// The number of a name, which is added if neither side has it.
    pub fn intern(&mut self, indexed: &NameTable, name: &str) -> Result<u32> {
        if let Some(id) = self.find(indexed, name) {
            return Ok(id);
        }
        let id = indexed.len() as u32 + self.names.intern(name)?;
        if let Some(alias) = alias(name) {
            self.by_alias.entry(alias).or_default().push(id);
        }
        Ok(id)
    }

    /// The new names that have this alias.
    pub fn with_alias(&self, alias: &str) -> &[u32] {
        self.by_alias.get(alias).map_or(&[], Vec::as_slice)
    }
}
