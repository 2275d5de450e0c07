//! Keeps Neo4j's id spaces apart across the files of one graph.
//!
//! While a graph has one space, its ids stand by themselves. With a second, each has its space
//! before it, as in `Baker:2`.

use crate::engine::graph::{Builder, IdSpaces, NameInterner};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Makes room in the graph for ids of `space`, and gives what goes before them.
pub fn admit(builder: &mut Builder, space: &str, budget: &Budget) -> Result<String> {
    let prefix = format!("{space}:");
    if builder.metadata.id_spaces == IdSpaces::Unknown {
        // A graph that was saved shows its spaces only in its ids.
        let is_prefixed = builder.nodes.iter().any(|id| id.starts_with(&prefix));
        builder.metadata.id_spaces = match builder.nodes.len() {
            0 => IdSpaces::Only(space.into()),
            _ if is_prefixed => IdSpaces::Prefixed,
            _ => IdSpaces::PrefixedExcept(space.into()),
        };
    }

    match &builder.metadata.id_spaces {
        IdSpaces::Only(bare) | IdSpaces::PrefixedExcept(bare) if bare == space => Ok(String::new()),
        _ => {
            admit_several(builder, budget)?;
            Ok(prefix)
        }
    }
}

/// Makes room for ids that have their spaces before them.
pub fn admit_several(builder: &mut Builder, budget: &Budget) -> Result<()> {
    match &builder.metadata.id_spaces {
        IdSpaces::Prefixed | IdSpaces::PrefixedExcept(_) => return Ok(()),
        IdSpaces::Unknown => {}
        IdSpaces::Only(space) => {
            let mut prefixed = NameInterner::default();
            for id in builder.nodes.iter() {
                budget.spend(8)?;
                prefixed.intern(&format!("{space}:{id}"))?;
            }
            builder.nodes = prefixed;
        }
    }
    builder.metadata.id_spaces = IdSpaces::Prefixed;
    Ok(())
}

/// Makes room for ids of no space, after which the graph's own must stay as they are.
pub fn admit_spaceless(builder: &mut Builder) {
    if let IdSpaces::Only(space) = &builder.metadata.id_spaces {
        builder.metadata.id_spaces = IdSpaces::PrefixedExcept(space.clone());
    }
}
