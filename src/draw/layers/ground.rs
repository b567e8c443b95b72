//! The backdrop and the roads as flat arrays, ready for a graphics card.

use std::ops::Range;

use geo::TriangulateEarcut;
use rayon::prelude::*;

use super::simplify::simplified;
use crate::answer::Answer;
use crate::draw::map::labels::{Street, streets};
use crate::draw::{Camera, Colour, Corner, Ink, Palette, Pen, Segment};
use crate::engine::network::{
    Bounds, EdgeId, Flat, Network, Position, RoadClass, RoadKind, Roads, Rules,
};
use crate::engine::search::Map;
use crate::study::{Backdrop, Cover, Mark};

/// Segments are culled in runs of this many.
const RUN: usize = 512;
/// A map with more segments than this also gets simpler copies of its roads, for far views.
const SIMPLIFY_ABOVE: usize = 50_000;
/// How many pixels a road may be moved by simplifying it.
const LEEWAY: f64 = 1.8;
const MOST_CLOSED_WAYS: usize = 6000;

#[derive(Debug, Default)]
pub struct Ground {
    pub origin: Flat,
    /// The study's, with a sea and towns where it has none.
    pub backdrop: Backdrop,
    pub triangles: Vec<Corner>,
    /// The backdrop's edges, then each level of the roads, from the least road to the greatest.
    pub segments: Vec<Segment>,
    first_road: usize,
    /// The roads ever coarser: each level's cell, and its stretch of `segments`.
    levels: Vec<(f64, Range<usize>)>,
    runs: Vec<Bounds>,
    pub(in crate::draw) streets: Vec<Street>,
    /// The side of a typical block, on the drawing plane.
    grain: f64,
}

impl Ground {
    pub fn new(map: &Map, roads: &Roads, rules: &Rules, backdrop: &Backdrop) -> Self {
        let network = &map.network;
        let mut ground = Self {
            origin: network.bounds.centre(),
            streets: streets(network),
            ..Self::default()
        };
        let backdrop = super::surroundings::completed(network, backdrop);
        ground.add_backdrop(network, &backdrop);
        ground.backdrop = backdrop;
        ground.add_closed_ways(network, roads, rules);
        ground.first_road = ground.segments.len();
        for edge in network.island_edge_ids() {
            ground.add_line(network, network.shape(edge), Ink::ISLAND);
        }
        let first_main = ground.segments.len();
        for (node, leaf) in map.tree.root.leaves() {
            for edge in &leaf.edges {
                ground.add_road(network, edge.id, edge.samples, |index| {
                    node.slots.start + edge.slot(index)
                });
            }
        }
        // The greatest roads have the lowest inks, and must come last to be drawn on top.
        ground.segments[first_main..].par_sort_by_key(|segment| std::cmp::Reverse(segment.ink));
        let road: f64 = ground.segments[first_main..]
            .iter()
            .map(|&Segment { ends: [a, b], .. }| f64::from((a[0] - b[0]).hypot(a[1] - b[1])))
            .sum();
        // By Euler's formula, a connected plane graph has E − V + 1 faces. In a grid, each has two
        // sides' worth of road to itself.
        let blocks = (network.main_edges + 1 - network.main_vertices).max(1);
        ground.grain = road / (2 * blocks) as f64;
        ground.add_levels(network.bounds.diagonal());
        ground.add_runs();
        ground
    }

    /// The bare roads of a file, to look at while they are being indexed.
    pub fn sketch(roads: &Roads, bounds: Bounds) -> Self {
        let origin = bounds.centre();
        let local = |&position: &Position| {
            let offset = roads.space.flatten(position) - origin;
            [offset.x as f32, offset.y as f32]
        };
        let points: Vec<[f32; 2]> = roads.points.par_iter().map(local).collect();
        let pairs = roads
            .ways_with_stops()
            .flat_map(|(_, stops)| stops.windows(2));
        let segment = |pair: &[u32]| Segment {
            ends: [pair[0], pair[1]].map(|stop| points[stop as usize]),
            slots: [0; 2],
            shares: [0.0; 2],
            ink: Ink::ISLAND,
        };
        let mut ground = Self {
            origin,
            segments: pairs.map(segment).collect(),
            ..Self::default()
        };
        ground.add_levels(bounds.diagonal());
        ground.add_runs();
        ground
    }

    fn add_runs(&mut self) {
        self.runs = self
            .segments
            .chunks(RUN)
            .map(|run| {
                run.iter()
                    .flat_map(|segment| segment.ends)
                    .map(|end| self.flat(end))
                    .collect()
            })
            .collect();
    }

