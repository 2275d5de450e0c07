//! A picture as SVG. A start state has an arrow from a dot, and a final state a double border.

use layout::core::geometry::Point;

use super::canvas::Canvas;
use super::contents::{DrawnArrow, DrawnNode, Picture};
use super::layout::{
    LINE_HEIGHT, LOOP_HEIGHT, NODE_HEIGHT, label_height, label_width, node_width, place,
};

/// From the outer border of a final state to the inner one.
const BORDER_GAP: f64 = 3.5;
const START_ARROW_LENGTH: f64 = 30.0;

/// Where a node is drawn.
#[derive(Clone, Copy)]
struct NodeOutline {
    centre: Point,
    width: f64,
}

/// A point of a curve, and the way that the curve is going there.
#[derive(Clone, Copy)]
struct Waypoint {
    at: Point,
    heading: Point,
}

#[derive(Clone, Copy)]
enum LoopSide {
    Above,
    Below,
}

impl Picture {
    /// The text of a `.svg` file.
    pub fn to_svg(&self) -> String {
        let arrows = self.arrows();
        let placement = place(self, &arrows);
        let outline = |node: usize| NodeOutline {
            centre: placement.centres[node],
            width: node_width(&self.nodes[node].label),
        };
        let mut canvas = Canvas::new(placement.centres.first().copied().unwrap_or(Point::zero()));

        for (index, arrow) in arrows.iter().enumerate() {
            let from = outline(arrow.from);
            let to = outline(arrow.to);
            if arrow.is_loop() {
                let is_second = !arrow.is_marked && self.has_marked_loop(arrow.from);
                let side = if is_second {
                    LoopSide::Below
                } else {
                    LoopSide::Above
                };
                draw_loop(&mut canvas, arrow, from.centre, side);
                continue;
            }

            let mut route = placement.routes[index].clone();
            if let Some(middle) = placement.labels[index] {
                draw_label_on_route(&mut canvas, arrow, middle, &mut route, from.heading_to(to));
            }
            draw_arrow(&mut canvas, arrow, from, &route, to);
        }

        for (index, node) in self.nodes.iter().enumerate() {
            draw_node(&mut canvas, node, outline(index));
        }
        canvas.into_document(&self.title)
    }
}

impl NodeOutline {
    /// Straight left or straight right.
    fn heading_to(self, other: Self) -> Point {
        Point::new((other.centre.x - self.centre.x).signum(), 0.0)
    }

    /// The point on the rounded end that faces `target`, heading outwards.
    fn exit_towards(self, target: Point) -> Waypoint {
        let Self { centre, width } = self;
        let radius = NODE_HEIGHT / 2.0;
        let side = (target.x - centre.x).signum();
        let hub = Point::new(centre.x + side * (width / 2.0 - radius), centre.y);

        let angle = (target.y - hub.y).atan2((target.x - hub.x).abs());
        let heading = Point::new(side * angle.cos(), angle.sin());
        Waypoint {
            at: hub.add(heading.scale(radius)),
            heading,
        }
    }
}

fn draw_node(canvas: &mut Canvas, node: &DrawnNode, NodeOutline { centre, width }: NodeOutline) {
    canvas.rounded_box(centre, width, NODE_HEIGHT, node.is_marked);
    if node.is_final {
        let inset = 2.0 * BORDER_GAP;
        canvas.rounded_box(centre, width - inset, NODE_HEIGHT - inset, node.is_marked);
    }
    if node.is_start {
        let dot = Point::new(centre.x - width / 2.0 - START_ARROW_LENGTH, centre.y);
        canvas.dot(dot);
        canvas.arrow(&format!("M{}h{START_ARROW_LENGTH}", spelled(dot)), false);
    }
    canvas.node_text(centre, &node.label);
}

fn draw_arrow(
    canvas: &mut Canvas,
    arrow: &DrawnArrow,
    from: NodeOutline,
    route: &[Point],
    to: NodeOutline,
) {
    let start = from.exit_towards(route.first().copied().unwrap_or(to.centre));
    let mut end = to.exit_towards(route.last().copied().unwrap_or(from.centre));
    end.heading = end.heading.scale(-1.0);

    let heading = from.heading_to(to);
    let mut waypoints = vec![start];
    waypoints.extend(route.iter().map(|&at| Waypoint { at, heading }));
    waypoints.push(end);

    let mut path = format!("M{}", spelled(start.at));
    for [last, next] in waypoints.array_windows() {
        let reach = (next.at.x - last.at.x).abs() * 0.45;
        let leaving = last.at.add(last.heading.scale(reach));
        let arriving = next.at.sub(next.heading.scale(reach));
        path += &curve(leaving, arriving, next.at);
        canvas.include(next.at, 2.0, 2.0);
    }
    canvas.arrow(&path, arrow.is_marked);
}

fn draw_loop(canvas: &mut Canvas, arrow: &DrawnArrow, Point { x, y }: Point, side: LoopSide) {
    let outwards = match side {
        LoopSide::Above => -1.0,
        LoopSide::Below => 1.0,
    };
    let base = y + outwards * NODE_HEIGHT / 2.0;
    let top = y + outwards * (NODE_HEIGHT / 2.0 + LOOP_HEIGHT * 1.15);

    let start = spelled(Point::new(x - 7.0, base));
    let bow = curve(
        Point::new(x - 24.0, top),
        Point::new(x + 24.0, top),
        Point::new(x + 7.0, base),
    );
    canvas.arrow(&format!("M{start}{bow}"), arrow.is_marked);

    let middle = base + outwards * (LOOP_HEIGHT + label_height(arrow) / 2.0);
    draw_label(canvas, arrow, Point::new(x, middle));
}

/// The text sits on the point of the route nearest to `wanted`, and the route is made to run level
/// beneath it.
fn draw_label_on_route(
    canvas: &mut Canvas,
    arrow: &DrawnArrow,
    wanted: Point,
    route: &mut Vec<Point>,
    heading: Point,
) {
    let distance = |&index: &usize| (route[index].x - wanted.x).abs() as u64;
    let Some(nearest) = (0..route.len()).min_by_key(distance) else {
        return;
    };
    let base = route[nearest];
    let half = heading.scale(0.4 * label_width(arrow));
    route.splice(nearest..=nearest, [base.sub(half), base.add(half)]);

    let middle = Point::new(base.x, base.y - 3.0 - label_height(arrow) / 2.0);
    draw_label(canvas, arrow, middle);
}

fn draw_label(canvas: &mut Canvas, arrow: &DrawnArrow, middle: Point) {
    let height = label_height(arrow);
    canvas.include(middle, label_width(arrow), height);
    for (row, line) in arrow.lines.iter().enumerate() {
        let top = middle.y - height / 2.0 + LINE_HEIGHT * row as f64;
        canvas.arrow_text(Point::new(middle.x, top), line, arrow.is_marked);
    }
}

/// A cubic Bézier curve, in the language of paths.
fn curve(first_control: Point, second_control: Point, end: Point) -> String {
    let points = [first_control, second_control, end].map(spelled);
    format!("C{}", points.join(" "))
}

fn spelled(Point { x, y }: Point) -> String {
    format!("{x:.1} {y:.1}")
}
