//! Where a site may stand. Each answer is worked out when a search asks for it, so the roads that
//! the bounds rule out are never cut against an area.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::region::Frontage;
use super::{Map, Region};
use crate::engine::gtree::{Body, Leaf, Node};
use crate::engine::network::Snap;
use crate::engine::network::{ClassSet, EdgeId, Network, Position, Spot, Ticks, Vicinity};

/// The first and last offset of a stretch of an edge.
pub type Stretch = [Ticks; 2];

/// Some stretches of some edges.
#[derive(Debug, Default)]
pub struct Stretches(FxHashMap<EdgeId, Vec<Stretch>>);

impl Stretches {
    pub fn add(&mut self, edge: EdgeId, stretch: Stretch) {
        self.0.entry(edge).or_default().push(stretch);
    }

    pub fn of(&self, edge: EdgeId) -> &[Stretch] {
        self.0.get(&edge).map_or(&[], Vec::as_slice)
    }

    /// Whether any of them comes within `slack` of a spot, along its edge.
    fn come_near(&self, spot: Spot, slack: Ticks) -> bool {
        self.of(spot.edge).iter().any(|&[from, to]| {
            (from.saturating_sub(slack)..=to.saturating_add(slack)).contains(&spot.offset)
        })
    }

    /// For each slot of the heat, whether it is the nearest slot to some part of them.
    fn slots_of(&self, node: &Node, leaf: &Leaf) -> Vec<bool> {
        let mut open = vec![false; node.slots.len()];
        for edge in &leaf.edges {
            // A short stretch may lie between two samples, and must still show.
            let slack = edge.ticks / (edge.samples + 1) / 2;
            let ends = [(edge.ends[0].into(), 0), (edge.ends[1].into(), edge.ticks)];
            for (slot, offset) in ends.into_iter().chain(edge.sample_offsets()) {
                open[slot] |= self.come_near(
                    Spot {
                        edge: edge.id,
                        offset,
                    },
                    slack,
                );
            }
        }
        open
    }
}

/// All that keeps a site off a road. Routes are not affected.
#[derive(Debug, Clone)]
pub struct Limits {
    /// A site must lie in this, or on a road that it fronts.
    pub within: Option<Region>,
    /// A site must lie outside this, and not on a road that it fronts on both sides.
    pub avoid: Option<Region>,
    /// The classes of road that may hold one.
    pub classes: ClassSet,
    /// The road that is too near to a place to keep away from.
    pub too_near: Arc<Vicinity>,
    /// A site must lie on one of these.
    pub only: Option<Arc<Stretches>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            within: None,
            avoid: None,
            classes: ClassSet::ALL,
            too_near: Arc::default(),
            only: None,
        }
    }
}

impl Limits {
    /// A quick test that no road of the node may hold a site. `false` means only that some might.
    pub fn rule_out(&self, node: &Node) -> bool {
        let covers_all = |region: &Option<Region>| {
            region
                .as_ref()
                .and_then(|region| region.covers_all(node.bounds))
        };
        !self.classes.overlaps(node.classes)
            || covers_all(&self.within) == Some(false)
            || covers_all(&self.avoid) == Some(true)
    }

    fn areas_allow(&self, position: Position) -> bool {
        self.within
            .as_ref()
            .is_none_or(|region| region.covers(position))
            && !self
                .avoid
                .as_ref()
                .is_some_and(|region| region.covers(position))
    }

    /// A lot is tested against the areas where it lies, and for the rest at its road.
    pub fn allow_lot(&self, network: &Network, position: Position, snap: &Snap) -> bool {
        /// In metres. A point this near the centre line stands for the land beside it.
        const IN_THE_STREET: f64 = 5.0;
        if snap.gap.value()
            <= if network.space.is_globe() {
                IN_THE_STREET
            } else {
                0.0
            }
        {
            return self.allow(network, snap.spot);
        }
        let others = Self {
            within: None,
            avoid: None,
            classes: self.classes,
            too_near: self.too_near.clone(),
            only: self.only.clone(),
        };
        self.areas_allow(position) && others.allow(network, snap.spot)
    }

    /// Whether any road at all may hold a site.
    pub fn allow_any(&self, map: &Map) -> bool {
        fn below(limits: &Limits, network: &Network, node: &Node) -> bool {
            !limits.rule_out(node)
                && match &node.body {
                    Body::Inner(children) => children
                        .iter()
                        .any(|child| below(limits, network, &child.node)),
                    Body::Leaf(leaf) => leaf
                        .edges
                        .iter()
                        .any(|edge| !limits.stretches(network, edge.id).is_empty()),
                }
        }
        below(self, &map.network, &map.tree.root)
    }

