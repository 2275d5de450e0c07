//! The commands that bring graphs in, name them and write them out.

use std::path::Path;

use super::{Loss, Session, Slot, UnreadContent, resolve_path};
use crate::library::{Database, FileWarning, Graph, LoadOptions, Term, can_save_to};
use crate::shell::present::graphs::{LoadOutcome, LoadedGraph};
use crate::shell::present::{self, Page};
use crate::shell::syntax::Command;
use crate::support::error::{ErrorKind, Result};

impl Session {
    /// What `command` would discard for good if it ran, its files being relative to `folder`.
    pub fn would_discard(&self, command: &Command, folder: &Path) -> Option<Loss> {
        let graph = match command {
            Command::Save(file) => return self.lost_by_saving(file, folder),
            Command::Drop(name) => name.text.clone(),
            Command::Load { file, name, .. } => {
                name_for_load(&resolve_path(folder, &file.text), name.as_ref())
            }
            Command::Attach {
                protocol,
                name,
                options,
                ..
            } => name_for_attach(protocol, name.as_ref(), options),
            _ => return None,
        };
        if self.state.ledger.is_edited(&graph) {
            Some(Loss::Edits { graph })
        } else {
            None
        }
    }

    pub(super) fn load(
        &mut self,
        file: &Term,
        folder: &Path,
        name: Option<&Term>,
        options: LoadOptions,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let path = resolve_path(folder, &file.text);
        let options = with_paths_from(folder, options);
        let (graph, report) = Graph::load_with(&path, &options, &self.state.settings.limits)
            .map_err(|error| error.at(&file.span))?;

        let name = name_for_load(&path, name);
        let loaded = LoadedGraph {
            name: &name,
            graph: &graph,
            report: &report,
            arrival: if self.state.graphs.contains_key(&name) {
                LoadOutcome::Replacing
            } else {
                LoadOutcome::New
            },
        };
        loaded.present(page)?;

        self.state.ledger.forget(&name);
        self.state.ledger.note_load(&name, &path, &report);
        self.make_current(&name, Slot::Held(graph.edit()));
        Ok(())
    }

    pub(super) fn load_into(
        &mut self,
        file: &Term,
        folder: &Path,
        name: &Term,
        options: LoadOptions,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let name = self.state.held_name(Some(name), "added to")?;
        let path = resolve_path(folder, &file.text);
        let options = with_paths_from(folder, options);
        let (graph, report) = self
            .graph(&name)?
            .with_file(&path, &options, &self.state.settings.limits)
            .map_err(|error| error.at(&file.span))?;

        let loaded = LoadedGraph {
            name: &name,
            graph: &graph,
            report: &report,
            arrival: LoadOutcome::Added,
        };
        loaded.present(page)?;

        self.state.ledger.note_load(&name, &path, &report);
        self.make_current(&name, Slot::Held(graph.edit()));
        Ok(())
    }

    pub(super) fn attach(
        &mut self,
        protocol: &Term,
        url: &str,
        name: Option<&Term>,
        options: &[(Term, String)],
        page: &mut Page<'_>,
    ) -> Result<()> {
        // Each word is checked by itself, so that an error can point at it.
        Database::check(&protocol.text, &[]).map_err(|error| error.at(&protocol.span))?;
        let mut pairs = Vec::new();
        for (option, value) in options {
            let pair = (option.text.as_str(), value.as_str());
            Database::check(&protocol.text, &[pair]).map_err(|error| error.at(&option.span))?;
            pairs.push(pair);
        }
        let database = Database::attach(&protocol.text, url, &pairs, &self.state.settings.limits)?;

        let name = name_for_attach(protocol, name, options);
        present::graphs::attached(&name, &database, page)?;
        self.state.ledger.forget(&name);
        self.make_current(&name, Slot::Attached(database));
        Ok(())
    }

