//! What is amiss with the question itself. These take no time, so they are found anew for each answer.

use super::score::snapping::far_gap;
use super::setting::Setting;
use crate::answer::{
    Caveat, Findings, LengthSetting, Location, Merit, Population, Straying, TaggedPlaces,
};
use crate::base::quantity::{Distance, Length, Weight};
use crate::engine::market::Home;
use crate::engine::network::{FAR, Network};
use crate::engine::search::Region;
use crate::study::{AreaRole, Evidence, Group, Reach, Role, Study};

/// Each length that was given in another unit than the network's.
pub fn conversions(Setting { question, map, .. }: &Setting) -> Vec<Caveat> {
    let mut lengths = vec![
        (LengthSetting::Reach, question.reach.and_then(Reach::fixed)),
        (LengthSetting::Spacing, question.spacing),
        (LengthSetting::Halving, question.people.halving),
    ];
    for Group { selector, rules } in question.groups.iter() {
        lengths.push((LengthSetting::GroupReach(selector.clone()), rules.reach));
        lengths.push((LengthSetting::KeepAway(selector.clone()), rules.keep_away));
    }
    let mut caveats = Vec::new();
    for (setting, length) in lengths {
        if let Some(length) = length
            && length.unit() != map.network.unit
        {
            caveats.push(Caveat::Converted(setting, length));
        }
    }
    caveats
}

/// What is amiss with the tags, where they make the score.
pub fn of_tags(
    setting: &Setting,
    tagged: &TaggedPlaces,
    population: Option<&Population>,
) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    if !setting.question.goal.goes_by_tags() {
        return caveats;
    }
    if has_unused_customers(setting.study) {
        caveats.push(Caveat::UnusedCustomers);
    }
    // People with a weight give the score a middle, whatever is tagged.
    if population.is_none_or(|population| population.pull.is_none()) {
        caveats.extend(influences(tagged));
    }

    caveats
}

fn has_unused_customers(study: &Study) -> bool {
    let mut tagged = study
        .question
        .tags
        .iter()
        .filter(|(_, tag)| tag.role.is_some())
        .peekable();
    study.data.evidence != Evidence::None
        && tagged.peek().is_some()
        && tagged.all(|(_, tag)| tag.weight.is_some())
}

/// Says so where there is nothing to search for, or the influences have no middle.
fn influences(tagged: &TaggedPlaces) -> Option<Caveat> {
    if tagged.total == Weight::ZERO {
        return Some(Caveat::NoInfluence {
            places: tagged.len(),
        });
    }
    let sum: Weight = tagged.iter().map(|place| place.influence).sum();
    let rounding = tagged.total * 1e-12;
    // A push that ends at its reach cannot send the store to the edge of the map.
    let mut pushes = tagged.iter().filter(|place| place.influence < Weight::ZERO);
    if sum > rounding || pushes.all(|place| place.reach < FAR) {
        return None;
    }
    Some(Caveat::PushOutweighsPull)
}

/// Says so where the places to be near lie far wider than any store draws from.
pub fn only_middle(setting: &Setting, tagged: &TaggedPlaces) -> Option<Caveat> {
    let trade_area = if setting.question.rules.travel.on_foot() {
        Distance(800.0)
    } else {
        Distance(5000.0)
    };
    let radius = setting.spread.radius?;
    // With one or two places, their middle is just what the analyst asked for.
    let unlimited = tagged
        .iter()
        .filter(|place| place.role == Role::Positive && place.reach == FAR);
    (radius.0 > 2.0 * trade_area.0 && unlimited.count() >= 3).then_some(Caveat::OnlyMiddle(radius))
}

/// Says so where the question needs people or a reach that it has not, or asks for a plan that cannot be.
pub fn of_people(
    Setting {
        question,
        scope,
        map,
        ..
    }: &Setting,
    population: Option<&Population>,
    of_homes: &[Caveat],
) -> Vec<Caveat> {
    let goal = question.goal;
    let wants_reach = goal.goes_by_people() && (goal.needs_reach() || question.reach.is_some());
    let mut caveats = Vec::new();
    let are_too_many = |caveat: &Caveat| matches!(caveat, Caveat::TooManyTrips(_));
    match population {
        // There are people, though they had to be left out.
        None if of_homes.iter().any(are_too_many) => {}
        None if goal.goes_by_people() => caveats.push(Caveat::NoPeople),
        None if question.people.weight.is_some() => caveats.push(Caveat::WeightWithoutPeople),
        Some(_) if wants_reach && scope.reach.is_none() => caveats.push(Caveat::NeedsReach),
        _ => {}
    }
    if question.reach.and_then(Reach::fixed).is_some()
        && scope
            .reach
            .is_some_and(|reach| is_past_the_map(&map.network, reach))
    {
        caveats.push(Caveat::ReachPastTheMap);
    }
    if !goal.offers_plans()
        && (question.plan.stores.is_some_and(|stores| stores > 1) || question.plan.budget.is_some())
    {
        caveats.push(Caveat::GoalHasNoPlans);
    }
    if question.plans() && (question.spacing.is_some() || question.how_sure) {
        caveats.push(Caveat::ShortlistSettingsInPlan);
    }
    caveats
}

