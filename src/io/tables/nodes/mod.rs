//! Node tables: a row for each node, with its id, name, kinds and other attributes.
//!
//! As with edges, one thread splits the rows while another numbers the ids and files the values.

mod batch;
mod heading;
mod layout;
mod plan;
mod rows;
mod write;

pub use batch::Census;
pub use layout::NodeLayout;
use rows::NodeRowReader;
pub use write::{is_saved_start, write};

use super::{Head, head_of, in_two_steps};
use crate::engine::graph::Builder;
use crate::io::reading::{LoadOptions, Outcome};
use crate::io::text::TextStream;
use crate::support::budget::Budget;

/// A node table of which the start has been read.
pub struct NodeTable<'a> {
    pub layout: NodeLayout,
    stream: &'a mut TextStream,
    options: &'a LoadOptions,
    head: String,
    is_all: bool,
}

impl<'a> NodeTable<'a> {
    /// Works out the layout. Where the header does not tell the ids, the graph's nodes do.
    pub fn open(
        stream: &'a mut TextStream,
        options: &'a LoadOptions,
        is_node: &dyn Fn(&str) -> bool,
    ) -> Outcome<Self> {
        let mut text = String::new();
        let is_all = head_of(stream, &mut text)?;
        let head = Head {
            text: &text,
            line: 1,
            is_all,
        };
        Ok(Self {
            layout: NodeLayout::detect(&head, options, is_node)?,
            stream,
            options,
            head: text,
            is_all,
        })
    }

    /// Adds the nodes, with `prefix` before each id, and their values.
    pub fn read_into(
        self,
        builder: &mut Builder,
        prefix: &str,
        budget: &Budget,
    ) -> Outcome<Census> {
        let mut keys = Vec::new();
        for field in &self.layout.fields {
            keys.push(builder.attributes.key(&field.key)?);
        }

        let mut census = Census::default();
        let mut reader =
            NodeRowReader::new(&self.layout, self.options, prefix, self.head, self.is_all);
        in_two_steps(
            || reader.next_batch(self.stream),
            |batch| {
                batch.add_to(builder, &keys, &mut census)?;
                Ok(budget.check()?)
            },
        )?;
        Ok(census)
    }
}
