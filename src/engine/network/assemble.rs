//! From the ways of a file to a graph: one edge from each junction to the next.
//!
//! The ways that the mode of travel may use are cut into segments and mended. A run of one way's
//! segments that nothing else meets becomes one edge, which changes no distance and leaves the
//! search far fewer edges. The component with the most road is put first, since there is no
//! distance between components. Last, lengths become ticks. No route is longer than the
//! longest by way of any one vertex, so Dijkstra's algorithm from there sizes the scale.
//!
//! These steps are this project's own.

use rayon::prelude::*;

use super::mend::{RoadSegment, Sketch};
use super::{
    Adjacency, Direction, Edge, EdgeId, Lengths, Network, NetworkSummary, Position, Roads, Rules,
    TickScale, Topology, Travel, VertexId, components, dijkstra,
};
use crate::base::quantity::{Distance, Unit};

/// With less than this share of the road in one piece, a network counts as shattered.
const SHATTERED: f64 = 0.8;

/// Why some roads make no network that can be searched, as a clause for the user.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum NetworkError {
    #[error("it holds no roads")]
    NoRoads,
    #[error("none of its roads is open to cars; choose walking to use footpaths")]
    NoneForCars,
    #[error("none of its roads is open to people on foot")]
    NoneForWalking,
    #[error("no road has both ends inside the box")]
    NoneInBox,
    #[error("no road can be both entered and left if its one-way streets are obeyed; ignore them")]
    NoWayBack,
    #[error("it does not state a length for every road; measure them instead")]
    NoFileLengths,
    #[error("travel time needs a map with geography; say which coordinate system it uses")]
    TimeWithoutGeography,
    #[error(
        "its edges cross each other too much for a road map; check that the positions belong to \
         them"
    )]
    NotRoadLike,
}

impl NetworkError {
    /// The command-line flag that does what the message advises, if there is one.
    pub fn flag(&self) -> Option<&'static str> {
        match self {
            Self::NoneForCars => Some("--travel walk-distance"),
            Self::NoWayBack => Some("--one-way no"),
            Self::NoFileLengths => Some("--lengths ground"),
            Self::TimeWithoutGeography => Some("--crs"),
            Self::NoRoads | Self::NoneForWalking | Self::NoneInBox | Self::NotRoadLike => None,
        }
    }
}

impl Network {
    /// Builds the graph that `rules` make of `roads`. It has no index yet, and its scale is a coarse
    /// one that is safe for any graph.
    pub fn assemble(roads: &Roads, rules: &Rules) -> Result<Self, NetworkError> {
        if rules.travel.is_time() && !roads.space.is_globe() {
            return Err(NetworkError::TimeWithoutGeography);
        }
        let mut summary = NetworkSummary::default();
        let mut sketch = Sketch {
            space: roads.space,
            points: roads.points.clone(),
            segments: Vec::with_capacity(roads.stops.len().saturating_sub(roads.ways.len())),
        };
        add_segments(roads, rules, &mut sketch, &mut summary)?;
        sketch.cut_at(
            roads
                .barriers
                .iter()
                .filter(|barrier| barrier.stops_walkers || !rules.travel.on_foot())
                .map(|barrier| barrier.point),
        );
        // Before the loose ends: a line that was drawn twice would make its end look like a
        // junction.
        summary.duplicate_segments = sketch.drop_duplicates(uses_file_lengths(rules));
        if roads.topology == Topology::Drawn {
            summary.joined_ends = sketch.join_loose_ends(&roads.overpasses);
        }
        let at_grade = |segment: &RoadSegment| {
            !roads.kinds[roads.ways[segment.way as usize].kind as usize].no_doors
        };
        if rules.join_crossings {
            summary.joined_crossings = sketch.join_crossings(at_grade);
        }

        let mut network = chain_into_edges(roads, rules, &sketch, summary);
        if network.edges.is_empty() {
            return Err(NetworkError::NoneInBox);
        }
        network.put_main_component_first();
        if network.main_edges == 0 {
            return Err(NetworkError::NoWayBack);
        }
        let shattered = network.summary.components > 1
            && network.summary.main_length < SHATTERED * network.summary.length;
        // These are only reported, since a crossing may be a bridge that the file does not mark.
        if shattered && roads.topology == Topology::Drawn && !rules.join_crossings {
            network.summary.open_crossings = sketch
                .crossings(at_grade)
                .iter()
                .map(|cross| cross.at)
                .collect();
        }
        // Freed before the adjacency is built, which lowers the peak of memory.
        drop(sketch);
        network.finish(rules);
        Ok(network)
    }

