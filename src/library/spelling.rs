//! How nodes and labels are written: in full for programs, and by names and prefixes for people.

use std::borrow::Cow;

use super::{Graph, Prefixes};
use crate::engine::query::Letter;
use crate::support::text::{is_label_char, spell_label, spell_node};

/// The prefixes in force, and whether names are written with them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Spelling {
    pub prefixes: Prefixes,
    pub shortens: bool,
    /// The graph, if some of its nodes have names.
    pub named: Option<Graph>,
}

impl Spelling {
    /// The node with this id. People see its name, with the id where the name would not tell it.
    #[inline]
    pub fn node<'a>(&self, id: &'a str) -> Cow<'a, str> {
        if self.named.is_none() {
            return self.name(id);
        }
        self.node_spelled(id, |name| name.into())
    }

    /// [`Self::node`], in quotes where a command would need them.
    pub fn typed_node<'a>(&self, id: &'a str) -> Cow<'a, str> {
        self.node_spelled(id, |name| {
            let is_literal = name.starts_with('"');
            if is_literal {
                name.into()
            } else {
                spell_node(name)
            }
        })
    }

    /// The name of the node with this id, if it has one.
    pub fn name_of(&self, id: &str) -> Option<&str> {
        let graph = &self.named.as_ref()?.0;
        graph.attributes.name(graph.nodes.find(id)?)
    }

    /// A label, or the id of a node, with no quotes.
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

    fn node_spelled<'a>(&self, id: &'a str, spell: fn(&str) -> Cow<'_, str>) -> Cow<'a, str> {
        let short_id = self.name(id);
        let name = if self.shortens {
            self.name_of(id)
        } else {
            None
        };
        let text = match name {
            Some(name) if name == id => spell(name).into_owned(),
            Some(name) if self.is_shared(name) => format!("{} ({short_id})", spell(name)),
            Some(name) => spell(name).into_owned(),
            None => spell(&short_id).into_owned(),
        };
        text.into()
    }

    /// Whether a node's name is also another's name or id.
    fn is_shared(&self, name: &str) -> bool {
        self.named.as_ref().is_some_and(|Graph(graph)| {
            graph.attributes.named(name).nth(1).is_some() || graph.nodes.find(name).is_some()
        })
    }
}
