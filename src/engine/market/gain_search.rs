//! The point of any road that gains the most, by branch and bound.
//!
//! Edges are taken by falling ceiling until none can beat the best point so far. An edge is halved
//! again and again: on a stretch a home is nearest at one of its ends, or where it stands, so the
//! sum of the responses there is a ceiling on the stretch. Offsets are whole numbers, so for steps
//! this ends at the exact best point, and for curves it ends within [`TOLERANCE`]. The order is
//! fixed, so the result is the same on any number of threads. This is the project's own.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::catchment::{Arrivals, Trips};
use super::{Gains, Response};
use crate::base::quantity::Score;
use crate::engine::gtree::{Leaf, LeafEdge, Node};
use crate::engine::network::{Spot, Ticks, Vicinity};
use crate::engine::search::{Request, Site, Trace};

/// Under `share`, no point gains more than this share above the one that is found.
pub const TOLERANCE: f64 = 2e-4;
/// The tables of leaves that are kept hold at most this many rows.
const MOST_ROWS: usize = 100_000;

/// A gain as a key that sorts as it does.
fn sortable(gain: f64) -> u64 {
    // The bits of positive floats are in the same order as their values.
    if gain > 0.0 { gain.to_bits() } else { 0 }
}

impl Gains {
    /// The best sites in order, as [`Field::search`](crate::engine::search::Field::search) gives them.
    pub fn search(&self, request: Request) -> (Vec<Site>, Trace) {
        let map = self.crowd.map();
        let open = map
            .tree
            .root
            .leaves()
            .filter(|(node, _)| !request.limits.rule_out(node));
        let ranks = open.flat_map(|(node, _)| node.edges.clone());
        let mut queue: BinaryHeap<_> = ranks
            .map(|rank| (sortable(self.ceilings[rank as usize]), Reverse(rank)))
            .collect();
        let mut tables = Tables {
            gains: self,
            opened: FxHashMap::default(),
            leaves: FxHashMap::default(),
            rows: 0,
        };
        let mut taken = Vicinity::default();
        let mut sites = Vec::new();
        let mut trace = Trace::default();
        while sites.len() < request.count {
            let mut best = Best {
                // A rate of zero means that responses are steps, for which the search is exact.
                tolerance: if self.rate > 0.0 { TOLERANCE } else { 0.0 },
                found: None,
            };
            // Searched edges stay out of the queue until this site is settled, or they could be
            // popped again at once.
            let mut scored = Vec::new();
            while let Some(&(ceiling, Reverse(rank))) = queue
                .peek()
                .filter(|top| best.may_lose_to(f64::from_bits(top.0)))
            {
                queue.pop();
                let id = map.tree.at_rank(rank).1.id;
                let stretches =
                    taken.trim(&map.network, id, request.limits.stretches(&map.network, id));
                if !stretches.is_empty()
                    && let Some(edge) = tables.edge(rank)
                {
                    // Later sites only have less road to choose from, so the tighter ceiling holds
                    // for them too.
                    scored.push((
                        ceiling.min(sortable(edge.search(stretches, &mut best))),
                        Reverse(rank),
                    ));
                    // The trace lists only the edges scored for the first site.
                    if sites.is_empty() {
                        trace.scored_edges.push(id);
                    }
                }
            }
            queue.extend(scored);
            let Some((gain, spot)) = best.found else {
                break;
            };
            sites.push(Site {
                spot,
                score: self.constant - Score(gain),
            });
            taken.add(&map.network, [(spot, request.spacing.max(2))]);
        }
        trace.opened_nodes = tables.opened.len() + 1;
        trace.opened_leaves = tables
            .leaves
            .keys()
            .map(|&rank| map.tree.at_rank(rank).0.edges.clone())
            .collect();
        (sites, trace)
    }

    /// The exact score at each of `spots`.
    pub fn scores_at(&self, spots: &[Spot]) -> Vec<Score> {
        let gain = |&(home, distance): &(u32, Ticks)| {
            self.responses[home as usize].at(self.rate, distance)
        };
        self.crowd
            .near(spots)
            .iter()
            .map(|in_reach| self.constant - Score(in_reach.iter().map(gain).sum()))
            .collect()
    }
}

/// The best point so far, with its gain.
struct Best {
    tolerance: f64,
    found: Option<(f64, Spot)>,
}

impl Best {
    fn may_lose_to(&self, ceiling: f64) -> bool {
        self.found
            .is_none_or(|(gain, _)| ceiling > gain * (1.0 + self.tolerance))
    }

    fn offer(&mut self, gain: f64, spot: Spot) {
        if self.found.is_none_or(|(best, _)| gain > best) {
            self.found = Some((gain, spot));
        }
    }
}

/// The part of the tree that a search has opened.
struct Tables<'a> {
    gains: &'a Gains,
    /// By the stretch of edges of each node below the root.
    opened: FxHashMap<(u32, u32), Arrivals<'a>>,
    /// By each leaf's first rank.
    leaves: FxHashMap<u32, Vec<Trips<Vec<Ticks>>>>,
    rows: usize,
}

