//! Where a picture's parts go, from left to right. `layout-rs` places them; the drawing is ours, since it
//! has no start arrows and crowds loops.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow as Link, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use unicode_width::UnicodeWidthStr;

use super::{Arrow, Picture};

pub const NODE_HEIGHT: f64 = 34.0;
pub const LINE_HEIGHT: f64 = 15.0;
pub const LOOP_HEIGHT: f64 = 30.0;
/// `layout-rs` takes each character of an arrow's text to be a square of this size.
const CELL: usize = 5;

/// Generous, as the viewer chooses the font.
pub fn text_width(text: &str, font_size: f64) -> f64 {
    text.width() as f64 * font_size * 0.64
}

pub fn node_width(label: &str) -> f64 {
    (text_width(label, 14.0) + 24.0).max(NODE_HEIGHT + 10.0)
}

pub fn label_width(lines: &[String]) -> f64 {
    lines
        .iter()
        .map(|line| text_width(line, 12.0))
        .fold(0.0, f64::max)
}

#[derive(Debug, Default)]
pub struct Placement {
    pub centres: Vec<Point>,
    /// For each arrow, the points it passes between its ends, and the middle of its text.
    pub routes: Vec<Vec<Point>>,
    pub labels: Vec<Option<Point>>,
}

pub fn place(picture: &Picture, arrows: &[Arrow]) -> Placement {
    let mut placement = Placement {
        centres: Vec::new(),
        routes: vec![Vec::new(); arrows.len()],
        labels: vec![None; arrows.len()],
    };
    if picture.nodes.is_empty() {
        return placement;
    }
    let (mut graph, mut handles) = (VisualGraph::new(Orientation::LeftToRight), Vec::new());
    for (index, node) in picture.nodes.iter().enumerate() {
        let loops = || {
            arrows
                .iter()
                .filter(move |arrow| arrow.from == index && arrow.to == index)
        };
        let headroom: f64 = loops()
            .map(|arrow| LOOP_HEIGHT + LINE_HEIGHT * arrow.lines.len() as f64)
            .fold(0.0, f64::max);
        let width = loops()
            .map(|arrow| label_width(&arrow.lines))
            .fold(node_width(&node.label), f64::max);
        let size = Point::new(width - 30.0, NODE_HEIGHT + 2.0 * headroom - 30.0);
        handles.push(graph.add_node(Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::TopToBottom,
            size,
        )));
    }
    // Forward arrows first: the library turns round whichever arrow closes a cycle.
    let mut order: Vec<usize> = (0..arrows.len())
        .filter(|&index| arrows[index].from != arrows[index].to)
        .collect();
    order.sort_by_key(|&index| arrows[index].from > arrows[index].to);
    for index in order {
        let arrow = &arrows[index];
        // A stand-in of the text's size, which also tells us which arrow it belongs to.
        let (columns, rows) = (
            label_width(&arrow.lines) as usize / CELL + 1,
            arrow.lines.len() * LINE_HEIGHT as usize / CELL,
        );
        let mut link = Link::simple_with_properties(
            &if rows == 0 {
                String::new()
            } else {
                format!("{index:<columns$}{}", "\n ".repeat(rows - 1))
            },
            index.to_string(),
        );
        link.look.font_size = CELL;
        graph.add_edge(link, handles[arrow.from], handles[arrow.to]);
    }
    graph.do_it(false, false, false, &mut placement);
    placement.centres = handles
        .iter()
        .map(|&handle| graph.pos(handle).middle())
        .collect();
    placement
}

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
        if let (Some(Ok(index)), [_, between @ .., _]) =
            (index.map(|index| index.parse::<usize>()), path)
        {
            self.routes[index] = between.iter().map(|(_, point)| *point).collect();
            if is_turned {
                self.routes[index].reverse();
            }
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
