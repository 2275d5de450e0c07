//! `show` and `draw`.

use std::path::Path;

use super::questions::sphere_of;
use super::{Session, resolve_path};
use crate::library::{Graph, Runs, Term, write_atomically};
use crate::shell::picture::Picture;
use crate::shell::present::Page;
use crate::shell::present::automata::Figure;
use crate::shell::present::pictures::{self, NARROW_QUERY, NARROW_SPHERE};
use crate::shell::syntax::{PairTerms, Subject};
use crate::support::error::Result;

impl Session {
    pub(super) fn show(
        &mut self,
        subject: Subject,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        match subject {
            Subject::Graph(None) => self.list_edges(limit, page),
            Subject::Graph(pair) | Subject::Lineage(pair) => self.lineage(pair, limit, page),
            Subject::Classes(ends) => self.classes(&ends, limit, page),
            Subject::Query => self
                .query_figure(&Graph::default(), page)?
                .show(limit, page),
            Subject::Product(pair) => {
                let inquiry = self.inquire_about(pair, page)?;
                let pair = self.pair(&inquiry, Runs::Any, page)?;
                Figure::of_product(&pair).show(limit, page)
            }
            Subject::Sphere(slice, pair) => {
                let inquiry = self.inquire_about(pair, page)?;
                let pair = self.pair(&inquiry, Runs::Any, page)?;
                Figure::of_sphere(&sphere_of(&pair, &slice)?)?.show(limit, page)
            }
            Subject::Mask(k) => Figure::of_mask(k)?.show(limit, page),
        }
    }

    pub(super) fn draw(
        &mut self,
        subject: Subject,
        file: &Term,
        folder: &Path,
        page: &mut Page<'_>,
    ) -> Result<()> {
        // A picture is for people, whatever the format of the output.
        page.short_names = true;
        let picture = self.picture(subject, page)?;
        let text = if file.text.to_lowercase().ends_with(".svg") {
            picture.to_svg()
        } else {
            picture.to_dot()
        };

        let path = resolve_path(folder, &file.text);
        write_atomically(&path, |out| Ok(out.write_all(text.as_bytes())?))
            .map_err(|error| error.at(&file.span))?;
        pictures::drawn(&file.text, &picture, page)
    }

    fn picture(&mut self, subject: Subject, page: &mut Page<'_>) -> Result<Picture> {
        match subject {
            Subject::Graph(pair) => self.graph_picture(pair, page),
            Subject::Lineage(pair) => {
                let inquiry = self.inquire_about(pair, page)?;
                pictures::lineage(&self.pair(&inquiry, Runs::Any, page)?)
            }
            Subject::Classes(ends) => {
                let inquiry = self.inquire(None, &ends, page)?;
                let selection = inquiry.selection(Runs::Any, page)?;
                pictures::classes(&selection, &selection.classes()?, page)
            }
            Subject::Query => {
                pictures::automaton(&self.query_figure(&Graph::default(), page)?, NARROW_QUERY)
            }
            Subject::Product(pair) => {
                let inquiry = self.inquire_about(pair, page)?;
                let pair = self.pair(&inquiry, Runs::Any, page)?;
                pictures::automaton(&Figure::of_product(&pair), NARROW_QUERY)
            }
            Subject::Sphere(slice, pair) => {
                let inquiry = self.inquire_about(pair, page)?;
                let sphere = sphere_of(&self.pair(&inquiry, Runs::Any, page)?, &slice)?;
                pictures::automaton(&Figure::of_sphere(&sphere)?, NARROW_SPHERE)
            }
            Subject::Mask(k) => {
                pictures::check_mask(k)?;
                pictures::automaton(&Figure::of_mask(k)?, NARROW_SPHERE)
            }
        }
    }

    fn graph_picture(&mut self, pair: Option<PairTerms>, page: &mut Page<'_>) -> Result<Picture> {
        let typed = pair.as_ref().and_then(|pair| pair.graph.as_ref());
        let treated = "drawn whole; `draw lineage PAIR FILE` draws a part";
        let name = self.state.held_name(typed, treated)?;
        let graph = self.graph(&name)?;
        let spelling = graph.spelling(&self.context(page));
        pictures::check_graph(&graph)?;

        if pair.is_none() {
            return pictures::graph(&name, &graph, &spelling, None);
        }
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::Any, page)?;
        pictures::graph(&name, &graph, &spelling, Some(&pair))
    }

    /// The current query's automaton. On an `empty` graph, it names labels as the query does.
    fn query_figure<'g>(&mut self, empty: &'g Graph, page: &Page<'_>) -> Result<Figure<'g>> {
        let query = self.state.adopt_query(None)?;
        let question = empty.ask_expanded(query, Runs::Any, &self.context(page))?;
        Ok(Figure::of_query(&question))
    }
}
