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
use geo::{Area, BooleanOps, Polygon};
use grid::{Grid, Mask};
use rayon::prelude::*;

/// Road up to this many times the reach does not count against a shape.
const NEARLY: f64 = 1.1;
/// The share of the road inside that must be that near. It leaves room for what a grid gets wrong.
const TRUE_ENOUGH: f64 = 0.9;
/// Cells along the diagonal. A finer grid is tried where roads that are far apart by road lie side by side.
const GRIDS: [f64; 3] = [240.0, 600.0, 1400.0];
/// Gaps up to twice this many cells wide are closed.
const CLOSINGS: [f32; 4] = [18.0, 9.0, 4.0, 0.0];

/// In metres. The land this near a road in reach is inside, since that is where its doors are.
const ROADSIDE: f64 = 50.0;
/// But a small ring gets no more than this share of its diagonal.
const MOST_ROADSIDE: f64 = 0.04;
/// A hole that has road out of reach stays open if it is this share of the shape, as a bypassed village is.
const LARGE_HOLE: f64 = 0.01;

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
        Self::of(
            &map.network,
            reach,
            polygon(map, (spot, None), reach).as_ref(),
        )
    }

    /// Rings by rising reach. Each holds the one before, and the `door` of the site.
    pub fn nested(map: &Map, spot: Spot, door: Position, reaches: &[Length]) -> Vec<Self> {
        let polygons: Vec<_> = reaches
            .par_iter()
            .map(|&reach| polygon(map, (spot, Some(door)), reach))
            .collect();
        let mut areas = Vec::new();
        let mut inner: Option<Polygon> = None;
        for (&reach, own) in reaches.iter().zip(polygons) {
            // Each is traced on a grid of its own, so a wider one may miss a sliver of the one before.
            inner = match (inner, own) {
                (Some(inner), Some(own)) => own
                    .union(&inner)
                    .into_iter()
                    .max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area())),
                (inner, own) => own.or(inner),
            };
            areas.push(Self::of(&map.network, reach, inner.as_ref()));
        }
        areas
    }

    fn of(network: &Network, reach: Length, polygon: Option<&Polygon>) -> Self {
        let rings = polygon
            .into_iter()
            .flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()));
        let outline = rings
            .map(|ring| {
                ring.coords()
                    .map(|&corner| network.space.unflatten(corner))
                    .collect()
            })
            .collect();
        Self { reach, outline }
    }
}

/// One ring on the drawing plane, if any road leads to the spot.
fn polygon(map: &Map, (spot, door): (Spot, Option<Position>), reach: Length) -> Option<Polygon> {
    let network = &map.network;
    let mut within = lines_towards(network, spot, reach);
    let nearly = lines_towards(network, spot, reach.map(|reach| reach * NEARLY));
    within.extend(door.map(|door| flattened(network, [door, network.position(spot)])));
    let bounds: Bounds = within.iter().flatten().copied().collect();
    if bounds.diagonal() <= 0.0 {
        return None;
    }
    let (grid, shape) = truest_shape(map, bounds, &within, &nearly);
    let mut rings = tracing::rings(&shape)
        .into_iter()
        .map(|ring| ring.into_iter().map(|corner| grid.flat(corner)).collect());
    Some(Polygon::new(rings.next()?, rings.collect()))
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
    let space = map.network.space;
    let roadside = if space.is_globe() {
        ROADSIDE / space.ground_per_flat(bounds.centre()) / bounds.diagonal()
    } else {
        0.0
    };
    let on_grid = |cells: f64| {
        let roadside = roadside.min(MOST_ROADSIDE) * cells;
        let grid = Grid::around(
            bounds,
            bounds.diagonal() / cells,
            CLOSINGS[0] as usize + 5 + roadside as usize,
        );
        let shape = fullest_shape(
            &grid,
            (within, roadside as f32),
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

/// The fullest shape that is true enough, or as an error the leanest. `roadside` is in cells.
fn fullest_shape(
    grid: &Grid,
    (within, roadside): (&[Vec<Flat>], f32),
    cover: &RoadCover,
) -> Result<Mask, Mask> {
    // A cell all round keeps the roads inside, though tracing cuts corners.
    const LEAST_ROADSIDE: f32 = 1.5;
    let roads = grid.touched_by(within);
    let has_far_road = |hole: &[usize]| hole.iter().any(|&cell| cover.has_far_road(cell));
    let wide = (roadside > LEAST_ROADSIDE).then_some(roadside);
    for core in wide
        .into_iter()
        .chain([LEAST_ROADSIDE])
        .map(|radius| roads.grown(radius))
    {
        for width in CLOSINGS {
            let closed = core.closed(width);
            let large = LARGE_HOLE * closed.cells.iter().filter(|&&is_in| is_in).count() as f64;
            let filled =
                closed.with_holes_filled(|hole| hole.len() as f64 > large && has_far_road(hole));
            if cover.is_true_to(&filled) {
                return Ok(filled);
            }
        }
    }
    // A loop of fast road may enclose streets that cannot be reached in time.
    let leanest = roads.grown(LEAST_ROADSIDE).with_holes_filled(has_far_road);
    if cover.is_true_to(&leanest) {
        Ok(leanest)
    } else {
        Err(leanest)
    }
}
