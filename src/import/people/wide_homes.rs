//! Points along the roads inside a polygon, for when it is too wide for its people to stand at one.

use geo::{Area, Densify, Euclidean, InteriorPoint, Length};
use rstar::RTree;
use rstar::primitives::Line;

use crate::engine::market::WideHome;
use crate::engine::network::Position;
use crate::engine::network::{Bounds, Flat, Roads, Space, Travel};
use crate::engine::search::{Outline, Region};

/// The points that a polygon gets at most, and those that are tried along the roads in its box.
const POINTS: usize = 24;
const TRIED: f64 = 600.0;
/// In metres. A building or a city block is never wide.
const NARROW: f64 = 150.0;

/// The straight pieces of the roads that a home could stand on.
pub struct RoadFinder {
    space: Space,
    pieces: RTree<Line<[f64; 2]>>,
}

impl RoadFinder {
    pub fn new(roads: &Roads) -> Self {
        let space = roads.space;
        let has_homes = |kind: &crate::engine::network::RoadKind| {
            !kind.no_doors && !Travel::Distance.is_barred_from(kind)
        };
        let at = |stop: u32| space.flatten(roads.points[stop as usize]).into();
        let ways = roads
            .ways_with_stops()
            .filter(|(way, _)| has_homes(&roads.kinds[way.kind as usize]));
        let pieces = ways
            .flat_map(|(_, stops)| stops.windows(2))
            .map(|pair| Line::new(at(pair[0]), at(pair[1])));
        Self {
            space,
            pieces: RTree::bulk_load(pieces.collect()),
        }
    }

    /// `None` for a polygon that is narrow, or holds no road.
    pub fn spread(&self, home: u32, outlines: &[Outline]) -> Option<WideHome> {
        let bounds: Bounds = outlines
            .iter()
            .flatten()
            .flatten()
            .map(|&corner| self.space.flatten(corner))
            .collect();
        // The side of the square with the same diagonal.
        let width = bounds.diagonal() * self.space.ground_per_flat(bounds.centre())
            / std::f64::consts::SQRT_2;
        if self.space.is_globe() && width < NARROW {
            return None;
        }
        let region = Region::new(self.space, outlines);
        let tried = self
            .along_the_roads(bounds)
            .into_iter()
            .map(|flat| self.space.unflatten(flat));
        let inside: Vec<_> = tried.filter(|&position| region.covers(position)).collect();
        let count = inside.len().min(POINTS);
        // The middle point of each of `count` equal runs.
        let points = (0..count)
            .map(|index| inside[(2 * index + 1) * inside.len() / (2 * count)])
            .collect();
        (count > 0).then(|| WideHome {
            home,
            width: self.space.length(width),
            points,
        })
    }

    /// The middle of a parcel's side that fronts a road, just inside it. Of several parts, the largest counts.
    pub fn frontage(&self, outlines: &[Outline]) -> Option<Position> {
        /// The points that are tried round the parcel.
        const TRIED: f64 = 400.0;
        /// In metres: how much farther from the road than its nearest point a front may be, and how far inside the door is.
        const FRONT: f64 = 3.0;
        const INSIDE: f64 = 1.0;
        let flat = |rings: &Outline| {
            Some(geo::Polygon::new(
                rings
                    .first()?
                    .iter()
                    .map(|&corner| self.space.flatten(corner))
                    .collect(),
                Vec::new(),
            ))
        };
        let parcel = outlines
            .iter()
            .filter_map(flat)
            .max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))?;
        let middle = parcel.interior_point()?.0;
        let metre = if self.space.is_globe() {
            self.space.ground_per_flat(middle).recip()
        } else {
            parcel.unsigned_area().sqrt() / 100.0
        };
        let step = Euclidean.length(parcel.exterior()) / TRIED;
        if step.is_nan() || step <= 0.0 {
            return None;
        }
        let mut rim = Vec::new();
        for &point in Euclidean.densify(parcel.exterior(), step).coords() {
            let road = self.pieces.nearest_neighbor(point.into())?;
            rim.push((
                rstar::PointDistance::distance_2(road, &point.into()).sqrt(),
                point,
            ));
        }
        let nearest = rim
            .iter()
            .map(|&(gap, _)| gap)
            .fold(f64::INFINITY, f64::min);
        let to_middle = |point: Flat| (middle - point).x.hypot((middle - point).y);
        let front = rim
            .iter()
            .filter(|&&(gap, _)| gap <= nearest + FRONT * metre)
            .map(|&(_, point)| point);
        let door = front.min_by(|&a, &b| to_middle(a).total_cmp(&to_middle(b)))?;
        Some(
            self.space
                .unflatten(door + (middle - door) * (INSIDE * metre / to_middle(door)).min(1.0)),
        )
    }

    /// Points at even steps along the pieces that touch the box.
    fn along_the_roads(&self, bounds: Bounds) -> Vec<Flat> {
        let pieces: Vec<_> = self
            .pieces
            .locate_in_envelope_intersecting(bounds.envelope())
            .collect();
        let step = pieces
            .iter()
            .map(|piece| piece.length_2().sqrt())
            .sum::<f64>()
            / TRIED;
        let mut next = step / 2.0;
        let mut points = Vec::new();
        for piece in pieces {
            let length = piece.length_2().sqrt();
            let [from, to] = [piece.from, piece.to].map(Flat::from);
            while next < length {
                points.push(from + (to - from) * (next / length));
                next += step;
            }
            // The rest of a step carries over, so that short pieces get their share of points.
            next -= length;
        }
        points
    }
}
