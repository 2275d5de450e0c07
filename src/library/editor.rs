//! Changing a graph: edits are noted at once, and indexed together when the graph is next read.

use std::sync::Arc;

use super::{Graph, Limits, Prefixes, Role, Term, Warning, Weight};
use crate::engine::graph::Draft;
use crate::support::decimal::Decimal;
use crate::support::error::{Error, ErrorKind, Result};

/// What each of an edge's three names stands for.
const ROLES: [Role; 3] = [Role::Node, Role::Label, Role::Node];

/// A graph under edit. The graph that it started from stays as it is, and a clone is edited apart.
///
/// ```
/// use rpq::{Graph, Limits};
///
/// let before = Graph::from_edges([("a", "r", "b", "1"), ("b", "r", "c", "1")])?;
/// let mut editor = before.edit();
/// editor.remove("a", "r", "b", None)?;
/// editor.add("a", "s", "c", "2.5")?;
/// editor.add("c", "s", "d", "1")?;
///
/// let after = editor.graph(&Limits::default())?;
/// assert_eq!((before.edge_count(), after.edge_count()), (2, 3));
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Editor(pub(super) Arc<Draft>);

/// What came of adding an edge.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Addition {
    /// False if the graph had that edge already, with that weight.
    pub is_new: bool,
    /// What there is to point out, such as a weight that was rounded.
    pub warnings: Vec<Warning>,
}

impl Graph {
    /// Starts editing a copy of this graph. Nothing is copied until the edits are indexed.
    pub fn edit(&self) -> Editor {
        Editor(Arc::new(Draft::new(self.0.clone())))
    }
}

impl Editor {
    /// Adds an edge. Names are taken exactly as written, and the weight is text such as `"2.5"`.
    pub fn add(
        &mut self,
        source: &str,
        label: &str,
        target: &str,
        weight: &str,
    ) -> Result<Addition> {
        let (weight, is_rounded) = Decimal::parse(weight)?;
        self.add_parsed([source, label, target], weight, is_rounded)
    }

    /// Removes the edges with these names, of one weight or of any, and says how many there were.
    /// Their nodes stay.
    pub fn remove(
        &mut self,
        source: &str,
        label: &str,
        target: &str,
        weight: Option<&str>,
    ) -> Result<usize> {
        let parsed = weight.map(Decimal::parse).transpose()?;
        let weight = parsed.map(|(weight, _)| weight);
        Ok(self.remove_parsed([source, label, target], weight))
    }

    /// [`Self::add`] in both directions. The edge is new if it is in either.
    pub fn add_undirected(
        &mut self,
        a: &str,
        label: &str,
        b: &str,
        weight: &str,
    ) -> Result<Addition> {
        let (weight, is_rounded) = Decimal::parse(weight)?;
        self.add_both_ways([a, label, b], weight, is_rounded)
    }

    /// [`Self::remove`] in both directions.
    pub fn remove_undirected(
        &mut self,
        a: &str,
        label: &str,
        b: &str,
        weight: Option<&str>,
    ) -> Result<usize> {
        Ok(self.remove(a, label, b, weight)? + self.remove(b, label, a, weight)?)
    }

    /// The graph with all edits made. After an edit this takes time linear in the graph's size.
    pub fn graph(&mut self, limits: &Limits) -> Result<Graph> {
        if self.has_pending_edits() {
            let indexed = self.0.index(&limits.budget())?;
            *self = Graph(Arc::new(indexed)).edit();
        }
        Ok(self.last_indexed())
    }

    /// Whether there are edits that [`Self::graph`] has yet to index.
    pub fn has_pending_edits(&self) -> bool {
        self.0.is_edited()
    }

    /// The graph without the pending edits, at no cost.
    pub(crate) fn last_indexed(&self) -> Graph {
        Graph(self.0.indexed().clone())
    }

    /// The names that only the pending edits have.
    pub(crate) fn pending_names(&self, role: Role) -> impl Iterator<Item = &str> {
        self.0.new_names(role).iter()
    }

    /// [`Self::add`] for a weight that has been read.
    pub(crate) fn add_parsed(
        &mut self,
        names: [&str; 3],
        weight: Decimal,
        is_rounded: bool,
    ) -> Result<Addition> {
        let is_new = Arc::make_mut(&mut self.0).add(names, weight)?;
        let mut warnings = Vec::new();
        if is_rounded {
            let weight = Weight::of_decimal(weight);
            warnings.push(Warning::RoundedWeight { weight });
        }
        Ok(Addition { is_new, warnings })
    }

    /// [`Self::add_undirected`] for a weight that has been read.
    pub(crate) fn add_both_ways(
        &mut self,
        [a, label, b]: [&str; 3],
        weight: Decimal,
        is_rounded: bool,
    ) -> Result<Addition> {
        // The way back has the same names and weight, so it cannot fail once this is in.
        let mut addition = self.add_parsed([a, label, b], weight, is_rounded)?;
        addition.is_new |= self.add_parsed([b, label, a], weight, is_rounded)?.is_new;
        Ok(addition)
    }

    /// [`Self::remove`] for a weight that has been read.
    pub(crate) fn remove_parsed(&mut self, names: [&str; 3], weight: Option<Decimal>) -> usize {
        Arc::make_mut(&mut self.0).remove(names, weight)
    }

    /// The names that the graph knows a typed edge by, or would if they are new.
    pub(crate) fn full_names(&self, edge: &[Term; 3], declared: &Prefixes) -> Result<[String; 3]> {
        let prefixes = self.0.indexed().metadata.prefixes.overlaid(declared);
        let [source, label, target] = edge;
        Ok([
            self.full_name(Role::Node, source, &prefixes)?,
            self.full_name(Role::Label, label, &prefixes)?,
            self.full_name(Role::Node, target, &prefixes)?,
        ])
    }

    /// The id that the graph knows a typed node by, or would if it is new.
    pub(crate) fn node_id(&self, node: &Term, declared: &Prefixes) -> Result<String> {
        let prefixes = self.0.indexed().metadata.prefixes.overlaid(declared);
        self.full_name(Role::Node, node, &prefixes)
    }

    fn full_name(&self, role: Role, term: &Term, prefixes: &Prefixes) -> Result<String> {
        Ok(match self.0.resolve(role, term, prefixes)? {
            Some(known) => known.to_owned(),
            None => term.coined(prefixes),
        })
    }
}

impl Graph {
    /// The error for a typed node that this graph lacks.
    pub(crate) fn unknown_node(&self, node: &Term, declared: &Prefixes) -> Error {
        let prefixes = self.0.metadata.prefixes.overlaid(declared);
        let message = self.0.unknown(Role::Node, node, &prefixes);
        ErrorKind::Name.error(message).at(&node.span)
    }

    /// The error for the first of a typed edge's `names` that this graph lacks, if it lacks one.
    pub(crate) fn unknown_name(
        &self,
        edge: &[Term; 3],
        names: &[String; 3],
        declared: &Prefixes,
    ) -> Option<Error> {
        let prefixes = self.0.metadata.prefixes.overlaid(declared);
        for ((role, term), name) in ROLES.into_iter().zip(edge).zip(names) {
            if self.0.names(role).find(name).is_none() {
                let message = self.0.unknown(role, term, &prefixes);
                return Some(ErrorKind::Name.error(message).at(&term.span));
            }
        }
        None
    }
}
