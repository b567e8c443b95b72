//! A set of polygons, indexed by their sides.
//!
//! A point is inside a polygon if a ray from it crosses that polygon's rings an odd number of
//! times, which is the usual even-odd rule and takes care of holes. Crossings are counted for each
//! polygon apart, so polygons that overlap do not cancel. A box that no side comes near is wholly
//! inside or wholly outside, and its centre says which; that lets a search skip a whole node.
//!
//! Sides are straight in longitude and latitude, or in the file's own x and y. Limiting the search
//! to polygons is this project's own addition to the method.

use geo::Coord;
use geo::line_intersection::{LineIntersection, line_intersection};
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use crate::engine::network::{Bounds, Position, Space, nearest_share};

/// A polygon: its outer ring, then its holes. A ring need not repeat its first point.
pub type Outline = Vec<Vec<Position>>;

/// In metres. Zones stop at the kerb, which is seldom farther than this from the road's centre line.
const KERB: f64 = 25.0;
/// A side runs along a road if it strays from it by no more than this for each metre, about 15°.
const ALONGSIDE: f64 = 0.27;
const METRES_PER_DEGREE: f64 = 111_320.0;

/// A part of a straight piece of road that a polygon's side runs beside.
pub struct Frontage {
    /// How far along the piece it starts and ends, from 0 to 1.
    pub shares: [f64; 2],
    pub is_on_the_left: bool,
}

/// The union of some polygons, their sides included.
#[derive(Debug, Clone)]
pub struct Region {
    space: Space,
    /// Each side, with the number of its polygon.
    sides: RTree<GeomWithData<Line<[f64; 2]>, usize>>,
    /// A point this near to a side is on it.
    hair: f64,
}

