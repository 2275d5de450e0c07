//! `paths`, `how` and `lineage`.

use super::cells::{self, EDGE_COLUMNS};
use super::reasons::{ListingEnd, WORD_COLUMNS, count_fact};
use super::{Cell, Column, Page, Tone};
use crate::library::{LineageEdge, Pair, PathFilter, PathKind, Paths, Polynomial};
use crate::support::error::Result;
use crate::support::text::{counted, grouped};

/// The paths between a pair.
pub fn paths(
    pair: &Pair<'_>,
    filter: PathFilter,
    paths: &Paths<'_>,
    page: &mut Page<'_>,
) -> Result<()> {
    let best = if filter.best { "best " } else { "" };
    let kind = match filter.kind {
        PathKind::All => "",
        PathKind::Simple => " that repeat no node",
        PathKind::Trail => " that repeat no edge",
    };
    let distinct = if filter.distinct {
        ", each sequence of nodes once"
    } else {
        ""
    };
    headline(pair, &format!("the {best}paths{kind}{distinct}."), page)?;
    count_fact("paths", &paths.count, page)?;

    let spelling = pair.question().spelling();
    page.table(Some("rows"), &WORD_COLUMNS)?;
    for path in paths.iter() {
        let row = [
            cells::word(spelling, &path.word),
            Cell::amount(&path.weight),
            cells::path(spelling, &path.nodes),
        ];
        page.long_row(&row, path.nodes.len())?;
    }

    let end = ListingEnd {
        noun: "path",
        shown: paths.len(),
        count: &paths.count,
        stopped_by: paths.stopped_by,
    };
    end.present(page)
}

/// The provenance expression, and the edges that it names.
pub fn how(pair: &Pair<'_>, how: &Polynomial<'_>, page: &mut Page<'_>) -> Result<()> {
    let weight = pair.weight()?;
    let what = "how the edges combine, with + for a choice, · for a sequence and * for a cycle.";
    headline(pair, what, page)?;
    page.fact(Column::new("expression"), Cell::text(&how.expression))?;
    page.fact(Column::new("weight"), Cell::amount(weight))?;

    let rows = (1..).zip(&how.edges).map(|(number, edge)| {
        let [source, label, target, weight] = cells::edge(pair.question().spelling(), edge);
        [
            Cell::text(format!("e{number}")),
            source,
            label,
            target,
            weight,
        ]
    });
    let [source, label, target, weight] = EDGE_COLUMNS;
    let columns = [Column::new("edge"), source, label, target, weight];
    // Every name in the expression must be explained, so these rows are never cut.
    page.rows(columns, how.edges.len(), usize::MAX, rows)
}

/// The edges that an answer rests on. If some are left out, the critical ones come first.
pub fn lineage(
    pair: &Pair<'_>,
    mut edges: Vec<LineageEdge<'_>>,
    limit: Option<usize>,
    page: &mut Page<'_>,
) -> Result<()> {
    let limit = page.row_limit(limit);
    if edges.len() > limit {
        edges.sort_by_key(|used| !used.is_critical);
    }
    let critical = edges.iter().filter(|used| used.is_critical).count();
    let all = counted(edges.len(), "edge");
    let what = format!("it rests on {all}, {} of them critical.", grouped(critical));
    headline(pair, &what, page)?;

    let rows = edges.iter().map(|used| {
        let [source, label, target, weight] = cells::edge(pair.question().spelling(), &used.edge);
        [source, label, target, weight, cells::tick(used.is_critical)]
    });
    let [source, label, target, weight] = EDGE_COLUMNS;
    let columns = [source, label, target, weight, Column::new("critical")];
    page.rows(columns, edges.len(), limit, rows)?;

    if critical > 0 {
        page.say(
            Tone::Note,
            "Without a critical edge, the pair is no answer.",
        )?;
    }
    Ok(())
}

fn headline(pair: &Pair<'_>, what: &str, page: &mut Page<'_>) -> Result<()> {
    if pair.is_answer() {
        page.headline(pair, what)
    } else {
        page.headline(pair, "no answer; `why` shows where the paths stop.")
    }
}
