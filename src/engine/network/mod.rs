//! The road graph: its geometry, its lengths, and where a place stands on it.

mod adjacency;
mod assemble;
mod components;
mod dijkstra;
mod lengths;
mod mend;
mod roads;
mod rules;
mod sampling;
mod snap;
mod space;
mod ticks;
mod traffic;
mod vicinity;

use std::ops::Range;

use crate::base::quantity::{Length, Speed, Unit};

pub use adjacency::Adjacency;
pub use assemble::NetworkError;
pub use dijkstra::Routes;
pub use mend::JOIN_TOLERANCE_M;
pub use roads::{Barrier, ClassSet, Kmh, RoadClass, RoadKind, Roads, Topology};
pub use rules::{Lengths, Rules, Travel};
pub use sampling::evenly_along;
pub use snap::{Snap, Snapper};
pub use space::{Bounds, Extent, Flat, Position, Space, WORLD_WIDTH, nearest_share};
pub use ticks::{FAR, TickScale, Ticks};
pub use traffic::{Direction, Traffic};
pub use vicinity::Vicinity;

/// A position in [`Network::vertices`]. It means nothing in a network built by other rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub u32);

/// A position in [`Network::edges`]. It means nothing in a network built by other rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub u32);

impl VertexId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl EdgeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A point on a road: `offset` along `edge` from its first end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot {
    /// A spot at a junction may be given on any of the edges that meet there.
    pub edge: EdgeId,
    /// From 0 to the edge's [`Edge::ticks`].
    pub offset: Ticks,
}

/// A stretch of one way, with no junction inside it.
#[derive(Debug, Clone)]
pub struct Edge {
    /// Offsets count from the first. Both are the same vertex in a loop.
    pub ends: [VertexId; 2],
    /// In the network's [`Unit`].
    pub length: f64,
    /// The length as the searches use it, rounded to an even number.
    pub ticks: Ticks,
    /// Whether a place or a site may stand on it.
    pub has_doors: bool,
    /// Cars go only from its first end to its last. It is never set where the rules ignore one-way streets.
    pub one_way: bool,
    kind: u32,
    bends: Range<u32>,
}

/// What assembling the network found and did.
#[derive(Debug, Clone, Default)]
pub struct NetworkSummary {
    /// How many connected pieces there are, the main one included.
    pub components: usize,
    /// All the road, islands included, in the network's [`Unit`].
    pub length: f64,
    /// The part of that which is in the main component.
    pub main_length: f64,
    /// Ways that the chosen mode of travel may not use.
    pub closed_ways: usize,
    /// How many segments were dropped for repeating another.
    pub duplicate_segments: usize,
    /// Where a line's end was joined to a line that it fell on or just short of.
    pub joined_ends: Vec<Position>,
    /// How many junctions [`Rules::join_crossings`] made.
    pub joined_crossings: usize,
    /// Crossings with no shared point. They are only looked for in a shattered network.
    pub open_crossings: Vec<Position>,
    /// No road had doors, so all of them were given some.
    pub doors_forced: bool,
    /// The edges that are joined to the main component, but that a car cannot both enter and leave.
    pub one_way_traps: usize,
}

/// A graph with lengths. The strongly connected component with the most road comes first among both
/// the vertices and the edges, and is the only one searched.
#[derive(Debug, Clone)]
pub struct Network {
    /// Whether its positions are on the globe or on a plane.
    pub space: Space,
    /// What an edge's length is measured in. It is a time under some modes of travel.
    pub unit: Unit,
    /// Converts between that unit and [`Ticks`].
    pub scale: TickScale,
    /// The box around all the roads, islands included, on the drawing plane.
    pub bounds: Bounds,
    /// The box that it was cut to.
    pub crop: Option<Extent>,
    /// What was mended and left out, to tell the user.
    pub summary: NetworkSummary,
    /// Where the edges end, by [`VertexId`]. The bends between are not vertices.
    pub vertices: Vec<Position>,
    /// By [`EdgeId`], those of the islands last.
    pub edges: Vec<Edge>,
    /// How many of the first vertices are the main component's.
    pub main_vertices: usize,
    /// How many of the first edges are the main component's.
    pub main_edges: usize,
    /// Whether any edge of the main component is one-way.
    pub is_directed: bool,
    /// The speed at which a distance on no particular road becomes a time.
    pub usual_speed: Speed,
    ground_per_stated_unit: f64,
    bends: Vec<Position>,
    kinds: Vec<RoadKind>,
    adjacency: Adjacency,
}

