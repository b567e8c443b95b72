//! The groups' weights and reaches, applied to their places.

use crate::answer::{RuledGroup, TaggedPlace};
use crate::base::quantity::Weight;
use crate::base::wording::{humanised, listed, same_letters};
use crate::engine::market::Side;
use crate::engine::network::{FAR, Network, Ticks};
use crate::solver::grouping::Grouping;
use crate::study::{Group, GroupRules, Groups, Places, Selector, Warning, WarningKind};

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
) -> impl Iterator<Item = (&'a Group, &'a [crate::study::PlaceKey])> {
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

/// Names each rule that matches no place, or only places that it means nothing for.
pub fn warnings(
    groups: &Groups,
    grouping: &Grouping,
    places: &Places,
    counts: impl Fn(&crate::study::PlaceKey) -> bool,
) -> Vec<Warning> {
    let warning = |(Group { selector, rules }, members): (&Group, &[_])| {
        let needs_tag = [
            (rules.weight.is_some(), "weight"),
            (rules.reach.is_some(), "reach"),
        ];
        let (kinds, why) = match selector {
            _ if members.iter().any(&counts) => return None,
            _ if !members.is_empty() => (
                needs_tag.to_vec(),
                "None of its places on the map is tagged positive or negative, or counts as a \
                 store."
                    .to_owned(),
            ),
            _ => {
                let hint = if let Selector::Column(filter) = selector {
                    filter.miss(places)
                } else {
                    None
                };
                (
                    [
                        &needs_tag[..],
                        &[
                            (rules.keep_away.is_some(), "keep-away distance"),
                            (rules.side == Some(Side::Own), "mark as your stores"),
                            (rules.side == Some(Side::Rival), "mark as rivals"),
                        ],
                    ]
                    .concat(),
                    hint.unwrap_or_else(|| "No place matches it.".to_owned()),
                )
            }
        };
        let kinds: Vec<String> = kinds
            .into_iter()
            .filter(|kind| kind.0)
            .map(|kind| kind.1.to_owned())
            .collect();
        let verb = if kinds.len() > 1 { "have" } else { "has" };
        (!kinds.is_empty()).then(|| {
            Warning::new(
                WarningKind::NoMatch,
                format!(
                    "The {} for {selector} {verb} no effect. {why}",
                    listed(&kinds)
                ),
            )
        })
    };
    with_rules(groups, grouping).filter_map(warning).collect()
}
