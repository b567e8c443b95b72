//! The shops, the people and the main roads, as the model knows them.

use crate::engine::lookalike::Surroundings;

use std::convert::Infallible;

use rayon::prelude::*;

use crate::base::progress::Progress;
use crate::base::stage::{Replaced, Same, Stage, StageInputs};
use crate::engine::gtree::IndexError;
use crate::engine::lookalike::Factor;
use crate::engine::lookalike::RoadPoints;
use crate::engine::lookalike::Traced;
use crate::engine::lookalike::{Doorway, Nearness};
use crate::engine::market::Side;
use crate::engine::network::Position;
use crate::engine::search::Map;
use crate::solver::people::residents::Residents;
use crate::solver::people::stages::Demand;
use crate::solver::setting::Setting;
use crate::study::{Place, PlaceKey};
#[derive(PartialEq)]
struct PointInputs(Same<Map>);

impl StageInputs for PointInputs {
    type Output = RoadPoints;
    type Error = IndexError;

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<RoadPoints, IndexError> {
        RoadPoints::new(&self.0, progress)
    }
}

/// What the nearness to shops depends on. Moving an own store leaves it as it is.
#[derive(PartialEq)]
struct ShopInputs {
    points: Same<RoadPoints>,
    doors: Vec<Position>,
}

impl StageInputs for ShopInputs {
    type Output = Traced;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Traced, Infallible> {
        let doorways = self
            .doors
            .par_iter()
            .with_min_len(64)
            .filter_map(|&door| doorway(&self.points.map, door))
            .collect();
        Ok(Traced::new(Nearness::new(
            &self.points,
            Factor::Shops,
            doorways,
        )))
    }
}

#[derive(PartialEq)]
struct DwellerInputs {
    points: Same<RoadPoints>,
    residents: Option<Same<Residents>>,
}

impl StageInputs for DwellerInputs {
    type Output = Traced;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Traced, Infallible> {
        let homes = self
            .residents
            .iter()
            .flat_map(|residents| residents.all.iter().zip(&residents.gaps));
        let doorways = homes.map(|(home, gap)| Doorway {
            spot: home.spot,
            gap: gap.value(),
            weight: home.people.0,
        });
        let doorways = doorways.collect();
        Ok(Traced::new(Nearness::new(
            &self.points,
            Factor::People,
            doorways,
        )))
    }
}

#[derive(PartialEq)]
struct SurroundingInputs {
    points: Same<RoadPoints>,
    shops: Same<Traced>,
    people: Same<Traced>,
}

impl StageInputs for SurroundingInputs {
    type Output = Surroundings;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Surroundings, Infallible> {
        Ok(Surroundings::new(
            &self.points,
            self.shops.0.clone(),
            self.people.0.clone(),
        ))
    }
}

/// The other chains' shops, in their surroundings.
#[derive(Clone, PartialEq)]
pub struct Shops {
    /// Which places they are, by rising key.
    pub keys: Vec<PlaceKey>,
    /// Its shops are in the same order.
    pub surroundings: Same<Surroundings>,
}

/// The kept results.
#[derive(Default)]
pub struct SurroundingStages {
    points: Stage<PointInputs>,
    shops: Stage<ShopInputs>,
    people: Stage<DwellerInputs>,
    surroundings: Stage<SurroundingInputs>,
}

impl SurroundingStages {
    pub fn run(
        &mut self,
        setting: &Setting,
        demand: Option<&Demand>,
        progress: &Progress,
    ) -> Result<Shops, IndexError> {
        let points = self
            .points
            .try_get(PointInputs(setting.map.clone()), progress)?;
        progress.begin("Measuring what is near each road", 0)?;
        let (keys, doors) = shops(setting).unzip();
        let residents = demand.map(|demand| demand.residents.clone());
        let (shops, people) = rayon::join(
            || {
                self.shops.get(ShopInputs {
                    points: points.clone(),
                    doors,
                })
            },
            || {
                self.people.get(DwellerInputs {
                    points: points.clone(),
                    residents,
                })
            },
        );
        progress.check()?;
        Ok(Shops {
            keys,
            surroundings: self.surroundings.get(SurroundingInputs {
                points,
                shops,
                people,
            }),
        })
    }
}

/// The places on the map that draw trade, and are neither the chain's own nor left out.
fn shops<'a>(setting: &'a Setting) -> impl Iterator<Item = (PlaceKey, Position)> + 'a {
    let groups = setting.question.groups.iter().enumerate();
    let left_out: Vec<usize> = groups
        .filter(|(_, group)| group.rules.not_shops || group.rules.side == Some(Side::Own))
        .map(|(index, _)| index)
        .collect();
    let is_shop = move |(key, place): &(PlaceKey, &Place)| {
        place.info.is_shop()
            && setting.map.network.admits(place.position)
            && !left_out
                .iter()
                .any(|&group| setting.grouping.has(group, *key))
    };
    setting
        .places()
        .iter()
        .filter(is_shop)
        .map(|(key, place)| (key, place.position))
}

/// A shop or a store, on its road.
pub fn doorway(map: &Map, door: Position) -> Option<Doorway> {
    let snap = map.snap(door)?;
    Some(Doorway {
        spot: snap.spot,
        gap: snap.gap.value(),
        weight: 1.0,
    })
}
