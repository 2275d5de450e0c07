//! From a name as typed to a name of the graph.

use std::ops::Range;

use super::term::{MAX_CHOICES, TaggedLiteral};
use super::{
    IndexedGraph, LabelId, NAME_KEY, NameTable, NodeId, Prefixes, Role, Term, local_name, tail,
};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, did_you_mean, nearest, some_of, spell_node};

/// How many names are compared with an unknown one: enough to find a slip in a large graph
/// without keeping the user waiting.
const MAX_NEIGHBOURS: u32 = 100_000;
/// How many of the nodes that share a name an error lists.
const MAX_LISTED_IDS: usize = 10;

impl IndexedGraph {
    /// The number of the node or label that `term` names. `None` for an unknown name; an error
    /// for one that could mean several.
    pub fn resolve(&self, role: Role, term: &Term, prefixes: &Prefixes) -> Result<Option<u32>> {
        match role {
            Role::Node => Lookup::resolve(self, role, term, prefixes),
            Role::Label => self.labels.resolve(role, term, prefixes),
        }
    }

    /// The label that `term` names, if the graph has it.
    pub fn label(&self, term: &Term, prefixes: &Prefixes) -> Result<Option<LabelId>> {
        let number = self.resolve(Role::Label, term, prefixes)?;
        Ok(number.map(LabelId::new))
    }

    /// The node that `term` names; an error if there is none.
    pub fn node(&self, term: &Term, prefixes: &Prefixes) -> Result<NodeId> {
        let Some(number) = self.resolve(Role::Node, term, prefixes)? else {
            let name = self.metadata.synonyms.get(&term.text);
            if let Some(node) = name.and_then(|name| self.nodes.find(name)) {
                return Ok(node);
            }
            let message = self.unknown(Role::Node, term, prefixes);
            return Err(ErrorKind::Name.error(message).at(&term.span));
        };
        Ok(NodeId::new(number))
    }

    /// Says that there is no such name, and which are near it.
    pub fn unknown(&self, role: Role, term: &Term, prefixes: &Prefixes) -> String {
        let near = did_you_mean(&self.similar_names(role, term, prefixes));
        let typed = clipped(&term.text, 80);
        format!("there is no {} `{typed}`{near}", role.noun())
    }

    /// The names, or the local names of IRIs, that are nearest to one that the graph lacks.
    pub fn similar_names(&self, role: Role, term: &Term, prefixes: &Prefixes) -> Vec<&str> {
        let names = self.names(role);
        let full = term.coined(prefixes);
        let candidates = neighbours(names, &full).map(|id| short_form(names.get(id)));
        if role == Role::Label || self.attributes.is_empty() {
            return nearest(short_form(&full), candidates);
        }

        let with_that_tail = names.iter().filter(|&id| tail(id) == term.text);
        let found: Vec<&str> = with_that_tail.take(MAX_CHOICES).collect();
        if !found.is_empty() {
            return found;
        }
        nearest(
            short_form(&full),
            candidates.chain(self.names_like(&term.text)),
        )
    }

    /// The nodes' names to compare with `typed`; of very many, those that start alike.
    fn names_like(&self, typed: &str) -> impl Iterator<Item = &str> + use<'_> {
        let initial = |text: &str| text.bytes().next().map(|byte| byte.to_ascii_lowercase());
        let wanted = initial(typed);
        let are_few = self.nodes.len() <= MAX_NEIGHBOURS as usize;

        let names = self.attributes.column(NAME_KEY).into_iter();
        names
            .flat_map(|names| names.distinct_values())
            .filter(move |name| are_few || initial(name) == wanted)
            .take(MAX_NEIGHBOURS as usize)
    }
}

/// Numbered names that a term can be looked up in. The rules are written once, in
/// [`Lookup::resolve`], so that a term means the same before and after edits are indexed.
pub(super) trait Lookup {
    /// The name with this number.
    fn name(&self, id: u32) -> &str;

    /// The number of exactly this name.
    fn exactly(&self, name: &str) -> Option<u32>;

    /// The names whose [`alias`] is `alias`, in any order.
    fn with_alias(&self, alias: &str) -> Vec<u32>;

    /// The nodes that have `name` as their attribute, in any order.
    fn called(&self, _name: &str) -> Vec<u32> {
        Vec::new()
    }

