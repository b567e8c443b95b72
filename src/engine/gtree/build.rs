//! Fills a partition with distances: first those inside each node, from the leaves up, then those
//! in the whole graph, from the root down, since a shortest path may leave a node and return.
//!
//! Going up, a route inside a node can change halves only at a border that both share, so
//! Floyd–Warshall through those borders joins the halves' distances. Nothing is outside the root,
//! so its distances are true. Going down, a route can leave a node only at its borders, whose true
//! distances the parent has just given, so closing through them makes the node's true as well.
//!
//! None of this needs a distance to be the same both ways, so it serves one-way streets too.
//!
//! The matrices are those of Zhong et al., "G-tree" (TKDE 2015), and `high` is after Lin et al.
//! (ISPRS IJGI 11(5):314, 2022). Keeping `high` for each border, and the columns for samples of
//! the heat, are this project's own.

use super::partition::{Part, PartContent};
use super::{Body, Child, Leaf, LeafEdge, Matrix, Node};
use crate::engine::network::{
    ClassSet, EdgeId, FAR, Network, NetworkError, Ticks, Traffic, VertexId,
};

/// A small map gets about this many samples of the heat along its edges, a large one half a sample
/// per edge, spent on the long ones.
const LEAST_SAMPLES: usize = 12_000;
/// 16 GB of distances.
const MOST_CELLS: usize = 4_000_000_000;

/// The root, with every matrix filled. It fails if they would be too large for a road map.
pub fn tree(network: &Network, partition: &Part, traffic: Traffic) -> Result<Node, NetworkError> {
    // Checked before any matrix is made: a graph with no small cuts would exhaust the memory.
    if cells(partition) > MOST_CELLS.min(20_000_000 + 2000 * network.main_edges) {
        return Err(NetworkError::NotRoadLike);
    }
    let road: u64 = network.edges[..network.main_edges]
        .iter()
        .map(|edge| u64::from(edge.ticks))
        .sum();
    // A coarse map of a large region has long edges, and a short reach would fall between few samples.
    let for_coarse_map = (3 * network.main_edges).min(64_000);
    let budget = (network.main_edges / 2)
        .max(for_coarse_map)
        .max(LEAST_SAMPLES.min(64 * network.main_edges));
    let mut root = build_up(
        network,
        partition,
        (road / budget as u64).clamp(1, FAR.into()) as Ticks,
        traffic,
    );
    complete_down(&mut root, &Matrix::default());
    number(&mut root, 0, 0);
    Ok(root)
}

/// About how many distances the matrices between the parts' borders will hold.
fn cells(part: &Part) -> usize {
    match &part.content {
        PartContent::Edges(_) => 0,
        PartContent::Halves(halves) => halves
            .iter()
            .map(|half| 2 * half.borders.len().pow(2) + cells(half))
            .sum(),
    }
}

fn build_up(network: &Network, part: &Part, sample_step: Ticks, traffic: Traffic) -> Node {
    let halves = match &part.content {
        PartContent::Edges(edges) => {
            return leaf(network, &part.borders, edges, sample_step, traffic);
        }
        PartContent::Halves(halves) => &**halves,
    };
    let mut all: Vec<VertexId> = halves
        .iter()
        .flat_map(|half| &half.borders)
        .copied()
        .collect();
    all.sort_unstable();
    all.dedup();
    let columns_of = |borders: &[VertexId]| -> Vec<u32> {
        borders
            .iter()
            .map(|border| all.partition_point(|other| other < border) as u32)
            .collect()
    };
    let child = |half: &Part| Child {
        columns: columns_of(&half.borders),
        node: build_up(network, half, sample_step, traffic),
        from_parent: Matrix::default(),
        from_sibling: Matrix::default(),
        to_parent: Matrix::default(),
    };
    let [first, second] = halves;
    let children: [Child; 2] = rayon::join(|| child(first), || child(second)).into();

    let mut matrix = Matrix::new(all.len(), all.len());
    for Child { node, columns, .. } in &children {
        for (&from, &from_inside) in columns.iter().zip(&node.borders) {
            let row = matrix.row_mut(from as usize);
            let inside = node.matrix.row(from_inside as usize);
            for (&to, &to_inside) in columns.iter().zip(&node.borders) {
                row[to as usize] = row[to as usize].min(inside[to_inside as usize]);
            }
        }
    }
    let [first, second] = &children;
    let shared: Vec<u32> = first
        .columns
        .iter()
        .copied()
        .filter(|column| second.columns.binary_search(column).is_ok())
        .collect();
    // A route can pass from one half to the other only at a border that both have.
    matrix.close_through(&shared);
    Node {
        edges: 0..0,
        slots: 0..0,
        borders: columns_of(&part.borders),
        matrix,
        to_borders: None,
        high: Vec::new(),
        sample_gap: first.node.sample_gap.max(second.node.sample_gap),
        bounds: first.node.bounds.union(second.node.bounds),
        classes: first.node.classes.union(second.node.classes),
        body: Body::Inner(Box::new(children)),
    }
}