    pub(super) fn save(&mut self, file: &Term, folder: &Path, page: &mut Page<'_>) -> Result<()> {
        let name = self.state.held_name(None, "saved")?;
        let graph = self.graph(&name)?;
        let path = resolve_path(folder, &file.text);

        let was_edited = self.state.ledger.is_edited(&name);
        let warnings = graph
            .save_with(&path, &self.context(page))
            .map_err(|error| error.at(&file.span))?;
        self.state.ledger.note_save(&name, &path);
        for warning in &warnings {
            match warning {
                FileWarning::NodesSavedBeside { path, .. } => {
                    self.state.ledger.note_save(&name, path);
                }
                FileWarning::UnsavedAttributes { .. } if was_edited => {
                    self.state.ledger.note_edit(&name);
                }
                _ => {}
            }
        }
        page.warn(warnings);
        present::graphs::saved(&name, &graph, &file.text, page)
    }

    pub(super) fn new_graph(
        &mut self,
        name: &Term,
        from: Option<&Term>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        if self.state.graphs.contains_key(&name.text) {
            let message = format!(
                "there is a graph `{}` already; `drop` it first, or choose another name",
                name.text
            );
            return Err(ErrorKind::Name.error(message).at(&name.span));
        }
        let graph = match from {
            Some(_) => self.graph(&self.state.held_name(from, "copied")?)?,
            None => Graph::default(),
        };
        present::graphs::started(&name.text, &graph, page)?;

        if let Some(from) = from {
            self.state.ledger.note_copy(&name.text, &from.text);
        }
        self.make_current(&name.text, Slot::Held(graph.edit()));
        Ok(())
    }

    pub(super) fn use_graph(&mut self, name: &Term, page: &mut Page<'_>) -> Result<()> {
        self.state.current = Some(self.state.graph_name(Some(name))?);
        present::graphs::chosen(&name.text, page)
    }

    pub(super) fn drop_graph(&mut self, name: &Term, page: &mut Page<'_>) -> Result<()> {
        let name = self.state.graph_name(Some(name))?;
        self.state.graphs.shift_remove(&name);
        self.state.ledger.forget(&name);
        self.sweep_cache();

        if self.state.current.as_ref() == Some(&name) {
            self.state.current = self.state.graphs.keys().last().cloned();
        }
        present::graphs::dropped(&name, page)
    }

    fn lost_by_saving(&self, file: &Term, folder: &Path) -> Option<Loss> {
        let path = resolve_path(folder, &file.text);
        let graph = self.state.held_name(None, "saved").ok()?;
        if !can_save_to(&path) {
            return None;
        }

        let mut file = file.text.clone();
        let mut parts = self.state.ledger.lost_by_saving(&graph, &path);
        if self.state.ledger.is_node_table(&path) {
            parts.push(UnreadContent::Nodes);
        }
        if let Some(beside) = self.state.last_indexed().node_table_beside(&path) {
            let of_nodes = self.state.ledger.lost_by_saving(&graph, &beside);
            if !of_nodes.is_empty() {
                file += " and its node table";
                parts.extend(of_nodes);
            }
        }
        (!parts.is_empty()).then_some(Loss::Contents { file, parts })
    }
}

/// The options, with their node tables looked for from `folder`.
fn with_paths_from(folder: &Path, mut options: LoadOptions) -> LoadOptions {
    for path in &mut options.nodes {
        *path = resolve_path(folder, &path.to_string_lossy());
    }
    options
}

/// The name that was given, or else the file's without its endings.
fn name_for_load(path: &Path, given: Option<&Term>) -> String {
    if let Some(name) = given {
        return name.text.clone();
    }
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let unzipped = file_name.strip_suffix(".gz").unwrap_or(&file_name);
    match unzipped.rsplit_once('.') {
        Some((stem, _)) if !stem.is_empty() => stem.into(),
        _ => unzipped.into(),
    }
}

/// The name that was given, or else the table's, or else the protocol's.
fn name_for_attach(protocol: &Term, given: Option<&Term>, options: &[(Term, String)]) -> String {
    if let Some(name) = given {
        return name.text.clone();
    }
    let table = options
        .iter()
        .find(|(option, _)| option.text.eq_ignore_ascii_case("table"));
    match table {
        Some((_, table)) => table.clone(),
        None => protocol.text.to_lowercase(),
    }
}
