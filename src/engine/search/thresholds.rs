//! The case study's closed form: how strong a pull a store needs to be the best site itself.
//!
//! The case study of Lin et al. (ISPRS IJGI 11(5):314, 2022) asks for the least influence w at
//! which a store x is itself the best site. With B the score from the other stores, x is best when
//! `B(x) ≤ B(o) + w × distance(o, x)` at every point o, so w is the most of `(B(x) − B(o)) /
//! distance(o, x)`, and at least 0. Between kinks that is a ratio of two linear functions, which
//! only rises or only falls, so the ends and kinks of the edges are the only points to try.
//!
//! The closed form is this project's own, and needs no sweep over w.

use std::sync::Arc;

use rayon::prelude::*;

use super::field::{Field, Visit};
use super::leaf_table::LeafTable;
use super::profile::Profile;
use super::{Map, Site, Term};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::{Score, Weight};
use crate::engine::gtree::Body;
use crate::engine::network::Spot;

/// For each of `masked`, an index into `terms`: the least influence at which its spot is the best site.
///
/// With B the score from all the other terms, that is the most of `(B(x) − B(o)) / distance(o, x)`
/// over points o, and at least 0. B is the whole score T less x's own term, so the ratio is
/// `(T(x) − T(o)) / distance(o, x)` plus x's influence, and one list of T's kinks serves every store.
pub fn thresholds(
    map: &Arc<Map>,
    terms: &[Term],
    masked: &[usize],
    progress: &Progress,
) -> Result<Vec<Weight>, Cancelled> {
    progress.begin("Finding each store's threshold", masked.len())?;
    let field = Field::new(map, terms);
    let kinks = field.kinks(&field.start());
    let spots: Vec<Spot> = masked.iter().map(|&store| terms[store].spot).collect();
    let stores = masked.par_iter().zip(field.scores_at(&spots));
    let threshold = |(&store, own_score): (&usize, Score)| {
        progress.advance(1)?;
        let Term {
            spot, influence, ..
        } = terms[store];
        // A store that pushes or is neutral gains nothing over a point that scores worse.
        let rivals: Vec<&Site> = kinks
            .iter()
            .filter(|kink| influence > Weight::ZERO || kink.score < own_score)
            .collect();
        let distances = map.distances(
            spot,
            &rivals.iter().map(|kink| kink.spot).collect::<Vec<_>>(),
        );
        // The store's own spot is no rival, and would divide by 0.
        let apart = rivals
            .iter()
            .zip(distances)
            .filter(|&(_, distance)| distance.value() > 0.0);
        let needed = apart
            .map(|(kink, distance)| (own_score - kink.score).0 / distance.value() + influence.0);
        Ok(Weight(needed.fold(0.0, f64::max)))
    };
    stores.map(threshold).collect()
}

impl Field {
    /// Every end and kink of every edge that may hold a site.
    fn kinks(&self, visit: &Visit) -> Vec<Site> {
        match &visit.node.body {
            Body::Inner(children) => {
                let below = |side| self.kinks(&visit.child(children, side));
                let (mut kinks, more) = visit.node.join(|| below(0), || below(1));
                kinks.extend(more);
                kinks
            }
            Body::Leaf(leaf) => {
                let table = LeafTable::new(visit, leaf);
                let mut profile = Profile::default();
                let mut kinks = Vec::new();
                for (number, edge) in leaf
                    .edges
                    .iter()
                    .enumerate()
                    .filter(|(_, edge)| self.map.network.edge(edge.id).has_doors)
                {
                    table.trace(number, &mut profile);
                    profile.sweep([0, edge.ticks], |offset, score| {
                        kinks.push(Site {
                            spot: Spot {
                                edge: edge.id,
                                offset,
                            },
                            score: self.score(score),
                        });
                    });
                }
                kinks
            }
        }
    }
}
