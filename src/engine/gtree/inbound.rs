//! The trips from all around to one leaf, found by going through the tree backward.
//!
//! A route into the leaf ends by way of its borders. So the distances to those are carried up to
//! the root, and from each node on the way down into its sibling, as far as any trip can start.
//! The cost does not grow with the number of trips. This use of the tree is the project's own.

use super::{Body, Leaf, Matrix, Node, least_of};
use crate::engine::network::{FAR, Ticks};

/// Some other leaf, from which the target can be reached.
pub struct Inbound<'a> {
    /// The other leaf.
    pub node: &'a Node,
    /// Its roads.
    pub leaf: &'a Leaf,
    /// No trip from it to the target is shorter.
    pub least: Ticks,
    /// From its borders to the target's.
    onward: &'a Matrix,
}

impl Inbound<'_> {
    /// From each of its vertices, as rows, to the target's borders.
    pub fn distances(&self) -> Matrix {
        let vertices = self.leaf.vertices.len();
        let mut distances = Matrix::new(vertices, self.onward.stride);
        let mut to_borders = vec![0; self.node.border_count()];
        for vertex in 0..vertices {
            for (border, distance) in to_borders.iter_mut().enumerate() {
                *distance = self.node.to_border(vertex, border);
            }
            self.onward.min_plus(&to_borders, distances.row_mut(vertex));
        }
        distances
    }
}

impl Node {
    /// Visits each other leaf below this node that is within `limit` of the one that holds the edge
    /// of this rank. Returns that leaf, and the distances from this node's borders to its borders.
    pub fn each_inbound(
        &self,
        rank: u32,
        limit: Ticks,
        visit: &mut impl FnMut(Inbound),
    ) -> (&Self, Matrix) {
        let Body::Inner(children) = &self.body else {
            let rows: Vec<u32> = (0..self.border_count() as u32).collect();
            return (self, self.matrix.part(&rows, &self.borders));
        };
        let side = usize::from(rank >= children[0].node.edges.end);
        let (child, sibling) = (&children[side], &children[1 - side].node);
        let (target, onward) = child.node.each_inbound(rank, limit, visit);
        sibling.spread(
            &chained(sibling, &child.from_sibling, &onward),
            limit,
            visit,
        );
        (target, chained(self, &child.from_parent, &onward))
    }

    fn spread(&self, onward: &Matrix, limit: Ticks, visit: &mut impl FnMut(Inbound)) {
        let least = (0..self.border_count())
            .map(|border| least_of(onward.row(border)))
            .fold(FAR, Ticks::min);
        match &self.body {
            _ if least > limit => {}
            Body::Leaf(leaf) => visit(Inbound {
                node: self,
                leaf,
                least,
                onward,
            }),
            Body::Inner(children) => {
                for child in children.iter() {
                    child.node.spread(
                        &chained(&child.node, &child.to_parent, onward),
                        limit,
                        visit,
                    );
                }
            }
        }
    }
}

/// The distances from a node's borders by way of `first`, and then of `second`.
fn chained(from: &Node, first: &Matrix, second: &Matrix) -> Matrix {
    let mut both = Matrix::new(from.border_count(), second.stride);
    for border in 0..from.border_count() {
        second.min_plus(first.row(border), both.row_mut(border));
    }
    both
}
