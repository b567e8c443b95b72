//! The nearest point of the nearest road.
//!
//! One R-tree holds the districts, and one in each district its straight pieces, a few to a box. Both
//! are searched on the drawing plane. On a map with geography its distances are only nearly the
//! ground's, so the pieces within 3% of the nearest are measured on the ground. A tie goes to a
//! vertex, then to the lowest edge, so the result does not depend on the R-trees' order. The offset
//! is rounded to an even number of ticks, which keeps break points whole.
//!
//! These rules are this project's own.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, Envelope, PointDistance, RTree, RTreeObject};

use super::space::Bounds;
use super::{EdgeId, Network, Position, Spot};
use crate::base::quantity::Length;

/// Where a door meets the roads.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Snap {
    /// The point from which road distances are measured.
    pub spot: Spot,
    /// That point on the map, before its offset was rounded to ticks.
    pub at: Position,
    /// The straight walk from the door to the road.
    pub gap: Length,
}

/// How many pieces share a box.
const PIECES_IN_A_RUN: usize = 4;
/// A door is beside a road within the usual spacing of the edges, over this.
const BESIDE_IN_SPACING: f64 = 6.0;
/// No more pieces than this are measured on the ground.
const MOST_MEASURED: usize = 512;

/// A straight piece of a road, with its edge and its number along it.
type Piece = GeomWithData<Line<[f64; 2]>, (EdgeId, u32)>;

/// Some consecutive pieces, with the box around them.
type PieceRun = GeomWithData<Rectangle<[f64; 2]>, Vec<Piece>>;

/// Some roads that lie together. Their pieces are indexed when a door first comes near.
#[derive(Debug)]
struct District {
    edges: Vec<EdgeId>,
    pieces: OnceLock<RTree<PieceRun>>,
}

impl District {
    fn runs(&self, network: &Network) -> &RTree<PieceRun> {
        self.pieces.get_or_init(|| {
            let mut pieces = Vec::with_capacity(self.edges.len());
            let mut shape: Vec<[f64; 2]> = Vec::new();
            for &edge in &self.edges {
                shape.clear();
                shape.extend(
                    network
                        .shape(edge)
                        .map(|point| <[f64; 2]>::from(network.space.flatten(point))),
                );
                pieces.extend(shape.windows(2).zip(0..).map(|(ends, piece)| {
                    GeomWithData::new(Line::new(ends[0], ends[1]), (edge, piece))
                }));
            }
            let around = |run: &[Piece]| {
                run.iter().fold(AABB::new_empty(), |all, piece| {
                    all.merged(&piece.envelope())
                })
            };
            RTree::bulk_load(
                pieces
                    .chunks(PIECES_IN_A_RUN)
                    .map(|run| GeomWithData::new(Rectangle::from_aabb(around(run)), run.to_vec()))
                    .collect(),
            )
        })
    }
}

/// A piece may have no length, which the line's own measure does not allow for.
fn squared_distance(piece: &Piece, door: [f64; 2]) -> f64 {
    let line = piece.geom();
    if line.from == line.to {
        line.from.distance_2(&door)
    } else {
        line.distance_2(&door)
    }
}

/// The pieces that may be the nearest to a door, of those that have been tried.
struct Nearest<F> {
    door: [f64; 2],
    /// How far a runner-up may be, given the distance of the nearest.
    allowed: F,
    /// That, for the nearest so far.
    farthest: f64,
    found: Vec<(f64, (EdgeId, u32))>,
}

impl<F: Fn(f64) -> f64> Nearest<F> {
    fn may_count(&self, squared: f64) -> bool {
        squared <= self.farthest * self.farthest * (1.0 + 1e-9)
    }

    fn try_run(&mut self, run: &PieceRun) {
        for piece in &run.data {
            let squared = squared_distance(piece, self.door);
            if self.may_count(squared) {
                let distance = squared.sqrt();
                self.farthest = self.farthest.min((self.allowed)(distance));
                self.found.push((distance, piece.data));
            }
        }
    }
}

/// The main component's roads that have doors, by district.
#[derive(Debug)]
pub struct Snapper(RTree<GeomWithData<Rectangle<[f64; 2]>, District>>);

