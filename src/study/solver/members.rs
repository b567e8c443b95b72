//! The tagged places, put on the roads.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::network::{Position, Snap};
use crate::search::Map;
use crate::study::{Measure, Member, PlaceKey, Study, Warning, WarningKind};
use crate::wording::{counted, number, some_of};

/// The members, each with its sign as its influence, and the references.
pub fn gather(
    study: &Study,
    map: &Map,
    snaps: &mut FxHashMap<PlaceKey, (Position, Snap)>,
    warnings: &mut Vec<Warning>,
) -> (Vec<Member>, Vec<PlaceKey>) {
    let network = &map.network;
    let tagged: Vec<_> = study
        .places
        .iter()
        .filter(|(_, place)| place.tag.is_set())
        .collect();
    let references = tagged
        .iter()
        .filter(|(_, place)| place.tag.reference)
        .map(|&(key, _)| key)
        .collect();
    let with_role = tagged
        .into_iter()
        .filter_map(|(key, place)| Some((key, place, place.tag.role?)));
    let (on_map, off_map): (Vec<_>, Vec<_>) =
        with_role.partition(|(_, place, _)| study.is_on_map(network.bounds, place.position));
    if let Some((_, first, _)) = off_map.first() {
        let names = some_of(
            off_map
                .iter()
                .map(|(_, place, _)| place.info.label())
                .take(5),
        );
        let message = format!(
            "Left out for lying outside the map: {}, such as {names}.",
            counted(off_map.len(), "tagged place")
        );
        warnings.push(Warning::new(WarningKind::OffMap, message).at(first.position));
    }

    let moved: Vec<_> = on_map
        .iter()
        .filter(|(key, place, _)| snaps.get(key).is_none_or(|known| known.0 != place.position))
        .collect();
    snaps.par_extend(
        moved.into_par_iter().filter_map(|(key, place, _)| {
            Some((*key, (place.position, map.snap(place.position)?)))
        }),
    );
    let fiftieth =
        network.bounds.diagonal() * network.space.ground_per_flat(network.bounds.centre()) / 50.0;
    let far = if network.space.is_globe() {
        fiftieth.clamp(100.0, 250.0)
    } else {
        fiftieth
    };
    let member = |&(key, _, role): &(PlaceKey, _, crate::study::Role)| {
        let snap = snaps.get(&key)?.1;
        Some(Member {
            key,
            role,
            snap,
            influence: role.sign(),
            unknown: false,
            far_from_road: snap.gap > far,
        })
    };
    let members: Vec<Member> = on_map.iter().filter_map(member).collect();

    let distant: Vec<&Member> = members
        .iter()
        .filter(|member| member.far_from_road)
        .collect();
    if let Some((place, gap)) = distant
        .iter()
        .max_by(|a, b| a.snap.gap.total_cmp(&b.snap.gap))
        .and_then(|worst| Some((study.places.get(worst.key)?, worst.snap.gap)))
    {
        let name = place.info.label();
        let gap = Measure::on_ground(network.space, false).show(gap);
        let message = match distant.len() {
            1 => format!("{name} is {gap} from the nearest road. It counts from there."),
            count => format!(
                "{} are far from any road; the farthest, {name}, by {gap}. Each counts from its nearest road.",
                counted(count, "place")
            ),
        };
        warnings.push(Warning::new(WarningKind::FarFromRoad, message).at(place.position));
    }
    (members, references)
}

/// Whether there is anything to search for. Also warns of influences that have no middle.
pub fn check_influences(members: &[Member], study: &Study, warnings: &mut Vec<Warning>) -> bool {
    let (sum, size) = members.iter().fold((0.0, 0.0), |(sum, size), member| {
        (sum + member.influence, size + member.influence.abs())
    });
    if size == 0.0 {
        let message = match members {
            [] => {
                "Nothing on the map is tagged positive or negative, so every site is as good as any other."
            }
            _ => "Every tagged place has an influence of 0, so every site is as good as any other.",
        };
        warnings.push(Warning::new(WarningKind::NothingTagged, message));
    } else if sum <= size * 1e-12 && study.settings_in_force().reach.is_none() {
        let cure = if study.is_refinable() {
            " Set a reach, or limit the search area."
        } else {
            ""
        };
        let message = format!(
            "The influences sum to {}: the push away is at least as strong as the pull, which tends to send the store to the remotest dead end.{cure}",
            number(if sum.abs() <= size * 1e-12 { 0.0 } else { sum })
        );
        warnings.push(Warning::new(WarningKind::NonPositiveSum, message));
    }
    size > 0.0
}
