//! Edges on their way from the thread that splits rows to the one that numbers names.

use crate::io::reading::{Amendment, Job, NewEdge, Outcome, Refusal, faulty};
use crate::support::decimal::Decimal;
use crate::support::error::{Error, ErrorKind};

/// Edges whose names have yet to be numbered.
#[derive(Debug, Default)]
pub struct EdgeBatch {
    /// The source and the target of each edge in turn.
    pub ends: TextBuffer,
    pub labels: TextBuffer,
    pub details: Vec<Details>,
    /// The nodes of rows whose other end is missing.
    pub lone_nodes: TextBuffer,
}

/// What an edge has besides its names.
#[derive(Debug, Clone, Copy)]
pub struct Details {
    pub weight: Decimal,
    pub line: u64,
    pub is_undirected: bool,
}

/// Many short texts in one allocation.
#[derive(Debug, Default)]
pub struct TextBuffer {
    joined: String,
    ends: Vec<usize>,
}

impl EdgeBatch {
    /// Numbers the names and adds the edges.
    pub fn add_to(&self, job: &mut Job<'_>) -> Outcome<()> {
        let ends = job.builder.nodes.intern_all(self.ends.iter())?;
        let labels = job.builder.labels.intern_all(self.labels.iter())?;
        let (ends, _) = ends.as_chunks();

        for ((&[source, target], label), details) in ends.iter().zip(labels).zip(&self.details) {
            let edge = NewEdge {
                source,
                label,
                target,
                weight: details.weight,
                is_undirected: details.is_undirected,
            };
            job.add(edge).map_err(|error| unfit(error, details.line))?;
        }
        for node in self.lone_nodes.iter() {
            job.builder.nodes.intern(node)?;
        }
        Ok(job.budget.check()?)
    }
}

impl TextBuffer {
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
    }

    /// Adds one text that is made of two parts.
    #[inline]
    pub fn push_after(&mut self, prefix: &str, text: &str) {
        if !prefix.is_empty() {
            self.joined.push_str(prefix);
        }
        self.push(text);
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        let mut start = 0;
        self.ends.iter().map(move |&end| {
            let text = &self.joined[start..end];
            start = end;
            text
        })
    }
}

#[cold]
fn unfit(error: Error, line: u64) -> Refusal {
    let is_weight = error.kind() == ErrorKind::Weight;
    let without_weights = is_weight.then(|| Amendment::of("weight", "none"));
    Refusal::new(faulty(line, error), without_weights)
}
