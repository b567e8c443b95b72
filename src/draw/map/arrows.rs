//! Arrows on the one-way streets, once the map is near enough for them to be read.

use crate::draw::{Camera, Palette, Point, Shape, Stroke};
use crate::engine::search::Map;

/// Farther out than this many metres to a point, arrows would only be clutter.
const FARTHEST: f64 = 3.0;
/// A street shorter than this on the screen has no room for one.
const LEAST_ROOM: f32 = 36.0;
const MOST_ARROWS: usize = 600;
const HALF_LENGTH: f32 = 4.0;

/// One arrow at the middle of each one-way street in view.
pub fn draw(shapes: &mut Vec<Shape>, palette: &Palette, camera: &Camera, map: &Map) {
    let network = &map.network;
    if !network.is_directed || camera.ground_per_point() > FARTHEST {
        return;
    }
    let visible = camera.visible();
    let in_view = map
        .tree
        .root
        .leaves()
        .filter(|(node, _)| node.bounds.touches(visible));
    let one_ways = in_view
        .flat_map(|(_, leaf)| &leaf.edges)
        .filter(|edge| network.edge(edge.id).one_way);
    let arrows = one_ways.filter_map(|edge| {
        let shape = network.measured_shape(edge.id);
        // A fiftieth of the street, at its middle: it gives the direction there, and times 50 about
        // the length on screen.
        let [from, to] = [0.49, 0.51].map(|share| camera.point(network.along(&shape, share)));
        let step = (to[0] - from[0]).hypot(to[1] - from[1]);
        (50.0 * step >= LEAST_ROOM && camera.frame.contains(to))
            .then(|| head(to, [0, 1].map(|axis| (to[axis] - from[axis]) / step)))
    });
    for points in arrows.take(MOST_ARROWS) {
        shapes.push(Shape::Convex {
            points,
            fill: palette.ink.faded(0.8),
            stroke: Stroke(0.75, palette.land),
        });
    }
}

/// A triangle around `[x, y]` that points along a unit vector.
fn head([x, y]: Point, [east, south]: Point) -> Vec<Point> {
    let corner = |[ahead, aside]: Point| {
        [
            x + HALF_LENGTH * (ahead * east - aside * south),
            y + HALF_LENGTH * (ahead * south + aside * east),
        ]
    };
    [[1.3, 0.0], [-1.0, 0.85], [-1.0, -0.85]]
        .map(corner)
        .to_vec()
}