impl<'a> Tables<'a> {
    /// Goes down to the leaf that holds the rank, and makes sure that it has a table.
    fn open(&mut self, rank: u32) -> Option<(&'a Node, &'a Leaf)> {
        let root = self.gains.crowd.catchment.start();
        let counts = |home: u32| self.gains.responses[home as usize].amount != 0.0;
        let key = |node: &Node| (node.edges.start, node.edges.end);
        let mut node = root.node;
        while let Some(first) = node.child(0) {
            let side = usize::from(rank >= first.node.edges.end);
            let below = &node.child(side)?.node;
            if !self.opened.contains_key(&key(below)) {
                let arrivals = self
                    .opened
                    .get(&key(node))
                    .unwrap_or(&root)
                    .child(side, &counts)?;
                self.opened.insert(key(below), arrivals);
            }
            node = below;
        }
        // Dropping the tables costs only time: any of them can be rebuilt from `opened`.
        if self.rows > MOST_ROWS && !self.leaves.contains_key(&node.edges.start) {
            self.leaves.clear();
            self.rows = 0;
        }
        if let Entry::Vacant(vacant) = self.leaves.entry(node.edges.start) {
            self.rows += vacant
                .insert(
                    self.opened
                        .get(&key(node))
                        .unwrap_or(&root)
                        .to_vertices(node.leaf()?),
                )
                .len();
        }
        Some((node, node.leaf()?))
    }

    fn edge(&mut self, rank: u32) -> Option<EdgeGains<'a>> {
        let (node, leaf) = self.open(rank)?;
        let number = (rank - node.edges.start) as usize;
        let edge = &leaf.edges[number];
        let approach = |trips: &Trips<Vec<Ticks>>| Approach {
            response: self.gains.responses[trips.number as usize],
            reach: trips.reach,
            to_ends: trips.to_ends(edge),
            stands_at: trips.on(number),
        };
        let homes = self.leaves.get(&node.edges.start)?.iter().map(approach);
        let reaching = homes.filter(|home| {
            home.stands_at.is_some() || home.to_ends.iter().any(|&distance| distance <= home.reach)
        });
        Some(EdgeGains {
            edge,
            rate: self.gains.rate,
            homes: reaching.collect(),
        })
    }
}

/// How one home comes to an edge.
struct Approach {
    response: Response,
    reach: Ticks,
    to_ends: [Ticks; 2],
    stands_at: Option<Ticks>,
}

/// The homes that reach some of one edge.
struct EdgeGains<'a> {
    edge: &'a LeafEdge,
    rate: f64,
    homes: Vec<Approach>,
}

impl EdgeGains<'_> {
    /// A gain that no point of the stretch exceeds. Of a single point, it is that point's.
    fn ceiling(&self, [from, to]: [Ticks; 2]) -> f64 {
        let most = |home: &Approach| {
            let distance = |offset| self.edge.distance_to(offset, home.to_ends, home.stands_at);
            let is_inside = home.stands_at.is_some_and(|at| (from..=to).contains(&at));
            let nearest = if is_inside {
                0
            } else {
                distance(from).min(distance(to))
            };
            if nearest <= home.reach {
                home.response.at(self.rate, nearest)
            } else {
                0.0
            }
        };
        self.homes.iter().map(most).sum()
    }

    /// Offers the best of the stretches, and returns a ceiling on them.
    fn search(&self, stretches: Vec<[Ticks; 2]>, best: &mut Best) -> f64 {
        let mut highest = 0.0_f64;
        let mut try_at = |offset: Ticks, best: &mut Best| {
            let gain = self.ceiling([offset; 2]);
            highest = highest.max(gain);
            best.offer(
                gain,
                Spot {
                    edge: self.edge.id,
                    offset,
                },
            );
        };
        let mut queue = BinaryHeap::new();
        for [from, to] in stretches {
            let doors = self
                .homes
                .iter()
                .filter_map(|home| home.stands_at)
                .filter(|at| (from..=to).contains(at));
            // A home responds most at its own door, so doors are good first guesses. The halving
            // below covers those that are skipped.
            for offset in [from, to].into_iter().chain(doors.take(8)) {
                try_at(offset, best);
            }
            queue.push((sortable(self.ceiling([from, to])), [from, to]));
        }
        while let Some(&(_, [from, to])) = queue
            .peek()
            .filter(|top| best.may_lose_to(f64::from_bits(top.0)))
        {
            queue.pop();
            // Both ends have been tried, so a stretch with no point between them is finished.
            if to - from > 1 {
                let middle = from.midpoint(to);
                try_at(middle, best);
                queue.extend(
                    [[from, middle], [middle, to]].map(|half| (sortable(self.ceiling(half)), half)),
                );
            }
        }
        // Stretches left in the queue were not searched, so their ceilings still count.
        highest.max(queue.peek().map_or(0.0, |top| f64::from_bits(top.0)))
    }
}
