//! The names that a half-typed one may become.

use std::ops::Range;

use super::{Graph, Prefixes, Role};
use crate::engine::graph::{NameTable, local_name};

impl Graph {
    /// About `most` of the names that start with `typed`: as they are, by an RDF prefix, or failing
    /// those by their local name.
    ///
    /// The last match is always among them, so that what they have in common is what all have.
    pub(crate) fn completions(
        &self,
        role: Role,
        typed: &str,
        declared: &Prefixes,
        most: usize,
    ) -> Vec<String> {
        let names = self.0.names(role);
        let prefixes = self.0.metadata.prefixes.overlaid(declared);
        let starting_with = |start: &str| sample(names, names.starting_with(start), most);
        if typed.is_empty() {
            let shortened = starting_with("").map(|name| prefixes.shorten(name).into_owned());
            return shortened.collect();
        }

        let mut found: Vec<String> = starting_with(typed).map(str::to_owned).collect();
        if let Some(iri) = prefixes.expand(typed) {
            for name in starting_with(&iri) {
                found.push(format!("{typed}{}", &name[iri.len()..]));
            }
        }
        if !found.is_empty() {
            return found;
        }

        let ids = names.with_local_name_starting(typed);
        for &id in ids.iter().take(most).chain(ids.last()) {
            found.extend(local_name(names.get(id)).map(str::to_owned));
        }
        let declarations = prefixes.iter().map(|(prefix, _)| format!("{prefix}:"));
        found.extend(declarations.filter(|prefix| prefix.starts_with(typed)));
        found
    }
}

/// The first `most` of these names, and the last.
fn sample(names: &NameTable, ids: Range<u32>, most: usize) -> impl Iterator<Item = &str> {
    let last = ids.clone().next_back();
    ids.take(most).chain(last).map(|id| names.get(id))
}
