//! The values that a document gives its nodes, and which of them are names and kinds.

use hashbrown::HashSet;
use indexmap::IndexMap;

use super::attributes::{Choice, DRAWN_LABEL, Keys, Owner};
use crate::engine::graph::{KIND_KEY, NAME_KEY, NodeId};
use crate::io::reading::{Column, Extent, Job, KIND_SEPARATORS, free_key, parts};
use crate::support::error::Result;
use crate::support::text::{clipped, some_of};

/// The attributes that give kinds, the earlier winning. `labelV` is TinkerPop's.
const KIND_NAMES: [&str; 6] = ["kind", "category", ":LABEL", "~label", "type", "labelV"];

/// The values so far. Keys need not be declared, so their roles are settled at the end.
#[derive(Debug, Default)]
pub struct NodeValues {
    by_attribute: IndexMap<String, Vec<(NodeId, String)>>,
    /// The labels that yEd draws.
    drawn: Vec<(NodeId, String)>,
    /// The nodes that have an element, and so get the defaults.
    declared: Vec<NodeId>,
}

impl NodeValues {
    pub fn declare(&mut self, node: NodeId) {
        self.declared.push(node);
    }

    pub fn add(&mut self, node: NodeId, attribute: &str, value: &str) {
        let entry = (node, value.into());
        match self.by_attribute.get_mut(attribute) {
            Some(entries) => entries.push(entry),
            None => {
                self.by_attribute.insert(attribute.into(), vec![entry]);
            }
        }
    }

    pub fn add_drawn(&mut self, node: NodeId, label: &str) {
        self.drawn.push((node, label.into()));
    }

    /// Gives the job's nodes their names, kinds and other attributes.
    pub fn store(mut self, keys: &Keys, job: &mut Job<'_>) -> Result<()> {
        if job.extent == Extent::Start {
            return Ok(());
        }
        self.apply_defaults(keys, job)?;

        let options = job.options;
        let name = match options.own_name() {
            Some(wanted) => self.asked_for(wanted, "name", keys)?,
            None => None,
        };
        let kind = match options.own_kind() {
            Some(wanted) => self.asked_for(wanted, "kind", keys)?,
            None => KIND_NAMES.iter().find_map(|name| self.named(name)),
        };

        self.store_names(name, job)?;
        if let Some(attribute) = kind {
            for (node, value) in self.entries(attribute) {
                for kind in parts(value, &KIND_SEPARATORS) {
                    job.builder.attributes.add(*node, KIND_KEY, &kind)?;
                }
            }
            job.report
                .took("kind", format!("the attribute {attribute}"));
        }

        let is_stored = |attribute: &str| match attribute {
            NAME_KEY => name == Some(attribute),
            KIND_KEY => kind == Some(attribute),
            _ => false,
        };
        self.store_others(&is_stored, job)
    }

    fn apply_defaults(&mut self, keys: &Keys, job: &Job<'_>) -> Result<()> {
        for key in keys.declared(Owner::Node) {
            if key.default.is_empty() {
                continue;
            }
            job.budget.spend(self.declared.len())?;
            let entries = self.by_attribute.entry(key.name.clone()).or_default();
            let given: HashSet<NodeId> = entries.iter().map(|(node, _)| *node).collect();
            let lacking = self.declared.iter().filter(|node| !given.contains(*node));
            entries.extend(lacking.map(|&node| (node, key.default.clone())));
        }
        Ok(())
    }

    fn entries(&self, attribute: &str) -> &[(NodeId, String)] {
        match self.by_attribute.get(attribute) {
            Some(entries) => entries,
            None if attribute == DRAWN_LABEL => &self.drawn,
            None => &[],
        }
    }

    fn named(&self, name: &str) -> Option<&str> {
        let mut names = self.by_attribute.keys().map(String::as_str);
        let exact = names.clone().find(|known| *known == name);
        exact.or_else(|| names.find(|known| known.eq_ignore_ascii_case(name)))
    }

    fn asked_for(&self, wanted: &Column, option: &str, keys: &Keys) -> Result<Option<&str>> {
        let choice = keys.choose(Owner::Node, Some(wanted), &[]);
        let name = match &choice {
            Choice::Made { name, .. } | Choice::Awaited(name) => name,
            _ => return Ok(None),
        };
        if let Some(attribute) = self.named(name) {
            return Ok(Some(attribute));
        }
        if name == DRAWN_LABEL && !self.drawn.is_empty() {
            return Ok(Some(DRAWN_LABEL));
        }
        keys.check_found(&choice, Owner::Node, option)?;
        Ok(None)
    }

    /// Drawn labels are names unless another attribute was asked for.
    fn store_names(&self, attribute: Option<&str>, job: &mut Job<'_>) -> Result<()> {
        let mut drawn_key = DRAWN_LABEL;
        if let Some(attribute) = attribute {
            add_all(self.entries(attribute), NAME_KEY, job)?;
            job.report
                .took("name", format!("the attribute {attribute}"));
        } else if job.options.own_name().is_none() && !self.drawn.is_empty() {
            drawn_key = NAME_KEY;
            job.report.took("name", "the label that yEd draws");
        }
        add_all(&self.drawn, drawn_key, job)
    }

    fn store_others(&self, is_stored: &dyn Fn(&str) -> bool, job: &mut Job<'_>) -> Result<()> {
        let mut kept = Vec::new();
        for (attribute, entries) in &self.by_attribute {
            if is_stored(attribute) {
                continue;
            }
            let key = free_key(attribute);
            add_all(entries, &key, job)?;
            kept.push(clipped(&key, 40).to_string());

            if attribute == NAME_KEY {
                let note = "The attribute `name` is kept as `other_name`; \
                            name=name shows nodes by it.";
                job.report.notes.push(note.into());
            }
        }

        if !kept.is_empty() {
            let note = format!("Node attributes: {}.", some_of(kept.iter(), 20));
            job.report.notes.push(note);
        }
        Ok(())
    }
}

fn add_all(entries: &[(NodeId, String)], key: &str, job: &mut Job<'_>) -> Result<()> {
    job.budget.spend(entries.len())?;
    for (node, value) in entries {
        job.builder.attributes.add(*node, key, value)?;
    }
    Ok(())
}
