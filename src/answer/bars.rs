//! A score, or the gap between two, as a few bars that add up to it.

use super::{Answer, Reasons};
use crate::base::quantity::{Score, Weight};
use crate::base::wording::{counted, number};
use crate::study::Role;

/// One place's part in a sum, or that of several together.
#[derive(Debug, Clone, PartialEq)]
pub struct Bar {
    /// Its index among the tagged places, if it is one place.
    pub place: Option<usize>,
    /// `None` for the places that are out of reach.
    pub role: Option<Role>,
    /// The place's name, or how many are summed.
    pub name: String,
    /// What the one place's part is made of.
    pub note: String,
    /// Its part in the sum.
    pub part: Score,
}

impl Answer {
    /// Up to `rows` bars that add up to the site's score.
    pub fn bars(&self, reasons: &Reasons, rows: usize) -> Vec<Bar> {
        // Where every influence is 1, "1 ×" before each distance would say nothing.
        let are_alike = self.places.tagged.extremes == [Weight::ONE; 2];
        let note = |place: usize| {
            let distance = self.units.show(reasons.trips[place]);
            match self.places.tagged[place].influence.0.abs() {
                _ if are_alike => distance,
                size => format!(
                    "{} × {distance}",
                    number(if size < 10.0 { size } else { size.round() })
                ),
            }
        };
        let mut bars = self.fit_bars(
            &reasons.parts,
            &reasons.order,
            rows,
            |place| reasons.in_reach[place],
            note,
        );
        bars.extend(reasons.people_part.map(people_bar));
        bars
    }

    /// Up to `rows` bars that add up to the second site's score less the first's, the largest first.
    pub fn gap_bars(&self, [first, second]: [&Reasons; 2], rows: usize) -> Vec<Bar> {
        let parts: Vec<Score> = second
            .parts
            .iter()
            .zip(&first.parts)
            .map(|(&own, &other)| own - other)
            .collect();
        let mut order = first.order.clone();
        order.sort_by(|&a, &b| parts[b].abs().total_cmp(&parts[a].abs()));
        let note = |place: usize| {
            [second, first]
                .map(|site| self.units.show(site.trips[place]))
                .join(" vs ")
        };
        let mut bars = self.fit_bars(
            &parts,
            &order,
            rows,
            |place| first.in_reach[place] || second.in_reach[place],
            note,
        );
        bars.extend(
            second
                .people_part
                .zip(first.people_part)
                .map(|(own, other)| people_bar(own - other)),
        );
        bars
    }

    /// Names as many places of `order` as fit, and sums the rest by kind.
    fn fit_bars(
        &self,
        parts: &[Score],
        order: &[usize],
        rows: usize,
        is_in_reach: impl Fn(usize) -> bool,
        note: impl Fn(usize) -> String,
    ) -> Vec<Bar> {
        let role_of = |place: usize| is_in_reach(place).then_some(self.places.tagged[place].role);
        let one = |&place: &usize| Bar {
            place: Some(place),
            role: role_of(place),
            name: self.label(self.places.tagged[place].key),
            note: if is_in_reach(place) {
                note(place)
            } else {
                "out of reach".to_owned()
            },
            part: parts[place],
        };
        let sum = |rest: &[usize], role: Option<Role>| {
            let of_kind: Vec<usize> = rest
                .iter()
                .copied()
                .filter(|&place| role_of(place) == role)
                .collect();
            let name = match (of_kind.len(), role) {
                // A sum of one place takes a row anyway, so the place is named.
                (0 | 1, _) => return of_kind.first().map(one),
                (count, Some(Role::Positive)) => counted(count, "other positive"),
                (count, Some(Role::Negative)) => counted(count, "other negative"),
                (count, None) => format!("{} out of reach", counted(count, "other place")),
            };
            let part = of_kind.iter().map(|&place| parts[place]).sum();
            Some(Bar {
                place: None,
                role,
                name,
                note: String::new(),
                part,
            })
        };
        let kinds = [Some(Role::Positive), Some(Role::Negative), None];
        // A kind needs a row for its sum unless its last place is named.
        let lasts = kinds.map(|role| order.iter().rposition(|&place| role_of(place) == role));
        let sums_after = |named: usize| {
            lasts
                .iter()
                .flatten()
                .filter(|&&last| last >= named)
                .count()
        };
        let named = (0..=rows.min(order.len()))
            .rfind(|&named| named + sums_after(named) <= rows)
            .unwrap_or(0);
        let (named, rest) = order.split_at(named);
        named
            .iter()
            .map(one)
            .chain(kinds.into_iter().filter_map(|role| sum(rest, role)))
            .collect()
    }
}

fn people_bar(part: Score) -> Bar {
    Bar {
        place: None,
        role: Some(Role::Positive),
        name: "People".to_owned(),
        note: String::new(),
        part,
    }
}
