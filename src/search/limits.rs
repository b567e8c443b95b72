//! Where a site may stand. Each answer is worked out when a search asks for it, so the roads that
//! the bounds rule out are never cut against an area.

use rustc_hash::FxHashMap;

use super::{Map, Region};
use crate::gtree::{Body, Leaf, Node};
use crate::network::{ClassSet, EdgeId, Network, Position, Spot, Ticks, VertexId, within};

/// The first and last offset of a stretch of an edge.
pub type Stretch = [Ticks; 2];

#[derive(Debug)]
pub struct Limits {
    pub within: Option<Region>,
    pub avoid: Option<Region>,
    pub classes: ClassSet,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            within: None,
            avoid: None,
            classes: ClassSet::ALL,
        }
    }
}

impl Limits {
    pub(super) fn rule_out(&self, node: &Node) -> bool {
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

    /// For each slot of the heat, whether the areas allow a site there; `None` with no areas.
    pub fn open_slots(&self, Map { network, tree, .. }: &Map) -> Option<Vec<bool>> {
        self.within.as_ref().or(self.avoid.as_ref())?;
        let of_leaf = |(node, leaf): (&Node, &Leaf)| {
            let is_uniform = self
                .within
                .iter()
                .chain(&self.avoid)
                .all(|region| region.covers_all(node.bounds).is_some());
            let mut open = vec![
                self.areas_allow(network.vertices[leaf.vertices[0].index()]);
                node.slots.len()
            ];
            for edge in leaf.edges.iter().filter(|_| !is_uniform) {
                let shape = network.measured_shape(edge.id);
                for step in 0..edge.samples + 2 {
                    open[edge.slot(step) as usize] = self.areas_allow(
                        network.along(&shape, f64::from(step) / f64::from(edge.samples + 1)),
                    );
                }
            }
            open
        };
        Some(tree.root.leaves().flat_map(of_leaf).collect())
    }

    pub fn allow(&self, network: &Network, spot: Spot) -> bool {
        self.stretches(network, spot.edge)
            .iter()
            .any(|&[from, to]| (from..=to).contains(&spot.offset))
    }

    /// The stretches of an edge that may hold a site. An area's boundary is their end, and belongs to them.
    pub fn stretches(&self, network: &Network, id: EdgeId) -> Vec<Stretch> {
        let edge = network.edge(id);
        if !edge.has_doors || !self.classes.contains(network.kind(id).class) {
            return Vec::new();
        }
        if self.within.is_none() && self.avoid.is_none() {
            return vec![[0, edge.ticks]];
        }
        let shape = network.measured_shape(id);
        let mut cuts = vec![0.0, 1.0];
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
            .filter(|[from, to]| self.areas_allow(network.along(&shape, (from + to) / 2.0)))
            .map(|[from, to]| {
                [
                    (from * length - 1e-3).ceil() as Ticks,
                    (to * length + 1e-3).floor() as Ticks,
                ]
            })
            .filter(|[from, to]| from <= to)
            .collect()
    }
}

/// The roads too near to the sites chosen so far.
#[derive(Debug, Default)]
pub struct Taken {
    spacing: Ticks,
    sites: Vec<Spot>,
    /// The distance to the nearest site, where that is less than the spacing.
    near: FxHashMap<VertexId, Ticks>,
}

impl Taken {
    pub fn new(spacing: Ticks) -> Self {
        Self {
            spacing: spacing.max(2),
            ..Self::default()
        }
    }

    pub fn add(&mut self, network: &Network, site: Spot) {
        self.sites.push(site);
        for (vertex, distance) in within(network, site, self.spacing) {
            self.near
                .entry(vertex)
                .and_modify(|known| *known = distance.min(*known))
                .or_insert(distance);
        }
    }

    /// The open intervals of the edge that are too near to a site.
    fn closed(&self, network: &Network, id: EdgeId) -> impl Iterator<Item = [i64; 2]> {
        let edge = network.edge(id);
        let spacing = i64::from(self.spacing);
        let [left, right] = edge.ends.map(|end| {
            self.near
                .get(&end)
                .map(|&distance| spacing - i64::from(distance))
        });
        let length = i64::from(edge.ticks);
        let on_edge = self
            .sites
            .iter()
            .filter(move |site| site.edge == id)
            .map(|site| i64::from(site.offset));
        let from_ends = [
            left.map(|depth| [-1, depth]),
            right.map(|depth| [length - depth, length + 1]),
        ];
        from_ends
            .into_iter()
            .flatten()
            .chain(on_edge.map(move |offset| [offset - spacing, offset + spacing]))
    }

    /// What is left of `stretches` of the edge.
    pub fn trim(&self, network: &Network, id: EdgeId, mut stretches: Vec<Stretch>) -> Vec<Stretch> {
        for [start, end] in self.closed(network, id) {
            let around = |[from, to]: [i64; 2]| [[from, to.min(start)], [from.max(end), to]];
            let pieces = stretches
                .iter()
                .flat_map(|stretch| around(stretch.map(i64::from)));
            stretches = pieces
                .filter(|[from, to]| from <= to)
                .map(|piece| piece.map(|offset| offset as Ticks))
                .collect();
        }
        stretches
    }

    /// A quick test for an edge that lies wholly within the spacing of a site.
    pub fn covers(&self, network: &Network, id: EdgeId) -> bool {
        let edge = network.edge(id);
        !self.sites.is_empty()
            && self
                .near
                .get(&edge.ends[0])
                .is_some_and(|&distance| distance + edge.ticks < self.spacing)
    }
}
