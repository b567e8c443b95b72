//! From a study to its answer, keeping from one to the next whatever an edit left alone.

mod explain;
mod influence;
mod kept_heat;
mod members;
mod offers;
mod road_report;
mod shortlist;
mod store_thresholds;

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::answer::Timings;
use super::measure::map_width;
use super::{Answer, Location, Member, PlaceKey, Study, Threshold};
use crate::gtree::IndexError;
use crate::network::{Position, Roads, Rules, Snap};
use crate::progress::Progress;
use crate::search::{Field, Limits, Map, Request, Term};

/// What to work out beside the sites.
#[derive(Debug, Clone, Copy, Default)]
pub struct Wanted {
    pub heat: bool,
    pub reasons: bool,
    /// The search takes no help from the heat, so that its time stands alone.
    pub cold_search: bool,
    /// A place whose customer groups are to be shown.
    pub groups_of: Option<PlaceKey>,
}

impl Wanted {
    pub const ALL: Self = Self {
        heat: true,
        reasons: true,
        cold_search: false,
        groups_of: None,
    };
}

#[derive(Default)]
pub struct Solver {
    indexed: Option<Indexed>,
    influences: influence::Influences,
}

/// A map, and what has been worked out on it.
struct Indexed {
    roads: Arc<Roads>,
    rules: Rules,
    map: Arc<Map>,
    snaps: FxHashMap<PlaceKey, (Position, Snap)>,
    heat: kept_heat::KeptHeat,
    limits: Option<shortlist::Allowed>,
    thresholds: (Vec<Member>, Arc<Vec<Threshold>>),
}

impl Solver {
    /// The study's roads with their index, built unless it is the one in hand.
    pub fn map(&mut self, study: &Study, progress: &Progress) -> Result<Arc<Map>, IndexError> {
        Ok(Self::indexed(&mut self.indexed, study, progress)?
            .map
            .clone())
    }

    fn indexed<'a>(
        slot: &'a mut Option<Indexed>,
        study: &Study,
        progress: &Progress,
    ) -> Result<&'a mut Indexed, IndexError> {
        let rules = study.settings.rules;
        let known = slot
            .take()
            .filter(|known| Arc::ptr_eq(&known.roads, &study.roads) && known.rules == rules);
        Ok(slot.insert(match known {
            Some(known) => known,
            None => Indexed {
                map: Arc::new(Map::new(&study.roads, &rules, progress)?),
                roads: study.roads.clone(),
                rules,
                snaps: FxHashMap::default(),
                heat: Default::default(),
                limits: None,
                thresholds: Default::default(),
            },
        }))
    }

    pub fn solve(
        &mut self,
        study: &Study,
        wanted: Wanted,
        progress: &Progress,
    ) -> Result<Answer, IndexError> {
        let indexed = Self::indexed(&mut self.indexed, study, progress)?;
        let map = indexed.map.clone();
        let settings = &study.settings_in_force();
        let areas = &study.areas_in_force();

        let mut warnings = road_report::warnings(&map.network, study);
        let (mut members, references) =
            members::gather(study, &map, &mut indexed.snaps, &mut warnings);
        let mut thresholds = Arc::default();
        if let Some(case) = &study.case_study {
            if indexed.thresholds.0 != members {
                indexed.thresholds = (
                    members.clone(),
                    Arc::new(store_thresholds::measure(&map, &members, progress)?),
                );
            }
            thresholds = indexed.thresholds.1.clone();
            members
                .iter_mut()
                .filter(|member| Some(member.key) == case.masked_now())
                .for_each(|member| member.influence = case.influence);
        } else {
            self.influences.weigh(
                study,
                &mut members,
                &references,
                wanted.groups_of,
                &mut warnings,
                progress,
            )?;
        }
        let terms: Vec<Term> = members.iter().map(Member::term).collect();
        let is_asked = members::check_influences(&members, study, &mut warnings);

        let allowed =
            shortlist::Allowed::refresh(&mut indexed.limits, &map, areas, settings.classes);
        let limits: &Limits = &allowed.limits;
        let spacing = settings
            .spacing
            .unwrap_or_else(|| two_digits(map_width(&map.network) / 20.0));
        let started = Instant::now();
        let field = Field::new(&map, &terms, settings.reach);
        let gathering = started.elapsed();
        let heat = (is_asked && (wanted.heat || settings.how_sure)).then(|| {
            indexed
                .heat
                .update(&map, &field, &members, settings.reach, &study.evidence)
        });
        let heated = started.elapsed();
        let count = if is_asked { settings.top } else { 0 };
        let guide = heat.as_deref().filter(|_| !wanted.cold_search);
        let request = Request {
            algorithm: settings.algorithm,
            limits,
            count,
            spacing,
            heat: guide,
        };
        let (sites, trace) = field.search(request);
        // The two share the upward pass, and each would need it alone.
        let timings = Timings {
            search: gathering + (started.elapsed() - heated),
            heat: heat.is_some().then_some(heated),
        };
        warnings.extend(allowed.warnings.iter().cloned());
        warnings.extend(shortlist::shortfall(&map, &request, sites.len()));
        let sites: Vec<Location> = sites
            .iter()
            .map(|site| Location::new(&map, site.spot, site.score))
            .collect();

        let offers = if is_asked && study.is_refinable() {
            offers::rate(study, &map, &field, limits, sites.first(), &mut warnings)
        } else {
            Vec::new()
        };
        let stability = match (sites.first(), &heat) {
            (Some(best), Some(heat)) if settings.how_sure => Some(explain::stability(
                &map,
                &terms,
                settings.reach,
                limits,
                best,
                heat,
            )),
            _ => None,
        };
        let analysis = self.influences.analysis(study);
        let mut answer = Answer {
            study: study.clone(),
            map: map.clone(),
            members,
            references,
            sites,
            spacing,
            heat,
            open_slots: allowed.open_slots.clone(),
            classes: settings.classes,
            offers,
            reasons: Vec::new(),
            stability,
            thresholds,
            analysis,
            trace,
            warnings,
            timings,
        };
        if wanted.reasons {
            answer.reasons = explain::reasons_in_focus(&answer, settings);
        }
        Ok(answer)
    }
}

/// The nearest number with two significant digits, which is easier to state as an assumption.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
