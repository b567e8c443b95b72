//! The trips from many origins, each cut off at its own reach.
//!
//! These are the two passes of the paper's score, without the merging: `coverage` and `share` are
//! no sums of distances, so each origin stays itself. An origin is dropped at the first node whose
//! borders are all beyond its reach, since every route into the node passes one. So its cost is
//! that of the leaves that it reaches, a few vector steps each.
//!
//! The upward pass keeps a row for each origin at each level, which is too much for a city's homes.
//! So a catchment may do without it, and look back from each leaf that it is asked about. This is
//! the project's own.

use super::travellers::{LeafTrips, Origin, ReachOf, Travellers};
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use rayon::prelude::*;

use crate::engine::gtree::{Body, Node};
use crate::engine::network::{FAR, Spot, Ticks, Traffic};
use crate::engine::search::Map;

/// More origins than this are too many for the upward pass.
pub const MOST_CARRIED: usize = 12_000;

/// The origins that reach one spot, each by its number and with its distance, in no order.
pub type InReach = Vec<(u32, Ticks)>;

/// The origins inside a node.
#[derive(Debug, Default)]
struct Inside {
    origins: Range<usize>,
    outgoing: Travellers,
    children: Option<Box<[Inside; 2]>>,
}

static NOBODY: LazyLock<Inside> = LazyLock::new(Inside::default);

/// Some origins on a map.
#[derive(Debug)]
pub struct Catchment {
    /// The roads.
    pub map: Arc<Map>,
    traffic: Traffic,
    /// In the tree's order.
    origins: Vec<Origin>,
    longest_reach: Ticks,
    /// `None` if it looks back.
    root: Option<Inside>,
}

impl Catchment {
    /// Each origin comes with its number, and with the longest trip that counts.
    pub fn new(
        map: &Arc<Map>,
        traffic: Traffic,
        origins: impl Iterator<Item = (u32, Spot, Ticks)>,
    ) -> Self {
        Self::looking_back(map, traffic, origins).gathered()
    }

    /// One that is only asked what is [`Self::near`] some spots.
    pub fn for_spots(
        map: &Arc<Map>,
        traffic: Traffic,
        origins: impl Iterator<Item = (u32, Spot, Ticks)>,
    ) -> Self {
        Self::looking_back(map, traffic, origins).gathered_if_small()
    }

    /// With the upward pass, if that takes little memory: where the origins are few, or their trips soon end.
    fn gathered_if_small(self) -> Self {
        const MOST_THIN_ORIGINS: usize = 300_000;
        const THIN_COLUMN: usize = 2000;
        let spot = |origin: &Origin| Spot {
            edge: self.map.tree.at_rank(origin.rank).1.id,
            offset: origin.offset,
        };
        let count = self.origins.len();
        let sample: Vec<Spot> = self
            .origins
            .iter()
            .step_by(count / 8 + 1)
            .map(spot)
            .collect();
        if count <= MOST_CARRIED
            || (count <= MOST_THIN_ORIGINS && self.usual_column(&sample) <= THIN_COLUMN)
        {
            self.gathered()
        } else {
            self
        }
    }

    fn gathered(mut self) -> Self {
        self.root = Some(gather(self.tree(), &self.origins, 0..self.origins.len()));
        self
    }

    /// With no upward pass. It takes little memory, and has no downward pass.
    pub fn looking_back(
        map: &Arc<Map>,
        traffic: Traffic,
        origins: impl Iterator<Item = (u32, Spot, Ticks)>,
    ) -> Self {
        let origin = |(number, spot, reach): (u32, Spot, Ticks)| Origin {
            number,
            rank: map.tree.rank(spot.edge),
            offset: spot.offset,
            reach: reach.min(FAR - 1),
        };
        let mut origins: Vec<Origin> = origins.map(origin).collect();
        origins.par_sort_by_key(|origin| origin.rank);
        Self {
            map: map.clone(),
            traffic,
            longest_reach: origins.iter().map(|origin| origin.reach).max().unwrap_or(0),
            origins,
            root: None,
        }
    }