impl Network {
    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id.index()]
    }

    pub fn kind(&self, id: EdgeId) -> &RoadKind {
        &self.kinds[self.edge(id).kind as usize]
    }

    /// The way from a door to its road. It is nothing where lengths are the file's own.
    pub fn walk(&self, gap: Length) -> Ticks {
        if self.unit == Unit::File {
            0
        } else {
            self.ticks(gap)
        }
    }

    /// Whether a place or a lot there belongs to this map.
    pub fn admits(&self, position: Position) -> bool {
        self.crop.is_none_or(|crop| crop.contains(position))
            && self.bounds.admits(self.space.flatten(position))
    }

    pub fn main_edge_ids(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.main_edges as u32).map(EdgeId)
    }

    /// The edges that are not connected to the main component.
    pub fn island_edge_ids(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (self.main_edges as u32..self.edges.len() as u32).map(EdgeId)
    }

    /// The edges of the main component at `vertex`, each with its other end.
    pub fn neighbours(&self, vertex: VertexId) -> impl Iterator<Item = (EdgeId, VertexId)> {
        self.adjacency
            .of(vertex.index())
            .iter()
            .map(|&(edge, other)| (EdgeId(edge), VertexId(other)))
    }

    /// The edges by which a route may come to `vertex`, each with its other end.
    pub fn ways_into(
        &self,
        vertex: VertexId,
        traffic: Traffic,
    ) -> impl Iterator<Item = (EdgeId, VertexId)> {
        self.neighbours(vertex).filter(move |&(edge, _)| {
            !self.is_one_way(edge, traffic) || self.edge(edge).ends[1] == vertex
        })
    }

    /// `traffic`, or where obeying it would change no distance, [`Traffic::Ignored`].
    pub fn heeded(&self, traffic: Traffic) -> Traffic {
        if self.is_directed {
            traffic
        } else {
            Traffic::Ignored
        }
    }

    /// Whether a route may go along the edge only from its first end.
    pub fn is_one_way(&self, id: EdgeId, traffic: Traffic) -> bool {
        traffic == Traffic::Obeyed && self.edge(id).one_way
    }

    /// The distance from a spot to each end of its edge, or [`FAR`] where that is against the traffic.
    pub fn exits(&self, spot: Spot, traffic: Traffic) -> [Ticks; 2] {
        // A spot right at the first end is on that junction, and need not go back to reach it.
        let is_barred = spot.offset > 0 && self.is_one_way(spot.edge, traffic);
        [
            if is_barred { FAR } else { spot.offset },
            self.edge(spot.edge).ticks - spot.offset,
        ]
    }

    /// The distance from each end of a spot's edge to the spot, or [`FAR`] where that is against
    /// the traffic.
    pub fn entries(&self, spot: Spot, traffic: Traffic) -> [Ticks; 2] {
        let rest = self.edge(spot.edge).ticks - spot.offset;
        let is_barred = rest > 0 && self.is_one_way(spot.edge, traffic);
        [spot.offset, if is_barred { FAR } else { rest }]
    }

    /// The distance from one spot to another without leaving their edge, or [`FAR`] if there is none.
    pub fn along_edge(&self, from: Spot, to: Spot, traffic: Traffic) -> Ticks {
        let is_barred = to.offset < from.offset && self.is_one_way(from.edge, traffic);
        if from.edge != to.edge || is_barred {
            FAR
        } else {
            from.offset.abs_diff(to.offset)
        }
    }

    /// The edge's shape, from its first end to its last.
    pub fn shape(&self, id: EdgeId) -> impl Iterator<Item = Position> + Clone {
        let edge = self.edge(id);
        let [first, last] = edge.ends.map(|end| self.vertices[end.index()]);
        let bends = &self.bends[edge.bends.start as usize..edge.bends.end as usize];
        std::iter::once(first)
            .chain(bends.iter().copied())
            .chain([last])
    }

    /// The edge's shape, each point with the share of the edge that lies before it.
    pub fn measured_shape(&self, id: EdgeId) -> Vec<(Position, f64)> {
        let mut shape: Vec<_> = self.shape(id).map(|point| (point, 0.0)).collect();
        let last = shape.len() - 1;
        // A straight edge needs no measuring: its shares are 0 and 1.
        if last > 1 {
            for index in 1..=last {
                shape[index].1 =
                    shape[index - 1].1 + self.space.ground(shape[index - 1].0, shape[index].0);
            }
            let total = shape[last].1.max(f64::MIN_POSITIVE);
            for (_, before) in &mut shape {
                *before /= total;
            }
        }
        shape[last].1 = 1.0;
        shape
    }

    /// The share of its edge that lies before `spot`.
    pub fn share(&self, spot: Spot) -> f64 {
        f64::from(spot.offset) / f64::from(self.edge(spot.edge).ticks.max(1))
    }

    pub fn position(&self, spot: Spot) -> Position {
        self.along(&self.measured_shape(spot.edge), self.share(spot))
    }

    /// The point at `share` of a [`Self::measured_shape`].
    pub fn along(&self, shape: &[(Position, f64)], share: f64) -> Position {
        let next = shape
            .partition_point(|&(_, before)| before < share)
            .clamp(1, shape.len() - 1);
        let (a, start) = shape[next - 1];
        let (b, end) = shape[next];
        self.space.between(
            a,
            b,
            if end > start {
                (share - start) / (end - start)
            } else {
                0.0
            },
        )
    }

    /// The shape of an edge from one share of it to another, in that direction.
    pub fn stretch(&self, id: EdgeId, from: f64, to: f64) -> Vec<Position> {
        let shape = self.measured_shape(id);
        let low = from.min(to);
        let high = from.max(to);
        let inner = shape
            .iter()
            .filter(|&&(_, share)| low < share && share < high)
            .map(|&(point, _)| point);
        let mut points: Vec<_> = [self.along(&shape, low)]
            .into_iter()
            .chain(inner)
            .chain([self.along(&shape, high)])
            .collect();
        if from > to {
            points.reverse();
        }
        points
    }

    /// The vertex that `spot` stands on, if it is at an end of its edge.
    pub fn vertex_at(&self, spot: Spot) -> Option<VertexId> {
        let edge = self.edge(spot.edge);
        [0, edge.ticks]
            .iter()
            .position(|&offset| offset == spot.offset)
            .map(|end| edge.ends[end])
    }

    /// The same point, named so that equal points compare equal: a junction is given on the first
    /// edge that meets there.
    pub fn canonical(&self, spot: Spot) -> Spot {
        let on_first_edge = |vertex: VertexId| {
            let (edge, _) = self.neighbours(vertex).next()?;
            Some(Spot {
                edge,
                offset: if self.edge(edge).ends[0] == vertex {
                    0
                } else {
                    self.edge(edge).ticks
                },
            })
        };
        self.vertex_at(spot).and_then(on_first_edge).unwrap_or(spot)
    }

    /// The name of the road at `spot`. At a junction, a nameless road borrows a neighbour's name.
    pub fn street(&self, spot: Spot) -> Option<&str> {
        let others = self
            .vertex_at(spot)
            .into_iter()
            .flat_map(|vertex| self.neighbours(vertex));
        let mut edges = std::iter::once(spot.edge).chain(others.map(|(edge, _)| edge));
        edges.find_map(|edge| self.kind(edge).name.as_deref())
    }
}
