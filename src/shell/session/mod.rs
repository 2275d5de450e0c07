//! The graphs, settings and cache of one sitting, and the running of commands on them.
//!
//! A command looks its arguments up here, asks the library, and hands the result to a presenter.
//! Nothing here prints or reads the terminal, and a command that fails leaves the state as it was.

mod contents;
mod dispatch;
mod edits;
mod figures;
mod graphs;
mod inquiry;
mod joins;
mod ledger;
mod questions;
mod settings;
mod slots;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
pub use ledger::{Ledger, Loss, UnreadContent};
pub use settings::Settings;
pub use slots::Slot;

use crate::library::{Cache, Context, Definitions, Expr, Prefixes, Semiring};
use crate::shell::present::{Page, Report};
use crate::shell::syntax::{Command, PairTerms};
use crate::support::error::{ErrorKind, Result};

/// One sitting with the shell.
#[derive(Default)]
pub struct Session {
    pub state: SessionState,
    /// What the last command has to warn of; the shell takes them.
    pub warnings: Vec<String>,
    cache: Cache,
}

/// Everything that commands change. A copy is cheap, since it shares the graphs.
#[derive(Clone, Default)]
pub struct SessionState {
    pub graphs: IndexMap<String, Slot>,
    pub current: Option<String>,
    pub ledger: Ledger,
    pub semiring: Semiring,
    pub weights_off: bool,
    pub definitions: Definitions,
    pub prefixes: Prefixes,
    pub settings: Settings,
    query: Option<Arc<Expr>>,
    last_pair: Option<PairTerms>,
}

impl Session {
    /// Runs a command whose file names are relative to `folder`.
    pub fn execute(&mut self, command: Command, folder: &Path, out: &mut dyn Report) -> Result<()> {
        // These two are set while a question is prepared, before its outcome is known.
        let query = self.state.query.clone();
        let last_pair = self.state.last_pair.clone();

        let settings = &self.state.settings;
        let mut page = Page::new(out, settings.rows, &settings.limits);
        let outcome = self.dispatch(command, folder, &mut page);
        self.warnings.append(&mut page.warnings);
        for database in self.state.databases() {
            database.end_snapshot();
        }

        if let Err(error) = &outcome {
            self.state.query = query;
            self.state.last_pair = last_pair;
            if error.kind() == ErrorKind::Memory {
                self.cache.clear();
            }
        }
        outcome
    }

    /// What the library is asked with, for a result that goes on `page`.
    fn context(&self, page: &Page<'_>) -> Context {
        let state = &self.state;
        Context {
            solver: state.semiring.solver(),
            weights: !state.weights_off,
            definitions: state.definitions.clone(),
            prefixes: state.prefixes.clone(),
            short_names: page.short_names,
            limits: state.settings.limits.clone(),
            cache: Some(self.cache.clone()),
        }
    }
}

/// A file as the user named it: relative to `folder`, with `~` standing for the home folder.
pub fn resolve_path(folder: &Path, file: &str) -> PathBuf {
    if let Some(rest) = file.strip_prefix("~/")
        && let Some(home) = dirs::home_dir()
    {
        return home.join(rest);
    }
    folder.join(file)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{run, session};

    #[test]
    fn a_session_goes_on_in_another_thread() {
        let mut session: Session = session("edge a r b; query r; why a b");
        let thread = std::thread::spawn(move || {
            run(&mut session, "why").unwrap();
            session.cache.usage().hits
        });
        assert_eq!(thread.join().unwrap(), 1);
    }
}
