//! The command that joins path queries.

use super::Session;
use crate::library::Conjunction;
use crate::shell::present::{self, Page};
use crate::support::error::{ErrorKind, Result};

impl Session {
    pub(super) fn join(
        &mut self,
        conjunction: &Conjunction,
        has_paths: bool,
        limit: Option<usize>,
        page: &mut Page<'_>,
    ) -> Result<()> {
        let name = self.state.graph_name(None)?;
        if self.state.database(&name).is_some() {
            return Err(ErrorKind::Usage.error(
                "`match` does not work on an attached graph, whose edges stay in their database; \
                 ask each pattern with `ans`, or `load` the edges from a file",
            ));
        }

        let graph = self.graph(&name)?;
        let mut join = graph.join_with(conjunction, &self.context(page))?;
        if has_paths {
            join = join.with_paths();
        }
        page.warn(join.warnings());
        present::joins::list(&join, limit, page)
    }
}
