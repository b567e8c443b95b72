//! The peer: RoutingKit's customizable contraction hierarchy, one-to-all from each place.

use rayon::prelude::*;
use routingkit_cch::{CCH, CCHMetric, CCHOneToMany, compute_order_inertial};

use super::timed;
use crate::engine::search::{Map, Term};

/// The milliseconds to build it, those for the whole heat, and the heat by vertex. Every term must be on a vertex.
pub fn run(map: &Map, terms: &[Term]) -> (f64, f64, Vec<f64>) {
    let network = &map.network;
    let threads = rayon::current_num_threads();
    let arcs = || {
        network.edges[..network.main_edges].iter().flat_map(|edge| {
            [
                (edge.ends[0].0, edge.ends[1].0, edge.ticks),
                (edge.ends[1].0, edge.ends[0].0, edge.ticks),
            ]
        })
    };
    let (tails, heads, ticks): (Vec<u32>, Vec<u32>, Vec<u32>) = arcs().collect();
    let (longitudes, latitudes): (Vec<f32>, Vec<f32>) = network.vertices[..network.main_vertices]
        .iter()
        .map(|at| (at.x as f32, at.y as f32))
        .unzip();
    let (ordering, hierarchy) = timed(1, || {
        let order = compute_order_inertial(
            network.main_vertices as u32,
            &tails,
            &heads,
            &latitudes,
            &longitudes,
        );
        CCH::new(&order, &tails, &heads, |_| {}, false)
    });
    let (customising, metric) = timed(1, || CCHMetric::new(&hierarchy, ticks.clone()));

    let everywhere: Vec<u32> = (0..network.main_vertices as u32).collect();
    let of_some = |terms: &[Term]| {
        let mut query = CCHOneToMany::new(&metric, &everywhere);
        let mut scores = vec![0.0; everywhere.len()];
        for (term, vertex) in terms
            .iter()
            .filter_map(|term| Some((term, network.vertex_at(term.spot)?)))
        {
            let influence = network.scale.length(term.influence.0);
            for (score, ticks) in scores.iter_mut().zip(query.distances_from(vertex.0)) {
                *score += influence * f64::from(ticks.unwrap_or(0));
            }
        }
        scores
    };
    let add = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a + b).collect();
    let (heat, scores) = timed(1, || {
        terms
            // One chunk for each thread, so that each sets its query up only once.
            .par_chunks(terms.len().div_ceil(threads))
            .map(of_some)
            .reduce_with(add)
            .unwrap_or_default()
    });
    (ordering + customising, heat, scores)
}