    /// Renumbers vertices and edges, dropping the vertices that no edge uses.
    fn put_main_component_first(&mut self) {
        let pieces = components::connected(self.vertices.len(), &self.edges);
        let has_one_ways = self.edges.iter().any(|edge| edge.one_way);
        let strong =
            has_one_ways.then(|| components::strongly_connected(self.vertices.len(), &self.edges));
        let component = strong.as_ref().unwrap_or(&pieces);
        // `None` sorts below `Some(0.0)`, so a component with edges of no length beats one with
        // none.
        let mut road: Vec<Option<f64>> = vec![None; pieces.len()];
        let mut is_used = vec![false; pieces.len()];
        for edge in &self.edges {
            let [first, last] = edge.ends.map(|end| component[end.index()]);
            if first == last {
                *road[first as usize].get_or_insert(0.0) += edge.length;
            }
            for end in &edge.ends {
                is_used[end.index()] = true;
            }
        }
        let main = (0..road.len()).fold(
            0,
            |best, next| if road[next] > road[best] { next } else { best },
        );
        let is_main = |vertex: usize| component[vertex] as usize == main;
        let is_main_edge = |edge: &Edge| edge.ends.iter().all(|end| is_main(end.index()));

        let mut order: Vec<usize> = (0..pieces.len())
            .filter(|&vertex| is_used[vertex])
            .collect();
        // A piece is named by its first vertex, so this counts each piece once.
        self.summary.components = order
            .iter()
            .filter(|&&vertex| pieces[vertex] as usize == vertex)
            .count();
        self.main_vertices = bring_forward(&mut order, |&vertex| is_main(vertex));
        self.main_edges = bring_forward(&mut self.edges, is_main_edge);
        let (kept, left_out) = self.edges.split_at(self.main_edges);
        self.is_directed = kept.iter().any(|edge| edge.one_way);
        self.summary.one_way_traps = left_out
            .iter()
            .filter(|edge| pieces[edge.ends[0].index()] == pieces[main])
            .count();
        self.renumber(&order);
        self.sum_lengths();
    }

    /// Keeps the vertices of `order`, in that order.
    fn renumber(&mut self, order: &[usize]) {
        let mut renumbered = vec![0; self.vertices.len()];
        for (&old, new) in order.iter().zip(0..) {
            renumbered[old] = new;
        }
        self.vertices = order.iter().map(|&old| self.vertices[old]).collect();
        for edge in &mut self.edges {
            edge.ends = edge.ends.map(|end| VertexId(renumbered[end.index()]));
        }
    }

    fn sum_lengths(&mut self) {
        let sum = |edges: &[Edge]| edges.iter().map(|edge| edge.length).sum();
        self.summary.length = sum(&self.edges);
        self.summary.main_length = sum(&self.edges[..self.main_edges]);
    }

