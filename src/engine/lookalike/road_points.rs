//! Points along every road, at most 60 m apart, and the map on which distances between them are metres.

use std::ops::Range;
use std::sync::Arc;

use crate::base::progress::Progress;
use crate::base::quantity::{Length, Unit};
use crate::engine::gtree::{IndexError, LEAF_EDGES};
use crate::engine::network::{EdgeId, Spot, Ticks};
use crate::engine::search::{Heat, Map};

const STEP: f64 = 60.0;

/// The points of a map. A junction is a point of each edge that meets there.
#[derive(Debug)]
pub struct RoadPoints {
    /// The question's own map. Every [`Spot`] that goes in or out is on this one.
    pub map: Arc<Map>,
    /// The same edges with their lengths in metres. It is `map` itself where that is so already.
    pub metric: Arc<Map>,
    /// For each edge by its rank in `metric`, the number of its first point, and then the number of all.
    pub(super) starts: Vec<u32>,
}

impl RoadPoints {
    /// On a map with no geography, the file's own unit is taken for a metre.
    pub fn new(map: &Arc<Map>, progress: &Progress) -> Result<Self, IndexError> {
        let network = &map.network;
        let metric = if network.unit == Unit::Metres || !network.space.is_globe() {
            map.clone()
        } else {
            Arc::new(Map::index(network.in_metres(), LEAF_EDGES, progress)?)
        };
        // A file's own unit may be far smaller than a metre, and the points must still fit in memory.
        let step = STEP.max(metric.network.summary.main_length / 30e6);
        let mut starts = vec![0];
        let mut count = 0;
        for edge in metric.tree.root.leaves().flat_map(|(_, leaf)| &leaf.edges) {
            count += (metric.network.edge(edge.id).length / step).ceil().max(1.0) as u32 + 1;
            starts.push(count);
        }
        Ok(Self {
            map: map.clone(),
            metric,
            starts,
        })
    }

    pub fn count(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    /// Each edge with the numbers of its points, which run from its first end to its last.
    pub fn edges(&self) -> impl Iterator<Item = (EdgeId, Range<usize>)> {
        let edges = self
            .metric
            .tree
            .root
            .leaves()
            .flat_map(|(_, leaf)| &leaf.edges);
        edges
            .zip(self.starts.windows(2))
            .map(|(edge, pair)| (edge.id, pair[0] as usize..pair[1] as usize))
    }

    pub(super) fn of_edge(&self, edge: EdgeId) -> Range<usize> {
        let rank = self.metric.tree.rank(edge) as usize;
        self.starts[rank] as usize..self.starts[rank + 1] as usize
    }

    /// The spot of a point, given the edge that it is on and all that edge's points.
    pub fn spot_on(&self, edge: EdgeId, all: &Range<usize>, point: usize) -> Spot {
        let ticks = u64::from(self.map.network.edge(edge).ticks);
        Spot {
            edge,
            offset: (ticks * (point - all.start) as u64 / (all.len() - 1) as u64) as Ticks,
        }
    }

    pub fn spot(&self, point: usize) -> Spot {
        let rank = self
            .starts
            .partition_point(|&start| start as usize <= point)
            - 1;
        let edge = self.metric.tree.at_rank(rank as u32).1.id;
        self.spot_on(edge, &self.of_edge(edge), point)
    }

    /// The same point of the road, on the map in metres.
    pub fn in_metres(&self, spot: Spot) -> Spot {
        if Arc::ptr_eq(&self.map, &self.metric) {
            return spot;
        }
        let ticks = f64::from(self.metric.network.edge(spot.edge).ticks);
        Spot {
            edge: spot.edge,
            offset: (ticks * self.map.network.share(spot)).round() as Ticks,
        }
    }

    /// The two-way road distance in metres from one spot to each of the others.
    pub fn metres(&self, from: Spot, to: &[Spot]) -> Vec<f64> {
        let to: Vec<Spot> = to.iter().map(|&spot| self.in_metres(spot)).collect();
        self.metric
            .distances(self.in_metres(from), &to)
            .into_iter()
            .map(Length::value)
            .collect()
    }

    /// The value at every point, from a heat of the same map. Higher is better.
    pub fn values_of(&self, heat: &Heat) -> Vec<f32> {
        // A score may be a huge constant and a small gain, which an `f32` would lose.
        let best = heat.0.iter().copied().fold(f64::MAX, f64::min);
        let mut values = vec![0.0; self.count()];
        for (node, leaf) in self.map.tree.root.leaves() {
            for edge in &leaf.edges {
                let all = self.of_edge(edge.id);
                let steps = (all.len() - 1) as f64;
                for (value, step) in values[all].iter_mut().zip(0_u32..) {
                    *value = (best - heat.along(node, edge, f64::from(step) / steps)) as f32;
                }
            }
        }
        values
    }

    /// The value at a spot, from those of the points on either side of it.
    pub(super) fn between(&self, values: &[f32], spot: Spot) -> f32 {
        let values = &values[self.of_edge(spot.edge)];
        let along = self.map.network.share(spot) * (values.len() - 1) as f64;
        let before = (along as usize).min(values.len() - 2);
        values[before] + (values[before + 1] - values[before]) * (along - before as f64) as f32
    }
}
