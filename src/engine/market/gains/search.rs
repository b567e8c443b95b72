//! The point of any road that gains the most, by branch and bound.
//!
//! Edges are taken by falling ceiling until none can beat the best point so far. Ceilings that come
//! from clusters are rough, so a leaf that they leave in is first given those of the homes
//! themselves. The order is fixed, so the result is the same on any number of threads. This is the
//! project's own.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::edge_search::{Best, EdgeGains, sortable};
use super::refining::Refined;
use super::{Gains, Responses};
use crate::base::quantity::Score;
use crate::engine::catchment::{Arrivals, LeafTrips};
use crate::engine::gtree::Node;
use crate::engine::market::Decay;
use crate::engine::network::{Spot, Ticks, Vicinity};
use crate::engine::search::{Limits, Request, Site, Trace};

/// The leaves that are kept hold at most this many trips.
const MOST_TRIPS: usize = 600_000;
/// How many leaves get their exact ceilings side by side.
const LEAVES_AT_ONCE: usize = 4;
/// The sums of a pass may fall short by this share, since each response is worked out as an `f32`.
const SHORTFALL: f64 = 4e-6;

impl Gains {
    /// The best sites in order, as [`Field::search`](crate::engine::search::Field::search) gives them.
    pub fn search(&self, request: Request) -> (Vec<Site>, Trace) {
        let crowd = &self.responses.crowd;
        let mut search = Search::new(&self.responses, &self.refined, request.limits);
        for (node, _) in crowd
            .map()
            .tree
            .root
            .leaves()
            .filter(|(node, _)| !request.limits.rule_out(node))
        {
            let at_ends = &self.at_ends[node.edges.start as usize..node.edges.end as usize];
            let ceilings = search.ceilings(node, at_ends);
            if crowd.is_merged() {
                search.rough_leaves.extend(ceilings.into_iter().max());
            } else {
                search.edges.extend(ceilings);
            }
        }
        let mut sites = Vec::new();
        while sites.len() < request.count
            && let Some(site) = search.next_site()
        {
            search
                .taken
                .add(&crowd.map().network, [(site.spot, request.spacing.max(2))]);
            sites.push(site);
        }
        (sites, search.into_trace())
    }
}

impl Responses {
    /// The best site in some leaves.
    pub fn best_in(&self, leaves: &[&Node], limits: &Limits) -> Option<Site> {
        let refined = Refined::default();
        let mut search = Search::new(self, &refined, limits);
        search.rough_leaves.extend(
            leaves
                .iter()
                .map(|node| (sortable(f64::MAX), Reverse(node.edges.start))),
        );
        search.next_site()
    }
}

/// A ceiling, with the rank of its edge or of any edge of its leaf.
type Entry = (u64, Reverse<u32>);

/// What is left to search. It is kept from one site of a shortlist to the next.
struct Search<'a> {
    responses: &'a Responses,
    refined: &'a Refined,
    limits: &'a Limits,
    /// The road that is too near to the sites so far.
    taken: Vicinity,
    rough_leaves: BinaryHeap<Entry>,
    edges: BinaryHeap<Entry>,
    /// No site gains more than if it stood at every door.
    most: f64,
    longest_reach: Ticks,
    /// The downward pass, by the stretch of edges of each node that it has come to.
    opened: FxHashMap<(u32, u32), Arrivals<'a>>,
    /// By each leaf's first rank. Those that were not needed yet, or were dropped for room, can be made.
    leaves: FxHashMap<u32, Option<LeafTrips<'a>>>,
    trace: Trace,
}

impl<'a> Search<'a> {
    fn new(responses: &'a Responses, refined: &'a Refined, limits: &'a Limits) -> Self {
        let giving = responses
            .of_homes
            .iter()
            .filter(|response| response.amount != 0.0);
        Self {
            responses,
            refined,
            limits,
            taken: Vicinity::default(),
            rough_leaves: BinaryHeap::new(),
            edges: BinaryHeap::new(),
            most: giving
                .map(|response| responses.decay.nearly_uncut(response, 0))
                .sum(),
            longest_reach: responses.longest_reach(),
            opened: FxHashMap::default(),
            leaves: FxHashMap::default(),
            trace: Trace::default(),
        }
    }

    fn ceilings(&self, node: &Node, at_ends: &[[f64; 2]]) -> Vec<Entry> {
        let decay = self.responses.decay;
        // Steps are summed exactly, and a margin would keep their ties from being ruled out.
        let margin = if decay == Decay::Step {
            1.0
        } else {
            1.0 + SHORTFALL
        };
        let edges = node.leaf().into_iter().flat_map(|leaf| &leaf.edges);
        let ceilings = edges
            .zip(at_ends)
            .map(|(edge, &sums)| (margin * decay.ceiling(sums, edge.ticks)).min(self.most));
        ceilings
            .map(sortable)
            .zip(node.edges.clone().map(Reverse))
            .collect()
    }

    fn stretches(&self, rank: u32) -> Vec<[Ticks; 2]> {
        let map = self.responses.crowd.map();
        let id = map.tree.at_rank(rank).1.id;
        self.taken
            .trim(&map.network, id, self.limits.stretches(&map.network, id))
    }

