//! The heat's downward pass, kept for when the same places get other influences.
//!
//! Which sources merge depends on where the places are, and not on their weights. So after a new
//! reference the inner nodes only add weights up again, and distances are needed in the leaves alone.

use super::Heat;
use super::field::{Field, Visit};
use super::sources::Sources;
use crate::gtree::Body;
use crate::network::Ticks;

/// It belongs to one map.
#[derive(Default)]
pub struct Descent {
    /// The rank and offset of each pull.
    spots: Vec<(u32, Ticks)>,
    reach: Ticks,
    root: Step,
}

#[derive(Default)]
struct Step {
    /// `None` until the node has been visited.
    incoming: Option<Sources>,
    below: Option<Box<[Step; 2]>>,
}

impl Field<'_> {
    /// The heat. It follows `descent` if that was made for these spots and this reach, and remakes
    /// it if not.
    pub fn heat_along(&self, descent: &mut Descent) -> Heat {
        let spots: Vec<_> = self
            .pulls
            .iter()
            .map(|pull| (pull.rank, pull.offset))
            .collect();
        if (&descent.spots, descent.reach) != (&spots, self.reach) {
            *descent = Descent {
                spots,
                reach: self.reach,
                root: Step::default(),
            };
        }
        let mut heat = Heat(vec![0.0; self.map.tree.root.slots.len()]);
        self.descend(&self.start(), &mut descent.root, &mut heat.0);
        heat
    }

    fn descend(&self, visit: &Visit, step: &mut Step, slots: &mut [f64]) {
        let children = match &visit.node.body {
            Body::Leaf(leaf) => return self.add_leaf_heat(visit, leaf, slots),
            Body::Inner(children) => children,
        };
        let below = |side, step: &mut Step, slots| {
            let mut child = match step.incoming.take() {
                Some(incoming) => visit.child_again(children, side, incoming),
                None => visit.child(children, side),
            };
            self.descend(&child, step, slots);
            child
                .incoming
                .shrink(matches!(child.node.body, Body::Leaf(_)));
            step.incoming = Some(child.incoming);
        };
        let [first, second] = &mut **step.below.get_or_insert_default();
        let (left, right) = slots.split_at_mut(children[0].node.slots.len());
        visit
            .node
            .join(|| below(0, first, left), || below(1, second, right));
    }
}
