//! Where a picture's parts go, from left to right.
//!
//! `layout-rs` places them. The drawing is ours, since it has no start arrows and crowds loops.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow as Link, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use unicode_width::UnicodeWidthStr;

use super::contents::{DrawnArrow, Picture};

pub const NODE_HEIGHT: f64 = 34.0;
pub const LINE_HEIGHT: f64 = 15.0;
pub const LOOP_HEIGHT: f64 = 30.0;
pub const NODE_FONT_SIZE: f64 = 14.0;
pub const LABEL_FONT_SIZE: f64 = 12.0;

/// `layout-rs` takes each character of an arrow's text to be a square of this size.
const CELL: usize = 5;
/// It leaves more room around a node than we want, so it is told of a smaller one.
const SPARE_ROOM: f64 = 30.0;

/// The places of a picture's nodes and arrows, by their numbers.
#[derive(Debug)]
pub struct Placement {
    pub centres: Vec<Point>,
    /// For each arrow, the points that it passes between its ends.
    pub routes: Vec<Vec<Point>>,
    /// For each arrow, the middle of its text.
    pub labels: Vec<Option<Point>>,
}

/// Lays out the picture with these arrows. Loops get room, but no route.
pub fn place(picture: &Picture, arrows: &[DrawnArrow]) -> Placement {
    let mut placement = Placement {
        centres: Vec::new(),
        routes: vec![Vec::new(); arrows.len()],
        labels: vec![None; arrows.len()],
    };
    if picture.nodes.is_empty() {
        return placement;
    }

    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut handles = Vec::new();
    for (index, node) in picture.nodes.iter().enumerate() {
        let loops = arrows
            .iter()
            .filter(|arrow| arrow.is_loop() && arrow.from == index);
        handles.push(graph.add_node(node_stand_in(&node.label, loops)));
    }

    // Forward arrows first: the library turns round whichever arrow closes a cycle.
    let mut links: Vec<(usize, &DrawnArrow)> = arrows.iter().enumerate().collect();
    links.retain(|(_, arrow)| !arrow.is_loop());
    links.sort_by_key(|(_, arrow)| arrow.from > arrow.to);
    for (index, arrow) in links {
        let link = arrow_stand_in(index, arrow);
        graph.add_edge(link, handles[arrow.from], handles[arrow.to]);
    }

    graph.do_it(false, false, false, &mut placement);
    for handle in handles {
        placement.centres.push(graph.pos(handle).middle());
    }
    placement
}

/// Generous, as the viewer chooses the font.
pub fn text_width(text: &str, font_size: f64) -> f64 {
    text.width() as f64 * font_size * 0.64
}

/// Of the rounded box around `label`.
pub fn node_width(label: &str) -> f64 {
    (text_width(label, NODE_FONT_SIZE) + 24.0).max(NODE_HEIGHT + 10.0)
}

/// Of the longest line of the arrow's text.
pub fn label_width(arrow: &DrawnArrow) -> f64 {
    let widths = arrow
        .lines
        .iter()
        .map(|line| text_width(line, LABEL_FONT_SIZE));
    widths.fold(0.0, f64::max)
}

/// Of all the lines of the arrow's text.
pub fn label_height(arrow: &DrawnArrow) -> f64 {
    LINE_HEIGHT * arrow.lines.len() as f64
}

/// A box with room for the node, and for its loops above and below.
fn node_stand_in<'a>(label: &str, loops: impl Iterator<Item = &'a DrawnArrow>) -> Element {
    let mut width = node_width(label);
    let mut headroom: f64 = 0.0;
    for arrow in loops {
        width = width.max(label_width(arrow));
        headroom = headroom.max(LOOP_HEIGHT + label_height(arrow));
    }

    let height = NODE_HEIGHT + 2.0 * headroom;
    let size = Point::new(width - SPARE_ROOM, height - SPARE_ROOM);
    Element::create(
        ShapeKind::new_box(""),
        StyleAttr::simple(),
        Orientation::TopToBottom,
        size,
    )
}

/// Its text is the arrow's number, padded to the size of the true text. The number tells us which
/// arrow the library is drawing.
fn arrow_stand_in(index: usize, arrow: &DrawnArrow) -> Link {
    let columns = label_width(arrow) as usize / CELL + 1;
    let text = match label_height(arrow) as usize / CELL {
        0 => String::new(),
        rows => format!("{index:<columns$}{}", "\n ".repeat(rows - 1)),
    };

    let mut link = Link::simple_with_properties(&text, index.to_string());
    link.look.font_size = CELL;
    link
}

/// Notes where the library would draw.
impl RenderBackend for Placement {
    fn draw_text(&mut self, middle: Point, text: &str, _look: &StyleAttr) {
        if let Ok(index) = text.trim().parse::<usize>() {
            self.labels[index] = Some(middle);
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _dashed: bool,
        (is_turned, _): (bool, bool),
        _look: &StyleAttr,
        index: Option<String>,
        _text: &str,
    ) {
        let Some(Ok(index)) = index.map(|index| index.parse::<usize>()) else {
            return;
        };
        if let [_, between @ .., _] = path {
            self.routes[index] = between.iter().map(|(_, point)| *point).collect();
        }
        if is_turned {
            self.routes[index].reverse();
        }
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
