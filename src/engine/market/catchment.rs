//! The trips from many origins, each cut off at its own reach.
//!
//! These are the two passes of the paper's score, without the merging: `coverage` and `share` are
//! no sums of distances, so each origin stays itself. An origin is dropped at the first node whose
//! borders are all beyond its reach, since every route into the node passes one. So its cost is
//! that of the leaves that it reaches, a few vector steps each. This is the project's own.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use rayon::prelude::*;

use crate::engine::gtree::{
    Body, LANES, Leaf, LeafEdge, Matrix, Node, least_of, vectorised_for_rows,
};
use crate::engine::network::{FAR, Spot, Ticks, Traffic};
use crate::engine::search::Map;

/// The origins that reach one spot, each by its number and with its distance, in no order.
pub type InReach = Vec<(u32, Ticks)>;

#[derive(Debug, Clone, Copy)]
struct Origin {
    number: u32,
    rank: u32,
    offset: Ticks,
    reach: Ticks,
}

/// Origins as they reach the borders of one node.
#[derive(Debug, Default)]
struct Travellers {
    stride: usize,
    /// Each one's number and reach.
    heads: Vec<(u32, Ticks)>,
    rows: Vec<Ticks>,
}

impl Travellers {
    fn at(node: &Node) -> Self {
        Self {
            stride: node.border_count().next_multiple_of(LANES),
            ..Self::default()
        }
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = (&(u32, Ticks), &[Ticks])> {
        self.heads
            .iter()
            .zip(self.rows.chunks_exact(self.stride.max(1)))
    }

    /// Adds the one whose distances `fill` writes.
    fn add(&mut self, head: (u32, Ticks), fill: impl FnOnce(&mut [Ticks])) {
        let start = self.heads.len() * self.stride;
        self.rows.resize(start + self.stride, 0);
        fill(&mut self.rows[start..]);
        self.heads.push(head);
    }

    /// Adds those of `others` that `counts` accepts, as they arrive on the far side of `matrix`.
    fn carry(&mut self, others: &Self, matrix: &Matrix, counts: &impl Fn(u32) -> bool) {
        let start = self.heads.len() * self.stride;
        self.rows
            .resize(start + others.heads.len() * self.stride, 0);
        self.heads.reserve(others.heads.len());
        vectorised_for_rows(
            self.stride,
            #[inline(always)]
            |stride| {
                let counted = others.iter().filter(|(head, _)| counts(head.0));
                let free = self.rows[start..].chunks_exact_mut(stride.max(1));
                for ((&head, distances), row) in counted.zip(free) {
                    matrix.min_plus_inline(distances, row);
                    self.heads.push(head);
                }
            },
        );
    }

    /// Drops those that reach no border.
    fn drop_spent(&mut self) {
        let mut kept = 0;
        vectorised_for_rows(
            self.stride,
            #[inline(always)]
            |stride| {
                for own in 0..self.heads.len() {
                    let row = own * stride..(own + 1) * stride;
                    let is_in_reach = least_of(&self.rows[row.clone()]) <= self.heads[own].1;
                    self.rows.copy_within(row, kept * stride);
                    self.heads[kept] = self.heads[own];
                    kept += usize::from(is_in_reach);
                }
            },
        );
        self.heads.truncate(kept);
        self.rows.truncate(kept * self.stride);
    }
}

/// The origins inside a node.
#[derive(Debug, Default)]
struct Inside {
    origins: Range<usize>,
    outgoing: Travellers,
    children: Option<Box<[Inside; 2]>>,
}

static NOBODY: LazyLock<Inside> = LazyLock::new(Inside::default);

/// Some origins on a map, after the upward pass.
#[derive(Debug)]
pub struct Catchment {
    /// The roads.
    pub map: Arc<Map>,
    traffic: Traffic,
    /// In the tree's order.
    origins: Vec<Origin>,
    root: Inside,
}

impl Catchment {
    /// Each origin comes with its number, and with the longest trip that counts.
    pub fn new(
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
        origins.sort_by_key(|origin| origin.rank);
        let root = gather(map.tree.root_for(traffic), &origins, 0..origins.len());
        Self {
            map: map.clone(),
            traffic,
            origins,
            root,
        }
    }

    pub(super) fn start(&self) -> Arrivals<'_> {
        Arrivals {
            node: self.map.tree.root_for(self.traffic),
            origins: &self.origins,
            inside: &self.root,
            incoming: Travellers::default(),
        }
    }

    /// For each spot, the origins that reach it. The pass goes only into the nodes that hold one.
    pub fn near(&self, spots: &[Spot]) -> Vec<InReach> {
        let probe = |(index, spot): (usize, &Spot)| Probe {
            index,
            rank: self.map.tree.rank(spot.edge),
            offset: spot.offset,
            in_reach: Vec::new(),
        };
        let mut probes: Vec<Probe> = spots.iter().enumerate().map(probe).collect();
        // A node's edges have consecutive ranks, so in this order its probes are one slice.
        probes.sort_unstable_by_key(|probe| probe.rank);
        self.start().probe(&mut probes);
        probes.sort_unstable_by_key(|probe| probe.index);
        probes.into_iter().map(|probe| probe.in_reach).collect()
    }

    /// About how many origins reach one of the spots.
    pub fn usual_column(&self, spots: &[Spot]) -> usize {
        let sample: Vec<Spot> = spots
            .iter()
            .copied()
            .step_by(spots.len() / 16 + 1)
            .collect();
        self.near(&sample).iter().map(Vec::len).sum::<usize>() / sample.len().max(1)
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
                    .carry(&half.outgoing, &child.to_parent, &|_| true);
            }
            inside.children = Some(Box::new(halves));
        }
    }
    inside.outgoing.drop_spent();
    inside.outgoing.rows.shrink_to_fit();
    inside
}

