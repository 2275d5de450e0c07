//! The commands for looking around a graph.

use std::sync::Arc;

use super::Session;
use crate::library::{NodeTerms, Term, parse_query};
use crate::shell::present::Page;
use crate::shell::present::contents::{self, NamedGraph};
use crate::support::error::Result;

/// The query that any edge at a node matches.
const EITHER_WAY: &str = "_|^_";

impl Session {
    pub(super) fn list_graphs(&mut self, page: &mut Page<'_>) -> Result<()> {
        let names: Vec<String> = self.state.graphs.keys().cloned().collect();
        let mut graphs = Vec::new();
        for name in names {
            graphs.push(self.named_graph(name)?);
        }
        contents::graphs(&graphs, page)
    }

    pub(super) fn info(&mut self, page: &mut Page<'_>) -> Result<()> {
        contents::info(&self.current_graph()?, page)
    }

    pub(super) fn list_labels(&mut self, limit: Option<usize>, page: &mut Page<'_>) -> Result<()> {
        let current = self.current_graph()?;
        let spelling = current.graph.spelling(&self.context(page));
        let labels = current.graph.label_uses(&self.state.settings.limits)?;

        contents::warn_if_partial(&current, page);
        contents::labels(&labels, &spelling, limit, page)
    }

    pub(super) fn list_nodes(
        &mut self,
        containing: Option<&Term>,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let current = self.current_graph()?;
        let context = self.context(page);
        let spelling = current.graph.spelling(&context);

        contents::warn_if_partial(&current, page);
        match containing {
            Some(part) => {
                let found = current.graph.nodes_containing(&part.text, &context)?;
                contents::nodes(&current.graph, found.into_iter(), &spelling, limit, page)
            }
            None => contents::nodes(
                &current.graph,
                current.graph.nodes(),
                &spelling,
                limit,
                page,
            ),
        }
    }

    pub(super) fn list_edges(&mut self, limit: Option<usize>, page: &mut Page<'_>) -> Result<()> {
        let current = self.current_graph()?;
        let graph = &current.graph;
        let spelling = graph.spelling(&self.context(page));

        contents::warn_if_partial(&current, page);
        contents::edges(graph.edges(), graph.edge_count(), &spelling, limit, page)
    }

    pub(super) fn list_edges_at(
        &mut self,
        node: &Term,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let name = self.state.graph_name(None)?;
        let context = self.context(page);
        if let Some(database) = self.state.database(&name) {
            let query = Arc::new(parse_query(EITHER_WAY)?);
            let source = NodeTerms::One(node.clone());
            let excerpt = database.fetch_typed(query, Some(&source), None, &context)?;
            page.warn(excerpt.warnings());
        }

        let graph = self.graph(&name)?;
        let spelling = graph.spelling(&context);
        let node = graph.typed_node(node, &spelling.prefixes)?;
        contents::edges(node.edges(), node.edge_count(), &spelling, limit, page)
    }

    fn current_graph(&mut self) -> Result<NamedGraph> {
        self.named_graph(self.state.graph_name(None)?)
    }

    fn named_graph(&mut self, name: String) -> Result<NamedGraph> {
        Ok(NamedGraph {
            graph: self.graph(&name)?,
            database: self.state.database(&name).cloned(),
            is_current: self.state.current.as_ref() == Some(&name),
            is_edited: self.state.ledger.is_edited(&name),
            name,
        })
    }
}
