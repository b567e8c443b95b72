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
use rstar::primitives::{GeomWithData, Line};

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

/// A straight piece of a road, with its edge and its number along it.
type Piece = GeomWithData<Line<[f64; 2]>, (EdgeId, u32)>;

/// The pieces of the main component's roads that have doors.
#[derive(Debug)]
pub struct Snapper(RTree<Piece>);

impl Snapper {
    pub fn new(network: &Network) -> Self {
        let mut pieces = Vec::with_capacity(network.main_edges);
        for edge in network
            .main_edge_ids()
            .filter(|&edge| network.edge(edge).has_doors)
        {
            let shape = network
                .shape(edge)
                .map(|point| <[f64; 2]>::from(network.space.flatten(point)));
            let lines = shape
                .clone()
                .zip(shape.skip(1))
                .map(|(a, b)| Line::new(a, b));
            pieces.extend(
                lines
                    .zip(0..)
                    .map(|(line, piece)| GeomWithData::new(line, (edge, piece))),
            );
        }
        Self(RTree::bulk_load(pieces))
    }

    /// `network` must be the one that this was made from.
    pub fn snap(&self, network: &Network, door: Position) -> Option<Snap> {
        let flat = network.space.flatten(door);
        // The drawing plane is only nearly true to the ground, so its runners-up are measured too.
        let mut nearest = self
            .0
            .nearest_neighbor_iter_with_distance_2(flat.into())
            .peekable();
        let noise = network.bounds.diagonal() * 1e-11;
        let slack = if network.space.is_globe() { 1.03 } else { 1.0 };
        let farthest = nearest.peek()?.1.sqrt() * slack + noise;
        let measured: Vec<_> = nearest
            .take_while(|&(_, squared)| squared.sqrt() <= farthest)
            .take(512)
            .filter_map(|(line, _)| {
                let (edge, piece) = line.data;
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
