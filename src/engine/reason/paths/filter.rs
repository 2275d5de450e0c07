//! Which paths are asked for.

/// What a path may repeat.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathKind {
    /// Every path, however often it passes a node or an edge.
    All,
    /// Those that repeat no node.
    Simple,
    /// Those that repeat no edge, whichever way they walk it.
    Trail,
}

impl PathKind {
    /// The paths of this kind, each sequence of nodes once.
    pub fn distinct(self) -> PathFilter {
        PathFilter::from(self).distinct()
    }

    /// The paths of this kind that tie with the first.
    pub fn best(self) -> PathFilter {
        PathFilter::from(self).best()
    }
}

/// A [`PathKind`] and further conditions, as in `PathKind::Simple.distinct().best()`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PathFilter {
    /// What a path may repeat.
    pub kind: PathKind,
    /// Whether only the first path is given of those that pass the same nodes in the same order.
    pub distinct: bool,
    /// Whether only those are given that tie with the first: in weight where paths are listed by
    /// weight, and otherwise in length.
    pub best: bool,
}

impl PathFilter {
    /// Also gives each sequence of nodes once.
    #[must_use]
    pub fn distinct(mut self) -> Self {
        self.distinct = true;
        self
    }

    /// Also keeps only the paths that tie with the first.
    #[must_use]
    pub fn best(mut self) -> Self {
        self.best = true;
        self
    }
}

impl From<PathKind> for PathFilter {
    fn from(kind: PathKind) -> Self {
        Self {
            kind,
            distinct: false,
            best: false,
        }
    }
}
