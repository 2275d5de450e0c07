//! What every question starts with: its graph, its query and its ends, typed or remembered.

use std::sync::Arc;

use super::{Session, SessionState};
use crate::library::{
    Context, Excerpt, Expr, Graph, NodeTerms, Pair, Question, Runs, Selection, Term,
};
use crate::shell::present::Page;
use crate::shell::syntax::{EndTerms, PairTerms};
use crate::support::error::{ErrorKind, Result};

/// Owns the graph that a command's question borrows, so that the session stays free to change.
pub(super) struct Inquiry {
    pub graph_name: String,
    ends: EndTerms,
    /// Whether the command named its graph, as the last pair then does.
    names_graph: bool,
    material: Material,
}

enum Material {
    Held {
        graph: Graph,
        query: Arc<Expr>,
        context: Context,
    },
    Fetched(Excerpt),
}

impl Inquiry {
    /// The answers with the command's ends. What there is to warn of goes on the page.
    pub fn selection(&self, runs: Runs, page: &mut Page<'_>) -> Result<Selection<'_>> {
        let question = self.question(runs)?;
        let EndTerms { source, target } = &self.ends;
        let selection = question.typed_selection(source.as_ref(), target.as_ref())?;
        page.warn(question.warnings());
        page.warn(selection.warnings());
        page.name_nodes(question.spelling());
        Ok(selection)
    }

    fn question(&self, runs: Runs) -> Result<Question<'_>> {
        match &self.material {
            Material::Held {
                graph,
                query,
                context,
            } => graph.ask_expanded(query.clone(), runs, context),
            Material::Fetched(excerpt) => excerpt.question_with(runs),
        }
    }
}

impl SessionState {
    /// The `typed` query, which becomes current, or else the current query.
    pub(super) fn adopt_query(&mut self, typed: Option<&Expr>) -> Result<Arc<Expr>> {
        let Some(typed) = typed else {
            return self.query.clone().ok_or_else(|| {
                ErrorKind::Usage.error(
                    "there is no query yet; set one with `query Q`, as in `query _+` for any path",
                )
            });
        };
        let query = self.definitions.expand(typed)?;
        self.query = Some(Arc::new(query.without_places()?));
        Ok(Arc::new(query))
    }

    /// Makes the ends of a selection the last pair, if both are fixed.
    pub(super) fn remember_pair(&mut self, inquiry: &Inquiry, selection: &Selection<'_>) {
        let (Some(source), Some(target)) = (selection.source(), selection.target()) else {
            return;
        };
        self.last_pair = Some(PairTerms {
            source: Term::exact(source),
            target: Term::exact(target),
            graph: inquiry
                .names_graph
                .then(|| Term::exact(&inquiry.graph_name)),
        });
    }
}

impl Session {
    /// An inquiry of the current graph, under the `typed` query or else the current one.
    pub(super) fn inquire(
        &mut self,
        typed: Option<&Expr>,
        ends: &EndTerms,
        page: &Page<'_>,
    ) -> Result<Inquiry> {
        self.inquire_of(None, typed, ends.clone(), page)
    }

    /// An inquiry about the `typed` pair or else the last one, under the current query.
    pub(super) fn inquire_about(
        &mut self,
        typed: Option<PairTerms>,
        page: &Page<'_>,
    ) -> Result<Inquiry> {
        let Some(pair) = typed.or_else(|| self.state.last_pair.clone()) else {
            let message = "no pair has been asked about yet; name one, as `a b` or `(a,b)`";
            return Err(ErrorKind::Usage.error(message));
        };
        let ends = EndTerms {
            source: Some(NodeTerms::One(pair.source)),
            target: Some(NodeTerms::One(pair.target)),
        };
        self.inquire_of(pair.graph.as_ref(), None, ends, page)
    }

    /// The pair of an inquiry from [`Self::inquire_about`], which becomes the last pair.
    pub(super) fn pair<'i>(
        &mut self,
        inquiry: &'i Inquiry,
        runs: Runs,
        page: &mut Page<'_>,
    ) -> Result<Pair<'i>> {
        let selection = inquiry.selection(runs, page)?;
        self.state.remember_pair(inquiry, &selection);
        selection.pair()
    }

    fn inquire_of(
        &mut self,
        graph: Option<&Term>,
        query: Option<&Expr>,
        ends: EndTerms,
        page: &Page<'_>,
    ) -> Result<Inquiry> {
        let graph_name = self.state.graph_name(graph)?;
        let query = self.state.adopt_query(query)?;
        let context = self.context(page);

        let material = match self.state.database(&graph_name) {
            Some(database) => {
                let EndTerms { source, target } = &ends;
                let excerpt =
                    database.fetch_typed(query, source.as_ref(), target.as_ref(), &context)?;
                Material::Fetched(excerpt)
            }
            None => Material::Held {
                graph: self.graph(&graph_name)?,
                query,
                context,
            },
        };
        Ok(Inquiry {
            graph_name,
            ends,
            names_graph: graph.is_some(),
            material,
        })
    }
}
