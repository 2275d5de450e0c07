//! The warnings of loading and saving.

use std::fmt;
use std::path::PathBuf;

use crate::support::text::{clipped, counted, grouped, spell_node};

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
    /// A node table lists few of the graph's nodes.
    #[non_exhaustive]
    FewNodesMatched {
        /// The table's name.
        file: String,
        /// How many of the graph's nodes it lists.
        matched: usize,
        /// How many nodes the graph has.
        nodes: usize,
        /// A column that holds more of them than the one that was taken for the ids.
        better_id: Option<String>,
    },
    /// Rows of a node table have the id of an earlier row. The node has the values of them all.
    #[non_exhaustive]
    RepeatedIds {
        /// The table's name.
        file: String,
        /// How many rows.
        count: usize,
        /// The first such id.
        example: String,
        /// The line on which it comes again.
        line: u64,
    },
    /// As [`Self::GuessedEncoding`], of a node table.
    #[non_exhaustive]
    GuessedNodeEncoding {
        /// The table's name.
        file: String,
    },
    /// A column of a node table seems to hold numbers with commas, which tests compare as text.
    #[non_exhaustive]
    NumbersKeptAsText {
        /// The column's key.
        key: String,
        /// The first such number.
        example: String,
    },
    /// The ids of an added file have their id spaces before them, and the graph has none of them.
    UnsharedIdSpaces,
    /// The nodes' attributes were saved in a table of their own, beside that of the edges.
    #[non_exhaustive]
    NodesSavedBeside {
        /// The node table.
        path: PathBuf,
        /// Whether it took the place of an earlier one.
        replaces: bool,
    },
    /// The nodes' attributes were not saved, because another file is where they would go.
    #[non_exhaustive]
    UnsavedAttributes {
        /// That file.
        path: PathBuf,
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
            Self::FewNodesMatched {
                file,
                matched,
                nodes,
                better_id,
            } => {
                let nodes = counted(nodes, "node");
                write!(
                    f,
                    "{file} matches only {} of the graph's {nodes}; ",
                    grouped(matched)
                )?;
                match better_id {
                    Some(column) => write!(f, "id={} would match more", spell_node(column)),
                    None => f.write_str("its ids must be spelled as the edges spell them"),
                }
            }
            Self::RepeatedIds {
                file,
                count,
                example,
                line,
            } => write!(
                f,
                "{file} gives the id `{}` twice, again on line {line} ({} in all); \
                 such a node has the values of all its rows",
                clipped(example, 40),
                counted(count, "repeated id")
            ),
            Self::GuessedNodeEncoding { file } => write!(f, "{file}: {}", Self::GuessedEncoding),
            Self::NumbersKeptAsText { key, example } => write!(
                f,
                "`{}` has values such as `{}`, which tests compare as text; if they are numbers, \
                 add decimal=comma or decimal=point",
                clipped(key, 40),
                clipped(example, 40)
            ),
            Self::UnsharedIdSpaces => f.write_str(
                "the file's ids have their id spaces before them, and the graph has none of them; \
                 if its own ids are of one of those spaces, load this file first",
            ),
            Self::NodesSavedBeside { path, replaces } => {
                let path = path.display().to_string();
                let replacing = if *replaces {
                    ", replacing that file"
                } else {
                    ""
                };
                write!(
                    f,
                    "a table holds only edges, so the nodes and their attributes went to \
                     {path}{replacing}; add nodes={} to load them",
                    spell_node(&path)
                )
            }
            Self::UnsavedAttributes { path } => write!(
                f,
                "the nodes' attributes were not saved, because {} is another file; \
                 choose another name, or a .rpqg snapshot",
                path.display()
            ),
        }
    }
}
