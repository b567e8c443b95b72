//! How near a point is to a main road: 1 on it, and falling to 0 at 250 m by road.

use std::collections::VecDeque;

use super::features::BESIDE_A_ROAD;
use super::road_points::RoadPoints;
use crate::engine::network::{EdgeId, Network, RoadClass};
/// The nearness to the roads of some classes.
pub struct MainRoads {
    classes: [RoadClass; 2],
    /// By vertex, what is left of the 250 m on the way from the nearest such road.
    left_over: Vec<f32>,
}

impl MainRoads {
    /// The primary and trunk roads, then the secondary and tertiary ones.
    pub fn both(points: &RoadPoints) -> [Self; 2] {
        let network = &points.metric.network;
        rayon::join(
            || Self::new(network, [RoadClass::Primary, RoadClass::Trunk]),
            || Self::new(network, [RoadClass::Secondary, RoadClass::Tertiary]),
        )
        .into()
    }

    /// The search ends after a few edges, so a plain queue does as well as Dijkstra's heap.
    fn new(network: &Network, classes: [RoadClass; 2]) -> Self {
        let mut left_over = vec![0.0; network.main_vertices];
        let mut queue = VecDeque::new();
        for edge in network
            .main_edge_ids()
            .filter(|&edge| classes.contains(&network.kind(edge).class))
        {
            for end in network.edge(edge).ends {
                left_over[end.index()] = BESIDE_A_ROAD as f32;
                queue.push_back(end);
            }
        }
        while let Some(vertex) = queue.pop_front() {
            for (edge, next) in network.neighbours(vertex) {
                let left = left_over[vertex.index()] - network.edge(edge).length as f32;
                if left > left_over[next.index()] {
                    left_over[next.index()] = left;
                    queue.push_back(next);
                }
            }
        }
        Self { classes, left_over }
    }

    pub fn is_empty(&self) -> bool {
        self.left_over.iter().all(|&left| left == 0.0)
    }

    /// The nearness along an edge of the map in metres, by the share of it that lies before a point.
    pub fn along(&self, network: &Network, id: EdgeId) -> impl Fn(f64) -> f64 + use<> {
        let edge = network.edge(id);
        let [first, last] = edge.ends.map(|end| f64::from(self.left_over[end.index()]));
        // On the road itself, nothing is lost on the way from either end.
        let length = if self.classes.contains(&network.kind(id).class) {
            0.0
        } else {
            edge.length
        };
        move |share| {
            (first - share * length)
                .max(last - (1.0 - share) * length)
                .max(0.0)
                / BESIDE_A_ROAD
        }
    }

    /// The nearness at every point.
    pub fn everywhere(&self, points: &RoadPoints) -> Vec<f32> {
        let mut values = Vec::with_capacity(points.count());
        for (edge, all) in points.edges() {
            let nearness = self.along(&points.metric.network, edge);
            let steps = (all.len() - 1) as f64;
            values.extend((0..all.len()).map(|step| nearness(step as f64 / steps) as f32));
        }
        values
    }
}
