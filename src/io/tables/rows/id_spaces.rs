//! Neo4j's id spaces: in `:START_ID(Baker),:END_ID(Shop)`, baker 2 and shop 2 are two nodes.

use crate::io::tables::layout::Layout;

/// What is put before the names of each end: `Baker:`, or nothing.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct EndPrefixes {
    pub source: String,
    pub target: String,
}

impl EndPrefixes {
    /// The spaces that the header gives the ends.
    pub fn of(layout: &Layout) -> Self {
        let prefix = |column: usize| match layout.name(column).and_then(|name| name.id_space()) {
            Some(space) => format!("{space}:"),
            None => String::new(),
        };
        Self {
            source: prefix(layout.ends.source),
            target: prefix(layout.ends.target),
        }
    }

    /// The space that both ends are in, if there is one.
    pub fn common(&self) -> Option<&str> {
        self.source.strip_suffix(':').filter(|_| !self.differ())
    }

    /// Within one space an id is a name by itself.
    pub fn differ(&self) -> bool {
        self.source != self.target
    }
}
