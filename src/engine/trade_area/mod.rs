//! The road within reach of a spot, as one polygon.
//!
//! The roads are drawn on a grid, the gaps between them are closed, and the outline is traced. A
//! fuller shape is calmer to look at, but takes in more road that is out of reach. So shapes are
//! tried from the fullest down, until one is true enough.

mod grid;
mod tracing;

use crate::base::quantity::Length;
use crate::engine::network::{Bounds, Flat, Network, Position, Spot, Vicinity};
use crate::engine::search::{Map, Outline};
use grid::{Grid, Mask};

/// Road up to this many times the reach does not count against a shape.
const NEARLY: f64 = 1.1;
/// The share of the road inside that must be that near. It leaves room for what a grid gets wrong.
const TRUE_ENOUGH: f64 = 0.9;
/// Cells along the diagonal. A finer grid is tried where roads that are far apart by road lie side by side.
const GRIDS: [f64; 3] = [240.0, 600.0, 1400.0];
/// Gaps up to twice this many cells wide are closed.
const CLOSINGS: [f32; 4] = [18.0, 9.0, 4.0, 0.0];

/// One ring around a site.
#[derive(Debug, Clone, PartialEq)]
pub struct TradeArea {
    /// The longest trip to the site.
    pub reach: Length,
    /// The outer boundary and any holes. It is empty where no road leads to the site.
    pub outline: Outline,
}

impl TradeArea {
    /// It holds all the road from which `spot` is within `reach`.
    pub fn new(map: &Map, spot: Spot, reach: Length) -> Self {
        let network = &map.network;
        let within = lines_towards(network, spot, reach);
        let nearly = lines_towards(network, spot, reach.map(|reach| reach * NEARLY));
        let bounds: Bounds = within.iter().flatten().copied().collect();
        let mut outline = Vec::new();
        if bounds.diagonal() > 0.0 {
            let (grid, shape) = truest_shape(map, bounds, &within, &nearly);
            for ring in tracing::rings(&shape) {
                outline.push(
                    ring.into_iter()
                        .map(|corner| network.space.unflatten(grid.flat(corner)))
                        .collect(),
                );
            }
        }
        Self { reach, outline }
    }
}

fn flattened(network: &Network, line: impl IntoIterator<Item = Position>) -> Vec<Flat> {
    line.into_iter()
        .map(|position| network.space.flatten(position))
        .collect()
}

fn lines_towards(network: &Network, spot: Spot, reach: Length) -> Vec<Vec<Flat>> {
    let vicinity = Vicinity::towards(network, [(spot, network.ticks(reach))]);
    vicinity
        .lines(network)
        .into_iter()
        .map(|line| flattened(network, line))
        .collect()
}

fn truest_shape(
    map: &Map,
    bounds: Bounds,
    within: &[Vec<Flat>],
    nearly: &[Vec<Flat>],
) -> (Grid, Mask) {
    let around = bounds.grown(0.1 * bounds.diagonal());
    let mut roads = Vec::new();
    for (_, leaf) in map
        .tree
        .root
        .leaves()
        .filter(|(node, _)| node.bounds.touches(around))
    {
        roads.extend(
            leaf.edges
                .iter()
                .map(|edge| flattened(&map.network, map.network.shape(edge.id))),
        );
    }
    let on_grid = |cells: f64| {
        let grid = Grid::around(bounds, bounds.diagonal() / cells, CLOSINGS[0] as usize + 5);
        let shape = fullest_shape(
            &grid,
            within,
            &RoadCover {
                all: grid.lengths(&roads),
                near: grid.lengths(nearly),
            },
        );
        (grid, shape)
    };
    let mut best = on_grid(GRIDS[0]);
    for cells in &GRIDS[1..] {
        if best.1.is_err() {
            best = on_grid(*cells);
        }
    }
    let (grid, Ok(shape) | Err(shape)) = best;
    (grid, shape)
}

/// The length of road in each cell.
struct RoadCover {
    all: Vec<f32>,
    near: Vec<f32>,
}

impl RoadCover {
    fn is_true_to(&self, shape: &Mask) -> bool {
        shape.sum(&self.near) >= TRUE_ENOUGH * shape.sum(&self.all)
    }

    fn has_far_road(&self, cell: usize) -> bool {
        self.all[cell] > 0.0 && self.near[cell] == 0.0
    }
}

/// The fullest shape that is true enough, or as an error the leanest.
fn fullest_shape(grid: &Grid, within: &[Vec<Flat>], cover: &RoadCover) -> Result<Mask, Mask> {
    // A cell all round keeps the roads inside, though tracing cuts corners.
    let core = grid.touched_by(within).grown(1.5);
    for width in CLOSINGS {
        let closed = core.closed(width);
        let filled = closed.with_holes_filled(|_| false);
        if cover.is_true_to(&filled) {
            return Ok(filled);
        }
    }
    // A loop of fast road may enclose streets that cannot be reached in time.
    let leanest = core.with_holes_filled(|cell| cover.has_far_road(cell));
    if cover.is_true_to(&leanest) {
        Ok(leanest)
    } else {
        Err(leanest)
    }
}
