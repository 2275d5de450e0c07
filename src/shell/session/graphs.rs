//! The commands that bring graphs in, edit them and write them out.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use serde_json::{Map, Value};

use super::{Cell, Column, Loss, Run, Session, Slot, Tone, ledger, resolve_path};
use crate::engine::graph::{Draft, IndexedGraph, Role, Term};
use crate::io::attach::Attached;
use crate::io::{self, LoadOptions, Loaded};
use crate::shell::syntax::Command;
use crate::support::decimal::Decimal;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{counted, spell_node};

/// The graph that a first `edge` starts.
const FIRST_GRAPH: &str = "main";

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

    fn lost_by_saving(&self, file: &Term, folder: &Path) -> Option<Loss> {
        let path = resolve_path(folder, &file.text);
        let (graph, _) = self.held(None, "saved").ok()?;
        let parts = self.state.ledger.lost_by_saving(&graph, &path);
        if parts.is_empty() || !io::can_save_to(&path) {
            return None;
        }
        Some(Loss::Contents {
            file: file.text.clone(),
            parts,
        })
    }

    pub(super) fn load(
        &mut self,
        file: &Term,
        name: Option<&Term>,
        options: &LoadOptions,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let path = run.path(&file.text);
        let Loaded { graph, report } =
            io::load(&path, options, run.budget).map_err(|error| error.at(&file.span))?;
        let name = &name_for_load(&path, name);
        let left_behind = ledger::left_behind(&report);

        let replacing = if self.state.graphs.contains_key(name) {
            ", replacing the graph of that name"
        } else {
            ""
        };
        run.out.say(
            Tone::Status,
            &format!("Loaded {}{replacing}: {}.", spell_node(name), sizes(&graph)),
        )?;
        let rows = format!(
            "{} merged, {} skipped",
            counted(report.merged, "repeated row"),
            counted(report.skipped, "row")
        );
        let lines = [("read as", &report.read_as)]
            .into_iter()
            .chain(report.columns.iter().map(|used| (used.role, &used.taken)))
            .chain([("rows", &rows)]);
        for line in lines
            .map(|(what, how)| format!("  {what:<9} {how}"))
            .chain(report.notes.iter().map(|note| format!("  {note}")))
        {
            run.out.say(Tone::Status, &line)?;
        }
        size_fields(name, &graph, run)?;
        run.out.field("read_as", report.read_as.into())?;
        run.out.field(
            "columns",
            report
                .columns
                .into_iter()
                .map(|used| (used.role.to_owned(), Value::from(used.taken)))
                .collect::<Map<_, _>>()
                .into(),
        )?;
        run.out.field("merged", report.merged.into())?;
        run.out.field("skipped", report.skipped.into())?;
        run.out.field("notes", report.notes.into())?;
        self.warnings
            .extend(report.warnings.iter().map(ToString::to_string));
        self.state.ledger.note_load(name, &path, left_behind);
        self.make_current(name, Slot::Held(Arc::new(Draft::new(Arc::new(graph)))));
        Ok(())
    }

    pub(super) fn attach(
        &mut self,
        protocol: &Term,
        url: &str,
        name: Option<&Term>,
        options: &[(Term, String)],
        run: &mut Run<'_>,
    ) -> Result<()> {
        Attached::check(&protocol.text, &[]).map_err(|error| error.at(&protocol.span))?;
        let mut pairs = Vec::new();
        for (option, value) in options {
            let pair = (option.text.as_str(), value.as_str());
            Attached::check(&protocol.text, &[pair]).map_err(|error| error.at(&option.span))?;
            pairs.push(pair);
        }
        let attached = Attached::open(&protocol.text, url, &pairs, run.budget)?;
        let name = name_for_attach(protocol, name, options);
        run.out.say(
            Tone::Status,
            &format!(
                "Attached {}: {}.",
                spell_node(&name),
                attached.store.describe()
            ),
        )?;
        run.out.field("graph", name.as_str().into())?;
        self.state.ledger.forget(&name);
        self.make_current(&name, Slot::Attached(Rc::new(RefCell::new(attached))));
        Ok(())
    }

    pub(super) fn save(&mut self, file: &Term, run: &mut Run<'_>) -> Result<()> {
        let name = self.held(None, "saved")?.0;
        let graph = self.graph(None, run.budget)?;
        let path = run.path(&file.text);
        let warnings = io::save(&graph, &self.prefixes(&graph), &path, run.budget)
            .map_err(|error| error.at(&file.span))?;
        self.state.ledger.note_save(&name, &path);
        self.warnings
            .extend(warnings.iter().map(ToString::to_string));
        run.out.say(
            Tone::Status,
            &format!(
                "Saved {} to {}: {}.",
                spell_node(&name),
                file.text,
                sizes(&graph)
            ),
        )?;
        size_fields(&name, &graph, run)?;
        run.out.field("file", file.text.as_str().into())
    }

    pub(super) fn add_edge(
        &mut self,
        terms: &[Term; 3],
        weight: Option<(Decimal, bool)>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let (weight, rounded) = weight.unwrap_or((Decimal::ONE, false));
        let added = if self.state.current.is_some() {
            let names = self.edge_names(&self.held(None, "edited")?.1, terms)?;
            self.current_draft()?
                .add(names.each_ref().map(String::as_str), weight)?
        } else {
            let mut draft = Draft::default();
            draft.add(
                self.edge_names(&draft, terms)?
                    .each_ref()
                    .map(String::as_str),
                weight,
            )?;
            self.make_current(FIRST_GRAPH, Slot::Held(Arc::new(draft)));
            true
        };
        if added {
            self.note_edit();
        }
        self.warnings.extend(
            rounded.then(|| format!("rounded the weight to nine decimal places: {weight}")),
        );
        run.out.say(
            Tone::Echo,
            if added {
                "Added."
            } else {
                "The graph has that edge already."
            },
        )?;
        run.out.field("added", added.into())
    }

    pub(super) fn remove_edge(
        &mut self,
        terms: &[Term; 3],
        weight: Option<Decimal>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let names = self.edge_names(&self.held(None, "edited")?.1, terms)?;
        let removed = self
            .current_draft()?
            .remove(names.each_ref().map(String::as_str), weight);
        if removed == 0 {
            let graph = self.graph(None, run.budget)?;
            let prefixes = self.prefixes(&graph);
            let unknown = ROLES
                .into_iter()
                .zip(terms)
                .zip(&names)
                .find(|((role, _), name)| graph.names(*role).find(name).is_none());
            let weighing = weight.map_or(String::new(), |weight| format!(" of weight {weight}"));
            return Err(match unknown {
                Some(((role, term), _)) => ErrorKind::Name
                    .error(graph.unknown(role, term, &prefixes))
                    .at(&term.span),
                None => ErrorKind::Name
                    .error(format!(
                        "there is no such edge{weighing}; `edges {}` lists that node's",
                        spell_node(&terms[0].text)
                    ))
                    .at(&(terms[0].span.start..terms[2].span.end)),
            });
        }
        self.note_edit();
        run.out.say(
            Tone::Echo,
            &format!("Removed {}.", counted(removed, "edge")),
        )?;
        run.out.field("removed", removed.into())
    }

    pub(super) fn new_graph(
        &mut self,
        name: &Term,
        from: Option<&Term>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        if self.state.graphs.contains_key(&name.text) {
            return Err(ErrorKind::Name
                .error(format!(
                    "there is a graph `{}` already; `drop` it first, or choose another name",
                    name.text
                ))
                .at(&name.span));
        }
        let graph = match from {
            Some(from) => self
                .held(Some(from), "copied")
                .and_then(|_| self.graph(Some(from), run.budget))?,
            None => Arc::default(),
        };
        run.out.say(
            Tone::Echo,
            &format!(
                "Now in the new graph {}: {}.",
                spell_node(&name.text),
                sizes(&graph)
            ),
        )?;
        size_fields(&name.text, &graph, run)?;
        if let Some(from) = from {
            self.state.ledger.note_copy(&name.text, &from.text);
        }
        self.make_current(&name.text, Slot::Held(Arc::new(Draft::new(graph))));
        Ok(())
    }

    pub(super) fn use_graph(&mut self, name: &Term, run: &mut Run<'_>) -> Result<()> {
        self.state.current = Some(self.slot(Some(name))?.0);
        run.out.field("graph", name.text.as_str().into())
    }

    pub(super) fn drop_graph(&mut self, name: &Term, run: &mut Run<'_>) -> Result<()> {
        self.state.graphs.shift_remove(&self.slot(Some(name))?.0);
        self.state.ledger.forget(&name.text);
        self.sweep_cache();
        if self.state.current.as_ref() == Some(&name.text) {
            self.state.current = self.state.graphs.keys().last().cloned();
        }
        run.out
            .say(Tone::Echo, &format!("Dropped {}.", spell_node(&name.text)))?;
        run.out
            .fact(Column::for_programs("graph"), Cell::text(&name.text))
    }

    fn note_edit(&mut self) {
        if let Some(graph) = &self.state.current {
            self.state.ledger.note_edit(graph);
        }
    }

    fn make_current(&mut self, name: &str, slot: Slot) {
        self.put(name.into(), slot);
        self.state.current = Some(name.into());
    }

    /// A graph that is here in full, and so can be `treated` in some way.
    pub(super) fn held(&self, name: Option<&Term>, treated: &str) -> Result<(String, Arc<Draft>)> {
        match self.slot(name)? {
            (name, Slot::Held(draft)) => Ok((name, draft)),
            (name, Slot::Attached(_)) => Err(ErrorKind::Usage.error(format!(
                "`{name}` is attached: it is read-only and stays in its database, so it cannot be {treated}"
            ))),
        }
    }

    fn current_draft(&mut self) -> Result<&mut Draft> {
        match self
            .state
            .current
            .as_ref()
            .and_then(|name| self.state.graphs.get_mut(name))
        {
            Some(Slot::Held(draft)) => Ok(Arc::make_mut(draft)),
            _ => Err(ErrorKind::Usage.error("there is no graph to edit")),
        }
    }

    /// The names that the graph knows these terms by, or would if they are new.
    fn edge_names(&self, draft: &Draft, terms: &[Term; 3]) -> Result<[String; 3]> {
        let prefixes = self.prefixes(draft.indexed());
        let name = |place: usize| -> Result<String> {
            let term = &terms[place];
            Ok(match draft.resolve(ROLES[place], term, &prefixes)? {
                Some(known) => known.to_owned(),
                None => term.coined(&prefixes),
            })
        };
        Ok([name(0)?, name(1)?, name(2)?])
    }
}

const ROLES: [Role; 3] = [Role::Node, Role::Label, Role::Node];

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

fn sizes(graph: &IndexedGraph) -> String {
    format!(
        "{}, {}, {}",
        counted(graph.nodes.len(), "node"),
        counted(graph.edge_count(), "edge"),
        counted(graph.labels.len(), "label")
    )
}

fn size_fields(name: &str, graph: &IndexedGraph, run: &mut Run<'_>) -> Result<()> {
    run.out.field("graph", name.into())?;
    [
        ("nodes", graph.nodes.len()),
        ("edges", graph.edge_count()),
        ("labels", graph.labels.len()),
    ]
    .into_iter()
    .try_for_each(|(key, count)| run.out.field(key, count.into()))
}
