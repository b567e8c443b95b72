//! One part of the map, with the distances across it.

use crate::engine::network::FAR;
use std::ops::Range;

use super::{Leaf, LeafEdge, Matrix};
use crate::engine::network::{Bounds, ClassSet, Ticks};

/// The most edges in a leaf. Larger leaves move work from merging into vector lanes, and prune less.
pub const LEAF_EDGES: usize = 160;

/// A set of edges with both their ends. Routes enter and leave it only at its borders.
#[derive(Debug)]
pub struct Node {
    /// The node's edges, as a stretch of the tree's order of edges.
    pub edges: Range<u32>,
    /// The node's stretch of the heat's samples.
    pub slots: Range<u32>,
    /// The columns of [`Self::matrix`] that are this node's borders.
    pub(super) borders: Vec<u32>,
    /// Distances in the whole graph. In a leaf, from each border to each slot. In an inner node, between
    /// all the borders of its children, until it has been cut into the children's own matrices.
    pub matrix: Matrix,
    /// In a leaf of the tree that obeys one-way streets, the distances from each vertex to each border.
    pub(super) to_borders: Option<Matrix>,
    /// The most road between two neighbouring samples of the heat.
    pub sample_gap: Ticks,
    /// For each border, a distance that no point of the node's roads exceeds. This is the paper's
    /// `high` plus half its `maxEdge`, kept per border. Its `low` is always 0.
    pub high: Vec<Ticks>,
    /// The box around its roads' shapes, on the drawing plane.
    pub bounds: Bounds,
    /// The classes of the node's roads that may hold a site.
    pub classes: ClassSet,
    /// Its roads, or the two halves that hold them.
    pub body: Body,
}

/// What is below a node: its own roads, or two halves that share no edge.
#[derive(Debug)]
pub enum Body {
    Leaf(Leaf),
    Inner(Box<[Child; 2]>),
}

/// Half of a node, with the matrices that carry distances into it and out of it.
#[derive(Debug)]
pub struct Child {
    /// The half itself.
    pub node: Node,
    /// The columns of the parent's matrix that are the child's borders.
    pub(super) columns: Vec<u32>,
    /// From the parent's borders, as rows, to the child's.
    pub from_parent: Matrix,
    /// From the other half's borders, as rows, to the child's.
    pub from_sibling: Matrix,
    /// From the child's borders, as rows, to the parent's.
    pub to_parent: Matrix,
}

impl Node {
    pub fn border_count(&self) -> usize {
        self.borders.len()
    }

    /// One of its halves, unless it is a leaf.
    pub fn child(&self, side: usize) -> Option<&Child> {
        match &self.body {
            Body::Inner(children) => Some(&children[side]),
            Body::Leaf(_) => None,
        }
    }

    /// Its roads, if it is a leaf.
    pub fn leaf(&self) -> Option<&Leaf> {
        match &self.body {
            Body::Leaf(leaf) => Some(leaf),
            Body::Inner(_) => None,
        }
    }

    /// The distance from one of this leaf's vertices to one of its borders.
    #[inline]
    pub(super) fn to_border(&self, vertex: usize, border: usize) -> Ticks {
        // With every road two-way, the distance to a border is the distance from it.
        match &self.to_borders {
            Some(to_borders) => to_borders.row(vertex)[border],
            None => self.matrix.row(border)[vertex],
        }
    }

    /// The distances from a point in this leaf to its borders. Padding in `out` repeats the first border.
    pub fn distances_to_borders(&self, edge: &LeafEdge, offset: Ticks, out: &mut [Ticks]) {
        let [(left, to_left), (right, to_right)] = edge.exits(offset);
        let onward = |end: u32, border| self.to_border(end as usize, border);
        let (borders, padding) = out.split_at_mut(self.border_count());
        for (border, distance) in borders.iter_mut().enumerate() {
            *distance = (to_left + onward(left, border)).min(to_right + onward(right, border));
        }
        padding.fill(borders.first().copied().unwrap_or_default());
    }

    /// The distances from a point in this leaf to its vertices: by way of a border, or staying inside.
    pub fn distances_to_vertices(
        &self,
        leaf: &Leaf,
        edge: &LeafEdge,
        offset: Ticks,
        row: &mut [Ticks],
    ) {
        let mut to_borders = vec![0; self.border_count()];
        self.distances_to_borders(edge, offset, &mut to_borders);
        self.matrix.min_plus(&to_borders, row);
        leaf.relax_from(edge.exits(offset), row);
    }

    /// The distances from each of this leaf's vertices to one of them.
    pub fn distances_to_vertex(&self, leaf: &Leaf, goal: usize) -> Vec<Ticks> {
        let mut distances = vec![FAR; leaf.vertices.len()];
        for border in 0..self.border_count() {
            let onward = self.matrix.row(border)[goal];
            for (vertex, distance) in distances.iter_mut().enumerate() {
                *distance = (*distance).min(self.to_border(vertex, border) + onward);
            }
        }
        leaf.relax_to(goal as u32, &mut distances);
        distances
    }

    /// The distances from a point in this leaf to all its slots: the vertices, then the samples.
    pub fn distances_to_slots(
        &self,
        leaf: &Leaf,
        edge: &LeafEdge,
        offset: Ticks,
        row: &mut [Ticks],
    ) {
        self.distances_to_vertices(leaf, edge, offset, row);
        leaf.fill_samples_from(edge, offset, row);
    }

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            if let Body::Inner(children) = &node.body {
                stack.extend([&children[1].node, &children[0].node]);
            }
            Some(node)
        })
    }

    pub fn leaves(&self) -> impl Iterator<Item = (&Node, &Leaf)> {
        self.descendants()
            .filter_map(|node| Some((node, node.leaf()?)))
    }

    /// Runs both closures, on two threads where the node is large enough for that to pay.
    pub fn join<A: Send, B: Send>(
        &self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        // Tests always take the parallel path, which their small maps would never reach.
        if self.edges.len() > 4 * LEAF_EDGES || cfg!(test) {
            rayon::join(a, b)
        } else {
            (a(), b())
        }
    }
}
