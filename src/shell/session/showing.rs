//! `show` and `draw`.

use hashbrown::HashSet;

use super::diagrams::Figure;
use super::question::Runs;
use super::spelling::Speller;
use super::{Cell, Column, Run, Session, Tone};
use crate::engine::automaton::State;
use crate::engine::graph::{Edge, NodeId, Term};
use crate::engine::reason::lineage;
use crate::io::write_atomically;
use crate::shell::render::picture::{MAX_NODES, Node, Picture};
use crate::shell::syntax::{Pair, Subject};
use crate::support::error::{ErrorKind, Result};
use crate::support::interner::Interner;
use crate::support::text::{counted, some_of};

const NARROW_QUERY: &str =
    "narrow the query, say with {1,2} for + or with fewer labels, or list it with `show`";

impl Session {
    pub(super) fn show(
        &mut self,
        subject: Subject,
        limit: Option<usize>,
        run: &mut Run<'_>,
    ) -> Result<()> {
        let figure = match subject {
            Subject::Graph(None) => return self.list_edges(None, limit, run),
            Subject::Graph(pair) | Subject::Lineage(pair) => return self.lineage(pair, limit, run),
            Subject::Classes(ends) => return self.classes(&ends, limit, run),
            Subject::Query => self.query_figure(run)?,
            Subject::Product(pair) => self.product_figure(pair, run)?,
            Subject::Sphere(slice, pair) => self.sphere_figure(&slice, pair, run)?,
            Subject::Mask(k) => Figure::of_mask(k)?,
        };
        let (name, states) = (&figure.name, State::all(figure.accepting.len()));
        run.out.say(Tone::Headline, &format!("{}.", figure.title))?;
        figure
            .cached
            .into_iter()
            .try_for_each(|cached| run.out.field("cached", cached.into()))?;
        run.out.field("whole", figure.is_whole.into())?;
        run.out
            .fact(Column::new("states"), Cell::count(states.len()))?;
        if !figure.accepting.is_empty() {
            let finals: Vec<String> = states
                .clone()
                .filter(|&state| figure.accepting[state])
                .map(name)
                .collect();
            run.out
                .fact(Column::new("start"), Cell::text(name(State::START)))?;
            run.out.fact(
                Column::new("final"),
                Cell::rich(some_of(finals.iter(), 8), finals),
            )?;
        }
        let rows = states.flat_map(|state| {
            (figure.leaving)(state).into_iter().map(move |step| {
                [
                    Cell::text(name(state)),
                    Cell::text(step.label),
                    Cell::amount(step.weight),
                    Cell::text(name(step.target)),
                ]
            })
        });
        let weight = if figure.has_weights {
            Column::new("weight")
        } else {
            Column {
                key: None,
                heading: None,
            }
        };
        run.rows(
            [
                Column::new("from"),
                Column::new("label"),
                weight,
                Column::new("to"),
            ],
            figure.transitions,
            self.row_limit(limit, run),
            rows,
        )?;
        self.warnings.extend((!figure.is_whole).then(|| {
            "the automaton is too large to build whole, so this is the part near its start".into()
        }));
        Ok(())
    }

