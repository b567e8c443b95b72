//! The paper's synthetic customers: groups that are Gaussian in a few columns and uniform in the rest.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

/// Every generated id begins with this.
pub const ID_PREFIX: &str = "synthetic-";
pub const COLUMNS: usize = 10;
/// Three deviations clear of both ends.
pub const USUAL_MEANS: [f32; 2] = [0.15, 0.85];
const DEVIATION: f32 = 0.05;

/// A kind of customer: the mean of each Gaussian column, and `None` for a uniform one.
#[derive(Debug, Clone, Copy)]
pub struct Archetype(pub [Option<f32>; COLUMNS]);

impl Archetype {
    /// `traits` columns, chosen at random, each get a mean between `least` and `most`.
    pub fn random(traits: usize, [least, most]: [f32; 2], rng: &mut Pcg64) -> Self {
        let mut means: [Option<f32>; COLUMNS] =
            std::array::from_fn(|column| (column < traits).then(|| rng.random_range(least..most)));
        means.shuffle(rng);
        Self(means)
    }

    /// One customer's profile, with every value in [0, 1].
    pub fn draw(&self, rng: &mut Pcg64) -> [f32; COLUMNS] {
        self.0.map(|mean| match mean {
            Some(mean) => (mean + DEVIATION * rng.sample::<f32, _>(StandardNormal)).clamp(0.0, 1.0),
            None => rng.random(),
        })
    }
}

/// What to plant at each place.
#[derive(Debug, Clone, Copy)]
pub struct Recipe {
    /// How many groups each place has, all of one size.
    pub groups: usize,
    /// How many of a group's [`COLUMNS`] are Gaussian.
    pub traits: usize,
    /// The customers in each group.
    pub group_size: usize,
    /// The range of a Gaussian column's mean.
    pub means: [f32; 2],
    /// With a place's number, it decides all that is drawn for that place.
    pub seed: u64,
}

impl Recipe {
    /// The groups planted in the place with this number, each with its members' profiles.
    pub fn plant(&self, place: usize) -> Vec<(Archetype, Vec<[f32; COLUMNS]>)> {
        let mut rng = Pcg64::seed_from_u64(
            self.seed
                .wrapping_mul(0x9E37_79B9_7F4A_7C15)
                .wrapping_add(place as u64),
        );
        let group = |_| {
            let archetype = Archetype::random(self.traits, self.means, &mut rng);
            (
                archetype,
                (0..self.group_size)
                    .map(|_| archetype.draw(&mut rng))
                    .collect(),
            )
        };
        (0..self.groups).map(group).collect()
    }
}

/// Planted customers held in memory, and how well they are found again.
#[cfg(any(test, feature = "bench"))]
pub mod planted {
    use std::sync::Arc;

    use super::{COLUMNS, Recipe};
    use crate::engine::customers::attribute::Values;
    use crate::engine::customers::{Attribute, AttributeKind, Customers, Venue};

    pub const PAPER: Recipe = Recipe {
        groups: 4,
        traits: 4,
        group_size: 100,
        means: super::USUAL_MEANS,
        seed: 1,
    };

    /// Each place's customers are in the order of their planted groups.
    pub fn customers(recipe: Recipe, places: usize) -> Customers {
        let each = recipe.groups * recipe.group_size;
        let mut values: [Vec<f32>; COLUMNS] =
            std::array::from_fn(|_| Vec::with_capacity(places * each));
        for profile in (0..places)
            .flat_map(|place| recipe.plant(place))
            .flat_map(|(_, members)| members)
        {
            for (column, value) in values.iter_mut().zip(profile) {
                column.push(value);
            }
        }
        let column = |(index, values)| Attribute {
            mended: Vec::new(),
            name: format!("a{index}"),
            kind: AttributeKind::Number,
            values: Arc::new(Values(values)),
            levels: Vec::new(),
            header: None,
            min_max: false,
            note: None,
            unread: 0,
        };
        let venue = |place: usize| Venue {
            id: format!("p{place:08}"),
            customers: (place * each..(place + 1) * each)
                .map(|user| user as u32)
                .collect(),
        };
        Customers {
            users: Arc::new((0..places * each).map(|user| user.to_string()).collect()),
            columns: values.into_iter().enumerate().map(column).collect(),
            venues: Arc::new((0..places).map(venue).collect()),
            synthetic: true,
        }
    }

    /// The share of customers in the right group, under the best one-to-one naming of the groups.
    pub fn accuracy(recipe: Recipe, group_of: &[u8]) -> f64 {
        fn best(counts: &[Vec<usize>], used: u32) -> usize {
            let Some((row, rest)) = counts.split_first() else {
                return 0;
            };
            (0..row.len())
                .filter(|found| used & 1 << found == 0)
                .map(|found| row[found] + best(rest, used | 1 << found))
                .max()
                .unwrap_or(0)
        }
        let tally = |planted: &[u8]| {
            (0..recipe.groups)
                .map(|found| {
                    planted
                        .iter()
                        .filter(|&&group| usize::from(group) == found)
                        .count()
                })
                .collect()
        };
        best(
            &group_of
                .chunks(recipe.group_size)
                .map(tally)
                .collect::<Vec<_>>(),
            0,
        ) as f64
            / group_of.len() as f64
    }
}
