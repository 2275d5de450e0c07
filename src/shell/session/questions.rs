//! The commands that ask the library about answers and pairs.

use std::ops::Range;

use super::Session;
use crate::library::{Expr, Pair, PathFilter, Runs, Sphere, Term, Verdict};
use crate::shell::present::comparison::Compared;
use crate::shell::present::{self, Page};
use crate::shell::syntax::{EndTerms, PairTerms, PathRequest, Slice};
use crate::support::error::{ErrorKind, Result};

/// Rankings, words, stripes and paths stop here unless `limit` says otherwise.
const DEFAULT_ROWS: usize = 10;
/// So do the stops of a non-answer.
const DEFAULT_STOPS: usize = 5;
/// The words that show why an `assert no answer` failed.
const ASSERT_WORDS: usize = 3;

impl Session {
    pub(super) fn ans(
        &mut self,
        query: Option<&Expr>,
        ends: &EndTerms,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire(query, ends, page)?;
        let selection = inquiry.selection(Runs::Any, page)?;
        self.state.remember_pair(&inquiry, &selection);
        present::answers::list(&selection, limit, page)
    }

    pub(super) fn rank(
        &mut self,
        query: Option<&Expr>,
        ends: &EndTerms,
        within: Option<&Term>,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire(query, ends, page)?;
        let selection = inquiry.selection(Runs::Any, page)?;
        self.state.remember_pair(&inquiry, &selection);

        let within = within.map(|k| k.text.as_str());
        let ranking = selection.rank(limit.unwrap_or(DEFAULT_ROWS), within)?;
        present::answers::ranking(&selection, ranking, within, page)
    }

    pub(super) fn count(
        &mut self,
        query: Option<&Expr>,
        ends: &EndTerms,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire(query, ends, page)?;
        let selection = inquiry.selection(Runs::Any, page)?;
        self.state.remember_pair(&inquiry, &selection);
        present::answers::count(selection.question(), &selection.count()?, page)
    }

    pub(super) fn classes(
        &mut self,
        ends: &EndTerms,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire(None, ends, page)?;
        let selection = inquiry.selection(Runs::Any, page)?;
        present::classes::list(&selection, &selection.classes()?, limit, page)
    }

    pub(super) fn why(
        &mut self,
        pair: Option<PairTerms>,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::Any, page)?;
        let words = limit.unwrap_or(DEFAULT_ROWS);
        let stops = limit.unwrap_or(DEFAULT_STOPS);
        explain(&pair, words, stops, page)
    }

    pub(super) fn assert_answer(
        &mut self,
        pair: Option<PairTerms>,
        claimed: bool,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::Any, page)?;

        present::reasons::is_answer(&pair, page)?;
        if pair.is_answer() == claimed {
            return present::reasons::confirmation(&pair, page);
        }
        explain(&pair, ASSERT_WORDS, DEFAULT_STOPS, page)?;
        Err(present::reasons::refutation(&pair))
    }

    pub(super) fn weight(
        &mut self,
        pair: Option<PairTerms>,
        word: &Expr,
        span: &Range<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::Any, page)?;
        present::reasons::weighing(&pair, &pair.weigh_typed(word, span)?, page)
    }

    pub(super) fn sphere(
        &mut self,
        slice: &Slice,
        pair: Option<PairTerms>,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let sphere = sphere_of(&self.pair(&inquiry, Runs::Any, page)?, slice)?;
        let reasons = sphere.reasons(limit.unwrap_or(DEFAULT_ROWS))?;
        present::reasons::sphere(&sphere, &reasons, page)
    }

    pub(super) fn stripes(
        &mut self,
        pair: Option<PairTerms>,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::Any, page)?;
        let stripes = pair.stripes(limit.unwrap_or(DEFAULT_ROWS))?;
        present::stripes::list(&pair, &stripes, page)
    }

    pub(super) fn bounded(&mut self, pair: Option<PairTerms>, page: &mut Page<'_>) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::Any, page)?;
        present::bounds::bound(&pair, &pair.bound()?, page)
    }

    pub(super) fn compare(
        &mut self,
        [left, right]: [PairTerms; 2],
        claimed: Option<Verdict>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        // The left pair goes last, so that it is the one that later commands fall back on.
        let right_inquiry = self.inquire_about(Some(right), page)?;
        let right = self.pair(&right_inquiry, Runs::Any, page)?;
        let left_inquiry = self.inquire_about(Some(left), page)?;
        let left = self.pair(&left_inquiry, Runs::Any, page)?;

        let compared = Compared {
            left: &left,
            left_graph: &left_inquiry.graph_name,
            right: &right,
            right_graph: &right_inquiry.graph_name,
            comparison: &left.compare(&right)?,
        };
        match claimed {
            Some(verdict) => compared.assert(verdict, page),
            None => compared.present(page),
        }
    }

    pub(super) fn paths(&mut self, request: PathRequest, page: &mut Page<'_>) -> Result<()> {
        let limit = request.limit.unwrap_or(DEFAULT_ROWS);
        let has_pair = request.pair.is_some();
        let listed = self.list_paths(request.pair, request.filter, limit, page);
        match (listed, request.filter_without_pair) {
            (Err(error), Some(filter)) if has_pair && error.kind() == ErrorKind::Name => {
                self.list_paths(None, filter, limit, page)
            }
            (listed, _) => listed,
        }
    }

    fn list_paths(
        &mut self,
        pair: Option<PairTerms>,
        filter: PathFilter,
        limit: usize,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::OnePerPath, page)?;
        let paths = pair.paths(filter, limit)?;
        present::provenance::paths(&pair, filter, &paths, page)
    }

    pub(super) fn how(&mut self, pair: Option<PairTerms>, page: &mut Page<'_>) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::OnePerPath, page)?;
        present::provenance::how(&pair, &pair.how()?, page)
    }

    pub(super) fn lineage(
        &mut self,
        pair: Option<PairTerms>,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let inquiry = self.inquire_about(pair, page)?;
        let pair = self.pair(&inquiry, Runs::Any, page)?;
        present::provenance::lineage(&pair, pair.lineage()?, limit, page)
    }
}

/// The sphere that a command names.
pub(super) fn sphere_of<'g>(pair: &Pair<'g>, slice: &Slice) -> Result<Sphere<'g>> {
    let sphere = pair.sphere(slice.kind, &slice.typed.text);
    sphere.map_err(|error| error.at(&slice.typed.span))
}

/// The first `words` of an answer, or the first `stops` of a pair that is none.
fn explain(pair: &Pair<'_>, words: usize, stops: usize, page: &mut Page<'_>) -> Result<()> {
    let weight = pair.weight()?;
    if pair.is_answer() {
        present::reasons::answer(pair, &weight, &pair.reasons(words)?, page)
    } else {
        present::reasons::non_answer(pair, &weight, &pair.stops(stops)?, page)
    }
}