    pub(super) fn draw(&mut self, subject: Subject, file: &Term, run: &mut Run<'_>) -> Result<()> {
        let (picture, advice) = match subject {
            Subject::Graph(pair) => (self.graph_picture(pair, run)?, NARROW_GRAPH),
            Subject::Lineage(pair) => (self.lineage_picture(pair, run)?, NARROW_QUERY),
            Subject::Classes(ends) => (self.classes_picture(&ends, run)?, NARROW_CLASSES),
            Subject::Query => (automaton_picture(&self.query_figure(run)?)?, NARROW_QUERY),
            Subject::Product(pair) => (
                automaton_picture(&self.product_figure(pair, run)?)?,
                NARROW_QUERY,
            ),
            Subject::Sphere(slice, pair) => (
                automaton_picture(&self.sphere_figure(&slice, pair, run)?)?,
                "choose a smaller K, or narrow the query",
            ),
            Subject::Mask(k) => {
                Picture::check_size(
                    k.saturating_add(1) as usize,
                    (k.saturating_add(1).saturating_mul(k.saturating_add(2)) / 2) as usize,
                    "choose a smaller K",
                )?;
                (automaton_picture(&Figure::of_mask(k)?)?, "")
            }
        };
        let (nodes, arrows) = picture.size();
        Picture::check_size(nodes, arrows, advice)?;
        let text = if file.text.to_lowercase().ends_with(".svg") {
            picture.to_svg()
        } else {
            picture.to_dot()
        };
        write_atomically(&run.path(&file.text), |out| {
            Ok(out.write_all(text.as_bytes())?)
        })
        .map_err(|error| error.at(&file.span))?;
        run.out.say(
            Tone::Status,
            &format!(
                "Drew {}: {}, {}.",
                file.text,
                counted(nodes, "node"),
                counted(arrows, "arrow")
            ),
        )?;
        run.out.field("file", file.text.as_str().into())?;
        run.out
            .field("nodes", nodes.into())
            .and_then(|()| run.out.field("arrows", arrows.into()))
    }

    fn graph_picture(&mut self, pair: Option<Pair>, run: &Run<'_>) -> Result<Picture> {
        let name = self
            .held(
                pair.as_ref().and_then(|pair| pair.graph.as_ref()),
                "drawn whole; `draw lineage PAIR FILE` draws a part",
            )?
            .0;
        let graph = self.graph(Some(&Term::exact(&name)), run.budget)?;
        Picture::check_size(graph.nodes.len(), 0, NARROW_GRAPH)?;
        let (mut title, mut used, mut ends) = (name, HashSet::new(), None);
        let reasons = pair
            .map(|pair| self.reasons(Some(pair), Runs::Any, run))
            .transpose()?;
        if let Some(reasons) = &reasons {
            title += &format!(
                ", with the lineage of {} {}",
                reasons.name(),
                reasons.question.setting()
            );
            used.extend(
                lineage(&reasons.product, run.budget)?
                    .iter()
                    .map(|(edge, _)| (edge.source, edge.label, edge.target)),
            );
            ends = Some(reasons.ends);
        }
        let is_present = |edge: &Edge| {
            reasons
                .as_ref()
                .is_some_and(|reasons| reasons.question.reading.edge(edge.units).is_some())
        };
        let has_weights = graph
            .edges()
            .any(|edge| graph.weight(edge) != crate::support::decimal::Decimal::ONE);
        let edges = graph.edges().map(|edge| {
            (
                edge,
                has_weights.then(|| graph.weight(edge).to_string()),
                is_present(&edge) && used.contains(&(edge.source, edge.label, edge.target)),
            )
        });
        let mut speller = self.speller(graph.clone(), run);
        speller.shortens = true;
        Ok(edges_picture(
            &title,
            &speller,
            NodeId::all(graph.nodes.len()),
            edges.collect(),
            ends,
        ))
    }

    /// The lineage alone, with its critical edges marked.
    fn lineage_picture(&mut self, pair: Option<Pair>, run: &Run<'_>) -> Result<Picture> {
        let mut reasons = self.reasons(pair, Runs::Any, run)?;
        reasons.question.speller.shortens = true;
        let (nodes, reading) = (
            reasons
                .product
                .nodes
                .iter()
                .copied()
                .chain(reasons.ends)
                .collect::<Interner<_>>(),
            reasons.question.reading,
        );
        Picture::check_size(nodes.len(), 0, NARROW_QUERY)?;
        let edges =
            lineage(&reasons.product, run.budget)?
                .into_iter()
                .map(|(used, is_critical)| {
                    let edge = Edge {
                        source: used.source,
                        label: used.label,
                        target: used.target,
                        units: used.units,
                    };
                    (
                        edge,
                        reading.weighted.then(|| reading.edge_text(used.units)),
                        is_critical,
                    )
                });
        let title = format!(
            "The lineage of {} {}, critical edges marked",
            reasons.name(),
            reasons.question.setting()
        );
        Ok(edges_picture(
            &title,
            &reasons.question.speller,
            nodes.into_iter(),
            edges.collect(),
            Some(reasons.ends),
        ))
    }

