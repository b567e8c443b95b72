//! The reasons and routes of the sites in focus, and how firmly the best one holds.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use crate::network::{Routes, Spot};
use crate::search::{Algorithm, Field, Heat, Limits, Map, Request, Term};
use crate::study::answer::Stability;
use crate::study::{Answer, Location, Reasons, Settings, SiteRef};

const MOST_ROUTES: usize = 12;
const TRIALS: u64 = 40;
const SHAKE: f64 = 0.2;
/// A road is nearly as good within this share of the way from the best score to the median road's.
const NEARLY: f64 = 0.05;

pub fn reasons_in_focus(answer: &Answer, settings: &Settings) -> Vec<Reasons> {
    let focus = if answer.location(settings.focus).is_some() {
        settings.focus
    } else {
        SiteRef::Shortlist(0)
    };
    let sites = std::iter::once(focus).chain(settings.versus.filter(|&versus| versus != focus));
    let mut all: Vec<Reasons> = sites.map_while(|site| answer.explain(site)).collect();
    if let Some(first) = all.first_mut().filter(|_| settings.routes) {
        let routes = Routes::new(&answer.map.network, first.location.spot);
        let foremost = first
            .order
            .iter()
            .copied()
            .filter(|&member| first.reaches(member))
            .take(MOST_ROUTES);
        first.routes = foremost
            .map(|member| (member, routes.shape_from(answer.members[member].snap.spot)))
            .collect();
    }
    all
}

pub fn stability(
    map: &Map,
    terms: &[Term],
    reach: Option<f64>,
    limits: &Limits,
    best: &Location,
    heat: &Heat,
) -> Stability {
    let trial = |seed: u64| {
        let mut rng = Pcg64::seed_from_u64(seed);
        let shaken: Vec<Term> = terms
            .iter()
            .map(|&term| Term {
                influence: term.influence * rng.random_range(1.0 - SHAKE..=1.0 + SHAKE),
                ..term
            })
            .collect();
        Some(
            Field::new(map, &shaken, reach)
                .search(Request::best(Algorithm::Aep, limits))
                .0
                .first()?
                .spot,
        )
    };
    let spots: Vec<Spot> = (0..TRIALS).into_par_iter().filter_map(trial).collect();
    let mut shifts = map.distances(best.spot, &spots);
    shifts.sort_by(f64::total_cmp);
    let [least, median, _] = heat.quantiles();
    Stability {
        pins: spots
            .iter()
            .map(|&spot| map.network.position(spot))
            .collect(),
        shifts,
        near_score: best.score + NEARLY * (median - least),
    }
}