impl Region {
    pub fn new<'a>(space: Space, outlines: impl IntoIterator<Item = &'a Outline>) -> Self {
        // Anywhere else, a side from −170° to 170° means the long way round, as GeoJSON has it.
        let is_at_date_line = matches!(space, Space::Globe { meridian } if meridian.abs() > 160.0);
        let mut sides = Vec::new();
        for (polygon, outline) in outlines.into_iter().enumerate() {
            for ring in outline {
                let corners = ring.iter().map(|&corner| {
                    if is_at_date_line {
                        space.unwrapped(corner).into()
                    } else {
                        <[f64; 2]>::from(corner)
                    }
                });
                let pairs = corners
                    .clone()
                    .zip(corners.cycle().skip(1))
                    .filter(|(a, b)| a != b);
                sides.extend(pairs.map(|(a, b)| GeomWithData::new(Line::new(a, b), polygon)));
            }
        }
        let largest = sides
            .iter()
            .flat_map(|side| side.geom().from)
            .fold(0.0, |most, value| value.abs().max(most));
        Self {
            space,
            sides: RTree::bulk_load(sides),
            // Rounding error grows with the size of the coordinates.
            hair: largest * 1e-13,
        }
    }

    /// Whether the point is inside a polygon, by the even-odd rule, or on a side.
    pub fn covers(&self, position: Position) -> bool {
        let Coord { x, y } = self.space.unwrapped(position);
        if self
            .sides
            .locate_within_distance([x, y], self.hair * self.hair)
            .next()
            .is_some()
        {
            return true;
        }
        let ray = self
            .sides
            .locate_in_envelope_intersecting(AABB::from_corners([x, y], [f64::MAX, y]));
        let crossed = ray.filter(|side| {
            let [ax, ay] = side.geom().from;
            let [bx, by] = side.geom().to;
            // Strict on one side only, so a ray through a corner does not count it twice.
            (ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax)
        });
        let mut polygons: Vec<usize> = crossed.map(|side| side.data).collect();
        // Crossings are counted for each polygon, so that overlapping ones do not cancel.
        polygons.sort_unstable();
        polygons
            .chunk_by(|a, b| a == b)
            .any(|crossings| crossings.len() % 2 == 1)
    }

    /// The degrees of longitude and of latitude that [`KERB`] is here. A map with no geography has no kerbs.
    fn kerb_at(&self, latitude: f64) -> Option<Coord> {
        let y = KERB / METRES_PER_DEGREE;
        self.space.is_globe().then(|| Coord {
            x: y / latitude.to_radians().cos().max(0.01),
            y,
        })
    }

    /// Where the polygons front a piece of road.
    pub fn frontages(&self, segment: [Position; 2]) -> Vec<Frontage> {
        let [a, b] = segment.map(|end| self.space.unwrapped(end));
        if a == b {
            return Vec::new();
        }
        let Some(kerb) = self.kerb_at(a.y) else {
            return Vec::new();
        };
        // From here on, positions are from `a` and in kerbs, which makes angles true.
        let local = |at: Coord| Coord {
            x: (at.x - a.x) / kerb.x,
            y: (at.y - a.y) / kerb.y,
        };
        let road = local(b);
        let length = road.x.hypot(road.y);
        let along_and_off = |at: [f64; 2]| {
            let at = local(at.into());
            [
                (at.x * road.x + at.y * road.y) / length,
                (road.x * at.y - road.y * at.x) / length,
            ]
        };
        let near = Bounds::from_iter([a - kerb, a + kerb, b - kerb, b + kerb]).envelope();
        let mut frontages = Vec::new();
        for side in self.sides.locate_in_envelope_intersecting(near) {
            let [from, to] = [side.geom().from, side.geom().to].map(along_and_off);
            let [start, end] = [from[0].min(to[0]).max(0.0), from[0].max(to[0]).min(length)];
            let slope = (to[1] - from[1]) / (to[0] - from[0]);
            let [first, last] = [start, end].map(|along| from[1] + slope * (along - from[0]));
            // A side that crosses the road is a boundary on it, and stays exact.
            if start < end
                && slope.abs() <= ALONGSIDE
                && first * last > 0.0
                && first.abs().max(last.abs()) <= 1.0
            {
                frontages.push(Frontage {
                    shares: [start / length, end / length],
                    is_on_the_left: first > 0.0,
                });
            }
        }
        frontages
    }

    /// Whether all of a box on the drawing plane is covered, or none of it; `None` if a side may cross or front it.
    pub fn covers_all(&self, bounds: Bounds) -> Option<bool> {
        let corners = [bounds.min, bounds.max]
            .map(|corner| self.space.unwrapped(self.space.unflatten(corner)));
        // Grown, since the corners have been through the projection and back.
        let kerb = self
            .kerb_at(corners[0].y.abs().max(corners[1].y.abs()))
            .map_or(0.0, |kerb| kerb.x);
        let envelope = Bounds::from_iter(corners)
            .grown(self.hair * 1e3 + kerb)
            .envelope();
        let clear = self
            .sides
            .locate_in_envelope_intersecting(envelope)
            .next()
            .is_none();
        clear.then(|| self.covers(self.space.unflatten(bounds.centre())))
    }

    /// How far along the segment, from 0 to 1, it meets a side.
    pub fn meetings(&self, segment: [Position; 2]) -> impl Iterator<Item = f64> {
        let [a, b] = segment.map(|end| self.space.unwrapped(end));
        let near = self
            .sides
            .locate_in_envelope_intersecting(AABB::from_corners(a.into(), b.into()));
        near.filter_map(move |side| line_intersection(geo::Line::new(a, b), as_geo(side.geom())))
            .flat_map(|meeting| match meeting {
                LineIntersection::SinglePoint { intersection, .. } => [intersection; 2],
                LineIntersection::Collinear { intersection } => {
                    [intersection.start, intersection.end]
                }
            })
            .map(move |point| nearest_share(a, b, point))
    }

    /// A point where a polygon's sides cross each other.
    pub fn self_crossing(&self) -> Option<Position> {
        let pairs = self
            .sides
            .intersection_candidates_with_other_tree(&self.sides);
        pairs.filter(|(a, b)| a.data == b.data).find_map(|(a, b)| {
            match line_intersection(as_geo(a.geom()), as_geo(b.geom()))? {
                LineIntersection::SinglePoint {
                    intersection,
                    is_proper: true,
                } => Some(Position::new(intersection.x, intersection.y)),
                _ => None,
            }
        })
    }
}

fn as_geo(side: &Line<[f64; 2]>) -> geo::Line {
    geo::Line::new(side.from, side.to)
}

pub fn outline_of(polygon: &geo::Polygon) -> Outline {
    let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
    rings
        .map(|ring| ring.coords().map(|at| Position::new(at.x, at.y)).collect())
        .collect()
}
