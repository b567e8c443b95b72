//! A site's reasons by group: what each gives it, or costs it, against a typical site.

use std::collections::BTreeMap;

use super::{Answer, Reasons};
use crate::base::quantity::{Length, People, Score};
use crate::study::Role;

/// What the positive or the negative places of one group do for a site.
#[derive(Debug, Clone, PartialEq)]
pub struct GroupReason {
    /// The group's name, or if only one of its places is tagged, that place's.
    pub name: String,
    /// How they are tagged.
    pub role: Role,
    /// All of them, by their index among the tagged places.
    pub places: Vec<usize>,
    /// Those within reach, the nearest first, by their index among the tagged places.
    pub in_reach: Vec<usize>,
    /// How far the nearest of all is.
    pub nearest: Length,
    /// How much lower the score is for them than at the other site. Below zero, they hurt this one.
    pub gain: Score,
    /// That, as a share of all that the groups gain and lose together. It is 0 for a group out of reach.
    pub share: f64,
    /// For the row of the homes, which has no places, the people within reach.
    pub people: Option<People>,
}

impl GroupReason {
    /// Whether it takes a bar.
    pub fn bears(&self) -> bool {
        !self.in_reach.is_empty() || self.gain != Score(0.0)
    }
}

impl Answer {
    /// The groups that bear on the site, the weightiest first, and then those that are out of reach.
    /// It is set against `versus`, or with none against a typical site.
    pub fn by_group(&self, reasons: &Reasons, versus: Option<&Reasons>) -> Vec<GroupReason> {
        let mut members: BTreeMap<(u32, bool), Vec<usize>> = BTreeMap::new();
        for (index, place) in self.places.tagged.iter().enumerate() {
            members
                .entry((place.group, place.role == Role::Negative))
                .or_default()
                .push(index);
        }
        let mut groups: Vec<GroupReason> = members
            .into_values()
            .map(|places| self.group_reason(reasons, versus, places))
            .collect();
        groups.extend(self.people_reason(reasons, versus));
        let whole: f64 = groups.iter().map(|group| group.gain.0.abs()).sum();
        for group in &mut groups {
            group.share = group.gain.0 / whole.max(f64::MIN_POSITIVE);
        }
        groups.sort_by(|a, b| {
            b.gain
                .abs()
                .total_cmp(&a.gain.abs())
                .then(a.nearest.total_cmp(&b.nearest))
        });
        groups
    }

    fn people_reason(&self, reasons: &Reasons, versus: Option<&Reasons>) -> Option<GroupReason> {
        let elsewhere = versus.map_or(self.why.typical_people_part, |versus| versus.people_part)?;
        Some(GroupReason {
            name: "People".to_owned(),
            role: Role::Positive,
            places: Vec::new(),
            in_reach: Vec::new(),
            nearest: self.map.network.length(0),
            gain: elsewhere - reasons.people_part?,
            share: 0.0,
            people: Some(reasons.location.figures.as_ref()?.capture.people),
        })
    }

    fn group_reason(
        &self,
        reasons: &Reasons,
        versus: Option<&Reasons>,
        mut places: Vec<usize>,
    ) -> GroupReason {
        places.sort_by(|&a, &b| reasons.trips[a].total_cmp(&reasons.trips[b]));
        let nearest = &self.places.tagged[places[0]];
        let part_elsewhere = |place: usize| match (versus, self.why.typical_distances.get(place)) {
            (Some(versus), _) => versus.parts[place],
            (None, Some(&distance)) => self.places.tagged[place].influence * distance,
            (None, None) => reasons.parts[place],
        };
        // A group that is out of reach of the site, and of any site it is compared with, gains
        // nothing.
        let bears = places.iter().any(|&place| {
            reasons.in_reach[place] || versus.is_some_and(|versus| versus.in_reach[place])
        });
        let bearing: &[usize] = if bears { &places } else { &[] };
        GroupReason {
            name: match self.study.data.places.get(nearest.key) {
                Some(place) if places.len() == 1 => place.info.short_label(),
                _ => self.places.group_names[nearest.group as usize].clone(),
            },
            role: nearest.role,

            nearest: reasons.trips[places[0]],
            gain: bearing
                .iter()
                .map(|&place| part_elsewhere(place) - reasons.parts[place])
                .sum(),
            share: 0.0,
            people: None,
            in_reach: places
                .iter()
                .copied()
                .filter(|&place| reasons.in_reach[place])
                .collect(),
            places,
        }
    }
}
