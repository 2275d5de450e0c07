//! The commands for finer provenance: `paths`, `how` and `lineage`.

use super::looking::EDGE_COLUMNS;
use super::question::{Reasons, Runs};
use super::reasons::{WORD_COLUMNS, count_fact};
use super::{Cell, Column, Run, Session, Tone};
use crate::engine::reason::{MAX_EDGES_IN_HOW, UsedEdge, lineage, paths, provenance};
use crate::shell::syntax::Pair;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{counted, grouped};

impl Reasons {
    fn edge_cells(&self, edge: &UsedEdge) -> [Cell<'_>; 4] {
        let speller = &self.question.speller;
        [
            speller.node(edge.source),
            speller.label(edge.label),
            speller.node(edge.target),
            Cell::amount(self.question.reading.edge_text(edge.units)),
        ]
    }

    fn or_no_answer<'a>(&self, what: &'a str) -> &'a str {
        if self.is_answer() {
            what
        } else {
            "no answer; `why` shows where the paths stop."
        }
    }
}

impl Session {
    pub(super) fn paths(
        &mut self,
        pair: Option<Pair>,
        simple: bool,
        limit: usize,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let reasons = self.reasons(pair, Runs::OnePerPath, run)?;
        let (speller, found) = (
            &reasons.question.speller,
            paths(&reasons.product, simple, limit, run.budget)?,
        );
        let weights = found
            .rows
            .iter()
            .map(|path| reasons.weight(path.weight.clone()))
            .collect::<Result<Vec<_>>>()?;
        reasons.headline(
            reasons.or_no_answer(if simple {
                "the paths that repeat no node."
            } else {
                "the paths."
            }),
            run,
        )?;
        count_fact("paths", &found.count, run)?;
        run.out.table(Some("rows"), &WORD_COLUMNS)?;
        for (path, weight) in found.rows.iter().zip(weights) {
            run.budget.spend(8 * path.nodes.len())?;
            run.out.row(&[
                speller.word(&path.word),
                Cell::amount(weight),
                speller.path(&path.nodes),
            ])?;
        }
        self.close_listing(&found.count, found.rows.len(), found.cut_short, "path", run)
    }

    pub(super) fn how(&mut self, pair: Option<Pair>, run: &mut Run<'_>) -> Result<()> {
        let reasons = self.reasons(pair, Runs::OnePerPath, run)?;
        let expression = provenance(&reasons.product, run.budget)?.ok_or_else(|| {
            let limit = grouped(MAX_EDGES_IN_HOW);
            ErrorKind::Limit.error(format!("the expression passes the limit of {limit} terms; narrow the query, say with {{1,2}} for +, or list the edges with `lineage`"))
        })?;
        let weight = reasons.weight(reasons.product.automaton.total(run.budget)?)?;
        reasons.headline(
            reasons.or_no_answer(
                "how the edges combine, with + for a choice, · for a sequence and * for a cycle.",
            ),
            run,
        )?;
        run.out.fact(
            Column::new("expression"),
            Cell::text(expression.to_string()),
        )?;
        run.out.fact(Column::new("weight"), Cell::amount(weight))?;
        let [source, label, target, weight] = EDGE_COLUMNS;
        let rows = (1..).zip(&expression.edges).map(|(number, edge)| {
            let [source, label, target, weight] = reasons.edge_cells(edge);
            [
                Cell::text(format!("e{number}")),
                source,
                label,
                target,
                weight,
            ]
        });
        // Every name in the expression must be explained, so these rows are never cut.
        run.rows(
            [Column::new("edge"), source, label, target, weight],
            expression.edges.len(),
            usize::MAX,
            rows,
        )
    }

    pub(super) fn lineage(
        &mut self,
        pair: Option<Pair>,
        limit: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let reasons = self.reasons(pair, Runs::Any, run)?;
        let (mut edges, limit) = (
            lineage(&reasons.product, run.budget)?,
            self.row_limit(limit, run),
        );
        let critical = edges.iter().filter(|edge| edge.1).count();
        if edges.len() > limit {
            edges.sort_by_key(|edge| !edge.1);
        }
        reasons.headline(
            reasons.or_no_answer(&format!(
                "it rests on {}, {} of them critical.",
                counted(edges.len(), "edge"),
                grouped(critical)
            )),
            run,
        )?;
        let [source, label, target, weight] = EDGE_COLUMNS;
        let rows = edges.iter().map(|(edge, is_critical)| {
            let [source, label, target, weight] = reasons.edge_cells(edge);
            [
                source,
                label,
                target,
                weight,
                Cell::rich(if *is_critical { "✓" } else { "" }, *is_critical),
            ]
        });
        run.rows(
            [source, label, target, weight, Column::new("critical")],
            edges.len(),
            limit,
            rows,
        )?;
        run.out.say(
            Tone::Note,
            if critical > 0 {
                "Without a critical edge, the pair is no answer."
            } else {
                ""
            },
        )
    }
}
