//! Where one command's result is written.

use std::fmt::Display;

use serde_json::Value;

use super::phrases::{pair_name, raise_limit, setting};
use super::twins::Twins;
use super::{Cell, Column, Report, Tone};
use crate::library::{Exhausted, Limits, Pair, Spelling};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::text::counted;

/// A [`Report`], with the warnings that go beside it and the habits that all commands share.
pub struct Page<'a> {
    /// What the command has to warn of.
    pub warnings: Vec<String>,
    /// Whether IRIs are written by their prefixes, as they are for people.
    pub short_names: bool,
    out: &'a mut dyn Report,
    /// The most rows of a table on a screen.
    screen_rows: usize,
    /// Lets a long table be cancelled.
    budget: Budget,
    twins: Twins,
}

impl<'a> Page<'a> {
    /// A page whose tables stop at `screen_rows` if `out` is a screen.
    pub fn new(out: &'a mut dyn Report, screen_rows: usize, limits: &Limits) -> Self {
        Self {
            warnings: Vec::new(),
            short_names: out.is_prose(),
            out,
            screen_rows,
            budget: limits.budget(),
            twins: Twins::default(),
        }
    }

    /// Whether people read it, so that illustrations are worth computing.
    pub fn is_prose(&self) -> bool {
        self.out.is_prose()
    }

    /// Says which graph the result's nodes are of, so that programs get their names too.
    pub fn name_nodes(&mut self, spelling: &Spelling) {
        if !self.is_prose() {
            self.twins.learn(spelling);
        }
    }

    /// Adds warnings.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = impl Display>) {
        let texts = warnings.into_iter().map(|warning| warning.to_string());
        self.warnings.extend(texts);
    }

    pub(super) fn is_on_screen(&self) -> bool {
        self.out.is_on_screen()
    }

    pub(super) fn say(&mut self, tone: Tone, text: &str) -> Result<()> {
        self.out.say(tone, text)
    }

    pub(super) fn fact(&mut self, column: Column<'_>, value: Cell<'_>) -> Result<()> {
        let Some(key) = self.twins.key(column) else {
            return self.out.fact(column, value);
        };
        let names = self.twins.cell(&value);
        let twin = Column {
            key: Some(key),
            ..column
        };
        self.out.fact(column, value)?;
        self.out.fact(twin, names)
    }

    /// A fact for programs alone.
    pub(super) fn field(&mut self, key: &'static str, value: impl Into<Value>) -> Result<()> {
        self.out.field(key, value.into())
    }

    pub(super) fn table(
        &mut self,
        key: Option<&'static str>,
        columns: &[Column<'_>],
    ) -> Result<()> {
        self.out.table(key, &self.twins.columns(columns))
    }

    #[inline]
    pub(super) fn row(&mut self, cells: &[Cell<'_>]) -> Result<()> {
        self.budget.spend(16)?;
        if self.twins.are_none() {
            self.out.row(cells)
        } else {
            self.out.row(&self.twins.row(cells))
        }
    }

    /// A row that took work in proportion to `length`, such as that of a path.
    pub(super) fn long_row(&mut self, cells: &[Cell<'_>], length: usize) -> Result<()> {
        self.budget.spend(8 * length)?;
        self.row(cells)
    }

    /// How many rows a table gets: what `limit` says, or on a screen what `set rows` does.
    pub(super) fn row_limit(&self, limit: Option<usize>) -> usize {
        match limit {
            Some(limit) => limit,
            None if self.is_on_screen() => self.screen_rows,
            None => usize::MAX,
        }
    }

    /// Writes up to `limit` of `total` rows, and says what that leaves out.
    pub(super) fn rows<'c, const N: usize>(
        &mut self,
        columns: [Column<'_>; N],
        total: usize,
        limit: usize,
        rows: impl IntoIterator<Item = [Cell<'c>; N]>,
    ) -> Result<()> {
        self.table(Some("rows"), &columns)?;
        for row in rows.into_iter().take(limit) {
            self.row(&row)?;
        }
        self.close_rows(total, limit)
    }

    /// Ends a table of up to `limit` of `total` rows.
    pub(super) fn close_rows(&mut self, total: usize, limit: usize) -> Result<()> {
        self.field("total", total)?;
        self.left_out(total.saturating_sub(limit) as u64)
    }

    pub(super) fn left_out(&mut self, rows: u64) -> Result<()> {
        if rows == 0 {
            return Ok(());
        }
        let rows = counted(rows, "row");
        let note = format!("{rows} left out; add `limit N` or `limit all` to see more.");
        self.say(Tone::Note, &note)
    }

    /// The fields that every command about a pair has.
    pub(super) fn identify(&mut self, pair: &Pair<'_>) -> Result<()> {
        self.field("source", pair.source())?;
        self.field("target", pair.target())?;
        self.field("cached", pair.is_cached())?;

        let spelling = pair.question().spelling();
        if spelling.named.is_some() {
            self.field("source_name", spelling.name_of(pair.source()))?;
            self.field("target_name", spelling.name_of(pair.target()))?;
        }
        Ok(())
    }

    /// Starts a result that says `what` of a pair.
    pub(super) fn headline(&mut self, pair: &Pair<'_>, what: &str) -> Result<()> {
        self.identify(pair)?;
        let headline = format!("{} {}: {what}", pair_name(pair), setting(pair.question()));
        self.say(Tone::Headline, &headline)
    }

    /// Warns that a search stopped early, with the setting that would let it go on.
    pub(super) fn warn_of_stop(&mut self, what_happened: &str, cause: Exhausted) {
        self.warn([format!("{what_happened}; {}", raise_limit(cause))]);
    }
}