    pub fn tree(&self) -> &Node {
        self.map.tree.root_for(self.traffic)
    }

    /// The origins that stand on a node's roads.
    pub fn inside(&self, node: &Node) -> &[Origin] {
        let [first, last] = [node.edges.start, node.edges.end]
            .map(|rank| self.origins.partition_point(|origin| origin.rank < rank));
        &self.origins[first..last]
    }

    /// The top of the downward pass.
    pub fn start(&self) -> Option<Arrivals<'_>> {
        Some(Arrivals {
            node: self.tree(),
            origins: &self.origins,
            inside: self.root.as_ref()?,
            incoming: Travellers::default(),
        })
    }

    /// The trips into the leaf that holds the edge of this rank, of which none is longer than `limit`.
    pub fn look_back(
        &self,
        rank: u32,
        limit: Ticks,
        reach_of: &impl ReachOf,
    ) -> Option<LeafTrips<'_>> {
        let mut incoming = Travellers::default();
        let mut starts = Vec::new();
        let (node, _) = self.tree().each_inbound(rank, limit, &mut |from| {
            let with_reach =
                |origin: &Origin| Some((*origin, reach_of(origin.number, origin.reach)?));
            starts.clear();
            starts.extend(
                self.inside(from.node)
                    .iter()
                    .filter_map(with_reach)
                    .filter(|&(_, reach)| reach >= from.least),
            );
            if !starts.is_empty() {
                incoming.set_out(from.node, from.leaf, &from.distances(), &starts);
            }
        });
        incoming.drop_spent();
        LeafTrips::new(node, incoming, self.inside(node), reach_of)
    }

    /// For each spot, the origins that reach it. The pass goes only into the nodes that hold one.
    pub fn near(&self, spots: &[Spot]) -> Vec<InReach> {
        self.near_within(spots, self.longest_reach, &own_reach)
    }

    /// [`Self::near`], but it may leave out those beyond a shorter reach. None of those exceeds `limit`.
    pub fn near_within(
        &self,
        spots: &[Spot],
        limit: Ticks,
        reach_of: &impl ReachOf,
    ) -> Vec<InReach> {
        let probe = |(index, spot): (usize, &Spot)| Probe {
            index,
            rank: self.map.tree.rank(spot.edge),
            offset: spot.offset,
            in_reach: Vec::new(),
        };
        let mut probes: Vec<Probe> = spots.iter().enumerate().map(probe).collect();
        // A node's edges have consecutive ranks, so in this order its probes are one slice.
        probes.sort_unstable_by_key(|probe| probe.rank);
        match self.start() {
            Some(start) => start.probe(&mut probes),
            None => {
                let leaf = |probe: &Probe| self.map.tree.at_rank(probe.rank).0.edges.start;
                probes
                    .par_chunk_by_mut(|a, b| leaf(a) == leaf(b))
                    .for_each(|probes| {
                        fill(probes, self.look_back(probes[0].rank, limit, reach_of));
                    });
            }
        }
        probes.sort_unstable_by_key(|probe| probe.index);
        probes.into_iter().map(|probe| probe.in_reach).collect()
    }

    /// How many spots to ask about at a time, so that their trips fit in memory even if every origin reaches them.
    pub fn spots_at_once(&self) -> usize {
        const MOST_TRIPS: usize = 16_000_000;
        (MOST_TRIPS / self.origins.len().max(1)).clamp(8, 256)
    }

    /// About how many origins reach one of the spots.
    pub fn usual_column(&self, spots: &[Spot]) -> usize {
        if self.longest_reach == FAR - 1 {
            return self.origins.len();
        }
        let sample: Vec<Spot> = spots
            .iter()
            .copied()
            .step_by(spots.len() / 16 + 1)
            .collect();
        self.near(&sample).iter().map(Vec::len).sum::<usize>() / sample.len().max(1)
    }
}

fn own_reach(_: u32, reach: Ticks) -> Option<Ticks> {
    Some(reach)
}

