//! The commands that set or show how later ones behave.

use std::sync::Arc;

use super::{Cell, Column, Run, Session, Slot, Tone};
use crate::engine::algebra::Semiring;
use crate::engine::graph::Term;
use crate::engine::query::{CompiledQuery, Expr};
use crate::shell::syntax::{Setting, Style};
use crate::support::budget::Limits;
use crate::support::error::Result;
use crate::support::text::bytes;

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

impl Settings {
    pub(super) fn cache_limit(&self) -> usize {
        self.limits.memory / 4
    }
}

fn on_or_off(on: bool) -> Cell<'static> {
    Cell::rich(if on { "on" } else { "off" }, on)
}

impl Session {
    pub(super) fn semiring(&mut self, chosen: Option<Semiring>, run: &mut Run<'_>) -> Result<()> {
        self.state.semiring = chosen.unwrap_or(self.state.semiring);
        let semiring = self.state.semiring;
        run.out.say(
            if chosen.is_some() {
                Tone::Echo
            } else {
                Tone::Verbatim
            },
            &format!("{semiring}: a pair's weight is {}.", semiring.meaning()),
        )?;
        run.out.field("semiring", semiring.name().into())
    }

    pub(super) fn weights(&mut self, on: Option<bool>, run: &mut Run<'_>) -> Result<()> {
        self.state.weights_off = on.map_or(self.state.weights_off, |on| !on);
        let text = if self.state.weights_off {
            "Weights are off: every edge weighs 1."
        } else {
            "Weights are on."
        };
        run.out.say(
            if on.is_some() {
                Tone::Echo
            } else {
                Tone::Verbatim
            },
            text,
        )?;
        run.out.field("weights", (!self.state.weights_off).into())
    }

    pub(super) fn prefix(
        &mut self,
        prefix: Option<(String, String)>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        if let Some((name, iri)) = prefix {
            self.state.prefixes.insert(&name, &iri);
            return run
                .out
                .field("prefix", name.into())
                .and_then(|()| run.out.field("iri", iri.into()));
        }
        let prefixes = self.prefixes(
            &self
                .slot(None)
                .ok()
                .and_then(|(_, slot)| slot.last_indexed())
                .unwrap_or_default(),
        );
        let rows = prefixes
            .iter()
            .map(|(name, iri)| [Cell::rich(format!("{name}:"), name), Cell::text(iri)]);
        run.rows(
            [Column::new("prefix"), Column::named("iri", "IRI")],
            prefixes.iter().count(),
            usize::MAX,
            rows,
        )
    }

    pub(super) fn define(
        &mut self,
        definition: Option<(Term, Expr)>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let Some((name, query)) = definition else {
            let rows = self
                .state
                .definitions
                .iter()
                .map(|(name, query)| [Cell::text(name), Cell::text(query.to_string())]);
            return run.rows(
                ["name", "query"].map(Column::new),
                self.state.definitions.len(),
                usize::MAX,
                rows,
            );
        };
        let query = self.expanded(&query)?.without_places()?;
        if self
            .slot(None)
            .ok()
            .and_then(|(_, slot)| slot.last_indexed())
            .is_some_and(|graph| graph.labels.find(&name.text).is_some())
        {
            self.warnings.push(format!(
                "`{0}` is also a label; write \"{0}\" for that",
                name.text
            ));
        }
        run.out.field("name", name.text.as_str().into())?;
        self.state.definitions.insert(name.text, Arc::new(query));
        Ok(())
    }

    pub(super) fn query(&mut self, query: Option<&Expr>, run: &mut Run<'_>) -> Result<()> {
        if let Some(query) = query {
            let query = self.expanded(query)?;
            if let Ok((_, Slot::Held(_))) = self.slot(None) {
                let graph = self.graph(None, run.budget)?;
                let speller = self.speller(graph, run);
                self.warn_of_labels(
                    &CompiledQuery::new(
                        &query,
                        &speller.graph,
                        &speller.prefixes,
                        false,
                        run.budget,
                    )?
                    .unknown,
                    &speller,
                );
            }
            self.state.query = Some(Arc::new(query.without_places()?));
        }
        let text = self.current_query()?.to_string();
        if query.is_none() {
            run.out.say(Tone::Verbatim, &text)?;
        }
        run.out.field("query", text.into())
    }

    pub(super) fn cache(&mut self, clear: bool, run: &mut Run<'_>) -> Result<()> {
        let column = |key: &'static str| {
            if clear {
                Column::for_programs(key)
            } else {
                Column::new(key)
            }
        };
        if clear {
            self.cache.clear();
            for slot in self.state.graphs.values() {
                if let Slot::Attached(attached) = slot {
                    attached.borrow_mut().forget();
                }
            }
            run.out.say(Tone::Echo, "The cache is empty.")?;
        }
        let limit = self.state.settings.cache_limit();
        run.out
            .fact(column("products"), Cell::count(self.cache.len()))?;
        run.out.fact(
            column("size"),
            Cell::rich(
                format!("{} of at most {}", bytes(self.cache.bytes), bytes(limit)),
                self.cache.bytes,
            ),
        )?;
        run.out
            .fact(column("hits"), Cell::Integer(self.cache.hits))?;
        run.out
            .fact(column("misses"), Cell::Integer(self.cache.misses))
    }

    pub(super) fn set(&mut self, setting: Option<Setting>, run: &mut Run<'_>) -> Result<()> {
        let settings = &mut self.state.settings;
        match setting {
            Some(Setting::Format(style)) => settings.style = style,
            Some(Setting::Rows(rows)) => settings.rows = rows,
            Some(Setting::Timing(timing)) => settings.timing = timing,
            Some(Setting::Budget(timeout)) => settings.limits.timeout = timeout,
            Some(Setting::Memory(memory)) => {
                settings.limits.memory = memory;
                self.cache.shrink_to(settings.cache_limit());
            }
            None => {
                let (seconds, memory) = (
                    settings.limits.timeout.as_secs_f64(),
                    settings.limits.memory,
                );
                let rows = if settings.rows == usize::MAX {
                    Cell::rich("all", ())
                } else {
                    Cell::count(settings.rows)
                };
                run.out
                    .fact(Column::new("format"), Cell::text(settings.style.name()))?;
                run.out.fact(Column::new("rows"), rows)?;
                run.out
                    .fact(Column::new("timing"), on_or_off(settings.timing))?;
                run.out.fact(
                    Column::new("budget"),
                    Cell::rich(format!("{seconds} s"), seconds),
                )?;
                run.out
                    .fact(Column::new("memory"), Cell::rich(bytes(memory), memory))?;
            }
        }
        Ok(())
    }
}
