//! A picture as SVG. A start state has an arrow from a dot, and a final state a double border.

use layout::core::geometry::Point;
use quick_xml::escape::escape;

use super::layout::{
    LINE_HEIGHT, LOOP_HEIGHT, NODE_HEIGHT, label_width, node_width, place, text_width,
};
use super::{Arrow, Node, Picture};

pub const MARK: &str = "#d9480f";
const INK: &str = "#343a40";
const MARGIN: f64 = 20.0;

/// What has been drawn, and the corners of the box around it.
struct Canvas {
    shapes: Vec<String>,
    texts: Vec<String>,
    least: Point,
    most: Point,
}

impl Picture {
    pub fn to_svg(&self) -> String {
        let arrows = self.arrows();
        let placement = place(self, &arrows);
        let origin = placement.centres.first().copied().unwrap_or(Point::zero());
        let mut canvas = Canvas {
            shapes: Vec::new(),
            texts: Vec::new(),
            least: origin,
            most: origin,
        };
        for (index, arrow) in arrows.iter().enumerate() {
            let [from, to] = [arrow.from, arrow.to]
                .map(|node| (placement.centres[node], node_width(&self.nodes[node].label)));
            if arrow.from == arrow.to {
                let has_marked_twin =
                    !arrow.is_marked && self.arrows.contains_key(&(arrow.from, arrow.to, true));
                canvas.self_loop(arrow, from.0, if has_marked_twin { 1.0 } else { -1.0 });
            } else {
                let mut route = placement.routes[index].clone();
                // The text sits on the nearest point of the route, which runs level beneath it.
                let gap = |middle: Point, at: &usize| (route[*at].x - middle.x).abs() as u64;
                if let Some(at) = placement.labels[index]
                    .and_then(|middle| (0..route.len()).min_by_key(|at| gap(middle, at)))
                {
                    let (base, half) = (
                        route[at],
                        Point::new(
                            (to.0.x - from.0.x).signum() * 0.4 * label_width(&arrow.lines),
                            0.0,
                        ),
                    );
                    route.splice(at..=at, [base.sub(half), base.add(half)]);
                    canvas.label(
                        arrow,
                        Point::new(
                            base.x,
                            base.y - 3.0 - LINE_HEIGHT * arrow.lines.len() as f64 / 2.0,
                        ),
                    );
                }
                canvas.arrow(arrow, from, &route, to);
            }
        }
        self.nodes
            .iter()
            .zip(&placement.centres)
            .for_each(|(node, &centre)| canvas.node(node, centre));

        let (left, top) = (canvas.least.x - MARGIN, canvas.least.y - MARGIN - 28.0);
        let (width, height) = (
            (canvas.most.x - canvas.least.x).max(text_width(&self.title, 14.0)) + 2.0 * MARGIN,
            canvas.most.y + MARGIN - top,
        );
        let head = |id: &str, colour: &str| {
            format!(
                r#"<marker id="{id}" viewBox="0 0 10 8" refX="9" refY="4" markerWidth="10" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L10 4L0 8z" fill="{colour}"/></marker>"#
            )
        };
        let opening = [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}" font-family="Helvetica, Arial, sans-serif">"#
            ),
            format!("<title>{}</title>", escape(&self.title)),
            format!(
                "<defs>{}{}</defs>",
                head("plain", INK),
                head("marked", MARK)
            ),
            format!(
                r#"<rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>"#
            ),
            format!(
                r#"<text x="{:.0}" y="{:.0}" font-size="14" font-weight="bold" fill="{INK}">{}</text>"#,
                left + MARGIN,
                top + 26.0,
                escape(&self.title)
            ),
        ];
        [&opening[..], &canvas.shapes, &canvas.texts]
            .concat()
            .join("\n")
            + "\n</svg>\n"
    }
}

impl Canvas {
    fn include(&mut self, middle: Point, width: f64, height: f64) {
        self.least = Point::new(
            self.least.x.min(middle.x - width / 2.0),
            self.least.y.min(middle.y - height / 2.0),
        );
        self.most = Point::new(
            self.most.x.max(middle.x + width / 2.0),
            self.most.y.max(middle.y + height / 2.0),
        );
    }

