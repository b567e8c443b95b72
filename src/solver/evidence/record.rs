//! The track record of the question as it stands.

use std::sync::Arc;

use crate::answer::{ExistingStore, Record, Stores};
use crate::base::progress::{Cancelled, Progress};
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::evidence::{Standings, Trial};
use crate::engine::market::{Crowd, Market};
use crate::engine::network::Spot;
use crate::engine::search::{Limits, Term};
use crate::solver::limits::allowed::Allowed;
use crate::solver::score::field::{FieldInputs, ScoreBasis};

/// What the track record depends on.
#[derive(Clone, PartialEq)]
pub struct RecordInputs {
    /// The score that is on trial.
    pub field: FieldInputs,
    /// Only homes and roads where a store may go are compared with.
    pub allowed: Same<Allowed>,
    /// The own ones are tried.
    pub stores: Same<Vec<ExistingStore>>,
    /// The homes, with the reach of the plainest model.
    pub counted: Option<Same<Crowd>>,
}

impl RecordInputs {
    /// The own stores in the trial's order, each with its number among all.
    pub fn own(&self) -> impl Iterator<Item = (usize, &ExistingStore)> {
        Stores::own_in_order(&self.stores).into_iter()
    }

    fn own_spots(&self) -> Vec<Spot> {
        self.own()
            .map(|(_, existing)| existing.store.spot)
            .collect()
    }

    /// `crowd` is the one with the longest reach that will be tried.
    pub fn trial(&self, crowd: Option<&Crowd>) -> Option<Trial> {
        // Roads that are as good as the own sites were chosen by those sites, and so are no yardstick for them.
        let limits = Limits {
            only: None,
            ..self.allowed.limits.clone()
        };
        Trial::new(&self.field.map, crowd, &limits, &self.own_spots())
    }

    /// `plain` is the crowd of the plainest model, if that is to be tried too.
    pub fn of_market(
        &self,
        market: &Market,
        plain: Option<&Crowd>,
        progress: &Progress,
    ) -> Result<Option<Standings>, Cancelled> {
        let own: Vec<usize> = self.own().map(|(number, _)| number).collect();

        let fewer = market.crowd.fewer_for(&self.own_spots()).map(|homes| {
            let among = |crowd: &Crowd| Crowd::for_spots(crowd.map(), homes.clone(), crowd.reach);
            (market.of_crowd(among(&market.crowd)), plain.map(among))
        });
        let (market, plain) = match &fewer {
            Some((market, plain)) => (market, plain.as_ref()),
            None => (market, plain),
        };
        progress.check()?;
        self.trial(Some(&market.crowd))
            .map(|trial| trial.of_market(market, &own, plain, progress))
            .transpose()
    }

    fn of_score(
        &self,
        per_person: Option<(&Crowd, f64)>,
        progress: &Progress,
    ) -> Result<Option<Standings>, Cancelled> {
        let keyed = &self.field.terms;
        let terms: Vec<Term> = keyed.iter().map(|&(_, term)| term).collect();
        let term_of = |existing: &ExistingStore| {
            Some(
                terms[keyed
                    .binary_search_by_key(&existing.key, |term| term.0)
                    .ok()?],
            )
        };
        let own_terms: Vec<Option<Term>> =
            self.own().map(|(_, existing)| term_of(existing)).collect();
        let counted = self.counted.as_ref().map(|counted| &*counted.0);
        let trial = self.trial(per_person.map(|(crowd, _)| crowd).or(counted));
        trial
            .map(|trial| trial.of_score(&terms, &own_terms, counted, per_person, progress))
            .transpose()
    }
}

impl StageInputs for RecordInputs {
    /// `None` where there is nothing to compare the stores with.
    type Output = Option<Arc<Record>>;
    type Error = Cancelled;
    /// Tuning again goes to and fro between the plain score and the tuned one.
    const KEPT: usize = 2;

    fn work_out(&self, _: Replaced<Self>, progress: &Progress) -> Result<Self::Output, Cancelled> {
        progress.begin("Testing the map on your stores", 0)?;
        let tried = match &self.field.basis {
            ScoreBasis::Market(market) => {
                let plain = self
                    .counted
                    .as_ref()
                    .map_or(&market.crowd, |counted| &counted.0);
                self.of_market(market, Some(plain), progress)
            }
            ScoreBasis::TagsAndPeople(pull) => {
                self.of_score(Some((&pull.crowd, pull.weight.0 / 1000.0)), progress)
            }
            ScoreBasis::Model(model) => {
                let counted = self.counted.as_ref().map(|counted| &*counted.0);
                self.trial(counted)
                    .map(|trial| trial.of_model(model, counted, progress))
                    .transpose()
            }
            ScoreBasis::Tags => self.of_score(None, progress),
        };
        Ok(tried?.map(|tried| {
            let mut stores: Vec<_> = self
                .own()
                .map(|(_, existing)| existing.key)
                .zip(tried.beats)
                .collect();
            stores.sort_by(|a, b| a.1.total_cmp(&b.1));
            Arc::new(Record {
                stores,
                summary: tried.summary,
                people_only: tried.people_only,
                against: tried.against,
            })
        }))
    }
}
