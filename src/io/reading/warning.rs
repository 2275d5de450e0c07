//! The warnings of loading and saving.

use std::fmt;

use crate::support::text::{clipped, counted};

/// A way in which a graph and its file may differ.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileWarning {
    /// The file was read in one way, but may have been meant in another.
    #[non_exhaustive]
    Ambiguous {
        /// What is in doubt, in words.
        reason: String,
        /// The other readings, the likeliest first.
        alternatives: Vec<Alternative>,
    },
    /// The text is not UTF-8 and names no encoding, so it was read as Windows-1252.
    GuessedEncoding,
    /// Weights had more than nine decimal places.
    #[non_exhaustive]
    RoundedWeights {
        /// How many.
        count: usize,
    },
    /// Weights were too small for nine decimal places, and became 0.
    #[non_exhaustive]
    RoundedToZero {
        /// How many.
        count: usize,
        /// The first, as it was written.
        example: String,
        /// The line of the first.
        line: u64,
    },
    /// One number names two nodes or labels, as `2` and `2.0` do.
    #[non_exhaustive]
    NumbersSpelledTwice {
        /// How many such pairs there are.
        count: usize,
        /// The first pair.
        example: [String; 2],
    },
    /// Two nodes or labels look the same, but Unicode spells them differently.
    #[non_exhaustive]
    NamesSpelledTwice {
        /// How many such pairs there are.
        count: usize,
        /// The first pair.
        example: [String; 2],
    },
    /// Rows had a missing value, such as R's `NA`, for an end, and gave no edge.
    #[non_exhaustive]
    MissingEnds {
        /// How many.
        count: usize,
        /// The line of the first.
        line: u64,
    },
    /// A row in the middle of a table was skipped as a header, though its names are not known.
    #[non_exhaustive]
    SkippedHeader {
        /// Its line.
        line: u64,
        /// The start of its text.
        row: String,
    },
    /// The file holds several graphs, which were merged; nodes of one id became one.
    #[non_exhaustive]
    MergedGraphs {
        /// How many.
        count: usize,
    },
    /// The graph has nodes without edges, which the saved table does not hold.
    #[non_exhaustive]
    UnsavedNodes {
        /// How many.
        count: usize,
    },
}

/// Another way to read a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alternative {
    /// The shell's `load` line for it.
    pub command: String,
    /// The first edge that it gives, as `a -road-> b, weight 2.5`.
    pub first_edge: Option<String>,
}

/// The alternatives with `or` between them.
pub fn either(alternatives: &[Alternative]) -> String {
    let texts: Vec<String> = alternatives.iter().map(Alternative::to_string).collect();
    texts.join(" or ")
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.command)?;
        match &self.first_edge {
            Some(edge) => write!(f, " (first edge: {edge})"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for FileWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ambiguous {
                reason,
                alternatives,
            } => write!(f, "{reason}; if so, use {}", either(alternatives)),
            Self::GuessedEncoding => f.write_str(
                "the file is not UTF-8, so it was read as Windows-1252; \
                 if accents look wrong, name its code page with encoding=",
            ),
            Self::RoundedWeights { count } => {
                let weights = counted(count, "weight");
                write!(f, "rounded {weights} to nine decimal places")
            }
            Self::RoundedToZero {
                count,
                example,
                line,
            } => write!(
                f,
                "rounded {} to 0, first `{}` on line {line}: a weight has nine decimal places",
                counted(count, "weight"),
                clipped(example, 40)
            ),
            Self::NumbersSpelledTwice { count, example } => {
                let [one, other] = example.each_ref().map(|name| clipped(name, 40));
                write!(
                    f,
                    "`{one}` and `{other}` are different names, so no path joins them ({} in \
                     all); write each number in one way",
                    counted(count, "such pair")
                )
            }
            Self::NamesSpelledTwice { count, example } => {
                let [one, other] = example.each_ref().map(|name| clipped(name, 40));
                write!(
                    f,
                    "`{one}` has two Unicode spellings, `{}` and `{}`, which are different names \
                     ({} in all); normalize the file to NFC, without invisible characters",
                    one.escape_default(),
                    other.escape_default(),
                    counted(count, "such pair")
                )
            }
            Self::MissingEnds { count, line } => write!(
                f,
                "{} had NA or NULL for an end and gave no edge, first on line {line}; \
                 in quotes it would be a name",
                counted(count, "row")
            ),
            Self::SkippedHeader { line, row } => write!(
                f,
                "line {line} (`{row}`) was skipped as the header of a further table, \
                 whose columns were taken to be in the same order"
            ),
            Self::MergedGraphs { count } => write!(
                f,
                "the file holds {}, which were merged; nodes with the same id became one",
                counted(count, "graph")
            ),
            Self::UnsavedNodes { count } => write!(
                f,
                "a table cannot hold the {} with no edge; a .rpqg snapshot can",
                counted(count, "node")
            ),
        }
    }
}
