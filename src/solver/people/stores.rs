//! The stores that exist, put on the roads and given their sizes.

use crate::answer::NearestTown;
use std::collections::BTreeMap;
use std::convert::Infallible;

use rayon::prelude::*;

use crate::answer::{Caveat, ExistingStore};
use crate::base::progress::Progress;
use crate::base::quantity::{Distance, Weight};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::market::{Side, Store};
use crate::engine::network::Position;
use crate::engine::search::Map;
use crate::engine::towns;
use crate::solver::grouping::Grouping;
use crate::study::{PlaceKey, Places, Question};

#[derive(PartialEq)]
struct Listed {
    key: PlaceKey,
    door: Position,
    side: Side,
    weight: Option<Weight>,
    /// The product of its groups' weights.
    factor: f64,
    /// Its name is only its chain's, and it has no address.
    is_nameless: bool,
}

/// What the stores depend on. Editing any other place leaves them as they are.
#[derive(PartialEq)]
pub struct StoreInputs {
    map: Same<Map>,
    /// By rising key.
    listed: Vec<Listed>,
}

impl StoreInputs {
    fn town(&self, store: &Listed) -> Option<NearestTown> {
        const IN_TOWN: Distance = Distance(8000.0);
        const NEAR: Distance = Distance(15_000.0);
        const FAR_OFF: Distance = Distance(60_000.0);
        if !store.is_nameless || !self.map.network.space.is_globe() {
            return None;
        }
        let nearest =
            |radius| towns::around(store.door, radius).min_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let (town, distance) = nearest(NEAR).or_else(|| nearest(FAR_OFF))?;
        Some(NearestTown {
            name: town.name,
            distance: Some(distance).filter(|&distance| distance > IN_TOWN),
        })
    }

    pub fn new(map: &Same<Map>, places: &Places, question: &Question, grouping: &Grouping) -> Self {
        let groups = || question.groups.iter().zip(&grouping.members);
        let mut sides = BTreeMap::new();
        for side in [Side::Rival, Side::Own] {
            let members = groups()
                .filter(|(group, _)| group.rules.side == Some(side))
                .flat_map(|(_, members)| members);
            sides.extend(members.map(|&key| (key, side)));
            if side == Side::Rival {
                for (_, members) in groups().filter(|(group, _)| group.rules.not_rivals) {
                    sides.retain(|key, _| members.binary_search(key).is_err());
                }
            }
        }
        let listed = |(key, side): (PlaceKey, Side)| {
            let weights = groups().filter_map(|(group, members)| {
                let weight = group.rules.weight?;
                members.binary_search(&key).is_ok().then_some(weight)
            });
            let info = &places.get(key)?.info;
            Some(Listed {
                is_nameless: (info.name.is_empty() || info.name == info.category)
                    && info
                        .fields
                        .iter()
                        .all(|(column, _)| !column.to_lowercase().contains("addr")),
                key,
                door: places.get(key)?.position,
                side,
                weight: question.tags.get(key).weight,
                factor: weights.map(f64::from).product(),
            })
        };
        Self {
            map: map.clone(),
            listed: sides.into_iter().filter_map(listed).collect(),
        }
    }

    /// Of the stores that are off the map.
    pub fn caveat(&self) -> Option<Caveat> {
        let off_map = self
            .listed
            .iter()
            .filter(|store| !self.map.network.admits(store.door));
        let keys: Vec<PlaceKey> = off_map.map(|store| store.key).collect();
        (!keys.is_empty()).then_some(Caveat::StoresOffMap(keys))
    }
}

impl StageInputs for StoreInputs {
    type Output = Vec<ExistingStore>;
    type Error = Infallible;

    /// A store with no weight, among some that have one, is taken for a usual one.
    fn work_out(
        &self,
        replaced: Replaced<Self>,
        _: &Progress,
    ) -> Result<Vec<ExistingStore>, Infallible> {
        let earlier = replaced.filter(|(inputs, _)| inputs.map == self.map);
        // Finding a town is slow, so a store that is as it was keeps its own, and a drag looks up only one.
        let known_town = |listed: &Listed| {
            let (inputs, stores) = earlier.as_ref()?;
            let before = &inputs.listed[inputs
                .listed
                .binary_search_by_key(&listed.key, |own| own.key)
                .ok()?];
            let store = &stores[stores
                .binary_search_by_key(&listed.key, |own| own.key)
                .ok()?];
            (before == listed).then_some(store.town)
        };
        let on_map: Vec<&Listed> = self
            .listed
            .iter()
            .filter(|store| self.map.network.admits(store.door))
            .collect();
        let usual = median(
            on_map
                .iter()
                .filter_map(|store| store.weight)
                .map(f64::from),
        );
        let weight = |store: &Listed| {
            (store.weight.map_or(usual, f64::from) * store.factor).min(Weight::MOST.0)
        };
        let middle = median(on_map.iter().map(|store| weight(store)));
        let placed = |listed: &&Listed| {
            let snap = self.map.snap(listed.door)?;
            let store = Store {
                spot: snap.spot,
                side: listed.side,
                size: weight(listed) / middle,
            };
            Some(ExistingStore {
                key: listed.key,
                position: listed.door,
                town: known_town(listed).unwrap_or_else(|| self.town(listed)),
                gap: snap.gap,
                store,
            })
        };
        Ok(on_map
            .par_iter()
            .with_min_len(64)
            .filter_map(placed)
            .collect())
    }
}

/// Where the median is 0, that of the values above 0 stands in. With none of those it is 1.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let middle = |sorted: &[f64]| {
        Some(
            sorted
                .get(sorted.len() / 2)?
                .midpoint(sorted[(sorted.len() - 1) / 2]),
        )
    };
    let above_zero = &values[values.partition_point(|&value| value <= 0.0)..];
    middle(&values)
        .filter(|&median| median > 0.0)
        .or_else(|| middle(above_zero))
        .unwrap_or(1.0)
}
