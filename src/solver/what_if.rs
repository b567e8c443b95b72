//! A question that closes or moves own stores. It is answered on a copy of the study in which that has been done.

use std::convert::Infallible;

use super::pipeline::{Pipeline, Shared};
use super::wanted::Wanted;
use crate::answer::Stores;
use crate::answer::{Caveat, Closings};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Replaced, Same, Stage, StageInputs};
use crate::engine::gtree::IndexError;
use crate::engine::market::{Choices, Market, Side};
use crate::engine::network::Position;
use crate::engine::planning::LeastLoss;
use crate::engine::planning::least_loss;
use crate::solver::pipeline::Prepared;
use crate::solver::pipeline::Searched;
use crate::study::{PlaceKey, Places, PlanSettings, Study, WhatIf};

/// What the choice of stores to close depends on.
#[derive(PartialEq)]
struct ClosingInputs {
    market: Same<Market>,
    /// The stores that the analyst has moved, and so means to keep.
    kept_open: Vec<usize>,
    /// All the stores, by rising id.
    by_id: Vec<usize>,
    count: usize,
}

impl StageInputs for ClosingInputs {
    type Output = LeastLoss;
    type Error = Cancelled;

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<LeastLoss, Cancelled> {
        least_loss(
            &Choices::new(&self.market),
            (&self.by_id, &self.kept_open),
            self.count,
            progress,
        )
    }
}

/// What the changed places depend on. They are kept, since a new list would start every later stage afresh.
#[derive(PartialEq)]
struct ChangeInputs {
    places: Places,
    closed: Vec<PlaceKey>,
    moved: Vec<(PlaceKey, Position)>,
}

impl StageInputs for ChangeInputs {
    type Output = Places;
    type Error = Infallible;
    /// With the analyst's own changes, and with the chosen closings too.
    const KEPT: usize = 2;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Places, Infallible> {
        let mut places = self.places.clone();
        for &key in &self.closed {
            places.remove(key);
        }
        for &(key, to) in &self.moved {
            places.edit(key, |place| place.position = to);
        }
        Ok(places)
    }
}

/// The study with every store as it is, and no plan to take time.
pub fn as_it_is(study: &Study) -> Study {
    let mut plain = study.clone();
    plain.question.what_if = WhatIf::default();
    plain.question.plan = PlanSettings::default();
    plain
}

/// The kept results.
#[derive(Default)]
pub struct WhatIfStages {
    changes: Stage<ChangeInputs>,
    /// For the stores that are left to choose from.
    before_choosing: Pipeline,
    closing: Stage<ClosingInputs>,
    after: Pipeline,
}

impl WhatIfStages {
    /// The study with those stores deleted, and those moved.
    fn changed(
        &mut self,
        study: &Study,
        closed: &[PlaceKey],
        moved: &[(PlaceKey, Position)],
    ) -> Study {
        let places = self.changes.get(ChangeInputs {
            places: study.data.places.clone(),
            closed: closed.to_vec(),
            moved: moved.to_vec(),
        });
        let mut changed = study.clone();
        changed.data.places = Places::clone(&places);
        // The copy has other data, so a store that was dragged has to be dragged on it anew.
        if let Some((store, to)) = study.dragged() {
            changed.drag_planned(store, to);
        }
        changed
    }

    /// As many of the study's own stores as it asks to close, or `None` with no people to weigh them by.
    fn least_missed(
        &mut self,
        study: &Study,
        shared: &Shared,
        progress: &Progress,
    ) -> Result<Option<(Vec<PlaceKey>, Option<Caveat>)>, Cancelled> {
        let what_if = &study.question.what_if;
        let (stores, Some(market)) = self.before_choosing.market(study, shared, progress) else {
            return Ok(None);
        };
        let kept_open = (0..stores.len())
            .filter(|&store| what_if.position_of(stores[store].key).is_some())
            .collect();
        let mut by_id: Vec<usize> = (0..stores.len()).collect();
        // The shorter first, so that 9 comes before 10.
        by_id.sort_by_key(|&store| {
            study
                .data
                .places
                .get(stores[store].key)
                .map(|place| (place.info.id.len(), &place.info.id))
        });
        let chosen = self.closing.try_get(
            ClosingInputs {
                by_id,
                market,
                kept_open,
                count: what_if.close_best,
            },
            progress,
        )?;
        let keys: Vec<PlaceKey> = chosen
            .stores
            .iter()
            .map(|&store| stores[store].key)
            .collect();
        let caveat = if keys.len() < what_if.close_best {
            Some(Caveat::OthersStayOpen {
                asked: what_if.close_best,
                closed: keys.len(),
            })
        } else {
            chosen.is_tied.then_some(Caveat::TiedClosings)
        };
        Ok(Some((keys, caveat)))
    }

    /// The search with the changes made, and what they were. `whole` is the study [`as_it_is`].
    pub fn run(
        &mut self,
        study: &Study,
        whole: &Prepared,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(Searched, Closings), IndexError> {
        let what_if = &study.question.what_if;
        let as_they_are = &whole.setting.stores;
        let is_own = |key: PlaceKey| as_they_are.of(Side::Own).any(|store| store.key == key);
        let mut closed: Vec<PlaceKey> = what_if
            .closed
            .iter()
            .copied()
            .filter(|&key| is_own(key))
            .collect();
        let moved: Vec<_> = what_if
            .moved
            .iter()
            .copied()
            .filter(|&(key, _)| is_own(key))
            .collect();
        let open = as_they_are.of(Side::Own).count() - closed.len();
        let mut caveat = None;
        if what_if.close_best > open {
            caveat = Some(Caveat::TooFewToClose {
                asked: what_if.close_best,
                open,
            });
        } else if what_if.close_best > 0 {
            let left = self.changed(study, &closed, &moved);
            match self.least_missed(&left, shared, progress)? {
                Some((chosen, remark)) => {
                    closed.extend(chosen);
                    caveat = remark;
                }
                None => caveat = Some(Caveat::ClosingWithoutPeople),
            }
        }

        let changed = self.changed(study, &closed, &moved);
        let after = self.after.search(&changed, shared, wanted, progress)?;

        // A rule for stores that are all closed is no mistake.
        let caveats = after
            .caveats
            .into_iter()
            .filter(|caveat| {
                !matches!(caveat, Caveat::UnusedRule(_)) || whole.caveats.contains(caveat)
            })
            .chain(caveat)
            .collect();
        let stores = Stores {
            all: after.stores.all,
            own_chain: as_they_are.own_chain.clone(),
        };
        let moved = moved
            .iter()
            .map(|&(key, _)| key)
            .filter(|key| !closed.contains(key))
            .collect();
        let closings = Closings {
            as_they_are: as_they_are.clone(),
            population: whole.population().cloned(),
            closed,
            moved,
        };
        Ok((
            Searched {
                caveats,
                stores,
                ..after
            },
            closings,
        ))
    }
}