    /// What has the term as its id, or else the one node that is called so.
    fn resolve(&self, role: Role, term: &Term, prefixes: &Prefixes) -> Result<Option<u32>> {
        let by_id = self.resolve_id(role, term, prefixes)?;

        // In RDF a name is a literal node too, and whoever types it means the node that bears it.
        let is_literal = |id: u32| self.name(id).starts_with('"') && self.name(id) != term.text;
        if by_id.is_some_and(|id| !is_literal(id)) {
            return Ok(by_id);
        }
        match self.called(&term.text).as_slice() {
            [] => Ok(by_id),
            &[only] => Ok(Some(only)),
            several => {
                let ids = several.iter().map(|&id| self.name(id));
                Err(ambiguous_name(term, ids.collect()))
            }
        }
    }

    /// The first of the term's readings that is a name, or else the one name that has it as alias.
    fn resolve_id(&self, role: Role, term: &Term, prefixes: &Prefixes) -> Result<Option<u32>> {
        for reading in term.readings(role, prefixes) {
            if let Some(id) = self.exactly(&reading) {
                return Ok(Some(id));
            }
        }

        let literal = TaggedLiteral::parse(&term.text);
        let matches = match literal {
            Some(literal) => self.with_alias(&literal.normalized()),
            None => self.with_alias(&term.text),
        };
        if matches.len() <= 1 {
            return Ok(matches.first().copied());
        }

        let mut choices: Vec<&str> = matches.into_iter().map(|id| self.name(id)).collect();
        choices.sort_unstable();
        Err(match literal {
            Some(_) => ambiguous_tag(role, term, &choices),
            None => term.ambiguous(role, choices.into_iter()),
        })
    }
}

/// What else a name answers to: an IRI to its local name, a literal to its tag in lower case.
pub(super) fn alias(name: &str) -> Option<String> {
    match TaggedLiteral::parse(name) {
        Some(literal) => Some(literal.normalized()),
        None => local_name(name).map(str::to_owned),
    }
}

impl Lookup for NameTable {
    fn name(&self, id: u32) -> &str {
        self.get(id)
    }

    fn exactly(&self, name: &str) -> Option<u32> {
        self.find(name)
    }

    fn with_alias(&self, wanted: &str) -> Vec<u32> {
        let has_alias = |&id: &u32| alias(self.get(id)).as_deref() == Some(wanted);
        match TaggedLiteral::parse(wanted) {
            Some(literal) => self.starting_with(literal.head).filter(has_alias).collect(),
            None => {
                let iris = self.with_local_name_starting(wanted).iter().copied();
                iris.take_while(has_alias).collect()
            }
        }
    }
}

/// The nodes of a graph.
impl Lookup for IndexedGraph {
    fn name(&self, id: u32) -> &str {
        self.nodes.name(id)
    }

    fn exactly(&self, name: &str) -> Option<u32> {
        self.nodes.exactly(name)
    }

    fn with_alias(&self, alias: &str) -> Vec<u32> {
        self.nodes.with_alias(alias)
    }

    fn called(&self, name: &str) -> Vec<u32> {
        self.attributes.named(name).map(NodeId::get).collect()
    }
}

fn ambiguous_name(term: &Term, mut ids: Vec<&str>) -> Error {
    ids.sort_unstable();
    let message = format!(
        "`{}` is the name of several nodes; write one of their ids: {}",
        clipped(&term.text, 80),
        some_of(ids.into_iter().map(spell_node), MAX_LISTED_IDS)
    );
    ErrorKind::Name.error(message).at(&term.span)
}

fn ambiguous_tag(role: Role, term: &Term, choices: &[&str]) -> Error {
    let message = format!(
        "`{}` matches several {}s whose language tags differ in case only; write one of {}",
        term.text,
        role.noun(),
        some_of(choices.iter(), MAX_CHOICES)
    );
    ErrorKind::Name.error(message).at(&term.span)
}

/// The names around the place where `name` would stand.
fn neighbours(names: &NameTable, name: &str) -> Range<u32> {
    let count = names.len() as u32;
    let place = names.starting_with(name).start;
    let centred = place.saturating_sub(MAX_NEIGHBOURS / 2);
    let first = centred.min(count.saturating_sub(MAX_NEIGHBOURS));
    first..count.min(first + MAX_NEIGHBOURS)
}

fn short_form(name: &str) -> &str {
    local_name(name).unwrap_or(name)
}
