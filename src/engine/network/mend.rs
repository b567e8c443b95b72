//! Repairs to lines that were drawn for the eye and not for routing.
//!
//! There are three, all this project's own. A segment that repeats another is dropped. A line that
//! ends within the tolerance of another is joined to it: at that segment's end if one is as near,
//! and otherwise at a new point inside it. Lines that cross are joined only on request, since a
//! crossing may be a bridge that the file does not mark.
//!
//! A segment that is split shares its length among its pieces, so a split changes no road's
//! length.

use geo::line_intersection::{LineIntersection, line_intersection};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Adjacency, Bounds, Flat, Position, Space, nearest_share};

/// A drawn line that ends this near another one joins it.
pub const JOIN_TOLERANCE_M: f64 = 1.0;
/// On a map with no geography, the joining tolerance is this share of the map's diagonal.
const PLANE_TOLERANCE: f64 = 1e-5;

/// The straight piece of a way between two of its points.
#[derive(Debug, Clone, Copy)]
pub struct RoadSegment {
    /// Positions in [`Sketch::points`], in the way's direction.
    pub ends: [u32; 2],
    /// The way that it came from, as a position in [`Roads::ways`](super::Roads::ways).
    pub way: u32,
    /// On the ground, or its share of the length that the file states. It is never a time.
    pub length: f64,
    /// Traffic goes only from its first end to its last.
    pub one_way: bool,
}

/// Straight segments between numbered points. The segments of a way are in order.
pub struct Sketch {
    /// What the points' coordinates mean.
    pub space: Space,
    /// The roads' points, then those added at crossings. Mending may leave some unused.
    pub points: Vec<Position>,
    /// Two of them meet only where they have the same point as an end.
    pub segments: Vec<RoadSegment>,
}

/// Two segments that cross with no point in common.
pub struct Crossing {
    /// Where a junction would be put.
    pub at: Position,
    /// Each segment, and how far along it the other crosses.
    on: [(usize, f64); 2],
}

/// A point to put into a segment.
struct Split {
    segment: usize,
    share: f64,
    point: u32,
}

type SegmentTree = RTree<GeomWithData<Line<[f64; 2]>, usize>>;

/// The positions of some `numbers`, all below `limit`, by rising number: a counting sort, which keeps ties in order.
fn sorted_by_number(limit: usize, numbers: impl ExactSizeIterator<Item = u32> + Clone) -> Vec<u32> {
    let mut next = vec![0_u32; limit + 1];
    for number in numbers.clone() {
        next[number as usize + 1] += 1;
    }
    for number in 1..limit {
        next[number] += next[number - 1];
    }
    let mut order = vec![0; numbers.len()];
    for (number, position) in numbers.zip(0..) {
        order[next[number as usize] as usize] = position;
        next[number as usize] += 1;
    }
    order
}

impl Sketch {
    /// How many ends of segments each point has.
    pub fn degrees(&self) -> Vec<u32> {
        let mut degree = vec![0; self.points.len()];
        for segment in &self.segments {
            for end in segment.ends {
                degree[end as usize] += 1;
            }
        }
        degree
    }

    /// Keeps the first of the segments with the same ends, and with `by_length` the same length. It stays
    /// one-way only if they all run its way.
    pub fn drop_duplicates(&mut self, by_length: bool) -> usize {
        let lower_end = |segment: &RoadSegment| segment.ends[0].min(segment.ends[1]);
        let mut order: Vec<u32> =
            sorted_by_number(self.points.len(), self.segments.iter().map(lower_end));
        let key = |index: u32| {
            let segment = &self.segments[index as usize];
            // Summed in the other direction, a length differs in its last bits.
            let length = if by_length {
                segment.length as f32
            } else {
                0.0
            };
            (
                lower_end(segment),
                segment.ends[0].max(segment.ends[1]),
                length.to_bits(),
            )
        };
        for meeting in order.chunk_by_mut(|&a, &b| key(a).0 == key(b).0) {
            // Stable, so the first in the file is the one that is kept.
            meeting.sort_by_key(|&index| key(index));
        }
        let mut repeated = vec![false; order.len()];
        let mut two_way = Vec::new();
        for alike in order.chunk_by(|&a, &b| key(a) == key(b)) {
            let kept = &self.segments[alike[0] as usize];
            for &index in &alike[1..] {
                let other = &self.segments[index as usize];
                if kept.one_way && !(other.one_way && other.ends == kept.ends) {
                    two_way.push(alike[0]);
                }
                repeated[index as usize] = true;
            }
        }
        for index in two_way {
            self.segments[index as usize].one_way = false;
        }
        let mut flags = repeated.iter();
        self.segments.retain(|_| flags.next() == Some(&false));
        order.len() - self.segments.len()
    }

