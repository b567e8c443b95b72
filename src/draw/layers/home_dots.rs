//! The people as a quiet layer under the roads: a pale disc for each home, larger where it holds more.

use std::convert::Infallible;

use super::ink::{Ink, Segment};
use crate::answer::Answer;
use crate::answer::Population;
use crate::base::progress::Progress;
use crate::base::stage::Replaced;
use crate::base::stage::Same;
use crate::base::stage::StageInputs;
use crate::base::wording::round_nearby;
use crate::engine::market::Homes;
use crate::engine::network::Network;
use crate::engine::search::Map;

/// How wide the discs are for few people, for the usual number and for many.
pub const SIZES: [f32; 3] = [0.6, 1.0, 1.5];

/// The counts at which a disc takes the next size. They go by the mean, so that they work for census
/// blocks and for single buildings.
pub fn size_limits(population: &Population) -> [f64; 2] {
    let mean = population.total.0 / population.homes.max(1) as f64;
    [0.6, 1.6].map(|times| round_nearby((times * mean).max(f64::MIN_POSITIVE)))
}

/// One column of the people file, cut into thirds, by which the discs are shaded.
#[derive(Clone, Copy, PartialEq)]
pub struct Shading {
    /// Its place among the homes' columns.
    pub column: usize,
    /// Where the middle third and the highest begin.
    pub limits: [f64; 2],
}

impl Shading {
    /// How far each third's colour is from the homes' own towards the theme's warm ink.
    pub const DEPTHS: [f32; 3] = [0.0, 0.35, 0.85];

    pub fn of(answer: &Answer) -> Option<Self> {
        /// Enough homes to find the thirds by, in each frame.
        const SAMPLE: usize = 1000;
        let homes = answer.study.data.homes.as_ref()?;
        let column = answer.study.selection.shading?;
        let sample = (0..homes.all.len()).step_by(homes.all.len() / SAMPLE + 1);
        let mut values: Vec<f64> = sample
            .filter_map(|home| homes.value(column, home))
            .filter(|&value| value != 0.0)
            .collect();
        values.sort_by(f64::total_cmp);
        let third = |number: usize| {
            format!("{:.1e}", values.get(number * values.len() / 3)?)
                .parse()
                .ok()
        };
        Some(Self {
            column,
            limits: [third(1)?, third(2)?],
        })
    }
}

/// The discs of one of the homes' columns. They are offsets from the centre of the network's bounds, as the ground's segments are.
fn home_dots(network: &Network, homes: &Homes, count: usize, limits: [f64; 2]) -> Vec<Segment> {
    let mut dots = Vec::new();
    for (index, home) in homes.all.iter().enumerate() {
        let people = homes.value(count, index).unwrap_or(0.0);
        if people != 0.0 && network.admits(home.0) {
            let at = network.space.flatten(home.0) - network.bounds.centre();
            let ink = Ink::HOMES[limits.partition_point(|&limit| limit <= people)];
            dots.push(Segment {
                ends: [[at.x as f32, at.y as f32]; 2],
                slots: [0; 2],
                shares: [0.0; 2],
                ink,
            });
        }
    }
    dots
}

/// What the layer of people depends on.
#[derive(PartialEq)]
pub struct HomeLayer {
    map: Same<Map>,
    homes: Same<Homes>,
    count: usize,
    limits: [f64; 2],
}

impl HomeLayer {
    /// `None` where the answer shows no people.
    pub fn of(answer: &Answer) -> Option<Self> {
        let study = &answer.study;
        if study.selection.hides_people {
            return None;
        }
        let homes = study.data.homes.as_ref()?;
        let population = answer.population.as_ref()?;
        let (count, limits) = match Shading::of(answer) {
            Some(shading) => (shading.column, shading.limits),
            None => (
                homes.count_named(study.question.count.as_deref()),
                size_limits(population),
            ),
        };
        Some(Self {
            map: Same::of(&answer.map),
            homes: Same::of(homes),
            count,
            limits,
        })
    }

    pub fn dots(&self) -> Vec<Segment> {
        home_dots(&self.map.network, &self.homes, self.count, self.limits)
    }
}

impl StageInputs for HomeLayer {
    type Output = Vec<Segment>;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Vec<Segment>, Infallible> {
        Ok(self.dots())
    }
}

/// The colour and the size of the discs of one of the three classes.
pub fn disc(
    palette: &crate::draw::Palette,
    is_shaded: bool,
    class: usize,
) -> (crate::draw::Colour, f32) {
    if is_shaded {
        (
            palette
                .homes
                .towards(palette.caution, Shading::DEPTHS[class]),
            SIZES[2],
        )
    } else {
        (palette.homes, SIZES[class])
    }
}
