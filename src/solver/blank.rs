//! The answer before any search: the reach and the spacing that hold, with room for the rest.

use std::sync::Arc;

use super::grouping::Grouping;
use super::people::stages::usual_reach;
use super::spread::Spread;
use crate::answer::{Answer, TaggedPlaces, Timings};
use crate::base::quantity::{Length, UnitSystem};
use crate::engine::market::Goal;
use crate::engine::search::Map;
use crate::study::{PlaceKey, Question, Reach, Study};

/// The answer while nothing is tagged, for the stages to fill.
pub fn blank_answer(
    study: &Study,
    question: &Question,
    map: &Arc<Map>,
    spread: &Spread,
    units: UnitSystem,
) -> Answer {
    let reach = reach(question, map, spread);
    Answer {
        study: study.clone(),
        units,
        goal: question.goal,
        population: None,
        stores: Arc::default(),
        own_chain: None,
        people_pull: None,
        typical_people_part: None,
        floor: None,
        surface: None,
        others: Vec::new(),
        plan: None,
        record: None,
        tuning: None,
        tour: question.case_study.clone(),
        is_provisional: false,
        map: map.clone(),
        tagged: Arc::new(TaggedPlaces::new(Vec::new())),
        references: Vec::new(),
        sites: Vec::new(),
        spacing: spacing(question, map, spread, reach),
        reach,
        suggested_reach: spread.round_reach(units),
        focus: spread.focus,
        group_names: Arc::default(),
        ruled_groups: Vec::new(),
        kept_away: Arc::default(),
        too_near: Arc::default(),
        avoided_chain: None,
        typical_distances: Vec::new(),
        town: None,
        names_listed_towns: false,
        heat: None,
        open_slots: None,
        classes: question.classes,
        candidates: Vec::new(),
        reasons: Arc::default(),
        stability: None,
        thresholds: Arc::default(),
        analysis: None,
        trace: Arc::default(),
        warnings: Vec::new(),
        timings: Timings::default(),
    }
}

fn reach(question: &Question, Map { network, .. }: &Map, spread: &Spread) -> Option<Length> {
    match (question.reach, question.goal) {
        (Some(Reach::Fixed(length)), _) => Some(network.converted(length)),
        (None, Goal::Score | Goal::Trips) => None,
        (Some(Reach::Auto), Goal::Score) => Some(spread.automatic_reach()),
        _ => usual_reach(network, question),
    }
}

fn spacing(
    question: &Question,
    Map { network, .. }: &Map,
    spread: &Spread,
    reach: Option<Length>,
) -> Length {
    match (question.spacing, question.spacing_follows_places, reach) {
        (Some(spacing), ..) => network.converted(spacing),
        (None, _, Some(reach)) if question.goal != Goal::Score => reach,
        (None, Some(units), _) => {
            let share_in_focus = (spread.focus.diagonal()
                / network.bounds.diagonal().max(f64::MIN_POSITIVE))
            .min(1.0);
            let twentieth =
                units.rounded(network.width().map(|width| width * share_in_focus / 20.0));
            reach
                .filter(|&reach| reach > twentieth)
                .unwrap_or(twentieth)
        }
        (None, None, Some(reach)) if question.reach == Some(Reach::Auto) => reach,
        (None, None, _) => network.width().map(|width| two_digits(width / 20.0)),
    }
}

/// The nearest number with two significant digits, which is easier to state as an assumption.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// The name of the group that holds all these places, if there is one and they are several.
pub fn chain_of(keys: impl Iterator<Item = PlaceKey>, grouping: &Grouping) -> Option<String> {
    let keys: Vec<PlaceKey> = keys.collect();
    let group = grouping.explained_by[keys.first()?.index()];
    let is_one_chain = keys.iter().any(|&key| key != keys[0])
        && keys
            .iter()
            .all(|key| grouping.explained_by[key.index()] == group);
    is_one_chain.then(|| grouping.names[group as usize].clone())
}
