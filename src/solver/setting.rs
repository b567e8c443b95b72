//! What every later stage needs of a question: its map, its groups, its stores and its distances.

use super::grouping::{Grouping, GroupingInputs};
use super::people::stores::StoreInputs;
use super::score::snapping::{Snapped, SnappingInputs};
use super::spread::{Spread, SpreadInputs};
use crate::answer::{Caveat, Scope, Stores};
use crate::base::quantity::{Length, TravelTime, Unit, UnitSystem};
use crate::base::stage::{Same, Stage};
use crate::engine::market::Side;
use crate::engine::network::{Network, Position, Spot};
use crate::engine::search::Map;
use crate::study::PlaceKey;
use crate::study::Selector;
use crate::study::{Places, Question, Reach, Study};

/// A question, put on its map.
pub struct Setting<'a> {
    /// The study as it was asked.
    pub study: &'a Study,
    /// Its question.
    pub question: &'a Question,
    /// The roads and their index.
    pub map: Same<Map>,
    /// Which places are in which group.
    pub grouping: Same<Grouping>,
    /// The tagged places, on the roads.
    pub snapped: Same<Snapped>,
    /// How those lie.
    pub spread: Same<Spread>,
    /// The stores that exist.
    pub stores: Stores,
    /// The reach and the spacing that hold.
    pub scope: Scope,
    /// How lengths are shown.
    pub units: UnitSystem,
    /// Of what lies off the map, or far from its roads.
    pub caveats: Vec<Caveat>,
}

impl Setting<'_> {
    pub fn places(&self) -> &Places {
        &self.study.data.places
    }

    /// Where a position meets the road, if it is on the map.
    pub fn on_road(&self, position: Position) -> Option<Spot> {
        if !self.map.network.admits(position) {
            return None;
        }
        Some(self.map.snap(position)?.spot)
    }
}

/// The kept results.
#[derive(Default)]
pub struct SettingStages {
    snapped: Stage<SnappingInputs>,
    grouping: Stage<GroupingInputs>,
    stores: Stage<StoreInputs>,
    spread: Stage<SpreadInputs>,
}

impl SettingStages {
    pub fn run<'a>(&mut self, study: &'a Study, map: Same<Map>, units: UnitSystem) -> Setting<'a> {
        let question = &study.question;
        let places = &study.data.places;
        let snapped = self.snapped.get(SnappingInputs {
            map: map.clone(),
            places: places.clone(),
            tags: question.tags_in_force(),
        });
        let grouping = self.grouping.get(GroupingInputs::new(places, question));
        let listed = StoreInputs::new(&map, places, question, &grouping);
        let mut caveats = snapped.caveats();
        caveats.extend(listed.caveat());
        caveats.extend(grouping.near_misses.iter().cloned().map(Caveat::NearMiss));

        let all = self.stores.get(listed).0;
        let own = all
            .iter()
            .filter(|existing| existing.store.side == Side::Own);
        let own: Vec<PlaceKey> = own.map(|existing| existing.key).collect();
        let own_chain =
            named_chain(question, places, &own).or_else(|| grouping.chain_of(own.into_iter()));
        let spread = self
            .spread
            .get(SpreadInputs::new(&map, places, &snapped.places, &all));
        let reach = reach(question, &map.network, &spread);
        let scope = Scope {
            focus: spread.focus,
            reach,
            suggested_reach: spread.round_reach(units),
            counted_reach: reach
                .or(usual_reach(&map.network, question))
                .unwrap_or(spread.round_reach(units)),
            spacing: spacing(question, &map.network, &spread, reach),
        };
        Setting {
            study,
            question,
            map,
            grouping,
            snapped,
            spread,
            stores: Stores { all, own_chain },
            scope,
            units,
            caveats,
        }
    }
}

/// How far people usually go to a store. A map in its own units has no such length.
fn usual_reach(network: &Network, question: &Question) -> Option<Length> {
    match (network.unit, question.rules.travel.on_foot()) {
        (Unit::File, _) => None,
        (Unit::Seconds, _) => Some(Length::Time(TravelTime(600.0))),
        (Unit::Metres, true) => Some(Length::metres(800.0)),
        (Unit::Metres, false) => Some(Length::metres(5000.0)),
    }
}

fn reach(question: &Question, network: &Network, spread: &Spread) -> Option<Length> {
    match question.reach {
        Some(Reach::Fixed(length)) => Some(network.converted(length)),
        Some(Reach::Auto) if question.goal.goes_by_tags() => Some(spread.automatic_reach()),
        None if !question.goal.needs_reach() => None,
        Some(Reach::Auto) | None => usual_reach(network, question),
    }
}

fn spacing(
    question: &Question,
    network: &Network,
    spread: &Spread,
    reach: Option<Length>,
) -> Length {
    match (question.spacing, question.spacing_follows_places, reach) {
        (Some(spacing), ..) => network.converted(spacing),
        (None, _, Some(reach)) if !question.goal.goes_by_tags() => reach,
        (None, Some(units), _) => {
            let share_in_focus = (spread.focus.diagonal()
                / network.bounds.diagonal().max(f64::MIN_POSITIVE))
            .min(1.0);
            let twentieth =
                units.rounded(network.width().map(|width| width * share_in_focus / 20.0));
            // Sites that are within reach of each other would be the same answer twice.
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

/// The chain's name as its file spells it, where one value of one column marks several own stores.
fn named_chain(question: &Question, places: &Places, own: &[PlaceKey]) -> Option<String> {
    let selectors: Vec<&Selector> = question.groups.of_side(Side::Own).collect();
    match (&selectors[..], own) {
        ([selector @ Selector::Column(filter)], [first, _, ..]) if !selector.is_any_value() => {
            Some(Selector::of(&places.get(*first)?.info, Some(&filter.column))?.name())
        }
        _ => None,
    }
}
