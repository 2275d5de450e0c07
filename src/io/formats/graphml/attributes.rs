//! The attributes of nodes and edges, and which of them give names, labels and weights.
//!
//! An attribute goes by its name, not its key: NetworkX declares a key for each name *and type*.
//! Other tools use keys that they declared for something else, or not at all.

use indexmap::IndexMap;

use crate::io::reading::{Amendment, Column, Outcome, Refusal};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{some_of, suggestion};

/// The names that give an edge's label, the earlier winning.
pub const LABEL_NAMES: [&str; 8] = [
    "label",
    "labelE",
    "predicate",
    "relation",
    "relationship",
    "interaction",
    "type",
    "edge label",
];
/// The names that give an edge's weight. The first wins, and two of the others are a doubt.
pub const WEIGHT_NAMES: [&str; 5] = ["weight", "cost", "distance", "dist", "length"];
/// The attribute that the labels in yEd's drawing count as.
pub const DRAWN_LABEL: &str = "label";

/// What an attribute belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Node,
    Edge,
    Graph,
}

/// A `<key>`: the declaration of an attribute.
#[derive(Debug, Clone)]
pub struct Key {
    pub name: String,
    pub default: String,
    /// Whether it holds yEd's shapes and colours, which are no data.
    pub is_drawing: bool,
}

/// The keys of a document by their ids, which a node's and an edge's may share.
#[derive(Debug, Default)]
pub struct Keys {
    of_nodes: IndexMap<String, Key>,
    of_edges: IndexMap<String, Key>,
    of_graphs: IndexMap<String, Key>,
}

/// Which attribute plays one role.
#[derive(Debug, Default)]
pub enum Choice {
    #[default]
    Nothing,
    /// No declared one does, so the first with one of these names to turn up will.
    Open(&'static [&'static str]),
    /// The user named one that is not declared, and it has yet to turn up.
    Awaited(String),
    Made {
        name: String,
        default: String,
        is_used: bool,
    },
}

impl Owner {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Edge => "edge",
            Self::Graph => "graph",
        }
    }
}

impl Keys {
    /// Declares a key for a `domain`, as the `for` of its element has it.
    pub fn declare(&mut self, id: String, domain: &str, key: Key) {
        if matches!(domain, "node" | "all") {
            self.of_nodes.insert(id.clone(), key.clone());
        }
        if matches!(domain, "edge" | "all") {
            self.of_edges.insert(id.clone(), key.clone());
        }
        if !matches!(domain, "node" | "edge") {
            self.of_graphs.insert(id, key);
        }
    }

    /// The key of this id, whatever it was declared for if not for `owner`.
    pub fn find(&self, owner: Owner, id: &str) -> Option<&Key> {
        let owners = [owner, Owner::Edge, Owner::Node, Owner::Graph];
        owners.iter().find_map(|&owner| self.of(owner).get(id))
    }

    /// The keys for `owner` that hold data.
    pub fn declared(&self, owner: Owner) -> impl Iterator<Item = &Key> + Clone {
        self.of(owner).values().filter(|key| !key.is_drawing)
    }

    /// The attribute that the user wants, or else the declared one with the best `usual` name.
    pub fn choose(
        &self,
        owner: Owner,
        wanted: Option<&Column>,
        usual: &'static [&'static str],
    ) -> Choice {
        let wanted = match wanted {
            Some(Column::None) => return Choice::Nothing,
            Some(wanted) => wanted.to_string(),
            None => {
                let best = usual.iter().find_map(|name| self.named(owner, name));
                return best.map_or(Choice::Open(usual), |key| self.choice_of(owner, key));
            }
        };

        match self.named(owner, &wanted).or(self.of(owner).get(&wanted)) {
            Some(key) if key.is_drawing => Choice::Awaited(DRAWN_LABEL.into()),
            Some(key) => self.choice_of(owner, key),
            None => Choice::Awaited(wanted),
        }
    }

    /// Asks if several attributes have an equal claim to be the weight.
    pub fn refuse_rival_weights(&self) -> Outcome<()> {
        let named = |name: &&str| self.named(Owner::Edge, name);
        let rivals: Vec<&Key> = WEIGHT_NAMES.iter().filter_map(named).collect();
        if rivals.len() < 2 || named(&WEIGHT_NAMES[0]).is_some() {
            return Ok(());
        }
        Err(Refusal::new(
            ErrorKind::Input.error("several attributes could be the weight"),
            rivals.iter().map(|key| Amendment::of("weight", &key.name)),
        ))
    }

    /// Fails if the attribute that an `option` named never turned up.
    pub fn check_found(&self, choice: &Choice, owner: Owner, option: &str) -> Result<()> {
        let Choice::Awaited(wanted) = choice else {
            return Ok(());
        };
        let names: Vec<&str> = self.declared(owner).map(|key| key.name.as_str()).collect();
        let known = match names[..] {
            [] => "none".into(),
            _ => some_of(names.iter(), 20) + &suggestion(wanted, names.iter().copied()),
        };
        Err(ErrorKind::Input.error(format!(
            "there is no {} attribute `{wanted}` for {option}=; the file declares: {known}",
            owner.noun()
        )))
    }

    fn of(&self, owner: Owner) -> &IndexMap<String, Key> {
        match owner {
            Owner::Node => &self.of_nodes,
            Owner::Edge => &self.of_edges,
            Owner::Graph => &self.of_graphs,
        }
    }

    fn named(&self, owner: Owner, name: &str) -> Option<&Key> {
        let mut keys = self.declared(owner);
        let exact = keys.clone().find(|key| key.name == name);
        exact.or_else(|| keys.find(|key| key.name.eq_ignore_ascii_case(name)))
    }

    fn choice_of(&self, owner: Owner, chosen: &Key) -> Choice {
        let mut namesakes = self.declared(owner).filter(|key| key.name == chosen.name);
        let with_default = namesakes.find(|key| !key.default.is_empty());
        Choice::Made {
            name: chosen.name.clone(),
            default: with_default.unwrap_or(chosen).default.clone(),
            is_used: false,
        }
    }
}

impl Choice {
    /// Whether a value of this attribute plays the role, which may settle the choice.
    pub fn takes(&mut self, attribute: &str) -> bool {
        let is_it = |name: &str| name.eq_ignore_ascii_case(attribute);
        let settles = match self {
            Self::Nothing => false,
            Self::Open(usual) => usual.iter().any(|name| is_it(name)),
            Self::Awaited(name) => is_it(name),
            Self::Made { name, is_used, .. } => {
                *is_used |= name == attribute;
                return name == attribute;
            }
        };
        if settles {
            *self = Self::Made {
                name: attribute.into(),
                default: String::new(),
                is_used: true,
            };
        }
        settles
    }

    /// The name of the chosen attribute.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Made { name, .. } => Some(name),
            _ => None,
        }
    }

    /// The value for an element that gives none.
    pub fn default_value(&self) -> Option<&str> {
        match self {
            Self::Made { default, .. } if !default.is_empty() => Some(default),
            _ => None,
        }
    }

    /// Whether some element has had a value of the chosen attribute.
    pub fn is_used(&self) -> bool {
        matches!(self, Self::Made { is_used: true, .. })
    }
}