    fn add_levels(&mut self, diagonal: f64) {
        let mut finer = self.first_road..self.segments.len();
        self.levels.push((0.0, finer.clone()));
        for cell in [2400.0, 1200.0, 600.0, 300.0].map(|cells| diagonal / cells) {
            if finer.len() > SIMPLIFY_ABOVE {
                // Each level is made from the one before, which is less work than from all the
                // roads.
                let coarser = simplified(&self.segments[finer], cell as f32);
                finer = self.segments.len()..self.segments.len() + coarser.len();
                self.segments.extend(coarser);
                self.levels.push((cell, finer.clone()));
            }
        }
    }

    pub fn flat(&self, [x, y]: [f32; 2]) -> Flat {
        self.origin
            + Flat {
                x: x.into(),
                y: y.into(),
            }
    }

    fn local(&self, network: &Network, position: Position) -> [f32; 2] {
        let offset = network.space.flatten(position) - self.origin;
        [offset.x as f32, offset.y as f32]
    }

    /// A line that takes no heat.
    pub(in crate::draw) fn plain_line(
        &self,
        network: &Network,
        line: impl Iterator<Item = Position>,
        ink: Ink,
    ) -> Vec<Segment> {
        let points: Vec<[f32; 2]> = line.map(|position| self.local(network, position)).collect();
        points
            .windows(2)
            .map(|pair| Segment {
                ends: [pair[0], pair[1]],
                slots: [0; 2],
                shares: [0.0; 2],
                ink,
            })
            .collect()
    }

    fn add_line(&mut self, network: &Network, line: impl Iterator<Item = Position>, ink: Ink) {
        self.segments.extend(self.plain_line(network, line, ink));
    }

    fn add_backdrop(&mut self, network: &Network, backdrop: &Backdrop) {
        for patch in &backdrop.patches {
            let ink = Ink::of_cover(patch.cover);
            let mut rings = patch.outline.iter().map(|ring| {
                ring.iter()
                    .map(|&corner| self.local(network, corner))
                    .collect::<geo::LineString<f32>>()
            });
            let Some(shell) = rings.next() else { continue };
            let mesh = geo::Polygon::new(shell, rings.collect()).earcut_triangulation();
            self.triangles
                .extend(mesh.triangle_indices.iter().map(|&index| Corner {
                    at: mesh.vertices[index],
                    ink,
                }));
            // Triangles have hard edges, and a hairline in their own colour smooths them.
            if patch.cover != Cover::Beyond {
                for ring in patch.outline.iter() {
                    self.add_line(network, ring.iter().chain(ring.first()).copied(), ink);
                }
            }
        }
        for shore in &backdrop.shores {
            self.add_line(network, shore.iter().copied(), Ink::SHORE);
        }
    }

    /// Footpaths and the like, faintly, so that a pedestrian quarter is no hole in a small map.
    fn add_closed_ways(&mut self, network: &Network, roads: &Roads, rules: &Rules) {
        let is_drawn = |kind: &RoadKind| rules.travel.is_barred_from(kind) && !kind.no_doors;
        if network.summary.closed_ways <= MOST_CLOSED_WAYS && rules.crop.is_none() {
            for (_, stops) in roads
                .ways_with_stops()
                .filter(|(way, _)| is_drawn(&roads.kinds[way.kind as usize]))
            {
                self.add_line(
                    network,
                    stops.iter().map(|&stop| roads.points[stop as usize]),
                    Ink::CLOSED,
                );
            }
        }
    }

    /// Adds a road as segments, cut at each bend and at each sample of the heat, so that every
    /// segment lies between two samples.
    fn add_road(&mut self, network: &Network, id: EdgeId, samples: u32, slot: impl Fn(u32) -> u32) {
        let shape = network.measured_shape(id);
        let ink = Ink::of_road(network.kind(id).class);
        let steps = f64::from(samples + 1);
        let mut bends = shape[1..shape.len() - 1].iter().peekable();
        let mut from = self.local(network, shape[0].0);
        for step in 0..=samples {
            let end = f64::from(step + 1) / steps;
            let mut done = 0.0;
            let inside = std::iter::from_fn(|| bends.next_if(|bend| bend.1 < end).copied());
            for (position, share) in inside.chain([(network.along(&shape, end), end)]) {
                let to = self.local(network, position);
                let reached = (share * steps - f64::from(step)) as f32;
                self.segments.push(Segment {
                    ends: [from, to],
                    slots: [slot(step), slot(step + 1)],
                    shares: [done, reached],
                    ink,
                });
                from = to;
                done = reached;
            }
        }
    }

    /// The stretches of `segments` that may be in view and lie under the tiles.
    pub fn backdrop_in_view(&self, camera: &Camera) -> Vec<Range<usize>> {
        self.in_view(camera, 0..self.first_road)
    }