    /// Gives each segment that ends at one of the points an end of its own, so that no route passes.
    pub fn cut_at(&mut self, points: impl Iterator<Item = u32>) {
        let barred: FxHashSet<u32> = points.collect();
        if barred.is_empty() {
            return;
        }
        // Segments that repeat each other share their new end, so that they still count as one.
        let mut own_ends = FxHashMap::default();
        for segment in &mut self.segments {
            let ends = segment.ends;
            for side in (0..2).filter(|&side| barred.contains(&ends[side])) {
                segment.ends[side] =
                    *own_ends
                        .entry([ends[side], ends[1 - side]])
                        .or_insert_with(|| {
                            self.points.push(self.points[ends[side] as usize]);
                            self.points.len() as u32 - 1
                        });
            }
        }
    }

    fn flat_ends(&self, segment: usize) -> [Flat; 2] {
        self.segments[segment]
            .ends
            .map(|end| self.space.flatten(self.points[end as usize]))
    }

    fn tree(&self, keep: impl Fn(&RoadSegment) -> bool) -> SegmentTree {
        let kept = (0..self.segments.len()).filter(|&index| keep(&self.segments[index]));
        let lines = kept.map(|index| {
            let [a, b] = self.flat_ends(index);
            GeomWithData::new(Line::new(a.into(), b.into()), index)
        });
        RTree::bulk_load(lines.collect())
    }

    /// Joins each end of a line to the nearest line within the tolerance that it is not already
    /// joined to close by, unless it is one of `overpasses`. Returns where.
    pub fn join_loose_ends(&mut self, overpasses: &[u32]) -> Vec<Position> {
        let tree = self.tree(|_| true);
        let tolerance = self.join_tolerance();
        let adjacency = Adjacency::new(
            self.points.len(),
            self.segments.iter().map(|segment| segment.ends),
        );
        // Two lines may end together on a third, so an end is loose wherever no line passes through.
        let passed = self.passed_points(overpasses);
        let nearest_other = |point: u32| {
            let here = self.points[point as usize];
            let flat = self.space.flatten(here);
            // The tree is on the drawing plane, so it is searched a little wider and the ground
            // decides.
            let radius = 1.01 * tolerance / self.space.ground_per_flat(flat);
            let joined = self.joined_nearby(&adjacency, point, tolerance);
            // Where lines already meet, only a line that runs through the very spot is a miss.
            let allowed = if adjacency.of(point as usize).len() == 1 {
                tolerance
            } else {
                tolerance / 100.0
            };
            tree.locate_within_distance(flat.into(), radius * radius)
                .take(1024)
                .map(|line| (line.data, self.segments[line.data].ends))
                .filter(|(_, ends)| !ends.iter().any(|end| joined.contains(end)))
                .map(|(segment, ends)| {
                    (
                        self.space
                            .nearest_on(ends.map(|end| self.points[end as usize]), here),
                        segment,
                    )
                })
                .filter(|&((_, gap), _)| gap <= allowed)
                .min_by(|a, b| a.0.1.total_cmp(&b.0.1).then(a.1.cmp(&b.1)))
                .map(|((share, _), segment)| Split {
                    segment,
                    share,
                    point,
                })
        };
        let loose =
            |&point: &u32| !passed[point as usize] && !adjacency.of(point as usize).is_empty();
        let found: Vec<Split> = (0..self.points.len() as u32)
            .into_par_iter()
            .filter(loose)
            .filter_map(nearest_other)
            .collect();

        self.join_ends(found, tolerance)
    }

    /// How near to a line an end must be to join it, on the ground.
    fn join_tolerance(&self) -> f64 {
        match self.space {
            Space::Globe { .. } => JOIN_TOLERANCE_M,
            Space::Plane => {
                PLANE_TOLERANCE
                    * self
                        .points
                        .iter()
                        .map(|&p| self.space.flatten(p))
                        .collect::<Bounds>()
                        .diagonal()
            }
        }
    }

    /// For each point, whether a way runs on through it or it is one of `overpasses`.
    fn passed_points(&self, overpasses: &[u32]) -> Vec<bool> {
        let mut passed = vec![false; self.points.len()];
        for pair in self
            .segments
            .windows(2)
            .filter(|pair| pair[0].way == pair[1].way && pair[0].ends[1] == pair[1].ends[0])
        {
            passed[pair[0].ends[1] as usize] = true;
        }
        for &point in overpasses {
            passed[point as usize] = true;
        }
        passed
    }

