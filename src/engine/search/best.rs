//! The three searches of Lin et al. (ISPRS IJGI 11(5):314, 2022): one walk down the tree, which
//! differs only in what it may skip.
//!
//! A node or an edge is skipped only when a bound on all its scores is above the best score so far, so
//! the least point is never lost. The more promising half of a node is opened first.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use super::field::{Field, Visit};
use super::leaf_table::LeafTable;
use super::profile::Profile;
use super::sources::FixedScore;
use super::{Algorithm, Heat, Limits};
use crate::base::quantity::Score;
use crate::engine::gtree::{Body, Leaf, Node};
use crate::engine::network::{EdgeId, Spot, Ticks, Vicinity};

/// What to search for.
#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    /// What may be skipped.
    pub algorithm: Algorithm,
    /// Where a site may stand.
    pub limits: &'a Limits,
    /// How many sites: each the best that is at least `spacing` by road from the earlier ones.
    pub count: usize,
    /// The least road distance between two of them.
    pub spacing: Ticks,
    /// The same field's heat, if it is at hand. It gives AEP far tighter bounds.
    pub heat: Option<&'a Heat>,
}

impl<'a> Request<'a> {
    pub fn best(algorithm: Algorithm, limits: &'a Limits) -> Self {
        Self {
            algorithm,
            limits,
            count: 1,
            spacing: 0,
            heat: None,
        }
    }
}

/// What a search finds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Site {
    /// Where it is.
    pub spot: Spot,
    /// Its exact score.
    pub score: Score,
}

/// What a search looked at. Areas are named by their stretch of the tree's edges.
#[derive(Debug, Clone, Default)]
pub struct Trace {
    /// The nodes that were ruled out whole.
    pub skipped_areas: Vec<Range<u32>>,
    /// The leaves that were looked into.
    pub opened_leaves: Vec<Range<u32>>,
    /// How many nodes were looked into, leaves included.
    pub opened_nodes: usize,
    /// The edges that were swept.
    pub scored_edges: Vec<EdgeId>,
}

/// A point that may be the best site. The order of the fields breaks ties: a vertex before a point
/// mid-edge, then the file's order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Contender {
    score: FixedScore,
    mid_edge: bool,
    spot: Spot,
}

/// The part of the tree that has been opened. It is kept from one site of a shortlist to the next,
/// and since the open road only shrinks, so are the bounds that were learnt.
struct Branch<'a> {
    node: &'a Node,
    bound: f64,
    state: BranchState<'a>,
}

