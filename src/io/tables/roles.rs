//! The four parts of an edge, and which column holds each.

use std::ops::{Index, IndexMut};

use crate::io::reading::{Column, LoadOptions};

/// A part of an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EdgePart {
    Source,
    Label,
    Target,
    Weight,
}

/// For each role, its column from 0, if it has one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Columns {
    pub source: Option<usize>,
    pub label: Option<usize>,
    pub target: Option<usize>,
    pub weight: Option<usize>,
}

/// The columns of the source and the target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct EndColumns {
    pub source: usize,
    pub target: usize,
}

impl EdgePart {
    /// In the order of a table without a header.
    pub const ALL: [Self; 4] = [Self::Source, Self::Label, Self::Target, Self::Weight];

    /// Its name as a header and as an option.
    pub fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Label => "label",
            Self::Target => "target",
            Self::Weight => "weight",
        }
    }

    /// The column that the user asked for.
    pub fn wanted(self, options: &LoadOptions) -> Option<&Column> {
        match self {
            Self::Source => options.source.as_ref(),
            Self::Label => options.label.as_ref(),
            Self::Target => options.target.as_ref(),
            Self::Weight => options.weight.as_ref(),
        }
    }
}

impl Columns {
    pub fn ends(&self) -> Option<EndColumns> {
        Some(EndColumns {
            source: self.source?,
            target: self.target?,
        })
    }

    pub fn with_ends(mut self, ends: EndColumns) -> Self {
        self.source = Some(ends.source);
        self.target = Some(ends.target);
        self
    }

    /// Whether these ends keep to whichever end is already settled.
    pub fn allow(&self, ends: EndColumns) -> bool {
        let fits = |settled: Option<usize>, column: usize| match settled {
            Some(settled) => settled == column,
            None => !self.uses(column),
        };
        fits(self.source, ends.source) && fits(self.target, ends.target)
    }

    /// Whether some role has this column.
    pub fn uses(&self, column: usize) -> bool {
        EdgePart::ALL.iter().any(|&role| self[role] == Some(column))
    }

    /// How many cells a row needs to have them all.
    pub fn needed_cells(&self) -> usize {
        let columns = EdgePart::ALL.iter().filter_map(|&role| self[role]);
        columns.max().map_or(0, |last| last + 1)
    }
}

impl EndColumns {
    pub fn new(source: usize, target: usize) -> Self {
        Self { source, target }
    }

    pub fn reversed(self) -> Self {
        Self::new(self.target, self.source)
    }

    pub fn both(self) -> [usize; 2] {
        [self.source, self.target]
    }
}

impl Index<EdgePart> for Columns {
    type Output = Option<usize>;

    fn index(&self, role: EdgePart) -> &Option<usize> {
        match role {
            EdgePart::Source => &self.source,
            EdgePart::Label => &self.label,
            EdgePart::Target => &self.target,
            EdgePart::Weight => &self.weight,
        }
    }
}

impl IndexMut<EdgePart> for Columns {
    fn index_mut(&mut self, role: EdgePart) -> &mut Option<usize> {
        match role {
            EdgePart::Source => &mut self.source,
            EdgePart::Label => &mut self.label,
            EdgePart::Target => &mut self.target,
            EdgePart::Weight => &mut self.weight,
        }
    }
}
