//! The commands for looking around a graph.

use super::{Cell, Column, Run, Session, Slot, Tone};
use crate::engine::graph::{Edge, LabelId, NodeId, Term};
use crate::engine::query::Expr;
use crate::shell::syntax::EndTerms;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::support::text::{bytes, grouped};

pub(super) const EDGE_COLUMNS: [Column<'static>; 4] = [
    Column::new("source"),
    Column::new("label"),
    Column::new("target"),
    Column::new("weight"),
];

impl Session {
    pub(super) fn list_graphs(&mut self, run: &mut Run<'_>) -> Result<()> {
        let mut rows = Vec::new();
        for (name, slot) in self.state.graphs.clone() {
            let (graph, is_current) = (
                self.graph(Some(&Term::exact(&name)), run.budget)?,
                self.state.current.as_ref() == Some(&name),
            );
            let kind = if let Slot::Attached(_) = slot {
                "attached"
            } else {
                "held"
            };
            let [nodes, edges, labels] =
                [graph.nodes.len(), graph.edge_count(), graph.labels.len()].map(Cell::count);
            let is_edited = self.state.ledger.is_edited(&name);
            rows.push([
                Cell::text(name),
                nodes,
                edges,
                labels,
                Cell::text(kind),
                Cell::rich(if is_current { "✓" } else { "" }, is_current),
                Cell::text(if is_edited { "*" } else { "" }),
            ]);
        }
        if rows.is_empty() {
            run.out.say(
                Tone::Note,
                "There is no graph yet; `load FILE` reads one, and `edge a r b` starts one.",
            )?;
        }

        // The marks are a column for people and a list for JSON, so that CSV keeps its columns.
        let edited: Vec<&str> = self.state.ledger.edited().collect();
        let marks = Column {
            key: None,
            heading: if edited.is_empty() {
                None
            } else {
                Some("edited")
            },
        };
        let columns = [
            Column::new("graph"),
            Column::new("nodes"),
            Column::new("edges"),
            Column::new("labels"),
            Column::new("kind"),
            Column::new("current"),
            marks,
        ];
        run.rows(columns, rows.len(), usize::MAX, rows.into_iter())?;
        run.out.field("edited", edited.into())
    }

    pub(super) fn info(&mut self, run: &mut Run<'_>) -> Result<()> {
        let ((name, slot), graph) = (self.slot(None)?, self.graph(None, run.budget)?);
        run.out.fact(Column::new("graph"), Cell::text(name))?;
        let mut headings = ["nodes", "edges", "labels"];
        if let Slot::Attached(attached) = slot {
            let attached = attached.borrow();
            run.out.fact(
                Column::new("attached"),
                Cell::text(attached.store.describe()),
            )?;
            run.out.fact(
                Column::named("requests", "requests made"),
                Cell::Integer(attached.store.requests()),
            )?;
            headings = ["nodes held", "edges held", "labels held"];
        }
        for ((key, heading), count) in ["nodes", "edges", "labels"].into_iter().zip(headings).zip([
            graph.nodes.len(),
            graph.edge_count(),
            graph.labels.len(),
        ]) {
            run.out
                .fact(Column::named(key, heading), Cell::count(count))?;
        }
        let range = graph.edges().fold(None, |range: Option<(u64, u64)>, edge| {
            Some(range.map_or((edge.units, edge.units), |(least, most)| {
                (least.min(edge.units), most.max(edge.units))
            }))
        });
        if let Some(range) = range {
            let [least, most] = <[u64; 2]>::from(range)
                .map(|units| grouped(Decimal::new(units, graph.metadata.places)));
            run.out.fact(
                Column::for_people("weights"),
                Cell::text(if least == most {
                    format!("all {least}")
                } else {
                    format!("{least} to {most}")
                }),
            )?;
        }
        let each = graph.edge_bytes() as f64 / graph.edge_count().max(1) as f64;
        let size = format!(
            "{} of edges ({each:.1} bytes each) and {} of names",
            bytes(graph.edge_bytes()),
            bytes(graph.name_bytes())
        );
        run.out.fact(Column::for_people("size"), Cell::text(size))?;
        run.out.field("edge_bytes", graph.edge_bytes().into())?;
        run.out.field("name_bytes", graph.name_bytes().into())
    }

