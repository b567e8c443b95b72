//! Synthetic people for the demos. They are seeded, so a demo always gives the same answers.

use crate::engine::network::Flat;
use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::base::quantity::People;
use crate::engine::market::{Home, Homes};
use crate::engine::network::Position;
use crate::study::{Cover, Data, Patch, Town};

fn synthetic(all: Vec<Home>) -> Option<Arc<Homes>> {
    Some(Arc::new(Homes {
        all,
        synthetic: true,
        ..Homes::default()
    }))
}

/// A home in each building.
pub fn in_buildings(data: &Data) -> Option<Arc<Homes>> {
    let mut rng = Pcg64::seed_from_u64(1);
    let home = |patch: &Patch| {
        let ring = patch.outline.first().filter(|ring| !ring.is_empty())?;
        let mean =
            |axis: fn(&Position) -> f64| ring.iter().map(axis).sum::<f64>() / ring.len() as f64;
        Some(Home(
            Position::new(mean(|corner| corner.x), mean(|corner| corner.y)),
            People(rng.random_range(5..80).into()),
        ))
    };
    synthetic(
        data.backdrop
            .patches
            .iter()
            .filter(|patch| patch.cover == Cover::Building)
            .filter_map(home)
            .collect(),
    )
}

/// Each town's people, in homes along the roads that thin out with the distance from its centre.
pub fn around_towns(data: &Data, towns: &[Town]) -> Option<Arc<Homes>> {
    const PEOPLE_IN_A_HOME: u32 = 2000;
    let mut rng = Pcg64::seed_from_u64(1);
    let roads = &data.roads;
    let flats: Vec<_> = roads
        .points
        .iter()
        .map(|&point| roads.space.flatten(point))
        .collect();
    let mut all = Vec::new();
    for town in towns {
        let radius = 1000.0 + 7.0 * f64::from(town.population).sqrt();
        let centre = roads.space.flatten(town.position);
        // Nothing farther has any weight to speak of, and the distance on the ground is slow.
        let farthest = 3.0 * radius / roads.space.ground_per_flat(centre);
        let is_near =
            |flat: Flat| (flat.x - centre.x).abs().max((flat.y - centre.y).abs()) < farthest;
        let weighed = |(&point, _): (&Position, _)| {
            (
                point,
                (-(roads.space.ground(town.position, point) / radius).powi(2)).exp(),
            )
        };
        let near: Vec<(Position, f64)> = roads
            .points
            .iter()
            .zip(&flats)
            .filter(|&(_, &flat)| is_near(flat))
            .map(weighed)
            .filter(|&(_, weight)| weight > 1e-3)
            .collect();
        let homes = town.population.div_ceil(PEOPLE_IN_A_HOME);
        for _ in 0..homes {
            if let Ok(&(point, _)) = near.choose_weighted(&mut rng, |&(_, weight)| weight) {
                let [east, north] = [(); 2].map(|()| rng.random_range(-0.002..0.002));
                let people = f64::from(town.population / homes) * rng.random_range(0.5..1.5);
                all.push(Home(
                    Position::new(point.x + east, point.y + north),
                    People(people.round()),
                ));
            }
        }
    }
    synthetic(all)
}