    /// Turns lengths into the network's unit and into ticks.
    fn finish(&mut self, rules: &Rules) {
        // A map of nothing but motorways would otherwise have nowhere to put a place.
        self.summary.doors_forced = !self.edges[..self.main_edges]
            .iter()
            .any(|edge| edge.has_doors);
        for edge in &mut self.edges {
            edge.has_doors |= self.summary.doors_forced;
            let speed = match rules.travel {
                Travel::DriveTime => self.kinds[edge.kind as usize].driving_speed(),
                Travel::WalkTime => self.kinds[edge.kind as usize].walking_speed(),
                Travel::Distance | Travel::WalkDistance => continue,
            };
            edge.length = (Distance(edge.length) / speed).0;
        }
        self.sum_lengths();
        let ends = self.edges[..self.main_edges]
            .iter()
            .map(|edge| edge.ends.map(|v| v.0));
        let shapes = (0..self.edges.len() as u32).flat_map(|edge| self.shape(EdgeId(edge)));
        (self.adjacency, self.bounds) = rayon::join(
            || Adjacency::new(self.vertices.len(), ends),
            || self.space.bounds_of(shapes),
        );
        // No shortest route is longer than all the road together.
        self.set_scale(self.scale_fitting(self.summary.main_length * 2.0));
    }

    /// The finest scale that holds every route. The coarse one of [`Self::assemble`] measures them.
    pub fn finest_scale(&self) -> TickScale {
        let longest_edge = self.edges[..self.main_edges]
            .iter()
            .map(|edge| edge.length)
            .fold(0.0, f64::max);
        // The coarse scale may be off by a tick on each edge of a route.
        let rounding = self.scale.length(self.main_edges as f64);
        let longest_route = self.scale.length(dijkstra::longest_route(self));
        // A route between two spots may add part of an edge at either end.
        self.scale_fitting(longest_route + 2.0 * (rounding + longest_edge))
    }

    fn scale_fitting(&self, longest_route: f64) -> TickScale {
        let lengths = self.edges[..self.main_edges].iter().map(|edge| edge.length);
        TickScale::fitting(longest_route, lengths)
    }

    /// The same edges with their lengths on the ground, and all two-way.
    pub fn in_metres(&self) -> Self {
        let mut network = Self {
            unit: Unit::Metres,
            is_directed: false,
            ..self.clone()
        };
        for id in self.main_edge_ids() {
            let shape = self.shape(id);
            let edge = &mut network.edges[id.index()];
            edge.length = shape
                .clone()
                .zip(shape.skip(1))
                .map(|(a, b)| self.space.ground(a, b))
                .sum();
            edge.one_way = false;
        }
        network.summary.main_length = network.edges[..self.main_edges]
            .iter()
            .map(|edge| edge.length)
            .sum();
        network.set_scale(network.scale_fitting(2.0 * network.summary.main_length));
        network
    }

    /// Rounds every length anew, so spots from before mean nothing.
    pub fn set_scale(&mut self, scale: TickScale) {
        self.scale = scale;
        for edge in &mut self.edges {
            // The two ends of a one-way street are different places, however short it is.
            edge.ticks = self
                .scale
                .ticks(edge.length)
                .max(2 * u32::from(edge.one_way));
        }
    }
}

/// Puts the items that are `wanted` first, keeps the order otherwise, and returns how many they are.
fn bring_forward<T>(items: &mut Vec<T>, wanted: impl Fn(&T) -> bool) -> usize {
    let others: Vec<T> = items.extract_if(.., |item| !wanted(item)).collect();
    let count = items.len();
    items.extend(others);
    count
}

fn uses_file_lengths(rules: &Rules) -> bool {
    rules.lengths == Lengths::File && !rules.travel.is_time()
}

