//! How near a search comes to the time that its memory alone would take.

use rayon::prelude::*;

use super::timed;
use crate::engine::gtree::Node;
use crate::engine::search::{Map, Trace};

/// The distances that the upward pass reads, where places lie all over the map.
fn going_up(root: &Node) -> usize {
    let children = root
        .descendants()
        .flat_map(|node| (0..2).filter_map(|side| node.child(side)));
    children.map(|child| child.to_parent.size()).sum()
}

/// Those that the downward pass reads on its way to the leaves that are `opened`, and in them.
fn going_down(node: &Node, opened: &impl Fn(&Node) -> bool) -> usize {
    let children = (0..2)
        .filter_map(|side| node.child(side))
        .filter(|child| opened(&child.node));
    let below = children.map(|child| {
        child.from_parent.size() + child.from_sibling.size() + going_down(&child.node, opened)
    });
    node.matrix.size() + below.sum::<usize>()
}

/// Sets the milliseconds of the site and of the heat against one plain read of as much memory.
pub fn print(map: &Map, trace: &Trace, [site, heat]: [f64; 2]) {
    let root = &map.tree.root;
    let is_opened = |node: &Node| {
        trace
            .opened_leaves
            .iter()
            .any(|leaf| node.edges.contains(&leaf.start))
    };
    let of_site = going_up(root) + going_down(root, &is_opened);
    // A slot of the heat is as wide as two distances.
    let of_heat = going_up(root) + going_down(root, &|_| true) + 2 * root.slots.len();
    for (what, time, cells) in [("The site", site, of_site), ("The heat", heat, of_heat)] {
        // Ones and not zeros: untouched zero pages would all be the same memory.
        let memory = vec![1_u32; cells];
        let read = || {
            memory
                .par_chunks(1 << 14)
                .map(|chunk| chunk.iter().fold(0, |all, cell| all ^ cell))
                .max()
        };
        let (floor, _) = timed(15, || std::hint::black_box(read()));
        println!(
            "{what} touches {:.1} MB. Reading that once takes {floor:.2} ms, and it takes {:.0} times as long.",
            cells as f64 * 4e-6,
            time / floor
        );
    }
}
