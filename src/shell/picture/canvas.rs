//! The elements of an SVG file, and the frame that grows to hold them.

use layout::core::geometry::Point;
use quick_xml::escape::escape;

use super::contents::MARK_COLOUR;
use super::layout::{LABEL_FONT_SIZE, NODE_FONT_SIZE, text_width};

const INK: &str = "#343a40";
const FILL: &str = "#f1f3f5";
const MARK_FILL: &str = "#fff4e6";
const MARGIN: f64 = 20.0;
const TITLE_HEIGHT: f64 = 28.0;
const DOT_RADIUS: f64 = 4.0;

/// What has been drawn. Texts lie over all shapes.
pub struct Canvas {
    shapes: Vec<String>,
    texts: Vec<String>,
    top_left: Point,
    bottom_right: Point,
}

impl Canvas {
    /// A frame that holds only `origin`.
    pub fn new(origin: Point) -> Self {
        Self {
            shapes: Vec::new(),
            texts: Vec::new(),
            top_left: origin,
            bottom_right: origin,
        }
    }

    /// Grows the frame to hold a box. Arrows and texts do not do that by themselves.
    pub fn include(&mut self, middle: Point, width: f64, height: f64) {
        self.top_left.x = self.top_left.x.min(middle.x - width / 2.0);
        self.top_left.y = self.top_left.y.min(middle.y - height / 2.0);
        self.bottom_right.x = self.bottom_right.x.max(middle.x + width / 2.0);
        self.bottom_right.y = self.bottom_right.y.max(middle.y + height / 2.0);
    }

    /// A filled box whose ends are half circles.
    pub fn rounded_box(&mut self, centre: Point, width: f64, height: f64, is_marked: bool) {
        let left = centre.x - width / 2.0;
        let top = centre.y - height / 2.0;
        let radius = height / 2.0;
        let fill = if is_marked { MARK_FILL } else { FILL };
        let stroke = colour(is_marked);

        self.shapes.push(format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             rx=\"{radius:.1}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"1.3\"/>"
        ));
        self.include(centre, width, height);
    }

    /// The dot that a start arrow comes from.
    pub fn dot(&mut self, centre: Point) {
        let Point { x, y } = centre;
        self.shapes.push(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{DOT_RADIUS}" fill="{INK}"/>"#
        ));
        self.include(centre, 2.0 * DOT_RADIUS, 2.0 * DOT_RADIUS);
    }

    /// A line along an SVG path, with a head at its end.
    pub fn arrow(&mut self, path: &str, is_marked: bool) {
        let colour = colour(is_marked);
        let width = if is_marked { 2.2 } else { 1.1 };
        let head = head_name(is_marked);
        self.shapes.push(format!(
            "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" \
             marker-end=\"url(#{head})\"/>"
        ));
    }

    /// A node's name, around its centre.
    pub fn node_text(&mut self, Point { x, y }: Point, text: &str) {
        let baseline = y + 5.0;
        self.texts.push(format!(
            "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{NODE_FONT_SIZE}\" \
             text-anchor=\"middle\" fill=\"{INK}\">{}</text>",
            escape(text)
        ));
    }

    /// A line of an arrow's text, hanging from the middle of its top.
    pub fn arrow_text(&mut self, Point { x, y }: Point, text: &str, is_marked: bool) {
        let baseline = y + 11.0;
        let colour = colour(is_marked);
        // The white outline keeps the text readable where another arrow passes under it.
        self.texts.push(format!(
            "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{LABEL_FONT_SIZE}\" \
             text-anchor=\"middle\" fill=\"{colour}\" \
             stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\">{}</text>",
            escape(text)
        ));
    }

    /// The whole file, on white and under `title`.
    pub fn into_document(self, title: &str) -> String {
        let left = self.top_left.x - MARGIN;
        let top = self.top_left.y - MARGIN - TITLE_HEIGHT;
        let drawn_width = self.bottom_right.x - self.top_left.x;
        let width = drawn_width.max(text_width(title, NODE_FONT_SIZE)) + 2.0 * MARGIN;
        let height = self.bottom_right.y + MARGIN - top;

        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        let title = escape(title);
        let mut lines = vec![
            format!(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} \
                 viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\" \
                 font-family=\"Helvetica, Arial, sans-serif\">"
            ),
            format!("<title>{title}</title>"),
            format!("<defs>{}{}</defs>", head(false), head(true)),
            format!(r#"<rect x="{left:.0}" y="{top:.0}" {size} fill="white"/>"#),
            format!(
                "<text x=\"{:.0}\" y=\"{:.0}\" font-size=\"{NODE_FONT_SIZE}\" \
                 font-weight=\"bold\" fill=\"{INK}\">{title}</text>",
                left + MARGIN,
                top + 26.0,
            ),
        ];
        lines.extend(self.shapes);
        lines.extend(self.texts);
        lines.join("\n") + "\n</svg>\n"
    }
}

fn colour(is_marked: bool) -> &'static str {
    if is_marked { MARK_COLOUR } else { INK }
}

fn head_name(is_marked: bool) -> &'static str {
    if is_marked { "marked" } else { "plain" }
}

fn head(is_marked: bool) -> String {
    format!(
        "<marker id=\"{}\" viewBox=\"0 0 10 8\" refX=\"9\" refY=\"4\" \
         markerWidth=\"10\" markerHeight=\"8\" markerUnits=\"userSpaceOnUse\" orient=\"auto\">\
         <path d=\"M0 0L10 4L0 8z\" fill=\"{}\"/></marker>",
        head_name(is_marked),
        colour(is_marked)
    )
}
