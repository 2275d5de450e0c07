//! `draw`: graphs, lineages, classes and automata as pictures, each refused if it is too large.

use hashbrown::HashSet;

use super::automata::Figure;
use super::classes::{members, warn_of_undecided};
use super::phrases::{pair_name, setting};
use super::{Page, Tone};
use crate::library::{Classification, Edge, Graph, Pair, Question, Selection, Spelling};
use crate::shell::picture::{DrawnNode, MAX_NODES, Picture};
use crate::support::error::{ErrorKind, Result};
use crate::support::interner::Interner;
use crate::support::text::counted;

/// How to get a smaller automaton or lineage.
pub const NARROW_QUERY: &str =
    "narrow the query, say with {1,2} for + or with fewer labels, or list it with `show`";
/// How to get a smaller automaton of a sphere.
pub const NARROW_SPHERE: &str = "choose a smaller K, or narrow the query";
const NARROW_GRAPH: &str = "`draw lineage PAIR FILE` draws only the edges that one answer rests on";
const NARROW_CLASSES: &str = "fix an end with `from` or `to`, or narrow the query";

/// Refuses a graph that has too many nodes to draw, before any work is spent on it.
pub fn check_graph(graph: &Graph) -> Result<()> {
    Picture::check_size(graph.node_count(), 0, NARROW_GRAPH)
}

/// Refuses a mask that is too large to draw, before it is built.
pub fn check_mask(k: u64) -> Result<()> {
    let states = k.saturating_add(1);
    let arrows = states.saturating_mul(k.saturating_add(2)) / 2;
    Picture::check_size(states as usize, arrows as usize, "choose a smaller K")
}

/// A whole graph, with the lineage of a pair marked if one is given.
pub fn graph(
    name: &str,
    graph: &Graph,
    spelling: &Spelling,
    pair: Option<&Pair<'_>>,
) -> Result<Picture> {
    let mut title = name.to_owned();
    let mut lineage = HashSet::new();
    if let Some(pair) = pair {
        let question = pair.question();
        title += &format!(
            ", with the lineage of {} {}",
            pair_name(pair),
            setting(question)
        );
        for used in pair.lineage()? {
            lineage.insert(identity(&used.edge, question));
        }
    }

    let has_weights = graph.edges().any(|edge| edge.weight.to_string() != "1");
    let mark = |edge| DrawnEdge {
        is_marked: pair.is_some_and(|pair| lineage.contains(&identity(&edge, pair.question()))),
        edge,
    };
    let drawing = Drawing {
        nodes: graph.nodes().map(|node| node.id()).collect(),
        edges: graph.edges().map(mark).collect(),
        has_weights,
        source: pair.map(Pair::source),
        target: pair.map(Pair::target),
    };
    checked(drawing.picture(&title, spelling), NARROW_GRAPH)
}

/// The lineage alone, with its critical edges marked.
pub fn lineage(pair: &Pair<'_>) -> Result<Picture> {
    let question = pair.question();
    let nodes = pair.nodes();
    Picture::check_size(nodes.len(), 0, NARROW_QUERY)?;

    let edges = pair.lineage()?.into_iter().map(|used| DrawnEdge {
        edge: used.edge,
        is_marked: used.is_critical,
    });
    let drawing = Drawing {
        nodes,
        edges: edges.collect(),
        has_weights: reads_weights(question),
        source: Some(pair.source()),
        target: Some(pair.target()),
    };
    let title = format!(
        "The lineage of {} {}, critical edges marked",
        pair_name(pair),
        setting(question)
    );
    checked(drawing.picture(&title, question.spelling()), NARROW_QUERY)
}

/// The Hasse diagram of the classes.
pub fn classes(
    selection: &Selection<'_>,
    found: &Classification<'_>,
    page: &mut Page<'_>,
) -> Result<Picture> {
    warn_of_undecided(found, page);
    Picture::check_size(found.classes.len(), 0, NARROW_CLASSES)?;

    let setting = setting(selection.question());
    let title = format!("Classes of equal reasons {setting}; an arrow leads to a weaker class");
    let mut picture = Picture::new(&title);
    for (index, class) in found.classes.iter().enumerate() {
        picture.add_node(DrawnNode {
            label: format!("{}: {}", index + 1, members(selection, class, 3)),
            ..DrawnNode::default()
        });
        for below in found.directly_below(index) {
            picture.add_arrow(index, below, "", false);
        }
    }
    checked(picture, NARROW_CLASSES)
}

