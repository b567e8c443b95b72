//! From a score over the roads to the sites: searched for, ranked, counted and named.

use std::time::Instant;

use super::candidates::CandidateInputs;
use super::explain::naming::{Names, NamingInputs};
use super::explain::stability::StabilityInputs;
use super::limits::allowed::Allowed;
use super::lookalike::learning::FittedModel;
use super::lookalike::resemblance::ResemblanceInputs;
use super::people::market::FigureInputs;
use super::plans::stages::PlanStages;
use super::plans::terms::PlanTerms;
use super::score::field::FieldInputs;
use super::score::heat::HeatInputs;
use super::setting::Setting;
use super::sites::{Guide, SiteInputs};
use super::wanted::Wanted;
use crate::answer::Decision;
use crate::answer::Merit;
use crate::answer::{Caveat, Findings, Location, Planned, Population, RatedCandidate, Timings};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::Length;
use crate::base::stage::{Same, Stage};
use crate::engine::network::Spot;
use crate::engine::search::Site;
use crate::solver::score::field::ScoreBasis;

/// What the search is given.
pub struct SearchInputs<'a> {
    /// The question on its map.
    pub setting: &'a Setting<'a>,
    /// What makes the score.
    pub field: FieldInputs,
    /// Where a store may go.
    pub allowed: &'a Same<Allowed>,
    /// The people, if there are any.
    pub population: Option<&'a Population>,
    /// The model, if the question needs one.
    pub fitted: Option<&'a Same<FittedModel>>,
}

/// The kept results.
#[derive(Default)]
pub struct FindingStages {
    field: Stage<FieldInputs>,
    heat: Stage<HeatInputs>,
    sites: Stage<SiteInputs>,
    candidates: Stage<CandidateInputs>,
    plans: PlanStages,
    stability: Stage<StabilityInputs>,
    figures: Stage<FigureInputs>,
    resemblances: Stage<ResemblanceInputs>,
    names: Stage<NamingInputs>,
}

/// The sites, before they have names and figures.
struct Choice {
    sites: Vec<Site>,
    plan: Option<Planned>,
    caveat: Option<Caveat>,
}

