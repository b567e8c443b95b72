//! A question that closes or moves own stores. It is answered on a copy of the study in which that has been done.

use std::convert::Infallible;

use super::limits::allowed::Allowed;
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
use crate::engine::planning::best_to_move;
use crate::engine::planning::least_loss;
use crate::solver::pipeline::Prepared;
use crate::solver::pipeline::Searched;
use crate::study::{PlaceKey, Places, PlanSettings, Study, WhatIf};

/// The stores chosen for closing, and what has to be said about the choice.
type ToClose = (Vec<PlaceKey>, Option<Caveat>);

/// What the choice of stores to close depends on.
#[derive(PartialEq)]
struct ClosingInputs {
    market: Same<Market>,
    /// The stores that the analyst has moved, or has marked to stay.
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

/// What the choice of the store to move depends on.
#[derive(PartialEq)]
struct MoveInputs {
    market: Same<Market>,
    allowed: Same<Allowed>,
    /// The stores that may, by rising id.
    movable: Vec<usize>,
}

impl StageInputs for MoveInputs {
    type Output = Option<usize>;
    type Error = Cancelled;

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<Option<usize>, Cancelled> {
        best_to_move(&self.market, &self.movable, &self.allowed.limits, progress)
    }
}

/// The numbers of the stores by rising id, and of those that are to stay as they are.
fn by_id_and_kept(study: &Study, stores: &Stores) -> (Vec<usize>, Vec<usize>) {
    let question = &study.question;
    let is_kept =
        |key| question.what_if.position_of(key).is_some() || question.never_close.contains(&key);
    let mut by_id: Vec<usize> = (0..stores.len()).collect();
    // The shorter first, so that 9 comes before 10.
    by_id.sort_by_key(|&store| {
        study
            .data
            .places
            .get(stores[store].key)
            .map(|place| (place.info.id.len(), &place.info.id))
    });
    (
        by_id,
        (0..stores.len())
            .filter(|&store| is_kept(stores[store].key))
            .collect(),
    )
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
    moving: Stage<MoveInputs>,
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
    ) -> Result<Option<ToClose>, Cancelled> {
        let what_if = &study.question.what_if;
        let (stores, Some(market)) = self.before_choosing.market(study, shared, progress) else {
            return Ok(None);
        };
        let (by_id, kept_open) = by_id_and_kept(study, &stores);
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

    /// The own store that gains most by moving, if any may.
    fn best_to_move(
        &mut self,
        study: &Study,
        shared: &Shared,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Option<PlaceKey>, IndexError> {
        let prepared = self
            .before_choosing
            .prepare(study, shared, wanted.units, progress)?;
        if !study.question.goal.goes_by_people() || !prepared.has_answer() {
            return Ok(None);
        }
        let Some(population) = prepared.population() else {
            return Ok(None);
        };
        let stores = &prepared.setting.stores;
        let (mut movable, kept) = by_id_and_kept(study, stores);
        movable.retain(|store| !kept.contains(store));
        let inputs = MoveInputs {
            market: Same::of(&population.market),
            allowed: prepared.allowed.clone(),
            movable,
        };
        Ok(self
            .moving
            .try_get(inputs, progress)?
            .map(|store| stores[store].key))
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

        let mut best_to_move = None;
        if what_if.move_best {
            let left = self.changed(study, &closed, &moved);
            best_to_move = self.best_to_move(&left, shared, wanted, progress)?;
            closed.extend(best_to_move);
            caveat = caveat.or(best_to_move.is_none().then_some(Caveat::NoMove));
        }
        let mut changed = self.changed(study, &closed, &moved);
        if let Some(store) = as_they_are
            .iter()
            .find(|store| Some(store.key) == best_to_move)
        {
            // The move is a closing, and a plan of one store of the same size.
            changed.question.plan = PlanSettings::new(Some(1), false, Vec::new());
            changed.question.people.new_size = Some(store.store.size);
        }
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
            best_to_move,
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
