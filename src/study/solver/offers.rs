//! The analyst's own candidates and priced areas, ranked, with the skyline of score against cost.

use super::shortlist::region;
use crate::search::{Algorithm, Field, Limits, Map, Region, Request};
use crate::study::{AreaRole, Location, Offer, Study, Warning, WarningKind};
use crate::wording::{counted, some_of};

pub fn rate(
    study: &Study,
    map: &Map,
    field: &Field,
    limits: &Limits,
    best: Option<&Location>,
    warnings: &mut Vec<Warning>,
) -> Vec<Offer> {
    let network = &map.network;
    let priced: Vec<_> = study
        .areas
        .iter()
        .filter(|area| area.role == AreaRole::Within && area.cost.is_some())
        .collect();
    let regions: Vec<Region> = priced
        .iter()
        .map(|area| Region::new(network.space, &area.outlines))
        .collect();
    let offer = |name: &str, candidate, location: Location, cost| Offer {
        name: name.to_owned(),
        candidate,
        rank: 0,
        gap: best.map_or(0.0, |best| location.score - best.score),
        cost,
        on_skyline: false,
        allowed: limits.allow(network, location.spot),
        location,
    };

    let (on_map, off_map): (Vec<_>, Vec<_>) = study
        .candidates
        .iter()
        .enumerate()
        .partition(|(_, lot)| study.is_on_map(network.bounds, lot.position));
    if let Some((_, first)) = off_map.first() {
        let names = some_of(off_map.iter().map(|(_, lot)| &lot.name));
        let message = format!(
            "Left out for lying outside the map: {} ({names}).",
            counted(off_map.len(), "candidate")
        );
        warnings.push(Warning::new(WarningKind::OffMap, message).at(first.position));
    }
    let (lots, spots): (Vec<_>, Vec<_>) = on_map
        .into_iter()
        .filter_map(|(index, lot)| Some(((index, lot), map.snap(lot.position)?.spot)))
        .unzip();
    let mut offers = Vec::new();
    for (((index, lot), &spot), score) in lots.into_iter().zip(&spots).zip(field.scores_at(&spots))
    {
        let area_cost = || {
            priced
                .iter()
                .zip(&regions)
                .find(|(_, region)| region.covers(lot.position))
                .and_then(|(area, _)| area.cost)
        };
        offers.push(offer(
            &lot.name,
            Some(index),
            Location::new(map, spot, score),
            lot.cost.or_else(area_cost),
        ));
    }
    if !priced.is_empty() {
        let mut limits = Limits {
            within: None,
            avoid: region(network.space, study.areas.iter(), AreaRole::Avoid),
            classes: limits.classes,
        };
        for (area, region) in priced.into_iter().zip(regions) {
            limits.within = Some(region);
            let (sites, _) = field.search(Request::best(Algorithm::Aep, &limits));
            offers.extend(sites.first().map(|site| {
                offer(
                    &area.name,
                    None,
                    Location::new(map, site.spot, site.score),
                    area.cost,
                )
            }));
        }
    }
    rank(&mut offers);
    offers
}

fn rank(offers: &mut [Offer]) {
    let cost = |offer: &Offer| offer.cost.unwrap_or(f64::INFINITY);
    offers.sort_by(|a, b| {
        b.allowed
            .cmp(&a.allowed)
            .then(a.location.score.total_cmp(&b.location.score))
            .then(cost(a).total_cmp(&cost(b)))
    });
    // By rising score, an offer is beaten exactly when an earlier one costs no more and is not its equal.
    let mut cheapest = (f64::INFINITY, f64::NAN);
    for (offer, rank) in offers.iter_mut().zip(1..) {
        let here = (cost(offer), offer.location.score);
        offer.rank = rank;
        offer.on_skyline = offer.allowed && (here.0 < cheapest.0 || here == cheapest);
        if offer.on_skyline {
            cheapest = here;
        }
    }
}
