//! `edge` and `remove`.

use super::{Session, Slot, State};
use crate::library::{Addition, Editor, Prefixes, Term};
use crate::shell::present::{self, Page};
use crate::support::decimal::Decimal;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::spell_node;

/// The graph that a first `edge` starts.
const FIRST_GRAPH: &str = "main";

impl Session {
    /// `weight` comes with whether it was rounded.
    pub(super) fn add_edge(
        &mut self,
        edge: &[Term; 3],
        weight: Option<(Decimal, bool)>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let (weight, is_rounded) = weight.unwrap_or((Decimal::ONE, false));
        let add = |editor: &mut Editor, prefixes: &Prefixes| -> Result<Addition> {
            let names = editor.full_names(edge, prefixes)?;
            editor.add_parsed(names.each_ref().map(String::as_str), weight, is_rounded)
        };

        let addition = if self.state.current.is_some() {
            self.state.edit(add)?
        } else {
            let mut editor = Editor::default();
            let addition = add(&mut editor, &self.state.prefixes)?;
            self.make_current(FIRST_GRAPH, Slot::Held(editor));
            addition
        };

        if addition.is_new {
            self.state.note_edit();
        }
        present::graphs::added(&addition, page)
    }

    pub(super) fn remove_edge(
        &mut self,
        edge: &[Term; 3],
        weight: Option<Decimal>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let (names, removed) = self.state.edit(|editor, prefixes| {
            let names = editor.full_names(edge, prefixes)?;
            let removed = editor.remove_parsed(names.each_ref().map(String::as_str), weight);
            Ok((names, removed))
        })?;

        if removed == 0 {
            let graph = self.graph(&self.state.graph_name(None)?)?;
            let unknown = graph.unknown_name(edge, &names, &self.state.prefixes);
            return Err(unknown.unwrap_or_else(|| no_such_edge(edge, weight)));
        }
        self.state.note_edit();
        present::graphs::removed(removed, page)
    }
}

impl State {
    /// Runs `change` on the current graph, with the prefixes that have been declared.
    fn edit<T>(&mut self, change: impl FnOnce(&mut Editor, &Prefixes) -> Result<T>) -> Result<T> {
        let name = self.held_name(None, "edited")?;
        match self.graphs.get_mut(&name) {
            Some(Slot::Held(editor)) => change(editor, &self.prefixes),
            _ => Err(ErrorKind::Usage.error("there is no graph to edit")),
        }
    }

    fn note_edit(&mut self) {
        if let Some(graph) = &self.current {
            self.ledger.note_edit(graph);
        }
    }
}

fn no_such_edge([source, _, target]: &[Term; 3], weight: Option<Decimal>) -> Error {
    let weighing = weight.map_or(String::new(), |weight| format!(" of weight {weight}"));
    let node = spell_node(&source.text);
    let message = format!("there is no such edge{weighing}; `edges {node}` lists that node's");
    ErrorKind::Name
        .error(message)
        .at(&(source.span.start..target.span.end))
}
