//! What a statement asks for.

use std::ops::Range;
use std::str::FromStr;
use std::time::Duration;

use crate::library::{
    Conjunction, Decimal, Expr, LoadOptions, NodeTerms, PathFilter, Semiring, SphereKind, Term,
    Verdict,
};
use crate::support::error::{Error, ErrorKind};

/// What the session is to do; `grammar.md` has each form.
///
/// A pair that is `None` stands for the last one asked about, and a query for the current one.
/// `limit all` is `usize::MAX`.
#[derive(Debug, Clone)]
pub enum Command {
    Load {
        file: Term,
        name: Option<Term>,
        options: Box<LoadOptions>,
    },
    LoadInto {
        file: Term,
        graph: Term,
        options: Box<LoadOptions>,
    },
    Edge {
        names: [Term; 3],
        /// With whether it had to be rounded.
        weight: Option<(Decimal, bool)>,
        ways: Ways,
    },
    Remove {
        names: [Term; 3],
        weight: Option<Decimal>,
        ways: Ways,
    },
    Node {
        node: Term,
        /// Each key with a value.
        attributes: Vec<(String, String)>,
    },
    RemoveNodes {
        nodes: NodeTerms,
        /// The [`Self::Remove`] that the same text also is, as `[a or b]` is an edge from `[a`.
        edge: Option<Box<Command>>,
    },
    New {
        name: Term,
        from: Option<Term>,
    },
    Use(Term),
    Drop(Term),
    Graphs,
    Info,
    Labels {
        limit: Option<usize>,
    },
    Nodes {
        containing: Option<Term>,
        limit: Option<usize>,
    },
    Edges {
        node: Option<Term>,
        limit: Option<usize>,
    },
    Save(Term),
    Attach {
        protocol: Term,
        url: String,
        name: Option<Term>,
        options: Vec<(Term, String)>,
    },
    /// A prefix and its IRI.
    Prefix(Option<(String, String)>),
    Semiring(Option<Semiring>),
    Weights(Option<bool>),
    Let(Option<(Term, Expr)>),
    Query(Option<Expr>),
    Ans {
        query: Option<Expr>,
        ends: EndTerms,
        limit: Option<usize>,
    },
    Rank {
        query: Option<Expr>,
        ends: EndTerms,
        /// K as it was typed.
        within: Option<Term>,
        limit: Option<usize>,
    },
    Count {
        query: Option<Expr>,
        ends: EndTerms,
    },
    Match {
        conjunction: Conjunction,
        has_paths: bool,
        limit: Option<usize>,
    },
    Why {
        pair: Option<PairTerms>,
        limit: Option<usize>,
    },
    Weight {
        pair: Option<PairTerms>,
        word: Expr,
        /// Where the word was typed.
        span: Range<usize>,
    },
    Sphere {
        slice: Slice,
        pair: Option<PairTerms>,
        limit: Option<usize>,
    },
    Stripes {
        pair: Option<PairTerms>,
        limit: Option<usize>,
    },
    Bounded(Option<PairTerms>),
    /// With a verdict, it is an `assert`.
    Compare {
        pairs: Box<[PairTerms; 2]>,
        claimed: Option<Verdict>,
    },
    AssertAnswer {
        pair: Option<PairTerms>,
        claimed: bool,
    },
    Classes {
        ends: EndTerms,
        limit: Option<usize>,
    },
    Paths(PathRequest),
    How(Option<PairTerms>),
    Lineage {
        pair: Option<PairTerms>,
        limit: Option<usize>,
    },
    Show {
        subject: Subject,
        limit: Option<usize>,
    },
    Draw {
        subject: Subject,
        file: Term,
    },
    Cache {
        clear: bool,
    },
    Set(Option<Setting>),
    Echo(String),
}

/// A statement is for the session, or for the shell around it.
#[derive(Debug, Clone)]
pub enum Request {
    Session(Box<Command>),
    Source(Term),
    Tutorial,
    Help(Option<Term>),
    Quit,
}

/// Two nodes, in a named graph or else the current one.
#[derive(Debug, Clone)]
pub struct PairTerms {
    pub source: Term,
    pub target: Term,
    pub graph: Option<Term>,
}

/// The directions in which an edge is added or removed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ways {
    One,
    Both,
}

/// The nodes after `from` and `to`.
#[derive(Debug, Clone, Default)]
pub struct EndTerms {
    pub source: Option<NodeTerms>,
    pub target: Option<NodeTerms>,
}

/// The arguments of `paths`.
#[derive(Debug, Clone)]
pub struct PathRequest {
    pub pair: Option<PairTerms>,
    pub filter: PathFilter,
    pub limit: Option<usize>,
    /// What the line means if the pair's words, as in `trail best`, are no nodes.
    pub filter_without_pair: Option<PathFilter>,
}

/// A sphere or a stripe.
#[derive(Debug, Clone)]
pub struct Slice {
    pub kind: SphereKind,
    /// K as it was typed.
    pub typed: Term,
}

/// What `show` and `draw` can present.
#[derive(Debug, Clone)]
pub enum Subject {
    /// With a pair, its lineage is marked.
    Graph(Option<PairTerms>),
    Lineage(Option<PairTerms>),
    Query,
    Product(Option<PairTerms>),
    Sphere(Slice, Option<PairTerms>),
    Mask(u64),
    Classes(EndTerms),
}

/// A setting with its new value.
#[derive(Debug, Clone, Copy)]
pub enum Setting {
    Format(Style),
    Rows(usize),
    Timing(bool),
    Budget(Duration),
    /// In bytes.
    Memory(usize),
}

/// The form of the output.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Style {
    #[default]
    Table,
    Json,
    Csv,
    Markdown,
    Latex,
}

impl Style {
    /// In the order of the variants.
    pub const NAMES: [&str; 5] = ["table", "json", "csv", "markdown", "latex"];
    const ALL: [Self; 5] = [
        Self::Table,
        Self::Json,
        Self::Csv,
        Self::Markdown,
        Self::Latex,
    ];

    /// As `--format` and `set format` take it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

impl FromStr for Style {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL
            .into_iter()
            .find(|style| style.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| {
            ErrorKind::Syntax.error(format!("the formats are {}", Self::NAMES.join(", ")))
        })
    }
}
