//! From each command to the method that runs it.

use std::path::Path;

use super::Session;
use crate::shell::present::{self, Page};
use crate::shell::syntax::Command;
use crate::support::error::Result;

impl Session {
    pub(super) fn dispatch(
        &mut self,
        command: Command,
        folder: &Path,
        page: &mut Page<'_>,
    ) -> Result<()> {
        match command {
            Command::Load {
                file,
                name,
                options,
            } => self.load(&file, folder, name.as_ref(), *options, page),
            Command::LoadInto {
                file,
                graph,
                options,
            } => self.load_into(&file, folder, &graph, *options, page),
            Command::Attach {
                protocol,
                url,
                name,
                options,
            } => self.attach(&protocol, &url, name.as_ref(), &options, page),
            Command::Save(file) => self.save(&file, folder, page),
            Command::New { name, from } => self.new_graph(&name, from.as_ref(), page),
            Command::Use(name) => self.use_graph(&name, page),
            Command::Drop(name) => self.drop_graph(&name, page),
            Command::Edge {
                names,
                weight,
                ways,
            } => self.add_edge(&names, weight, ways, page),
            Command::Remove {
                names,
                weight,
                ways,
            } => self.remove_edge(&names, weight, ways, page),
            Command::Node { node, attributes } => self.node(&node, &attributes, page),
            Command::RemoveNodes { nodes, edge } => match edge {
                Some(edge) if self.has_source_of(&edge) => self.dispatch(*edge, folder, page),
                _ => self.remove_nodes(nodes, page),
            },

            Command::Graphs => self.list_graphs(page),
            Command::Info => self.info(page),
            Command::Labels { limit } => self.list_labels(limit, page),
            Command::Nodes { containing, limit } => {
                self.list_nodes(containing.as_ref(), limit, page)
            }
            Command::Edges { node: None, limit } => self.list_edges(limit, page),
            Command::Edges {
                node: Some(node),
                limit,
            } => self.list_edges_at(&node, limit, page),

            Command::Prefix(prefix) => self.prefix(prefix, page),
            Command::Semiring(semiring) => self.semiring(semiring, page),
            Command::Weights(on) => self.weights(on, page),
            Command::Let(definition) => self.define(definition, page),
            Command::Query(query) => self.query(query.as_ref(), page),
            Command::Cache { clear: false } => self.show_cache(page),
            Command::Cache { clear: true } => self.clear_cache(page),
            Command::Set(setting) => self.set(setting, page),
            Command::Echo(text) => present::settings::echo(&text, page),

            Command::Ans { query, ends, limit } => self.ans(query.as_ref(), &ends, limit, page),
            Command::Rank {
                query,
                ends,
                within,
                limit,
            } => self.rank(query.as_ref(), &ends, within.as_ref(), limit, page),
            Command::Count { query, ends } => self.count(query.as_ref(), &ends, page),
            Command::Classes { ends, limit } => self.classes(&ends, limit, page),
            Command::Match {
                conjunction,
                has_paths,
                limit,
            } => self.join(&conjunction, has_paths, limit, page),

            Command::Why { pair, limit } => self.why(pair, limit, page),
            Command::AssertAnswer { pair, claimed } => self.assert_answer(pair, claimed, page),
            Command::Weight { pair, word, span } => self.weight(pair, &word, &span, page),
            Command::Sphere { slice, pair, limit } => self.sphere(&slice, pair, limit, page),
            Command::Stripes { pair, limit } => self.stripes(pair, limit, page),
            Command::Bounded(pair) => self.bounded(pair, page),
            Command::Compare { pairs, claimed } => self.compare(*pairs, claimed, page),
            Command::Paths(request) => self.paths(request, page),
            Command::How(pair) => self.how(pair, page),
            Command::Lineage { pair, limit } => self.lineage(pair, limit, page),

            Command::Show { subject, limit } => self.show(subject, limit, page),
            Command::Draw { subject, file } => self.draw(subject, &file, folder, page),
        }
    }
}
