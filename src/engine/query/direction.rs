//! The two ways to follow an edge or to read a query.

/// Along an edge or against it; through a query as written or as its inverse.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// Forward first, as letters sort.
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn is_backward(self) -> bool {
        self == Self::Backward
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}