    fn next_site(&mut self) -> Option<Site> {
        let mut best = Best::new(self.responses.decay);
        // Searched edges stay out of the queue until this site is settled, or they could be popped
        // again at once.
        let mut searched = Vec::new();
        loop {
            let [leaf, edge] =
                [&self.rough_leaves, &self.edges].map(|queue| queue.peek().map(|top| top.0));
            if !leaf
                .max(edge)
                .is_some_and(|ceiling| best.may_lose_to(ceiling))
            {
                break;
            }
            if leaf > edge {
                self.refine_leaves(&best);
            } else if let Some((ceiling, Reverse(rank))) = self.edges.pop()
                && let Some(found) = self.search_edge(rank, &mut best)
            {
                // Later sites only have less road to choose from, so the tighter ceiling holds for them too.
                searched.push((ceiling.min(sortable(found)), Reverse(rank)));
            }
        }
        self.edges.extend(searched);
        let (_, spot) = best.found?;
        Some(Site {
            spot,
            score: self.responses.constant - Score(self.exact_gain(spot)?),
        })
    }

    /// Queues the edges of the leading rough leaves, with ceilings from the homes themselves.
    fn refine_leaves(&mut self, best: &Best) {
        let tree = &self.responses.crowd.map().tree;
        let mut nodes = Vec::new();
        while nodes.len() < LEAVES_AT_ONCE
            && let Some(&(ceiling, Reverse(rank))) = self.rough_leaves.peek()
            && best.may_lose_to(ceiling)
        {
            self.rough_leaves.pop();
            let node = tree.at_rank(rank).0;
            if node
                .edges
                .clone()
                .any(|rank| !self.stretches(rank).is_empty())
            {
                nodes.push(node);
            }
        }
        let refined: Vec<_> = nodes
            .into_par_iter()
            .filter_map(|node| {
                let (sums, trips) =
                    self.refined
                        .of_leaf(self.responses, node, self.longest_reach)?;
                Some((node, self.ceilings(node, &sums), trips))
            })
            .collect();
        for (node, ceilings, trips) in refined {
            self.edges.extend(ceilings);
            match trips {
                Some(trips) => self.keep(trips),
                None => _ = self.leaves.insert(node.edges.start, None),
            }
        }
    }

    fn look_back(&self, rank: u32) -> Option<LeafTrips<'a>> {
        self.responses.look_back(rank, self.longest_reach)
    }

    fn keep(&mut self, trips: LeafTrips<'a>) {
        if self
            .leaves
            .values()
            .flatten()
            .map(LeafTrips::size)
            .sum::<usize>()
            > MOST_TRIPS
        {
            self.leaves.values_mut().for_each(|kept| *kept = None);
        }
        self.leaves.insert(trips.node.edges.start, Some(trips));
    }

    /// Takes the downward pass as far as the leaf that holds the rank. `None` if there is no such pass.
    fn descend(&mut self, rank: u32) -> Option<LeafTrips<'a>> {
        let Responses {
            crowd, of_homes, ..
        } = self.responses;
        let root = crowd.catchment.start()?;
        let reach_of = |home: u32, _| of_homes[home as usize].reach_if_any();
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
                    .child(side, &reach_of)?;
                self.opened.insert(key(below), arrivals);
            }
            node = below;
        }
        self.opened
            .remove(&key(node))
            .unwrap_or(root)
            .into_leaf(&reach_of)
    }

    /// The trips into the leaf that holds the rank, and the edge's number there.
    fn trips_to(&mut self, rank: u32) -> Option<(&LeafTrips<'a>, usize)> {
        let first = self.responses.crowd.map().tree.at_rank(rank).0.edges.start;
        if self.leaves.get(&first).is_none_or(Option::is_none) {
            let trips = self.descend(rank).or_else(|| self.look_back(rank))?;
            self.keep(trips);
        }
        Some((self.leaves.get(&first)?.as_ref()?, (rank - first) as usize))
    }

    /// Offers the edge's best point, and returns a ceiling on the edge. `None` if it may hold no site.
    fn search_edge(&mut self, rank: u32, best: &mut Best) -> Option<f64> {
        let stretches = Some(self.stretches(rank)).filter(|stretches| !stretches.is_empty())?;
        let responses = self.responses;
        // The trace lists only the edges scored for the first site.
        if self.taken.is_empty() {
            self.trace
                .scored_edges
                .push(responses.crowd.map().tree.at_rank(rank).1.id);
        }
        let (trips, number) = self.trips_to(rank)?;
        Some(EdgeGains::new(responses, trips, number).search(stretches, best))
    }

    fn exact_gain(&mut self, spot: Spot) -> Option<f64> {
        let Responses {
            crowd,
            decay,
            of_homes,
            ..
        } = self.responses;
        let (trips, number) = self.trips_to(crowd.map().tree.rank(spot.edge))?;
        let mut gain = 0.0;
        trips.each_to_edge(number, |way| {
            let distance =
                trips.leaf.edges[number].distance_to(spot.offset, way.to_ends, way.stands_at);
            if distance <= way.reach {
                gain += decay.uncut(&of_homes[way.number as usize], distance);
            }
        });
        Some(gain)
    }

    fn into_trace(self) -> Trace {
        let tree = &self.responses.crowd.map().tree;
        Trace {
            opened_nodes: self.opened.len() + self.leaves.len(),
            opened_leaves: self
                .leaves
                .keys()
                .map(|&rank| tree.at_rank(rank).0.edges.clone())
                .collect(),
            ..self.trace
        }
    }
}
