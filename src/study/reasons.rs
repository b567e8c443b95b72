//! Why a site scores as it does, and what sets two sites apart.

use super::{Answer, Location, Role, SiteRef};
use crate::network::{Position, Spot};
use crate::wording::{counted, number};

#[derive(Debug, Clone, PartialEq)]
pub struct Reasons {
    pub site: SiteRef,
    pub location: Location,
    /// The road distance to each member.
    pub distances: Vec<f64>,
    /// Each member's part in the score. They add up to it.
    pub parts: Vec<f64>,
    /// The members by how they bear on the site: those in reach, the strongest and then the nearest first.
    /// The largest parts would not do, since they belong to the places that are farthest off.
    pub order: Vec<usize>,
    /// For the first members of that order that are in reach, each one's position among them and the route to it.
    pub routes: Vec<(usize, Vec<Position>)>,
    reach: f64,
}

/// One place's part in a sum, or that of several together.
#[derive(Debug, Clone, PartialEq)]
pub struct Bar {
    pub member: Option<usize>,
    /// `None` for the places that are out of reach.
    pub role: Option<Role>,
    pub name: String,
    /// What the one place's part is made of.
    pub note: String,
    pub part: f64,
}

impl Reasons {
    pub fn reaches(&self, member: usize) -> bool {
        self.distances[member] <= self.reach
    }
}

impl Answer {
    pub fn explain(&self, site: SiteRef) -> Option<Reasons> {
        let location = self.location(site)?.clone();
        let spots: Vec<Spot> = self.members.iter().map(|member| member.snap.spot).collect();
        let distances = self.map.distances(location.spot, &spots);
        let scale = self.map.network.scale;
        let reach = self.study.settings_in_force().reach;
        let reach = reach.map_or(f64::INFINITY, |reach| scale.length(scale.ticks(reach)));
        let influence = |member: usize| self.members[member].influence;
        let mut order: Vec<usize> = (0..spots.len()).collect();
        let parts = order
            .iter()
            .map(|&member| influence(member) * distances[member].min(reach))
            .collect();
        let strength = |member: usize| {
            if distances[member] <= reach {
                influence(member).abs()
            } else {
                -1.0
            }
        };
        order.sort_by(|&a, &b| {
            strength(b)
                .total_cmp(&strength(a))
                .then(distances[a].total_cmp(&distances[b]))
        });
        Some(Reasons {
            site,
            location,
            distances,
            parts,
            order,
            routes: Vec::new(),
            reach,
        })
    }

    /// The mean road distance to the places that pull, or to those that push, weighted by influence.
    pub fn mean_distance(&self, reasons: &Reasons, role: Role) -> Option<f64> {
        let with_role = self
            .members
            .iter()
            .zip(&reasons.distances)
            .filter(|(member, _)| member.influence * role.sign() > 0.0);
        let (sum, weight) = with_role.fold((0.0, 0.0), |(sum, weight), (member, distance)| {
            (sum + member.influence * distance, weight + member.influence)
        });
        (weight != 0.0).then(|| sum / weight)
    }

    /// Up to `rows` bars that add up to the site's score.
    pub fn bars(&self, reasons: &Reasons, rows: usize, miles: bool) -> Vec<Bar> {
        let are_alike = self
            .members
            .iter()
            .all(|member| member.influence.abs() == 1.0);
        let note = |member: usize| {
            let distance = self.measure(miles).show(reasons.distances[member]);
            match self.members[member].influence.abs() {
                _ if are_alike => distance,
                size => format!(
                    "{} × {distance}",
                    number(if size < 10.0 { size } else { size.round() })
                ),
            }
        };
        self.fit_bars(
            &reasons.parts,
            &reasons.order,
            rows,
            |member| reasons.reaches(member),
            note,
        )
    }

    /// Up to `rows` bars that add up to the second site's score less the first's, the largest first.
    pub fn gap_bars(&self, [first, second]: [&Reasons; 2], rows: usize, miles: bool) -> Vec<Bar> {
        let parts: Vec<f64> = second
            .parts
            .iter()
            .zip(&first.parts)
            .map(|(own, other)| own - other)
            .collect();
        let mut order = first.order.clone();
        order.sort_by(|&a, &b| parts[b].abs().total_cmp(&parts[a].abs()));
        let note = |member: usize| {
            [second, first]
                .map(|site| self.measure(miles).show(site.distances[member]))
                .join(" vs ")
        };
        self.fit_bars(
            &parts,
            &order,
            rows,
            |member| first.reaches(member) || second.reaches(member),
            note,
        )
    }

    /// Names as many members of `order` as fit, and sums the rest by kind.
    fn fit_bars(
        &self,
        parts: &[f64],
        order: &[usize],
        rows: usize,
        is_in_reach: impl Fn(usize) -> bool,
        note: impl Fn(usize) -> String,
    ) -> Vec<Bar> {
        let role_of = |member: usize| is_in_reach(member).then_some(self.members[member].role);
        let one = |&member: &usize| Bar {
            member: Some(member),
            role: role_of(member),
            name: self.label(self.members[member].key),
            note: if is_in_reach(member) {
                note(member)
            } else {
                "out of reach".to_owned()
            },
            part: parts[member],
        };
        let sum = |rest: &[usize], role: Option<Role>| {
            let of_kind: Vec<usize> = rest
                .iter()
                .copied()
                .filter(|&member| role_of(member) == role)
                .collect();
            let name = match (of_kind.len(), role) {
                (0 | 1, _) => return of_kind.first().map(one),
                (count, Some(Role::Positive)) => counted(count, "other positive"),
                (count, Some(Role::Negative)) => counted(count, "other negative"),
                (count, None) => format!("{} out of reach", counted(count, "other place")),
            };
            let part = of_kind.iter().map(|&member| parts[member]).sum();
            Some(Bar {
                member: None,
                role,
                name,
                note: String::new(),
                part,
            })
        };
        let kinds = [Some(Role::Positive), Some(Role::Negative), None];
        // A kind needs a row for its sum unless its last member is named.
        let lasts = kinds.map(|role| order.iter().rposition(|&member| role_of(member) == role));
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