fn add_segments(
    roads: &Roads,
    rules: &Rules,
    sketch: &mut Sketch,
    summary: &mut NetworkSummary,
) -> Result<(), NetworkError> {
    for (index, (way, stops)) in roads.ways_with_stops().enumerate() {
        if rules.leave_out(&roads.kinds[way.kind as usize]) {
            summary.closed_ways += 1;
            continue;
        }
        // A repeated point is a slip in a drawn line, but in a graph it is a loop.
        let pairs = stops
            .windows(2)
            .filter(|pair| pair[0] != pair[1] || roads.topology == Topology::Graph);
        let direction = if rules.obeys_one_way() {
            roads.kinds[way.kind as usize].direction
        } else {
            Direction::Both
        };
        let first = sketch.segments.len();
        sketch.segments.extend(pairs.map(|pair| RoadSegment {
            ends: [pair[0], pair[1]],
            way: index as u32,
            length: 0.0,
            one_way: direction != Direction::Both,
        }));
        // Turned round, so that from here on a one-way segment always runs from its first end.
        if direction == Direction::Backward {
            sketch.segments[first..].reverse();
            for segment in &mut sketch.segments[first..] {
                segment.ends.reverse();
            }
        }
    }
    if sketch.segments.is_empty() {
        return Err(match summary.closed_ways {
            0 => NetworkError::NoRoads,
            _ if rules.travel.on_foot() => NetworkError::NoneForWalking,
            _ => NetworkError::NoneForCars,
        });
    }
    // A way of one segment takes its stated length whole, so nothing has to be measured.
    let is_stated = uses_file_lengths(rules)
        && roads.stops.len() == 2 * roads.ways.len()
        && roads.topology == Topology::Graph;
    if !is_stated {
        sketch.segments.par_iter_mut().for_each(|segment| {
            let [a, b] = segment.ends.map(|end| roads.points[end as usize]);
            segment.length = roads.space.ground(a, b);
        });
    }
    if uses_file_lengths(rules) {
        // A way's stated length is shared out by its segments' lengths on the ground, or evenly if
        // they have none.
        for run in sketch.segments.chunk_by_mut(|a, b| a.way == b.way) {
            let stated = roads.ways[run[0].way as usize]
                .length
                .ok_or(NetworkError::NoFileLengths)?;
            let measured = run.iter().map(|segment| segment.length).sum::<f64>();
            let count = run.len() as f64;
            for segment in run {
                segment.length = stated
                    * if measured > 0.0 {
                        segment.length / measured
                    } else {
                        1.0 / count
                    };
            }
        }
    }
    Ok(())
}

fn chain_into_edges(
    roads: &Roads,
    rules: &Rules,
    sketch: &Sketch,
    summary: NetworkSummary,
) -> Network {
    let degree = sketch.degrees();
    let continues = |a: &RoadSegment, b: &RoadSegment| {
        a.way == b.way
            && a.one_way == b.one_way
            && a.ends[1] == b.ends[0]
            && degree[a.ends[1] as usize] == 2
    };
    let point = |index: u32| sketch.points[index as usize];
    let mut edges = Vec::with_capacity(sketch.segments.len().min(roads.ways.len()));
    let mut bends = Vec::<Position>::new();
    for chain in sketch.segments.chunk_by(continues) {
        let ends = [chain[0].ends[0], chain[chain.len() - 1].ends[1]];
        if rules
            .crop
            .is_some_and(|crop| !ends.iter().all(|&end| crop.contains(point(end))))
        {
            continue;
        }
        let first_bend = bends.len() as u32;
        bends.extend(chain[1..].iter().map(|segment| point(segment.ends[0])));
        let kind = roads.ways[chain[0].way as usize].kind;
        edges.push(Edge {
            ends: ends.map(VertexId),
            length: chain.iter().map(|segment| segment.length).sum(),
            ticks: 0,
            has_doors: roads.kinds[kind as usize].has_doors(rules.all_roads),
            one_way: chain[0].one_way,
            kind,
            bends: first_bend..bends.len() as u32,
        });
    }
    edges.shrink_to_fit();
    Network {
        space: roads.space,
        unit: rules.unit(roads.space),
        usual_speed: rules.travel.usual_speed(),
        ground_per_stated_unit: roads.ground_per_stated_unit(),
        scale: TickScale::fitting(1.0, std::iter::empty()),
        bounds: Default::default(),
        crop: rules.crop,
        summary,
        vertices: sketch.points.clone(),
        edges,
        main_vertices: 0,
        main_edges: 0,
        is_directed: false,
        bends,
        kinds: roads.kinds.clone(),
        adjacency: Adjacency::default(),
    }
}
