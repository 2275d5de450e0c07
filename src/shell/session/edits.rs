//! `edge`, `node` and `remove`.

use super::{Session, SessionState, Slot};
use crate::library::{Editor, NodeChange, NodeTerms, Nodes, Prefixes, Term};
use crate::shell::present::{self, Page};
use crate::shell::syntax::{Command, Ways};
use crate::support::decimal::Decimal;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::spell_node;

/// The graph that a first `edge` or `node` starts.
const FIRST_GRAPH: &str = "main";

impl Session {
    /// `weight` comes with whether it was rounded.
    pub(super) fn add_edge(
        &mut self,
        edge: &[Term; 3],
        weight: Option<(Decimal, bool)>,
        ways: Ways,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let (weight, is_rounded) = weight.unwrap_or((Decimal::ONE, false));
        let addition = self.edit_or_start(|editor, prefixes| {
            let names = editor.full_names(edge, prefixes)?;
            let names = names.each_ref().map(String::as_str);
            match ways {
                Ways::One => editor.add_parsed(names, weight, is_rounded),
                Ways::Both => editor.add_both_ways(names, weight, is_rounded),
            }
        })?;

        if addition.is_new {
            self.state.note_edit();
        }
        present::graphs::added(&addition, page)
    }

    pub(super) fn remove_edge(
        &mut self,
        edge: &[Term; 3],
        weight: Option<Decimal>,
        ways: Ways,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let (names, removed) = self.state.edit(|editor, prefixes| {
            let names = editor.full_names(edge, prefixes)?;
            let [source, label, target] = names.each_ref().map(String::as_str);
            let mut removed = editor.remove_parsed([source, label, target], weight);
            if ways == Ways::Both {
                removed += editor.remove_parsed([target, label, source], weight);
            }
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

    pub(super) fn node(
        &mut self,
        node: &Term,
        attributes: &[(String, String)],
        page: &mut Page<'_>,
    ) -> Result<()> {
        let attributes: Vec<(&str, &str)> = attributes
            .iter()
            .map(|(key, value)| (key.as_str(), value.as_str()))
            .collect();
        let described = self.edit_or_start(|editor, prefixes| {
            let id = editor.node_id(node, prefixes)?;
            Ok(present::nodes::Described {
                change: editor.set_node(&id, &attributes)?,
                attributes: editor.attributes(&id).unwrap_or_default(),
                id,
            })
        })?;

        if described.change != NodeChange::Unchanged {
            self.state.note_edit();
        }
        if attributes.is_empty() {
            described.show(page)
        } else {
            described.confirm(page)
        }
    }

    pub(super) fn remove_nodes(&mut self, nodes: NodeTerms, page: &mut Page<'_>) -> Result<()> {
        if let NodeTerms::One(node) = &nodes {
            return self.remove_node(node, page);
        }

        self.graph(&self.state.held_name(None, "edited")?)?;
        let context = self.context(page);
        let removal = self
            .state
            .edit(|editor, _| editor.remove_nodes(&Nodes(nodes), &context))?;
        if removal.nodes > 0 {
            self.state.note_edit();
        }
        page.warn(&removal.warnings);
        present::nodes::removed(removal.nodes, removal.edges, page)
    }

    /// Whether `removal` is of an edge that starts at a node of the current graph.
    pub(super) fn has_source_of(&self, removal: &Command) -> bool {
        let Command::Remove {
            names: [source, ..],
            ..
        } = removal
        else {
            return false;
        };
        match self.state.current_slot() {
            Some(Slot::Held(editor)) => editor.attributes(&source.text).is_some(),
            _ => false,
        }
    }

    fn remove_node(&mut self, node: &Term, page: &mut Page<'_>) -> Result<()> {
        let removed = self.state.edit(|editor, prefixes| {
            let id = editor.node_id(node, prefixes)?;
            Ok(editor.remove_node(&id))
        })?;

        let Some(edges) = removed else {
            let graph = self.graph(&self.state.graph_name(None)?)?;
            return Err(graph.unknown_node(node, &self.state.prefixes));
        };
        self.state.note_edit();
        present::nodes::removed(1, edges, page)
    }

    /// [`SessionState::edit`], which starts a graph if there is none and the change succeeds.
    fn edit_or_start<T>(
        &mut self,
        change: impl FnOnce(&mut Editor, &Prefixes) -> Result<T>,
    ) -> Result<T> {
        if self.state.current.is_some() {
            return self.state.edit(change);
        }
        let mut editor = Editor::default();
        let outcome = change(&mut editor, &self.state.prefixes)?;
        self.make_current(FIRST_GRAPH, Slot::Held(editor));
        Ok(outcome)
    }
}

impl SessionState {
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