    /// For each slot of the heat, whether a site may stand there; `None` if only its class decides.
    pub fn open_slots(&self, Map { network, tree, .. }: &Map) -> Option<Vec<bool>> {
        if self.within.is_none()
            && self.avoid.is_none()
            && self.too_near.is_empty()
            && self.only.is_none()
        {
            return None;
        }
        let of_leaf = |(node, leaf): (&Node, &Leaf)| {
            // Where no area's side comes near the leaf, one vertex answers for all its slots.
            let is_uniform = self
                .within
                .iter()
                .chain(&self.avoid)
                .all(|region| region.covers_all(node.bounds).is_some());
            let mut open = vec![
                self.areas_allow(network.vertices[leaf.vertices[0].index()]);
                node.slots.len()
            ];
            if !is_uniform {
                for edge in &leaf.edges {
                    let shape = network.measured_shape(edge.id);
                    let areas = AreasAlong::new(self, &shape);
                    for step in 0..edge.samples + 2 {
                        let share = f64::from(step) / f64::from(edge.samples + 1);
                        open[edge.slot(step) as usize] =
                            areas.allow(share, network.along(&shape, share));
                    }
                }
            }
            if !self.too_near.is_empty() {
                for edge in &leaf.edges {
                    let ends = [(edge.ends[0].into(), 0), (edge.ends[1].into(), edge.ticks)];
                    for (slot, offset) in ends.into_iter().chain(edge.sample_offsets()) {
                        open[slot] &= !self.too_near.contains(
                            network,
                            Spot {
                                edge: edge.id,
                                offset,
                            },
                        );
                    }
                }
            }
            if let Some(only) = &self.only {
                for (open, is_on) in open.iter_mut().zip(only.slots_of(node, leaf)) {
                    *open &= is_on;
                }
            }
            open
        };
        Some(tree.root.leaves().flat_map(of_leaf).collect())
    }

    /// A quick test that no point of an edge is allowed. It may say no of one of which that is true.
    pub fn surely_rule_out(&self, edge: EdgeId) -> bool {
        self.only
            .as_ref()
            .is_some_and(|only| only.of(edge).is_empty())
    }

    pub fn allow(&self, network: &Network, spot: Spot) -> bool {
        self.stretches(network, spot.edge)
            .iter()
            .any(|&[from, to]| (from..=to).contains(&spot.offset))
    }

    /// The stretches of an edge that may hold a site. An area's boundary is their end, and belongs to them.
    pub fn stretches(&self, network: &Network, id: EdgeId) -> Vec<Stretch> {
        let only = self.only.as_ref().map(|only| only.of(id));
        if only.is_some_and(<[_]>::is_empty) {
            return Vec::new();
        }
        let stretches = self
            .too_near
            .trim(network, id, self.stretches_in_areas(network, id));
        let Some(only) = only else { return stretches };
        let mut shared = Vec::new();
        for [from, to] in stretches {
            shared.extend(
                only.iter()
                    .map(|&[start, end]| [from.max(start), to.min(end)])
                    .filter(|[from, to]| from <= to),
            );
        }
        shared
    }

    fn stretches_in_areas(&self, network: &Network, id: EdgeId) -> Vec<Stretch> {
        let edge = network.edge(id);
        if !edge.has_doors || !self.classes.contains(network.kind(id).class) {
            return Vec::new();
        }
        if self.within.is_none() && self.avoid.is_none() {
            return vec![[0, edge.ticks]];
        }
        let shape = network.measured_shape(id);
        let areas = AreasAlong::new(self, &shape);
        let mut cuts = vec![0.0, 1.0];
        cuts.extend(
            areas
                .within
                .iter()
                .chain(&areas.avoid)
                .flat_map(|frontage| frontage.shares),
        );
        for pair in shape.windows(2) {
            let meetings = self
                .within
                .iter()
                .chain(&self.avoid)
                .flat_map(|region| region.meetings([pair[0].0, pair[1].0]));
            cuts.extend(meetings.map(|share| pair[0].1 + (pair[1].1 - pair[0].1) * share));
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        // A road may only touch an area, so the cuts count as well as the pieces between them.
        let pieces = cuts
            .windows(2)
            .map(|pair| [pair[0], pair[1]])
            .chain(cuts.iter().map(|&cut| [cut; 2]));
        let length = f64::from(edge.ticks);
        pieces
            .filter(|[from, to]| {
                areas.allow((from + to) / 2.0, network.along(&shape, (from + to) / 2.0))
            })
            .map(|[from, to]| {
                // Rounded inward, but a cut that rounding error put just past a tick keeps that
                // tick.
                [
                    (from * length - 1e-3).ceil() as Ticks,
                    (to * length + 1e-3).floor() as Ticks,
                ]
            })
            .filter(|[from, to]| from <= to)
            .collect()
    }
}

/// The areas as they bear on one edge. Its frontages are in shares of the whole edge.
struct AreasAlong<'a> {
    limits: &'a Limits,
    within: Vec<Frontage>,
    avoid: Vec<Frontage>,
}

impl<'a> AreasAlong<'a> {
    fn new(limits: &'a Limits, shape: &[(Position, f64)]) -> Self {
        let frontages = |region: &Option<Region>| {
            let mut all = Vec::new();
            for pair in shape.windows(2) {
                let [(from, start), (to, end)] = [pair[0], pair[1]];
                for frontage in region
                    .iter()
                    .flat_map(|region| region.frontages([from, to]))
                {
                    all.push(Frontage {
                        shares: frontage.shares.map(|share| start + (end - start) * share),
                        ..frontage
                    });
                }
            }
            all
        };
        Self {
            limits,
            within: frontages(&limits.within),
            avoid: frontages(&limits.avoid),
        }
    }

    fn allow(&self, share: f64, position: Position) -> bool {
        let is_here =
            |frontage: &&Frontage| (frontage.shares[0]..=frontage.shares[1]).contains(&share);
        let is_avoided_on = |left: bool| {
            self.avoid
                .iter()
                .filter(is_here)
                .any(|frontage| frontage.is_on_the_left == left)
        };
        let covers = |region: &Region| region.covers(position);
        let is_within = self.limits.within.as_ref().is_none_or(covers)
            || self.within.iter().any(|frontage| is_here(&frontage));
        let is_avoided = self.limits.avoid.as_ref().is_some_and(covers)
            || (is_avoided_on(true) && is_avoided_on(false));
        is_within && !is_avoided
    }
}
