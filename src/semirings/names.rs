//! The names of the built-in semirings, both ways.

use std::fmt;
use std::str::FromStr;

use super::Semiring;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::suggestion;

impl Semiring {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        self.solver().profile.name
    }

    /// Other names that select it.
    pub fn aliases(self) -> &'static [&'static str] {
        self.solver().profile.aliases
    }

    /// What the weight of a pair stands for, as in "the cost of the cheapest path".
    pub fn meaning(self) -> &'static str {
        self.solver().profile.meaning
    }

    fn all_names(self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name()).chain(self.aliases().iter().copied())
    }
}

impl fmt::Display for Semiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Semiring {
    type Err = Error;

    /// Takes a name or an alias, in any case.
    fn from_str(name: &str) -> Result<Self> {
        let all = || Self::ALL.iter().copied();
        let is_named =
            |semiring: &Self| (semiring.all_names()).any(|known| known.eq_ignore_ascii_case(name));
        all().find(is_named).ok_or_else(|| {
            let names = Vec::from_iter(all().map(Self::name)).join(", ");
            let near = suggestion(name, all().flat_map(Self::all_names));
            ErrorKind::Name.error(format!(
                "`{name}` is not one of the semirings ({names}){near}"
            ))
        })
    }
}