fn fill(probes: &mut [Probe], trips: Option<LeafTrips>) {
    let Some(trips) = trips else { return };
    for probe in probes {
        let number = (probe.rank - trips.node.edges.start) as usize;
        let edge = &trips.leaf.edges[number];
        trips.each_to_edge(number, |way| {
            let distance = edge.distance_to(probe.offset, way.to_ends, way.stands_at);
            if distance <= way.reach {
                probe.in_reach.push((way.number, distance));
            }
        });
        probe.in_reach.shrink_to_fit();
    }
}

fn gather(node: &Node, all: &[Origin], range: Range<usize>) -> Inside {
    let origins = &all[range.clone()];
    let mut inside = Inside {
        origins: range.clone(),
        outgoing: Travellers::at(node),
        children: None,
    };
    match &node.body {
        _ if origins.is_empty() => {}
        Body::Leaf(leaf) => {
            for origin in origins {
                let edge = &leaf.edges[(origin.rank - node.edges.start) as usize];
                inside.outgoing.add((origin.number, origin.reach), |row| {
                    node.distances_to_borders(edge, origin.offset, row)
                });
            }
        }
        Body::Inner(children) => {
            let middle = range.start
                + origins.partition_point(|origin| origin.rank < children[0].node.edges.end);
            let halves: [Inside; 2] = node
                .join(
                    || gather(&children[0].node, all, range.start..middle),
                    || gather(&children[1].node, all, middle..range.end),
                )
                .into();
            for (child, half) in children.iter().zip(&halves) {
                inside
                    .outgoing
                    .carry(&half.outgoing, &child.to_parent, &own_reach);
            }
            inside.children = Some(Box::new(halves));
        }
    }
    inside.outgoing.drop_spent();
    inside.outgoing.shrink();
    inside
}

struct Probe {
    index: usize,
    rank: u32,
    offset: Ticks,
    in_reach: InReach,
}

/// The downward pass, as far as one node.
pub struct Arrivals<'a> {
    pub node: &'a Node,
    origins: &'a [Origin],
    inside: &'a Inside,
    incoming: Travellers,
}

impl<'a> Arrivals<'a> {
    pub fn is_empty(&self) -> bool {
        self.incoming.is_empty() && self.inside.origins.is_empty()
    }

    /// One step down. A leaf has no child.
    pub fn child(&self, side: usize, reach_of: &impl ReachOf) -> Option<Self> {
        let child = self.node.child(side)?;
        let insides = self
            .inside
            .children
            .as_deref()
            .map_or([&*NOBODY; 2], |[a, b]| [a, b]);
        let mut incoming = Travellers::at(&child.node);
        incoming.carry(&self.incoming, &child.from_parent, &own_reach);
        incoming.carry(&insides[1 - side].outgoing, &child.from_sibling, reach_of);
        incoming.drop_spent();
        Some(Self {
            node: &child.node,
            origins: self.origins,
            inside: insides[side],
            incoming,
        })
    }

    /// The end of the pass, if the node is a leaf.
    pub fn into_leaf(self, reach_of: &impl ReachOf) -> Option<LeafTrips<'a>> {
        LeafTrips::new(
            self.node,
            self.incoming,
            &self.origins[self.inside.origins.clone()],
            reach_of,
        )
    }

    fn probe(self, probes: &mut [Probe]) {
        match &self.node.body {
            _ if probes.is_empty() || self.is_empty() => {}
            Body::Leaf(_) => fill(probes, self.into_leaf(&own_reach)),
            Body::Inner(children) => {
                let (left, right) = probes.split_at_mut(
                    probes.partition_point(|probe| probe.rank < children[0].node.edges.end),
                );
                let below = |side, probes: &mut [Probe]| {
                    if !probes.is_empty()
                        && let Some(child) = self.child(side, &own_reach)
                    {
                        child.probe(probes);
                    }
                };
                self.node.join(|| below(0, left), || below(1, right));
            }
        }
    }
}
