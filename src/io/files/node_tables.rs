//! Reads the node tables of a load, and says how well they fit the graph.

use std::fs::File;
use std::path::Path;

use super::id_spaces;
use super::loading::open_file;
use super::opening::open_table;
use crate::engine::graph::Builder;
use crate::io::reading::{FileWarning, LoadOptions, LoadReport, Outcome};
use crate::io::tables::nodes::{Census, NodeTable};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::{counted, grouped};

/// The node tables of one load.
pub struct NodeTables<'a> {
    builder: &'a mut Builder,
    report: &'a mut LoadReport,
    options: &'a LoadOptions,
    budget: &'a Budget,
    /// For each node that the graph had before them, whether some table lists it.
    is_listed: Vec<bool>,
    fits: Vec<NodeTableFit>,
}

/// How one table fits the graph.
struct NodeTableFit {
    file: String,
    listed: usize,
    /// How many of the listed nodes the graph had before any table.
    matched: usize,
    better_id: Option<String>,
    unmet: Vec<(&'static str, String)>,
}

impl<'a> NodeTables<'a> {
    pub fn new(
        builder: &'a mut Builder,
        report: &'a mut LoadReport,
        options: &'a LoadOptions,
        budget: &'a Budget,
    ) -> Self {
        Self {
            is_listed: vec![false; builder.nodes.len()],
            builder,
            report,
            options,
            budget,
            fits: Vec::new(),
        }
    }

    /// Adds the nodes and attributes of each table that the options name.
    pub fn read_all(mut self) -> Result<()> {
        let was_described = !self.builder.attributes.columns().is_empty();
        for path in &self.options.nodes {
            let file = open_file(path)?;
            self.read(&file, path)
                .map_err(|refusal| refusal.error.within(path.display()))?;
        }
        self.refuse_unmet_options()?;
        self.warn_of_few_matches(was_described);
        Ok(())
    }

    fn read(&mut self, file: &File, path: &Path) -> Outcome<()> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut text = open_table(file, path, self.options, self.budget)?;
        let is_node = |id: &str| self.builder.nodes.find(id).is_some();
        let mut table = NodeTable::open(&mut text, self.options, &is_node)?;

        let layout = &mut table.layout;
        let prefix = match &layout.id_space {
            Some(space) => id_spaces::admit(self.builder, space, self.budget)?,
            None => String::new(),
        };
        let description = format!("{name}: {}.", layout.description);
        self.report.notes.push(description);
        self.report.warnings.append(&mut layout.warnings);
        let unread = std::mem::take(&mut layout.unread);
        self.report.node_tables.push((path.into(), unread));
        let better_id = layout.better_id.take();
        let unmet = std::mem::take(&mut layout.unmet);

        let census = table.read_into(self.builder, &prefix, self.budget)?;
        if text.decoding().is_guessed() {
            let file = name.to_string();
            let warning = FileWarning::GuessedNodeEncoding { file };
            self.report.warnings.push(warning);
        }

        let fit = NodeTableFit {
            better_id,
            unmet,
            ..self.count(&census, &name)
        };
        self.fits.push(fit);
        Ok(())
    }

    /// Reports what a table has listed.
    fn count(&mut self, census: &Census, file: &str) -> NodeTableFit {
        let listed = census.is_listed.iter().filter(|&&it| it).count();
        let mut matched = 0;
        for (by_any, &by_this) in self.is_listed.iter_mut().zip(&census.is_listed) {
            *by_any |= by_this;
            matched += usize::from(by_this);
        }

        self.report.notes.push(format!(
            "{file} lists {} of the graph's {}, and {} without edges.",
            grouped(matched),
            counted(self.is_listed.len(), "node"),
            grouped(listed - matched)
        ));
        if let Some((node, line)) = census.first_repeat {
            self.report.warnings.push(FileWarning::RepeatedIds {
                file: file.into(),
                count: census.repeats,
                example: self.builder.nodes.get(node).into(),
                line,
            });
        }
        NodeTableFit {
            file: file.into(),
            listed,
            matched,
            better_id: None,
            unmet: Vec::new(),
        }
    }

    /// An option may be meant for only some of the tables, but not for none.
    fn refuse_unmet_options(&self) -> Result<()> {
        let Some(first) = self.fits.first() else {
            return Ok(());
        };
        for (option, message) in &first.unmet {
            let lacks_it = |fit: &NodeTableFit| fit.unmet.iter().any(|(other, _)| other == option);
            if self.fits.iter().all(lacks_it) {
                return Err(ErrorKind::Input.error(message.clone()).within(&first.file));
            }
        }
        Ok(())
    }

    /// A table may be of one kind of node among several, so they are judged together too.
    fn warn_of_few_matches(&mut self, was_described: bool) {
        let nodes = self.is_listed.len();
        let matched_by_any = self.is_listed.iter().filter(|&&it| it).count();
        let are_few_together = !was_described && 2 * matched_by_any < nodes;

        for fit in self.fits.drain(..) {
            if are_few_together || 10 * fit.matched < fit.listed.min(nodes) {
                self.report.warnings.push(FileWarning::FewNodesMatched {
                    file: fit.file,
                    matched: fit.matched,
                    nodes,
                    better_id: fit.better_id,
                });
            }
        }
    }
}
