//! How a new study begins in the window. The commands keep the file's own lengths and spacing.

use crate::base::quantity::UnitSystem;
use crate::engine::evidence::LEAST_STORES;
use crate::engine::market::Side;
use crate::engine::network::Lengths;
use crate::study::{Selector, Study};

/// Lengths on the ground where the map has geography, and round defaults that follow the tagged places.
pub fn for_the_window(mut study: Study, units: Option<UnitSystem>) -> Study {
    let units = units.unwrap_or_else(|| study.local_units());
    let question = &mut study.question;
    if study.data.roads.space.is_globe() {
        question.rules.lengths = Lengths::Ground;
    }
    question.spacing_follows_places = Some(units);
    question.keeps_off_paths = true;
    question.apart = Some(crate::study::Apart::HalfTheReach);
    study
}

/// A site has to be as good as this share of the own sites. Two thirds of real stores pass that.
pub const USUAL_LIKE_MINE: f64 = 0.25;
/// With fewer other shops, the model knows too little to rule a road out.
const LEAST_SHOPS: usize = 50;

/// Limits the sites to those like the chain's own, at the edit that first gives the model enough to learn from.
/// A study that had enough already keeps its answer, as does one whose limit was ever set.
pub fn follow_stores(before: &Study, after: &mut Study) {
    if after.question.lookalike.like_mine.is_none() && can_learn(after) && !can_learn(before) {
        after.question.lookalike.like_mine = Some(USUAL_LIKE_MINE);
        after.question.lookalike.spares_candidates = true;
    }
}

fn can_learn(study: &Study) -> bool {
    let own: Vec<&Selector> = study.question.groups.of_side(Side::Own).collect();
    let [mut stores, mut shops] = [0, 0];
    for (_, place) in study.data.places.iter() {
        if own.iter().any(|selector| selector.matches(&place.info)) {
            stores += 1;
        } else if place.info.is_shop() {
            shops += 1;
        }
    }
    stores >= LEAST_STORES && shops >= LEAST_SHOPS
}
