//! Synthetic customers for any map. Each of a few personas goes to the kinds of place that suit it.

use std::sync::Arc;

use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::base::ids::join_key;
use crate::engine::customers::synthetic::{Archetype, COLUMNS, ID_PREFIX};
use crate::engine::customers::{Attribute, Customers, Venue};
use crate::study::Study;

const USERS_PER_PERSONA: usize = 300;

/// How a generated value from 0 to 1 reads.
enum Reading {
    Between(f32, f32),
    OneOf(&'static [&'static str]),
}

const READINGS: [(&str, Reading); COLUMNS] = [
    ("age", Reading::Between(16.0, 80.0)),
    (
        "occupation",
        Reading::OneOf(&["student", "office", "creative", "trades", "retired"]),
    ),
    ("budget", Reading::OneOf(&["low", "medium", "high"])),
    ("spend €", Reading::Between(2.0, 80.0)),
    ("visit hour", Reading::Between(6.0, 24.0)),
    ("visits a month", Reading::Between(1.0, 20.0)),
    ("minutes stayed", Reading::Between(5.0, 150.0)),
    ("home km", Reading::Between(0.0, 30.0)),
    ("party size", Reading::Between(1.0, 7.0)),
    (
        "arrives by",
        Reading::OneOf(&["foot", "bike", "tram", "train", "car"]),
    ),
];

/// Its Gaussian columns with their means, and the kinds of place that it goes to.
type Persona = ([(usize, f32); 4], &'static [&'static str]);

const PERSONAS: [Persona; 7] = [
    (
        [(0, 0.13), (1, 0.1), (2, 0.17), (6, 0.6)],
        &[
            "cafe",
            "fast_food",
            "university",
            "library",
            "books",
            "pub",
            "cinema",
            "second_hand",
            "music",
        ],
    ),
    (
        [(0, 0.36), (1, 0.3), (4, 0.33), (5, 0.8)],
        &[
            "restaurant",
            "cafe",
            "bank",
            "kiosk",
            "convenience",
            "hairdresser",
            "fast_food",
        ],
    ),
    (
        [(2, 0.83), (3, 0.8), (4, 0.55), (6, 0.35)],
        &[
            "clothes",
            "jewelry",
            "shoes",
            "beauty",
            "cosmetics",
            "furniture",
            "department_store",
            "mall",
        ],
    ),
    (
        [(0, 0.22), (4, 0.87), (6, 0.82), (8, 0.6)],
        &[
            "bar",
            "pub",
            "nightclub",
            "fast_food",
            "restaurant",
            "alcohol",
            "taxi",
        ],
    ),
    (
        [(0, 0.84), (1, 0.9), (4, 0.28), (9, 0.5)],
        &[
            "pharmacy",
            "theatre",
            "optician",
            "place_of_worship",
            "museum",
            "gallery",
            "bakery",
            "library",
            "bank",
            "art",
        ],
    ),
    (
        [(4, 0.42), (7, 0.6), (8, 0.52), (9, 0.9)],
        &[
            "supermarket",
            "toys",
            "playground",
            "museum",
            "park",
            "zoo",
            "restaurant",
            "parking",
            "mall",
            "cinema",
            "furniture",
            "department_store",
        ],
    ),
    (
        [(0, 0.3), (1, 0.5), (6, 0.55), (9, 0.3)],
        &[
            "cafe",
            "books",
            "art",
            "arts_centre",
            "theatre",
            "bicycle",
            "music",
            "bar",
        ],
    ),
];

pub fn synthetic_customers(study: &Study) -> Customers {
    let mut rng = Pcg64::seed_from_u64(2019);
    let mut cells: [Vec<String>; COLUMNS] = Default::default();
    for (traits, _) in &PERSONAS {
        let archetype = Archetype(std::array::from_fn(|column| {
            traits
                .iter()
                .find(|(own, _)| *own == column)
                .map(|&(_, mean)| mean)
        }));
        for _ in 0..USERS_PER_PERSONA {
            for ((cells, (_, reading)), value) in cells
                .iter_mut()
                .zip(&READINGS)
                .zip(archetype.draw(&mut rng))
            {
                cells.push(match reading {
                    Reading::Between(low, high) => (low + (high - low) * value).round().to_string(),
                    Reading::OneOf(levels) => levels
                        [((value * levels.len() as f32) as usize).min(levels.len() - 1)]
                    .to_owned(),
                });
            }
        }
    }
    let column = |((name, _), cells): (&(&str, Reading), &Vec<String>)| {
        Attribute::infer(
            name,
            cells.iter().map(String::as_str),
            |cell| cell.parse().ok(),
            2019,
        )
    };

    let mut venues = Vec::new();
    for (_, place) in study.data.places.iter() {
        let mut customers = Vec::new();
        // Every place also draws one crowd by chance, so that no two of a kind are quite alike.
        let by_chance = rng.random_range(0..PERSONAS.len());
        for (persona, (_, haunts)) in PERSONAS.iter().enumerate() {
            let count = match haunts.contains(&place.info.category.as_str()) {
                true => rng.random_range(25..90),
                false => usize::from(persona == by_chance) * rng.random_range(15..35),
            };
            customers.extend(
                sample(&mut rng, USERS_PER_PERSONA, count)
                    .into_iter()
                    .map(|user| (persona * USERS_PER_PERSONA + user) as u32),
            );
        }
        customers.sort_unstable();
        venues.push(Venue {
            id: place.info.id.clone(),
            customers,
        });
    }
    venues.sort_by_cached_key(|venue| join_key(&venue.id).into_owned());
    Customers {
        users: Arc::new(
            (0..cells[0].len())
                .map(|user| format!("{ID_PREFIX}{user:04}"))
                .collect(),
        ),
        columns: READINGS.iter().zip(&cells).map(column).collect(),
        venues: Arc::new(venues),
        synthetic: true,
    }
}