impl Snapper {
    /// Each district comes with a box around its edges.
    pub fn new(network: &Network, districts: impl Iterator<Item = (Bounds, Vec<EdgeId>)>) -> Self {
        let district = |(bounds, mut edges): (Bounds, Vec<EdgeId>)| {
            edges.retain(|&edge| network.edge(edge).has_doors);
            (!edges.is_empty()).then(|| {
                GeomWithData::new(
                    Rectangle::from_aabb(bounds.envelope()),
                    District {
                        edges,
                        pieces: OnceLock::new(),
                    },
                )
            })
        };
        Self(RTree::bulk_load(districts.filter_map(district).collect()))
    }

    /// The nearest piece on the drawing plane, and those within `allowed` of its distance.
    fn nearest_pieces(
        &self,
        network: &Network,
        door: [f64; 2],
        allowed: impl Fn(f64) -> f64,
    ) -> Vec<(f64, (EdgeId, u32))> {
        let mut nearest = Nearest {
            door,
            allowed,
            farthest: f64::INFINITY,
            found: Vec::with_capacity(16),
        };
        // Most doors are beside a road, and a look into a small box is far quicker than a search by distance.
        let beside =
            network.bounds.diagonal() / (network.main_edges as f64).sqrt() / BESIDE_IN_SPACING;
        let around = AABB::from_corners(door.map(|at| at - beside), door.map(|at| at + beside));
        _ = self
            .0
            .locate_in_envelope_intersecting_int(around, |district| {
                district
                    .data
                    .runs(network)
                    .locate_in_envelope_intersecting_int(around, |run| {
                        nearest.try_run(run);
                        ControlFlow::<()>::Continue(())
                    })
            });
        if nearest.farthest > beside {
            nearest.found.clear();
            self.search_by_distance(network, &mut nearest);
        }
        let Nearest {
            farthest,
            mut found,
            ..
        } = nearest;
        // `farthest` has shrunk since the first of them were found.
        found.retain(|&(distance, _)| distance <= farthest);
        if found.len() > MOST_MEASURED {
            found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            found.truncate(MOST_MEASURED);
        }
        found
    }

    fn search_by_distance(&self, network: &Network, nearest: &mut Nearest<impl Fn(f64) -> f64>) {
        let door = nearest.door;
        // Boxes come nearest first, so after one that is too far, none can hold a nearer piece.
        for (district, squared) in self.0.nearest_neighbor_iter_with_distance_2(door) {
            if !nearest.may_count(squared) {
                break;
            }
            for (run, squared) in district
                .data
                .runs(network)
                .nearest_neighbor_iter_with_distance_2(door)
            {
                if !nearest.may_count(squared) {
                    break;
                }
                nearest.try_run(run);
            }
        }
    }

    /// `network` must be the one that this was made from.
    pub fn snap(&self, network: &Network, door: Position) -> Option<Snap> {
        let flat = network.space.flatten(door);
        // The drawing plane is only nearly true to the ground, so its runners-up are measured too.

        let noise = network.bounds.diagonal() * 1e-11;
        let slack = if network.space.is_globe() { 1.03 } else { 1.0 };
        let nearest =
            self.nearest_pieces(network, flat.into(), |distance| distance * slack + noise);
        let measured: Vec<_> = nearest
            .into_iter()
            .filter_map(|(_, (edge, piece))| {
                let mut shape = network.shape(edge).skip(piece as usize);
                let (share, gap) = network
                    .space
                    .nearest_on([shape.next()?, shape.next()?], door);
                let on_vertex =
                    (share == 0.0 && piece == 0) || (share == 1.0 && shape.next().is_none());
                Some((gap, !on_vertex, edge, piece as usize, share))
            })
            .collect();
        let least = measured
            .iter()
            .map(|found| found.0)
            .fold(f64::INFINITY, f64::min);
        let tied = measured
            .into_iter()
            .filter(|found| found.0 <= least + noise);
        let (_, _, edge, piece, share) =
            tied.min_by_key(|&(_, mid_edge, edge, piece, _)| (mid_edge, edge, piece))?;

        let shape = network.measured_shape(edge);
        let (a, start) = shape[piece];
        let (b, end) = shape[piece + 1];
        let half_ticks = f64::from(network.edge(edge).ticks / 2);
        // Rounded in half ticks and doubled, so that the offset is even.
        let offset = ((start + (end - start) * share) * half_ticks).round() as u32 * 2;
        let at = network.space.between(a, b, share);
        Some(Snap {
            spot: Spot { edge, offset },
            at,
            gap: network.space.length(network.space.ground(door, at)),
        })
    }
}
