//! The one way into the engine: graphs, questions about them, and their results as data.
//!
//! A [`Graph`] and a [`Context`] give a [`Question`]. That narrows to a [`Selection`] of answers or
//! to one [`Pair`], and each file here adds one family of questions to one of those two.
//!
//! The shell also needs to know where in a command a name was typed. The `pub(crate)` twins of
//! public functions take such a [`Term`] where those take a `&str`.

mod answers;
mod attributes;
mod automata;
mod bounds;
mod cache;
mod classes;
mod comparison;
mod completion;
mod conjunction;
mod contents;
mod context;
mod count;
mod database;
mod editor;
mod fetchable;
mod graph;
mod joins;
mod limits;
mod node_edits;
mod nodes;
mod pair;
mod provenance;
mod question;
mod ranking;
mod reasons;
mod spelling;
mod spheres;
mod stops;
mod stripes;
mod vocabulary;
mod warning;
mod word;

pub use answers::{Answer, AnswerCount, Selection};
pub use attributes::KindUse;
pub use automata::{Arrow, AutomatonView};
pub use bounds::{Bound, Growth, WeightedWord};
pub use cache::{Cache, CacheUsage};
pub use classes::{Class, Classification};
pub use comparison::{Comparison, Containment, Counterexample, StripeComparison};
pub use conjunction::{Conjunction, End};
pub use contents::{Edge, LabelUse, Node};
pub use context::Context;
pub use count::Count;
pub use database::{Database, Excerpt};
pub use editor::{Addition, Editor};
pub use graph::Graph;
pub use joins::{Join, Match};
pub use limits::{Monitor, Progress};
pub use node_edits::{NodeChange, Removal};
pub use nodes::{Members, Nodes};
pub use pair::Pair;
pub use provenance::{LineageEdge, Path, Paths, Polynomial};
pub use question::Question;
pub use ranking::Ranking;
pub use reasons::{Explanation, Reason, Reasons, Weighing};
pub use spheres::Sphere;
pub use stops::{Stop, Stops};
pub use stripes::{Stripe, Stripes};
pub use warning::Warning;
pub use word::{DirectedLabel, Word};

pub use crate::engine::algebra::{Algebra, Domain, EdgeWeight, Scale, Weight};
pub use crate::engine::compare::Verdict;
pub use crate::engine::reason::{PathFilter, PathKind, SphereKind};
pub use crate::io::{
    Alternative, Column, ColumnUse, DecimalMark, FileFormat, FileWarning, LoadOptions, LoadReport,
};
pub use crate::semirings::Semiring;
pub use crate::support::budget::{Exhausted, Limits};
pub use crate::support::decimal::Decimal;
pub use crate::support::number::Number;

pub(crate) use completion::Start;
pub(crate) use conjunction::JOIN_KEYWORDS;
pub(crate) use context::Definitions;
pub(crate) use question::Runs;
pub(crate) use spelling::Spelling;
pub(crate) use spheres::parse_radius;
pub(crate) use vocabulary::*;