enum BranchState<'a> {
    Closed(Visit<'a>),
    Inner(Box<[Branch<'a>; 2]>),
    /// With each edge's bound, which is its least score once it has been swept.
    Leaf(Visit<'a>, Vec<f64>),
}

/// The search for one site of a shortlist, as its threads share it.
struct Round<'a> {
    field: &'a Field,
    request: Request<'a>,
    /// The road that is too near to the sites chosen so far.
    taken: &'a Vicinity,
    best: Mutex<Option<Contender>>,
    /// The bits of the `f64` that a bound must exceed to be ruled out.
    cutoff: AtomicU64,
    scored_edges: Mutex<Vec<EdgeId>>,
}

impl Field {
    /// The best sites in order. There are fewer than asked for where no road is left.
    pub fn search(&self, request: Request) -> (Vec<Site>, Trace) {
        let network = &self.map.network;
        let mut root = Branch {
            node: &self.map.tree.root,
            bound: f64::NEG_INFINITY,
            state: BranchState::Closed(self.start()),
        };
        let mut taken = Vicinity::default();
        let mut sites = Vec::<Site>::new();
        let mut trace = Trace::default();
        while sites.len() < request.count {
            if let Some(last) = sites.last() {
                // Even with no spacing the last site itself must be closed, or it would win again.
                taken.add(network, [(last.spot, request.spacing.max(2))]);
            }
            // Not infinity, so that a node closed by the limits is ruled out from the start.
            let cutoff = AtomicU64::new(f64::MAX.to_bits());
            let round = Round {
                field: self,
                request,
                taken: &taken,
                best: Mutex::default(),
                cutoff,
                scored_edges: Mutex::default(),
            };
            round.explore(&mut root);
            // The trace shows the search for the first site only.
            if sites.is_empty() {
                trace.scored_edges = round
                    .scored_edges
                    .into_inner()
                    .unwrap_or_else(PoisonError::into_inner);
                root.record(&mut trace);
            }
            match round
                .best
                .into_inner()
                .unwrap_or_else(PoisonError::into_inner)
            {
                Some(best) => sites.push(Site {
                    spot: best.spot,
                    score: self.score(best.score),
                }),
                None => break,
            }
        }
        (sites, trace)
    }
}

impl<'a> Round<'a> {
    /// Only a bound strictly above the best is ruled out, so ties resolve alike in any order of visits.
    fn rules_out(&self, bound: f64) -> bool {
        bound > f64::from_bits(self.cutoff.load(Relaxed))
    }

    fn offer(&self, contender: Contender) {
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        if best.is_none_or(|best| contender < best) {
            *best = Some(contender);
            // Some bounds are added up in `f64`, and their rounding must not rule out a tie.
            self.cutoff.store(
                (contender.score as f64 + self.field.rounding_margin()).to_bits(),
                Relaxed,
            );
        }
    }

    fn bound(&self, visit: &Visit) -> f64 {
        if self.request.limits.rule_out(visit.node) {
            return f64::INFINITY;
        }
        let from_heat = match self.request.heat {
            Some(heat) if self.request.algorithm == Algorithm::Aep => {
                self.field.bound_from(heat, visit.node)
            }
            _ => f64::NEG_INFINITY,
        };
        (self.field.bound(visit) as f64).max(from_heat)
    }

    fn explore(&self, branch: &mut Branch) {
        let node = branch.node;
        if self.request.algorithm != Algorithm::Baseline && self.rules_out(branch.bound) {
            return;
        }
        if let (BranchState::Closed(visit), Body::Inner(children)) = (&branch.state, &node.body) {
            let open = |side: usize| {
                let visit = visit.child(children, side);
                Branch {
                    node: visit.node,
                    bound: self.bound(&visit),
                    state: BranchState::Closed(visit),
                }
            };
            // Near the root there are many sources, and each half is worth a thread.
            let halves = if visit.sources() > 400 {
                node.join(|| open(0), || open(1))
            } else {
                (open(0), open(1))
            };
            branch.state = BranchState::Inner(Box::new(halves.into()));
        }
        let learnt = match (&mut branch.state, &node.body) {
            (BranchState::Inner(children), _) => {
                let [mut first, mut second] = children.each_mut();
                if second.bound < first.bound {
                    std::mem::swap(&mut first, &mut second);
                }
                // Without a score to beat, a second thread would only open what is about to be ruled out.
                if self.rules_out(second.bound) || !self.rules_out(f64::MAX) {
                    self.explore(first);
                    self.explore(second);
                } else {
                    node.join(|| self.explore(first), || self.explore(second));
                }
                first.bound.min(second.bound)
            }
            (BranchState::Closed(visit), Body::Leaf(leaf)) => {
                let mut bounds = Vec::new();
                let least = self.search_leaf(visit, leaf, &mut bounds);
                branch.state = BranchState::Leaf(visit.take(), bounds);
                least
            }
            (BranchState::Leaf(visit, bounds), Body::Leaf(leaf)) => {
                self.search_leaf(visit, leaf, bounds)
            }
            (_, Body::Inner(_)) => branch.bound,
        };
        // Both bounds hold, and the tighter one serves the next site of a shortlist.
        branch.bound = branch.bound.max(learnt);
    }

    /// Offers the leaf's best point, and returns a bound for the whole leaf.
    fn search_leaf(&self, visit: &Visit, leaf: &Leaf, bounds: &mut Vec<f64>) -> f64 {
        let network = &self.field.map.network;
        let prunes_edges = self.request.algorithm == Algorithm::Aep;
        // On a later visit every edge may be ruled out already, and then no table is needed.
        let table = std::cell::LazyCell::new(|| LeafTable::new(visit, leaf));
        if bounds.is_empty() {
            *bounds = if prunes_edges {
                table.quick_bounds()
            } else {
                vec![f64::NEG_INFINITY; leaf.edges.len()]
            };
        }
        let mut order = Vec::new();
        for (edge, bound) in bounds
            .iter_mut()
            .enumerate()
            .filter(|(_, bound)| !(prunes_edges && self.rules_out(**bound)))
        {
            if [self.taken, &self.request.limits.too_near]
                .iter()
                .any(|closed| closed.covers(network, leaf.edges[edge].id))
            {
                *bound = f64::INFINITY;
            } else {
                order.push(edge);
            }
        }
        if prunes_edges {
            order.sort_unstable_by(|&a, &b| bounds[a].total_cmp(&bounds[b]));
        }
        let mut profile = Profile::default();
        let mut scored = Vec::new();
        for edge in order {
            let id = leaf.edges[edge].id;
            let length = leaf.edges[edge].ticks;
            if prunes_edges {
                // The edges are in order of bound, so all the rest are ruled out too.
                if self.rules_out(bounds[edge]) {
                    break;
                }
                // This bound costs a pass over the sources, so it waits until the quick one has
                // failed.
                bounds[edge] = bounds[edge].max(table.edge_bound(edge) as f64);
                if self.rules_out(bounds[edge]) {
                    continue;
                }
            }
            let stretches =
                self.taken
                    .trim(network, id, self.request.limits.stretches(network, id));
            let mut least: Option<Contender> = None;
            if !stretches.is_empty() {
                table.trace(edge, &mut profile);
                scored.push(id);
            }
            for stretch in stretches {
                profile.sweep(stretch, |offset, score| {
                    let here = Contender {
                        score,
                        mid_edge: offset != 0 && offset != length,
                        spot: Spot { edge: id, offset },
                    };
                    least = Some(least.map_or(here, |least| least.min(here)));
                });
            }
            bounds[edge] = least.map_or(f64::INFINITY, |least| least.score as f64);
            // Checking the cutoff first spares most edges the lock.
            if let Some(least) = least
                && !self.rules_out(bounds[edge])
            {
                self.offer(least);
            }
        }
        self.scored_edges
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .append(&mut scored);
        bounds.iter().copied().fold(f64::INFINITY, f64::min)
    }
}

impl Branch<'_> {
    fn record(&self, trace: &mut Trace) {
        match &self.state {
            BranchState::Closed(_) => return trace.skipped_areas.push(self.node.edges.clone()),
            BranchState::Leaf(..) => trace.opened_leaves.push(self.node.edges.clone()),
            BranchState::Inner(children) => {
                for child in children.iter() {
                    child.record(trace);
                }
            }
        }
        trace.opened_nodes += 1;
    }
}
