//! The heat's downward pass, kept for when the same places get other influences.
//!
//! Which sources merge depends on where the places are, and not on their weights. So after a new
//! reference the inner nodes only add weights up again, and distances are needed in the leaves alone.
//!
//! Each merge records where every source went and what was taken off its distances, and replaying
//! that in whole numbers gives the very sources that a fresh pass would. This is the project's
//! own.

use super::Heat;
use super::field::{Field, Pull, Visit};
use super::sources::Sources;
use crate::gtree::Body;
use crate::network::Ticks;

/// It belongs to one map.
#[derive(Default)]
pub struct Descent {
    /// The key of each pull.
    spots: Vec<(u32, Ticks, Ticks)>,
    root: KeptNode,
}

#[derive(Default)]
struct KeptNode {
    /// `None` until the node has been visited.
    incoming: Option<Sources>,
    below: Option<Box<[KeptNode; 2]>>,
}

impl Field {
    /// The heat. It follows `descent` if that was made for these spots and reaches, and remakes
    /// it if not.
    pub fn heat_along(&self, descent: &mut Descent) -> Heat {
        let spots: Vec<_> = self.pulls.iter().map(Pull::key).collect();
        if descent.spots != spots {
            *descent = Descent {
                spots,

                root: KeptNode::default(),
            };
        }
        let mut heat = Heat(vec![0.0; self.map.tree.root.slots.len()]);
        self.descend(&self.start(), &mut descent.root, &mut heat.0);
        heat
    }

    fn descend(&self, visit: &Visit, kept: &mut KeptNode, slots: &mut [f64]) {
        let children = match &visit.node.body {
            Body::Leaf(leaf) => return self.add_leaf_heat(visit, leaf, slots),
            Body::Inner(children) => children,
        };
        let below = |side, kept: &mut KeptNode, slots| {
            let mut child = match kept.incoming.take() {
                Some(incoming) => visit.child_again(children, side, incoming),
                None => visit.child(children, side),
            };
            self.descend(&child, kept, slots);
            child
                .incoming
                .shrink(matches!(child.node.body, Body::Leaf(_)));
            kept.incoming = Some(child.incoming);
        };
        let [first, second] = &mut **kept.below.get_or_insert_default();
        let (left, right) = slots.split_at_mut(children[0].node.slots.len());
        visit
            .node
            .join(|| below(0, first, left), || below(1, second, right));
    }
}
