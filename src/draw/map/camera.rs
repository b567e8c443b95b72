//! Which part of the drawing plane a rectangle of the screen shows.

use crate::answer::Answer;
use crate::draw::{Point, Rect};
use crate::engine::network::{Bounds, Extent, Flat, Position, Space, Spot};
use crate::engine::trade_area::TradeArea;
use crate::study::Viewport;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    pub space: Space,
    pub frame: Rect,
    pub centre: Flat,
    /// Screen points per unit of the drawing plane.
    pub scale: f64,
}

impl Camera {
    pub fn from_view(space: Space, frame: Rect, view: Viewport) -> Self {
        Self {
            space,
            frame,
            centre: space.flatten(view.centre),
            scale: view.scale,
        }
    }

    pub fn view(&self) -> Viewport {
        Viewport {
            centre: self.space.unflatten(self.centre),
            scale: self.scale,
        }
    }

    /// Shows all of `bounds`, with `margin` points to spare on each side.
    pub fn fitting(space: Space, frame: Rect, bounds: Bounds, margin: f32) -> Self {
        let [width, height] = frame
            .size()
            // In a small frame, the margins may take no more than half.
            .map(|side| f64::from((side - 2.0 * margin).max(side / 2.0)));
        let scale = (width / bounds.size().x).min(height / bounds.size().y);
        Self {
            space,
            frame,
            centre: bounds.centre(),
            // Bounds that are a single point fit at any scale.
            scale: if scale.is_finite() { scale } else { 1.0 },
        }
    }

    pub fn project(&self, flat: Flat) -> Point {
        let [x, y] = self.frame.centre();
        let offset = (flat - self.centre) * self.scale;
        [x + offset.x as f32, y - offset.y as f32]
    }

    pub fn point(&self, position: Position) -> Point {
        self.project(self.space.flatten(position))
    }

    pub fn unproject(&self, [x, y]: Point) -> Flat {
        let [centre_x, centre_y] = self.frame.centre();
        self.centre
            + Flat {
                x: f64::from(x - centre_x),
                y: f64::from(centre_y - y),
            } / self.scale
    }

    pub fn position(&self, point: Point) -> Position {
        self.space.unflatten(self.unproject(point))
    }

    pub fn visible(&self) -> Bounds {
        [self.frame.min, self.frame.max]
            .into_iter()
            .map(|corner| self.unproject(corner))
            .collect()
    }

    pub fn extent(&self) -> Extent {
        let [south_west, north_east] =
            [self.visible().min, self.visible().max].map(|corner| self.space.unflatten(corner));
        Extent([south_west.x, south_west.y, north_east.x, north_east.y])
    }

    /// Ground length per screen point, at the centre.
    pub fn ground_per_point(&self) -> f64 {
        self.space.ground_per_flat(self.centre) / self.scale
    }

    /// A line on the screen, without the points that are too close together or too far outside to matter.
    pub fn path(&self, flats: impl IntoIterator<Item = Flat>) -> Vec<Point> {
        let Rect { min, max } = self.frame.grown(20.0);
        // Cohen and Sutherland's outcodes. If three points share a bit, all are beyond the same
        // edge, and the middle one can go without changing what shows.
        let sides = |[x, y]: Point| {
            u8::from(x < min[0])
                | u8::from(x > max[0]) << 1
                | u8::from(y < min[1]) << 2
                | u8::from(y > max[1]) << 3
        };
        let mut path: Vec<Point> = Vec::new();
        for point in flats.into_iter().map(|flat| self.project(flat)) {
            match path[..] {
                [.., before, last]
                    if sides(before) & sides(last) & sides(point) != 0
                        || (last[0] - before[0]).abs() + (last[1] - before[1]).abs() < 0.7 =>
                {
                    path.pop();
                }
                _ => {}
            }
            path.push(point);
        }
        path
    }

    pub fn line(&self, positions: &[Position]) -> Vec<Point> {
        self.path(
            positions
                .iter()
                .map(|&position| self.space.flatten(position)),
        )
    }
}

/// The part of the map that an answer is about, with its sites and references.
pub fn focus_bounds(answer: &Answer) -> Bounds {
    let network = &answer.map.network;
    let focus = Some(answer.scope.focus)
        .filter(|&focus| focus != answer.map.tree.root.bounds)
        .or_else(|| corner_with_places(answer))
        .unwrap_or(answer.scope.focus);
    let references = answer
        .places
        .references
        .iter()
        .filter_map(|&key| Some(answer.study.data.places.get(key)?.position))
        .filter(|&position| network.admits(position));
    let positions = answer
        .found
        .sites
        .iter()
        .map(|site| site.position)
        .chain(references);
    positions
        .map(|position| network.space.flatten(position))
        .chain([focus.min, focus.max])
        .collect()
}

/// Some sites, with room for a trade area like that of the one at `spot` around each.
pub fn bounds_of_sites(
    answer: &Answer,
    sites: impl Iterator<Item = Position>,
    spot: Spot,
) -> Bounds {
    let space = answer.map.network.space;
    let area = TradeArea::new(&answer.map, spot, answer.scope.counted_reach);
    let across = space
        .bounds_of(area.outline.into_iter().flatten())
        .diagonal();
    space.bounds_of(sites).grown(0.6 * across.max(0.0))
}

/// The store that is best moved and its new site, if the answer is a move.
pub fn bounds_of_move(answer: &Answer) -> Option<Bounds> {
    let from = answer.study.data.places.get(answer.store_to_move()?)?;
    let to = answer.found.sites.first()?;
    Some(bounds_of_sites(
        answer,
        [from.position, to.position].into_iter(),
        to.spot,
    ))
}

/// Where the places are, if they fill only a corner of the roads.
fn corner_with_places(answer: &Answer) -> Option<Bounds> {
    let network = &answer.map.network;
    let places = &answer.study.data.places;
    let positions = places
        .iter()
        .map(|(_, place)| place.position)
        .filter(|&position| network.admits(position));
    let bounds: Bounds = positions
        .map(|position| network.space.flatten(position))
        .collect();
    (places.len() >= 8
        && bounds.diagonal() > 0.0
        && bounds.diagonal() < network.bounds.diagonal() / 3.0)
        .then_some(bounds)
}
