//! The sets of nodes at which an automaton may move or accept.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use hashbrown::HashMap;

use crate::engine::graph::{NodeId, NodeSet};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::text::clipped;

/// Combining guards could double their descriptions again and again.
const MAX_TEXT_CHARS: usize = 200;

/// The nodes that pass some tests, or with no test all nodes. A clone is cheap.
///
/// Guards with the same nodes are equal, however they are described. One displays as a test
/// without its square brackets.
#[derive(Debug, Clone, Default)]
pub struct Guard(Option<Arc<Passing>>);

#[derive(Debug)]
struct Passing {
    nodes: NodeSet,
    /// A hash of the nodes, so that they are read once however often the guard is a key.
    digest: u64,
    text: String,
}

impl Guard {
    /// No test.
    pub const OPEN: Self = Self(None);

    /// Admits these nodes, which the test written as `text` picks.
    pub fn new(nodes: NodeSet, text: &str) -> Self {
        let digest = BuildHasherDefault::<DefaultHasher>::default().hash_one(&nodes);
        Self(Some(Arc::new(Passing {
            nodes,
            digest,
            text: clipped(text, MAX_TEXT_CHARS).into(),
        })))
    }

    /// Whether `node` passes.
    #[inline(always)]
    pub fn admits(&self, node: NodeId) -> bool {
        match &self.0 {
            Some(passing) => passing.nodes.contains(node),
            None => true,
        }
    }

    /// Whether there is no test.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.0.is_none()
    }

    /// The nodes that pass; `None` if there is no test.
    #[inline]
    pub fn nodes(&self) -> Option<&NodeSet> {
        self.0.as_deref().map(|passing| &passing.nodes)
    }

    /// About how many steps it takes to combine this guard with another.
    pub(super) fn cost(&self) -> usize {
        1 + self.size() / 16
    }

    /// How many bytes its nodes take.
    pub fn size(&self) -> usize {
        self.nodes().map_or(0, |nodes| nodes.node_count() / 8)
    }

    /// Admits the nodes that both admit.
    fn and(&self, other: &Self) -> Self {
        let (Some(ours), Some(theirs)) = (self.nodes(), other.nodes()) else {
            return if self.is_open() { other } else { self }.clone();
        };
        let mut nodes = ours.clone();
        nodes.intersect_with(theirs);

        let text = format!("{} and {}", self.operand(" or "), other.operand(" or "));
        self.combined(other, nodes, &text)
    }

    /// Admits the nodes that either admits.
    pub(super) fn or(&self, other: &Self) -> Self {
        let (Some(ours), Some(theirs)) = (self.nodes(), other.nodes()) else {
            return Self::OPEN;
        };
        let mut nodes = ours.clone();
        nodes.union_with(theirs);
        self.combined(other, nodes, &format!("{self} or {other}"))
    }

    /// Admits the other nodes; `None` if there is no test.
    pub(super) fn negated(&self) -> Option<Self> {
        let nodes = self.nodes()?.clone().complement();
        Some(Self::new(nodes, &format!("not {}", self.operand(" "))))
    }

    /// Whether no node passes.
    pub(super) fn is_shut(&self) -> bool {
        self.nodes().is_some_and(NodeSet::is_empty)
    }

    /// Whether some node may pass both.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        match (self.nodes(), other.nodes()) {
            (Some(ours), Some(theirs)) => ours.overlaps(theirs),
            _ => true,
        }
    }

    /// One of the two if it has just these nodes, which saves memory and keeps the text short.
    fn combined(&self, other: &Self, nodes: NodeSet, text: &str) -> Self {
        let mut operands = [self, other].into_iter();
        match operands.find(|guard| guard.nodes() == Some(&nodes)) {
            Some(guard) => guard.clone(),
            None => Self::new(nodes, text),
        }
    }

    /// The text, in brackets if it holds `looser`, which would otherwise pull it apart.
    fn operand(&self, looser: &str) -> String {
        let text = self.to_string();
        if text.contains(looser) {
            format!("({text})")
        } else {
            text
        }
    }

    fn digest(&self) -> Option<u64> {
        self.0.as_ref().map(|passing| passing.digest)
    }
}

/// Combines guards within a budget, and each two only once.
pub(super) struct Combiner<'a> {
    budget: &'a Budget,
    intersections: HashMap<[Guard; 2], Guard>,
    unions: HashMap<[Guard; 2], Guard>,
}

impl<'a> Combiner<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            intersections: HashMap::new(),
            unions: HashMap::new(),
        }
    }

    /// Admits the nodes that both admit.
    pub fn and(&mut self, a: &Guard, b: &Guard) -> Result<Guard> {
        combine(Guard::and, [a, b], &mut self.intersections, self.budget)
    }

    /// Admits the nodes that either admits.
    pub fn or(&mut self, a: &Guard, b: &Guard) -> Result<Guard> {
        combine(Guard::or, [a, b], &mut self.unions, self.budget)
    }

    /// Lets `known` admit the nodes of `more` too, where `None` admits none. False if it did.
    pub fn widen(&mut self, known: &mut Option<Guard>, more: &Guard) -> Result<bool> {
        let wider = match known {
            Some(known) => self.or(known, more)?,
            None => more.clone(),
        };
        let has_grown = known.as_ref() != Some(&wider);
        *known = Some(wider);
        Ok(has_grown)
    }
}

fn combine(
    operation: fn(&Guard, &Guard) -> Guard,
    [a, b]: [&Guard; 2],
    known: &mut HashMap<[Guard; 2], Guard>,
    budget: &Budget,
) -> Result<Guard> {
    if a.is_open() || b.is_open() {
        return Ok(operation(a, b));
    }
    let operands = [a.clone(), b.clone()];
    if let Some(result) = known.get(&operands) {
        return Ok(result.clone());
    }

    budget.spend(64 + a.cost())?;
    let result = operation(a, b);
    known.insert(operands, result.clone());
    Ok(result)
}

impl fmt::Display for Guard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_ref().map_or("", |passing| &passing.text))
    }
}

impl Ord for Guard {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Some(ours), Some(theirs)) if Arc::ptr_eq(ours, theirs) => Ordering::Equal,
            _ => (self.digest(), self.nodes()).cmp(&(other.digest(), other.nodes())),
        }
    }
}

impl PartialOrd for Guard {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Guard {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Guard {}

impl Hash for Guard {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest().hash(state);
    }
}
