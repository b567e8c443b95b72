//! Splits the edges in two, recursively, so that the halves share few vertices.
//!
//! [`cut`] divides the vertices, and an edge goes to the first half if either of its ends does.
//! Where that leaves a half with under a twelfth of the edges, they are halved by x instead, which
//! keeps the tree shallow. A vertex that both halves use is a border of both, and of every part
//! below that uses it. So no route enters or leaves a part except at a border, which is all that
//! the distances rely on.
//!
//! Zhong et al., "G-tree" (TKDE 2015), split vertices. Splitting edges is this project's own
//! choice: a part then holds both ends of its roads, and a bound on the part covers all of them.

use super::bundles::Bundles;
use super::{IndexError, cut};
use crate::base::progress::Progress;
use crate::engine::network::{EdgeId, Network, NetworkError, VertexId};

/// Road maps of millions of vertices stay far below this. Past it the matrices would not fit in memory.
const MOST_BORDERS: usize = 6000;

/// A bundle has at most this part of a leaf's edges. The small leaves of the tests need bundles too.
const BUNDLES_IN_A_LEAF: usize = if cfg!(test) { 2 } else { 8 };

/// A node of the tree before it has any distances.
pub struct Part {
    /// The vertices that it shares with the rest of the map, sorted.
    pub borders: Vec<VertexId>,
    /// Its edges, or the halves that they went to.
    pub content: PartContent,
}

/// A part is split until it has no more edges than a leaf may hold.
pub enum PartContent {
    Edges(Vec<EdgeId>),
    Halves(Box<[Part; 2]>),
}

/// A subgraph in its own numbering, which keeps the order of the network's.
#[derive(Default)]
struct Subgraph {
    vertices: Vec<VertexId>,
    points: Vec<[f32; 2]>,
    is_border: Vec<bool>,
    /// Its edges are bundles of the network's.
    ids: Vec<u32>,
    edges: Vec<[u32; 2]>,
}

/// Splits the main component into leaves of at most `leaf_edges` edges. It reads no lengths.
pub fn split(
    network: &Network,
    leaf_edges: usize,
    progress: &Progress,
) -> Result<Part, IndexError> {
    progress.begin("Indexing the roads", network.main_edges)?;
    let centre = network.bounds.centre();
    let size = network.bounds.diagonal().max(f64::MIN_POSITIVE);
    // Centred and scaled, so that an `f32` keeps enough of each position.
    let local = |&vertex| (network.space.flatten(vertex) - centre) / size;
    let bundles = Bundles::new(network, leaf_edges / BUNDLES_IN_A_LEAF);
    let mut is_end = vec![false; network.main_vertices];
    for (_, ends) in bundles.iter() {
        for end in ends {
            is_end[end as usize] = true;
        }
    }
    let vertices: Vec<VertexId> = (0..network.main_vertices as u32)
        .map(VertexId)
        .filter(|vertex| is_end[vertex.index()])
        .collect();
    let mut renumbered = vec![0; network.main_vertices];
    for (vertex, number) in vertices.iter().zip(0..) {
        renumbered[vertex.index()] = number;
    }
    let (ids, edges) = bundles
        .iter()
        .map(|(id, ends)| (id, ends.map(|end| renumbered[end as usize])))
        .unzip();
    let points = vertices
        .iter()
        .map(|vertex| local(&network.vertices[vertex.index()]))
        .map(|point| [point.x as f32, point.y as f32]);
    let whole = Subgraph {
        points: points.collect(),
        is_border: vec![false; vertices.len()],
        vertices,
        ids,
        edges,
    };
    whole.split(&bundles, leaf_edges, progress)
}

impl Subgraph {
    fn split(
        self,
        bundles: &Bundles,
        leaf_edges: usize,
        progress: &Progress,
    ) -> Result<Part, IndexError> {
        progress.check()?;
        let borders: Vec<_> = self
            .vertices
            .iter()
            .zip(&self.is_border)
            .filter(|pair| *pair.1)
            .map(|pair| *pair.0)
            .collect();
        if borders.len() > MOST_BORDERS {
            return Err(NetworkError::NotRoadLike.into());
        }
        // A bundle has at least one edge, so the first test spares large parts the sum.
        if self.ids.len() <= leaf_edges
            && self.ids.iter().map(|&id| bundles.size(id)).sum::<usize>() <= leaf_edges
        {
            let mut edges: Vec<EdgeId> =
                self.ids.iter().flat_map(|&id| bundles.edges(id)).collect();
            edges.sort_unstable();
            progress.advance(edges.len())?;
            return Ok(Part {
                borders,
                content: PartContent::Edges(edges),
            });
        }
        let [first, second] = self.halves();
        let (first, second) = rayon::join(
            || first.split(bundles, leaf_edges, progress),
            || second.split(bundles, leaf_edges, progress),
        );
        Ok(Part {
            borders,
            content: PartContent::Halves(Box::new([first?, second?])),
        })
    }

    /// The half that each edge goes to.
    fn sides(&self) -> Vec<usize> {
        let first = cut::bisect(&self.points, &self.edges);
        let mut sides: Vec<usize> = self
            .edges
            .iter()
            .map(|ends| usize::from(!ends.iter().any(|&end| first[end as usize])))
            .collect();
        let second = sides.iter().sum::<usize>();
        // A star or a bundle of parallel edges has no balanced cut between vertices.
        if second.min(sides.len() - second) * 12 < sides.len() {
            let mut order: Vec<usize> = (0..sides.len()).collect();
            let x = |edge: usize| {
                self.edges[edge]
                    .iter()
                    .map(|&end| self.points[end as usize][0])
                    .sum::<f32>()
            };
            order.sort_by(|&a, &b| x(a).total_cmp(&x(b)));
            for (place, &edge) in order.iter().enumerate() {
                sides[edge] = usize::from(place >= order.len() / 2);
            }
        }
        sides
    }

    fn halves(self) -> [Subgraph; 2] {
        let sides = self.sides();
        let mut used = vec![[false; 2]; self.vertices.len()];
        for (ends, &side) in self.edges.iter().zip(&sides) {
            for &end in ends {
                used[end as usize][side] = true;
            }
        }
        let mut halves: [Subgraph; 2] = Default::default();
        let mut renumbered = vec![[0; 2]; self.vertices.len()];
        for (vertex, used) in used.into_iter().enumerate() {
            for (side, half) in halves
                .iter_mut()
                .enumerate()
                .filter(|&(side, _)| used[side])
            {
                renumbered[vertex][side] = half.vertices.len() as u32;
                half.vertices.push(self.vertices[vertex]);
                half.points.push(self.points[vertex]);
                half.is_border
                    .push(self.is_border[vertex] || used == [true, true]);
            }
        }
        for ((&id, ends), side) in self.ids.iter().zip(&self.edges).zip(sides) {
            halves[side].ids.push(id);
            halves[side]
                .edges
                .push(ends.map(|end| renumbered[end as usize][side]));
        }
        halves
    }
}
