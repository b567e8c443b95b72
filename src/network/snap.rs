//! The nearest point of the nearest road.
//!
//! An R-tree gives the roads' straight pieces in order of distance on the drawing plane. On a map
//! with geography that order is only nearly the ground's, so the pieces within 3% of the nearest
//! are measured on the ground. A tie goes to a vertex, then to the lowest edge, so the result does
//! not depend on the R-tree's order. The offset is rounded to an even number of ticks, which keeps
//! break points whole.
//!
//! These rules are this project's own.

use rstar::RTree;
use rstar::primitives::Rectangle;
use rstar::primitives::{GeomWithData, Line};
use std::sync::OnceLock;

use super::space::Bounds;
use super::{EdgeId, Network, Position, Spot};
use crate::quantity::Length;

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

/// Of one district, no more pieces than this are measured on the ground.
const MOST_MEASURED: usize = 512;

/// A straight piece of a road, with its edge and its number along it.
type Piece = GeomWithData<Line<[f64; 2]>, (EdgeId, u32)>;

/// Some roads that lie together. Their pieces are indexed when a door first comes near.
#[derive(Debug)]
struct District {
    edges: Vec<EdgeId>,
    pieces: OnceLock<RTree<Piece>>,
}

impl District {
    fn pieces(&self, network: &Network) -> &RTree<Piece> {
        self.pieces.get_or_init(|| {
            let mut pieces = Vec::with_capacity(self.edges.len());
            for &edge in &self.edges {
                let shape: Vec<[f64; 2]> = network
                    .shape(edge)
                    .map(|point| network.space.flatten(point).into())
                    .collect();
                pieces.extend(shape.windows(2).zip(0..).map(|(ends, piece)| {
                    GeomWithData::new(Line::new(ends[0], ends[1]), (edge, piece))
                }));
            }
            RTree::bulk_load(pieces)
        })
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
        let mut farthest = f64::INFINITY;
        let mut found = Vec::new();
        for (district, squared) in self.0.nearest_neighbor_iter_with_distance_2(door) {
            if squared.sqrt() > farthest {
                break;
            }
            for (piece, squared) in district
                .data
                .pieces(network)
                .nearest_neighbor_iter_with_distance_2(door)
                .take(MOST_MEASURED)
            {
                if squared.sqrt() > farthest {
                    break;
                }
                farthest = farthest.min(allowed(squared.sqrt()));
                found.push((squared.sqrt(), piece.data));
            }
        }
        found.retain(|&(distance, _)| distance <= farthest);
        found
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
        let offset = ((start + (end - start) * share) * half_ticks).round() as u32 * 2;
        let at = network.space.between(a, b, share);
        Some(Snap {
            spot: Spot { edge, offset },
            at,
            gap: network.space.length(network.space.ground(door, at)),
        })
    }
}
