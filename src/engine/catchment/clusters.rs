//! Homes that lie close together, merged so that a pass over all the roads has fewer to carry.
//!
//! Each home is a known way by road from its cluster's centre. By the triangle inequality it is no
//! nearer to any site than the centre is, less that way. So the clusters give ceilings that hold for
//! the homes, and only the roads that those leave in need every home. This is the project's own.

use std::sync::Arc;

use rayon::prelude::*;

use super::Catchment;
use super::travellers::Origin;
use crate::engine::gtree::{LANES, Leaf, Node};
use crate::engine::network::{FAR, Spot, Ticks, Traffic};
use crate::engine::search::Map;

/// Some homes, each with the way to it from the centre.
pub type Members = Vec<(u32, Ticks)>;

/// The homes, in clusters.
#[derive(Debug)]
pub struct Clusters {
    /// By cluster.
    pub members: Vec<Members>,
    /// Of their centres.
    pub catchment: Catchment,
}

impl Clusters {
    /// No home is farther than `radius` from its centre.
    pub fn new(homes: &Catchment, radius: Ticks) -> Self {
        let clusters = of_map(homes, radius);
        let centres = clusters
            .iter()
            .zip(0..)
            .map(|(&(spot, reach, _), number)| (number, spot, reach));
        Self {
            catchment: Catchment::new(&homes.map, Traffic::Obeyed, centres),
            members: clusters.into_iter().map(|(.., members)| members).collect(),
        }
    }
}

/// The numbers of some spots, in groups that lie within `radius` of their first, two-way by road.
pub fn neighbourhoods(
    map: &Arc<Map>,
    spots: impl Iterator<Item = Spot>,
    radius: Ticks,
) -> Vec<Vec<u32>> {
    let origins = spots.zip(0..).map(|(spot, number)| (number, spot, 0));
    let numbers = |(.., mut members): (Spot, Ticks, Members)| {
        members.sort_by_key(|&(_, way)| way);
        members.into_iter().map(|(number, _)| number).collect()
    };
    of_map(
        &Catchment::looking_back(map, Traffic::Ignored, origins),
        radius,
    )
    .into_iter()
    .map(numbers)
    .collect()
}

fn of_map(homes: &Catchment, radius: Ticks) -> Vec<(Spot, Ticks, Members)> {
    let leaves: Vec<_> = homes.tree().leaves().collect();
    leaves
        .into_par_iter()
        .flat_map_iter(|(node, leaf)| of_leaf(node, leaf, homes.inside(node), radius))
        .collect()
}

/// Each cluster's centre, its reach and its homes.
fn of_leaf(
    node: &Node,
    leaf: &Leaf,
    homes: &[Origin],
    radius: Ticks,
) -> Vec<(Spot, Ticks, Members)> {
    let mut row = vec![0; leaf.vertices.len().next_multiple_of(LANES)];
    let mut ways_from = |centre: &Origin, homes: &[Origin]| -> Vec<Ticks> {
        node.distances_to_vertices(
            leaf,
            &leaf.edges[centre.edge_in(node)],
            centre.offset,
            &mut row,
        );
        let way = |home: &Origin| {
            let edge = &leaf.edges[home.edge_in(node)];
            let stands_at = (home.rank == centre.rank).then_some(centre.offset);
            edge.distance_to(
                home.offset,
                edge.ends.map(|end| row[usize::from(end)]),
                stands_at,
            )
        };
        homes.iter().map(way).collect()
    };
    let mut left = homes.to_vec();
    let mut clusters = Vec::new();
    while let Some(&first) = left.first() {
        // The first home lies beside those that are taken, so a centre further on takes in more.
        let around = left
            .iter()
            .zip(ways_from(&first, &left))
            .filter(|&(_, way)| way <= radius);
        let centre = around
            .max_by_key(|&(_, way)| way)
            .map_or(first, |(&home, _)| home);
        let mut members = Vec::new();
        let mut reach = 0;
        let ways = ways_from(&centre, &left);
        for (home, way) in std::mem::take(&mut left).into_iter().zip(ways) {
            if way <= radius {
                members.push((home.number, way));
                reach = (home.reach + way).clamp(reach, FAR - 1);
            } else {
                left.push(home);
            }
        }
        let spot = Spot {
            edge: leaf.edges[centre.edge_in(node)].id,
            offset: centre.offset,
        };
        clusters.push((spot, reach, members));
    }
    clusters
}
