//! A table or view as a store of edges.

use hashbrown::{HashMap, HashSet};

use super::catalog;
use super::client::Client;
use super::column::NameColumn;
use super::layout::{EdgeColumns, quoted_table};
use super::wire::Row;
use crate::engine::graph::{DEFAULT_LABEL, Role};
use crate::io::attach::options::Options;
use crate::io::attach::remote;
use crate::io::attach::store::{EdgeEnd, FetchedEdge, Naming, Store, WantedLabels};
use crate::support::budget::Budget;
use crate::support::decimal::Decimal;
use crate::support::error::Result;
use crate::support::text::clipped;

/// A table with a row for each edge.
pub struct EdgeTable {
    /// As the user gave it.
    name: String,
    layout: EdgeColumns,
    client: Client,
}

impl EdgeTable {
    /// Connects, and finds the table's columns.
    pub fn open(connection_string: &str, options: &Options, budget: &Budget) -> Result<Self> {
        let name = options.get("table").unwrap_or("edges");
        let mut client = Client::new(connection_string, options.timeout)?;

        let columns = client.request(budget, |connection, deadline| {
            catalog::definitions(&quoted_table(name), connection, deadline)
        })?;
        client.end_transaction();

        Ok(Self {
            name: name.into(),
            layout: EdgeColumns::new(name, &columns, options)?,
            client,
        })
    }

    /// Gives every spelling of a node the same name, where the columns allow several.
    fn unify_spellings(&mut self, mut names: Vec<&mut String>, budget: &Budget) -> Result<()> {
        let EdgeColumns {
            source,
            target,
            table,
            ..
        } = &self.layout;
        let Some(sql) = source
            .first_spellings(target, table)
            .filter(|_| !names.is_empty())
        else {
            return Ok(());
        };
        let distinct: HashSet<&str> = names.iter().map(|name| name.as_str()).collect();

        let mut first_spellings = HashMap::new();
        for row in self
            .client
            .select(&sql, &[distinct.into_iter().collect()], budget)?
        {
            if let Ok([Some(spelling), Some(first)]) = <[_; 2]>::try_from(row) {
                first_spellings.insert(spelling, first);
            }
        }

        for name in &mut names {
            if let Some(first) = first_spellings.get(name.as_str()) {
                name.clone_from(first);
            }
        }
        Ok(())
    }
}

impl Store for EdgeTable {
    fn describe(&self) -> String {
        let roles = self.layout.describe();
        format!(
            "the table {} at {} ({roles})",
            self.name,
            self.client.describe()
        )
    }

    fn naming(&self) -> Naming {
        Naming::Plain
    }

    fn batch_size(&self) -> usize {
        50_000
    }

    fn requests(&self) -> u64 {
        self.client.requests()
    }

    fn find(
        &mut self,
        role: Role,
        names: &[String],
        _local: &str,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        let layout = &self.layout;
        let columns = match (role, &layout.label) {
            (Role::Node, _) => vec![&layout.source, &layout.target],
            (Role::Label, Some(label)) => vec![label],
            (Role::Label, None) => {
                return Ok(names
                    .iter()
                    .filter(|name| *name == DEFAULT_LABEL)
                    .cloned()
                    .collect());
            }
        };

        for name in names {
            for column in columns.iter().filter(|column| column.can_hold(name)) {
                let rows = self
                    .client
                    .select(&layout.select_one(column), &[vec![name]], budget)?;
                let mut found: Vec<String> = rows.into_iter().flatten().flatten().collect();
                if found.is_empty() {
                    continue;
                }
                if role == Role::Node {
                    self.unify_spellings(found.iter_mut().collect(), budget)?;
                }
                return Ok(found);
            }
        }
        Ok(Vec::new())
    }

    fn edges(
        &mut self,
        nodes: &[&str],
        end: EdgeEnd,
        labels: &WantedLabels<'_>,
        budget: &Budget,
    ) -> Result<Vec<FetchedEdge>> {
        let mut parameters = vec![held_by(self.layout.end(end), nodes)];
        match &self.layout.label {
            Some(label) => parameters.push(held_by(label, labels.listed())),
            None if labels.includes(DEFAULT_LABEL) => {}
            None => return Ok(Vec::new()),
        }

        let sql = self.layout.select_edges(end, labels);
        let mut edges = Vec::new();
        for row in self.client.select(&sql, &parameters, budget)? {
            budget.spend(16)?;
            edges.push(edge(row, labels).map_err(|error| error.within(&self.name))?);
        }

        let ends = edges
            .iter_mut()
            .flat_map(|edge| [&mut edge.source, &mut edge.target]);
        self.unify_spellings(ends.collect(), budget)?;
        Ok(edges)
    }

    fn end_snapshot(&mut self) {
        self.client.end_transaction();
    }
}

fn held_by<'a>(column: &NameColumn, names: &[&'a str]) -> Vec<&'a str> {
    names
        .iter()
        .copied()
        .filter(|name| column.can_hold(name))
        .collect()
}

fn edge(row: Row, labels: &WantedLabels<'_>) -> Result<FetchedEdge> {
    let Ok([Some(source), label, Some(target), weight]) = <[_; 4]>::try_from(row) else {
        return Err(remote("a row of the reply is not an edge"));
    };

    let label = label.unwrap_or_else(|| DEFAULT_LABEL.into());
    if !labels.includes(&label) {
        return Err(remote(format!(
            "the label `{}` equals one in the query, but is spelled otherwise; name each of its \
             spellings in the query, or attach a view that has only one",
            clipped(&label, 80)
        )));
    }

    let (weight, is_rounded) = match weight {
        Some(text) => Decimal::parse(&text).map_err(|error| {
            error.within(format!(
                "the weight of the edge from `{source}` to `{target}`"
            ))
        })?,
        None => (Decimal::ONE, false),
    };
    Ok(FetchedEdge {
        source,
        label,
        target,
        weight,
        is_rounded,
    })
}
