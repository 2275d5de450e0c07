//! What the words of a query are made of.

use crate::engine::graph::LabelId;

/// A label and a direction. Letters sort by label, forwards first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(pub u32);

impl Letter {
    /// The letter of an edge with this label that is followed one way.
    #[inline]
    pub fn new(label: LabelId, backward: bool) -> Self {
        Self(label.get() << 1 | u32::from(backward))
    }

    /// The label of the edge.
    #[inline]
    pub fn label(self) -> LabelId {
        LabelId::new(self.0 >> 1)
    }

    /// Whether the edge is followed from its target to its source.
    #[inline]
    pub fn is_backward(self) -> bool {
        self.0 & 1 == 1
    }

    /// The label's text, after a `^` if the letter is a backward one.
    pub fn with_direction(self, label: &str) -> String {
        if self.is_backward() {
            format!("^{label}")
        } else {
            label.into()
        }
    }
}
