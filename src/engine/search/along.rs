//! The score at evenly spaced points of every edge, closer together than the heat's samples.

use super::field::{Field, Visit};
use super::leaf_table::LeafTable;
use crate::engine::gtree::Body;

impl Field {
    /// What `convert` makes of the score at each point. The edge of rank r has the points from
    /// `starts[r]` up to `starts[r + 1]`, with one at each of its ends.
    pub fn along_edges(&self, starts: &[u32], convert: &(impl Fn(f64) -> f32 + Sync)) -> Vec<f32> {
        let mut values = vec![0.0; starts.last().map_or(0, |&count| count as usize)];
        self.fill(&self.start(), starts, convert, &mut values);
        values
    }

    fn fill(
        &self,
        visit: &Visit,
        starts: &[u32],
        convert: &(impl Fn(f64) -> f32 + Sync),
        values: &mut [f32],
    ) {
        let node = visit.node;
        let number =
            |rank: u32| (starts[rank as usize] - starts[node.edges.start as usize]) as usize;
        match &node.body {
            Body::Leaf(leaf) => {
                let table = LeafTable::new(visit, leaf);
                let value = |sum: f64| convert(self.real(sum) + self.constant.0);
                if let Some(sum) = table.sum_if_level() {
                    return values.fill(value(sum as f64));
                }
                let mut sums = Vec::new();
                for (edge, rank) in node.edges.clone().enumerate() {
                    let values = &mut values[number(rank)..number(rank + 1)];
                    table.sums_along(edge, values.len(), &mut sums);
                    for (own, &sum) in values.iter_mut().zip(&sums) {
                        *own = value(sum);
                    }
                }
            }
            Body::Inner(children) => {
                let (left, right) = values.split_at_mut(number(children[0].node.edges.end));
                let below =
                    |side, values| self.fill(&visit.child(children, side), starts, convert, values);
                node.join(|| below(0, left), || below(1, right));
            }
        }
    }
}