    fn node(&mut self, node: &Node, centre: Point) {
        let (width, Point { x, y }) = (node_width(&node.label), centre);
        let (fill, stroke) = if node.is_marked {
            ("#fff4e6", MARK)
        } else {
            ("#f1f3f5", INK)
        };
        for inset in [0.0].into_iter().chain(node.is_final.then_some(3.5)) {
            let (width, height) = (width - 2.0 * inset, NODE_HEIGHT - 2.0 * inset);
            let (left, top, radius) = (x - width / 2.0, y - height / 2.0, height / 2.0);
            self.shapes.push(format!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="{radius:.1}" fill="{fill}" stroke="{stroke}" stroke-width="1.3"/>"#));
        }
        self.include(centre, width, NODE_HEIGHT);
        if node.is_start {
            let dot = x - width / 2.0 - 30.0;
            self.shapes.push(format!(
                r#"<circle cx="{dot:.1}" cy="{y:.1}" r="4" fill="{INK}"/>"#
            ));
            self.line(&format!("M{dot:.1} {y:.1}h30"), false);
            self.include(Point::new(dot, y), 8.0, 8.0);
        }
        self.texts.push(format!(
            r#"<text x="{x:.1}" y="{:.1}" font-size="14" text-anchor="middle" fill="{INK}">{}</text>"#,
            y + 5.0,
            escape(&node.label)
        ));
    }

    /// `from` and `to` are the centres and widths of its ends.
    fn arrow(&mut self, arrow: &Arrow, from: (Point, f64), route: &[Point], to: (Point, f64)) {
        let (start, leaving) = border(from, route.first().copied().unwrap_or(to.0));
        let (end, arriving) = border(to, route.last().copied().unwrap_or(from.0));
        let along = Point::new((to.0.x - from.0.x).signum(), 0.0);
        let stops: Vec<(Point, Point)> = [(start, leaving)]
            .into_iter()
            .chain(route.iter().map(|&point| (point, along)))
            .chain([(end, arriving.scale(-1.0))])
            .collect();
        let mut path = format!("M{:.1} {:.1}", start.x, start.y);
        for [(a, out), (b, into)] in stops.array_windows() {
            let reach = (b.x - a.x).abs() * 0.45;
            let (first, second) = (a.add(out.scale(reach)), b.sub(into.scale(reach)));
            path += &format!(
                "C{:.1} {:.1} {:.1} {:.1} {:.1} {:.1}",
                first.x, first.y, second.x, second.y, b.x, b.y
            );
            self.include(*b, 2.0, 2.0);
        }
        self.line(&path, arrow.is_marked);
    }

    /// Above the node when `side` is −1, below it when 1.
    fn self_loop(&mut self, arrow: &Arrow, Point { x, y }: Point, side: f64) {
        let (base, top) = (
            y + side * NODE_HEIGHT / 2.0,
            y + side * (NODE_HEIGHT / 2.0 + LOOP_HEIGHT * 1.15),
        );
        self.line(
            &format!(
                "M{:.1} {base:.1}C{:.1} {top:.1} {:.1} {top:.1} {:.1} {base:.1}",
                x - 7.0,
                x - 24.0,
                x + 24.0,
                x + 7.0
            ),
            arrow.is_marked,
        );
        self.label(
            arrow,
            Point::new(
                x,
                base + side * (LOOP_HEIGHT + LINE_HEIGHT * arrow.lines.len() as f64 / 2.0),
            ),
        );
    }

    fn line(&mut self, path: &str, is_marked: bool) {
        let (colour, width, head) = if is_marked {
            (MARK, 2.2, "marked")
        } else {
            (INK, 1.1, "plain")
        };
        self.shapes.push(format!(r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" marker-end="url(#{head})"/>"#));
    }

    fn label(&mut self, arrow: &Arrow, middle: Point) {
        let (height, colour) = (
            LINE_HEIGHT * arrow.lines.len() as f64,
            if arrow.is_marked { MARK } else { INK },
        );
        self.include(middle, label_width(&arrow.lines), height);
        for (row, line) in arrow.lines.iter().enumerate() {
            let y = middle.y - height / 2.0 + LINE_HEIGHT * row as f64 + 11.0;
            // The white outline keeps the text readable where another arrow passes under it.
            let look = format!(
                r#"font-size="12" text-anchor="middle" fill="{colour}" stroke="white" stroke-width="3" paint-order="stroke""#
            );
            self.texts.push(format!(
                r#"<text x="{:.1}" y="{y:.1}" {look}>{}</text>"#,
                middle.x,
                escape(line)
            ));
        }
    }
}

/// The point on a node's rounded end that faces `towards`, and the direction out from there.
fn border((centre, width): (Point, f64), towards: Point) -> (Point, Point) {
    let (radius, side) = (NODE_HEIGHT / 2.0, (towards.x - centre.x).signum());
    let hub = Point::new(centre.x + side * (width / 2.0 - radius), centre.y);
    let angle = (towards.y - hub.y).atan2((towards.x - hub.x).abs());
    let direction = Point::new(side * angle.cos(), angle.sin());
    (hub.add(direction.scale(radius)), direction)
}
