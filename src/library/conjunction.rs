//! Patterns that share variables, as they are typed or built.

use std::str::FromStr;

use nom::character::complete::anychar;

use super::parse::tokens::{label, node};
use super::parse::{self, Cursor, KEYWORDS};
use super::{Expr, NodeTerms, Nodes, Term, parse_query};
use crate::engine::join::MAX_PATTERNS;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, is_label_char, suggestion};

/// The words that end the query of a pattern, besides those that end any query.
pub(crate) const JOIN_KEYWORDS: [&str; 3] = ["and", "return", "with"];

/// Path queries whose ends share variables. It belongs to no graph.
///
/// ```
/// use rpq::{Conjunction, End, Nodes};
///
/// let typed: Conjunction = "road+ from a to ?x and rail from ?x return ?x".parse()?;
///
/// let x = End::variable("?x")?;
/// let built = Conjunction::new("road+", Nodes::one("a").into(), x.clone())?
///     .and("rail", x, End::Any)?
///     .returning(["?x"])?;
/// assert_eq!(typed.variables(), built.variables());
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Conjunction {
    /// Never empty.
    pub(super) patterns: Vec<PatternTerms>,
    /// `None` returns every variable.
    returned: Option<Vec<String>>,
}

/// One end of a pattern.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum End {
    /// Any node, as when the end is left out.
    Any,
    /// The node that a variable stands for. Its name has its question mark.
    Variable(String),
    /// Any of these nodes.
    Nodes(Nodes),
}

/// A query with its ends.
#[derive(Debug, Clone)]
pub(super) struct PatternTerms {
    pub query: Expr,
    /// The source, then the target.
    pub ends: [End; 2],
}

impl End {
    /// The variable of this name, such as `?x`.
    pub fn variable(name: &str) -> Result<Self> {
        check_variable(name)?;
        Ok(Self::Variable(name.into()))
    }
}

impl From<Nodes> for End {
    fn from(nodes: Nodes) -> Self {
        Self::Nodes(nodes)
    }
}

impl Conjunction {
    /// One pattern.
    pub fn new(query: &str, source: End, target: End) -> Result<Self> {
        Self::empty().and(query, source, target)
    }

    /// Adds a pattern.
    pub fn and(mut self, query: &str, source: End, target: End) -> Result<Self> {
        self.push(PatternTerms {
            query: parse_query(query)?,
            ends: [source, target],
        })?;
        Ok(self)
    }

    /// Returns only these variables, and sums out the others.
    pub fn returning(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        self.returned = Some(Vec::new());
        for name in names {
            self.add_returned(name.as_ref())?;
        }
        Ok(self)
    }

    /// The variables that are returned: those named, or else all in the order of their first use.
    pub fn variables(&self) -> Vec<&str> {
        match &self.returned {
            Some(names) => names.iter().map(String::as_str).collect(),
            None => self.all_variables(),
        }
    }

    /// Reads `PATTERN {and PATTERN} [return ?x...]`, and stops at what cannot continue it.
    pub(crate) fn read(cursor: &mut Cursor<'_>) -> Result<Self> {
        let mut conjunction = Self::empty();
        loop {
            let start = cursor.offset();
            let pattern = pattern(cursor)?;
            let span = start..cursor.offset();
            conjunction.push(pattern).map_err(|error| error.at(&span))?;
            if !cursor.keyword("and") {
                break;
            }
        }

        if cursor.keyword("return") {
            conjunction.read_returned(cursor)?;
        }
        Ok(conjunction)
    }

    fn empty() -> Self {
        Self {
            patterns: Vec::new(),
            returned: None,
        }
    }

    fn push(&mut self, pattern: PatternTerms) -> Result<()> {
        if self.patterns.len() == MAX_PATTERNS {
            let message = format!("a join passes the limit of {MAX_PATTERNS} patterns");
            return Err(ErrorKind::Limit.error(message));
        }
        for end in &pattern.ends {
            if let End::Variable(name) = end {
                check_variable(name)?;
            }
        }
        self.patterns.push(pattern);
        Ok(())
    }

    fn read_returned(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        loop {
            let Some(name) = variable(cursor)? else {
                return Err(cursor.expected("a variable such as ?x"));
            };
            let added = self.add_returned(&name.text);
            added.map_err(|error| error.at(&name.span))?;
            if !cursor.mark(',') && !cursor.rest().starts_with('?') {
                return Ok(());
            }
        }
    }

