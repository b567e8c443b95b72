mod brute_force;
mod random_maps;
mod worked_example;

use super::*;
use crate::network::{EdgeId, Lengths, Space, Topology};

/// A map with no geography, from vertex positions and `(left, right, length)` edges.
fn map_of(points: &[[f64; 2]], edges: &[(usize, usize, f64)], leaf_edges: usize) -> Map {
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
    Map::index(network, leaf_edges, &Progress::default()).unwrap()
}

fn spot(map: &Map, edge: usize, offset: f64) -> Spot {
    Spot {
        edge: EdgeId(edge as u32),
        offset: map.network.scale.ticks(offset),
    }
}

fn best(map: &Map, terms: &[Term], algorithm: Algorithm) -> Site {
    Field::new(map, terms, None)
        .search(Request::best(algorithm, &Limits::default()))
        .0[0]
}
