//! The commands that set or show how later ones behave.

use super::{Session, Slot};
use crate::library::{Cache, Expr, Limits, Semiring, Term};
use crate::shell::present::Page;
use crate::shell::present::settings::{self as present, Occasion};
use crate::shell::syntax::{Setting, Style};
use crate::support::error::Result;

/// What `set` changes.
#[derive(Debug, Clone)]
pub struct Settings {
    pub style: Style,
    /// The most rows of a table on a screen.
    pub rows: usize,
    pub timing: bool,
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            style: Style::Table,
            rows: 30,
            timing: false,
            limits: Limits::default(),
        }
    }
}

impl Session {
    pub(super) fn semiring(&mut self, chosen: Option<Semiring>, page: &mut Page<'_>) -> Result<()> {
        if let Some(semiring) = chosen {
            self.state.semiring = semiring;
        }
        present::semiring(self.state.semiring, Occasion::of(chosen), page)
    }

    pub(super) fn weights(&mut self, on: Option<bool>, page: &mut Page<'_>) -> Result<()> {
        if let Some(on) = on {
            self.state.weights_off = !on;
        }
        present::weights(!self.state.weights_off, Occasion::of(on), page)
    }

    pub(super) fn prefix(
        &mut self,
        declaration: Option<(String, String)>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let Some((name, iri)) = declaration else {
            let spelling = self.state.last_indexed().spelling(&self.context(page));
            return present::prefixes(&spelling.prefixes, page);
        };
        self.state.prefixes.insert(&name, &iri);
        present::prefix(&name, &iri, page)
    }

    pub(super) fn define(
        &mut self,
        definition: Option<(Term, Expr)>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let Some((name, query)) = definition else {
            return present::definitions(&self.state.definitions, page);
        };
        self.state.definitions.define(&name.text, &query)?;
        let hides_label = self.state.last_indexed().has_label(&name.text);
        present::definition(&name.text, hides_label, page)
    }

    pub(super) fn query(&mut self, typed: Option<&Expr>, page: &mut Page<'_>) -> Result<()> {
        let query = self.state.adopt_query(typed)?;
        if typed.is_some()
            && let Some(Slot::Held(_)) = self.state.current_slot()
        {
            let graph = self.graph(&self.state.graph_name(None)?)?;
            page.warn(graph.check_expanded(&query, &self.context(page))?);
        }
        present::query(&query.to_string(), Occasion::of(typed), page)
    }

    pub(super) fn show_cache(&self, page: &mut Page<'_>) -> Result<()> {
        let capacity = Cache::capacity(&self.state.settings.limits);
        present::cache(self.cache.usage(), capacity, Occasion::Asked, page)
    }

    pub(super) fn clear_cache(&mut self, page: &mut Page<'_>) -> Result<()> {
        self.cache.clear();
        for database in self.state.databases() {
            database.forget();
        }
        let capacity = Cache::capacity(&self.state.settings.limits);
        present::cache(self.cache.usage(), capacity, Occasion::Changed, page)
    }

    pub(super) fn set(&mut self, setting: Option<Setting>, page: &mut Page<'_>) -> Result<()> {
        let settings = &mut self.state.settings;
        let Some(setting) = setting else {
            present::output(settings.style.name(), settings.rows, settings.timing, page)?;
            return present::limits(&settings.limits, page);
        };

        match setting {
            Setting::Format(style) => settings.style = style,
            Setting::Rows(rows) => settings.rows = rows,
            Setting::Timing(timing) => settings.timing = timing,
            Setting::Budget(timeout) => {
                settings.limits = settings.limits.clone().with_timeout(timeout);
            }
            Setting::Memory(bytes) => {
                settings.limits = settings.limits.clone().with_memory(bytes);
                self.cache.shrink_to(Cache::capacity(&settings.limits));
            }
        }
        Ok(())
    }
}
