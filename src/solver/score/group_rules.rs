//! The groups' weights and reaches, applied to their places.

use crate::answer::{Caveat, RuledGroup, TaggedPlace, UnusedRule};
use crate::base::quantity::Weight;
use crate::base::wording::{humanised, same_letters};
use crate::engine::network::{FAR, Network, Ticks};
use crate::solver::grouping::Grouping;
use crate::study::{Group, GroupRules, Groups, PlaceKey, Places, Selector};

/// Multiplies each influence by its groups' weights, and gives each place its reach.
pub fn apply(
    tagged: &mut [TaggedPlace],
    groups: &Groups,
    grouping: &Grouping,
    reach: Option<Ticks>,
    network: &Network,
) {
    for place in tagged {
        let mut reach = reach;
        for (_, group) in groups
            .iter()
            .enumerate()
            .filter(|&(index, _)| grouping.has(index, place.key))
        {
            let product = place.influence.0 * group.rules.weight.unwrap_or(Weight::ONE).0;
            place.influence = Weight(product.clamp(-Weight::MOST.0, Weight::MOST.0));
            reach = group.rules.reach.map(|own| network.ticks(own)).or(reach);
        }
        // The walk from a far door is the same for every site, but it leaves less of the reach for the road.
        let gap = if place.far_from_road {
            network.ticks(place.snap.gap)
        } else {
            0
        };
        place.reach = reach.map_or(FAR, |reach| reach.saturating_sub(gap));
        place.group = grouping.explained_by[place.key.index()];
    }
}

fn with_rules<'a>(
    groups: &'a Groups,
    grouping: &'a Grouping,
) -> impl Iterator<Item = (&'a Group, &'a [PlaceKey])> {
    let all = groups
        .iter()
        .zip(grouping.members.iter().map(Vec::as_slice));
    all.filter(|(group, _)| group.rules != GroupRules::default())
}

/// The groups that have both a rule and a place.
pub fn ruled(
    groups: &Groups,
    grouping: &Grouping,
    places: &Places,
    network: &Network,
) -> Vec<RuledGroup> {
    let ruled = |(Group { selector, rules }, members): (&Group, &[_])| {
        let first = places.get(*members.first()?)?;
        // `brand=kfc` is told as the file spells it.
        let spelled = match selector {
            Selector::Column(filter) => first
                .info
                .field(&filter.column)
                .filter(|value| same_letters(value, &filter.value)),
            _ => None,
        };
        let converted = |length| network.converted(length);
        Some(RuledGroup {
            selector: selector.clone(),
            name: spelled.map_or_else(|| selector.name(), humanised),
            count: members.len(),
            rules: GroupRules {
                reach: rules.reach.map(converted),
                keep_away: rules.keep_away.map(converted),
                ..*rules
            },
        })
    };
    with_rules(groups, grouping)
        .filter(|(group, _)| group.rules.has_numbers())
        .filter_map(ruled)
        .collect()
}

/// Each rule that matches no place, or only places that it means nothing for.
pub fn unused(
    groups: &Groups,
    grouping: &Grouping,
    counts: impl Fn(&PlaceKey) -> bool,
) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    for (group, members) in with_rules(groups, grouping) {
        if members.iter().any(&counts) {
            continue;
        }
        let has_places = !members.is_empty();
        // A side or a distance to keep holds for any place, tagged or not.
        let rules = if has_places {
            GroupRules {
                keep_away: None,
                side: None,
                not_shops: false,
                not_rivals: false,
                ..group.rules
            }
        } else {
            group.rules
        };
        if rules != GroupRules::default() {
            caveats.push(Caveat::UnusedRule(UnusedRule {
                selector: group.selector.clone(),
                rules,
                has_places,
            }));
        }
    }
    caveats
}