    /// `point`, and the points that segments already join it to without going far from it.
    fn joined_nearby(&self, adjacency: &Adjacency, point: u32, tolerance: f64) -> Vec<u32> {
        let here = self.points[point as usize];
        let mut joined = vec![point];
        let mut next = 0;
        // The limit bounds the work where a file heaps many points on one spot.
        while next < joined.len() && joined.len() < 256 {
            for &(_, other) in adjacency.of(joined[next] as usize) {
                let close = self.space.ground(here, self.points[other as usize]) <= 3.0 * tolerance;
                if close && !joined.contains(&other) {
                    joined.push(other);
                }
            }
            next += 1;
        }
        joined
    }

    /// Joins each loose end to the segment that was found for it: at that segment's nearer end if
    /// it is within `tolerance`, and otherwise by splitting the segment. Returns where.
    fn join_ends(&mut self, found: Vec<Split>, tolerance: f64) -> Vec<Position> {
        // Merges are noted here and applied last, since `found` goes by the segments as they are.
        let mut merged: Vec<u32> = (0..self.points.len() as u32).collect();
        let resolve = |merged: &[u32], mut point: u32| {
            while merged[point as usize] != point {
                point = merged[point as usize];
            }
            point
        };
        let mut splits = Vec::new();
        let mut places = Vec::new();
        for split in found {
            let ends = self.segments[split.segment].ends;
            let [a, b] = ends.map(|end| self.points[end as usize]);
            let here = self.points[split.point as usize];
            let (nearer, at) = if split.share < 0.5 {
                (ends[0], a)
            } else {
                (ends[1], b)
            };
            if self.space.ground(here, at) <= tolerance {
                let from = resolve(&merged, split.point);
                let to = resolve(&merged, nearer);
                // Two loose ends may each have found the other, which counts as one join.
                if from == to {
                    continue;
                }
                merged[from as usize] = to;
            } else {
                self.points[split.point as usize] = self.space.between(a, b, split.share);
                splits.push(split);
            }
            places.push(here);
        }
        self.split(splits);
        for segment in &mut self.segments {
            segment.ends = segment.ends.map(|end| resolve(&merged, end));
        }
        places
    }

    /// Where two of the segments that `keep` accepts cross with no shared point.
    pub fn crossings(&self, keep: impl Fn(&RoadSegment) -> bool) -> Vec<Crossing> {
        let tree = self.tree(keep);
        let crossing = |a: usize, b: usize| {
            let [p, q] = self.flat_ends(a);
            let [r, s] = self.flat_ends(b);
            match line_intersection(geo::Line::new(p, q), geo::Line::new(r, s))? {
                LineIntersection::SinglePoint { intersection, .. } => Some(Crossing {
                    at: self.space.unflatten(intersection),
                    on: [
                        (a, nearest_share(p, q, intersection)),
                        (b, nearest_share(r, s, intersection)),
                    ],
                }),
                LineIntersection::Collinear { .. } => None,
            }
        };
        let apart = |a: usize, b: usize| {
            !self.segments[a]
                .ends
                .iter()
                .any(|end| self.segments[b].ends.contains(end))
        };
        let pairs = tree
            .intersection_candidates_with_other_tree(&tree)
            .map(|(a, b)| (a.data, b.data));
        // The tree is matched against itself, so every pair comes in both orders.
        let found = pairs
            .filter(|&(a, b)| a < b && apart(a, b))
            .filter_map(|(a, b)| crossing(a, b));
        found.take(MOST_CROSSINGS).collect()
    }

    /// Makes a junction at each of [`Self::crossings`]. Returns how many.
    pub fn join_crossings(&mut self, keep: impl Fn(&RoadSegment) -> bool) -> usize {
        let crossings = self.crossings(keep);
        let mut splits = Vec::new();
        for crossing in &crossings {
            let point = self.points.len() as u32;
            self.points.push(crossing.at);
            splits.extend(crossing.on.map(|(segment, share)| Split {
                segment,
                share,
                point,
            }));
        }
        self.split(splits);
        crossings.len()
    }

    fn split(&mut self, mut splits: Vec<Split>) {
        splits.sort_by(|a, b| a.segment.cmp(&b.segment).then(a.share.total_cmp(&b.share)));
        let mut splits = splits.into_iter().peekable();
        let mut pieces = Vec::with_capacity(self.segments.len() + splits.len());
        for (index, whole) in self.segments.iter().enumerate() {
            let mut from = whole.ends[0];
            let mut done = 0.0;
            while let Some(Split { share, point, .. }) =
                splits.next_if(|split| split.segment == index)
            {
                pieces.push(RoadSegment {
                    ends: [from, point],
                    length: whole.length * (share - done),
                    ..*whole
                });
                from = point;
                done = share;
            }
            pieces.push(RoadSegment {
                ends: [from, whole.ends[1]],
                length: whole.length * (1.0 - done),
                ..*whole
            });
        }
        self.segments = pieces;
    }
}

/// More crossings than any street layer has. It keeps a scribble from filling the memory.
const MOST_CROSSINGS: usize = 10_000_000;
