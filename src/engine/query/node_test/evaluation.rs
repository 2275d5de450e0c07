//! From a test to the nodes of one graph that pass it.

use hashbrown::HashMap;

use super::{Condition, NodeTerms, Operator, Test, has, rdf};
use crate::engine::graph::{
    IndexedGraph, KIND_KEY, NAME_KEY, NodeId, NodeSet, Prefixes, Role, Term, local_name,
};
use crate::engine::query::{CompiledQuery, Expr, Guard};
use crate::support::budget::Budget;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, did_you_mean, nearest, some_of, spell_node};

/// The key of a node's id.
pub const ID_KEY: &str = "id";
/// How many keys an error lists.
const MAX_LISTED_KEYS: usize = 8;

/// Evaluates tests on one graph. Their named queries must be written out.
pub struct Evaluator<'a> {
    pub(in crate::engine::query) graph: &'a IndexedGraph,
    pub(in crate::engine::query) prefixes: &'a Prefixes,
    pub(in crate::engine::query) budget: &'a Budget,
    /// What the tests so far have named in vain.
    pub absences: Vec<Absence>,
    /// By tests without their places.
    guards: HashMap<Test, Guard>,
}

/// Something that a test names and the graph lacks, which is no error.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Absence {
    Kind(Term),
    Id(Term),
    /// A label within a `has`.
    Label(Term),
    /// The test compares the names or the kinds of nodes, and none has any.
    Values(&'static str),
}

/// The nodes at one end of a question.
#[derive(Debug, Clone)]
pub enum Chosen {
    /// A node that was named alone.
    One(NodeId),
    /// Those of a list or a test. The guard is never open.
    Several(Guard),
}

impl Chosen {
    /// The nodes, of a graph that has `node_count`.
    pub fn to_set(&self, node_count: usize) -> NodeSet {
        match self {
            Self::One(node) => NodeSet::of(node_count, [*node]),
            Self::Several(guard) => match guard.nodes() {
                Some(nodes) => nodes.clone(),
                None => NodeSet::full(node_count),
            },
        }
    }
}

impl<'a> Evaluator<'a> {
    /// One that has evaluated nothing yet.
    pub fn new(graph: &'a IndexedGraph, prefixes: &'a Prefixes, budget: &'a Budget) -> Self {
        Self {
            graph,
            prefixes,
            budget,
            absences: Vec::new(),
            guards: HashMap::new(),
        }
    }

    /// The nodes that pass `test`.
    pub fn passing(&mut self, test: &Test) -> Result<NodeSet> {
        self.budget.spend(1 + self.node_count() / 64)?;
        match test {
            Test::Kind(kind) => self.of_kind(kind),
            Test::Comparison {
                key,
                operator,
                operand,
            } => self.compared(key, *operator, operand),
            Test::Has { query, target } => self.having(query, target.as_ref()),
            Test::Not(test) => Ok(self.passing(test)?.complement()),
            Test::All(tests) => {
                let mut nodes = NodeSet::full(self.node_count());
                for test in tests {
                    nodes.intersect_with(&self.passing(test)?);
                }
                Ok(nodes)
            }
            Test::Any(tests) => {
                let mut nodes = NodeSet::empty(self.node_count());
                for test in tests {
                    nodes.union_with(&self.passing(test)?);
                }
                Ok(nodes)
            }
        }
    }

    /// The nodes that stand after a `from` or a `to`.
    pub fn chosen(&mut self, nodes: &NodeTerms) -> Result<Chosen> {
        let graph = self.graph;
        let test = match nodes {
            NodeTerms::One(name) => return graph.node(name, self.prefixes).map(Chosen::One),
            NodeTerms::List(names) => return self.listed(names).map(Chosen::Several),
            NodeTerms::Passing(test) => test,
            NodeTerms::NameOrTest(name, test) => {
                if let Some(number) = graph.resolve(Role::Node, name, self.prefixes)? {
                    return Ok(Chosen::One(NodeId::new(number)));
                }
                test.as_ref().map_err(Error::clone)?
            }
        };
        self.guard(test).map(Chosen::Several)
    }

    /// [`Self::passing`] as a guard. A test that comes again is not evaluated again.
    pub(in crate::engine::query) fn guard(&mut self, test: &Test) -> Result<Guard> {
        let key = test.without_places()?;
        if let Some(guard) = self.guards.get(&key) {
            return Ok(guard.clone());
        }

        let guard = Guard::new(self.passing(test)?, &test.to_string());
        self.guards.insert(key, guard.clone());
        Ok(guard)
    }

    fn listed(&self, names: &[Term]) -> Result<Guard> {
        let mut nodes = NodeSet::empty(self.node_count());
        let mut options = Vec::new();
        for name in names {
            let node = self.graph.node(name, self.prefixes)?;
            nodes.insert(node);
            options.push(format!(
                "{ID_KEY}={}",
                spell_node(self.graph.nodes.get(node))
            ));
        }
        Ok(Guard::new(nodes, &options.join(" or ")))
    }

