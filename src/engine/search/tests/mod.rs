pub mod brute_force;
pub mod drawn;
mod random_maps;
mod worked_example;

use std::sync::Arc;

use super::*;
use crate::base::progress::Progress;
use crate::base::quantity::{Score, Weight};
use crate::engine::network::{
    Direction, EdgeId, FAR, Lengths, Network, Position, RoadKind, Roads, Rules, Space, Spot,
    Topology,
};

/// A map with no geography, from vertex positions and `(left, right, length)` edges.
fn map_of(points: &[[f64; 2]], edges: &[(usize, usize, f64)], leaf_edges: usize) -> Arc<Map> {
    directed_map_of(points, edges, &[], leaf_edges)
}

/// Likewise, with the edges that `one_way` marks running from left to right.
fn directed_map_of(
    points: &[[f64; 2]],
    edges: &[(usize, usize, f64)],
    one_way: &[bool],
    leaf_edges: usize,
) -> Arc<Map> {
    let mut roads = Roads::new(
        Space::Plane,
        Topology::Graph,
        points.iter().map(|&point| point.into()).collect(),
    );
    roads.kinds.push(RoadKind {
        direction: Direction::Forward,
        ..RoadKind::default()
    });
    for (index, &(left, right, length)) in edges.iter().enumerate() {
        roads.add_way(
            [left as u32, right as u32],
            (one_way.get(index) == Some(&true)).into(),
            Some(length),
        );
    }
    let network = Network::assemble(
        &roads,
        &Rules {
            lengths: Lengths::File,
            one_way: Some(true),
            ..Rules::default()
        },
    )
    .unwrap();
    Arc::new(Map::index(network, leaf_edges, &Progress::default()).unwrap())
}

fn spot(map: &Map, edge: usize, offset: f64) -> Spot {
    Spot {
        edge: EdgeId(edge as u32),
        offset: map.network.scale.ticks(offset),
    }
}

/// The terms, all with this reach.
fn reaching(map: &Map, terms: &[Term], reach: Option<f64>) -> Vec<Term> {
    let reach = reach.map_or(FAR, |reach| map.network.scale.ticks(reach));
    terms.iter().map(|&term| Term { reach, ..term }).collect()
}

fn best(map: &Arc<Map>, terms: &[Term], algorithm: Algorithm) -> Site {
    Field::new(map, terms)
        .search(Request::best(algorithm, &Limits::default()))
        .0[0]
}
