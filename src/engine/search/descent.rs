//! The heat's downward pass, kept for when the same places get other influences.
//!
//! Which sources merge depends on where the places are, and not on their weights. So after a new
//! reference the inner nodes only add weights up again, and distances are needed in the leaves alone.
//!
//! Each merge records where every source went and what was taken off its distances, and replaying
//! that in whole numbers gives the very sources that a fresh pass would. This is the project's
//! own.

use super::Heat;
use super::field::{Field, Visit};
use super::sources::Sources;
use crate::engine::gtree::Body;
use crate::engine::network::{Ticks, Traffic};

/// A leaf keeps the distances from at most this many of its own places, which bounds the memory.
const MOST_KEPT_ROWS: usize = 8;

/// The merges of one downward pass, kept to be replayed with other weights. It must be used with
/// one map only.
#[derive(Default)]
pub struct Descent {
    /// Where each pull stands and how far it reaches, which is all that the merges depend on.
    spots: Vec<(Traffic, (u32, Ticks, Ticks))>,
    root: KeptNode,
}

#[derive(Default)]
struct KeptNode {
    /// For each layer, once the node has been visited.
    incoming: Vec<Sources>,
    below: Option<Box<[KeptNode; 2]>>,
    /// In a leaf, the distances to its slots from the first few places inside it.
    from_inside: Option<Vec<Vec<Ticks>>>,
}

fn distances_from_inside(visit: &Visit) -> Vec<Vec<Ticks>> {
    let pulls = visit
        .arrivals
        .iter()
        .flat_map(|arrival| arrival.pulls().iter().map(|pull| (arrival.node, pull)));
    let rows = pulls.take(MOST_KEPT_ROWS).filter_map(|(node, pull)| {
        let leaf = node.leaf()?;
        let mut row = vec![0; node.matrix.stride];
        node.distances_to_slots(leaf, pull.edge(node, leaf), pull.offset, &mut row);
        Some(row)
    });
    rows.collect()
}

impl Field {
    /// The heat. It follows `descent` if that was made for these spots and reaches, and remakes
    /// it if not.
    pub fn heat_along(&self, descent: &mut Descent) -> Heat {
        let spots = self.spots();
        if descent.spots != spots {
            *descent = Descent {
                spots,

                root: KeptNode::default(),
            };
        }
        let mut heat = Heat(vec![self.constant.0; self.map.tree.root.slots.len()]);
        self.descend(&self.start(), &mut descent.root, &mut heat.0);
        heat
    }

    /// Remakes `descent` if it was made for other spots, so that the next heat finds it ready.
    pub fn keep_ready(&self, descent: &mut Descent) {
        if descent.spots != self.spots() {
            self.heat_along(descent);
        }
    }

    fn spots(&self) -> Vec<(Traffic, (u32, Ticks, Ticks))> {
        self.layers
            .iter()
            .flat_map(|layer| layer.pulls.iter().map(|pull| (layer.traffic, pull.key())))
            .collect()
    }

    fn descend(&self, visit: &Visit, kept: &mut KeptNode, slots: &mut [f64]) {
        let children = match &visit.node.body {
            Body::Leaf(_) => {
                let known = kept
                    .from_inside
                    .get_or_insert_with(|| distances_from_inside(visit));
                return self.add_leaf_heat(visit, known, slots);
            }
            Body::Inner(children) => children,
        };
        let below = |side: usize, kept: &mut KeptNode, slots| {
            let mut earlier = std::mem::take(&mut kept.incoming).into_iter();
            let arrivals = visit
                .arrivals
                .iter()
                .filter_map(|arrival| arrival.child(side, earlier.next()));
            let child = Visit {
                node: &children[side].node,
                arrivals: arrivals.collect(),
            };
            self.descend(&child, kept, slots);
            for mut arrival in child.arrivals {
                // A replay reads distances only in the leaves, so the inner nodes drop theirs.
                arrival.incoming.shrink(child.node.leaf().is_some());
                kept.incoming.push(arrival.incoming);
            }
        };
        let [first, second] = &mut **kept.below.get_or_insert_default();
        let (left, right) = slots.split_at_mut(children[0].node.slots.len());
        visit
            .node
            .join(|| below(0, first, left), || below(1, second, right));
    }
}
