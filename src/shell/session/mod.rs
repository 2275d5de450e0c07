//! The graphs, settings and cache of one sitting, and the running of commands on them.
//!
//! Nothing here prints or reads the terminal. A command changes the state only once it can no longer fail.

mod answers;
mod cache;
mod comparing;
mod diagrams;
mod graphs;
mod ledger;
mod looking;
mod provenance;
mod question;
mod reasons;
mod report;
mod settings;
mod showing;
mod spelling;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use cache::Cache;
use indexmap::IndexMap;
pub use ledger::{Content, Ledger, Loss};
pub use report::{Cell, Column, Report, Tone};
pub use settings::Settings;

use crate::engine::algebra::Semiring;
use crate::engine::graph::{Draft, Prefixes};
use crate::engine::query::Expr;
use crate::io::attach::Attached;
use crate::shell::syntax::{Command, Pair};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// Words and paths stop here unless `limit` says otherwise.
const DEFAULT_WORDS: usize = 10;

#[derive(Default)]
pub struct Session {
    pub state: State,
    /// What the last command has to warn of; the shell takes them.
    pub warnings: Vec<String>,
    cache: Cache,
}

/// Everything that commands change. A copy is cheap, since it shares the graphs.
#[derive(Clone, Default)]
pub struct State {
    pub graphs: IndexMap<String, Slot>,
    pub current: Option<String>,
    pub ledger: Ledger,
    pub semiring: Semiring,
    pub weights_off: bool,
    pub definitions: BTreeMap<String, Arc<Expr>>,
    pub prefixes: Prefixes,
    pub settings: Settings,
    query: Option<Arc<Expr>>,
    last_pair: Option<Pair>,
}

#[derive(Clone)]
pub enum Slot {
    Held(Arc<Draft>),
    Attached(Rc<RefCell<Attached>>),
}

/// What a command runs with, besides the session.
struct Run<'a> {
    out: &'a mut dyn Report,
    budget: &'a Budget,
    /// What file names are relative to.
    folder: &'a Path,
}

impl Session {
    pub fn execute(&mut self, command: Command, folder: &Path, out: &mut dyn Report) -> Result<()> {
        // These two are set while a question is prepared, before its outcome is known.
        let before = (self.state.query.clone(), self.state.last_pair.clone());
        let budget = self.state.settings.limits.budget();
        let outcome = self.dispatch(
            command,
            &mut Run {
                out,
                budget: &budget,
                folder,
            },
        );
        for slot in self.state.graphs.values() {
            if let Slot::Attached(attached) = slot {
                attached.borrow_mut().store.end_command();
            }
        }
        if let Err(error) = &outcome {
            (self.state.query, self.state.last_pair) = before;
            if error.kind() == ErrorKind::Memory {
                self.cache.clear();
            }
        }
        outcome
    }

    fn dispatch(&mut self, command: Command, run: &mut Run<'_>) -> Result<()> {
        let words = |limit: Option<usize>| limit.unwrap_or(DEFAULT_WORDS);
        match command {
            Command::Load {
                file,
                name,
                options,
            } => self.load(&file, name.as_ref(), &options, run),
            Command::Edge { names, weight } => self.add_edge(&names, weight, run),
            Command::Remove { names, weight } => self.remove_edge(&names, weight, run),
            Command::New { name, from } => self.new_graph(&name, from.as_ref(), run),
            Command::Use(name) => self.use_graph(&name, run),
            Command::Drop(name) => self.drop_graph(&name, run),
            Command::Save(file) => self.save(&file, run),
            Command::Attach {
                protocol,
                url,
                name,
                options,
            } => self.attach(&protocol, &url, name.as_ref(), &options, run),
            Command::Graphs => self.list_graphs(run),
            Command::Info => self.info(run),
            Command::Labels { limit } => self.list_labels(limit, run),
            Command::Nodes { containing, limit } => {
                self.list_nodes(containing.as_ref(), limit, run)
            }
            Command::Edges { node, limit } => self.list_edges(node.as_ref(), limit, run),
            Command::Prefix(prefix) => self.prefix(prefix, run),
            Command::Semiring(semiring) => self.semiring(semiring, run),
            Command::Weights(on) => self.weights(on, run),
            Command::Let(definition) => self.define(definition, run),
            Command::Query(query) => self.query(query.as_ref(), run),
            Command::Cache { clear } => self.cache(clear, run),
            Command::Set(setting) => self.set(setting, run),
            Command::Ans { query, ends, limit } => self.ans(query.as_ref(), &ends, limit, run),
            Command::Count { query, ends } => self.count(query.as_ref(), &ends, run),
            Command::Why { pair, limit } => self.why(pair, words(limit), run),
            Command::Weight { pair, word, span } => self.weight(pair, &word, &span, run),
            Command::Sphere { slice, pair, limit } => self.sphere(&slice, pair, words(limit), run),
            Command::Stripes { pair, limit } => self.stripes(pair, words(limit), run),
            Command::Bounded(pair) => self.bounded(pair, run),
            Command::Compare { pairs, claimed } => self.compare(*pairs, claimed, run),
            Command::AssertAnswer { pair, claimed } => self.assert_answer(pair, claimed, run),
            Command::Classes { ends, limit } => self.classes(&ends, limit, run),
            Command::Paths {
                pair,
                simple,
                limit,
            } => self.paths(pair, simple, words(limit), run),
            Command::How(pair) => self.how(pair, run),
            Command::Lineage { pair, limit } => self.lineage(pair, limit, run),
            Command::Show { subject, limit } => self.show(subject, limit, run),
            Command::Draw { subject, file } => self.draw(subject, &file, run),
            Command::Echo(text) => run
                .out
                .say(Tone::Verbatim, &text)
                .and_then(|()| run.out.field("text", text.into())),
        }
    }

    /// How many rows a table gets: what `limit` says, or on a screen what `set rows` does.
    fn row_limit(&self, limit: Option<usize>, run: &Run<'_>) -> usize {
        limit.unwrap_or(if run.out.is_on_screen() {
            self.state.settings.rows
        } else {
            usize::MAX
        })
    }
}

impl Run<'_> {
    /// Writes up to `limit` of `total` rows, and says what that leaves out.
    fn rows<'c, const N: usize>(
        &mut self,
        columns: [Column<'_>; N],
        total: usize,
        limit: usize,
        rows: impl Iterator<Item = [Cell<'c>; N]>,
    ) -> Result<()> {
        self.out.table(Some("rows"), &columns)?;
        for row in rows.take(limit) {
            self.budget.spend(16)?;
            self.out.row(&row)?;
        }
        self.out.field("total", total.into())?;
        self.left_out(total.saturating_sub(limit) as u64)
    }

    fn left_out(&mut self, rows: u64) -> Result<()> {
        if rows == 0 {
            return Ok(());
        }
        self.out.say(
            Tone::Note,
            &format!(
                "{} left out; add `limit N` or `limit all` to see more.",
                crate::support::text::counted(rows, "row")
            ),
        )
    }

    /// A file as the user named it, `~` standing for the home folder.
    fn path(&self, file: &str) -> std::path::PathBuf {
        resolve_path(self.folder, file)
    }
}

pub fn resolve_path(folder: &Path, file: &str) -> std::path::PathBuf {
    file.strip_prefix("~/")
        .and_then(|rest| Some(dirs::home_dir()?.join(rest)))
        .unwrap_or_else(|| folder.join(file))
}