    fn add_returned(&mut self, name: &str) -> Result<()> {
        let known = self.all_variables();
        let shown = clipped(name, 80);
        if !known.contains(&name) {
            let near = suggestion(name, known.iter().copied());
            return Err(ErrorKind::Syntax.error(format!("no pattern has `{shown}`{near}")));
        }

        let returned = self.returned.get_or_insert_default();
        if returned.iter().any(|earlier| earlier == name) {
            return Err(ErrorKind::Syntax.error(format!("`{shown}` is returned twice")));
        }
        returned.push(name.into());
        Ok(())
    }

    fn all_variables(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for end in self.patterns.iter().flat_map(|pattern| &pattern.ends) {
            if let End::Variable(name) = end
                && !names.contains(&name.as_str())
            {
                names.push(name.as_str());
            }
        }
        names
    }
}

/// Reads `PATTERN {and PATTERN} [return ?x...]`, in the syntax of `grammar.md`.
impl FromStr for Conjunction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut cursor = Cursor::new(text);
        let conjunction = Self::read(&mut cursor)?;
        if !cursor.is_at_end() {
            return Err(cursor.expected("`and`, `return` or the end of the patterns"));
        }
        Ok(conjunction)
    }
}

/// `Q`, then `from END` and `to END`, each at most once and in any order.
fn pattern(cursor: &mut Cursor<'_>) -> Result<PatternTerms> {
    let query = query(cursor)?;
    let mut source = None;
    let mut target = None;
    loop {
        if source.is_none() && cursor.keyword("from") {
            source = Some(end(cursor)?);
        } else if target.is_none() && cursor.keyword("to") {
            target = Some(end(cursor)?);
        } else {
            let ends = [source, target].map(|end| end.unwrap_or(End::Any));
            return Ok(PatternTerms { query, ends });
        }
    }
}

/// A query that stops at the next keyword, which outside a join might be a label.
fn query(cursor: &mut Cursor<'_>) -> Result<Expr> {
    let start = cursor.offset();
    let stop = next_keyword(*cursor);
    if stop == start {
        return Err(cursor.expected("a query; a label spelled like a keyword is quoted"));
    }

    let mut within = cursor.up_to(stop);
    let query = parse::query(&mut within)?;
    while cursor.offset() < within.offset() {
        cursor.take(anychar);
    }
    Ok(query)
}

/// The byte of the next keyword outside quotes and tests, or else of the end.
fn next_keyword(mut cursor: Cursor<'_>) -> usize {
    while !cursor.is_at_end() {
        if cursor.rest().starts_with('[') {
            if parse::test(&mut cursor).is_err() {
                break; // Reading the query will tell what is wrong.
            }
        } else if let Some(word) = cursor.term(label) {
            let mut keywords = KEYWORDS.iter().chain(&JOIN_KEYWORDS);
            if !word.quoted && keywords.any(|keyword| word.text.eq_ignore_ascii_case(keyword)) {
                return word.span.start;
            }
        } else {
            cursor.take(anychar);
        }
    }
    cursor.text().len()
}

fn end(cursor: &mut Cursor<'_>) -> Result<End> {
    if let Some(name) = variable(cursor)? {
        return Ok(End::Variable(name.text));
    }

    let nodes = parse::nodes(cursor)?;
    if let NodeTerms::List(members) = &nodes
        && let Some(name) = members.iter().find(|name| looks_like_variable(name))
    {
        let message = "a list holds nodes, not variables; quote a name that starts with `?`";
        return Err(ErrorKind::Syntax.error(message).at(&name.span));
    }
    Ok(End::Nodes(Nodes(nodes)))
}

/// A variable, if one comes next.
fn variable(cursor: &mut Cursor<'_>) -> Result<Option<Term>> {
    let mut ahead = *cursor;
    let Some(name) = ahead.term(node).filter(looks_like_variable) else {
        return Ok(None);
    };
    check_variable(&name.text).map_err(|error| error.at(&name.span))?;
    *cursor = ahead;
    Ok(Some(name))
}

fn looks_like_variable(name: &Term) -> bool {
    !name.quoted && name.text.starts_with('?')
}

fn check_variable(name: &str) -> Result<()> {
    let word = name.strip_prefix('?').unwrap_or("");
    if word.is_empty() || !word.chars().all(is_label_char) {
        return Err(ErrorKind::Syntax.error(
            "a variable is `?` and a word, such as ?x; quote a node whose name starts with `?`",
        ));
    }
    Ok(())
}
