//! From names to graphs.

use super::{Session, SessionState};
use crate::library::{Database, Editor, Graph, Term};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{clipped, suggestion};

/// What a graph's name stands for.
#[derive(Clone)]
pub enum Slot {
    Held(Editor),
    Attached(Database),
}

impl Slot {
    /// The graph as it was last indexed, at no cost.
    pub fn last_indexed(&self) -> Option<Graph> {
        match self {
            Self::Held(editor) => Some(editor.last_indexed()),
            Self::Attached(database) => database.last_indexed(),
        }
    }

    fn database(&self) -> Option<&Database> {
        match self {
            Self::Held(_) => None,
            Self::Attached(database) => Some(database),
        }
    }
}

impl SessionState {
    /// The slot of the current graph, if there is one.
    pub fn current_slot(&self) -> Option<&Slot> {
        self.graphs.get(self.current.as_ref()?)
    }

    /// The current graph as it was last indexed, or else an empty one.
    pub fn last_indexed(&self) -> Graph {
        let graph = self.current_slot().and_then(Slot::last_indexed);
        graph.unwrap_or_default()
    }

    /// The name of a graph that exists: the typed one, or else the current one.
    pub(super) fn graph_name(&self, typed: Option<&Term>) -> Result<String> {
        let Some(typed) = typed else {
            return self.current.clone().ok_or_else(|| {
                ErrorKind::Usage.error(
                    "there is no graph yet; read one with `load FILE`, \
                     or start one with `edge a r b`",
                )
            });
        };
        if self.graphs.contains_key(&typed.text) {
            return Ok(typed.text.clone());
        }

        let near = suggestion(&typed.text, self.graphs.keys().map(String::as_str));
        let message = format!("there is no graph `{}`{near}", clipped(&typed.text, 80));
        Err(ErrorKind::Name.error(message).at(&typed.span))
    }

    /// [`Self::graph_name`] for a graph that is here in full, and so can be `treated` in some way.
    pub(super) fn held_name(&self, typed: Option<&Term>, treated: &str) -> Result<String> {
        let name = self.graph_name(typed)?;
        if self.database(&name).is_some() {
            return Err(ErrorKind::Usage.error(format!(
                "`{name}` is attached: it is read-only and stays in its database, \
                 so it cannot be {treated}"
            )));
        }
        Ok(name)
    }

    /// The database of a graph, if it is attached.
    pub(super) fn database(&self, name: &str) -> Option<&Database> {
        self.graphs.get(name)?.database()
    }

    pub(super) fn databases(&self) -> impl Iterator<Item = &Database> {
        self.graphs.values().filter_map(Slot::database)
    }
}

impl Session {
    /// The graph of a name from [`SessionState::graph_name`], with its edits made. Of an attached graph,
    /// it is the part that is held.
    pub(super) fn graph(&mut self, name: &str) -> Result<Graph> {
        let limits = &self.state.settings.limits;
        match &mut self.state.graphs[name] {
            Slot::Attached(database) => database.fetched(limits),
            Slot::Held(editor) if editor.has_pending_edits() => {
                let graph = editor.graph(limits)?;
                self.sweep_cache();
                Ok(graph)
            }
            Slot::Held(editor) => Ok(editor.last_indexed()),
        }
    }

    /// Gives `name` to a graph, in place of any that had it, and makes that graph current.
    pub(super) fn make_current(&mut self, name: &str, slot: Slot) {
        self.state.graphs.insert(name.into(), slot);
        self.state.current = Some(name.into());
        self.sweep_cache();
    }

    /// Frees the products of graphs that are gone.
    pub(super) fn sweep_cache(&self) {
        let slots = self.state.graphs.values();
        let graphs: Vec<Graph> = slots.filter_map(Slot::last_indexed).collect();
        self.cache.keep_only(&graphs);
    }
}