impl FindingStages {
    pub fn run(
        &mut self,
        search: &SearchInputs,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<(Findings, Vec<Caveat>), Cancelled> {
        let Setting {
            study,
            question,
            map,
            scope,
            ..
        } = search.setting;
        let field = self.field.get(search.field.clone());
        // The stability test needs the heat's quantiles even when no heat is drawn.
        let heated = (wanted.heat || question.how_sure)
            .then(|| self.heat.get(HeatInputs::new(&field, &study.data.evidence)));
        let heat = heated.as_ref().map(|heated| heated.heat.clone());
        let shortlist = self.sites.get(SiteInputs {
            field: field.clone(),
            allowed: search.allowed.clone(),
            algorithm: question.algorithm,
            // A plan picks its own sites. One is still searched for, to rate candidates against and
            // to learn whether any road is left.
            count: if question.plans() { 1 } else { question.top },
            spacing: map.network.ticks(scope.spacing),
            guide: Guide::new(if wanted.cold_search {
                None
            } else {
                heat.as_ref()
            }),
        });
        let rated = self.candidates.get(CandidateInputs {
            field: field.clone(),
            allowed: search.allowed.clone(),
            classes: question.classes,
            lots: study.data.candidates.clone(),
            conditions: question.lot_conditions.clone(),
            are_spared: question.lookalike.spares_candidates,
            areas: question.areas.clone(),
            best: shortlist.sites.first().map(|site| site.score),
        });

        let started = Instant::now();
        let choice = self.choose(
            search,
            &shortlist.sites,
            &rated.candidates,
            wanted,
            progress,
        )?;
        let timings = Timings {
            search: field.time + shortlist.time + started.elapsed(),
            heat: heated.map(|heated| field.time + heated.time),
        };
        let (sites, candidates, names) = self.locate(search, &choice, &rated.candidates);
        let decision = match (choice.plan, choice.sites.first(), &heat) {
            (Some(plan), ..) => Decision::Plan(plan),
            _ if question.adds_no_store() => Decision::Closings,
            (None, Some(&best), Some(heat)) if question.how_sure => {
                let inputs = StabilityInputs {
                    field: field.clone(),
                    allowed: search.allowed.clone(),
                    best,
                    quantiles: heat.quantiles(),
                };
                Decision::Shortlist(Some(self.stability.get(inputs).0))
            }
            _ => Decision::Shortlist(None),
        };
        let findings = Findings {
            sites,
            decision,
            candidates,
            surface: Some(field.surface.clone()),
            floor: shortlist.floor,
            heat,
            town: names.town.clone(),
            names_listed_towns: names.uses_list,
            trace: shortlist.trace.clone(),
            timings,
        };
        Ok((
            findings,
            rated.caveat.iter().cloned().chain(choice.caveat).collect(),
        ))
    }

    /// Makes the next whole heat quick, if it is of the same places.
    pub fn get_ahead(&self) {
        if let Some((heated, field)) = self.heat.latest().zip(self.field.latest()) {
            heated.get_ahead(field);
        }
    }

    /// The plan, if one is asked for, and otherwise the shortlist.
    fn choose(
        &mut self,
        search: &SearchInputs,
        shortlist: &[Site],
        lots: &[RatedCandidate<Site>],
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Choice, Cancelled> {
        let question = search.setting.question;
        if question.adds_no_store() {
            return Ok(Choice {
                sites: Vec::new(),
                plan: None,
                caveat: None,
            });
        }
        // With no road left, the shortlist's caveat names the rule that is to blame.
        let has_room = !shortlist.is_empty() || !question.plan.locked.is_empty();
        if question.plans()
            && has_room
            && let Some(terms) = PlanTerms::new(search.setting, lots, search.allowed)
        {
            let (plan, caveat) = self.plans.run(
                &search.field.basis,
                &terms,
                search.setting,
                wanted,
                progress,
            )?;
            let mut sites = Vec::new();
            if let Some(plan) = &plan {
                // The stores are judged together, so each carries the whole plan's score.
                let score = question.goal.score(plan.value);
                sites.extend(plan.spots.iter().map(|&spot| Site { spot, score }));
            }
            return Ok(Choice {
                sites,
                plan,
                caveat,
            });
        }
        let caveat = match shortlist.len() {
            0 => Some(Caveat::NoRoadLeft(search.allowed.blamed.clone())),
            found => (found < question.top).then_some(Caveat::FewerSites),
        };
        Ok(Choice {
            sites: shortlist.to_vec(),
            plan: None,
            caveat,
        })
    }

    /// Gives the sites and the candidates their names and figures. They are named together, so that no two share a name.
    fn locate(
        &mut self,
        search: &SearchInputs,
        choice: &Choice,
        lots: &[RatedCandidate<Site>],
    ) -> (Vec<Location>, Vec<RatedCandidate>, Same<Names>) {
        let setting = search.setting;
        let network = &setting.map.network;
        let all: Vec<Site> = choice
            .sites
            .iter()
            .copied()
            .chain(lots.iter().map(|lot| lot.location))
            .collect();
        let spots: Vec<Spot> = all.iter().map(|site| site.spot).collect();
        let no_gaps = std::iter::repeat_n(network.space.length(0.0), choice.sites.len());
        let gaps: Vec<Length> = no_gaps.chain(lots.iter().map(|lot| lot.to_road)).collect();
        let together = if choice.plan.is_some() {
            choice.sites.len()
        } else {
            0
        };
        let resemblances = search.fitted.map(|fitted| {
            self.resemblances.get(ResemblanceInputs {
                fitted: fitted.clone(),
                spots: spots.clone(),
                gaps: gaps.clone(),
                in_turn: together,
            })
        });
        let figures = search.population.map(|population| {
            self.figures.get(FigureInputs {
                market: Same::of(&population.market),
                stores: Same::of(&setting.stores.all),
                spots: spots.clone(),
                gaps: gaps.clone(),
                together,
            })
        });
        let names = self.names.get(NamingInputs {
            map: setting.map.clone(),
            places: setting.places().clone(),
            backdrop: Same::of(&setting.study.data.backdrop),
            spots,
            focus: setting.scope.focus,
            units: setting.units,
        });
        let located = |(index, site): (usize, &Site)| Location {
            spot: site.spot,
            position: network.position(site.spot),
            score: site.score,
            street: network.street(site.spot).map(str::to_owned),
            name: names.sites[index].clone(),
            merit: match (&search.field.basis, &figures, &resemblances) {
                (ScoreBasis::Market(_), Some(figures), _) => {
                    Merit::Customers(figures[index].clone())
                }
                (ScoreBasis::Model(_), _, Some(all)) => Merit::Likeness(all[index].clone()),
                _ => Merit::Nearness,
            },
            figures: figures.as_ref().map(|figures| figures[index].clone()),
            resemblance: resemblances.as_ref().map(|all| all[index].clone()),
        };
        let mut sites: Vec<Location> = all.iter().enumerate().map(located).collect();
        let of_lots = sites.split_off(choice.sites.len());
        let candidates: Vec<RatedCandidate> = lots
            .iter()
            .zip(of_lots)
            .map(|(lot, location)| lot.located(location))
            .collect();
        if setting.question.plan.only_candidates {
            for site in &mut sites {
                if let Some(lot) = candidates
                    .iter()
                    .find(|lot| lot.allowed && lot.location.spot == site.spot)
                {
                    site.name = format!("{} ({})", lot.name, site.name);
                }
            }
        }
        for site in &mut sites {
            let mut given = setting.question.site_names.iter();
            if let Some((_, name)) =
                given.find(|(position, name)| *position == site.position && !name.trim().is_empty())
            {
                site.name.clone_from(name);
            }
        }
        (sites, candidates, names)
    }
}