    pub(super) fn list_labels(&mut self, limit: Option<usize>, run: &mut Run<'_>) -> Result<()> {
        let graph = self.graph(None, run.budget)?;
        let (speller, mut counts) = (
            self.speller(graph.clone(), run),
            LabelId::all(graph.labels.len())
                .map(|label| (label, 0))
                .collect::<Vec<_>>(),
        );
        graph
            .edges()
            .try_for_each(|edge| run.budget.spend(1).map(|()| counts[edge.label].1 += 1))?;
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let rows = counts
            .iter()
            .map(|&(label, count)| [speller.label(label), Cell::Integer(count)]);
        run.rows(
            ["label", "edges"].map(Column::new),
            counts.len(),
            self.row_limit(limit, run),
            rows,
        )?;
        self.warn_if_attached()
    }

    pub(super) fn list_nodes(
        &mut self,
        containing: Option<&Term>,
        limit: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let graph = self.graph(None, run.budget)?;
        let (speller, wanted, mut nodes) = (
            self.speller(graph.clone(), run),
            containing.map(|term| term.text.to_lowercase()),
            Vec::new(),
        );
        for (node, name) in NodeId::all(graph.nodes.len()).zip(graph.nodes.iter()) {
            run.budget.spend(8)?;
            let has = |wanted: &String| {
                [name.into(), speller.prefixes.shorten(name)]
                    .iter()
                    .any(|name| name.to_lowercase().contains(wanted))
            };
            nodes.extend(wanted.as_ref().is_none_or(has).then_some(node));
        }
        let degrees = |node: NodeId| {
            [&graph.forward, &graph.backward].map(|edges| Cell::count(edges.rows().of(node).len()))
        };
        let rows = nodes.iter().map(|&node| {
            let [leaving, entering] = degrees(node);
            [speller.node(node), leaving, entering]
        });
        run.rows(
            [
                Column::new("node"),
                Column::named("out", "edges out"),
                Column::named("in", "edges in"),
            ],
            nodes.len(),
            self.row_limit(limit, run),
            rows,
        )?;
        run.out.say(
            Tone::Note,
            if nodes.is_empty() {
                "No node matches."
            } else {
                ""
            },
        )?;
        self.warn_if_attached()
    }

    pub(super) fn list_edges(
        &mut self,
        node: Option<&Term>,
        limit: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        if let Some(node) = node {
            let either_way = Expr::Either(vec![
                Expr::Except(Vec::new()),
                Expr::Inverse(Box::new(Expr::Except(Vec::new()))),
            ]);
            self.fetch(
                &self.slot(None)?.1,
                &either_way,
                &EndTerms {
                    source: Some(node.clone()),
                    target: None,
                },
                run.budget,
            )?;
        }
        let graph = self.graph(None, run.budget)?;
        let (speller, limit) = (self.speller(graph.clone(), run), self.row_limit(limit, run));
        let row = |edge: Edge| {
            [
                speller.node(edge.source),
                speller.label(edge.label),
                speller.node(edge.target),
                Cell::amount(graph.weight(edge)),
            ]
        };
        let Some(node) = node else {
            return run
                .rows(
                    EDGE_COLUMNS,
                    graph.edge_count(),
                    limit,
                    graph.edges().map(row),
                )
                .and_then(|()| self.warn_if_attached());
        };
        let node = graph.node(node, &speller.prefixes)?;
        let touching = || {
            graph
                .edges_from(node)
                .chain(graph.edges_to(node).filter(|edge| edge.source != node))
        };
        run.rows(EDGE_COLUMNS, touching().count(), limit, touching().map(row))
    }

    fn warn_if_attached(&mut self) -> Result<()> {
        if let (_, Slot::Attached(_)) = self.slot(None)? {
            self.warnings.push(
                "this graph is attached, so only what has been fetched so far is listed".into(),
            );
        }
        Ok(())
    }
}