    fn classes_picture(
        &mut self,
        ends: &crate::shell::syntax::EndTerms,
        run: &Run<'_>,
    ) -> Result<Picture> {
        let mut classified = self.classify(ends, run)?;
        classified.question.speller.shortens = true;
        let count = classified.classes.members.len();
        Picture::check_size(count, 0, NARROW_CLASSES)?;
        let mut picture = Picture::new(&format!(
            "Classes of equal reasons {}; an arrow leads to a weaker class",
            classified.question.setting()
        ));
        for class in 0..count {
            picture.add_node(Node {
                label: format!("{}: {}", class + 1, classified.members(class, 3)),
                ..Node::default()
            });
            classified
                .classes
                .directly_below(class)
                .into_iter()
                .for_each(|below| picture.add_arrow(class, below, "", false));
        }
        Ok(picture)
    }
}

const NARROW_GRAPH: &str = "`draw lineage PAIR FILE` draws only the edges that one answer rests on";
const NARROW_CLASSES: &str = "fix an end with `from` or `to`, or narrow the query";

fn automaton_picture(figure: &Figure) -> Result<Picture> {
    if !figure.is_whole {
        return Err(ErrorKind::Limit.error(format!("this automaton is far past the limit of {MAX_NODES} nodes for a picture; choose a smaller K, or {NARROW_QUERY}")));
    }
    Picture::check_size(figure.accepting.len(), 0, NARROW_QUERY)?;
    let mut picture = Picture::new(&figure.title);
    for (state, &is_final) in figure.accepting.iter().enumerate() {
        picture.add_node(Node {
            label: (figure.name)(State::from_index(state)),
            is_start: state == 0,
            is_final,
            is_marked: false,
        });
        for step in (figure.leaving)(State::from_index(state)) {
            picture.add_arrow(
                state,
                step.target.index(),
                &if figure.has_weights {
                    format!("{} {}", step.label, step.weight)
                } else {
                    step.label
                },
                false,
            );
        }
    }
    Ok(picture)
}

/// `edges` come with the weight to show and whether they are marked.
fn edges_picture(
    title: &str,
    speller: &Speller,
    nodes: impl Iterator<Item = NodeId>,
    edges: Vec<(Edge, Option<String>, bool)>,
    ends: Option<[NodeId; 2]>,
) -> Picture {
    // Breadth-first from the source, or from nodes that no edge enters, so that arrows run left to right.
    let mut roots: Vec<NodeId> = nodes.collect();
    roots.sort_by_key(|&node| {
        (
            ends.is_none_or(|ends| ends[0] != node),
            edges.iter().any(|edge| edge.0.target == node),
        )
    });
    let (mut order, mut next) = (Interner::default(), 0);
    for root in roots {
        order.insert(root);
        while let Some(&node) = order.get_index(next) {
            order.extend(
                edges
                    .iter()
                    .filter(|edge| edge.0.source == node)
                    .map(|edge| edge.0.target),
            );
            next += 1;
        }
    }
    let mut picture = Picture::new(title);
    for &node in &order {
        let is_marked = edges
            .iter()
            .any(|(edge, _, is_marked)| *is_marked && [edge.source, edge.target].contains(&node));
        let [is_start, is_final] = ends.map_or([false; 2], |ends| ends.map(|end| end == node));
        picture.add_node(Node {
            label: speller.node_name(node).into(),
            is_start,
            is_final,
            is_marked,
        });
    }
    for (edge, weight, is_marked) in edges {
        let [from, to] =
            [edge.source, edge.target].map(|node| order.get_index_of(&node).unwrap_or(0));
        let label = speller.name(speller.label_name(edge.label));
        picture.add_arrow(
            from,
            to,
            &weight.map_or(label.to_string(), |weight| format!("{label} {weight}")),
            is_marked,
        );
    }
    picture
}