fn is_past_the_map(network: &Network, reach: Length) -> bool {
    const WIDTHS: f64 = 3.0;
    let width = if network.space.is_globe() {
        let across =
            network.bounds.diagonal() * network.space.ground_per_flat(network.bounds.centre());
        network.converted(network.space.length(across))
    } else {
        // Its lengths need not be those of its drawing. The scale is fitted to the longest route.
        network.length(FAR - 1)
    };
    reach.value() > WIDTHS * width.value()
}

/// Says so where the best site gains nothing, or a plan puts two stores side by side.
pub fn odd_sites(setting: &Setting, found: &Findings) -> Option<Caveat> {
    const SIDE_BY_SIDE: Distance = Distance(100.0);
    let Merit::Customers(best) = &found.sites.first()?.merit else {
        return None;
    };
    if found.plan().is_none() {
        return (best.capture.gain? <= 0.0).then_some(Caveat::NoGain);
    }
    // Only where pulls add up can a second store at one spot pay.
    if !setting.question.goal.has_rivals() {
        return None;
    }
    let space = setting.map.network.space;
    for (second, site) in found.sites.iter().enumerate() {
        let is_beside = |other: &Location| {
            site.spot == other.spot
                || (space.is_globe()
                    && space.ground(site.position, other.position) < SIDE_BY_SIDE.0)
        };
        if let Some(first) = found.sites[..second].iter().position(is_beside) {
            return Some(Caveat::SideBySide([first, second]));
        }
    }
    None
}

/// A census of the whole state, with the stores of one county, sends the pin to where no store is known.
pub fn beyond_the_places(
    setting: &Setting,
    population: Option<&Population>,
    found: &Findings,
) -> Option<Caveat> {
    /// An even sample of the homes is enough to tell.
    const SAMPLE: usize = 2000;
    let network = &setting.map.network;
    let is_bounded = setting
        .question
        .areas
        .iter()
        .any(|area| area.role == AreaRole::Within);
    // The model needs shops, so it does not follow people out of the places' area.
    if setting.question.goal.is_learnt()
        || population.is_none()
        || setting.stores.is_empty()
        || is_bounded
    {
        return None;
    }
    let region = Region::new(network.space, [&setting.places().outline(network)?]);
    let outside = found
        .sites
        .iter()
        .filter(|site| !region.covers(site.position))
        .count();
    if outside > 0 && setting.question.goal.goes_by_people() {
        return Some(Caveat::BeyondThePlaces(Straying::Sites(outside)));
    }
    let homes = &setting.study.data.homes.as_ref()?.all;
    let mut beyond_less_inside = 0.0;
    for &Home(position, people) in homes.iter().step_by(homes.len() / SAMPLE + 1) {
        if network.admits(position) {
            beyond_less_inside += if region.covers(position) {
                -people.0
            } else {
                people.0
            };
        }
    }
    (beyond_less_inside > 0.0).then_some(Caveat::BeyondThePlaces(Straying::MostPeople))
}

/// Of the lots that are far from a road, filtered out, or of no use to a budget.
pub fn of_lots(setting: &Setting, found: &Findings) -> Vec<Caveat> {
    let lots = || {
        found
            .candidates
            .iter()
            .filter_map(|lot| Some((lot.id?, lot)))
    };
    let limit = far_gap(&setting.map.network);
    let mut far: Vec<_> = lots()
        .map(|(id, lot)| (id, lot.to_road))
        .filter(|(_, gap)| gap.value() > limit)
        .collect();
    far.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut caveats = Vec::new();
    if !far.is_empty() {
        caveats.push(Caveat::FarLots(far));
    }
    let filtered_out =
        setting.study.data.candidates.len() - setting.study.candidates_in_force().len();
    if filtered_out > 0 {
        caveats.push(Caveat::LotsFilteredOut(filtered_out));
    }
    let unlike = lots()
        .filter(|(_, lot)| lot.exclusion == Some(crate::answer::Exclusion::UnlikeMine))
        .count();
    if unlike > 0 && setting.question.plan.only_candidates {
        caveats.push(Caveat::LotsUnlikeMine(unlike));
    }
    let unpriced = lots().filter(|(_, lot)| lot.cost.is_none()).count();
    if unpriced > 0 && setting.question.plan.budget.is_some() && setting.question.plans() {
        caveats.push(Caveat::UnpricedLots(unpriced));
    }
    caveats
}

/// Says so where a site is so near the side of the map that much of its reach is cut off.
pub fn at_the_edge(
    setting: &Setting,
    population: Option<&Population>,
    found: &Findings,
) -> Option<Caveat> {
    let network = &setting.map.network;
    let reach = population?.reach?;
    if !setting.question.goal.goes_by_people() || !network.space.is_globe() {
        return None;
    }
    // Roads wind, so half the reach as the crow flies is well within it.
    let metres = reach.value() / network.converted(Length::metres(1.0)).value() / 2.0;
    let is_at_edge = |site: &Location| {
        let at = network.space.flatten(site.position);
        !network
            .bounds
            .grown(-metres / network.space.ground_per_flat(at))
            .contains(at)
    };
    let sites: Vec<usize> = (0..found.sites.len())
        .filter(|&index| is_at_edge(&found.sites[index]))
        .collect();
    (!sites.is_empty()).then_some(Caveat::AtTheEdge(sites))
}