    /// The stretches of `segments` with the roads that may be in view. Given a screen's
    /// `pixels_per_point`, they are from the coarsest level that still looks right; else in full.
    pub fn roads_in_view(
        &self,
        camera: &Camera,
        pixels_per_point: Option<f32>,
    ) -> Vec<Range<usize>> {
        let leeway =
            pixels_per_point.map_or(0.0, |density| LEEWAY / f64::from(density) / camera.scale);
        // The full level has a cell of 0, so it is the one left when there is no leeway.
        let level = self.levels.iter().rfind(|(cell, _)| *cell <= leeway);
        level
            .map(|(_, range)| self.in_view(camera, range.clone()))
            .unwrap_or_default()
    }

    /// The scale at which single streets are easy to tell apart.
    pub fn street_scale(&self) -> f64 {
        120.0 / self.grain.max(f64::MIN_POSITIVE)
    }

    fn in_view(&self, camera: &Camera, range: Range<usize>) -> Vec<Range<usize>> {
        // A line has width, and can show when its centre is just outside.
        let visible = camera.visible().grown(10.0 / camera.scale);
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for (index, _) in self
            .runs
            .iter()
            .enumerate()
            .filter(|(_, bounds)| bounds.touches(visible))
        {
            let run = (index * RUN).max(range.start)..((index + 1) * RUN).min(range.end);
            match stretches.last_mut() {
                _ if run.is_empty() => {}
                // Neighbouring runs are joined, since each stretch costs a draw call.
                Some(last) if last.end == run.start => last.end = run.end,
                _ => stretches.push(run),
            }
        }
        stretches
    }

    /// Each [`Ink`]'s pen at this zoom.
    pub fn pens(&self, camera: &Camera, palette: &Palette, answer: &Answer) -> [Pen; Ink::COUNT] {
        // By the square root, roads widen more slowly than the blocks between them.
        let street = (0.3 * (self.grain * camera.scale).sqrt() as f32).clamp(0.55, 4.5);
        let crowding = (20_000.0 / answer.study.data.places.len() as f32)
            .sqrt()
            .clamp(0.45, 1.0);
        let dot = (1.5 + street).clamp(2.6, 5.5) * if street < 2.0 { crowding } else { 1.0 };
        let mut pens = [Pen {
            colour: Colour::CLEAR,
            width: 0.0,
            takes_heat: false,
        }; Ink::COUNT];
        let mut set = |ink: Ink, colour, width, takes_heat| {
            pens[ink.0 as usize] = Pen {
                colour,
                width,
                takes_heat,
            }
        };
        for class in RoadClass::ALL {
            let is_open = answer.limits.classes.contains(class);
            set(
                Ink::of_road(class),
                if is_open {
                    palette.road
                } else {
                    palette.island
                },
                street * relative_width(class),
                is_open,
            );
        }
        for cover in [Cover::Beyond, Cover::Park, Cover::Water, Cover::Building] {
            set(Ink::of_cover(cover), palette.cover(cover), 1.0, false);
        }
        for mark in Mark::ALL {
            set(Ink::of_mark(mark), palette.mark(mark), dot + 1.5, false);
        }
        let band = 4.0 + 2.2 * street;

        set(Ink::PROBE, palette.muted, 1.5, false);
        // A disc grows as the map is zoomed in, until the homes would no longer touch.
        let homes = answer
            .population
            .as_ref()
            .map_or(1, |population| population.homes);
        let between_homes =
            (answer.map.network.bounds.diagonal() * camera.scale) as f32 / (homes as f32).sqrt();
        for (index, ink) in Ink::HOMES.into_iter().enumerate() {
            let (colour, size) =
                super::home_dots::disc(palette, answer.study.selection.shading.is_some(), index);
            set(
                ink,
                colour,
                size * (0.2 * between_homes).clamp(4.0, 11.0),
                false,
            );
        }
        set(Ink::TOO_NEAR, palette.too_near(), band, false);
        set(Ink::ISLAND, palette.island, street * 0.6, false);
        set(
            Ink::SHORE,
            palette.cover(Cover::Water),
            street.max(1.2),
            false,
        );
        set(
            Ink::CLOSED,
            palette.island.towards(palette.land, 0.4),
            street * 0.28,
            false,
        );
        // With no heat, the roads are grey too, and the places are what there is to click.
        let (opacity, dot) = if answer.found.heat.is_some() {
            (0.6, dot)
        } else {
            (0.9, dot.max(4.5 * crowding))
        };
        set(Ink::PLAIN_DOT, palette.dot.faded(opacity), dot, false);
        for (ink, colour) in Ink::KINDS.into_iter().zip(palette.kinds) {
            set(ink, colour.faded(opacity), dot, false);
        }
        pens
    }
}

fn relative_width(class: RoadClass) -> f32 {
    match class {
        RoadClass::Motorway | RoadClass::Trunk => 1.7,
        RoadClass::Primary => 1.5,
        RoadClass::Secondary => 1.25,
        RoadClass::Tertiary => 1.1,
        RoadClass::Residential | RoadClass::Unknown => 0.9,
        RoadClass::Service => 0.5,
        RoadClass::Path => 0.42,
    }
}