fn leaf(
    network: &Network,
    borders: &[VertexId],
    ids: &[EdgeId],
    sample_step: Ticks,
    traffic: Traffic,
) -> Node {
    let mut inner: Vec<VertexId> = ids.iter().flat_map(|&id| network.edge(id).ends).collect();
    inner.sort_unstable();
    inner.dedup();
    inner.retain(|vertex| borders.binary_search(vertex).is_err());
    // Borders take the first columns, so a border's row and column have the same number.
    let column = |vertex: VertexId| {
        borders
            .binary_search(&vertex)
            .unwrap_or_else(|_| borders.len() + inner.partition_point(|&other| other < vertex))
            as u16
    };
    let mut slots = (borders.len() + inner.len()) as u32;
    let as_leaf_edge = |&id: &EdgeId| {
        let edge = network.edge(id);
        let samples = edge.ticks / sample_step;
        slots += samples;
        LeafEdge {
            id,
            ticks: edge.ticks,
            ends: edge.ends.map(column),
            first_sample: slots - samples,
            samples,
            one_way: network.is_one_way(id, traffic),
        }
    };
    let edges = ids.iter().map(as_leaf_edge).collect();
    let leaf = Leaf::new([borders, &inner].concat(), edges);
    let mut matrix = Matrix::new(borders.len(), slots as usize);
    for border in 0..borders.len() {
        leaf.relax_from([(border as u32, 0)], matrix.row_mut(border));
        leaf.fill_samples(matrix.row_mut(border));
    }
    let with_doors = ids.iter().filter(|&&id| network.edge(id).has_doors);
    Node {
        edges: 0..0,
        slots: 0..slots,
        borders: (0..borders.len() as u32).collect(),
        matrix,
        to_borders: (traffic == Traffic::Obeyed).then(Matrix::default),
        high: Vec::new(),
        sample_gap: leaf
            .edges
            .iter()
            .map(|edge| edge.ticks / (edge.samples + 1) + 1)
            .max()
            .unwrap_or(0),
        bounds: network
            .space
            .bounds_of(ids.iter().flat_map(|&id| network.shape(id))),
        classes: with_doors.fold(ClassSet::NONE, |set, &id| {
            set.with(network.kind(id).class, true)
        }),
        body: Body::Leaf(leaf),
    }
}

/// Turns the distances inside a node, and all below it, into those in the whole graph. `outside`
/// holds the true distances between the node's borders.
fn complete_down(node: &mut Node, outside: &Matrix) {
    let count = node.borders.len();
    match &mut node.body {
        Body::Leaf(leaf) => {
            if let Some(to_borders) = &mut node.to_borders {
                *to_borders = ways_out(leaf, count, outside);
            }
            // A true route goes any way to the border where it last enters, and stays inside from
            // there.
            let inside = node.matrix.clone();
            for border in 0..count {
                let row = node.matrix.row_mut(border);
                inside.min_plus(&outside.row(border)[..count], row);
                // The farthest point of a two-way edge is where the routes by its two ends meet.
                let peak = |edge: &LeafEdge| {
                    let [left, right] = edge.ends.map(|end| u64::from(row[usize::from(end)]));
                    let length = u64::from(edge.ticks);
                    if edge.one_way {
                        left + length
                    } else {
                        (left + right + length) / 2
                    }
                };
                node.high.push(
                    leaf.edges
                        .iter()
                        .map(peak)
                        .max()
                        .unwrap_or(0)
                        .min(FAR.into()) as Ticks,
                );
            }
        }
        Body::Inner(children) => {
            for (border, &from) in node.borders.iter().enumerate() {
                let row = node.matrix.row_mut(from as usize);
                for (&to, &distance) in node.borders.iter().zip(outside.row(border)) {
                    row[to as usize] = distance;
                }
            }
            node.matrix.close_through(&node.borders);
            // Searches use only the parts that are cut from it below, so it is not kept.
            let matrix = std::mem::take(&mut node.matrix);
            let siblings = [1, 0].map(|side| children[side].columns.clone());
            let complete = |child: &mut Child, sibling: &[u32]| {
                child.from_parent = matrix.part(&node.borders, &child.columns);
                child.from_sibling = matrix.part(sibling, &child.columns);
                child.to_parent = matrix.part(&child.columns, &node.borders);
                complete_down(
                    &mut child.node,
                    &matrix.part(&child.columns, &child.columns),
                );
            };
            let [first, second] = &mut **children;
            rayon::join(
                || complete(first, &siblings[0]),
                || complete(second, &siblings[1]),
            );
            // Any way into a child bounds all of it, so the least is taken. The farther child
            // bounds the node.
            let high_from = |&border: &u32| {
                let row = matrix.row(border as usize);
                let into = |child: &Child| {
                    let ways_in = child.columns.iter().zip(&child.node.high);
                    ways_in
                        .map(|(&column, high)| row[column as usize] + high)
                        .fold(FAR, Ticks::min)
                };
                into(&children[0]).max(into(&children[1]))
            };
            node.high = node.borders.iter().map(high_from).collect();
        }
    }
}

/// The distances from each vertex of a leaf to each of its borders: inside to some border, and on from there.
fn ways_out(leaf: &Leaf, borders: usize, outside: &Matrix) -> Matrix {
    let mut inside = Matrix::new(borders, leaf.vertices.len());
    for border in 0..borders {
        leaf.relax_to(border as u32, inside.row_mut(border));
    }
    let mut ways_out = Matrix::new(leaf.vertices.len(), borders);
    let mut first_legs = vec![0; borders];
    for vertex in 0..leaf.vertices.len() {
        for (border, leg) in first_legs.iter_mut().enumerate() {
            *leg = inside.row(border)[vertex];
        }
        outside.min_plus(&first_legs, ways_out.row_mut(vertex));
    }
    ways_out
}

/// Gives each node its stretch of the tree's edges and slots, in the order of the leaves.
fn number(node: &mut Node, first_edge: u32, first_slot: u32) {
    let (edge_end, slot_end) = match &mut node.body {
        Body::Leaf(leaf) => (
            first_edge + leaf.edges.len() as u32,
            first_slot + node.slots.end,
        ),
        Body::Inner(children) => {
            children
                .iter_mut()
                .fold((first_edge, first_slot), |(edge, slot), child| {
                    number(&mut child.node, edge, slot);
                    (child.node.edges.end, child.node.slots.end)
                })
        }
    };
    node.edges = first_edge..edge_end;
    node.slots = first_slot..slot_end;
}
