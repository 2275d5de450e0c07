//! Which tests can be put to a graph that stays in its database: those on ids alone.
//!
//! Edges are fetched as if every node passed, and the tests then run on what was fetched.

use super::{Expr, NodeTerms, Prefixes, Term};
use crate::engine::graph::IndexedGraph;
use crate::engine::query::Test;
use crate::engine::query::node_test::ID_KEY;
use crate::io::attach::Attached;
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::clipped;

/// Fails if a test of the query needs more of a node than its id.
pub(super) fn require_fetchable(query: &Expr) -> Result<()> {
    query.tests().into_iter().try_for_each(require_only_ids)
}

/// As [`require_fetchable`], for the nodes at one end of a question about an excerpt.
pub(super) fn require_fetchable_end(nodes: &NodeTerms, excerpt: &IndexedGraph) -> Result<()> {
    match nodes {
        NodeTerms::Passing(test) => require_only_ids(test),
        NodeTerms::NameOrTest(name, Ok(test)) if excerpt.nodes.find(&name.text).is_none() => {
            require_only_ids(test)
        }
        _ => Ok(()),
    }
}

/// Looks up the nodes that one end names in the database, and gives the end if it is one node.
pub(super) fn hold_end<'a>(
    attached: &mut Attached,
    nodes: Option<&'a NodeTerms>,
    prefixes: &Prefixes,
    budget: &Budget,
) -> Result<Option<&'a Term>> {
    match nodes {
        None => {}
        Some(NodeTerms::One(name)) => {
            attached.node(name, prefixes, budget)?;
            return Ok(Some(name));
        }
        Some(NodeTerms::List(names)) => {
            for name in names {
                attached.node(name, prefixes, budget)?;
            }
        }
        Some(NodeTerms::Passing(test)) => require_only_ids(test)?,
        Some(NodeTerms::NameOrTest(name, test)) => match attached.node(name, prefixes, budget) {
            Ok(_) => return Ok(Some(name)),
            Err(error) if error.kind() != ErrorKind::Name => return Err(error),
            Err(_) => require_only_ids(test.as_ref().map_err(Error::clone)?)?,
        },
    }
    Ok(None)
}

/// Fails, naming the first part of the test that is not about ids.
fn require_only_ids(test: &Test) -> Result<()> {
    let is_on_id = |leaf: &Test| matches!(leaf, Test::Comparison { key, .. } if key.text == ID_KEY);
    let Some(leaf) = test.leaves().into_iter().find(|leaf| !is_on_id(leaf)) else {
        return Ok(());
    };
    Err(ErrorKind::Usage.error(format!(
        "the test `{}` needs a loaded graph: on an attached one, a test can only compare `id`",
        clipped(&leaf.to_string(), 80)
    )))
}
