//! "How it searched": the G+-tree's areas, and which of them and of their roads a search skipped.

use geo::ConvexHull;
use rustc_hash::FxHashMap;

use crate::answer::Answer;
use crate::draw::{Camera, Palette, Shape, Stroke};
use crate::engine::gtree::{Body, Node};
use crate::engine::network::{Bounds, Flat, Network};
use crate::engine::search::Map;

/// More scored roads than this are shown by their areas alone.
const MOST_ROADS: usize = 4000;

/// The convex hull of each node, by its stretch of the tree's edges.
#[derive(Debug, Default)]
pub struct SearchAreas(FxHashMap<(u32, u32), (Bounds, Vec<Flat>)>);

impl SearchAreas {
    pub fn new(map: &Map) -> Self {
        let mut areas = Self::default();
        areas.add(&map.network, &map.tree.root);
        areas
    }

    fn add(&mut self, network: &Network, node: &Node) -> Vec<Flat> {
        let points: geo::LineString = match &node.body {
            Body::Leaf(leaf) => leaf
                .edges
                .iter()
                .flat_map(|edge| network.shape(edge.id))
                .map(|point| network.space.flatten(point))
                .collect(),
            Body::Inner(children) => children
                // The hull of the children's hulls is that of all their roads, from far fewer
                // points.
                .iter()
                .flat_map(|child| self.add(network, &child.node))
                .collect(),
        };
        let hull = points.convex_hull().into_inner().0.0;
        self.0.insert(
            (node.edges.start, node.edges.end),
            (node.bounds, hull.clone()),
        );
        hull
    }

    pub(in crate::draw) fn draw(
        &self,
        shapes: &mut Vec<Shape>,
        palette: &Palette,
        camera: &Camera,
        answer: &Answer,
    ) {
        let trace = &answer.found.trace;
        let visible = camera.visible();
        let styles = [
            (
                &trace.skipped_areas,
                palette.land.faded(0.5),
                palette.muted.faded(0.7),
            ),
            (
                &trace.opened_leaves,
                palette.accent.faded(0.1),
                palette.accent.faded(0.8),
            ),
        ];
        for (areas, fill, outline) in styles {
            let hulls = areas
                .iter()
                .filter_map(|edges| self.0.get(&(edges.start, edges.end)))
                // A closed ring repeats its first point, so a triangle has four.
                .filter(|(bounds, hull)| bounds.touches(visible) && hull.len() > 3);
            let shape = |(_, hull): &(Bounds, Vec<Flat>)| Shape::Convex {
                points: camera.path(hull[1..].iter().rev().copied()),
                fill,
                stroke: Stroke(1.0, outline),
            };
            shapes.extend(hulls.map(shape));
        }
        if trace.scored_edges.len() <= MOST_ROADS {
            let line = |&edge| camera.line(&answer.map.network.shape(edge).collect::<Vec<_>>());
            shapes.extend(trace.scored_edges.iter().map(|edge| Shape::Line {
                points: line(edge),
                stroke: Stroke(3.5, palette.accent),
            }));
        }
    }
}
