//! The maps and the places that the benchmark runs on.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::{Outcome, shared, timed};
use crate::base::progress::Progress;
use crate::base::quantity::Weight;
use crate::engine::gtree::Node;
use crate::engine::network::{Lengths, Position, Roads, Space, Spot, Topology};
use crate::engine::search::{Algorithm, Field, Limits, Map, Request, Site, Term, Trace};
use crate::import::{Dataset, Item, apply};
use crate::study::Study;

pub const MAINE: &str = "data/roads/USA-road-d.ME.gr.gz";
pub const PORTO: &str = "data/formats/porto_portugal.osm.pbf";

pub fn open(paths: impl IntoIterator<Item = std::path::PathBuf>) -> Outcome<Study> {
    let items: Vec<Item> = paths
        .into_iter()
        .map(|path| {
            Dataset::read(&path, &Progress::default()).map(|dataset| Item::new(dataset, None))
        })
        .collect::<Result<_, _>>()?;
    Ok(apply(None, &items)?)
}

pub fn index(study: &Study) -> Outcome<Arc<Map>> {
    Ok(Arc::new(Map::new(
        &study.data.roads,
        &study.question.rules,
        &Progress::default(),
    )?))
}

pub fn real(path: &str) -> Outcome<Arc<Map>> {
    index(&open([shared(path)])?)
}

/// Places on random vertices of a node, weighted from 20 to 399 as the reference solver draws them.
pub fn draw(node: &Node, count: usize, positive_share: f64, seed: u64) -> Vec<Term> {
    let edges: Vec<_> = node
        .leaves()
        .flat_map(|(_, leaf)| &leaf.edges)
        .map(|edge| edge.id)
        .collect();
    let mut rng = Pcg64::seed_from_u64(seed);
    let chosen: Vec<_> = edges.sample(&mut rng, count).copied().collect();
    let sign = |index: usize| {
        if (index as f64) < count as f64 * positive_share {
            1.0
        } else {
            -1.0
        }
    };
    chosen
        .into_iter()
        .enumerate()
        .map(|(index, edge)| {
            Term::new(
                Spot { edge, offset: 0 },
                Weight(sign(index) * f64::from(rng.random_range(20..400))),
            )
        })
        .collect()
}

/// A search from cold: nothing about these places has been worked out.
pub fn search(map: &Arc<Map>, terms: &[Term], algorithm: Algorithm) -> (Vec<Site>, Trace) {
    Field::new(map, terms).search(Request::best(algorithm, &Limits::default()))
}

/// Each algorithm's milliseconds and trace. It is an error if their sites differ.
pub fn race(map: &Arc<Map>, terms: &[Term], runs: usize) -> Outcome<[(f64, Trace); 3]> {
    let results = Algorithm::ALL.map(|algorithm| timed(runs, || search(map, terms, algorithm)));
    if results
        .iter()
        .any(|(_, (sites, _))| *sites != results[0].1.0)
    {
        return Err("the three searches disagree".into());
    }
    Ok(results.map(|(time, (_, trace))| (time, trace)))
}

/// A synthetic map of about `vertices`: a jittered grid of bent roads with many gaps, cut by rivers
/// that have few bridges, and the wider a river the fewer.
pub fn road_like(vertices: usize) -> Study {
    let side = (vertices as f64 / 3.4).sqrt() as u32;
    let mut rng = Pcg64::seed_from_u64(1);
    let junction = |index: u32| {
        Position::new(
            f64::from(index % side) + rng.random_range(-0.3..0.3),
            f64::from(index / side) + rng.random_range(-0.3..0.3),
        )
    };
    let mut roads = Roads::new(
        Space::Plane,
        Topology::Graph,
        (0..side * side).map(junction).collect(),
    );
    for from in 0..side * side {
        for (to, crossed) in [(from + 1, from % side + 1), (from + side, from / side + 1)] {
            // Every 16th line of the grid is a river, and each further power of two a wider one.
            let chance = [0.72, 0.72, 0.72, 0.72, 0.35, 0.25, 0.15, 0.1]
                [crossed.trailing_zeros().min(7) as usize];
            if crossed < side && rng.random_bool(chance) {
                let start = roads.points[from as usize];
                let end = roads.points[to as usize];
                let bends = rng.random_range(0..=4);
                let mut last = from;
                for bend in 1..=bends + 1 {
                    let at =
                        Space::Plane.between(start, end, f64::from(bend) / f64::from(bends + 1));
                    if bend <= bends {
                        roads.points.push(Position::new(
                            at.x + rng.random_range(-0.05..0.05),
                            at.y + rng.random_range(-0.05..0.05),
                        ));
                    }
                    // The last piece ends at the junction, which has a point already.
                    let next = if bend <= bends {
                        roads.points.len() as u32 - 1
                    } else {
                        to
                    };
                    roads.add_way([std::mem::replace(&mut last, next), next], 0, None);
                }
            }
        }
    }
    let mut study = Study::new("Synthetic roads", Arc::new(roads));
    study.question.rules.lengths = Lengths::Ground;
    study.data.origin.synthetic = true;
    study
}

/// Points from all over the roads, to move a place to.
pub fn scattered_points(study: &Study) -> Vec<crate::engine::network::Position> {
    study
        .data
        .roads
        .points
        .iter()
        .copied()
        .step_by(997)
        .collect()
}
