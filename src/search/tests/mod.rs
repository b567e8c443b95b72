pub mod brute_force;
mod random_maps;
mod worked_example;

use std::sync::Arc;

use super::*;
use crate::network::{
    EdgeId, FAR, Lengths, Network, Position, Roads, Rules, Space, Spot, Topology,
};
use crate::progress::Progress;
use crate::quantity::{Score, Weight};

/// A map with no geography, from vertex positions and `(left, right, length)` edges.
fn map_of(points: &[[f64; 2]], edges: &[(usize, usize, f64)], leaf_edges: usize) -> Arc<Map> {
    let mut roads = Roads::new(
        Space::Plane,
        Topology::Graph,
        points.iter().map(|&point| point.into()).collect(),
    );
    for &(left, right, length) in edges {
        roads.add_way([left as u32, right as u32], 0, Some(length));
    }
    let network = Network::assemble(
        &roads,
        &Rules {
            lengths: Lengths::File,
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