struct Probe {
    index: usize,
    rank: u32,
    offset: Ticks,
    in_reach: InReach,
}

/// The downward pass, as far as one node.
pub(super) struct Arrivals<'a> {
    pub node: &'a Node,
    origins: &'a [Origin],
    inside: &'a Inside,
    incoming: Travellers,
}

/// One origin's trips within a leaf.
pub(super) struct Trips<Row> {
    pub number: u32,
    pub reach: Ticks,
    /// For an origin inside the leaf, its edge's number there and its offset.
    pub stands_at: Option<(usize, Ticks)>,
    /// The distance to each vertex, and perhaps to each sample.
    pub row: Row,
}

impl<Row: AsRef<[Ticks]>> Trips<Row> {
    /// Where it stands on the edge with this number, if it does.
    pub fn on(&self, edge: usize) -> Option<Ticks> {
        self.stands_at
            .filter(|&(own, _)| own == edge)
            .map(|(_, offset)| offset)
    }

    pub fn to_ends(&self, edge: &LeafEdge) -> [Ticks; 2] {
        edge.ends.map(|end| self.row.as_ref()[usize::from(end)])
    }
}

impl<'a> Arrivals<'a> {
    pub fn is_empty(&self) -> bool {
        self.incoming.heads.is_empty() && self.inside.origins.is_empty()
    }

    /// One step down, for the origins that `counts` accepts. A leaf has no child.
    pub fn child(&self, side: usize, counts: &impl Fn(u32) -> bool) -> Option<Self> {
        let child = self.node.child(side)?;
        let insides = self
            .inside
            .children
            .as_deref()
            .map_or([&*NOBODY; 2], |[a, b]| [a, b]);
        let mut incoming = Travellers::at(&child.node);
        incoming.carry(&self.incoming, &child.from_parent, &|_| true);
        incoming.carry(&insides[1 - side].outgoing, &child.from_sibling, counts);
        incoming.drop_spent();
        Some(Self {
            node: &child.node,
            origins: self.origins,
            inside: insides[side],
            incoming,
        })
    }

    /// In a leaf, calls `visit` with each origin's distances to all the slots.
    pub fn each_to_slots(
        &self,
        leaf: &Leaf,
        counts: &impl Fn(u32) -> bool,
        mut visit: impl FnMut(Trips<&[Ticks]>),
    ) {
        let node = self.node;
        let mut row = vec![0; node.matrix.stride];
        for (&(number, reach), distances) in self.incoming.iter() {
            node.matrix.min_plus(distances, &mut row);
            visit(Trips {
                number,
                reach,
                stands_at: None,
                row: &row,
            });
        }
        for origin in self.origins[self.inside.origins.clone()]
            .iter()
            .filter(|origin| counts(origin.number))
        {
            let edge = (origin.rank - node.edges.start) as usize;
            node.distances_to_slots(leaf, &leaf.edges[edge], origin.offset, &mut row);
            visit(Trips {
                number: origin.number,
                reach: origin.reach,
                stands_at: Some((edge, origin.offset)),
                row: &row,
            });
        }
    }

    /// In a leaf, each origin's distances to the vertices.
    pub fn to_vertices(&self, leaf: &Leaf) -> Vec<Trips<Vec<Ticks>>> {
        let node = self.node;
        let blank = || vec![0; leaf.vertices.len().next_multiple_of(LANES)];
        let from_outside = |(&(number, reach), distances): (&(u32, Ticks), &[Ticks])| {
            let mut row = blank();
            node.matrix.min_plus(distances, &mut row);
            Trips {
                number,
                reach,
                stands_at: None,
                row,
            }
        };
        let from_inside = |origin: &Origin| {
            let mut row = blank();
            let edge = (origin.rank - node.edges.start) as usize;
            node.distances_to_vertices(leaf, &leaf.edges[edge], origin.offset, &mut row);
            Trips {
                number: origin.number,
                reach: origin.reach,
                stands_at: Some((edge, origin.offset)),
                row,
            }
        };
        let mut all: Vec<_> = self.incoming.iter().map(from_outside).collect();
        all.par_extend(
            self.origins[self.inside.origins.clone()]
                .par_iter()
                .with_min_len(64)
                .map(from_inside),
        );
        all
    }

    fn probe(&self, probes: &mut [Probe]) {
        match &self.node.body {
            _ if probes.is_empty() || self.is_empty() => {}
            Body::Leaf(leaf) => {
                let table = self.to_vertices(leaf);
                for probe in probes {
                    let number = (probe.rank - self.node.edges.start) as usize;
                    let edge = &leaf.edges[number];
                    let reaching = |trips: &Trips<Vec<Ticks>>| {
                        let distance =
                            edge.distance_to(probe.offset, trips.to_ends(edge), trips.on(number));
                        (distance <= trips.reach).then_some((trips.number, distance))
                    };
                    probe.in_reach = table.iter().filter_map(reaching).collect();
                    probe.in_reach.shrink_to_fit();
                }
            }
            Body::Inner(children) => {
                let (left, right) = probes.split_at_mut(
                    probes.partition_point(|probe| probe.rank < children[0].node.edges.end),
                );
                let below = |side, probes: &mut [Probe]| {
                    if let Some(child) = (!probes.is_empty())
                        .then(|| self.child(side, &|_| true))
                        .flatten()
                    {
                        child.probe(probes);
                    }
                };
                self.node.join(|| below(0, left), || below(1, right));
            }
        }
    }
}