/// An automaton, or an error with `advice` if it is too large.
pub fn automaton(figure: &Figure<'_>, advice: &str) -> Result<Picture> {
    let automaton = &figure.automaton;
    if !automaton.is_whole() {
        return Err(ErrorKind::Limit.error(format!(
            "this automaton is far past the limit of {MAX_NODES} nodes for a picture; \
             choose a smaller K, or {NARROW_QUERY}"
        )));
    }
    Picture::check_size(automaton.state_count(), 0, advice)?;

    let mut picture = Picture::new(&figure.title);
    for state in 0..automaton.state_count() {
        picture.add_node(DrawnNode {
            label: automaton.state_name(state),
            is_start: state == 0,
            is_final: automaton.is_final(state),
            is_marked: false,
        });
        for arrow in automaton.arrows_from(state)? {
            let text = match arrow.weight {
                Some(weight) => format!("{} {weight}", arrow.label),
                None => arrow.label,
            };
            picture.add_arrow(state, arrow.target, &text, false);
        }
    }
    checked(picture, advice)
}

/// Says that a picture was written.
pub fn drawn(file: &str, picture: &Picture, page: &mut Page<'_>) -> Result<()> {
    let (nodes, arrows) = picture.size();
    let size = format!("{}, {}", counted(nodes, "node"), counted(arrows, "arrow"));
    page.say(Tone::Status, &format!("Drew {file}: {size}."))?;
    page.field("file", file)?;
    page.field("nodes", nodes)?;
    page.field("arrows", arrows)
}

fn checked(picture: Picture, advice: &str) -> Result<Picture> {
    let (nodes, arrows) = picture.size();
    Picture::check_size(nodes, arrows, advice)?;
    Ok(picture)
}

fn reads_weights(question: &Question<'_>) -> bool {
    question.is_weighted() && question.has_weights_on()
}

/// What tells an edge from the others for a question: its names, and its weight if that is read.
fn identity<'g>(edge: &Edge<'g>, question: &Question<'_>) -> ([&'g str; 3], Option<String>) {
    let weight = reads_weights(question).then(|| edge.weight.to_string());
    ([edge.source, edge.label, edge.target], weight)
}

/// Some nodes and edges of a graph, and the pair that they are drawn for.
struct Drawing<'g> {
    nodes: Vec<&'g str>,
    edges: Vec<DrawnEdge<'g>>,
    has_weights: bool,
    source: Option<&'g str>,
    target: Option<&'g str>,
}

struct DrawnEdge<'g> {
    edge: Edge<'g>,
    is_marked: bool,
}

impl<'g> Drawing<'g> {
    fn picture(&self, title: &str, spelling: &Spelling) -> Picture {
        let order = self.left_to_right();
        let mut picture = Picture::new(title);
        for &node in &order {
            let touches = |edge: &Edge<'_>| edge.source == node || edge.target == node;
            let mut marked = self.edges.iter().filter(|drawn| drawn.is_marked);
            picture.add_node(DrawnNode {
                label: spelling.node(node).into(),
                is_start: self.source == Some(node),
                is_final: self.target == Some(node),
                is_marked: marked.any(|drawn| touches(&drawn.edge)),
            });
        }

        let number = |node| order.get_index_of(node).unwrap_or(0);
        for DrawnEdge { edge, is_marked } in &self.edges {
            let mut text = spelling.name(edge.label).into_owned();
            if self.has_weights {
                text += &format!(" {}", edge.weight);
            }
            picture.add_arrow(number(edge.source), number(edge.target), &text, *is_marked);
        }
        picture
    }

    /// The nodes breadth-first from the source, or from those that no edge enters.
    fn left_to_right(&self) -> Interner<&'g str> {
        let edges = || self.edges.iter().map(|drawn| &drawn.edge);
        let mut roots = self.nodes.clone();
        roots.sort_by_cached_key(|&node| {
            let is_entered = edges().any(|edge| edge.target == node);
            (self.source != Some(node), is_entered)
        });

        let mut order = Interner::default();
        let mut visited = 0;
        for root in roots {
            order.insert(root);
            while let Some(&node) = order.get_index(visited) {
                let leaving = edges().filter(|edge| edge.source == node);
                order.extend(leaving.map(|edge| edge.target));
                visited += 1;
            }
        }
        order
    }
}