    fn of_kind(&mut self, kind: &Term) -> Result<NodeSet> {
        let mut nodes = rdf::instances(self.graph, kind, self.prefixes)?;
        if let Some(described) = self.by_attribute(KIND_KEY, Operator::Equal, kind)? {
            nodes.union_with(&described);
        }

        if nodes.is_empty() {
            self.absences.push(Absence::Kind(kind.clone()));
        }
        Ok(nodes)
    }

    fn compared(&mut self, key: &Term, operator: Operator, operand: &Term) -> Result<NodeSet> {
        let predicate = match key.text.as_str() {
            ID_KEY => return self.by_id(operator, operand),
            KIND_KEY if operator == Operator::Equal => return self.of_kind(operand),
            KIND_KEY => rdf::type_predicate(self.graph),
            text if self.graph.attributes.column(text).is_some() => {
                // The attribute settles what the key means, even if several predicates share it.
                rdf::predicate(self.graph, key, self.prefixes).unwrap_or(None)
            }
            _ => rdf::predicate(self.graph, key, self.prefixes)?,
        };

        let described = self.by_attribute(&key.text, operator, operand)?;
        let Some(predicate) = predicate else {
            return described.map_or_else(|| self.without_values(key), Ok);
        };

        let condition = rdf::TermCondition::new(operator, operand, self.prefixes);
        let mut nodes = rdf::subjects(self.graph, predicate, &condition, self.budget)?;
        if let Some(described) = described {
            nodes.union_with(&described);
        }
        Ok(nodes)
    }

    /// `None` if the graph has no such attribute.
    fn by_attribute(
        &self,
        key: &str,
        operator: Operator,
        operand: &Term,
    ) -> Result<Option<NodeSet>> {
        let Some(column) = self.graph.attributes.column(key) else {
            return Ok(None);
        };
        self.budget.spend(self.node_count())?;

        // A kind may be an IRI, which is typed as a node's would be.
        let condition = rdf::TermCondition::new(operator, operand, self.prefixes);
        let mut passes = |value: &str| match key {
            KIND_KEY => condition.holds_of_iri_or_text(value),
            _ => condition.holds_of_text(value),
        };
        Ok(Some(column.nodes_where(self.node_count(), &mut passes)))
    }

    fn by_id(&mut self, operator: Operator, operand: &Term) -> Result<NodeSet> {
        let node_count = self.node_count();
        if !matches!(operator, Operator::Equal | Operator::Unequal) {
            self.budget.spend(4 * node_count)?;
            let condition = Condition::on_text(operator, operand.iri().unwrap_or(&operand.text));
            let passes = |&node: &NodeId| condition.holds(self.graph.nodes.get(node));
            return Ok(NodeSet::of(
                node_count,
                NodeId::all(node_count).filter(passes),
            ));
        }

        let node = rdf::with_id(self.graph, operand, self.prefixes, &|_| true)?;
        if node.is_none() {
            self.absences.push(Absence::Id(operand.clone()));
        }
        let equal = NodeSet::of(node_count, node);
        Ok(match operator {
            Operator::Equal => equal,
            _ => equal.complement(),
        })
    }

    fn having(&mut self, query: &Expr, target: Option<&Term>) -> Result<NodeSet> {
        let compiled = CompiledQuery::with_evaluator(query, self, false)?;
        for label in compiled.unknown {
            self.absences.push(Absence::Label(label));
        }

        let target = match target {
            Some(name) => Some(self.graph.node(name, self.prefixes)?),
            None => None,
        };
        has::sources(self.graph, &compiled.automaton, target, self.budget)
    }

    /// Any graph may be asked for names and kinds. Another key that it lacks is a mistake.
    fn without_values(&mut self, key: &Term) -> Result<NodeSet> {
        let mut always_known = [NAME_KEY, KIND_KEY].into_iter();
        let Some(known) = always_known.find(|known| *known == key.text) else {
            return Err(self.unknown_key(key));
        };
        self.absences.push(Absence::Values(known));
        Ok(NodeSet::empty(self.node_count()))
    }

    fn unknown_key(&self, key: &Term) -> Error {
        let mut keys = vec![ID_KEY];
        keys.extend(self.graph.attributes.keys());
        keys.extend(self.graph.labels.iter().filter_map(local_name));

        let typed = local_name(&key.coined(self.prefixes)).map(str::to_owned);
        let candidates = keys.iter().copied().chain([NAME_KEY, KIND_KEY]);
        let mut similar = nearest(typed.as_ref().unwrap_or(&key.text), candidates);
        similar.dedup();

        let advice = if similar.is_empty() {
            format!("; the keys are: {}", some_of(keys.iter(), MAX_LISTED_KEYS))
        } else {
            did_you_mean(&similar)
        };
        let message = format!("the nodes have no key `{}`{advice}", clipped(&key.text, 80));
        ErrorKind::Name.error(message).at(&key.span)
    }

    fn node_count(&self) -> usize {
        self.graph.nodes.len()
    }
}
